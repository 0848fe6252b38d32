//! The system under construction, with what must be said to the user about it.

use std::sync::Arc;

use wearout_bondgraph::{Expr, Probe, Var};
use wearout_sim_core::{Distribution, Signal, Statistic, System, Trace, Watch, Worst};

use super::Conditions;
use crate::input::Section;
use crate::{Fault, Range};

/// A value that the user can set.
#[derive(Clone)]
pub(crate) struct Input {
    pub var: Var,
    /// Where it is written. The cans of a bank share this.
    pub path: String,
    pub range: Range,
    central: f64,
    /// The lowest and highest that any likely sample takes in any row of the profile.
    span: (f64, f64),
}

/// Above any stress, yet far from overflow.
const UNBOUNDED: f64 = 1e300;

/// Words the largest value of a watch, if that deserves a warning.
pub(crate) type Caution = Arc<dyn Fn(f64) -> Option<String> + Send + Sync>;

#[derive(Default)]
pub(crate) struct Builder<'a> {
    pub system: System,
    pub profile: Option<&'a Conditions>,
    pub inputs: Vec<Input>,
    pub cautions: Vec<Caution>,
    pub warnings: Vec<String>,
    pub assumptions: Vec<String>,
    pub sources: Vec<String>,
    /// Signals that averaging leaves out.
    pub averaged_away: Vec<String>,
    /// The highest share of its life that any can has used, by any law.
    pub most_worn: Option<Expr>,
}

fn note(notes: &mut Vec<String>, text: String) {
    if !notes.contains(&text) {
        notes.push(text);
    }
}

/// A part that runs exactly at a limit is not to be flagged for a rounding error.
fn with_slack(limit: f64) -> f64 {
    limit + 1e-6 * limit.abs()
}

/// 1 past the end of a can's life, and otherwise 0.
pub(crate) fn is_worn_out(life_used: &Expr) -> Expr {
    (life_used - with_slack(1.0)).is_positive()
}

