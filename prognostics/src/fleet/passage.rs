//! The time that a unit will take to reach a level.

use super::curve::Curve;
use super::filter::{Filter, Place, Scatter};
use crate::statistics::{SCORE_95, normal_cdf, normal_density};

/// An assumption: past the end of what is known, the logarithm of the curve's slope walks at random
/// by this much for each e-fold of time.
const DOUBT_BEYOND_THE_DATA: f64 = 0.3;
/// Lighter candidates cannot move a 5 % quantile.
pub(super) const LEAST_LOG_WEIGHT: f64 = -8.0;
/// Keeps a distribution from being a step.
const LEAST_SPREAD: f64 = 1e-6;

/// One explanation of a unit's readings.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub curve: &'a Curve,
    pub speed: f64,
    pub scatter: Scatter,
    pub filter: Filter,
    pub log_weight: f64,
}

/// The scores at which a candidate's time is worked out: early, median and late.
pub(super) const SCORES: [f64; 3] = [-SCORE_95, 0.0, SCORE_95];

impl Candidate<'_> {
    /// A life ends where the line between two readings crosses the level. So a crossing before the
    /// next reading depends on the last one as it was read, error and all.
    fn log_time_to(&self, level: f64, weight: f64) -> Part {
        let Filter { place, last, .. } = self.filter;
        let (next, variance) = self.reading_at(place.time + last.interval);
        let later = self.times_along_curve(level);
        let [early, median, late] = [0, 1, 2].map(|k| {
            let step = next - SCORES[k] * variance.sqrt() - last.reading;
            let share = (level - last.reading) / step;
            let time = match step > 0.0 && share <= 1.0 {
                true => share * last.interval,
                false => later[k].max(last.interval),
            };
            time.max(f64::EPSILON * place.time).ln()
        });
        let spreads = [median - early, late - median];
        Part {
            weight,
            median,
            spreads: spreads.map(|spread| (spread / SCORE_95).max(LEAST_SPREAD)),
        }
    }

    /// The mean and the variance of a reading at a later time.
    fn reading_at(&self, time: f64) -> (f64, f64) {
        let mut ahead = self.filter;
        let place = Place::on(self.curve, self.speed, time);
        ahead.advance(&self.scatter, place, ahead.mean[1].max(0.0));
        let variance = ahead.covariance[0][0].max(0.0) + self.scatter.reading_variance(place.level);
        let start = self.filter.place.level;
        let step = ahead.mean[0] - self.filter.mean[0];
        (
            ahead.mean[0],
            variance + step * step * self.doubt(start, place.level - start),
        )
    }

    /// The relative variance of a rise of the curve, from the part of it that is guessed.
    fn doubt(&self, start: f64, rise: f64) -> f64 {
        let (curve, known) = (self.curve, self.curve.known_until);
        let beyond = (start + rise - curve.at(known)).min(rise);
        if beyond <= 0.0 {
            return 0.0;
        }
        let walked =
            DOUBT_BEYOND_THE_DATA.powi(2) * (curve.time_of(start + rise) / known).ln().max(0.0);
        // The slope may as well go on as it was last seen.
        (beyond / rise).powi(2) * (walked + (curve.kink / SCORE_95).powi(2))
    }

    /// The times left at [`SCORES`], taking the rise of the curve that is needed as log-normal.
    fn times_along_curve(&self, level: f64) -> [f64; 3] {
        let Filter {
            place,
            mean,
            covariance,
            ..
        } = self.filter;
        let reading_variance = self.scatter.reading_variance(level);
        let gap = positive_part(level - mean[0], covariance[0][0] + reading_variance);
        let gain = positive_part(mean[1], covariance[1][1]);
        let rise = gap / gain;

        let speed = self.speed * mean[2].clamp(-1.0, 1.0).exp();
        let now = speed * place.time;
        let start = self.curve.at(now);
        let end = self.curve.time_of(start + rise);
        let mut ahead = self.filter;
        let there = Place {
            time: (end / speed).max(place.time),
            level: place.level + rise,
            lean: place.lean + self.curve.lean(end) - self.curve.lean(now),
        };
        ahead.advance(&self.scatter, there, gain);
        let variance = (ahead.covariance[0][0].max(0.0) + reading_variance) / (gap * gap);

        let log_sd = (variance.ln_1p() + self.doubt(start, rise)).sqrt();
        SCORES
            .map(|score| (self.curve.time_of(start + rise * (score * log_sd).exp()) - now) / speed)
    }
}

/// The mean of a normal variable that is known to be positive.
fn positive_part(mean: f64, variance: f64) -> f64 {
    let sd = variance.max(0.0).sqrt().max(LEAST_SPREAD);
    match mean / sd {
        score if score > 6.0 => mean,
        score if score < -6.0 => sd / -score,
        score => mean + sd * normal_density(score) / normal_cdf(score),
    }
}

/// A normal distribution with its own spread on each side of the median.
struct Part {
    weight: f64,
    median: f64,
    spreads: [f64; 2],
}

/// The distribution of the time left, over all candidates.
pub(super) struct Passage {
    parts: Vec<Part>,
    /// The mean of the candidates' present levels.
    pub tracked: f64,
}

impl Passage {
    pub fn new(candidates: &[Candidate], level: f64) -> Self {
        let log_weights = candidates.iter().map(|candidate| candidate.log_weight);
        let heaviest = log_weights.fold(f64::MIN, f64::max);
        let weighed = || {
            let relative = candidates.iter().map(|c| (c, c.log_weight - heaviest));
            relative
                .filter(|c| c.1 > LEAST_LOG_WEIGHT)
                .map(|c| (c.0, c.1.exp()))
        };
        let total: f64 = weighed().map(|c| c.1).sum();
        Self {
            parts: weighed()
                .map(|(c, w)| c.log_time_to(level, w / total))
                .collect(),
            tracked: weighed().map(|(c, w)| c.filter.mean[0] * w / total).sum(),
        }
    }

    /// The probability of reaching the level within `time`.
    pub fn probability(&self, time: f64) -> f64 {
        self.cumulative_and_density(time.ln()).0
    }

    /// The time that is as probable as the standard normal `score`. NaN if no candidate is left.
    pub fn at_score(&self, score: f64) -> f64 {
        let own = |part: &Part| part.median + score * part.spreads[usize::from(score > 0.0)];
        let mut low = self.parts.iter().map(own).fold(f64::NAN, f64::min);
        let mut high = self.parts.iter().map(own).fold(f64::NAN, f64::max);
        let mut guess: f64 = self.parts.iter().map(|part| part.weight * own(part)).sum();
        let target = normal_cdf(score);
        // Newton's method, bisecting where it would leave the bracket.
        for _ in 0..60 {
            let (cumulative, density) = self.cumulative_and_density(guess);
            if (cumulative - target).abs() < 1e-7 {
                break;
            }
            *if cumulative < target {
                &mut low
            } else {
                &mut high
            } = guess;
            guess -= (cumulative - target) / density;
            if !(low < guess && guess < high) {
                guess = 0.5 * (low + high);
            }
        }
        guess.exp()
    }

    fn cumulative_and_density(&self, log_time: f64) -> (f64, f64) {
        self.parts.iter().fold((0.0, 0.0), |sums, part| {
            let spread = part.spreads[usize::from(log_time > part.median)];
            let score = (log_time - part.median) / spread;
            (
                sums.0 + part.weight * normal_cdf(score),
                sums.1 + part.weight * normal_density(score) / spread,
            )
        })
    }
}
