//! Builds the bond graph of a DC motor, prints its equations and simulates its start.

use wearout::Error;
use wearout::bondgraph::{BondGraph, Element, Probe, Waveform};

/// The motor's equations, and its speed in rad/s every 0.1 s.
pub fn start() -> Result<(String, Vec<f64>), Error> {
    let mut graph = BondGraph::new();
    let supply = graph.add("supply", Element::effort_source(Waveform::constant(24.0)));
    let winding = graph.add("winding", Element::one_junction());
    let copper = graph.add("copper", Element::resistor(1.5));
    let coil = graph.add("coil", Element::inertia(2e-3, 0.0));
    let motor = graph.add("motor", Element::gyrator(0.08));
    let rotor = graph.add("rotor", Element::inertia(2e-4, 0.0));
    graph.bond(supply, winding);
    graph.bond(winding, copper);
    graph.bond(winding, coil);
    graph.bond(winding, motor);
    graph.bond(motor, rotor);

    let equations = graph.describe()?.to_string();
    Ok((equations, graph.transient(Probe::Flow(rotor), 0.5, 6)?))
}

fn main() -> Result<(), Error> {
    let (equations, speeds) = start()?;
    println!("{equations}\nSpeed every 0.1 s, in rad/s: {speeds:.1?}");
    Ok(())
}
