//! The table in some of the lines of an instrument's file.

use std::ops::Range;

use crate::input::{Fault, Text};
use crate::table::{Options, Table};

/// A file's lines, counted from 0.
pub(super) struct Lines<'a> {
    pub text: &'a Text,
    pub lines: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    /// `None` unless the first line that is not empty passes the test.
    pub fn if_opens(text: &'a Text, test: impl Fn(&str) -> bool) -> Option<Self> {
        let first = text.content.trim_start().lines().next()?;
        test(first.trim_start_matches('"')).then(|| Self::of(text))
    }

    pub fn of(text: &'a Text) -> Self {
        let lines = text.content.lines().collect();
        Self { text, lines }
    }

    /// The first line from `start` on that passes the test, or else the end of the file.
    pub fn next(&self, start: usize, test: impl Fn(&str) -> bool) -> usize {
        let rest = self.lines.iter().skip(start);
        (start + rest.take_while(|line| !test(line)).count()).min(self.lines.len())
    }

    pub fn table(&self, lines: Range<usize>, options: &Options) -> Result<Table, Fault> {
        let content = self.lines.get(lines.clone()).unwrap_or_default().join("\n");
        Table::from_text(&self.text.name, &content, lines.start + 1, options)
    }

    pub fn fault(&self, message: &str) -> Fault {
        Fault::new(message).in_origin(&self.text.name)
    }
}
