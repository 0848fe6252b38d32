//! The slow states of a whole block as one ODE for diffsol.
//!
//! The independent variable is not time. Each unit carries its own clock, which slows down as a
//! state nears its pole. Units that dry out years apart then take the same few smooth steps, and
//! each can be stopped, or moved to the profile's next window, without disturbing the others.
//!
//! With the clock running from 0 to 1 and `r` a state's rate by that clock, the clock's own rate is
//! `1/√(1 + Σ(APPROACH·steepness·r)²)`.

use wearout_bondgraph::Real;

use super::Worker;
use super::track::Quartic;
use crate::Error;
use crate::lanes::{LANES, Lane, Lanes, Machine, Mask, widely};
use crate::ode::{self, Next, Stepped, Tolerance};
use crate::point::Need;

const RELATIVE_TOLERANCE: f64 = 1e-6;
const STATE_TOLERANCE: f64 = 1e-7;
const CLOCK_TOLERANCE: f64 = 1e-10;
/// The span of the independent variable over which the distance to a pole may shrink by `e`.
const APPROACH: f64 = 0.5;
const MOST_STEPS: usize = 100_000;
/// How often a unit may have a step shortened because a trial point cannot be solved.
const MOST_RETRIES: u8 = 12;

/// How far a group has come.
pub(super) struct Progress {
    /// The lanes that are still being aged, and the window of the profile that each is in.
    pub running: Mask,
    pub windows: [usize; LANES],
    retries: [u8; LANES],
    /// For each ageing condition and state, its share in the rate; zero once the part is spent.
    pub weights: Vec<Lanes>,
}

pub(super) struct Ageing<'w, 'a> {
    pub worker: &'w mut Worker<'a>,
    pub progress: Vec<Progress>,
    rates: Machine<'a, Lanes>,
    pub reserves: Machine<'a, Lanes>,
    /// The states and then the clock of one group.
    pub y: Vec<Lanes>,
    dy: Vec<Lanes>,
    pub quartics: Vec<Quartic>,
    /// Where the present step starts. Any other point is a trial.
    accepted: Vec<f64>,
    steps: usize,
}

pub(super) fn integrate(worker: &mut Worker) {
    let (compiled, states) = (worker.compiled, worker.compiled.owners.len());
    let (mut start, mut tolerances) = (Vec::new(), Vec::new());
    for group in &worker.groups {
        start.extend(
            group
                .new_states
                .iter()
                .flat_map(|state| state.0)
                .chain([0.0; LANES]),
        );
        tolerances.extend(
            std::iter::repeat_n(STATE_TOLERANCE, states * LANES).chain([CLOCK_TOLERANCE; LANES]),
        );
    }
    let weights = &worker.mission.windows.list[0].weights;
    let progress = worker.groups.iter().map(|group| Progress {
        running: group.members,
        windows: [0; LANES],
        retries: [0; LANES],
        weights: weights.iter().map(|&weight| Lanes::splat(weight)).collect(),
    });
    let mut ageing = Ageing {
        progress: progress.collect(),
        worker,
        rates: Machine::new(&compiled.rates),
        reserves: Machine::new(&compiled.reserves),
        y: vec![Lanes::zero(); states + 1],
        dy: vec![Lanes::zero(); states + 1],
        quartics: vec![Quartic::default(); states + 1],
        accepted: start.clone(),
        steps: 0,
    };
    let outcome = ode::integrate(
        &mut ageing,
        &start,
        Tolerance(RELATIVE_TOLERANCE, tolerances),
        APPROACH,
    );
    let error = outcome
        .err()
        .unwrap_or_else(|| Error::Integration(format!("ageing took over {MOST_STEPS} steps")));
    for (group, progress) in ageing.worker.groups.iter_mut().zip(&ageing.progress) {
        progress
            .running
            .lanes()
            .for_each(|lane| group.fates[lane].fault = Some((0.0, error.clone())));
    }
}

fn load(values: &[f64], component: usize) -> Lanes {
    let values = &values[component * LANES..][..LANES];
    Lanes::from_fn(|lane| values[lane])
}

