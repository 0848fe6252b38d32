//! The most probable scatter of a fleet about its curve, by Fisher scoring.

use nalgebra::{DMatrix, DVector};

use super::filter::{Scatter, Update};
use super::learn::Member;
use crate::statistics::{median, sample_variance};

const COUNT: usize = 10;
const NOISE: usize = 0;
const SPEED: usize = 8;
const COUPLING: usize = 9;

/// The medians of the priors, in the order of [`Scatter`]: readings good to a percent of the range,
/// paths that wander by a few percent, and units that differ by a tenth.
const TYPICAL: [f64; COUPLING] = [0.01, 0.01, 0.01, 0.03, 0.03, 0.1, 0.1, 0.1, 0.1];
/// The priors are weak: this standard deviation of each logarithm is a factor of 7.
const PRIOR_SD: f64 = 2.0;
/// Finer scatter than this is below what straight lines between knots can resolve.
const LEAST: f64 = 1e-4;
const DIFFERENCE: f64 = 1e-4;

/// The logarithms of the standard deviations of a [`Scatter`], and twice its coupling, so that the
/// same prior suits them all.
#[derive(Clone, Copy)]
pub(super) struct Logs {
    values: [f64; COUNT],
    /// Without, all units have the same speed.
    own_speeds: bool,
}

impl Logs {
    fn prior() -> Self {
        Self {
            values: std::array::from_fn(|k| TYPICAL.get(k).map_or(0.0, |sd| sd.ln())),
            own_speeds: false,
        }
    }

    /// The prior, with the noise from how far each reading is off the line through its neighbours.
    pub fn start(units: &[Vec<(f64, f64)>]) -> Self {
        let off_line = |r: &[(f64, f64)]| {
            let share = (r[1].0 - r[0].0) / (r[2].0 - r[0].0);
            (r[1].1 - r[0].1 - share * (r[2].1 - r[0].1)).abs()
        };
        let offsets = units.iter().flat_map(|unit| unit.windows(3).map(off_line));
        let mut logs = Self::prior();
        if let Some(noise) = median(offsets.collect()) {
            logs.values[NOISE] = noise.max(LEAST).ln();
        }
        logs
    }

    /// Lets each unit have its own speed, starting from a spread that allows for these.
    pub fn with_speeds(mut self, log_speeds: &[f64]) -> Self {
        let variance = sample_variance(log_speeds).unwrap_or(0.0);
        self.values[SPEED] = self.values[SPEED].max(0.5 * variance.ln());
        self.own_speeds = true;
        self
    }

    pub fn scatter(&self) -> Scatter {
        let [
            noise,
            relative_noise,
            offset,
            wander,
            wander_in_time,
            relative_wander,
            drift,
            gain,
            speed,
            _,
        ] = self.values.map(f64::exp);
        Scatter {
            noise,
            relative_noise,
            offset,
            wander,
            wander_in_time,
            relative_wander,
            drift,
            gain,
            speed: if self.own_speeds { speed } else { 0.0 },
            coupling: self.values[COUPLING] / PRIOR_SD,
        }
    }

    /// In standard deviations of the prior.
    fn scores(&self) -> DVector<f64> {
        let prior = Self::prior();
        DVector::from_fn(COUNT, |k, _| (self.values[k] - prior.values[k]) / PRIOR_SD)
    }

    /// The surprise of each reading, and its variance.
    fn surprises(&self, members: &[Member]) -> Vec<(f64, f64)> {
        let (scatter, mut all) = (self.scatter(), Vec::new());
        for member in members {
            member.follow(&scatter, |update| {
                all.push((update.surprise, update.variance))
            });
        }
        all
    }

    fn log_posterior(&self, members: &[Member]) -> f64 {
        let (scatter, mut sum) = (self.scatter(), -0.5 * self.scores().norm_squared());
        for member in members {
            member.follow(&scatter, |update: Update| sum += update.log_likelihood());
        }
        sum
    }
}

/// One step uphill, and the log posterior there.
pub(super) fn improve(logs: Logs, members: &[Member]) -> (Logs, f64) {
    let before = logs.log_posterior(members);
    // One unit is its own curve, and shows nothing of how units differ.
    let step = (members.len() > 1).then(|| scoring_step(logs, members));
    let Some(step) = step.flatten() else {
        return (logs, before);
    };
    let trials = [1.0, 0.4, 0.1].into_iter().map(|length| {
        let mut trial = logs;
        for (log, change) in trial.values.iter_mut().zip(&step) {
            *log += length * change.clamp(-1.0, 1.0);
        }
        trial.values[NOISE] = trial.values[NOISE].max(LEAST.ln());
        (trial, trial.log_posterior(members))
    });
    let mut better = trials.filter(|trial| trial.1 > before);
    better.next().unwrap_or((logs, before))
}

fn scoring_step(logs: Logs, members: &[Member]) -> Option<DVector<f64>> {
    let base = logs.surprises(members);
    // Each reading informs twice: through its forecast and through the variance of its surprise.
    let mut slopes = DMatrix::zeros(2 * base.len(), COUNT);
    for (k, mut column) in slopes.column_iter_mut().enumerate() {
        let mut nudged = logs;
        nudged.values[k] += DIFFERENCE;
        for (row, (new, old)) in nudged.surprises(members).iter().zip(&base).enumerate() {
            column[2 * row] = (old.0 - new.0) / old.1.sqrt() / DIFFERENCE;
            column[2 * row + 1] = (new.1 / old.1 - 1.0) * 0.5_f64.sqrt() / DIFFERENCE;
        }
    }
    let misfits = base.iter().flat_map(|(surprise, variance)| {
        let score = surprise / variance.sqrt();
        [score, (score * score - 1.0) * 0.5_f64.sqrt()]
    });
    let misfits = DVector::from_iterator(slopes.nrows(), misfits);
    let information = slopes.tr_mul(&slopes) + DMatrix::identity(COUNT, COUNT) / PRIOR_SD.powi(2);
    let gradient = slopes.tr_mul(&misfits) - logs.scores() / PRIOR_SD;
    Some(information.cholesky()?.solve(&gradient))
}
