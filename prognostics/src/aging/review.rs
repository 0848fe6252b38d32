//! Judging a fitted law: on units that it has not seen, and by its residuals.

use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::{Law, LawFit, Tested};
use crate::holdout_groups;
use crate::least_squares::cost;
use crate::statistics::{mean, sample_variance, true_spread};

/// A law that explains less of the variance than this is a poor fit.
const LEAST_R_SQUARED: f64 = 0.8;
/// A pattern in the residuals matters if it is this share of the largest level, and this unlikely.
const PATTERN_SHARE: f64 = 0.02;
const PATTERN_PROBABILITY: f64 = 0.01;
const PATTERN_PERIODS: usize = 6;

/// The errors of predicted levels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Errors {
    /// Root mean square, in percentage points.
    pub rmse_pct: f64,
    /// Root mean square, in percent of each level that is not zero.
    pub rmspe_pct: Option<f64>,
}

impl Errors {
    /// From pairs of a level and its residual.
    fn of<'a>(pairs: impl Iterator<Item = &'a (f64, f64)> + Clone) -> Option<Self> {
        let root_mean = |squares: Vec<f64>| mean(&squares).map(f64::sqrt).filter(|x| x.is_finite());
        let relative = pairs.clone().filter(|pair| pair.0 != 0.0);
        Some(Self {
            rmse_pct: root_mean(pairs.map(|pair| pair.1.powi(2)).collect())?,
            rmspe_pct: root_mean(relative.map(|(y, r)| (100.0 * r / y).powi(2)).collect()),
        })
    }
}

/// How far a fit can be trusted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Review {
    /// Of the fit to all units, in percentage points.
    pub rmse_pct: f64,
    /// The share of the levels' variance that the law explains.
    pub r_squared: Option<f64>,
    /// Each unit's [`LawFit::pace`].
    pub paces: Vec<Option<f64>>,
    /// The standard deviation of their logarithms, less what the noise of the readings explains.
    pub unit_log_sd: Option<f64>,
    /// Each unit's errors under a fit to the others.
    pub held_out: Vec<Option<Errors>>,
    /// Those errors together.
    pub held_out_overall: Option<Errors>,
    /// Reasons for doubt, in plain words.
    pub doubts: Vec<String>,
}

impl LawFit {
    /// `units` are those that were fitted.
    pub fn review(&self, units: &[Tested]) -> Review {
        let levels: Vec<f64> = units
            .iter()
            .flat_map(|u| u.history.level_pct())
            .copied()
            .collect();
        let residuals: Vec<f64> = units
            .iter()
            .flat_map(|unit| self.residuals_pct(unit))
            .collect();
        let spread = sample_variance(&levels).filter(|variance| *variance > 0.0);
        let found: Vec<_> = units
            .par_iter()
            .map(|unit| self.pace_with_error(unit))
            .collect();
        let log_paces: Vec<_> = found
            .iter()
            .flatten()
            .map(|(pace, error)| (pace.ln(), *error))
            .collect();
        let held_out = self.held_out(units);
        let mut review = Review {
            rmse_pct: (cost(&residuals) / residuals.len() as f64).sqrt(),
            r_squared: spread.map(|v| 1.0 - cost(&residuals) / (v * (levels.len() - 1) as f64)),
            unit_log_sd: true_spread(&log_paces),
            paces: found
                .iter()
                .map(|found| found.map(|found| found.0))
                .collect(),
            held_out: held_out
                .iter()
                .map(|pairs| Errors::of(pairs.iter()))
                .collect(),
            held_out_overall: Errors::of(held_out.iter().flatten()),
            doubts: Vec::new(),
        };
        review.doubts = self.doubts(units, &review);
        review
    }

    /// The errors of the fit on one unit.
    pub fn errors(&self, unit: &Tested) -> Option<Errors> {
        Errors::of(self.levels_and_residuals(unit).iter())
    }

    fn levels_and_residuals(&self, unit: &Tested) -> Vec<(f64, f64)> {
        let levels = unit.history.level_pct().iter().copied();
        levels.zip(self.residuals_pct(unit)).collect()
    }

    /// Each unit's levels with their residuals, or none if the others cannot be fitted.
    fn held_out(&self, units: &[Tested]) -> Vec<Vec<(f64, f64)>> {
        let groups = holdout_groups(units.len());
        let refit = |group: &Vec<usize>| {
            let kept = (0..units.len()).filter(|unit| group.binary_search(unit).is_err());
            let fit = self
                .model
                .method
                .fit(&kept.map(|unit| units[unit]).collect::<Vec<_>>());
            // Without the only unit at a temperature, nothing says how that one ages.
            fit.ok()
                .filter(|fit| fit.model.accelerated == self.model.accelerated)
        };
        let fits: Vec<Option<Self>> = groups.par_iter().map(refit).collect();
        let mut pairs = vec![Vec::new(); units.len()];
        for (group, fit) in groups.iter().zip(fits) {
            let Some(fit) = fit else { continue };
            for &unit in group {
                pairs[unit] = fit.levels_and_residuals(&units[unit]);
            }
        }
        pairs
    }

