//! The results of the commands that vary a scenario.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{About, Change, Life, Requirement};
use crate::report::number::quantity_to;

/// A value given to a path: a number in the path's unit, or text such as a part number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Setting {
    Number(f64),
    Text(String),
}

impl Setting {
    pub fn shown(&self, unit: &str) -> String {
        match self {
            Self::Number(value) => quantity_to(*value, unit, 4),
            Self::Text(text) => text.clone(),
        }
    }
}

/// A swept path.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub path: String,
    /// An SI symbol, `°C`, `h`, or empty.
    pub unit: String,
    pub values: Vec<Setting>,
}

/// The result of `sweep`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub axes: Vec<Axis>,
    /// The whole grid, first axis slowest.
    pub cases: Vec<Case>,
    #[serde(flatten)]
    pub about: About,
}

/// One point of a sweep.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Case {
    pub set: IndexMap<String, Setting>,
    /// `None` if there is an `error`.
    pub life: Option<Life>,
    pub requirements: Vec<Requirement>,
    /// Every signal of the nominal unit, when new and at `end_h`.
    pub signals: IndexMap<String, Change>,
    /// The nominal unit's end of life, or else the duration.
    pub end_h: Option<f64>,
    pub warnings: Vec<String>,
    pub error: Option<String>,
}

impl Case {
    /// A case with no result meets none.
    pub fn meets_requirements(&self) -> bool {
        self.requirements.iter().all(|requirement| requirement.met)
    }
}

/// The result of `solve`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Solution {
    /// The highest value that just meets the target, if the outcome is `Found`.
    pub value: Option<f64>,
    pub outcome: Outcome,
    pub path: String,
    pub unit: String,
    pub between: [f64; 2],
    pub target: Target,
    /// The time simulated in each trial.
    pub duration_h: f64,
    /// Whether the target is met above `value` rather than below it.
    pub met_above: Option<bool>,
    /// The stretches of the range in which the target is met, rising.
    pub met_ranges: Vec<[f64; 2]>,
    /// The life at `value`.
    pub life: Option<Life>,
    /// Every value that was tried, rising.
    pub trials: Vec<Trial>,
    #[serde(flatten)]
    pub about: About,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    Found,
    AllMeet,
    NoneMeets,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Target {
    /// Such as `b10`.
    pub life: String,
    pub required_h: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Trial {
    pub value: f64,
    /// `None` if it is longer than the duration, or if there is an `error`.
    pub life_h: Option<f64>,
    pub met: bool,
    /// Whether it narrows down a crossing, rather than being one of the evenly spaced first trials.
    pub refining: bool,
    pub error: Option<String>,
}

/// A row of `run --compare-laws`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LawLife {
    /// `None` if there is an `error`.
    pub life: Option<Life>,
    pub error: Option<String>,
}
