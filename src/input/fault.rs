//! What is wrong with an input, and where. Warnings have the same shape.

use std::fmt;

/// The longest stretch of the user's own text that is shown, in characters.
const SHOWN_CHARACTERS: usize = 160;
/// The longest message, which may quote the user's text.
const MESSAGE_CHARACTERS: usize = 1000;
const MESSAGE_LINES: usize = 100;
/// A reader keeps no more faults, or warnings, than this.
pub(crate) const MAX_FAULTS: usize = 100;
/// Later faults are counted, not listed.
const LISTED_FAULTS: usize = 20;

/// One thing that is wrong, or doubtful, in a user's input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fault(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Details {
    origin: Option<String>,
    line: Option<(usize, String)>,
    key: Option<String>,
    message: String,
    hint: Option<String>,
}

impl Fault {
    /// `message` says what was found and what was expected.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            ..Details::default()
        }))
    }

    /// Names the file or the command-line argument, unless one is named already.
    pub fn in_origin(mut self, origin: impl fmt::Display) -> Self {
        self.0.origin.get_or_insert_with(|| origin.to_string());
        self
    }

    /// Names the line, counted from 1, with its text. Empty text is not shown.
    pub fn on_line(mut self, number: usize, text: &str) -> Self {
        self.0.line = Some((number, excerpt(text.trim_end(), SHOWN_CHARACTERS)));
        self
    }

    /// Names the key, column or part.
    pub fn at_key(mut self, key: impl Into<String>) -> Self {
        self.0.key = Some(key.into()).filter(|key| !key.is_empty());
        self
    }

    /// Says what to do about it. Takes a `String` or an `Option<String>`.
    pub fn with_hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.0.hint = hint.into().or(self.0.hint.take());
        self
    }

    /// The file or command-line argument.
    pub fn origin(&self) -> Option<&str> {
        self.0.origin.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line.as_ref().map(|line| line.0)
    }

    /// The dotted path of the key, or the column or part.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// What was found and what was expected.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The place and the message, without the source line: the form of a warning.
    pub fn on_one_line(&self) -> String {
        let mut short = self.clone();
        short.0.line = self.line().map(|number| (number, String::new()));
        short.to_string().replace("\n  hint:", ";")
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = self.origin().map(|o| excerpt(o, MESSAGE_CHARACTERS));
        match (origin, self.line()) {
            (Some(origin), Some(line)) => write!(f, "{origin}:{line}: ")?,
            (Some(origin), None) => write!(f, "{origin}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if let Some(key) = self.key() {
            write!(f, "{}: ", excerpt(key, SHOWN_CHARACTERS))?;
        }
        let lines = self.message().lines().take(MESSAGE_LINES);
        let lines: Vec<String> = lines
            .map(|line| excerpt(line, MESSAGE_CHARACTERS))
            .collect();
        f.write_str(&lines.join("\n"))?;
        if let Some((number, text)) = self.0.line.as_ref().filter(|line| !line.1.is_empty()) {
            write!(f, "\n  {number} | {text}")?;
        }
        if let Some(hint) = &self.0.hint {
            write!(f, "\n  hint: {}", excerpt(hint, MESSAGE_CHARACTERS))?;
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}

/// Cuts text short and keeps its control characters away from the terminal.
fn excerpt(text: &str, most: usize) -> String {
    let visible = |c: char| match c {
        '\t' | '\n' => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    let mut characters = text.chars().map(visible);
    let mut shown: String = characters.by_ref().take(most).collect();
    if characters.next().is_some() {
        shown.push('…');
    }
    shown
}

/// The faults of an input, one or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Faults(Vec<Fault>);

impl Faults {
    /// `Ok` if there are none.
    pub fn check(faults: Vec<Fault>) -> Result<(), Self> {
        if faults.is_empty() {
            Ok(())
        } else {
            Err(Self(faults))
        }
    }

    /// Each fault in turn.
    pub fn iter(&self) -> impl Iterator<Item = &Fault> {
        self.0.iter()
    }
}

impl From<Fault> for Faults {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.0[..] {
            return only.fmt(f);
        }
        let at_least = if self.0.len() >= MAX_FAULTS {
            "at least "
        } else {
            ""
        };
        write!(f, "{at_least}{} faults in the input", self.0.len())?;
        for fault in self.iter().take(LISTED_FAULTS) {
            write!(f, "\n\n{fault}")?;
        }
        if self.0.len() > LISTED_FAULTS {
            write!(f, "\n\nand {} more", self.0.len() - LISTED_FAULTS)?;
        }
        Ok(())
    }
}

impl std::error::Error for Faults {}

impl From<Fault> for crate::Error {
    fn from(fault: Fault) -> Self {
        Self::input(fault)
    }
}

impl From<Faults> for crate::Error {
    fn from(faults: Faults) -> Self {
        Self::input(faults)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_shows_its_place_its_line_and_its_hint() {
        let fault = Fault::new("unknown key")
            .in_origin("a.yaml")
            .on_line(6, "  lod: 5\u{1b}[2J")
            .at_key("circuit.lod")
            .with_hint("did you mean `load`?".to_owned());
        assert_eq!(
            fault.to_string(),
            "a.yaml:6: circuit.lod: unknown key\n  6 |   lod: 5\u{fffd}[2J\n  hint: did you mean \
             `load`?"
        );
    }

    #[test]
    fn a_long_list_is_cut_short() {
        let faults = Faults::check(vec![Fault::new("wrong"); 25]).unwrap_err();
        let text = faults.to_string();
        assert_eq!(text.matches("wrong").count(), LISTED_FAULTS);
        assert!(text.ends_with("and 5 more"));
    }
}
