//! The life of a population, and whether it is long enough.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// When units fail, and why. A life that is not reached within the duration is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Life {
    /// The time by which 1 % of the samples have failed.
    pub b1_h: Option<f64>,
    /// The same for 10 %.
    pub b10_h: Option<f64>,
    /// The median life.
    pub b50_h: Option<f64>,
    /// The 95 % confidence interval of `b1_h`.
    pub b1_interval_h: Interval,
    /// The 95 % confidence interval of `b10_h`.
    pub b10_interval_h: Interval,
    /// The 95 % confidence interval of `b50_h`.
    pub b50_interval_h: Interval,
    /// The time that was simulated.
    pub duration_h: f64,
    /// The fraction of the known lives that end within the duration.
    pub failed_fraction: f64,
    /// How many samples each limit, or `regulation`, ended; commonest first.
    pub causes: IndexMap<String, usize>,
    /// The number of samples.
    pub samples: usize,
    /// For each capacitor that dried out, the number of samples in which it did.
    pub dry: IndexMap<String, usize>,
    /// The samples that the solver could not finish. Their lives are left out, unless they had
    /// already ended.
    pub unfinished: usize,
}

/// A confidence interval. An end is `None` if it lies past the duration or needs more samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub low: Option<f64>,
    /// The upper end.
    pub high: Option<f64>,
}

/// A required life, and how the prediction compares.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Requirement {
    /// The life that is judged, such as `b10`.
    pub life: String,
    /// The least that it may be.
    pub required_h: f64,
    /// The prediction, or `None` if it is longer than the duration.
    pub predicted_h: Option<f64>,
    /// Whether the prediction shows that the requirement is met. It does not if the life is not
    /// reached and the duration is shorter than the requirement, or if unfinished samples could
    /// tip the balance.
    pub met: bool,
}
