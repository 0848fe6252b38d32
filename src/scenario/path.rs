//! Dotted paths such as `capacitors.C1.aging.0.k`: what they name, and how to set it.

use indexmap::IndexMap;
use wearout_models::{Catalogue, Key, Kind, Range};

use super::distribution::{DISTRIBUTIONS, range_of_key};
use super::keys::{SCENARIO, STEP_TIME, key_of_other_variant, keys_for, limit_range};
use super::misplaced::key_hint;
use super::node::{Body, Node, child_path, first_segment};
use super::reader::bound_keys;
use crate::input::{Fault, did_you_mean};

const LONGEST_PATH: usize = 500;

#[derive(Clone, Debug)]
enum Step {
    Key(String),
    Item(usize),
}

/// What a path names. It need not be in the file yet.
#[derive(Clone, Debug)]
pub(super) struct Target {
    steps: Vec<Step>,
    /// With each item of a list by its number.
    pub path: String,
    pub kind: Kind,
}

impl Target {
    pub fn find(root: &Node, path: &str, catalogue: &Catalogue) -> Result<Self, Fault> {
        let path = path.trim();
        if path.len() > LONGEST_PATH || path.split('.').any(str::is_empty) {
            return Err(Fault::new(format!(
                "`{path}` is not a dotted path, such as capacitors.C1.esr"
            )));
        }
        let mut target = Self {
            steps: Vec::new(),
            path: String::new(),
            kind: Kind::Section(&SCENARIO),
        };
        let (mut node, mut rest) = (Some(root), Some(path));
        while let Some(remaining) = rest {
            let (head, step, kind) = target.next_step(node, remaining, catalogue)?;
            (node, target.path) = match &step {
                Step::Key(key) => (node.and_then(|n| n.get(key)), child_path(&target.path, key)),
                Step::Item(index) => (
                    node.and_then(|n| n.items().get(*index)),
                    child_path(&target.path, index),
                ),
            };
            target.steps.push(step);
            target.kind = kind;
            rest = remaining.get(head.len() + 1..);
        }
        // The keys of a profile's step are paths themselves.
        if let [_, _, Step::Item(_), Step::Key(key)] = &target.steps[..]
            && target.path.starts_with("profile.steps.")
        {
            target.kind = match key.as_str() {
                "duration" => Kind::Exact(STEP_TIME),
                "powered" => Kind::Flag,
                _ => Kind::Exact(Self::find(root, key, catalogue)?.range()?),
            };
        }
        Ok(target)
    }

    /// The values that it may take, if it is a quantity.
    pub fn range(&self) -> Result<Range, Fault> {
        match self.kind {
            Kind::Quantity(range) | Kind::Exact(range) => Ok(range),
            Kind::Section(_) | Kind::Map(_) => Err(Fault::new(format!(
                "`{}` is a section; name a quantity by its dotted path, such as \
                 environment.ambient",
                self.path
            ))),
            _ => Err(Fault::new(format!(
                "`{}` is not a quantity that can vary smoothly",
                self.path
            ))),
        }
    }

