//! How long to simulate, how many units, and what life they must reach.

use wearout_models::{Value, Values};

use super::keys::{DEFAULT_POINTS, DEFAULT_SAMPLES};
use super::node::{Node, child_path};
use super::reader::Reader;

const DEFAULT_DURATION_H: f64 = 20.0 * crate::input::YEAR_H;
const DEFAULT_SEED: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Life {
    pub duration_h: f64,
    pub points: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MonteCarlo {
    pub samples: usize,
    pub seed: u64,
}

/// No more than `fraction` of the units may fail before `hours`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Requirement {
    pub name: String,
    pub fraction: f64,
    pub hours: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub life: Life,
    pub monte_carlo: Option<MonteCarlo>,
    pub require: Vec<Requirement>,
}

/// The fraction failed that a name such as `b10` or `B0.1` stands for.
pub(crate) fn b_life_fraction(name: &str) -> Option<f64> {
    let percent: f64 = name.trim().strip_prefix(['b', 'B'])?.parse().ok()?;
    (percent > 0.0 && percent < 100.0).then_some(percent / 100.0)
}

impl Reader<'_> {
    /// `values` are the top-level keys, already checked against their tables.
    pub fn plan(&mut self, root: &Node, values: &Values) -> Plan {
        let require = self.requirements(root, section(values, "require"));
        let life = section(values, "life");
        let longest_h = require
            .iter()
            .map(|wanted| wanted.hours)
            .fold(0.0, f64::max);
        let duration_h = life.and_then(|life| hours(life.get("duration")?));
        let life = Life {
            duration_h: duration_h.unwrap_or(DEFAULT_DURATION_H.max(2.0 * longest_h)),
            points: life
                .and_then(|life| count(life, "points"))
                .unwrap_or(DEFAULT_POINTS),
        };
        if life.points < 2 {
            self.refuse::<()>(
                root.nearest("life.points"),
                "life.points",
                "expected at least 2: the start and the end",
            );
        }
        let monte_carlo = section(values, "monte_carlo").map(|keys| MonteCarlo {
            samples: count(keys, "samples").unwrap_or(DEFAULT_SAMPLES),
            seed: self.seed(root, keys).unwrap_or(DEFAULT_SEED),
        });
        Plan {
            life,
            monte_carlo,
            require,
        }
    }

    fn seed(&mut self, root: &Node, keys: &Values) -> Option<u64> {
        const PATH: &str = "monte_carlo.seed";
        let Value::Text(text) = keys.get("seed")? else {
            return None;
        };
        let message = format!(
            "found `{text}`; expected a whole number from 0 to {}",
            u64::MAX
        );
        text.trim()
            .parse()
            .ok()
            .or_else(|| self.refuse(root.nearest(PATH), PATH, message))
    }

    fn requirements(&mut self, root: &Node, lives: Option<&Values>) -> Vec<Requirement> {
        let requirement = |(name, value): &(String, Value)| {
            let path = child_path("require", name);
            let message =
                "unknown key; expected b and the percentage failed, such as b1, b10 or b50";
            let fraction = b_life_fraction(name)
                .or_else(|| self.refuse(root.nearest(&path), &path, message))?;
            Some(Requirement {
                name: name.to_lowercase(),
                fraction,
                hours: hours(value)?,
            })
        };
        lives
            .iter()
            .flat_map(|lives| &lives.0)
            .filter_map(requirement)
            .collect()
    }
}

fn section<'v>(values: &'v Values, key: &str) -> Option<&'v Values> {
    match values.get(key)? {
        Value::Section(values) => Some(values),
        _ => None,
    }
}

fn count(values: &Values, key: &str) -> Option<usize> {
    match values.get(key)? {
        Value::Count(count) => Some(*count),
        _ => None,
    }
}

fn hours(value: &Value) -> Option<f64> {
    match value {
        Value::Quantity(distribution, _) => Some(distribution.central()),
        _ => None,
    }
}
