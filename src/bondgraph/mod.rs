//! Bond graphs built in code, for any physical domain.
//!
//! [`BondGraph::describe`] derives a graph's causality and state equations, and
//! [`BondGraph::transient`] simulates it. To give one switches or to age it, write it under
//! `circuit.bond_graph` in a scenario.
//!
//! ```
//! use wearout::bondgraph::{BondGraph, Element, Probe};
//!
//! // 1 mF, charged to 5 V, across 100 Ω.
//! let mut graph = BondGraph::new();
//! let capacitor = graph.add("C", Element::capacitor(1e-3, 5.0));
//! let resistor = graph.add("R", Element::resistor(100.0));
//! let node = graph.add("node", Element::zero_junction());
//! graph.bond(node, capacitor);
//! graph.bond(node, resistor);
//!
//! let volts = graph.transient(Probe::Effort(capacitor), 0.1, 2)?;
//! assert!((volts[1] - 5.0 / std::f64::consts::E).abs() < 1e-4);
//! # Ok::<(), wearout::Error>(())
//! ```

// These types wrap the compiler's, so that those stay free to change.

mod element;
#[cfg(test)]
mod tests;

use std::fmt;

use wearout_bondgraph as compiler;
use wearout_sim_core::{System, Trace};

pub use self::element::{Element, Waveform};
use crate::Error;

const MOST_POINTS: usize = 1_000_000;

/// Named elements and the bonds between them.
#[derive(Clone, Debug, Default)]
pub struct BondGraph(compiler::BondGraph);

/// An element of the graph that [added](BondGraph::add) it. It has no meaning in another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ElementId(compiler::ElementId);

/// What to observe. A transformer or a gyrator is read at port 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Probe {
    /// The effort on an element, such as a voltage, a force or a torque.
    Effort(ElementId),
    /// The flow through an element, such as a current or a speed.
    Flow(ElementId),
}

/// A graph's causality, algebraic loops and state equations. `Display` gives them all as text.
#[derive(Clone, Debug)]
pub struct Description(compiler::Description);

impl BondGraph {
    /// A graph with no element.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an element, as yet with no bond.
    pub fn add(&mut self, name: impl Into<String>, element: Element) -> ElementId {
        ElementId(self.0.add(name, element.0))
    }

    /// Adds a bond whose positive power goes from `from` to `to`: out of a source, into a resistor
    /// or a store, and through a transformer or a gyrator from port 1 to port 2.
    ///
    /// # Panics
    ///
    /// It may if an element is of another graph.
    pub fn bond(&mut self, from: ElementId, to: ElementId) {
        self.0.bond(from.0, to.0);
    }

    /// Assigns causality and derives the state equations.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the graph is ill-posed. It names the elements concerned.
    pub fn describe(&self) -> Result<Description, Error> {
        let description = self.0.describe(&[], &[]).map_err(Error::input)?;
        Ok(Description(description))
    }

    /// The value of `probe` at `points` evenly spaced times from 0 to `duration_s`, starting from
    /// the initial values of the elements.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the graph is ill-posed, the duration is not positive or `points` is not
    /// from two to a million, and [`Error::Solver`] if the integration fails.
    pub fn transient(
        &self,
        probe: Probe,
        duration_s: f64,
        points: usize,
    ) -> Result<Vec<f64>, Error> {
        if !(duration_s > 0.0 && duration_s.is_finite() && (2..=MOST_POINTS).contains(&points)) {
            return Err(Error::input(format!(
                "a transient needs a positive duration, and from 2 to {MOST_POINTS} points"
            )));
        }
        let (element, probe) = match probe {
            Probe::Effort(ElementId(id)) => (id, compiler::Probe::effort(id)),
            Probe::Flow(ElementId(id)) => (id, compiler::Probe::flow(id)),
        };
        if self.0.elements().all(|(id, ..)| id != element) {
            return Err(Error::input("the probe reads an element of another graph"));
        }
        let mut system = System::default();
        system.graph = self.0.clone();
        system.traces.push(Trace {
            name: "the probe".into(),
            unit: String::new(),
            probe,
        });
        let waveforms = wearout_sim_core::transient(&system, &[], duration_s, points);
        Ok(waveforms.map_err(Error::of_simulation)?.traces.remove(0))
    }
}

impl Description {
    /// One for each store, such as `d e(C)/dt = -e(C)/(R*C)`. The text is for people to read.
    pub fn equations(&self) -> &[String] {
        &self.0.equations
    }

    /// The graph in Graphviz's DOT language, with half-arrows and causal strokes.
    pub fn dot(&self) -> String {
        self.0.dot()
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
