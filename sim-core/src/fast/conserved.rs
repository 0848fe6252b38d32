//! Sums such as a floating node's charge. The steady-state equations leave them open, so each
//! takes the place of one equation and keeps the value that it had at the start.

use std::sync::Arc;

use wearout_bondgraph::Invariants;

use super::circuit::Circuit;
use super::dense;
use super::schedule::Schedule;
use super::stage::Stage;
use crate::Error;
use crate::lanes::{self, Lane, Machine};

pub(super) struct Conserved<'a, T> {
    initial: Machine<'a, T>,
    invariants: Arc<Invariants>,
    registers: Vec<T>,
    revision: Option<u64>,
    /// How hard the sources push each state, to tell a true drift from rounding.
    drives: Vec<T>,
}

impl<'a, T: Lane> Conserved<'a, T> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            initial: Machine::new(&circuit.initial),
            invariants: Arc::default(),
            registers: Vec::new(),
            revision: None,
            drives: vec![T::zero(); circuit.states()],
        }
    }

    pub fn prepare(
        &mut self,
        circuit: &Circuit,
        schedule: &Schedule<T>,
        vars: &[T],
    ) -> Result<(), Error> {
        if self.revision != Some(schedule.revision) {
            self.invariants = circuit.invariants(schedule.intervals().iter().map(|i| &i.on[..]))?;
            self.registers = self.invariants.weights.registers();
            self.revision = Some(schedule.revision);
        }
        if self.any() {
            self.initial.run(vars);
            lanes::run(&self.invariants.weights, vars, &mut self.registers);
            self.forget();
        }
        Ok(())
    }

    /// Starts another period.
    pub fn forget(&mut self) {
        self.drives.fill(T::zero());
    }

    #[inline(always)]
    fn any(&self) -> bool {
        !self.invariants.redundant.is_empty()
    }

    /// Notes the sources' push over a stage that counts for `time`.
    #[inline(always)]
    pub fn note(&mut self, circuit: &Circuit, stage: &Stage<T>, time: T) {
        if self.any() {
            for (state, drive) in self.drives.iter_mut().enumerate() {
                for column in circuit.states()..=circuit.size() {
                    let jump = stage.row(circuit.jump_row(state))[column];
                    *drive = *drive + stage.row(state)[column].abs() * time + jump.abs();
                }
            }
        }
    }

    /// Solves `rows·[x; 1] = 0`, whose last column is what a period adds to the states. If `from`
    /// is given, `x` is a step from there.
    #[inline(always)]
    pub fn solve(
        &self,
        states: usize,
        circuit: &Circuit,
        rows: &mut [T],
        from: Option<&[T]>,
        x: &mut [T],
    ) -> Result<(), Error> {
        if self.any() {
            self.impose(circuit, rows, from)?;
        }
        for (row, &scale) in rows
            .chunks_exact_mut(states + 1)
            .zip(&circuit.scales[..states])
        {
            row.iter_mut().for_each(|entry| *entry = entry.times(scale));
        }
        dense::solve(states, rows, x);
        Ok(())
    }

    fn impose(&self, circuit: &Circuit, rows: &mut [T], from: Option<&[T]>) -> Result<(), Error> {
        let (states, redundant) = (circuit.states(), &self.invariants.redundant);
        let weight = |sum: usize, state: usize| {
            self.invariants
                .weights
                .output(&self.registers, sum * states + state)
        };
        for (sum, &named) in redundant.iter().enumerate() {
            let (mut drift, mut push) = (T::zero(), T::zero());
            for state in 0..states {
                let held = from.map_or(T::zero(), |from| from[state].abs());
                drift = drift + weight(sum, state) * rows[state * (states + 1) + states];
                push = push + weight(sum, state).abs() * (self.drives[state] + held);
            }
            if push.any_above(T::zero()) && drift.abs().any_above(push.times(1e-7)) {
                return Err(Error::Unbounded(format!(
                    "the energy in {}",
                    circuit.names[named]
                )));
            }
        }
        for (sum, &replaced) in redundant.iter().enumerate() {
            let row = &mut rows[replaced * (states + 1)..][..=states];
            row[states] = T::zero();
            for state in 0..states {
                row[state] = weight(sum, state) / weight(sum, replaced);
                let offset =
                    from.map_or(T::zero(), |from| from[state]) - self.initial.output(state);
                row[states] = row[states] + row[state] * offset;
            }
        }
        Ok(())
    }
}
