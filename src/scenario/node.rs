//! A document as a tree whose every value knows where it was written.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::input::{Fault, Text};

/// Where a value was written.
#[derive(Clone, Debug)]
pub(super) enum Place {
    /// A byte offset in a file.
    File(Arc<Text>, usize),
    /// An override, as it is shown in messages.
    Argument(Arc<str>),
}

impl Place {
    /// The file's name, or the argument.
    pub fn origin(&self) -> &str {
        match self {
            Self::File(text, _) => &text.name,
            Self::Argument(argument) => argument,
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        let Self::File(text, offset) = self else {
            return None;
        };
        Some(
            1 + text
                .content
                .bytes()
                .take(*offset)
                .filter(|b| *b == b'\n')
                .count(),
        )
    }

    /// Says that a fault is here.
    pub fn mark(&self, fault: Fault) -> Fault {
        match self {
            Self::File(text, _) => text.place(self.line().unwrap_or(1), fault),
            Self::Argument(argument) => fault.in_origin(argument),
        }
    }
}

/// A value. That of a key has the key's place.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub place: Place,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Body {
    Empty,
    /// As written: YAML's own guesses at numbers and booleans are not used.
    Scalar(String),
    List(Vec<Node>),
    Map(IndexMap<String, Node>),
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.body == other.body
    }
}

impl Node {
    /// Another value in the same place.
    pub fn holding(&self, body: Body) -> Self {
        Self {
            place: self.place.clone(),
            body,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.entries()?.get(key)
    }

    pub fn entries(&self) -> Option<&IndexMap<String, Self>> {
        match &self.body {
            Body::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// Where a list is expected, a single value is a list of one.
    pub fn items(&self) -> &[Self] {
        match &self.body {
            Body::Empty => &[],
            Body::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.body {
            Body::Scalar(text) => Some(text),
            _ => None,
        }
    }

    /// The longest key that starts a dotted path, since keys such as `C1.esr` hold dots themselves.
    pub fn key_starting(&self, path: &str) -> Option<&str> {
        let entries = self.entries()?;
        let ends = path.rmatch_indices('.').map(|(end, _)| end);
        std::iter::once(path.len())
            .chain(ends)
            .find_map(|end| entries.get_key_value(&path[..end]))
            .map(|(key, _)| key.as_str())
    }

    /// The value at a dotted path, or the last one on the way to it.
    pub fn nearest(&self, path: &str) -> &Self {
        let head = self
            .key_starting(path)
            .unwrap_or_else(|| first_segment(path));
        let item = || self.items().get(head.parse::<usize>().ok()?);
        match self.get(head).or_else(item) {
            Some(child) => path
                .get(head.len() + 1..)
                .map_or(child, |rest| child.nearest(rest)),
            None => self,
        }
    }

    /// The value on one line, in YAML's flow style.
    pub fn to_flow(&self) -> String {
        match &self.body {
            Body::Empty => "null".into(),
            Body::Scalar(text) => text.clone(),
            Body::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_flow).collect();
                format!("[{}]", items.join(", "))
            }
            Body::Map(entries) => {
                let entry = |(key, value): (&String, &Self)| format!("{key}: {}", value.to_flow());
                format!(
                    "{{{}}}",
                    entries.iter().map(entry).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

pub(super) fn first_segment(path: &str) -> &str {
    path.split_once('.').map_or(path, |(head, _)| head)
}

/// The path of a key within the section at `path`.
pub(super) fn child_path(path: &str, key: impl std::fmt::Display) -> String {
    if path.is_empty() {
        key.to_string()
    } else {
        format!("{path}.{key}")
    }
}
