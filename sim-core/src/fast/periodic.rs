//! The periodic steady state of a circuit with timed switches, found directly: the stages' maps
//! are composed into that of a period, and one linear solve gives its fixed point.

use super::circuit::Circuit;
use super::dense;
use super::meter::Demand;
use super::solver::Solver;
use super::stage::Stage;
use crate::Error;
use crate::lanes::{Lane, simd, sized};

/// With more matrix entries than this in a period, ladders are rebuilt and not kept.
const MOST_KEPT: usize = 32_768;

simd! {
    pub(super) fn solve<T: Lane>(
        solver: &mut Solver<T>,
        demand: &Demand,
        vars: &mut [T],
    ) -> Result<(), Error> {
        let circuit = solver.circuit;
        let (states, count) = (circuit.states(), solver.schedule.intervals().len());
        let keep = count * solver.stages[0].matrix.len() <= MOST_KEPT;
        let place = |interval: usize| if keep { interval } else { 0 };
        while solver.stages.len() <= place(count - 1) {
            solver.stages.push(Stage::new(circuit));
        }

        for interval in 0..count {
            solver.build(interval, place(interval), vars)?;
            let stage = &solver.stages[place(interval)];
            solver.conserved.note(circuit, stage, stage.length);
            if interval == 0 && !stage.jumps && circuit.size() == states {
                solver.total.copy_from_slice(stage.change());
                continue;
            } else if interval == 0 {
                solver.total.fill(T::zero());
            }
            let (total, part, spare) = (&mut solver.total, &mut solver.part, &mut solver.spare);
            sized!(states => append(states, circuit, stage, total, part, spare));
        }
        solver.check_stability()?;
        let (total, x) = (&mut solver.total, &mut solver.x);
        sized!(states => solver.conserved.solve(states, circuit, total, None, x))?;

        for interval in 0..count {
            if !keep {
                solver.build(interval, 0, vars)?;
            }
            let stage = &mut solver.stages[place(interval)];
            stage.enter(circuit, &mut solver.x);
            solver.meter.follow(circuit, demand, stage)?;
            if interval + 1 < count {
                stage.leave(&mut solver.x);
            }
        }
        solver.meter.store(demand, vars);
        Ok(())
    }
}

impl<T: Lane> Solver<'_, T> {
    #[inline(always)]
    fn build(&mut self, interval: usize, stage: usize, vars: &[T]) -> Result<(), Error> {
        let (interval, stage) = (
            &self.schedule.intervals()[interval],
            &mut self.stages[stage],
        );
        let mode = self.modes.find(&interval.on, vars)?;
        stage.fill(self.circuit, self.modes.get(mode), &interval.sources);
        stage.start_generators(self.circuit, &interval.sources);
        (stage.start, stage.length) = (interval.start, interval.length);
        stage.exponentiate(self.circuit)
    }
}

/// Extends the map `total` of the states by a stage's jump and flow.
#[inline(always)]
pub(super) fn append<T: Lane>(
    states: usize,
    circuit: &Circuit,
    stage: &Stage<T>,
    total: &mut Vec<T>,
    part: &mut [T],
    spare: &mut Vec<T>,
) {
    let size = stage.z.len();
    let jump = &stage.matrix[circuit.jump_row(0) * (size + 1)..];
    for rows in [jump, stage.change()]
        .into_iter()
        .skip(usize::from(!stage.jumps))
    {
        if size == states {
            dense::compose(states, rows, total, spare);
        } else {
            // The generators' values are known, so they join the constant column.
            for (row, part) in rows
                .chunks_exact(size + 1)
                .zip(part.chunks_exact_mut(states + 1))
            {
                part[..states].copy_from_slice(&row[..states]);
                part[states] = dense::apply(size - states, &row[states..], &stage.z[states..]);
            }
            dense::compose(states, part, total, spare);
        }
        std::mem::swap(total, spare);
    }
}
