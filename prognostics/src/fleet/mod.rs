//! Remaining life from a fleet's histories.
//!
//! The units share one rising curve of free shape. Each runs through it at its own speed and with
//! its own gain, and wanders about it. The curve, and how much units differ, are learnt from the
//! training units; a bank of Kalman filters then learns the same of a new unit as it is read.

mod calibration;
mod curve;
mod filter;
mod learn;
mod lone;
mod passage;
mod scales;
mod scatter;
mod smoothing;

use crate::statistics::{normal_density, normal_quantile, thinned};
use crate::{Error, History, Prediction, Predictor};
use calibration::{Outcome, calibrated_scores};
use curve::Curve;
use filter::{Filter, Place, Scatter};
use learn::Learnt;
pub use lone::Lone;
use passage::{Candidate, Passage};
use scales::Scales;

/// A sample of this many units fixes the curve and the scatter well, and bounds the cost.
const MOST_UNITS: usize = 128;
const MOST_READINGS: usize = 48;
/// The units whose lives calibrate the interval, and about how many predictions of each are used.
const MOST_CALIBRATING_UNITS: usize = 256;
const CALIBRATING_PREDICTIONS: usize = 16;
/// Readings beyond this multiple of the threshold say little about the way to it.
const RELEVANT_MULTIPLE: f64 = 1.5;
/// The prior probability that a unit is unlike the fleet, as when it runs much hotter.
const STRAY_SHARE: f64 = 0.01;
/// How far the filters reach into the prior of the log speed, in standard deviations.
const WIDEST_SCORE: f64 = 3.5;

/// What a fleet's histories teach about one more unit of the same kind.
#[derive(Clone, Debug)]
pub struct Fleet {
    scales: Scales,
    /// At least one, likeliest first.
    accounts: Vec<Learnt>,
    /// Of the 5 %, 50 % and 95 % lives.
    scores: [f64; 3],
}

/// A level of exactly 0 at time 0 is the reference of the others, not a reading with an error.
fn informative(reading: &(f64, f64)) -> bool {
    *reading != (0.0, 0.0)
}

impl Fleet {
    /// Learns from units that may be censored, and may each have been read at its own times.
    pub fn learn(units: &[&History], threshold_pct: f64) -> Result<Self, Error> {
        let aged = units.iter().copied().filter(|unit| unit.last_h() > 0.0);
        let units: Vec<&History> = aged.collect();
        let relevant = |unit: &History| {
            let all: Vec<(f64, f64)> = unit.readings().collect();
            let far = |r: &(f64, f64)| r.0 > 0.0 && r.1 > RELEVANT_MULTIPLE * threshold_pct;
            let last = all.iter().position(far).unwrap_or(all.len() - 1);
            thinned(&all[..=last], MOST_READINGS)
        };
        let mut sample: Vec<_> = thinned(&units, MOST_UNITS)
            .into_iter()
            .map(relevant)
            .collect();
        let scales = Scales::of(&sample).ok_or(Error::NoDegradation)?;
        for unit in &mut sample {
            unit.retain(informative);
            unit.iter_mut().for_each(|r| *r = scales.reading(*r));
        }
        let accounts = learn::learn(&sample, scales.level(threshold_pct));
        if accounts.is_empty() {
            return Err(Error::NoDegradation);
        }
        let mut fleet = Self {
            scales,
            accounts,
            scores: [0.0; 3],
        };
        fleet.scores = fleet.calibrate(&thinned(&units, MOST_CALIBRATING_UNITS), threshold_pct);
        Ok(fleet)
    }

    /// The standard deviation of a reading at the level `level_pct`, in percentage points.
    pub fn noise_pct(&self, level_pct: f64) -> f64 {
        let variance = self.accounts[0]
            .scatter
            .reading_variance(self.scales.level(level_pct));
        variance.sqrt() * self.scales.level_pct
    }

    /// The level of the typical unit at an age.
    pub fn typical_pct(&self, time_h: f64) -> f64 {
        self.scales.start_pct
            + self.scales.level_pct * self.accounts[0].curve.at(time_h / self.scales.time_h)
    }

    /// The age at which the typical unit reaches a level.
    pub fn typical_life_h(&self, level_pct: f64) -> f64 {
        self.accounts[0].curve.time_of(self.scales.level(level_pct)) * self.scales.time_h
    }