    /// What the file has there.
    pub fn get<'n>(&self, root: &'n Node) -> Option<&'n Node> {
        self.steps.iter().try_fold(root, |node, step| match step {
            Step::Key(key) => node.get(key),
            Step::Item(index) => node.items().get(*index),
        })
    }

    /// Gives it a value, making the sections on the way. An empty value removes it.
    pub fn set(&self, root: &mut Node, value: Node) {
        if value.body != Body::Empty || self.get(root).is_some() {
            set(root, &self.steps, value);
        }
    }

    /// The start of `rest` that names a child, the step to that child, and what it holds.
    fn next_step<'p>(
        &self,
        node: Option<&Node>,
        rest: &'p str,
        catalogue: &Catalogue,
    ) -> Result<(&'p str, Step, Kind), Fault> {
        let head = first_segment(rest);
        let unknown = |hint: Option<String>| {
            let path = child_path(&self.path, head);
            Fault::new(format!("there is no key `{path}`")).with_hint(hint)
        };
        let among = |keys: &[Key]| {
            let other = || key_of_other_variant(keys, catalogue, head).map(|found| found.2);
            let key = keys
                .iter()
                .find(|key| key.name == head)
                .copied()
                .or_else(other);
            key.map(|key| (head, key.kind))
                .ok_or_else(|| unknown(key_hint(head, keys, catalogue)))
        };
        let (head, kind) = match self.kind {
            Kind::Section(keys) => among(&keys_for(keys, catalogue, node))?,
            Kind::Bounds => among(&bound_keys(limit_range(&self.path)))?,
            Kind::Map(item) => {
                let written = node.and_then(|node| node.key_starting(rest));
                (
                    written.map_or_else(|| new_name(rest, *item), |name| &rest[..name.len()]),
                    *item,
                )
            }
            Kind::Curve(_, up) => (rest, Kind::Exact(up)),
            Kind::Quantity(range) if DISTRIBUTIONS.as_flattened().contains(&head) => {
                (head, Kind::Exact(range_of_key(head, range)))
            }
            Kind::Quantity(_) => {
                return Err(unknown(did_you_mean(head, DISTRIBUTIONS.as_flattened())));
            }
            Kind::List(item) => {
                let (head, index) = self.item(node.map_or(&[], Node::items), rest)?;
                return Ok((head, Step::Item(index), *item));
            }
            _ => {
                return Err(Fault::new(format!(
                    "`{}` holds one value, with no `{head}` in it",
                    self.path
                )));
            }
        };
        Ok((head, Step::Key(head.to_owned()), kind))
    }

    /// An item of a list, by its number from 0 or by its name. The next number adds an item.
    fn item<'p>(&self, items: &[Node], rest: &'p str) -> Result<(&'p str, usize), Fault> {
        let head = first_segment(rest);
        if let Some(index) = head.parse().ok().filter(|index| *index <= items.len()) {
            return Ok((head, index));
        }
        let named = items.iter().enumerate().filter_map(|(index, item)| {
            Some((item.get("name").or(item.get("law"))?.text()?, index))
        });
        let starts = |name: &str| {
            rest.strip_prefix(name)
                .is_some_and(|after| after.is_empty() || after.starts_with('.'))
        };
        match named
            .clone()
            .filter(|(name, _)| starts(name))
            .collect::<Vec<_>>()[..]
        {
            [(name, index)] => Ok((&rest[..name.len()], index)),
            [] => {
                let message = format!(
                    "`{}` has no item `{head}`; it has {}, numbered from 0",
                    self.path,
                    items.len()
                );
                Err(Fault::new(message).with_hint(did_you_mean(head, named.map(|item| item.0))))
            }
            _ => Err(Fault::new(format!(
                "several items of `{}` have this name; give a number from 0",
                self.path
            ))),
        }
    }
}

/// How much of `rest` is the name of an entry that a map does not have yet.
fn new_name(rest: &str, item: Kind) -> &str {
    match item {
        Kind::Bounds => [".min", ".max"]
            .iter()
            .find_map(|bound| Some(&rest[..rest.find(bound)?]))
            .unwrap_or(rest),
        Kind::Section(_) | Kind::Quantity(_) => first_segment(rest),
        _ => rest,
    }
}

fn set(node: &mut Node, steps: &[Step], value: Node) {
    let Some((step, rest)) = steps.split_first() else {
        *node = value;
        return;
    };
    let removes = rest.is_empty() && value.body == Body::Empty;
    match (step, &mut node.body) {
        (Step::Key(key), Body::Map(entries)) if removes => drop(entries.shift_remove(key)),
        (Step::Key(key), Body::Map(entries)) => {
            let child = entries
                .entry(key.clone())
                .or_insert_with(|| value.holding(Body::Empty));
            set(child, rest, value);
        }
        (Step::Item(index), Body::List(items)) if removes => drop(items.remove(*index)),
        (Step::Item(index), Body::List(items)) => {
            if *index == items.len() {
                items.push(value.holding(Body::Empty));
            }
            set(&mut items[*index], rest, value);
        }
        (Step::Key(key), _) => {
            // A plain value that is given a tolerance becomes the nominal value.
            let centre = DISTRIBUTIONS
                .iter()
                .find(|pair| pair[1] == key && node.text().is_some());
            let entries: IndexMap<_, _> = centre
                .map(|pair| (pair[0].to_owned(), node.clone()))
                .into_iter()
                .collect();
            *node = value.holding(Body::Map(entries));
            set(node, steps, value);
        }
        (Step::Item(_), _) => {
            node.body = Body::List(node.items().to_vec());
            set(node, steps, value);
        }
    }
}
