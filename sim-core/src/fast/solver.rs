//! The steady state of a circuit, by whichever method suits it, and what the methods share.

use super::Waveforms;
use super::circuit::Circuit;
use super::conserved::Conserved;
use super::dense;
use super::meter::{Demand, Meter};
use super::modes::Modes;
use super::newton::Newton;
use super::panel::Polynomial;
use super::schedule::Schedule;
use super::shooting::{Shooting, WarmStart};
use super::stage::Stage;
use crate::Error;
use crate::lanes::Lane;

/// About how many points draw one period.
const PLOT_POINTS: f64 = 400.0;

/// One thread's working memory. After the first few calls, solving allocates nothing.
pub(crate) struct Solver<'a, T> {
    pub(super) circuit: &'a Circuit,
    pub(super) schedule: Schedule<'a, T>,
    pub(super) modes: Modes<'a, T>,
    pub(super) stages: Vec<Stage<T>>,
    pub(super) meter: Meter<T>,
    pub(super) conserved: Conserved<'a, T>,
    /// What the last linear solve gave: the states as a period begins, or Newton's step.
    pub(super) x: Vec<T>,
    /// The change of the states over the period so far, as a map. Each method builds its own.
    pub(super) total: Vec<T>,
    /// Scratch maps: a stage's share of `total`, and the product that takes its place.
    pub(super) part: Vec<T>,
    pub(super) spare: Vec<T>,
    pub(super) shooting: Shooting,
    pub(super) newton: Newton,
    /// Whether to prove that the answer is stable, which passive parts alone guarantee.
    pub checks_stability: bool,
}

impl<'a, T: Lane> Solver<'a, T> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let states = circuit.states();
        let map = vec![T::zero(); states * (states + 1)];
        Self {
            circuit,
            schedule: Schedule::new(circuit),
            modes: Modes::new(circuit),
            stages: vec![Stage::new(circuit)],
            meter: Meter::new(circuit),
            conserved: Conserved::new(circuit),
            x: vec![T::zero(); states],
            total: map.clone(),
            part: map.clone(),
            spare: map,
            shooting: Shooting::new(circuit),
            newton: Newton::default(),
            checks_stability: false,
        }
    }

    /// Solves a circuit whose switches are all timed, and stores the statistics in `vars`.
    pub fn solve_timed(&mut self, demand: &Demand, vars: &mut [T]) -> Result<(), Error> {
        self.prepare(demand, vars)?;
        if self.circuit.averaged || self.schedule.period.is_none() {
            self.solve_still(None, vars)?;
            self.measure_still(None, demand, vars)
        } else {
            super::periodic::solve(self, demand, vars)
        }
    }

    fn prepare(&mut self, demand: &Demand, vars: &[T]) -> Result<(), Error> {
        self.schedule.steady(vars)?;
        self.modes.invalidate();
        self.meter.reset(demand);
        self.conserved.prepare(self.circuit, &self.schedule, vars)
    }

    /// Fails if stability is to be checked, and the map in `total` lets disturbances grow.
    #[inline(always)]
    pub(super) fn check_stability(&self) -> Result<(), Error> {
        if !self.checks_stability {
            return Ok(());
        }
        let change: Vec<f64> = self.total.iter().map(|entry| entry.first()).collect();
        if dense::diverges(self.x.len(), &change) {
            Err(Error::Unstable)
        } else {
            Ok(())
        }
    }
}

impl Solver<'_, f64> {
    /// Solves any circuit, and stores the statistics in `vars`.
    pub fn solve(
        &mut self,
        demand: &Demand,
        vars: &mut [f64],
        warm: &mut WarmStart,
    ) -> Result<(), Error> {
        if !self.circuit.commutates() {
            return self.solve_timed(demand, vars);
        }
        self.prepare(demand, vars)?;
        if self.schedule.period.is_some() {
            self.shoot(demand, vars, warm)
        } else {
            self.solve_still_with_diodes(demand, vars, warm)
        }
    }

    /// The period of the last solution, unless it stands still.
    pub fn period(&self) -> Option<f64> {
        self.schedule.period
    }

    /// The switch states of the last solution, in the order in which they first occur.
    pub fn switch_states(&self, warm: &WarmStart) -> Vec<Vec<bool>> {
        let occurring: Vec<&[bool]> = match (self.circuit.commutates(), self.period()) {
            (false, _) => self
                .schedule
                .intervals()
                .iter()
                .map(|interval| &interval.on[..])
                .collect(),
            (true, None) => vec![&warm.on],
            (true, Some(_)) => self
                .shooting
                .modes()
                .map(|mode| &self.modes.get(mode).mode.on[..])
                .collect(),
        };
        let mut distinct: Vec<Vec<bool>> = Vec::new();
        for on in occurring {
            if !distinct.iter().any(|known| known == on) {
                distinct.push(on.to_vec());
            }
        }
        distinct
    }

    /// The recorded waveforms of the last solution, with both sides of each edge.
    pub fn waveforms(&self) -> Waveforms {
        let period = self.period().unwrap_or(1.0);
        let mut waveforms = Waveforms::default();
        for reading in &self.meter.readings {
            waveforms.time_s.clear();
            let mut trace = Vec::new();
            for stretch in &reading.stretches {
                let polynomial = Polynomial::through(&stretch.samples);
                let steps = (PLOT_POINTS * stretch.length / period).ceil().max(4.0);
                for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                    let latest = waveforms.time_s.last().copied().unwrap_or(0.0);
                    waveforms
                        .time_s
                        .push(latest.max(stretch.start + share * stretch.length));
                    trace.push(polynomial.at(2.0 * share - 1.0).0);
                }
            }
            waveforms.traces.push(trace);
        }
        waveforms
    }
}
