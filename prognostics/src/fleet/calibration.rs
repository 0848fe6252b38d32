//! Making the interval hold the truth as often as it says, on the training units' own lives.

use super::passage::SCORES;
use crate::statistics::{SCORE_95, student_quantile};

/// The model counts for as much as this many observed failures.
const MODEL_WORTH: f64 = 4.0;
const PROBABILITIES: [f64; 3] = [0.05, 0.5, 0.95];

/// Where a training unit's true life fell in one prediction of it.
pub(super) struct Outcome {
    /// As a standard normal score. For a censored unit, the least that it can be.
    pub score: f64,
    pub censored: bool,
}

/// The scores at which to read the 5 %, 50 % and 95 % lives of a new unit.
pub(super) fn calibrated_scores(
    mut outcomes: Vec<Outcome>,
    failed: usize,
    units: usize,
) -> [f64; 3] {
    // The Kaplan-Meier estimate of the outcomes' distribution.
    outcomes.sort_by(|a, b| a.score.total_cmp(&b.score));
    let mut observed = [None; 3];
    let mut surviving = 1.0;
    for (rank, outcome) in outcomes.iter().enumerate().filter(|o| !o.1.censored) {
        surviving *= 1.0 - 1.0 / (outcomes.len() - rank) as f64;
        for (found, probability) in observed.iter_mut().zip(PROBABILITIES) {
            if 1.0 - surviving >= probability {
                found.get_or_insert(outcome.score);
            }
        }
    }
    let trust = failed as f64 / (failed as f64 + MODEL_WORTH);
    let [low, median, high] = [0, 1, 2]
        .map(|k| observed[k].map_or(SCORES[k], |seen| SCORES[k] + trust * (seen - SCORES[k])));
    let widening = widening(units);
    let about_median = |score: f64| median + widening * (score - median);
    [
        about_median(low).min(median),
        median,
        about_median(high).max(median),
    ]
}

/// A new unit is further from a mean and a variance than the units that they were taken from: this
/// is the ratio of a normal sample's prediction interval to the interval fitted to it.
fn widening(units: usize) -> f64 {
    // Fewer units give no usable variance, and the prior stands in for it.
    let units = units.max(4);
    let count = units as f64;
    student_quantile(0.95, units - 1) / SCORE_95 * ((count + 1.0) / (count - 1.0)).sqrt()
}
