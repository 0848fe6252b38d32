mod export;
mod fuzz;
mod gates;
mod reading;
mod refusals;

use std::path::Path;

use wearout_bondgraph::{Network, Part};
use wearout_models::Netlist as _;

use super::Netlist;
use crate::input::{Faults, Text};

/// The lines are those after the title.
fn parse(lines: &str) -> Result<Netlist, Faults> {
    Netlist::parse(
        Text::new("a.cir", &format!("title\n{lines}")),
        1,
        Path::new("no such folder"),
    )
}

#[track_caller]
fn read(lines: &str) -> (Network, Vec<String>) {
    parse(lines)
        .unwrap_or_else(|faults| panic!("{faults}"))
        .network(&[])
        .unwrap()
}

/// The resistance, capacitance or inductance of a part.
#[track_caller]
fn size(network: &Network, name: &str) -> f64 {
    match &network.branch(name).unwrap().part {
        Part::Resistor(size)
        | Part::Capacitor {
            capacitance: size, ..
        }
        | Part::Inductor {
            inductance: size, ..
        } => size.evaluate(&[]),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-12 * expected.abs(),
        "{found} is not {expected}"
    );
}
