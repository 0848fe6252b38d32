//! Checks a tree against the tables of keys, and gathers every fault on the way.

use indexmap::IndexMap;
use wearout_models::{Absent, Catalogue, Key, Kind, Range, Value, Values};

use super::keys::{key_of_other_variant, keys_for, limit_range, same_word, variants_of};
use super::misplaced::key_hint;
use super::node::{Body, Node, child_path};
use super::quantities::may_mark_thousands;
use crate::input::{Fault, MAX_FAULTS, nearest, parse_quantity};

/// A method that returns `None` has recorded why.
pub(super) struct Reader<'a> {
    pub catalogue: &'a Catalogue,
    pub faults: Vec<Fault>,
    pub warnings: Vec<Fault>,
}

impl<'a> Reader<'a> {
    pub fn new(catalogue: &'a Catalogue) -> Self {
        Self {
            catalogue,
            faults: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn report(&mut self, node: &Node, path: &str, fault: Fault) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(node.place.mark(fault.at_key(path)));
        }
    }

    pub fn refuse<T>(&mut self, node: &Node, path: &str, message: impl Into<String>) -> Option<T> {
        self.report(node, path, Fault::new(message));
        None
    }

    /// The value of a result, with its fault put at `node`.
    pub fn accept<T>(&mut self, node: &Node, path: &str, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.report(node, path, fault)).ok()
    }

    pub fn warn(&mut self, node: &Node, path: &str, message: impl Into<String>) {
        if self.warnings.len() < MAX_FAULTS {
            self.warnings
                .push(node.place.mark(Fault::new(message).at_key(path)));
        }
    }

    pub fn value(&mut self, node: &Node, path: &str, kind: Kind) -> Option<Value> {
        match kind {
            Kind::Quantity(range) => self.distribution(node, path, range),
            Kind::Exact(range) => self.exact_value(node, path, range),
            Kind::Choice(words) => self.choice(node, path, words),
            Kind::Variant(family) => {
                let words: Vec<&str> = self
                    .catalogue
                    .variants(family)
                    .iter()
                    .map(|v| v.name)
                    .collect();
                self.choice(node, path, &words)
            }
            Kind::Flag => self.flag(node, path).map(Value::Flag),
            Kind::Count(most) => self.count(node, path, most).map(Value::Count),
            Kind::Section(keys) => self.section(node, path, keys).map(Value::Section),
            Kind::List(item) => {
                let numbered = self.list(node, path)?.iter().enumerate();
                let items = numbered
                    .filter_map(|(index, node)| self.value(node, &child_path(path, index), *item));
                Some(Value::List(items.collect()))
            }
            Kind::Map(item) => self.map(node, path, *item).map(Value::Section),
            Kind::Curve(across, up) => self.curve(node, path, across, up),
            Kind::Bounds => self.bounds(node, path, limit_range(path)),
            _ => self
                .text(node, path, "text")
                .map(|text| Value::Text(text.to_owned())),
        }
    }

    /// The keys that are sound. The others are recorded as faults.
    pub fn section(&mut self, node: &Node, path: &str, keys: &[Key]) -> Option<Values> {
        let keys = self.check_keys(node, path, keys)?;
        let read = node.entries()?.iter().filter_map(|(name, node)| {
            let key = keys.iter().find(|key| key.name == name)?;
            Some((
                name.clone(),
                self.value(node, &child_path(path, name), key.kind)?,
            ))
        });
        Some(Values(read.collect()))
    }

    /// Records unknown and missing keys, and gives those that apply.
    pub fn check_keys(&mut self, node: &Node, path: &str, keys: &[Key]) -> Option<Vec<Key>> {
        let Some(entries) = node.entries() else {
            return self.wrong_shape(node, path, &section_shape(node, keys));
        };
        let keys = keys_for(keys, self.catalogue, Some(node));
        let absent = || keys.iter().filter(|key| !entries.contains_key(key.name));
        let is_known = |name: &str| keys.iter().any(|key| key.name == name);
        let unknown: Vec<_> = entries
            .iter()
            .filter(|entry| !is_known(entry.0))
            .take(MAX_FAULTS)
            .collect();
        let misspelt: Vec<&str> = unknown
            .iter()
            .filter_map(|(name, _)| nearest(name, absent().map(|key| key.name)))
            .collect();
        // While the choice of a variant is itself at fault, no variant's keys can be judged.
        let undecided = keys.iter().any(|key| {
            let variants = variants_of(key, self.catalogue);
            let names_one = |word| variants.iter().any(|variant| same_word(word, variant.name));
            let wrong = match entries.get(key.name) {
                Some(choice) => !choice.text().is_some_and(names_one),
                None => key.absent == Absent::Required || misspelt.contains(&key.name),
            };
            wrong && !variants.is_empty()
        });
        for (name, child) in unknown {
            let hint = match key_of_other_variant(&keys, self.catalogue, name) {
                Some(_) if undecided => continue,
                Some((chooser, variant, _)) => {
                    Some(format!("it goes with `{}: {}`", chooser.name, variant.name))
                }
                None if name.contains(':') => Some("put a space after the colon".to_owned()),
                None => key_hint(name, &keys, self.catalogue),
            };
            self.report(
                child,
                &child_path(path, name),
                Fault::new("unknown key").with_hint(hint),
            );
        }
        for key in
            absent().filter(|key| key.absent == Absent::Required && !misspelt.contains(&key.name))
        {
            let fault = Fault::new(format!("missing: {}", key.doc));
            self.report(node, &child_path(path, key.name), fault);
        }
        Some(keys)
    }

    pub fn map(&mut self, node: &Node, path: &str, item: Kind) -> Option<Values> {
        let entries = self.entries(node, path)?.iter();
        let read = entries.filter_map(|(name, node)| {
            Some((
                name.clone(),
                self.value(node, &child_path(path, name), item)?,
            ))
        });
        Some(Values(read.collect()))
    }

    pub fn entries<'n>(
        &mut self,
        node: &'n Node,
        path: &str,
    ) -> Option<&'n IndexMap<String, Node>> {
        node.entries()
            .or_else(|| self.wrong_shape(node, path, "keys, each as `key: value`"))
    }

    pub fn list<'n>(&mut self, node: &'n Node, path: &str) -> Option<&'n [Node]> {
        match &node.body {
            Body::Empty => self.wrong_shape(node, path, "a list, each item after `- `"),
            _ => Some(node.items()),
        }
    }

    pub fn text<'n>(&mut self, node: &'n Node, path: &str, expected: &str) -> Option<&'n str> {
        node.text()
            .or_else(|| self.wrong_shape(node, path, expected))
    }

    pub fn flag(&mut self, node: &Node, path: &str) -> Option<bool> {
        let text = self.text(node, path, "true or false")?;
        self.accept(node, path, parse_flag(text))
    }

    pub fn count(&mut self, node: &Node, path: &str, most: usize) -> Option<usize> {
        let text = self.text(node, path, "a whole number")?;
        let number = self.accept(node, path, parse_quantity(text, ""))?;
        if may_mark_thousands(text) {
            return self.refuse(
                node,
                path,
                format!("`{text}` is ambiguous; write a whole number with no point"),
            );
        }
        if number > most as f64 {
            return self.refuse(node, path, format!("`{text}` is past the limit of {most}"));
        }
        if number < 1.0 || number.fract() != 0.0 {
            return self.refuse(
                node,
                path,
                format!("found `{text}`; expected a whole number from 1 to {most}"),
            );
        }
        Some(number as usize)
    }

    pub fn choice(&mut self, node: &Node, path: &str, words: &[&str]) -> Option<Value> {
        let expected = format!("one of {}", words.join(", "));
        let text = self.text(node, path, &expected)?;
        let word = words.iter().find(|word| same_word(text, word));
        if word.is_none() {
            let hint = nearest(text, words).map(|word| format!("did you mean `{word}`?"));
            self.report(
                node,
                path,
                Fault::new(format!("found `{text}`; expected {expected}")).with_hint(hint),
            );
        }
        word.map(|word| Value::Text((*word).to_owned()))
    }

    fn curve(&mut self, node: &Node, path: &str, across: Range, up: Range) -> Option<Value> {
        let mut points = Vec::new();
        let Some(entries) = node.entries() else {
            return self.wrong_shape(node, path, "pairs, as in `{120 Hz: 0.75, 100 kHz: 1}`");
        };
        for (key, value) in entries {
            let path = child_path(path, key);
            let x = self.exact(&value.holding(Body::Scalar(key.clone())), &path, across);
            points.extend(x.zip(self.exact(value, &path, up)));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(pair) = points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return self.refuse(
                node,
                path,
                format!("{} {} is given twice", pair[0].0, across.dimension.unit()),
            );
        }
        Some(Value::Curve(points))
    }

    fn bounds(&mut self, node: &Node, path: &str, range: Range) -> Option<Value> {
        if node.entries().is_none_or(IndexMap::is_empty) {
            return self.wrong_shape(node, path, "`min`, `max` or both, as in `{max: 2.8}`");
        }
        let values = self.section(node, path, &bound_keys(range))?;
        if let (Some(Value::Quantity(min, _)), Some(Value::Quantity(max, _))) =
            (values.get("min"), values.get("max"))
            && min.central() > max.central()
        {
            return self.refuse(node, path, "`min` is above `max`");
        }
        Some(Value::Section(values))
    }

    fn wrong_shape<T>(&mut self, node: &Node, path: &str, expected: &str) -> Option<T> {
        let (found, hint) = match &node.body {
            Body::Empty => (
                "no value".to_owned(),
                Some("give a value, indent the lines below it, or remove the key"),
            ),
            Body::Scalar(text) => (
                format!("`{text}`"),
                text.contains(':').then_some("put a space after the colon"),
            ),
            Body::List(_) => ("a list".to_owned(), None),
            Body::Map(_) => ("a section of keys".to_owned(), None),
        };
        let fault = Fault::new(format!("found {found}; expected {expected}"));
        self.report(node, path, fault.with_hint(hint.map(str::to_owned)));
        None
    }
}

/// What a section should have looked like.
fn section_shape(found: &Node, keys: &[Key]) -> String {
    const SHOWN: usize = 4;
    match (keys.first(), found.text()) {
        (Some(key), Some(word)) if matches!(key.kind, Kind::Variant(_)) && !word.contains(':') => {
            format!("keys, as in `{{{}: {word}}}`", key.name)
        }
        _ => {
            let names: Vec<_> = keys.iter().take(SHOWN).map(|key| key.name).collect();
            format!("keys, each as `key: value`, such as {}", names.join(", "))
        }
    }
}

/// The keys of a limit on a signal.
pub(super) fn bound_keys(range: Range) -> [Key; 2] {
    [
        Key::quantity("min", range, "life ends below this").optional(),
        Key::quantity("max", range, "life ends above this").optional(),
    ]
}

pub(super) fn parse_flag(text: &str) -> Result<bool, Fault> {
    match text.trim().trim_end_matches(".0").to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(Fault::new(format!(
            "found `{text}`; expected true or false"
        ))),
    }
}