    fn calibrate(&self, units: &[&History], threshold_pct: f64) -> [f64; 3] {
        let readings: usize = units.iter().map(|u| u.in_life(threshold_pct).count()).sum();
        let stride = (readings / units.len() / CALIBRATING_PREDICTIONS).max(1);
        let (mut outcomes, mut failed, mut seen) = (Vec::new(), 0, 0);
        for unit in units {
            let end_of_life_h = unit.end_of_life_h(threshold_pct);
            failed += usize::from(end_of_life_h.is_some());
            let known_h = end_of_life_h.unwrap_or(unit.last_h());
            self.follow(unit, threshold_pct, |time_h, candidates| {
                seen += 1;
                if seen % stride == 0 && time_h < known_h {
                    let passage = Passage::new(candidates, self.scales.level(threshold_pct));
                    let probability = passage.probability((known_h - time_h) / self.scales.time_h);
                    outcomes.extend(probability.is_finite().then(|| Outcome {
                        score: normal_quantile(probability.clamp(1e-5, 1.0 - 1e-5)),
                        censored: end_of_life_h.is_none(),
                    }));
                }
            });
        }
        calibrated_scores(outcomes, failed, units.len())
    }

    /// Filters over the normal prior of the log speed in each account, and a few more for a stray.
    fn bank(&self) -> Vec<Candidate<'_>> {
        let likeliest = &self.accounts[0];
        let stray = Scatter {
            gain: likeliest.scatter.gain.max(0.3),
            speed: (2.0 * likeliest.scatter.speed).max(1.0),
            coupling: 0.0,
            ..likeliest.scatter
        };
        let mut bank = over_speeds(&likeliest.curve, stray, STRAY_SHARE.ln(), 5);
        for account in &self.accounts {
            let each_side = if account.scatter.speed > 0.0 { 10 } else { 0 };
            bank.extend(over_speeds(
                &account.curve,
                account.scatter,
                account.log_posterior,
                each_side,
            ));
        }
        bank
    }

    /// Hands over the candidates after each reading in life, but for one at time 0.
    fn follow(&self, unit: &History, level_pct: f64, mut each: impl FnMut(f64, &[Candidate])) {
        let mut bank = self.bank();
        for reading in unit.in_life(level_pct).filter(informative) {
            let (time, level) = self.scales.reading(reading);
            for candidate in &mut bank {
                let place = Place::on(candidate.curve, candidate.speed, time);
                let gain = candidate.filter.mean[1].max(0.0);
                let update = candidate
                    .filter
                    .read(&candidate.scatter, place, gain, level);
                candidate.log_weight += update.log_likelihood();
            }
            if time > 0.0 {
                each(reading.0, &bank);
            }
        }
    }
}

/// Candidates that together stand for a normal prior of the log speed, and weigh `log_weight`.
fn over_speeds(
    curve: &Curve,
    scatter: Scatter,
    log_weight: f64,
    each_side: i32,
) -> Vec<Candidate<'_>> {
    let spacing = WIDEST_SCORE / f64::from(each_side.max(1));
    // The candidates' own widths make up the rest of the prior's variance.
    let width = (0.6 * spacing).min(1.0);
    let scores = (-each_side..=each_side).map(|node| f64::from(node) * spacing);
    let total: f64 = scores.clone().map(normal_density).sum();
    let candidate = |score: f64| {
        let log_speed = scatter.speed * score * (1.0 - width * width).sqrt();
        Candidate {
            curve,
            speed: log_speed.exp(),
            scatter,
            filter: Filter::new(&scatter, log_speed, 0.0, (scatter.speed * width).powi(2)),
            log_weight: log_weight + (normal_density(score) / total).ln(),
        }
    };
    scores.map(candidate).collect()
}

impl Predictor for Fleet {
    fn predict(&self, unit: &History, level_pct: f64) -> Vec<Prediction> {
        let mut predictions = Vec::new();
        self.follow(unit, level_pct, |time_h, candidates| {
            predictions.push(
                self.scales
                    .prediction(time_h, candidates, level_pct, self.scores),
            );
        });
        predictions
    }

    fn forecast(&self, unit: &History, levels_pct: &[f64]) -> Vec<Prediction> {
        let mut predictions = Vec::new();
        self.follow(unit, f64::INFINITY, |time_h, candidates| {
            if time_h == unit.last_h() {
                let to = |level: &f64| {
                    self.scales
                        .prediction(time_h, candidates, *level, self.scores)
                };
                predictions.extend(levels_pct.iter().map(to));
            }
        });
        predictions
    }
}
