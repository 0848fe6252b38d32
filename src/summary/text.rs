//! The layout of terminal summaries.

use std::fmt;

use comfy_table::ContentArrangement;
use comfy_table::presets::NOTHING;

/// Cells of text. The header may be empty, and rows may be short.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self {
            header: header.iter().map(|&cell| cell.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// A paragraph for the terminal, or nothing if there are no rows. The heading may be empty.
    pub fn under(&self, heading: &str) -> String {
        match heading {
            _ if self.rows.is_empty() => String::new(),
            "" => format!("\n{self}"),
            _ => format!("\n{heading}\n{self}"),
        }
    }
}

/// Aligned columns, indented, with a line break after each row.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = comfy_table::Table::new();
        table
            .load_preset(NOTHING)
            .set_content_arrangement(ContentArrangement::Disabled);
        for row in [&self.header].into_iter().chain(&self.rows) {
            table.add_row_if(
                |_, _| !row.is_empty(),
                row.iter().map(|cell| one_line(cell)),
            );
        }
        let mut lines = table.lines();
        lines.try_for_each(|line| writeln!(f, " {}", line.trim_end()))
    }
}

/// A user's name or a message, made to stay on its line.
pub(crate) fn one_line(text: &str) -> String {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    printable(&lines.join(" "))
}

/// `text` with whatever could steer a terminal spelt out, as in `\u{1b}`.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if steers_terminal(character) {
            safe.extend(character.escape_unicode());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Control characters other than line feed and tab, and those that reverse the direction of text.
pub(crate) fn steers_terminal(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\t')
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_whatever_their_cells_hold() {
        let rows = [["50 mΩ", "a"], ["two\nlines", "b"]];
        let rows = rows.map(|row| row.map(String::from).to_vec());
        assert_eq!(
            Table::new(&["ESR", "part"], rows).to_string(),
            "  ESR        part\n  50 mΩ      a\n  two lines  b\n"
        );
    }

    #[test]
    fn escape_sequences_are_spelt_out() {
        assert_eq!(
            printable("\u{1b}[2J\r\u{9b}µ\n"),
            "\\u{1b}[2J\\u{d}\\u{9b}µ\n"
        );
    }
}
