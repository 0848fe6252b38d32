//! A control law that acts at the start of each period.

use wearout_bondgraph::Program;

use crate::fold::{Assignments, Constants};
use crate::{Dynamics, System};

pub(super) struct Controller<'a> {
    var: usize,
    dynamics: &'a Dynamics,
    /// The law, then each state's rate.
    pub program: Program,
    /// The defined variables, which may follow the controlled one.
    defined: Assignments,
}

impl<'a> Controller<'a> {
    pub fn of(system: &'a System, vars: &mut [f64]) -> Option<Self> {
        let control = system.control.as_ref()?;
        let dynamics = control.dynamics.as_ref()?;
        for (var, initial, _) in &dynamics.states {
            vars[var.0] = initial.evaluate(vars);
        }
        let rates = dynamics.states.iter().map(|state| &state.2);
        let program = Constants::none().expand(system, [&dynamics.law].into_iter().chain(rates));
        let defined = Constants::none().assignments(system, system.definitions());
        Some(Self {
            var: control.var.0,
            dynamics,
            program,
            defined,
        })
    }

    /// Sets the controlled variable, and moves the states on by an implicit step, which is stable
    /// however short their time constants are.
    pub fn act(&mut self, vars: &mut [f64], span_s: f64) {
        vars[self.var] = self.program.evaluate(vars)[0];
        let now = self.program.evaluate(vars);
        for (index, (var, ..)) in self.dynamics.states.iter().enumerate() {
            let (value, rate) = (vars[var.0], now[index + 1]);
            let nudge = 1e-6 * (1.0 + value.abs());
            vars[var.0] = value + nudge;
            let decay = ((rate - self.program.evaluate(vars)[index + 1]) / nudge).max(0.0);
            vars[var.0] = value + span_s * rate / (1.0 + span_s * decay);
        }
        self.defined.assign(vars);
    }
}
