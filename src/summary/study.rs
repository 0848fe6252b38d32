//! The summaries of `sweep` and `solve`.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexMap;

use super::life;
use super::{Table, one_line};
use crate::analysis::results::{Axis, Case, Outcome, Setting, Solution, Sweep, Trial};
use crate::report::number::{self, MISSING, count, quantity, quantity_to};

/// The cells that say which case a row is.
pub(super) fn settings(axes: &[Axis], set: &IndexMap<String, Setting>) -> Vec<String> {
    let cells = axes.iter().zip(set.values());
    cells
        .map(|(axis, setting)| setting.shown(&axis.unit))
        .collect()
}

impl Display for Sweep {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        let all = count(self.cases.len());
        writeln!(f, "{} in {all} cases: {}", self.label(), self.extremes())?;
        if self.is_required() {
            let met = self.cases.iter().filter(|case| case.meets_requirements());
            writeln!(f, "The requirement is met in {}", count(met.count()))?;
        }
        f.write_str(&self.table().under(""))?;
        writeln!(
            f,
            "\nRipple and temperature are the nominal unit's, up to its failure or the duration."
        )
    }
}

impl Sweep {
    pub fn table(&self) -> Table {
        let is_required = self.is_required();
        let mut header: Vec<&str> = self.axes.iter().map(|axis| axis.path.as_str()).collect();
        header.extend([
            self.label(),
            "ended by",
            "ripple new",
            "at end",
            "hottest core",
        ]);
        header.extend(is_required.then_some("required"));
        header.push("");
        let rows = self
            .cases
            .iter()
            .map(|case| [settings(&self.axes, &case.set), figures(case, is_required)].concat());
        Table::new(&header, rows)
    }

    fn label(&self) -> &'static str {
        let first = self.cases.iter().find_map(|case| case.life.as_ref());
        first.map_or("Life", life::label)
    }

    fn is_required(&self) -> bool {
        self.cases.iter().any(|case| !case.requirements.is_empty())
    }

    fn extremes(&self) -> String {
        let lives = || self.cases.iter().filter_map(|case| case.life.as_ref());
        let reached = || lives().filter_map(|life| life.b10_h);
        let censored = lives().filter(|life| life.b10_h.is_none());
        let duration_h = censored.map(|life| life.duration_h).reduce(f64::max);
        let Some(shortest_h) = reached().reduce(f64::min) else {
            return "not reached in any".into();
        };
        let longest = match duration_h {
            Some(duration_h) => format!("over {}", number::life(duration_h)),
            None => number::life(reached().fold(shortest_h, f64::max)),
        };
        match number::life(shortest_h) {
            shortest if shortest == longest => longest,
            shortest => format!("from {shortest} to {longest}"),
        }
    }
}

fn figures(case: &Case, is_required: bool) -> Vec<String> {
    let Some(result) = &case.life else {
        return vec!["no result".into(), "see the warning".into()];
    };
    let shown = |value: Option<(f64, &str)>| {
        value.map_or_else(|| MISSING.into(), |(value, unit)| quantity(value, unit))
    };
    let ripple = case.signals.get("output.ripple_pp");
    let hottest = (case.signals.iter())
        .filter(|(name, _)| name.ends_with(".core_temperature"))
        .map(|(_, change)| change.new.max(change.end))
        .reduce(f64::max);
    let mut cells = vec![
        life::cell(result.b10_h, result.duration_h),
        life::main_cause(result),
        shown(ripple.map(|ripple| (ripple.new, ripple.unit.as_str()))),
        shown(ripple.map(|ripple| (ripple.end, ripple.unit.as_str()))),
        shown(hottest.map(|hottest| (hottest, "°C"))),
    ];
    if is_required {
        let verdict = if case.meets_requirements() {
            "met"
        } else {
            "MISSED"
        };
        cells.push(verdict.into());
    }
    cells.push(life::remark(result));
    cells
}

impl Display for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n{}", one_line(&self.about.name), self.answer())?;
        for line in self.life.iter().flat_map(life::mishaps) {
            writeln!(f, "{line}")?;
        }
        f.write_str(&self.table().under(""))
    }
}

impl Solution {
    pub fn answer(&self) -> String {
        let (path, name) = (&self.path, self.target.life.to_uppercase());
        let target = format!("a {name} life of {}", number::life(self.target.required_h));
        let range = number::range(self.between[0], self.between[1], &self.unit);
        match (self.value, self.outcome) {
            (Some(_), _) => {
                let stretches = self.met_ranges.iter().map(|&ends| self.stretch(ends));
                let stretches = stretches.collect::<Vec<_>>().join(", or ");
                format!("For {target}, {path} must be {stretches}")
            }
            (None, Outcome::AllMeet) => {
                format!("Every value of {path} tried from {range} meets {target}")
            }
            (None, _) => format!("No value of {path} tried from {range} meets {target}"),
        }
    }

    fn stretch(&self, [low, high]: [f64; 2]) -> String {
        match (low == self.between[0], high == self.between[1]) {
            (true, _) => format!("at most {}", self.shown(high)),
            (_, true) => format!("at least {}", self.shown(low)),
            _ => format!("from {} to {}", self.shown(low), self.shown(high)),
        }
    }

    /// The evenly spaced trials, and the answer.
    pub fn table(&self) -> Table {
        let is_answer = |trial: &Trial| {
            let is_end = self.met_ranges.as_flattened().contains(&trial.value);
            is_end && !self.between.contains(&trial.value)
        };
        let trials = self.trials.iter();
        let trials = trials.filter(|trial| !trial.refining || is_answer(trial));
        let rows = trials.map(|trial| {
            let life = || life::cell(trial.life_h, self.duration_h);
            let (life, verdict) = match (&trial.error, trial.met) {
                (Some(_), _) => ("no result".into(), "see the warning"),
                _ if is_answer(trial) => (life(), "just met"),
                (None, true) => (life(), "met"),
                (None, false) => (life(), "missed"),
            };
            vec![self.shown(trial.value), life, verdict.into()]
        });
        Table::new(
            &[&self.path, &self.target.life.to_uppercase(), "target"],
            rows,
        )
    }

    fn shown(&self, value: f64) -> String {
        quantity_to(value, &self.unit, 4)
    }
}