    /// Whether the fitted level rises.
    pub(super) fn ages(&self) -> bool {
        let level = |time_h| self.level_pct(time_h, self.reference_c());
        level(self.model.span_h) > level(0.0) + 1e-6
    }

    /// The standard error of the level at the end of the test, as a relative error of the pace.
    pub(super) fn pace_error(&self) -> Option<f64> {
        let at_end = |p: &[f64], pace| self.model.response(p, pace, 1.0);
        let best = &self.solution.parameters;
        let per_log_pace = (at_end(best, 1.001) - at_end(best, 0.999)) / 0.002;
        let error = self.solution.error_of(|p| at_end(p, 1.0))? / per_log_pace.abs();
        error.is_finite().then_some(error)
    }

    fn doubts(&self, units: &[Tested], review: &Review) -> Vec<String> {
        let law = self.model.method.law;
        if !self.ages() {
            return vec!["the readings show no ageing, so the law is not determined".into()];
        }
        let mut doubts = Vec::new();
        for estimate in self.parameters() {
            let name = estimate.name;
            match estimate.interval {
                None => doubts.push(format!(
                    "the readings are too few to give an error for {name}"
                )),
                // An offset of zero is as good as any other.
                Some([low, high]) if low <= 0.0 && high >= 0.0 && name != "beta" => doubts.push(
                    format!("{name} is not determined: its 95 % interval includes zero"),
                ),
                _ if name == "activation_energy" && estimate.value < 0.0 => {
                    doubts.push("the hotter units age more slowly: check the temperatures".into())
                }
                _ => {}
            }
        }
        if let Some(r_squared) = review.r_squared.filter(|r| *r < LEAST_R_SQUARED) {
            doubts.push(format!(
                "poor fit: {} explains only {:.0} % of the variation in the readings",
                law.name(),
                100.0 * r_squared.max(0.0)
            ));
        }
        if let Some(size) = self.pattern_pct(units, &review.paces) {
            doubts.push(format!(
                "poor fit: the readings lie above the law at some ages and below it at others, by \
                 {size:.2} percentage points RMS; try another law, and do not extrapolate this one"
            ));
        }
        let between_units = review
            .unit_log_sd
            .map(|sd| sd / (units.len() as f64).sqrt());
        let ratio = between_units
            .zip(self.pace_error())
            .map(|(between, within)| between / within);
        if let Some(ratio) = ratio.filter(|ratio| *ratio > 2.0 && ratio.is_finite()) {
            doubts.push(format!(
                "the standard errors treat readings as independent, but units differ: the rate is \
                 about {ratio:.0} times less certain than they say. The aging block allows for this"
            ));
        }
        let follows_temperature = matches!(law, Law::ArrheniusEsr | Law::Evaporation);
        if self.model.accelerated && !follows_temperature {
            doubts.push(format!(
                "in a scenario {} takes no activation energy, so its block is the law at the \
                 highest temperature tested",
                law.name()
            ));
        }
        doubts
    }

    /// The size of a pattern over time in what is left once each unit has its own pace, if an
    /// analysis of variance by period finds one.
    fn pattern_pct(&self, units: &[Tested], paces: &[Option<f64>]) -> Option<f64> {
        let parameters = &self.solution.parameters;
        let (mut left, mut largest) = (Vec::new(), 0.0_f64);
        for (unit, pace) in units.iter().zip(paces) {
            for (time_h, level) in unit.history.readings().filter(|r| r.0 > 0.0) {
                let own =
                    self.level_with(parameters, pace.unwrap_or(1.0), time_h, unit.temperature_c);
                left.push((
                    self.model.time(parameters, time_h, unit.temperature_c),
                    level - own,
                ));
                largest = largest.max(level.abs());
            }
        }
        left.sort_by(|a, b| a.0.total_cmp(&b.0));
        let left: Vec<f64> = left.into_iter().map(|pair| pair.1).collect();
        let periods = left.chunks((left.len() / PATTERN_PERIODS).max(2));
        let count = periods.len();
        let between: f64 = periods
            .map(|p| p.iter().sum::<f64>().powi(2) / p.len() as f64)
            .sum();
        let freedom = (count as f64, (left.len() - count) as f64);
        let ratio = (between / freedom.0) / ((cost(&left) - between).max(0.0) / freedom.1);
        let size = (between / left.len() as f64).sqrt();
        let distribution = FisherSnedecor::new(freedom.0, freedom.1).ok()?;
        let is_large = size > PATTERN_SHARE * largest && !ratio.is_nan();
        (is_large && distribution.sf(ratio.min(1e12)) < PATTERN_PROBABILITY).then_some(size)
    }
}
