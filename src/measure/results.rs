//! What `fit aging`, `fit impedance` and `rul` find. Their fields are the keys of the JSON.

use std::path::PathBuf;

use indexmap::IndexMap;
use serde::Serialize;
use wearout_prognostics::Estimate;

use crate::analysis::results::About;

/// A fitted value. Its error and interval are missing if the data do not determine it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Parameter {
    pub value: f64,
    pub se: Option<f64>,
    /// The 95 % interval.
    pub ci95: Option<[f64; 2]>,
    pub unit: &'static str,
}

pub(crate) type Parameters = IndexMap<&'static str, Parameter>;

pub(super) fn parameters(estimates: &[Estimate]) -> Parameters {
    let parameter = |estimate: &Estimate| Parameter {
        value: estimate.value,
        se: estimate.se,
        ci95: estimate.interval,
        unit: estimate.unit,
    };
    estimates.iter().map(|e| (e.name, parameter(e))).collect()
}

/// The result of `fit aging`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct AgingFit {
    pub law: &'static str,
    /// `ordinary` or `robust`.
    pub method: &'static str,
    /// `capacitance_loss` or `esr_increase`: what every key that ends in `_pct` measures.
    pub signal: &'static str,
    /// The temperature at which the parameters hold.
    pub temperature_c: Option<f64>,
    pub parameters: Parameters,
    pub rmse_pct: f64,
    /// The sample variance of the residuals, in square percentage points.
    pub residual_variance: f64,
    pub r_squared: Option<f64>,
    /// The standard deviation of the logarithm of the units' speeds of ageing.
    pub unit_log_sd: Option<f64>,
    /// Over all units, each predicted by a fit to the others.
    pub leave_one_out: Option<Validation>,
    pub units: IndexMap<String, FittedUnit>,
    /// One for each temperature.
    pub curves: Vec<FittedCurve>,
    /// The `aging:` block for a scenario.
    pub aging: Option<String>,
    #[serde(flatten)]
    pub about: About,
    #[serde(skip)]
    pub inputs: Vec<PathBuf>,
}

/// The errors of a prediction.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Validation {
    /// In percentage points of the signal.
    pub rmse_pct: f64,
    /// In percent of each reading that is not zero.
    pub rmspe_pct: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FittedUnit {
    pub excluded: bool,
    pub temperature_c: Option<f64>,
    pub time_h: Vec<f64>,
    pub measured_pct: Vec<f64>,
    /// Measured less fitted.
    pub residual_pct: Vec<f64>,
    /// How many times faster than the fitted law this unit ages.
    pub pace: Option<f64>,
    /// Its errors under a fit that has not seen it.
    pub leave_one_out: Option<Validation>,
}

/// The fitted law with its 95 % confidence band.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct FittedCurve {
    pub temperature_c: Option<f64>,
    pub time_h: Vec<f64>,
    pub fitted_pct: Vec<f64>,
    pub low_pct: Vec<f64>,
    pub high_pct: Vec<f64>,
}

/// The result of `fit impedance`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ImpedanceFit {
    pub model: &'static str,
    /// Those of the first sweep.
    pub parameters: Parameters,
    pub sweeps: Vec<FittedSweep>,
    /// ESR and C against age as CSV, for `fit aging` and `rul`, if the sweeps have ages.
    #[serde(skip)]
    pub readings_csv: Option<String>,
    #[serde(flatten)]
    pub about: About,
    #[serde(skip)]
    pub inputs: Vec<PathBuf>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FittedSweep {
    /// The file's name, and the sweep's number if it holds several.
    pub label: String,
    pub unit: Option<String>,
    pub age_h: Option<f64>,
    pub parameters: Parameters,
    /// The root mean square of |measured − fitted| / |measured|.
    pub relative_error: f64,
    pub measured: Spectrum,
    /// At the measured frequencies.
    pub fitted: Spectrum,
    /// The fit on an even logarithmic grid.
    #[serde(skip)]
    pub curve: Spectrum,
}

/// Impedance at rising frequencies.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Spectrum {
    pub frequency_hz: Vec<f64>,
    pub real_ohm: Vec<f64>,
    pub imag_ohm: Vec<f64>,
}

/// The result of `rul`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Rul {
    /// `fleet` or `kalman`.
    pub method: &'static str,
    /// `capacitance_loss` or `esr_increase`.
    pub signal: &'static str,
    pub threshold_pct: f64,
    /// The half-width of the α-λ cone, as a fraction of the true remaining life.
    pub alpha: f64,
    pub lambda: f64,
    pub units: IndexMap<String, RulUnit>,
    /// In percent, over every prediction for a unit that reached its end of life.
    pub relative_accuracy: Accuracy,
    /// The share of those predictions whose 90 % interval holds the truth.
    pub interval_coverage: Option<f64>,
    /// The share of those units that meet α-λ.
    pub alpha_lambda: Option<f64>,
    /// The mean over those units.
    pub prognostic_horizon_h: Option<f64>,
    #[serde(flatten)]
    pub about: About,
    #[serde(skip)]
    pub inputs: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Accuracy {
    pub mean: Option<f64>,
    pub median: Option<f64>,
    pub count: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RulUnit {
    /// Missing if the unit is censored.
    pub eol_h: Option<f64>,
    /// What was learnt from the other units.
    pub parameters: Parameters,
    /// Of the other units about their curve, in square percentage points.
    pub residual_variance: Option<f64>,
    pub time_h: Vec<f64>,
    pub measured_pct: Vec<f64>,
    pub predictions: Vec<RulPrediction>,
    pub relative_accuracy: Accuracy,
    pub alpha_lambda: Option<bool>,
    pub prognostic_horizon_h: Option<f64>,
    /// From a few of the predictions, the last included. Only the first units of a fleet have them.
    #[serde(skip)]
    pub forecasts: Vec<Forecast>,
}

/// A life is missing where the threshold is never reached.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct RulPrediction {
    pub time_h: f64,
    /// The filter's estimate of the signal.
    pub tracked_pct: f64,
    pub rul_h: Option<f64>,
    pub rul_p05_h: Option<f64>,
    pub rul_p95_h: Option<f64>,
}

/// When each level is reached, from the tracked one up to the threshold. Times are ages.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forecast {
    pub from_h: f64,
    pub level_pct: Vec<f64>,
    pub time_h: Vec<f64>,
    pub time_p05_h: Vec<f64>,
    pub time_p95_h: Vec<f64>,
}
