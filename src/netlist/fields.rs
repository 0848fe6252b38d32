//! The parts of a card: nodes, words and `key=value` settings.

use super::cards::first_word;
use super::formula::is_name_character;
use crate::input::Fault;

/// The first `N` nodes, and the rest. A name may hold brackets, as KiCad's `Net-(C1-Pad1)` does.
pub(super) fn nodes<'a, const N: usize>(
    mut text: &'a str,
    form: &str,
) -> Result<([&'a str; N], &'a str), Fault> {
    let mut nodes = [""; N];
    for node in &mut nodes {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '(' | ')' | ','));
        (*node, text) = text.split_at(word_length(text, |c, _| c == ','));
        if node.is_empty() || node.contains(['=', '{']) {
            return Err(Fault::new(format!("a node is missing; expected {form}")));
        }
    }
    Ok((nodes, text))
}

/// The bytes before a space, a closing bracket or a character that `ends` it, given the text after
/// that character. Brackets and quotes that open within the word keep it together.
fn word_length(text: &str, ends: impl Fn(char, &str) -> bool) -> usize {
    let (mut depth, mut quote) = (0usize, None);
    for (at, c) in text.char_indices() {
        match c {
            _ if quote.is_some() => quote = quote.filter(|quote| *quote != c),
            '\'' | '"' if at == 0 => quote = Some(c),
            _ if depth == 0
                && (c.is_whitespace() || c == ')' || ends(c, &text[at + c.len_utf8()..])) =>
            {
                return at;
            }
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text.len()
}

/// What follows a card's nodes. Whoever reads it takes out what it knows, and `finish` refuses the
/// rest, since a setting that is passed over would change the answer in silence.
#[derive(Default)]
pub(super) struct Fields<'a> {
    pub words: Vec<&'a str>,
    /// With their keys in lower case.
    pub settings: Vec<(String, &'a str)>,
}

impl<'a> Fields<'a> {
    /// A comma before a digit stays in its word: it may be a decimal comma.
    pub fn parse(mut text: &'a str) -> Result<Self, Fault> {
        let separates =
            |c: char, after: &str| c == ',' && !after.starts_with(|c: char| c.is_ascii_digit());
        let mut fields = Self::default();
        loop {
            text = text
                .trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '(' | ')' | ','));
            if text.is_empty() {
                return Ok(fields);
            }
            let (word, rest) = text.split_at(word_length(text, |c, after| {
                matches!(c, '=' | '(') || separates(c, after)
            }));
            text = rest;
            // The bracket is that of `.ic v(node)=value`.
            if let Some(rest) = rest
                .trim_start()
                .trim_start_matches(')')
                .trim_start()
                .strip_prefix('=')
            {
                let (value, rest) = rest
                    .trim_start()
                    .split_at(word_length(rest.trim_start(), separates));
                if word.is_empty() || value.is_empty() {
                    return Err(Fault::new(
                        "expected a name before each `=` and a value after it",
                    ));
                }
                // `params:` may run into the first name.
                fields.settings.push((
                    word.to_lowercase().trim_start_matches("params:").into(),
                    value,
                ));
                text = rest;
            } else if !word.eq_ignore_ascii_case("params:") {
                fields.words.push(word);
            }
        }
    }

    /// Any number of nodes, then the last word before the settings, and those.
    pub fn after_nodes(text: &'a str) -> Result<(Vec<&'a str>, Self), Fault> {
        let mut head = match text.split_once('=') {
            Some((before, _)) => before
                .trim_end()
                .trim_end_matches(|c: char| !c.is_whitespace()),
            None => text,
        };
        let mut fields = Self::parse(&text[head.len()..])?;
        let mut words = Vec::new();
        while let Ok(([word], rest)) = nodes(head, "") {
            words.extend((!word.eq_ignore_ascii_case("params:")).then_some(word));
            head = rest;
        }
        fields.words.splice(..0, words.pop());
        Ok((words, fields))
    }

    pub fn take_word(&mut self) -> Option<&'a str> {
        (!self.words.is_empty()).then(|| self.words.remove(0))
    }

    /// The last setting of this key.
    pub fn take(&mut self, key: &str) -> Option<&'a str> {
        self.settings
            .extract_if(.., |setting| setting.0 == key)
            .last()
            .map(|setting| setting.1)
    }

    /// Drops words and settings that have no bearing on the answer.
    pub fn ignore(&mut self, keys: &[&str]) {
        self.settings
            .retain(|(key, _)| !keys.contains(&key.as_str()));
        self.words
            .retain(|word| !keys.iter().any(|key| key.eq_ignore_ascii_case(word)));
    }

    pub fn finish(self, form: &str) -> Result<(), Fault> {
        match (self.words.first(), self.settings.first()) {
            (Some(word), _) => {
                let is_unit = word.chars().count() <= 4 && word.chars().all(char::is_alphabetic);
                let hint = is_unit.then(|| {
                    "a number and its unit have no space between them, as in 22uF".to_owned()
                });
                Err(Fault::new(format!("unexpected `{word}`; expected {form}")).with_hint(hint))
            }
            (_, Some((key, _))) => Err(Fault::new(format!(
                "`{key}` is not supported here; expected {form}"
            ))),
            _ => Ok(()),
        }
    }
}

/// The assignments of a `.param`, whose expressions may hold spaces and need no braces.
pub(super) fn assignments(text: &str) -> Result<Vec<(&str, &str)>, Fault> {
    let assigns = |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(['=', '<', '>', '!']) && !text[at + 1..].starts_with('=')
    };
    let signs: Vec<usize> = text
        .match_indices('=')
        .filter(assigns)
        .map(|(at, _)| at)
        .collect();
    let start_of_name = |sign: usize| {
        text[..sign]
            .trim_end()
            .trim_end_matches(is_name_character)
            .len()
    };
    let ends = signs
        .iter()
        .skip(1)
        .map(|&sign| start_of_name(sign))
        .chain([text.len()]);
    let mut pairs = Vec::new();
    let mut start = 0;
    for (&sign, end) in signs.iter().zip(ends) {
        pairs.push((
            text[start..sign].trim(),
            text[sign + 1..end].trim().trim_end_matches(','),
        ));
        start = end;
    }
    if pairs.is_empty() {
        pairs.push(first_word(text));
    }
    let is_name = |name: &str| {
        name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_character)
    };
    if pairs
        .iter()
        .all(|(name, value)| is_name(name) && !value.is_empty())
    {
        Ok(pairs)
    } else {
        Err(Fault::new(
            "expected .param name=value, with a name of letters, digits and `_`",
        ))
    }
}
