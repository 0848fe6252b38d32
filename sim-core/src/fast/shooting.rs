//! One period of a circuit that moves its own switches, with its derivative, for shooting.

use super::circuit::Circuit;
use super::dense;
use super::events::{Event, Events};
use super::meter::Demand;
use super::periodic::append;
use super::solver::Solver;
use crate::Error;
use crate::lanes::sized;

/// In one period, beyond ten for each timed edge.
pub(super) const MOST_EVENTS: usize = 10_000;

/// The last answer, from which the next search starts.
#[derive(Clone, Default)]
pub(crate) struct WarmStart {
    pub(super) x: Vec<f64>,
    pub(super) on: Vec<bool>,
}

impl WarmStart {
    /// Takes over another's answer without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.x.clone_from(&other.x);
        self.on.clone_from(&other.on);
    }

    /// Sets the timed switches, and leaves the others as they were.
    pub(super) fn follow_timed(&mut self, circuit: &Circuit, timed: &[bool]) {
        self.on.resize(timed.len(), false);
        let mut untimed = circuit.untimed.iter().peekable();
        for (switch, on) in self.on.iter_mut().enumerate() {
            if untimed.next_if(|untimed| untimed.0 == switch).is_none() {
                *on = timed[switch];
            }
        }
    }
}

/// A stretch of the last period in one switch state.
struct Segment {
    interval: usize,
    mode: usize,
    start: f64,
    length: f64,
}

pub(super) struct Shooting {
    pub events: Events,
    segments: Vec<Segment>,
    /// The extended state at the start of each segment.
    starts: Vec<f64>,
    pub z: Vec<f64>,
    /// The size of the states over the last period, and of their rounding, as roots of energy.
    pub extent: f64,
    pub rounding: f64,
    /// The guard of the last event, for a switch whose flip changes the rates.
    normal: Vec<f64>,
}

impl Shooting {
    pub fn new(circuit: &Circuit) -> Self {
        Self {
            events: Events::new(circuit),
            segments: Vec::new(),
            starts: Vec::new(),
            z: vec![0.0; circuit.size()],
            extent: 0.0,
            rounding: 0.0,
            normal: vec![0.0; circuit.states()],
        }
    }

    pub fn modes(&self) -> impl Iterator<Item = usize> {
        self.segments.iter().map(|segment| segment.mode)
    }
}

impl Solver<'_, f64> {
    pub(super) fn shoot(
        &mut self,
        demand: &Demand,
        vars: &mut [f64],
        warm: &mut WarmStart,
    ) -> Result<(), Error> {
        let circuit = self.circuit;
        if warm.x.len() != circuit.states() {
            warm.x = circuit.initial.evaluate(vars);
        }
        if let Err(error) = self.converge(vars, warm) {
            *warm = WarmStart::default();
            return Err(error);
        }
        let regenerates = circuit.untimed.iter().any(|&(_, diode)| !diode);
        if (self.checks_stability || regenerates) && dense::diverges(circuit.states(), &self.total)
        {
            return Err(Error::Unstable);
        }
        let (stage, size) = (&mut self.stages[0], circuit.size());
        for (index, segment) in self.shooting.segments.iter().enumerate() {
            let sources = &self.schedule.intervals()[segment.interval].sources;
            stage.fill(circuit, self.modes.get(segment.mode), sources);
            stage
                .z
                .copy_from_slice(&self.shooting.starts[index * size..][..size]);
            (stage.start, stage.length) = (segment.start, segment.length);
            stage.exponentiate(circuit)?;
            self.meter.follow(circuit, demand, stage)?;
        }
        self.meter.store(demand, vars);
        Ok(())
    }

    /// What the last period added to each state.
    pub(super) fn change(&self) -> impl Iterator<Item = f64> {
        let states = self.x.len();
        self.total
            .chunks_exact(states + 1)
            .map(move |row| row[states])
    }

    /// How far the last period ended from where it began.
    pub(super) fn miss(&self) -> f64 {
        self.circuit.norm(self.change())
    }

    /// Follows one period from `warm`. Leaves in `total` the derivative of its change, with the
    /// change itself as the last column.
    pub(super) fn run_period(&mut self, vars: &[f64], warm: &mut WarmStart) -> Result<(), Error> {
        let (circuit, states) = (self.circuit, self.x.len());
        let (shooting, stage) = (&mut self.shooting, &mut self.stages[0]);
        let intervals = self.schedule.intervals();
        shooting.segments.clear();
        shooting.starts.clear();
        shooting.z[..states].copy_from_slice(&warm.x);
        (shooting.extent, shooting.rounding) = (0.0, 0.0);
        self.total.fill(0.0);
        self.conserved.forget();
        for (index, interval) in intervals.iter().enumerate() {
            warm.follow_timed(circuit, &interval.on);
            stage.start_generators(circuit, &interval.sources);
            let (mut elapsed, mut last) = (0.0, None::<Event>);
            loop {
                let (context, inputs) = ((circuit, &mut self.modes), (vars, &interval.sources[..]));
                let mode = shooting.events.settle(
                    context,
                    inputs,
                    stage,
                    &mut warm.on,
                    &shooting.z[..states],
                )?;
                if let Some(event) = last.filter(|event| !circuit.untimed[event.guard].1) {
                    // A disturbance moves the event in time, and with it the change of rates.
                    for (state, row) in self.part.chunks_exact_mut(states + 1).enumerate() {
                        let gain = dense::apply(circuit.size(), stage.row(state), &stage.z)
                            - shooting.events.rate[state];
                        row.iter_mut()
                            .zip(&shooting.normal)
                            .for_each(|(entry, normal)| *entry = gain * normal / event.slope);
                    }
                    dense::compose(states, &self.part, &self.total, &mut self.spare);
                    std::mem::swap(&mut self.total, &mut self.spare);
                }
                stage.length = (interval.length - elapsed).max(0.0);
                last = shooting.events.run(circuit, stage, &mut shooting.z)?;
                self.conserved.note(circuit, stage, stage.length);
                let (total, part, spare) = (&mut self.total, &mut self.part, &mut self.spare);
                sized!(states => append(states, circuit, stage, total, part, spare));
                let (start, length) = (interval.start + elapsed, stage.length);
                shooting.segments.push(Segment {
                    interval: index,
                    mode,
                    start,
                    length,
                });
                shooting.starts.extend_from_slice(&stage.z);
                shooting.extent = shooting
                    .extent
                    .max(circuit.norm(shooting.z.iter().copied()));
                shooting.rounding += stage.rounding(circuit, &shooting.z);
                let Some(event) = last else { break };
                if shooting.segments.len() > MOST_EVENTS + 10 * intervals.len() {
                    return Err(too_many_events(circuit, event));
                }
                elapsed += length;
                shooting
                    .normal
                    .copy_from_slice(&stage.row(circuit.guard_row(event.guard))[..states]);
                warm.on[circuit.untimed[event.guard].0] ^= true;
                stage.z.copy_from_slice(&shooting.z);
            }
        }
        for (state, row) in self.total.chunks_exact_mut(states + 1).enumerate() {
            row[states] = shooting.z[state] - warm.x[state];
        }
        if self.miss().is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite("the circuit's state".into()))
        }
    }
}

#[cold]
pub(super) fn too_many_events(circuit: &Circuit, last: Event) -> Error {
    let name = circuit.switch_name(circuit.untimed[last.guard].0);
    Error::NotFound(format!(
        "there are more than {MOST_EVENTS} switching events in one period, the last at {name}; \
         damp any ringing there, or give a driven switch hysteresis"
    ))
}
