//! The axes of a sweep: lists and ranges of values for any path.

use wearout_models::{Dimension, Key, Kind, Range, Value};
use wearout_sim_core::Distribution;

use super::distribution::range_of_key;
use super::node::{Body, Node, child_path};
use super::path::Target;
use super::reader::Reader;
use crate::report::number::rounded;

const MAX_CASES: usize = 10_000;
const ANY: Kind = Kind::Exact(Range::signed(Dimension::Any));

/// The keys of a range. Its values take the dimension of the path.
pub(super) const RANGE: &[Key] = &[
    Key::new("from", ANY, "the first value"),
    Key::new("to", ANY, "the last value"),
    Key::new(
        "points",
        Kind::Count(MAX_CASES),
        "how many values, both ends included",
    )
    .optional(),
    Key::new(
        "step",
        ANY,
        "the distance between values, in place of `points`",
    )
    .optional(),
    Key::choice(
        "spacing",
        &["linear", "log"],
        "equal differences or equal ratios",
    )
    .or_word("linear"),
];

/// One swept path.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub path: String,
    /// That of the values' numbers.
    pub unit: &'static str,
    pub values: Vec<AxisValue>,
}

#[derive(Clone, Debug)]
pub(crate) struct AxisValue {
    /// As written, or as `--set` would take it.
    pub text: String,
    /// Where the value is a single number.
    pub number: Option<f64>,
    pub(super) node: Node,
}

impl Reader<'_> {
    pub fn sweep(&mut self, root: &Node, node: &Node) -> Option<Vec<Axis>> {
        let mut axes: Vec<Axis> = Vec::new();
        let mut cases = 1;
        for (path, values) in self.entries(node, "sweep")? {
            let Some(axis) = self.axis(root, path, values) else {
                continue;
            };
            cases *= axis.values.len();
            if cases > MAX_CASES || axes.len() == 64 {
                return self.refuse(
                    node,
                    "sweep",
                    format!("the grid is past the limit of {MAX_CASES} cases or 64 paths"),
                );
            }
            axes.push(axis);
        }
        Some(axes)
    }

    fn axis(&mut self, root: &Node, swept: &str, node: &Node) -> Option<Axis> {
        let path = &child_path("sweep", swept);
        let target = self.accept(node, path, Target::find(root, swept, self.catalogue))?;
        if target.path.starts_with("sweep") {
            return self.refuse(node, path, "a sweep cannot change itself");
        }
        let items = match &node.body {
            Body::List(items) if !items.is_empty() => items.clone(),
            Body::Map(_) => self.range(node, path, &target)?,
            _ => {
                return self.refuse(
                    node,
                    path,
                    "expected a list of values, or a range such as {from: 60 C, to: 100 C, \
                     points: 5}",
                );
            }
        };
        self.warn_of_lost_spread(root, &target, &items[0], path);
        let mut unit = target.range().map_or("", |range| range.dimension.unit());
        let values = items.into_iter().filter_map(|node| {
            // Whole sections are judged in their cases, where the rest of the scenario is known.
            let number = match node.text().map(|_| self.value(&node, path, target.kind)) {
                Some(None) => return None,
                Some(Some(Value::Quantity(Distribution::Fixed(number), dimension))) => {
                    unit = if unit.is_empty() {
                        dimension.unit()
                    } else {
                        unit
                    };
                    Some(number)
                }
                Some(Some(Value::Count(count))) => Some(count as f64),
                _ => None,
            };
            Some(AxisValue {
                text: node.to_flow(),
                number,
                node,
            })
        });
        let values: Vec<AxisValue> = values.collect();
        Some(Axis {
            path: swept.to_owned(),
            unit,
            values,
        })
    }

    /// Warns if single values take the place of a distribution.
    pub fn warn_of_lost_spread(&mut self, root: &Node, target: &Target, value: &Node, path: &str) {
        let first_key = target
            .get(root)
            .and_then(Node::entries)
            .and_then(|entries| entries.keys().next());
        if let (Kind::Quantity(_), Some(key), Some(_)) = (target.kind, first_key, value.text()) {
            let whole = &target.path;
            self.warn(
                value,
                path,
                format!(
                    "single values replace its distribution; to keep the spread, vary a key of it \
                     such as {whole}.{key}"
                ),
            );
        }
    }

    fn range(&mut self, node: &Node, path: &str, target: &Target) -> Option<Vec<Node>> {
        let range = match target.kind {
            Kind::Count(most) => Range::positive(Dimension::Number).up_to(most as f64),
            _ => self.accept(node, path, target.range())?,
        };
        self.check_keys(node, path, RANGE)?;
        let [from, to] =
            ["from", "to"].map(|key| self.exact(node.get(key)?, &child_path(path, key), range));
        let (from, to) = (from?, to?);
        let logarithmic = match node.get("spacing") {
            Some(spacing) => {
                self.choice(spacing, &child_path(path, "spacing"), &["linear", "log"])?
                    == Value::Text("log".into())
            }
            None => false,
        };
        if logarithmic && (from <= 0.0 || to <= 0.0 || node.get("step").is_some()) {
            return self.refuse(node, path, "a log range takes `points`, and ends above 0");
        }
        let (points, step) = match (node.get("points"), node.get("step")) {
            (Some(points), None) => {
                let points = self.count(points, &child_path(path, "points"), MAX_CASES)?;
                if points < 2 {
                    return self.refuse(node, path, "a range has at least 2 points");
                }
                (points as f64, (to - from) / (points - 1) as f64)
            }
            (None, Some(step)) => {
                let sizes = Range::signed(range_of_key("sd", range).dimension);
                let step = self.exact(step, &child_path(path, "step"), sizes)?.abs();
                // The slack keeps an end that rounding puts just out of reach.
                (
                    ((to - from).abs() / step + 1e-9).floor() + 1.0,
                    step.copysign(to - from),
                )
            }
            _ => return self.refuse(node, path, "a range takes either `points` or `step`"),
        };
        if !(1.0..=MAX_CASES as f64).contains(&points) {
            return self.refuse(
                node,
                path,
                format!("the range is past the limit of {MAX_CASES} cases"),
            );
        }
        let value_at = |index: f64| {
            if logarithmic {
                return from * (to / from).powf(index / (points - 1.0));
            }
            let value = from + index * step;
            if index > 0.0 && value.abs() < 1e-9 * step.abs() {
                0.0
            } else {
                value
            }
        };
        let nodes = (0..points as usize).map(|index| {
            let text = written(rounded(value_at(index as f64), 12), range);
            node.holding(Body::Scalar(text))
        });
        Some(nodes.collect())
    }
}

/// A number as text that reads back exactly.
pub(super) fn written(number: f64, range: Range) -> String {
    let plain = number == 0.0 || (1e-4..1e15).contains(&number.abs());
    let digits = if plain {
        number.to_string()
    } else {
        format!("{number:e}")
    };
    format!("{digits} {}", range.dimension.unit())
        .trim_end()
        .to_owned()
}
