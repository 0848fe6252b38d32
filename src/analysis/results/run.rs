//! The result of `run`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{About, LawLife, Life, Requirement};

/// A life prediction.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prediction {
    /// When units fail, and why.
    pub life: Life,
    /// The verdict on each entry of the scenario's `require`.
    pub requirements: Vec<Requirement>,
    /// The report times.
    pub time_h: Vec<f64>,
    /// Each signal at the report times.
    pub signals: IndexMap<String, Band>,
    /// The limits that applied, by signal, at their nominal values.
    pub limits: IndexMap<String, Limit>,
    /// The fraction failed over time.
    pub failures: FailureCurve,
    /// The uncertain inputs, strongest effect on life first.
    pub ranking: Vec<Influence>,
    /// The nominal, replayed or measured unit. `None` if the solver could not follow it.
    pub(crate) unit: Option<UnitLife>,
    /// One period of that unit when new and, if it ages, at its `end_h`.
    pub(crate) waveforms: Vec<Period>,
    /// The sample of `--sample`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) replay: Option<Replay>,
    /// The remaining life of the unit of `--measured`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) remaining: Option<Remaining>,
    /// The life under each law of `--compare-laws`.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub(crate) laws: IndexMap<String, LawLife>,
    /// The solver's counts of `solves`, `interpolations` and `steps`.
    pub(crate) work: IndexMap<String, u64>,
    /// How the prediction was made.
    #[serde(flatten)]
    pub about: About,
}

impl Prediction {
    /// A rank correlation that, 99 times in 100, chance gives none of the ranked inputs.
    pub(crate) fn chance_correlation(&self) -> f64 {
        // Each has a standard error of 1/√(n − 1), and passes z of those with a probability
        // below 2·exp(−z²/2).
        let z = (2.0 * (200.0 * self.ranking.len().max(1) as f64).ln()).sqrt();
        (z / (self.life.samples as f64 - 1.0).sqrt()).min(1.0)
    }
}

/// The bank that a can such as `C1.2` belongs to.
pub(crate) fn bank_of(capacitor: &str) -> Option<&str> {
    let (bank, number) = capacitor.rsplit_once('.')?;
    number.parse::<usize>().is_ok().then_some(bank)
}

/// The spread of a signal over the samples, at each report time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Band {
    /// An SI symbol, `°C`, or empty for a fraction or ratio.
    pub unit: String,
    /// The mean.
    pub mean: Vec<f64>,
    /// The standard deviation.
    pub sd: Vec<f64>,
    /// The 5th percentile.
    pub p05: Vec<f64>,
    /// The median.
    pub p50: Vec<f64>,
    /// The 95th percentile.
    pub p95: Vec<f64>,
}

/// The bounds on a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Limit {
    /// The lowest value allowed.
    pub min: Option<f64>,
    /// The highest value allowed.
    pub max: Option<f64>,
}

/// Points of the distribution of life, from time 0 to the duration, close together where it
/// rises. A time is given twice where the fraction jumps.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FailureCurve {
    /// Times that never fall.
    pub time_h: Vec<f64>,
    /// The fraction failed by each time.
    pub fraction: Vec<f64>,
}

/// How much an uncertain input matters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Influence {
    /// The input's path in the scenario.
    pub path: String,
    /// Its rank correlation with life, from −1 to 1: negative if more of it shortens life.
    pub correlation: f64,
}

/// One unit, when new and at the end.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct UnitLife {
    /// Its end of life, or else the duration.
    pub end_h: f64,
    /// `None` if it does not fail.
    pub cause: Option<String>,
    pub signals: IndexMap<String, Change>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Change {
    pub unit: String,
    pub new: f64,
    pub end: f64,
}

/// One period of the steady state. Times are uneven, and repeat at a switching edge.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Period {
    pub age_h: f64,
    pub time_s: Vec<f64>,
    /// `output` comes first.
    pub signals: IndexMap<String, Vec<f64>>,
    pub units: IndexMap<String, String>,
}

/// One sample of a Monte Carlo run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Replay {
    pub sample: usize,
    /// The value of each uncertain input, by path.
    pub draws: IndexMap<String, f64>,
    pub units: IndexMap<String, String>,
}

/// The life left after a unit's last reading.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Remaining {
    /// The unit's age at its last reading.
    pub age_h: f64,
    pub rul_h: Option<f64>,
    pub rul_p05_h: Option<f64>,
    pub rul_p95_h: Option<f64>,
    /// The probability that it is already outside a limit.
    pub failed_fraction: f64,
    /// The readings, by signal.
    pub readings: IndexMap<String, Readings>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Readings {
    pub time_h: Vec<f64>,
    pub value: Vec<f64>,
}
