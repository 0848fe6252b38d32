//! Remaining life with no other unit to learn from: an average over simple shapes, each weighted by
//! how well it explains the unit's own past.

use super::curve::{Curve, Shape};
use super::filter::{Filter, Place, Scatter};
use super::informative;
use super::passage::{Candidate, SCORES};
use super::scales::Scales;
use crate::statistics::thinned;
use crate::{History, Prediction, Predictor};

/// A longer past is thinned, so that the cost stays in proportion to the readings.
const MOST_READINGS: usize = 64;
/// The prior of a shape's bend: most paths lie between a square root and a square.
const BEND_SD: f64 = 0.6;
/// The level's wandering over the whole past, as a multiple of the noise.
const WANDER_RATIOS: [f64; 3] = [0.0, 3.0, 15.0];
/// A guess at the noise as a share of the level, which counts as one reading.
const GUESSED_NOISE: f64 = 0.02;
/// As a multiple of the noise: large enough to say nothing of the gain.
const VAGUE: f64 = 1e4;
/// The scale of a unit that has not changed at all.
const LEAST_RISE_PCT: f64 = 1e-6;

/// Predicts a unit from its own readings alone.
#[derive(Clone, Debug)]
pub struct Lone {
    shapes: Vec<(Shape, Curve)>,
}

impl Default for Lone {
    fn default() -> Self {
        let shapes = Shape::all().map(|shape| (shape, shape.curve())).collect();
        Self { shapes }
    }
}

impl Lone {
    /// A prediction for each level, or none if nothing was read after time 0.
    fn after(&self, past: &[(f64, f64)], levels_pct: &[f64]) -> Vec<Prediction> {
        let past = thinned(past, MOST_READINGS);
        let Some(&(time_h, _)) = past.last().filter(|last| last.0 > 0.0) else {
            return Vec::new();
        };
        let start_pct = if past[0].0 == 0.0 { past[0].1 } else { 0.0 };
        let rises = past.iter().map(|reading| (reading.1 - start_pct).abs());
        let scales = Scales {
            time_h,
            start_pct,
            level_pct: rises.fold(LEAST_RISE_PCT, f64::max),
        };
        let past: Vec<(f64, f64)> = past.into_iter().map(|r| scales.reading(r)).collect();
        let candidates = self.candidates(&past);
        let to = |level: &f64| scales.prediction(time_h, &candidates, *level, SCORES);
        levels_pct.iter().map(to).collect()
    }

    /// `past` has its last reading at time 1, and its largest level is 1.
    fn candidates(&self, past: &[(f64, f64)]) -> Vec<Candidate<'_>> {
        let mut candidates = Vec::new();
        for (shape, curve) in &self.shapes {
            let place = |&(time, _): &(f64, f64)| Place {
                time,
                level: curve.at(time),
                lean: 0.0,
            };
            let places: Vec<Place> = past.iter().map(place).collect();
            for ratio in WANDER_RATIOS {
                let scatter = |noise: f64| Scatter {
                    noise,
                    offset: noise,
                    wander: ratio * noise,
                    gain: VAGUE * noise,
                    ..Scatter::default()
                };
                // Every variance is in proportion to the noise's, which is integrated out.
                let mut filter = Filter::new(&scatter(1.0), 0.0, 0.0, 0.0);
                let (mut squares, mut log_variances) = (GUESSED_NOISE.powi(2), 0.0);
                for (place, reading) in places.iter().zip(past) {
                    let update = filter.read(&scatter(1.0), *place, 0.0, reading.1);
                    squares += update.surprise.powi(2) / update.variance;
                    log_variances += update.variance.ln();
                }
                let freedom = past.len() as f64;
                let variance = squares / (freedom - 2.0).max(1.0);
                filter.covariance = filter.covariance.map(|row| row.map(|p| p * variance));
                let log_prior =
                    -0.5 * (shape.bend() / BEND_SD).powi(2) + share_of_prior(*shape).ln();
                candidates.push(Candidate {
                    curve,
                    speed: 1.0,
                    scatter: scatter(variance.sqrt()),
                    filter,
                    log_weight: log_prior - 0.5 * (log_variances + freedom * squares.ln()),
                });
            }
        }
        candidates
    }
}

/// Paths that slow down are as likely as those that speed up, of which there are two families.
fn share_of_prior(shape: Shape) -> f64 {
    if shape.bend() > 0.0 { 0.5 } else { 1.0 }
}

impl Predictor for Lone {
    fn predict(&self, unit: &History, level_pct: f64) -> Vec<Prediction> {
        let readings: Vec<(f64, f64)> = unit.in_life(level_pct).filter(informative).collect();
        let pasts = (1..=readings.len()).map(|count| &readings[..count]);
        pasts
            .flat_map(|past| self.after(past, &[level_pct]))
            .collect()
    }

    fn forecast(&self, unit: &History, levels_pct: &[f64]) -> Vec<Prediction> {
        self.after(
            &unit.readings().filter(informative).collect::<Vec<_>>(),
            levels_pct,
        )
    }
}
