//! Equations at given values, and shorthand for building circuits.

use std::collections::HashMap;

use wearout_bondgraph::{BondGraph, Column, Equations, Expr, Network, Part, Probe, Row, Waveform};

pub struct Matrices(pub HashMap<(Row, Column), f64>);

impl Matrices {
    pub fn new(equations: &Equations, values: &[f64]) -> Self {
        let entries = equations.entries.iter().copied();
        Self(entries.zip(equations.program.evaluate(values)).collect())
    }

    pub fn of(graph: &BondGraph, on: &[bool], probes: &[Probe], values: &[f64]) -> Self {
        Self::new(&graph.compile(on, probes, values).unwrap(), values)
    }

    pub fn at(&self, row: Row, column: Column) -> f64 {
        self.0.get(&(row, column)).copied().unwrap_or(0.0)
    }

    /// A row's value at these states, with only constant sources.
    pub fn apply(&self, row: Row, states: &[f64]) -> f64 {
        let terms = states
            .iter()
            .enumerate()
            .map(|(index, x)| x * self.at(row, Column::State(index)));
        terms.sum::<f64>() + self.at(row, Column::One)
    }

    /// The states once they have jumped.
    pub fn enter(&self, states: &[f64]) -> Vec<f64> {
        (0..states.len())
            .map(|index| states[index] + self.apply(Row::Jump(index), states))
            .collect()
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-13 * expected.abs(),
        "{found} is not {expected}"
    );
}

pub fn resistor(resistance: impl Into<Expr>) -> Part {
    Part::Resistor(resistance.into())
}

pub fn capacitor(capacitance: impl Into<Expr>) -> Part {
    Part::Capacitor {
        capacitance: capacitance.into(),
        initial: 0.0.into(),
    }
}

pub fn inductor(inductance: impl Into<Expr>) -> Part {
    Part::Inductor {
        inductance: inductance.into(),
        initial: 0.0.into(),
    }
}

pub fn battery(voltage: impl Into<Expr>) -> Part {
    Part::VoltageSource(Waveform::Constant(voltage.into()))
}

/// Any waveform that is not constant.
pub fn varying() -> Waveform {
    let [offset, amplitude, frequency, delay, phase] = [0.0, 1.0, 1.0, 0.0, 0.0].map(Expr::from);
    Waveform::Sine {
        offset,
        amplitude,
        frequency,
        delay,
        phase,
    }
}

/// Each part after its name and nodes, as in `"R1 in out"`.
pub fn network<'a>(parts: impl IntoIterator<Item = (&'a str, Part)>) -> Network {
    let mut network = Network::default();
    for (line, part) in parts {
        let words: Vec<_> = line.split(' ').collect();
        network.add(words[0], words[1], words[2], part);
    }
    network
}
