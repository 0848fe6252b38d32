//! Sixteen units in one operating condition, with all that their next solve starts from.

use wearout_bondgraph::Real;

use crate::compiled::Compiled;
use crate::fast::WarmStart;
use crate::lanes::{LANES, Lanes, Mask};
use crate::{Error, Unit};

/// A solved unit from which others start.
#[derive(Clone, Default)]
pub(crate) struct Start {
    pub vars: Vec<f64>,
    pub warm: WarmStart,
    /// How the regulator's error changes with its variable, or zero if that is not known.
    pub slope: f64,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub vars: Vec<Lanes>,
    pub powered: bool,
    pub warm: [WarmStart; LANES],
    pub(super) slopes: Lanes,
    /// The lanes whose regulator cannot reach its target.
    pub saturated: Mask,
    /// The lanes that the last solve could not finish.
    pub faulty: Mask,
    faults: [Option<Error>; LANES],
}

impl Batch {
    pub fn new(start: &Start) -> Self {
        let mut batch = Self::default();
        batch.restart(start, true);
        batch
    }

    pub fn restart(&mut self, start: &Start, powered: bool) {
        self.vars.clear();
        self.vars
            .extend(start.vars.iter().map(|&value| Lanes::splat(value)));
        self.warm
            .iter_mut()
            .for_each(|warm| warm.copy_from(&start.warm));
        (self.powered, self.slopes) = (powered, Lanes::splat(start.slope));
        (self.saturated, self.faulty) = Default::default();
    }

    pub fn lane(&self, lane: usize) -> Start {
        Start {
            vars: self.vars.iter().map(|var| var.0[lane]).collect(),
            warm: self.warm[lane].clone(),
            slope: self.slopes.0[lane],
        }
    }

    /// Gives the uncertain inputs the values of up to sixteen units. Spare lanes copy the last.
    pub fn set_units(&mut self, uncertain: &[usize], units: &[Unit]) {
        for (input, &var) in uncertain.iter().enumerate() {
            self.vars[var] = Lanes::from_fn(|lane| units[lane.min(units.len() - 1)].values[input]);
        }
    }

    pub fn set_states(&mut self, compiled: &Compiled, states: &[Lanes]) {
        for (&var, &state) in compiled.states.vars.iter().zip(states) {
            self.vars[var] = state;
        }
    }

    pub fn fail(&mut self, lane: usize, error: Error) {
        self.faulty.set(lane, true);
        self.faults[lane] = Some(error);
    }

    /// Each faulty lane, with its reason.
    pub fn faults(&self) -> impl Iterator<Item = (usize, &Error)> {
        self.faulty
            .lanes()
            .filter_map(|lane| Some((lane, self.faults[lane].as_ref()?)))
    }

    /// Fails if any lane could not be solved or regulated.
    pub fn check(&self, compiled: &Compiled) -> Result<(), Error> {
        if let Some((_, error)) = self.faults().next() {
            return Err(error.clone());
        }
        match (self.saturated.lanes().next(), &compiled.regulator) {
            (Some(lane), Some(regulator)) => {
                let vars = self.lane(lane).vars;
                Err(Error::Unreachable {
                    nearest: vars[regulator.var],
                    error: regulator.error.evaluate(&vars)[0],
                })
            }
            _ => Ok(()),
        }
    }
}
