//! The result of `mtbf`.

use indexmap::IndexMap;
use serde::Serialize;

use super::{About, Axis, Life, Setting};

/// A constant rate of random failures, after MIL-HDBK-217F.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Mtbf {
    pub failures_per_million_hours: f64,
    pub mtbf_h: f64,
    /// The handbook's code, such as `GB`.
    pub environment: String,
    pub parts: Vec<PartRate>,
    pub reliability: Reliability,
    /// The whole rate with every capacitor at this ambient, in °C.
    pub against_temperature: RateCurve,
    /// The whole rate with every capacitor at this fraction of its rated voltage.
    pub against_voltage_stress: RateCurve,
    /// The wear-out life, if the scenario has a circuit that ages.
    pub life: Option<Life>,
    /// Empty unless the scenario has a `sweep`.
    pub axes: Vec<Axis>,
    pub cases: Vec<RateCase>,
    #[serde(flatten)]
    pub about: About,
}

impl Mtbf {
    pub fn reliability_at(&self, time_h: f64) -> f64 {
        (-1e-6 * self.failures_per_million_hours * time_h).exp()
    }
}

/// A line of the parts list.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct PartRate {
    pub name: String,
    pub count: usize,
    /// Of all `count` together.
    pub failures_per_million_hours: f64,
    /// Its fraction of the whole rate.
    pub share: f64,
    /// `None` for a part with a fixed rate, as are the next two.
    pub style: Option<String>,
    pub temperature: Option<f64>,
    pub voltage_stress: Option<f64>,
    /// `lambda_b`, `pi_t`, `pi_c`, `pi_v`, `pi_sr`, `pi_q` and `pi_e`; empty for a fixed rate.
    pub factors: IndexMap<String, f64>,
}

/// R(t): the probability of no random failure by each time.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Reliability {
    pub time_h: Vec<f64>,
    pub probability: Vec<f64>,
}

/// Empty if no part is a capacitor.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct RateCurve {
    pub at: Vec<f64>,
    pub failures_per_million_hours: Vec<f64>,
}

/// One point of a sweep. The figures are `None` if there is an `error`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct RateCase {
    pub set: IndexMap<String, Setting>,
    pub failures_per_million_hours: Option<f64>,
    pub mtbf_h: Option<f64>,
    pub life: Option<Life>,
    pub warnings: Vec<String>,
    pub error: Option<String>,
}
