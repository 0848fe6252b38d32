//! Builds the bond graph of a DC motor, prints its equations and simulates its start.

use wearout::bondgraph::{BondGraph, Element, Probe, Waveform, transient};

fn inertia(value: f64) -> Element {
    Element::Inertia {
        inertance: value.into(),
        initial: 0.0.into(),
    }
}

/// The motor's equations, and its speed in rad/s every 0.1 s.
pub fn start() -> Result<(String, Vec<f64>), Box<dyn std::error::Error>> {
    let mut graph = BondGraph::default();
    let supply = Element::EffortSource(Waveform::Constant(24.0.into()));
    let supply = graph.add("supply", supply);
    let winding = graph.add("winding", Element::One);
    let copper = graph.add("copper", Element::Resistor(1.5.into()));
    let coil = graph.add("coil", inertia(2e-3));
    let motor = graph.add("motor", Element::Gyrator(0.08.into()));
    let rotor = graph.add("rotor", inertia(2e-4));
    graph.bond(supply, winding);
    graph.bond(winding, copper);
    graph.bond(winding, coil);
    graph.bond(winding, motor);
    graph.bond(motor, rotor);

    // This graph has neither switches nor variables.
    let equations = graph.describe(&[], &[])?.to_string();
    Ok((equations, transient(&graph, &Probe::flow(rotor), 0.5, 6)?))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (equations, speeds) = start()?;
    println!("{equations}\nSpeed every 0.1 s, in rad/s: {speeds:.1?}");
    Ok(())
}
