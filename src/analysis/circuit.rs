//! A scenario's circuit, assembled and solved when new: where every analysis starts.

use indexmap::IndexMap;
use wearout_models::{Design, Model};
use wearout_sim_core::{self as sim, OperatingPoint, Simulator, System, Unit, Waveforms};

use super::results::{About, Limit, Period};
use crate::Scenario;
use crate::error::{Error, Result};
use crate::report::number::life;

/// A spent part stops where its reserve is zero, to within rounding.
const SPENT_RESERVE: f64 = 1e-9;

/// A circuit that may have no steady state.
pub(super) struct Assembled<'a> {
    pub scenario: &'a Scenario,
    pub model: Model,
}

/// A circuit whose new, nominal unit has a steady state.
pub(super) struct Solved<'a> {
    pub circuit: Assembled<'a>,
    pub simulator: Simulator,
}

impl<'a> Assembled<'a> {
    pub fn new(scenario: &'a Scenario, design: &Design, about: &mut About) -> Result<Self> {
        let model = scenario.assemble(design)?;
        about.warn(model.warnings.iter().cloned());
        about.rest_on(&model.assumptions, &model.sources);
        Ok(Self { scenario, model })
    }

    pub fn system(&self) -> &System {
        &self.model.system
    }

    pub fn solve(self) -> Result<Solved<'a>> {
        let simulator = self.simulator()?;
        let circuit = self;
        Ok(Solved { circuit, simulator })
    }

    pub fn simulator(&self) -> Result<Simulator> {
        Simulator::new(self.system().clone()).map_err(|error| self.fault_of_circuit(error))
    }

    /// For analyses that can do without a steady state: if there is none, a warning that ends in
    /// `consequence`.
    pub fn try_simulator(&self, consequence: &str, about: &mut About) -> Result<Option<Simulator>> {
        match Simulator::new(self.system().clone()) {
            Ok(simulator) => Ok(Some(simulator)),
            Err(
                error @ (sim::Error::Graph(_)
                | sim::Error::Timing(_)
                | sim::Error::Averaging { .. }
                | sim::Error::TooLarge { .. }
                | sim::Error::Unreachable { .. }),
            ) => Err(self.fault_of_circuit(error)),
            Err(error) => {
                about.warn([format!("{error}; {consequence}")]);
                Ok(None)
            }
        }
    }

    /// The solver's error in the scenario's terms.
    pub fn error(&self, error: sim::Error) -> Error {
        match error {
            // Once the circuit is compiled, it is the question that is too large.
            sim::Error::TooLarge { .. } => Error::input(error),
            _ => self.fault_of_circuit(error),
        }
    }

    fn fault_of_circuit(&self, error: sim::Error) -> Error {
        match error {
            sim::Error::Unreachable { nearest, error } => {
                self.scenario.locate(self.model.unreachable(nearest, error))
            }
            sim::Error::Averaging { .. } => self
                .scenario
                .fault_at("circuit.averaged", error.to_string()),
            _ if error.is_bad_input() => self.scenario.fault_at("circuit", error.to_string()),
            _ => Error::solver(error),
        }
    }

    /// Every variable of the nominal unit at each age. A new unit needs no steady state, unless
    /// `with_duty` asks for the duty that a regulator settles to.
    pub fn values_at(
        &self,
        ages_h: &[f64],
        with_duty: bool,
        about: &mut About,
    ) -> Result<Vec<Vec<f64>>> {
        let system = self.system();
        let needs_duty = with_duty && system.control.is_some();
        let simulator = if needs_duty || ages_h.iter().any(|&age_h| age_h > 0.0) {
            Some(self.simulator()?)
        } else if system.balances.is_empty() {
            None
        } else {
            self.try_simulator("self-heating is left out", about)?
        };
        let at_age = |&age_h: &f64| match &simulator {
            Some(simulator) => Ok(self.point_at(simulator, age_h, about)?.values),
            None => Ok(system.central_values()),
        };
        ages_h.iter().map(at_age).collect()
    }

    /// The nominal unit's steady state, with warnings of what has become of it by that age.
    pub fn point_at(
        &self,
        simulator: &Simulator,
        age_h: f64,
        about: &mut About,
    ) -> Result<OperatingPoint> {
        let point = simulator
            .operating_point(&simulator.nominal(), age_h)
            .map_err(|error| self.error(error))?;
        let (system, age) = (self.system(), life(age_h));
        if age_h > 0.0 && system.parts.is_empty() {
            about.warn(["no capacitor has an `aging` law, so --age changes nothing".into()]);
        }
        let parts = system.parts.iter();
        let dry = parts.filter(|part| part.reserve.evaluate(&point.values) <= SPENT_RESERVE);
        about.warn(dry.map(|part| format!("{} has dried out by {age}", part.name)));
        if system.control.is_some() && !point.regulating {
            about.warn([format!(
                "at {age} the regulator cannot reach its target, and holds its best duty"
            )]);
        }
        about.warn(self.rating_warnings(&point.watches).flatten());
        if system.profile.is_some() {
            let assumption = "The circuit ages through the profile, but is shown in the \
                              conditions that the rest of the scenario gives.";
            about.rest_on(&[assumption.into()], &[]);
        }
        Ok(point)
    }

    /// For each watched value, a warning if it passes its rating.
    pub fn rating_warnings(&self, watches: &[f64]) -> impl Iterator<Item = Option<String>> {
        let watches = watches.iter().enumerate();
        watches.map(|(index, &largest)| self.model.watch_warning(index, largest))
    }

    pub fn signal_units(&self) -> IndexMap<String, String> {
        let signals = self.system().signals.iter();
        signals
            .map(|signal| (signal.name.clone(), signal.unit.clone()))
            .collect()
    }

    /// The limits of the nominal unit.
    pub fn limits(&self) -> IndexMap<String, Limit> {
        let (system, values) = (self.system(), self.system().central_values());
        let limits = system.limits.iter().map(|limit| {
            let [min, max] = [&limit.min, &limit.max]
                .map(|bound| bound.as_ref().map(|bound| bound.evaluate(&values)));
            (
                system.signals[limit.signal].name.clone(),
                Limit { min, max },
            )
        });
        limits.collect()
    }

    /// Waveforms under the names of their traces.
    pub fn named(&self, age_h: f64, waveforms: Waveforms) -> Result<Period> {
        let mut period = Period {
            age_h,
            time_s: waveforms.time_s,
            ..Period::default()
        };
        for (trace, values) in self.system().traces.iter().zip(waveforms.traces) {
            if !values.iter().all(|value| value.is_finite()) {
                return Err(Error::solver(format!("{} grows without bound", trace.name)));
            }
            period.signals.insert(trace.name.clone(), values);
            period.units.insert(trace.name.clone(), trace.unit.clone());
        }
        Ok(period)
    }
}

impl Solved<'_> {
    /// One period of an operating point, unless it is DC.
    pub fn period(&self, point: &OperatingPoint, age_h: f64) -> Result<Option<Period>> {
        if point.period_s.is_none() {
            return Ok(None);
        }
        let waveforms = self.simulator.period(point);
        let waveforms = waveforms.map_err(|error| self.circuit.error(error))?;
        self.circuit.named(age_h, waveforms).map(Some)
    }

    pub fn period_at(&self, unit: &Unit, age_h: f64) -> Result<Option<Period>> {
        let point = self.simulator.operating_point(unit, age_h);
        self.period(&point.map_err(|error| self.circuit.error(error))?, age_h)
    }
}

/// The warning for a signal that is not a number, and so has no place in a result.
pub(super) fn left_out(signal: &str) -> String {
    format!("{signal} has no finite value in this circuit, and is left out")
}