impl Builder<'_> {
    pub fn warn(&mut self, text: impl Into<String>) {
        note(&mut self.warnings, text.into());
    }

    pub fn assume(&mut self, text: impl Into<String>) {
        note(&mut self.assumptions, text.into());
    }

    pub fn cite(&mut self, text: impl Into<String>) {
        note(&mut self.sources, text.into());
    }

    /// Warns if `value` ever passes `limit`, in words made from its largest value.
    pub fn warn_above(
        &mut self,
        name: String,
        value: Expr,
        limit: f64,
        words: impl Fn(f64) -> String + Send + Sync + 'static,
    ) {
        let limit = with_slack(limit);
        self.system.watches.push(Watch { name, value });
        self.cautions.push(Arc::new(move |largest| {
            (largest > limit).then(|| words(largest))
        }));
    }

    /// The same, but `words` gets no figure if the limit is passed only once a can is worn out.
    /// From then on ESR is an extrapolation, which can make any stress absurd.
    pub fn warn_above_rating(
        &mut self,
        name: String,
        value: Expr,
        limit: f64,
        words: impl Fn(Option<f64>) -> String + Send + Sync + 'static,
    ) {
        // Such values count as just above the limit, so that any excess within life outranks them.
        let just_above = with_slack(with_slack(limit));
        let value = match &self.most_worn {
            Some(life_used) => value.min(just_above + (1.0 - is_worn_out(life_used)) * UNBOUNDED),
            None => value,
        };
        self.warn_above(name, value, limit, move |largest| {
            words((largest > just_above).then_some(largest))
        });
    }

    /// A quantity that is written or has a default.
    pub fn quantity(&mut self, section: &Section, key: &str) -> Result<Expr, Fault> {
        self.optional(section, key)
            .ok_or_else(|| section.missing(key))
    }

    pub fn optional(&mut self, section: &Section, key: &str) -> Option<Expr> {
        section
            .quantity(key)
            .map(|distribution| self.input(section, key, distribution))
    }

    /// The input for `key`, which takes `distribution`.
    pub fn input(&mut self, section: &Section, key: &str, distribution: Distribution) -> Expr {
        const LIKELY_SCORE: f64 = 4.0;
        let drawn_path = section.drawn_path_of(key);
        let path = section.path_of(key);
        let extremes = [-LIKELY_SCORE, LIKELY_SCORE].map(|score| distribution.at_score(score));
        let columns = self.profile.iter().flat_map(|profile| &profile.columns);
        let columns = columns.filter(|column| column.0 == path || column.0 == drawn_path);
        let rows = columns.flat_map(|column| column.1.iter().flatten());
        let span = rows.fold((extremes[0], extremes[1]), |span, &x| {
            (span.0.min(x), span.1.max(x))
        });
        let var = self.system.find_input(&drawn_path).unwrap_or_else(|| {
            let var = self.system.input(drawn_path, distribution);
            let (range, central) = (section.range(key), distribution.central());
            self.inputs.push(Input {
                var,
                path,
                range,
                central,
                span,
            });
            var
        });
        // A constant zero tells the graph that a resistor is a wire.
        if span == (0.0, 0.0) {
            0.0.into()
        } else {
            var.into()
        }
    }

    /// The value of a formula of inputs in the nominal unit.
    pub fn central(&self, formula: &Expr) -> f64 {
        self.evaluate(formula, |input| input.central)
    }

    /// The lowest likely value of a formula that rises with each of its inputs.
    pub fn lowest(&self, formula: &Expr) -> f64 {
        self.evaluate(formula, |input| input.span.0)
    }

    /// The value of a formula, if it is the same for every sample at all times.
    pub fn constant(&self, formula: &Expr) -> Option<f64> {
        let is_fixed = |var: &Var| {
            self.inputs
                .iter()
                .any(|input| input.var == *var && input.span.0 == input.span.1)
        };
        formula
            .vars()
            .iter()
            .all(is_fixed)
            .then(|| self.central(formula))
    }

    /// Gives a name to an element's value, unless it is a plain number or variable.
    pub fn define(&mut self, name: &str, value: Expr) -> Expr {
        if value.as_constant().is_some() || value.as_var().is_some() {
            return value;
        }
        self.system.define(name, value)
    }

    pub fn mean(&mut self, probe: &Probe) -> Expr {
        self.system.measure(probe, Statistic::Mean)
    }

    /// Never below zero, as rounding might make it.
    pub fn variance(&mut self, probe: &Probe) -> Expr {
        self.system.measure(probe, Statistic::Variance).max(0.0)
    }

    /// The lowest and the highest value in a period.
    pub fn extremes(&mut self, probe: &Probe) -> [Expr; 2] {
        [Statistic::Min, Statistic::Max].map(|statistic| self.system.measure(probe, statistic))
    }

    pub fn signal(&mut self, name: String, unit: &str, value: Expr, worst: Worst) {
        self.system.signals.push(Signal {
            name,
            unit: unit.into(),
            value,
            worst,
        });
    }

    /// A signal that needs the waveform within a period, which an averaged circuit lacks.
    pub fn ripple_signal(
        &mut self,
        name: String,
        unit: &str,
        value: impl FnOnce(&mut Self) -> Expr,
    ) {
        if self.system.averaged {
            self.averaged_away.push(name);
        } else {
            let value = value(self);
            self.signal(name, unit, value, Worst::Highest);
        }
    }

    pub fn trace(&mut self, name: String, unit: &str, probe: &Probe) {
        self.system.traces.push(Trace {
            name,
            unit: unit.into(),
            probe: probe.clone(),
        });
    }

    fn evaluate(&self, formula: &Expr, value: impl Fn(&Input) -> f64) -> f64 {
        let mut values = vec![0.0; self.system.names().len()];
        for input in &self.inputs {
            values[input.var.0] = value(input);
        }
        formula.evaluate(&values)
    }
}