impl Stepped for Ageing<'_, '_> {
    fn rate(&mut self, y: &[f64], dy: &mut [f64]) {
        // NaN makes diffsol reject the step, and reaches the rest of its stages.
        if y[0].is_nan() {
            return dy.fill(f64::NAN);
        }
        let (trial, mut retry) = (y != self.accepted, false);
        let size = self.y.len() * LANES;
        for (group, (y, dy)) in y
            .chunks_exact(size)
            .zip(dy.chunks_exact_mut(size))
            .enumerate()
        {
            dy.fill(0.0);
            if self.progress[group].running.is_empty() {
                continue;
            }
            self.y
                .iter_mut()
                .enumerate()
                .for_each(|(component, value)| *value = load(y, component));
            let before = self.progress[group].running;
            widely(
                #[inline(always)]
                || self.group_rate(group),
            );
            let Progress {
                running, retries, ..
            } = &mut self.progress[group];
            for lane in before.without(*running).lanes() {
                if trial && retries[lane] < MOST_RETRIES {
                    (retries[lane], retry) = (retries[lane] + 1, true);
                    self.worker.groups[group].fates[lane].fault = None;
                    running.set(lane, true);
                }
            }
            for (dy, &rate) in dy.chunks_exact_mut(LANES).zip(&self.dy) {
                dy.copy_from_slice(&running.choose(rate, Lanes::zero()).0);
            }
        }
        if retry {
            dy.fill(f64::NAN);
        }
    }

    fn stepped(&mut self, along: &[f64], y: &mut [f64], dy: &mut [f64]) -> Next {
        let (size, all) = (self.y.len() * LANES, y.len());
        let mut restart = false;
        for (group, (y, dy)) in y
            .chunks_exact_mut(size)
            .zip(dy.chunks_exact_mut(size))
            .enumerate()
        {
            let running = self.progress[group].running;
            if running.is_empty() {
                continue;
            }
            for (component, quartic) in self.quartics.iter_mut().enumerate() {
                *quartic = Quartic::through(std::array::from_fn(|at| {
                    load(&along[at * all + group * size..], component)
                }));
            }
            let (end, interrupted) = self.handle_events(group);
            self.worker.groups[group]
                .track
                .push(&self.quartics, end, running);
            self.worker.solver.work.steps += running.count() as u64;
            for (component, quartic) in self.quartics.iter().enumerate() {
                let value = quartic.at(end);
                for at in interrupted.lanes().map(|lane| component * LANES + lane) {
                    (y[at], dy[at]) = (value.0[at % LANES], 0.0);
                }
            }
            restart |= interrupted
                .lanes()
                .any(|lane| self.progress[group].running.has(lane));
        }
        self.accepted.copy_from_slice(y);
        self.steps += 1;
        if self.steps == MOST_STEPS
            || self
                .progress
                .iter()
                .all(|progress| progress.running.is_empty())
        {
            Next::Stop
        } else if restart {
            Next::Restart
        } else {
            Next::Continue
        }
    }
}

impl Ageing<'_, '_> {
    #[inline(always)]
    fn group_rate(&mut self, index: usize) {
        let Worker {
            compiled,
            solver,
            groups,
            horizon_h,
            ..
        } = &mut *self.worker;
        let (group, progress) = (&mut groups[index], &mut self.progress[index]);
        let states = self.y.len() - 1;
        let age_h = self.y[states].times(*horizon_h);
        self.dy.fill(Lanes::zero());
        for (condition, weights) in progress.weights.chunks_exact(states).enumerate() {
            if weights.iter().all(|weight| *weight == Lanes::zero()) {
                continue;
            }
            let batch = &mut group.batches[condition];
            batch.set_states(compiled, &self.y);
            solver.solve(batch, Need::Ageing, progress.running);
            self.rates.run(&batch.vars);
            progress.running = group.absorb_faults(condition, age_h, progress.running);
            for (state, (sum, &weight)) in self.dy.iter_mut().zip(weights).enumerate() {
                *sum = *sum
                    + weight.abs().if_above(
                        Lanes::zero(),
                        weight * self.rates.output(state),
                        Lanes::zero(),
                    );
            }
        }
        let mut slowing_squared = Lanes::splat(1.0);
        for (state, rate) in self.dy[..states].iter_mut().enumerate() {
            *rate = rate.times(*horizon_h);
            let approach = (*rate * self.rates.output(states + state)).times(APPROACH);
            slowing_squared = slowing_squared + approach * approach;
        }
        let clock_rate = Lanes::splat(1.0) / slowing_squared.map(f64::sqrt);
        self.dy[states] = Lanes::splat(1.0);
        self.dy
            .iter_mut()
            .for_each(|rate| *rate = *rate * clock_rate);
        if !slowing_squared.sum().is_finite() {
            for lane in progress
                .running
                .filter(|lane| !slowing_squared.0[lane].is_finite())
                .lanes()
            {
                group.fates[lane].fault =
                    Some((age_h.0[lane], Error::NotFinite("an ageing rate".into())));
                progress.running.set(lane, false);
            }
        }
    }
}
