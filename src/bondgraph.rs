//! Bond graphs built in code, for any physical domain.
//!
//! [`BondGraph::describe`] derives a graph's causality and state equations, and [`transient`]
//! simulates it. To age one, write it under `circuit.bond_graph` in a scenario.

pub use wearout_bondgraph::{BondGraph, Description, Element, ElementId, Expr, Probe, Waveform};
use wearout_sim_core::{System, Trace};

use crate::Error;

/// The value of `probe` at `points` evenly spaced times from 0 to `duration_s`, starting from the
/// initial values of the graph's elements.
///
/// ```
/// use wearout::bondgraph::{BondGraph, Element, Probe, transient};
///
/// // 1 mF, charged to 5 V, across 100 Ω.
/// let mut graph = BondGraph::default();
/// let (capacitance, initial) = (1e-3.into(), 5.0.into());
/// let capacitor = graph.add("C", Element::Capacitor { capacitance, initial });
/// let resistor = graph.add("R", Element::Resistor(100.0.into()));
/// let node = graph.add("node", Element::Zero);
/// graph.bond(node, capacitor);
/// graph.bond(node, resistor);
///
/// let volts = transient(&graph, &Probe::effort(capacitor), 0.1, 2)?;
/// assert!((volts[1] - 5.0 / std::f64::consts::E).abs() < 1e-4);
/// # Ok::<(), wearout::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the graph is ill-posed, the duration is not positive or there are fewer
/// than two points, and [`Error::Solver`] if the integration fails.
pub fn transient(
    graph: &BondGraph,
    probe: &Probe,
    duration_s: f64,
    points: usize,
) -> Result<Vec<f64>, Error> {
    if !(duration_s > 0.0 && duration_s.is_finite()) || points < 2 {
        return Err(Error::input(
            "a transient needs a positive duration and at least two points",
        ));
    }
    let mut system = System::default();
    system.graph = graph.clone();
    system.traces.push(Trace {
        name: "the probe".into(),
        unit: String::new(),
        probe: probe.clone(),
    });
    let waveforms = wearout_sim_core::transient(&system, &[], duration_s, points);
    Ok(waveforms.map_err(Error::of_simulation)?.traces.remove(0))
}
