//! Finds the states that one period brings back.
//!
//! Two histories of a passive circuit with diodes never move apart in energy. So the change over a
//! period, taken along Newton's step, falls steadily, and its root says how far to go. That finds
//! even a rectifier whose diodes conduct for only a sliver of the step.

use super::shooting::WarmStart;
use super::solver::Solver;
use crate::Error;
use crate::bracket::Bracket;

const MOST_STEPS: usize = 300;
/// The panels that one search may follow: some seconds' work.
const MOST_EFFORT: usize = 20_000_000;
/// Full steps usually suffice for a map made of linear pieces, so a few are tried first.
const FULL_STEPS: usize = 6;
/// A switch that the circuit drives can add energy, and then only damping or settling helps.
const STEPS_BETWEEN_RESTS: usize = 30;
/// Newton's step, as a share of the states, at which it has converged.
const TOLERANCE: f64 = 1e-9;
/// The step below which it has also converged if rounding keeps it from getting any better.
const ROUGH_TOLERANCE: f64 = 1e-4;

/// The last accepted states, the derivative there, and the step from them.
#[derive(Default)]
pub(super) struct Newton {
    base: Vec<f64>,
    derivative: Vec<f64>,
    step: Vec<f64>,
}

impl Solver<'_, f64> {
    /// Leaves the closed period as the last one that was run.
    pub(super) fn converge(&mut self, vars: &[f64], warm: &mut WarmStart) -> Result<(), Error> {
        self.shooting.events.effort = 0;
        self.run_period(vars, warm)?;
        for round in 1..=MOST_STEPS {
            self.newton.base.clone_from(&warm.x);
            self.newton.derivative.clone_from(&self.total);
            let length = self.newton_step(&warm.x)?;
            self.newton.step.clone_from(&self.x);
            let (extent, floor) = (
                self.shooting.extent,
                TOLERANCE * self.shooting.extent + self.shooting.rounding,
            );
            if length <= floor {
                return Ok(());
            }
            if self.shooting.events.effort > MOST_EFFORT {
                break;
            }
            let (near, pull) = (
                length <= ROUGH_TOLERANCE * extent && self.miss() <= floor,
                self.pull(),
            );
            let mut moved = length.is_finite() && self.try_step(1.0, vars, warm);
            let next_length = if moved {
                self.newton_step(&warm.x)?
            } else {
                f64::INFINITY
            };
            if moved && near && next_length > 0.5 * length {
                return Ok(());
            }
            let rests = round / STEPS_BETWEEN_RESTS;
            moved = match moved {
                true if round <= FULL_STEPS => true,
                true if pull > 0.0 && rests % 3 != 2 => self.search_line(pull, vars, warm),
                _ => next_length < length || length.is_finite() && self.damp(length, vars, warm),
            };
            if !moved {
                warm.x.copy_from_slice(&self.newton.base);
            }
            if !moved || round % STEPS_BETWEEN_RESTS == 0 {
                self.rest(4 * (rests + 1), vars, warm)?;
            }
        }
        Err(Error::NotFound(
            "the waveform does not repeat; the circuit may oscillate at a period of its own, or \
             have no load"
                .into(),
        ))
    }

    /// Runs a period from this share of the step, and says whether that could be done.
    fn try_step(&mut self, share: f64, vars: &[f64], warm: &mut WarmStart) -> bool {
        for (state, x) in warm.x.iter_mut().enumerate() {
            *x = self.newton.base[state] + share * self.newton.step[state];
        }
        self.run_period(vars, warm).is_ok()
    }

    /// Goes back along a full step that overshot, to where little of the first `pull` is left.
    fn search_line(&mut self, pull: f64, vars: &[f64], warm: &mut WarmStart) -> bool {
        let (tolerance, mut moved) = (0.3 * pull, true);
        if self.pull() < -tolerance {
            Bracket::new((0.0, pull), (1.0, self.pull())).solve(tolerance, 1e-12, |share| {
                moved =
                    self.shooting.events.effort <= MOST_EFFORT && self.try_step(share, vars, warm);
                if moved { self.pull() } else { 0.0 }
            });
        }
        moved
    }

    /// Shortens the step until the next one would be shorter than its whole `length`.
    fn damp(&mut self, length: f64, vars: &[f64], warm: &mut WarmStart) -> bool {
        [0.4, 0.15, 0.05, 0.01].into_iter().any(|share| {
            self.try_step(share, vars, warm)
                && self.newton_step(&warm.x).is_ok_and(|next| next < length)
        })
    }

    /// Lets the circuit settle by itself.
    fn rest(&mut self, periods: usize, vars: &[f64], warm: &mut WarmStart) -> Result<(), Error> {
        for _ in 0..periods {
            self.run_period(vars, warm)?;
            warm.x.copy_from_slice(&self.shooting.z[..self.x.len()]);
        }
        self.run_period(vars, warm)
    }

    /// The last period's change along the step, as an energy.
    fn pull(&self) -> f64 {
        let terms = self
            .change()
            .zip(&self.newton.step)
            .zip(&self.circuit.scales);
        terms
            .map(|((change, step), scale)| change * step * scale * scale)
            .sum()
    }

    /// Leaves in `x` the step that would close the last period, by the stored derivative, and
    /// gives its length.
    fn newton_step(&mut self, from: &[f64]) -> Result<f64, Error> {
        let states = self.x.len();
        self.part.copy_from_slice(&self.newton.derivative);
        for at in (states..self.part.len()).step_by(states + 1) {
            self.part[at] = self.total[at];
        }
        self.conserved.solve(
            states,
            self.circuit,
            &mut self.part,
            Some(from),
            &mut self.x,
        )?;
        Ok(self.circuit.norm(self.x.iter().copied()))
    }
}
