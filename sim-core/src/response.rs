//! The response of a linear graph to a sine, from its compiled state equations.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix, DVector};
use wearout_bondgraph::{BondGraph, Column, Equations, Probe, Row};

use crate::Error;

/// The transfer function from a graph's only non-constant source to a probe, with all switches off.
#[derive(Clone, Debug)]
pub struct FrequencyResponse {
    equations: Equations,
    states: usize,
}

impl FrequencyResponse {
    /// Compiles the graph. `typical` holds a likely value of each variable.
    pub fn new(graph: &BondGraph, probe: &Probe, typical: &[f64]) -> Result<Self, Error> {
        let off = vec![false; graph.switches().len()];
        let equations = graph.compile(&off, std::slice::from_ref(probe), typical)?;
        let counts = equations.entries.iter().flat_map(|entry| {
            let row = if let Row::Rate(state) = entry.0 {
                state + 1
            } else {
                0
            };
            [
                row,
                if let Column::State(state) = entry.1 {
                    state + 1
                } else {
                    0
                },
            ]
        });
        Ok(Self {
            states: counts.max().unwrap_or(0),
            equations,
        })
    }

    /// The response at each frequency, for these values of the variables. It is NaN at a pole.
    pub fn at(&self, values: &[f64], frequencies_hz: &[f64]) -> Vec<Complex<f64>> {
        let entries = self.equations.program.evaluate(values);
        let respond = |hertz: &f64| {
            let s = Complex::new(0.0, TAU * hertz);
            let mut matrix = DMatrix::from_diagonal_element(self.states, self.states, s);
            let (mut input, mut output) =
                (DVector::zeros(self.states), DVector::zeros(self.states));
            let mut direct = Complex::new(0.0, 0.0);
            for (place, &entry) in self.equations.entries.iter().zip(&entries) {
                match *place {
                    (Row::Rate(row), Column::State(column)) => matrix[(row, column)] -= entry,
                    (Row::Rate(row), Column::Source(_)) => input[row] += entry,
                    (Row::Rate(row), Column::Slope(_)) => input[row] += s * entry,
                    (Row::Probe(_), Column::State(column)) => output[column] += entry,
                    (Row::Probe(_), Column::Source(_)) => direct += entry,
                    (Row::Probe(_), Column::Slope(_)) => direct += s * entry,
                    _ => {}
                }
            }
            if self.states == 0 {
                return direct;
            }
            let states: Option<DVector<Complex<f64>>> = matrix.lu().solve(&input);
            states.map_or(Complex::new(f64::NAN, f64::NAN), |states| {
                direct + output.dot(&states)
            })
        };
        frequencies_hz.iter().map(respond).collect()
    }
}
