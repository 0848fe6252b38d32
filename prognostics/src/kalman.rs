//! The Kalman filter of Celaya, Kulkarni, Biswas and Goebel, as published.
//!
//! The state is the loss of capacitance in percent, which follows exp(α·t) + β:
//! x ← (1 + α·Δ)·x − α·β·Δ. The papers print the factor without α.

use crate::aging::{Law, Method, Signal, Tested};
use crate::statistics::SCORE_95;
use crate::{Error, Estimate, History, Prediction, Predictor};

/// The papers' variance of a reading. It is so small that the filter follows the last one.
const READING_VARIANCE: f64 = 4.99e-7;

/// The papers' method: one exponential for all units, tracked by a scalar filter.
#[derive(Clone, Debug)]
pub struct Kalman {
    parameters: Vec<Estimate>,
    residual_variance: f64,
}

impl Kalman {
    /// Fits the law to the pooled readings of the training units.
    pub fn learn(units: &[&History], robust: bool) -> Result<Self, Error> {
        let tested = |&history| Tested {
            history,
            temperature_c: None,
        };
        let units: Vec<Tested> = units.iter().map(tested).collect();
        let fit = Method::new(Law::CapacitanceLoss, Signal::CapacitanceLoss, robust).fit(&units)?;
        Ok(Self {
            parameters: fit.parameters(),
            residual_variance: fit.residual_variance(&units),
        })
    }

    /// α and β.
    pub fn parameters(&self) -> &[Estimate] {
        &self.parameters
    }

    /// The variance of the fit's residuals, which is also the process noise of each step.
    pub fn residual_variance(&self) -> f64 {
        self.residual_variance
    }

    fn alpha_and_beta(&self) -> (f64, f64) {
        (self.parameters[0].value, self.parameters[1].value)
    }

    /// The hours from one level to another in steps of an hour, with the last interpolated.
    fn hours_between(&self, from_pct: f64, to_pct: f64) -> Option<f64> {
        let (alpha, beta) = self.alpha_and_beta();
        // Each step multiplies x − β by 1 + α.
        let (from, to) = (from_pct - beta, to_pct - beta);
        if from >= to {
            return Some(0.0);
        }
        let steps = ((to / from).ln() / alpha.ln_1p()).floor();
        let before = from * (steps * alpha.ln_1p()).exp();
        Some(steps + (to - before) / (alpha * before)).filter(|h| h.is_finite() && *h >= 0.0)
    }
}

impl Predictor for Kalman {
    /// The papers give no interval. This one is that of the filter's own variance one step on.
    fn predict(&self, unit: &History, level_pct: f64) -> Vec<Prediction> {
        let (alpha, beta) = self.alpha_and_beta();
        let (mut state, mut variance, mut before_h) = (0.0, self.residual_variance, 0.0);
        let step = |(time_h, reading): (f64, f64)| {
            let growth = alpha * (time_h - std::mem::replace(&mut before_h, time_h));
            state += growth * (state - beta);
            variance = (1.0 + growth).powi(2) * variance + self.residual_variance;
            let gain = variance / (variance + READING_VARIANCE);
            state += gain * (reading - state);
            variance *= 1.0 - gain;
            let reach = SCORE_95 * (variance + self.residual_variance).sqrt();
            Prediction {
                time_h,
                tracked_pct: state,
                rul_h: self.hours_between(state, level_pct),
                rul_p05_h: self.hours_between(state + reach, level_pct),
                rul_p95_h: self.hours_between(state - reach, level_pct),
            }
        };
        unit.in_life(level_pct)
            .filter(|r| r.0 > 0.0)
            .map(step)
            .collect()
    }
}
