//! Following each unit through its readings, and judging the predictions where its life is known.

use wearout_prognostics::aging::Signal;
use wearout_prognostics::{History, Prediction, mean, median, metrics};

use super::Trained;
use crate::analysis::results::About;
use crate::input::Fault;
use crate::measure::results::{Accuracy, Forecast, Rul, RulPrediction, RulUnit};

const FORECASTS: usize = 3;
const FORECAST_LEVELS: u32 = 16;

/// The settings of α-λ.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    alpha: f64,
    lambda: f64,
}

impl Cone {
    pub fn new(alpha: f64, lambda: f64) -> Result<Self, Fault> {
        let fractions = [("--alpha", alpha), ("--lambda", lambda)];
        match fractions
            .iter()
            .find(|given| !(0.0..=1.0).contains(&given.1))
        {
            Some((flag, _)) => Err(Fault::new("expected a fraction from 0 to 1").in_origin(flag)),
            None => Ok(Self { alpha, lambda }),
        }
    }
}

pub(super) struct Scored {
    unit: RulUnit,
    /// For each prediction, if the unit's life is known.
    accuracies_pct: Vec<f64>,
    covered: usize,
}

impl Scored {
    pub fn new(
        history: &History,
        trained: &Trained,
        threshold_pct: f64,
        cone: Cone,
        plotted: bool,
    ) -> Self {
        let predictions = trained.predictor.predict(history, threshold_pct);
        let eol_h = history.end_of_life_h(threshold_pct);
        let judged = || {
            eol_h
                .into_iter()
                .flat_map(|end| predictions.iter().map(move |p| (p, end)))
        };
        let accuracies = judged().map(|(p, end)| 100.0 * metrics::relative_accuracy(p, end));
        let accuracies_pct: Vec<f64> = accuracies.collect();
        let spread = (1..=FORECASTS).map(|k| (k * predictions.len()).div_ceil(FORECASTS));
        let mut shown: Vec<usize> = spread
            .filter_map(|count| count.checked_sub(1))
            .filter(|_| plotted)
            .collect();
        shown.dedup();
        let forecast = |&k: &usize| forecast(history, trained, &predictions[k], threshold_pct);
        let unit = RulUnit {
            eol_h,
            parameters: trained.parameters.clone(),
            residual_variance: trained.residual_variance,
            time_h: history.time_h().to_vec(),
            measured_pct: history.level_pct().to_vec(),
            predictions: predictions.iter().map(row).collect(),
            relative_accuracy: accuracy(accuracies_pct.clone()),
            alpha_lambda: eol_h
                .and_then(|end| metrics::alpha_lambda(&predictions, end, cone.alpha, cone.lambda)),
            prognostic_horizon_h: eol_h
                .and_then(|end| metrics::prognostic_horizon_h(&predictions, end, cone.alpha)),
            forecasts: shown.iter().map(forecast).collect(),
        };
        Self {
            unit,
            accuracies_pct,
            covered: judged()
                .filter(|(p, end)| metrics::is_covered(p, *end))
                .count(),
        }
    }
}

fn row(prediction: &Prediction) -> RulPrediction {
    RulPrediction {
        time_h: prediction.time_h,
        tracked_pct: prediction.tracked_pct,
        rul_h: prediction.rul_h,
        rul_p05_h: prediction.rul_p05_h,
        rul_p95_h: prediction.rul_p95_h,
    }
}

fn accuracy(values_pct: Vec<f64>) -> Accuracy {
    Accuracy {
        mean: mean(&values_pct),
        count: values_pct.len(),
        median: median(values_pct),
    }
}

/// It stops at the first level that may never be reached.
fn forecast(
    history: &History,
    trained: &Trained,
    from: &Prediction,
    threshold_pct: f64,
) -> Forecast {
    let past = history.until(from.time_h);
    let highest = past.level_pct().iter().copied().fold(f64::MIN, f64::max);
    let level =
        |step| highest + (threshold_pct - highest) * f64::from(step) / f64::from(FORECAST_LEVELS);
    let levels: Vec<f64> = (1..=FORECAST_LEVELS).map(level).collect();
    let lives = trained.predictor.forecast(&past, &levels).into_iter();
    let lives = lives.map_while(|p| Some([p.rul_p05_h?, p.rul_h?, p.rul_p95_h?]));
    let lives: Vec<[f64; 3]> = std::iter::once([0.0; 3]).chain(lives).collect();
    let ages = |k: usize| lives.iter().map(|life| from.time_h + life[k]).collect();
    Forecast {
        from_h: from.time_h,
        level_pct: std::iter::once(from.tracked_pct)
            .chain(levels)
            .take(lives.len())
            .collect(),
        time_p05_h: ages(0),
        time_h: ages(1),
        time_p95_h: ages(2),
    }
}

pub(super) fn overall(
    units: Vec<(String, Scored)>,
    method: &'static str,
    signal: Signal,
    threshold_pct: f64,
    cone: Cone,
) -> Rul {
    let scored = || units.iter().map(|unit| &unit.1);
    let relative_accuracy = accuracy(scored().flat_map(|s| &s.accuracies_pct).copied().collect());
    let covered: usize = scored().map(|scored| scored.covered).sum();
    let judged = || {
        scored()
            .map(|scored| &scored.unit)
            .filter(|unit| unit.alpha_lambda.is_some())
    };
    let met: Vec<f64> = judged()
        .map(|unit| f64::from(unit.alpha_lambda == Some(true)))
        .collect();
    let horizons: Vec<f64> = judged()
        .map(|unit| unit.prognostic_horizon_h.unwrap_or(0.0))
        .collect();
    Rul {
        method,
        signal: signal.name(),
        threshold_pct,
        alpha: cone.alpha,
        lambda: cone.lambda,
        relative_accuracy,
        interval_coverage: relative_accuracy
            .mean
            .map(|_| covered as f64 / relative_accuracy.count as f64),
        alpha_lambda: mean(&met),
        prognostic_horizon_h: mean(&horizons),
        units: units
            .into_iter()
            .map(|(id, scored)| (id, scored.unit))
            .collect(),
        about: About::default(),
        inputs: Vec::new(),
    }
}
