//! From a bond graph in one switch state to its state equations.
//!
//! `laws` reads the elements, `causality` solves the junction structure, and `dynamics` solves the
//! algebraic loops and the dependent storage. All of it is linear algebra on formulas (`algebra`),
//! so the result holds for any element values.

mod algebra;
mod causality;
mod describe;
mod dynamics;
mod elimination;
mod fingerprint;
mod form;
mod invariants;
mod laws;
mod strokes;
mod text;

use std::collections::HashMap;

use algebra::{Algebra, Symbol};
use causality::Causality;
use dynamics::Dynamics;
use fingerprint::Fingerprint;
use form::Term;
use laws::{Subject, Zeros};

use crate::{BondGraph, Column, Drive, Element, Equations, Error, Expr, Probe, Row};

impl BondGraph {
    /// The equations while each switch is as `on` says.
    ///
    /// `typical` holds a value for each variable, from which causality and pivots are chosen. The
    /// equations hold for other values too, with three exceptions: a store that is typically zero
    /// is left out, a resistance that is typically infinite is an open end, and resistances and
    /// ratios that are typically zero are taken to stay so if one would have to be divided by.
    ///
    /// # Panics
    /// If `on` has fewer entries than there are switches, if `typical` lacks a variable, or if a
    /// probe reads another graph's element.
    pub fn compile(
        &self,
        on: &[bool],
        probes: &[Probe],
        typical: &[f64],
    ) -> Result<Equations, Error> {
        let (mut algebra, dynamics) = self.solve(on, typical)?;
        let mut rows = Vec::new();
        let mut probes = probes.to_vec();
        let mut offsets: Vec<_> = (0..probes.len())
            .map(|index| (Row::Probe(index), Expr::from(0.0)))
            .collect();
        for (switch, &on) in on.iter().enumerate().take(self.switches().len()) {
            if let Some((probe, offset)) = self.guard(switch, on) {
                probes.push(probe);
                offsets.push((Row::Guard(switch), offset));
            }
        }
        for (sum, (row, offset)) in dynamics
            .causality
            .read(&mut algebra, &probes)?
            .iter()
            .zip(offsets)
        {
            let mut form = dynamics.evaluate(&mut algebra, sum);
            let print = Fingerprint::of_formula(&offset, &mut HashMap::new());
            let offset = algebra.leaf(String::new(), &offset, offset.evaluate(typical), print);
            form.add_term(&mut algebra, offset, Term::Known(Column::One));
            algebra.check_size()?;
            rows.push((row, form));
        }
        let rates = dynamics
            .rates
            .into_iter()
            .enumerate()
            .map(|(state, form)| (Row::Rate(state), form));
        let jumps = dynamics
            .jumps
            .into_iter()
            .enumerate()
            .map(|(state, form)| (Row::Jump(state), form));
        let (mut entries, mut values) = (Vec::new(), Vec::<Symbol>::new());
        for (row, form) in rates.chain(jumps).chain(rows) {
            for (column, value) in form.knowns() {
                entries.push((row, column));
                values.push(value);
            }
        }
        Ok(Equations {
            entries,
            program: algebra.program(&values),
        })
    }

    fn solve<'a>(
        &'a self,
        on: &[bool],
        typical: &'a [f64],
    ) -> Result<(Algebra, Dynamics<'a>), Error> {
        self.validate()?;
        let attempt = |zeros| {
            let mut algebra = Algebra::new();
            let causality = Causality::assign(
                Subject {
                    graph: self,
                    typical,
                    zeros,
                },
                &mut algebra,
                on,
            )?;
            Dynamics::solve(causality, &mut algebra).map(|dynamics| (algebra, dynamics))
        };
        match attempt(Zeros::MayVary) {
            Err(Error::Singular { .. }) => attempt(Zeros::Literal),
            result => result,
        }
    }

    /// A probe and an offset whose sum is positive while a switch keeps its state.
    fn guard(&self, switch: usize, on: bool) -> Option<(Probe, Expr)> {
        match &self.switches()[switch].drive {
            Drive::Timed { .. } => None,
            Drive::Sensed {
                probe, off_below, ..
            } if on => Some((probe.clone(), -off_below)),
            Drive::Sensed {
                probe, on_above, ..
            } => Some((-probe.clone(), on_above.clone())),
            Drive::Natural => self.elements().find_map(|(id, _, element)| match element {
                Element::Diode {
                    switch: own,
                    off,
                    forward,
                    ..
                } if own.0 == switch => Some(if on {
                    (Probe::flow(id), -(forward / off))
                } else {
                    (-Probe::effort(id), forward.clone())
                }),
                _ => None,
            }),
        }
    }
}
