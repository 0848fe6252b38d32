//! An assembled design, and the words and impedances that go with its results.

use nalgebra::Complex;
use wearout_bondgraph::Network;
use wearout_sim_core::{Error, System};

use super::builder::{Caution, Input};
use crate::capacitor::{Bench, HandbookEntry};
use crate::control::Target;
use crate::{Fault, Range};

/// A design that is ready to simulate.
#[derive(Clone)]
pub struct Model {
    /// What is simulated.
    pub system: System,
    /// What may be wrong with the design.
    pub warnings: Vec<String>,
    /// What was taken for granted where the design is silent.
    pub assumptions: Vec<String>,
    /// Where the models come from.
    pub sources: Vec<String>,
    pub(super) inputs: Vec<Input>,
    pub(super) cautions: Vec<Caution>,
    pub(super) network: Option<Network>,
    pub(super) outputs: Vec<(String, String)>,
    pub(super) benches: Vec<Bench>,
    pub(super) target: Option<Target>,
    pub(crate) handbook_entries: Vec<HandbookEntry>,
}

impl Model {
    /// The warning, if any, that the largest value of one of the system's watches deserves.
    pub fn watch_warning(&self, index: usize, largest: f64) -> Option<String> {
        self.cautions.get(index)?(largest)
    }

    /// The circuit with the capacitors' equivalent circuits in place, unless it is a bond graph.
    /// Its values are formulas over the system's variables.
    pub fn network(&self) -> Option<&Network> {
        self.network.as_ref()
    }

    /// The output and each probe, with what it observes, such as `v(out)`.
    pub fn outputs(&self) -> &[(String, String)] {
        &self.outputs
    }

    /// The modelled capacitors. The cans of a bank follow it.
    pub fn capacitors(&self) -> Vec<&str> {
        self.benches
            .iter()
            .map(|bench| bench.name.as_str())
            .collect()
    }

    /// A capacitor's impedance as a meter reads it, out of the circuit and at the reference
    /// temperature, when the system's variables have these values.
    pub fn impedance(
        &self,
        capacitor: &str,
        values: &[f64],
        frequencies_hz: &[f64],
    ) -> Result<Vec<Complex<f64>>, Error> {
        let bench = self.benches.iter().find(|bench| bench.name == capacitor);
        let unknown = wearout_bondgraph::Error::UnknownPart {
            name: capacitor.into(),
        };
        Ok(bench
            .ok_or(unknown)?
            .compile(values)?
            .at(values, frequencies_hz))
    }

    /// Words the finding that the controller comes no nearer its target than `error`.
    pub fn unreachable(&self, nearest: f64, error: f64) -> Fault {
        match &self.target {
            Some(target) => target.unreachable(nearest, error, self.system.profile.is_some()),
            None => Fault::invalid("circuit.control", "the controller has no operating point"),
        }
    }

    /// The dimension and bounds of one of the system's inputs.
    pub fn range_of(&self, input_path: &str) -> Option<Range> {
        let var = self.system.find_input(input_path)?;
        self.inputs
            .iter()
            .find(|input| input.var == var)
            .map(|input| input.range)
    }
}
