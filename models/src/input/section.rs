//! One section of a design, as a model reads it: with its path, and its defaults filled in.

use wearout_sim_core::Distribution;

use super::{Absent, Dimension, Key, Kind, Range, Value, Values, Variant};
use crate::Fault;

static EMPTY: Values = Values(Vec::new());

/// A member of a family, with whatever builds it.
#[derive(Clone)]
pub(crate) struct Entry<Build> {
    pub variant: Variant,
    pub build: Build,
}

pub(crate) fn variants<Build>(entries: &[Entry<Build>]) -> Vec<Variant> {
    entries.iter().map(|entry| entry.variant).collect()
}

#[derive(Clone)]
pub(crate) struct Section<'a> {
    path: String,
    /// The path under which values are drawn. It differs from `path` in each can of a bank.
    drawn_as: String,
    values: &'a Values,
    tables: Vec<&'static [Key]>,
}

fn join(path: &str, key: &str) -> String {
    if path.is_empty() {
        key.to_owned()
    } else {
        format!("{path}.{key}")
    }
}

impl<'a> Section<'a> {
    pub fn new(path: &str, values: &'a Values, keys: &'static [Key]) -> Self {
        Self {
            path: path.into(),
            drawn_as: path.into(),
            values,
            tables: vec![keys],
        }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn path_of(&self, key: &str) -> String {
        join(&self.path, key)
    }

    pub fn drawn_path_of(&self, key: &str) -> String {
        join(&self.drawn_as, key)
    }

    pub fn values(&self) -> &'a Values {
        self.values
    }

    /// The same section, with draws of its own.
    pub fn drawn_apart(&self, label: &str) -> Self {
        Self {
            drawn_as: self.drawn_path_of(label),
            ..self.clone()
        }
    }

    /// The same section with further keys.
    pub fn with_keys(&self, keys: &'static [Key]) -> Self {
        let mut section = self.clone();
        section.tables.push(keys);
        section
    }

    /// Whether the user wrote this key.
    pub fn has(&self, key: &str) -> bool {
        self.values.get(key).is_some()
    }

    pub fn invalid(&self, key: &str, reason: impl Into<String>) -> Fault {
        Fault::invalid(self.path_of(key), reason)
    }

    /// The fault of leaving out a key, worded with the key's own line.
    pub fn missing(&self, key: &str) -> Fault {
        let doc = self
            .key(key)
            .map_or("the model does not declare this key", |key| key.doc);
        Fault::missing(self.path_of(key), doc)
    }

    pub fn quantity(&self, key: &str) -> Option<Distribution> {
        match self.values.get(key) {
            Some(Value::Quantity(distribution, _)) => Some(*distribution),
            _ => self.default_number(key).map(Distribution::Fixed),
        }
    }

    /// The central value of a quantity.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.quantity(key).map(|quantity| quantity.central())
    }

    /// What a quantity may be: as declared, or else anything in the dimension that was written.
    pub fn range(&self, key: &str) -> Range {
        let range = match self.key(key).map(|key| key.kind) {
            Some(Kind::Quantity(range) | Kind::Exact(range)) => range,
            _ => Range::signed(Dimension::Any),
        };
        match self.values.get(key) {
            Some(&Value::Quantity(_, dimension)) if range.dimension == Dimension::Any => {
                Range { dimension, ..range }
            }
            _ => range,
        }
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        match (self.values.get(key), self.key(key).map(|key| key.absent)) {
            (Some(Value::Text(text)), _) => Some(text),
            (_, Some(Absent::Word(word))) => Some(word),
            _ => None,
        }
    }

    pub fn required_text(&self, key: &str) -> Result<&'a str, Fault> {
        self.text(key).ok_or_else(|| self.missing(key))
    }

    pub fn flag(&self, key: &str) -> bool {
        self.values.get(key) == Some(&Value::Flag(true))
    }

    /// A count, which is 1 unless written.
    pub fn count(&self, key: &str) -> usize {
        match self.values.get(key) {
            Some(&Value::Count(count)) => count,
            _ => 1,
        }
    }

    pub fn curve(&self, key: &str) -> &'a [(f64, f64)] {
        match self.values.get(key) {
            Some(Value::Curve(points)) => points,
            _ => &[],
        }
    }

    /// A section, map or pair of bounds inside this one. It is empty if it was left out.
    pub fn section(&self, key: &str) -> Self {
        self.child(key, self.values.get(key), self.key(key).map(|key| key.kind))
    }

    /// The sections of a map, by name.
    pub fn entries(&self, key: &str) -> Vec<(&'a str, Self)> {
        let (map, kind) = (self.section(key), self.item_kind(key));
        let entries = map.values.0.iter();
        entries
            .map(|(name, value)| (name.as_str(), map.child(name, Some(value), kind)))
            .collect()
    }

    /// The sections of a list.
    pub fn items(&self, key: &str) -> Vec<Self> {
        let kind = self.item_kind(key);
        let items = self.list(key).iter().enumerate();
        items
            .map(|(index, item)| self.child(&format!("{key}.{index}"), Some(item), kind))
            .collect()
    }

    pub fn list(&self, key: &str) -> &'a [Value] {
        match self.values.get(key) {
            Some(Value::List(items)) => items,
            _ => &[],
        }
    }

    /// The entry that `key` names, and this section with that entry's keys.
    pub fn select<'e, Build>(
        &self,
        key: &str,
        what: &'static str,
        entries: &'e [Entry<Build>],
    ) -> Result<(&'e Entry<Build>, Self), Fault> {
        let name = self.required_text(key)?;
        match entries.iter().find(|entry| entry.variant.name == name) {
            Some(entry) => Ok((entry, self.with_keys(entry.variant.keys))),
            None => {
                let known = entries.iter().map(|entry| entry.variant.name);
                Err(Fault::unknown(self.path_of(key), what, name, known))
            }
        }
    }

    fn key(&self, name: &str) -> Option<&'static Key> {
        self.tables
            .iter()
            .copied()
            .flatten()
            .find(|key| key.name == name)
    }

    fn default_number(&self, key: &str) -> Option<f64> {
        match self.key(key)?.absent {
            Absent::Number(number) => Some(number),
            _ => None,
        }
    }

    fn item_kind(&self, key: &str) -> Option<Kind> {
        match self.key(key)?.kind {
            Kind::List(kind) | Kind::Map(kind) => Some(*kind),
            _ => None,
        }
    }

    fn child(&self, key: &str, value: Option<&'a Value>, kind: Option<Kind>) -> Self {
        Self {
            path: self.path_of(key),
            drawn_as: self.drawn_path_of(key),
            values: match value {
                Some(Value::Section(values)) => values,
                _ => &EMPTY,
            },
            tables: match kind {
                Some(Kind::Section(keys)) => vec![keys],
                _ => Vec::new(),
            },
        }
    }
}
