//! The steady state in which the states stand still: that of a circuit with nothing periodic, or
//! of one whose switch states' matrices are averaged.

use super::meter::Demand;
use super::shooting::WarmStart;
use super::solver::Solver;
use super::stage::Stage;
use crate::Error;
use crate::lanes::Lane;

impl<T: Lane> Solver<'_, T> {
    /// Fills the first stage for an interval, with the generators at their means. `on` overrides
    /// the interval's switch state.
    pub(super) fn fill_still(
        &mut self,
        interval: usize,
        on: Option<&[bool]>,
        vars: &[T],
    ) -> Result<(), Error> {
        let (circuit, interval) = (self.circuit, &self.schedule.intervals()[interval]);
        let mode = self.modes.find(on.unwrap_or(&interval.on), vars)?;
        let stage = &mut self.stages[0];
        stage.fill(circuit, self.modes.get(mode), &interval.sources);
        (stage.start, stage.length) = (interval.start, interval.length);
        stage.z.fill(T::zero());
        if circuit.timing.ramps {
            stage.z[circuit.size() - 1] = interval.length.times(0.5);
        }
        Ok(())
    }

    /// Leaves in `x` the states whose mean rate is zero.
    pub(super) fn solve_still(&mut self, on: Option<&[bool]>, vars: &[T]) -> Result<(), Error> {
        let (circuit, states) = (self.circuit, self.circuit.states());
        self.total.fill(T::zero());
        for interval in 0..self.schedule.intervals().len() {
            self.fill_still(interval, on, vars)?;
            let stage = &self.stages[0];
            // A rate and a jump can only cancel by both being zero, so their sum says both.
            let time = match self.schedule.period {
                Some(_) => stage.length,
                None => {
                    T::splat(1.0) / stage.speed(circuit.size(), circuit).greatest(T::splat(1.0))
                }
            };
            self.conserved.note(circuit, stage, time);
            for (state, total) in self.total.chunks_exact_mut(states + 1).enumerate() {
                let (rate, jump) = (stage.row(state), stage.row(circuit.jump_row(state)));
                for column in 0..=circuit.size() {
                    let entry = rate[column] * time + jump[column];
                    let known = stage.z.get(column).filter(|_| column >= states);
                    let into = &mut total[column.min(states)];
                    *into = *into + known.map_or(entry, |&value| entry * value);
                }
            }
        }
        if self.checks_stability && self.schedule.period.is_none() {
            self.check_equilibrium()?;
        }
        self.conserved
            .solve(states, circuit, &mut self.total, None, &mut self.x)
    }

    /// Watches the first stage in steps short enough that its fastest growth cannot overflow.
    fn check_equilibrium(&mut self) -> Result<(), Error> {
        let (circuit, stage) = (self.circuit, &mut self.stages[0]);
        stage.length = T::splat(100.0)
            / stage
                .speed(circuit.size(), circuit)
                .greatest(T::splat(1e-9));
        stage.exponentiate(circuit)?;
        let equations = std::mem::replace(&mut self.total, vec![T::zero(); self.part.len()]);
        super::periodic::append(
            self.x.len(),
            circuit,
            stage,
            &mut self.total,
            &mut self.part,
            &mut self.spare,
        );
        let verdict = self.check_stability();
        self.total = equations;
        verdict
    }

    pub(super) fn measure_still(
        &mut self,
        on: Option<&[bool]>,
        demand: &Demand,
        vars: &mut [T],
    ) -> Result<(), Error> {
        for interval in 0..self.schedule.intervals().len() {
            self.fill_still(interval, on, vars)?;
            self.stages[0].z[..self.x.len()].copy_from_slice(&self.x);
            self.meter.hold(self.circuit, demand, &self.stages[0]);
        }
        self.meter.store(demand, vars);
        Ok(())
    }
}

impl Solver<'_, f64> {
    /// Flips the first switch that disagrees with the solution, until none does.
    pub(super) fn solve_still_with_diodes(
        &mut self,
        demand: &Demand,
        vars: &mut [f64],
        warm: &mut WarmStart,
    ) -> Result<(), Error> {
        let (circuit, checks_stability) =
            (self.circuit, std::mem::take(&mut self.checks_stability));
        warm.follow_timed(circuit, &self.schedule.intervals()[0].on);
        let mut agreed = Err(Error::NotFound(
            "no source has a period, and no DC state agrees with the switches. A circuit that \
             oscillates by itself can be followed by `transient`, but not aged"
                .into(),
        ));
        for _ in 0..super::events::most_flips(circuit) {
            if let Err(error) = self.solve_still(Some(&warm.on), vars) {
                agreed = Err(error);
                break;
            }
            let stage: &mut Stage<f64> = &mut self.stages[0];
            stage.z[..self.x.len()].copy_from_slice(&self.x);
            let Some(switch) = super::events::first_to_disagree(circuit, stage, 1.0) else {
                agreed = Ok(());
                break;
            };
            warm.on[switch] ^= true;
        }
        self.checks_stability = checks_stability;
        agreed?;
        if checks_stability {
            self.check_equilibrium()?;
        }
        self.measure_still(Some(&warm.on), demand, vars)
    }
}
