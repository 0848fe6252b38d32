//! A fitted law as the text of a scenario.

use super::{Law, LawFit, Review};
use crate::Estimate;

/// Six significant digits, in a form that YAML and a reader both take for a number.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e7).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

impl LawFit {
    /// The keys to put under a capacitor. `None` if nothing ages, or if the law needs a temperature
    /// and none was given.
    ///
    /// A scenario draws its values independently, while fitted parameters are correlated. So the
    /// one that sets the pace carries the uncertainty of the fit and the spread of the units.
    pub fn scenario_block(&self, review: &Review) -> Option<String> {
        if !self.ages() {
            return None;
        }
        let units = review.paces.iter().flatten().count().max(1) as f64;
        let between = review.unit_log_sd.unwrap_or(0.0);
        let of_mean = self.pace_error().unwrap_or(0.0).max(between / units.sqrt());
        let log_sd = (between.hypot(of_mean) * 1e4).round() / 1e4;
        let spread = |value: f64, unit: &str| match number(value) {
            median if log_sd > 0.0 => format!("{{median: {median}{unit}, log_sd: {log_sd}}}"),
            exact => format!("{exact}{unit}"),
        };
        let estimates = self.parameters();
        let value = |index: usize| estimates[index].value;
        let energy: Option<&Estimate> = estimates.last().filter(|_| self.model.accelerated);
        let law = self.model.method.law;
        let mut rating = String::new();
        let mut keys = Vec::new();
        match law {
            Law::ArrheniusEsr => {
                keys.push(("k", spread(value(0), " /h")));
                // It is almost wholly correlated with k, so it has no spread of its own.
                keys.extend(energy.map(|e| (e.name, format!("{} eV", number(e.value)))));
            }
            Law::Evaporation => {
                keys.push(("rate", spread(value(0), " /h")));
                keys.push(("at", format!("{} C", self.reference_c()?)));
                keys.extend(energy.map(|energy| {
                    let (mean, sd) = (number(energy.value), number(energy.se.unwrap_or(0.0)));
                    (energy.name, format!("{{mean: {mean} eV, sd: {sd} eV}}"))
                }));
            }
            Law::VolumePolynomial => {
                keys.extend([
                    ("theta1", spread(1.0, "")),
                    ("theta2", number(value(0))),
                    ("theta3", number(value(1))),
                    ("measured_for", format!("{} h", number(self.model.span_h))),
                ]);
                keys.extend(self.reference_c().map(|at_c| ("at", format!("{at_c} C"))));
            }
            Law::CapacitanceLoss => {
                keys.extend([
                    ("alpha", spread(value(0), " /h")),
                    ("beta", number(value(1))),
                ]);
            }
            Law::Datasheet => {
                let (endurance, at_c) = (spread(value(0), " h"), self.reference_c()?);
                rating = format!("rating:\n  endurance: {endurance}\n  temperature: {at_c} C\n");
            }
        }
        let lines = keys
            .iter()
            .map(|(key, value)| format!("    {key}: {value}\n"));
        let keys: String = lines.collect();
        let is_physical = energy.is_none_or(|energy| energy.value > 0.0);
        is_physical.then(|| format!("{rating}aging:\n  - law: {}\n{keys}", law.name()))
    }
}
