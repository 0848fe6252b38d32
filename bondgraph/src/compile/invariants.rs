//! Conserved charges and fluxes.
//!
//! By Tellegen's theorem, `Σ cᵢ·sizeᵢ·xᵢ` is conserved exactly when the states `c` can stand, with
//! the sources at zero, without any effort or flow in a resistance and without changing. So the
//! sums follow from the junction structure alone, and no resistance can blur them.

use super::algebra::{Algebra, Symbol};
use super::causality::Causality;
use super::elimination::Elimination;
use super::form::{Form, Term};
use super::laws::{Law, Subject, Zeros};
use crate::{BondGraph, Error, Invariants};

impl BondGraph {
    /// An independent set of the sums of states that keep their value, but for what sources add, in
    /// all of the switch states `modes` and on entering them. Sum `k` gives the weight 1 to state
    /// `redundant[k]`, and 0 to the other redundant states.
    ///
    /// # Panics
    /// As [`compile`](Self::compile).
    pub fn invariants(&self, modes: &[Vec<bool>], typical: &[f64]) -> Result<Invariants, Error> {
        self.validate()?;
        let subject = Subject {
            graph: self,
            typical,
            zeros: Zeros::Literal,
        };
        let mut algebra = Algebra::new();
        let (mut rows, mut sizes, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for on in modes {
            let causality = Causality::assign(subject, &mut algebra, on)?;
            rows.extend(rest_conditions(&causality, &mut algebra));
            sizes = vec![Symbol::ZERO; causality.laws.states.len()];
            names = causality.laws.states.clone();
            for port in &causality.laws.ports {
                if let Law::Store { size, state, .. } = port.law {
                    sizes[state] = size;
                }
            }
        }
        // The largest stores come last and stay free, so that no weight is much above 1.
        let mut order: Vec<_> = (0..sizes.len())
            .filter(|&state| !sizes[state].is_zero())
            .collect();
        order.sort_by(|&a, &b| {
            algebra
                .typical(sizes[a])
                .total_cmp(&algebra.typical(sizes[b]))
        });
        let mut elimination = Elimination::new(rows, sizes.len());
        let mut redundant = Vec::new();
        for state in order {
            let bound = elimination.eliminate(&mut algebra, state);
            if !bound.map_err(|halt| halt.blame(|state| vec![subject.name(names[state]).into()]))? {
                redundant.push(state);
            }
        }
        let values = elimination.values(&mut algebra, 0..sizes.len())?;
        let mut weights = Vec::new();
        for &free in &redundant {
            for (state, value) in values.iter().enumerate() {
                let own = if state == free {
                    Symbol::ONE
                } else {
                    Symbol::ZERO
                };
                let share = value.as_ref().map_or(own, |value| value.coefficient(free));
                let stored = algebra.mul(share, sizes[state]);
                weights.push(algebra.div(stored, sizes[free]));
            }
        }
        Ok(Invariants {
            redundant,
            weights: algebra.program(&weights),
        })
    }
}

/// Equations on the states, as unknowns, for the graph to be at rest with its sources at zero.
fn rest_conditions(causality: &Causality, algebra: &mut Algebra) -> Vec<Form> {
    let ports = &causality.laws.ports;
    let state_if = |port: usize, independent: bool| match ports[port].law {
        Law::Store { state, .. } if causality.has_its_way(port) == independent => {
            Form::unknown(Symbol::ONE, state)
        }
        _ => Form::default(),
    };
    let inputs: Vec<_> = (0..ports.len()).map(|port| state_if(port, true)).collect();
    let bound = (0..ports.len()).filter(|&port| !matches!(ports[port].law, Law::Fixed { .. }));
    let condition = |port: usize| {
        let mut row = causality.outputs[port].substituted(algebra, |other| Some(&inputs[other]));
        for state in state_if(port, false).unknowns() {
            row.add_term(algebra, -Symbol::ONE, Term::Unknown(state));
        }
        row
    };
    bound.map(condition).collect()
}
