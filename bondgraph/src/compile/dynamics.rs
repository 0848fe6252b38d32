//! The state equations: resistances are solved first, and then the rates of the stores.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::algebra::{Algebra, Symbol};
use super::causality::Causality;
use super::elimination::Elimination;
use super::form::{Form, Term};
use super::laws::Law;
use crate::{Column, Error};

pub(super) struct Dynamics<'a> {
    pub causality: Causality<'a>,
    /// By state.
    pub rates: Vec<Form>,
    pub jumps: Vec<Form>,
    /// The ports of each algebraic loop.
    pub loops: Vec<Vec<usize>>,
    /// What each port gives the junction structure.
    inputs: Vec<Form>,
}

impl<'a> Dynamics<'a> {
    pub fn solve(causality: Causality<'a>, algebra: &mut Algebra) -> Result<Self, Error> {
        let states = causality.laws.states.len();
        let ports = 0..causality.laws.ports.len();
        let (inputs, expected): (Vec<_>, Vec<_>) = ports
            .map(|port| variables(&causality, algebra, port))
            .unzip();
        // A store of no size keeps its state at zero.
        let jumps = (0..states)
            .map(|state| Form::known(-Symbol::ONE, Column::State(state)))
            .collect();
        let rates = vec![Form::default(); states];
        let mut dynamics = Self {
            causality,
            rates,
            jumps,
            loops: Vec::new(),
            inputs,
        };
        dynamics.solve_resistances(algebra, &expected)?;
        dynamics.solve_stores(algebra, &expected)?;
        Ok(dynamics)
    }

    /// A sum of the ports' inputs, in terms of states and sources.
    pub fn evaluate(&self, algebra: &mut Algebra, sum: &Form) -> Form {
        sum.substituted(algebra, |port| Some(&self.inputs[port]))
    }

    /// What the structure gives a port, less what its law expects.
    fn mismatch(
        &self,
        algebra: &mut Algebra,
        port: usize,
        expected: &[Form],
    ) -> Result<Form, Error> {
        let mut row = self.evaluate(algebra, &self.causality.outputs[port]);
        row.add(algebra, -Symbol::ONE, &expected[port]);
        algebra.check_size().map(|()| row)
    }

    fn solve_resistances(&mut self, algebra: &mut Algebra, expected: &[Form]) -> Result<(), Error> {
        let mut rows = vec![Form::default(); expected.len()];
        for (index, port) in self.causality.laws.ports.iter().enumerate() {
            if let Law::Resistive { .. } = port.law {
                rows[index] = self.mismatch(algebra, index, expected)?;
            }
        }
        let blocks = blocks(&rows);
        let flows = self.solve_blocks(algebra, rows, &blocks)?;
        self.substitute(algebra, &flows);
        self.loops = blocks.into_iter().filter(|block| block.len() > 1).collect();
        self.loops.sort();
        Ok(())
    }

    /// An independent store takes its rate from the structure. A dependent one takes its state, so
    /// its equation is differentiated. Jumps obey the same equations integrated over an instant, in
    /// which only what passes between stores counts.
    fn solve_stores(&mut self, algebra: &mut Algebra, expected: &[Form]) -> Result<(), Error> {
        let mut port_of_state = vec![None; self.rates.len()];
        for (index, port) in self.causality.laws.ports.iter().enumerate() {
            if let Law::Store { state, .. } = port.law {
                port_of_state[state] = Some(index);
            }
        }
        let mut rate_rows = vec![Form::default(); expected.len()];
        let mut jump_rows = rate_rows.clone();
        for &port in port_of_state.iter().flatten() {
            let mismatch = self.mismatch(algebra, port, expected)?;
            if self.causality.has_its_way(port) {
                for unknown in mismatch.unknowns() {
                    jump_rows[port].add_term(
                        algebra,
                        mismatch.coefficient(unknown),
                        Term::Unknown(unknown),
                    );
                }
                rate_rows[port] = mismatch;
                continue;
            }
            for (column, coefficient) in mismatch.knowns() {
                if let Column::Source(source) = column {
                    rate_rows[port].add_term(
                        algebra,
                        coefficient,
                        Term::Known(Column::Slope(source)),
                    );
                } else if let Column::State(state) = column
                    && let Some(other) = port_of_state[state]
                {
                    rate_rows[port].add_term(algebra, coefficient, Term::Unknown(other));
                    jump_rows[port].add_term(algebra, coefficient, Term::Unknown(other));
                }
            }
            jump_rows[port].add(algebra, Symbol::ONE, &mismatch);
        }
        let blocks = blocks(&rate_rows);
        let mut rates = self.solve_blocks(algebra, rate_rows, &blocks)?;
        let mut jumps = self.solve_blocks(algebra, jump_rows, &blocks)?;
        self.substitute(algebra, &rates);
        for (state, port) in port_of_state.into_iter().enumerate() {
            if let Some(port) = port {
                self.rates[state] = rates[port].take().unwrap_or_default();
                self.jumps[state] = jumps[port].take().unwrap_or_default();
            }
        }
        Ok(())
    }

    fn solve_blocks(
        &self,
        algebra: &mut Algebra,
        rows: Vec<Form>,
        blocks: &[Vec<usize>],
    ) -> Result<Vec<Option<Form>>, Error> {
        let mut elimination = Elimination::on_diagonal(rows);
        let singular = |block: &[usize]| {
            block
                .iter()
                .map(|&port| self.causality.port_name(port))
                .collect()
        };
        for block in blocks {
            let solved = elimination.eliminate_all(algebra, block.iter().copied());
            solved.map_err(|halt| halt.blame(|_| singular(block)))?;
        }
        elimination.values(algebra, blocks.iter().flatten().copied())
    }

    fn substitute(&mut self, algebra: &mut Algebra, values: &[Option<Form>]) {
        for input in &mut self.inputs {
            *input = input.substituted(algebra, |port| values[port].as_ref());
        }
    }
}

/// What a port gives and what it expects back. Its unknown is a resistance's flow or a store's
/// rate.
fn variables(causality: &Causality, algebra: &mut Algebra, port: usize) -> (Form, Form) {
    let (preferred, other) = match &causality.laws.ports[port].law {
        Law::Fixed { value, .. } => (value.clone(), Form::default()),
        Law::Resistive { resistance, offset } => {
            let mut effort = Form::unknown(*resistance, port);
            effort.add_term(algebra, *offset, Term::Known(Column::One));
            (effort, Form::unknown(Symbol::ONE, port))
        }
        Law::Store { size, state, .. } => (
            Form::known(Symbol::ONE, Column::State(*state)),
            Form::unknown(*size, port),
        ),
    };
    if causality.has_its_way(port) {
        (preferred, other)
    } else {
        (other, preferred)
    }
}

/// The sets of unknowns that must be solved together, each after those that it reads.
fn blocks(rows: &[Form]) -> Vec<Vec<usize>> {
    let numbered = rows.iter().enumerate();
    let reads = numbered.flat_map(|(row, form)| {
        form.unknowns()
            .map(move |unknown| (row as u32, unknown as u32))
    });
    let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(reads));
    let sorted = components.into_iter().map(|component| {
        let mut block: Vec<_> = component.into_iter().map(NodeIndex::index).collect();
        block.sort_unstable();
        block
    });
    sorted.filter(|block| !rows[block[0]].is_zero()).collect()
}
