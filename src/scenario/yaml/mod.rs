//! From YAML text to a tree: merge keys applied, repeated keys refused, slips explained.

mod commas;
mod raw;
mod screen;

use std::sync::Arc;

use indexmap::IndexMap;

use self::raw::Raw;
use super::node::{Body, Node, Place, child_path};
use crate::input::{Fault, MAX_FAULTS, Text};

/// The largest scenario or part file.
pub(super) const MAX_FILE_BYTES: u64 = 4 << 20;

/// Parses a file. Faults that leave the rest of it readable are added to `faults`.
pub(super) fn parse_file(text: Text, faults: &mut Vec<Fault>) -> Result<Node, Fault> {
    // Text copied from a web page is often indented with no-break spaces.
    let content = text.content.replace(['\u{a0}', '\u{202f}'], " ");
    let text = Arc::new(Text { content, ..text });
    let raw = parse_raw(&text)?;
    Ok(Builder { faults }.node(raw, "", Place::File(text, 0)))
}

/// Parses the value of an override: a list or mapping in flow style, or else plain text.
pub(super) fn parse_argument(value: &str, place: Place) -> Result<Node, Fault> {
    let value = value.trim();
    if !value.starts_with(['{', '[', '"', '\'']) {
        let body = if value == "null" {
            Body::Empty
        } else {
            Body::Scalar(value.to_owned())
        };
        return Ok(Node { place, body });
    }
    let raw = parse_raw(&Text::new("", value));
    let raw = raw.map_err(|fault| place.mark(Fault::new(fault.message())))?;
    let mut faults = Vec::new();
    let node = Builder {
        faults: &mut faults,
    }
    .node(raw, "", place);
    faults.pop().map_or(Ok(node), Err)
}

fn parse_raw(text: &Text) -> Result<Raw, Fault> {
    screen::check(text)?;
    raw::parse(&text.content).map_err(|error| explain(text, &error))
}

/// Words a syntax error for someone who does not know YAML's grammar.
fn explain(text: &Text, error: &serde_yaml::Error) -> Fault {
    let message = error.to_string();
    let lines: Vec<&str> = text.content.lines().collect();
    if message.contains("more than one document") {
        let is_content =
            |line: &&str| !line.trim().is_empty() && !line.starts_with(['#', '%', '-']);
        let first = lines.iter().position(is_content).unwrap_or(0);
        let second = (first..lines.len()).find(|&index| lines[index].starts_with("---"));
        let message = "a second YAML document starts here; a file holds only one";
        return text.fault(second.map_or(lines.len(), |index| index + 1), message);
    }
    let Some(location) = error.location() else {
        let message = message.replace("repetition limit exceeded", "aliases repeat past the limit");
        return Fault::new(message).in_origin(&text.name);
    };
    let number = location.line().min(lines.len()).max(1);
    let line = lines.get(number - 1).copied().unwrap_or_default();
    if line[..line.len() - line.trim_start().len()].contains('\t') {
        let fault = text.fault(number, "a tab in the indentation");
        return fault.with_hint("YAML is indented with spaces only".to_owned());
    }
    let hint = if line.starts_with("```") {
        Some("remove the ``` lines that came with the copied text")
    } else if message.contains("mapping values are not allowed") {
        Some(
            "check the indentation here and above, put a space after each key's colon, and quote \
             any value that holds `: `",
        )
    } else if message.contains("expected key") || message.contains("expected '-'") {
        Some("the keys of a section, and the items of a list, must be indented alike")
    } else if message.contains("expected ':'") {
        Some("write `key: value`, with a space after the colon")
    } else if message.contains("escape") || message.contains("hexdecimal") {
        Some("put a path with backslashes in single quotes")
    } else {
        None
    };
    let place = format!(" at line {} column {}", location.line(), location.column());
    let message = message.replace(&place, "");
    let fault = match message.rsplit(": ").next() {
        // Our own messages come after a path, which here is long and says nothing.
        Some(own) if own.contains("the limit of") => text.fault(number, own),
        _ => text.fault(number, format!("not valid YAML: {message}")),
    };
    fault.with_hint(hint.map(str::to_owned))
}

struct Builder<'a> {
    faults: &'a mut Vec<Fault>,
}

impl Builder<'_> {
    fn node(&mut self, raw: Raw, path: &str, place: Place) -> Node {
        let body = match raw {
            Raw::Empty => Body::Empty,
            Raw::Scalar(scalar) => Body::Scalar(scalar.text),
            Raw::List(items) => Body::List(self.list(items, path, &place)),
            Raw::Map(entries) => Body::Map(self.map(commas::rejoin(entries), path, &place)),
        };
        Node { place, body }
    }

    fn list(&mut self, items: Vec<Raw>, path: &str, place: &Place) -> Vec<Node> {
        if let Some((left, right)) = commas::doubtful_pair(&items) {
            let (whole, rest) = (&left.text, &right.text);
            let message = format!("`{whole},{rest}` is ambiguous: it may be one value or two");
            let fault = Fault::new(message)
                .with_hint(format!("write `{whole}.{rest}` or `{whole}, {rest}`"));
            self.report(&moved(place, left.offset), path, fault);
        }
        let item = |(index, item): (usize, Raw)| {
            let offset = match &item {
                Raw::Scalar(scalar) => scalar.offset,
                Raw::Map(entries) => entries.first().and_then(|entry| entry.0.offset),
                _ => None,
            };
            self.node(item, &child_path(path, index), moved(place, offset))
        };
        items.into_iter().enumerate().map(item).collect()
    }

    fn map(
        &mut self,
        entries: Vec<(raw::Scalar, Raw)>,
        path: &str,
        place: &Place,
    ) -> IndexMap<String, Node> {
        let mut map: IndexMap<String, Node> = IndexMap::new();
        for (key, value) in entries {
            let path = child_path(path, &key.text);
            let node = self.node(value, &path, moved(place, key.offset));
            match map.get(&key.text) {
                Some(first) if self.faults.len() < MAX_FAULTS => {
                    let hint = first
                        .place
                        .line()
                        .map(|line| format!("it is first given on line {line}"));
                    self.report(
                        &node.place,
                        &path,
                        Fault::new("this key is given twice").with_hint(hint),
                    );
                }
                _ => drop(map.insert(key.text, node)),
            }
        }
        if let Some(merge) = map.shift_remove("<<") {
            for source in merge.items() {
                let Some(entries) = source.entries() else {
                    self.report(
                        &merge.place,
                        path,
                        Fault::new("`<<` takes a section or a list of them"),
                    );
                    break;
                };
                for (key, value) in entries {
                    map.entry(key.clone()).or_insert_with(|| value.clone());
                }
            }
        }
        map
    }

    fn report(&mut self, place: &Place, path: &str, fault: Fault) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(place.mark(fault.at_key(path)));
        }
    }
}

fn moved(place: &Place, offset: Option<usize>) -> Place {
    match (place, offset) {
        (Place::File(text, _), Some(offset)) => Place::File(Arc::clone(text), offset),
        _ => place.clone(),
    }
}
