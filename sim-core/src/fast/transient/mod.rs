//! Waveforms from the initial conditions.
//!
//! diffsol integrates each interval between timed events. A circuit that moves its own switches is
//! followed by the exact exponentials instead: a blocking diode's voltage is its current times
//! some 10⁹ Ω, so an integrator's tolerance would decide the events.

mod controller;
mod recorder;

use controller::Controller;
use recorder::Recorder;

use super::circuit::Circuit;
use super::meter::Demand;
use super::shooting::{MOST_EVENTS, WarmStart, too_many_events};
use super::solver::Solver;
use super::stage::Stage;
use super::{Waveforms, dense};
use crate::fold::Constants;
use crate::ode::{self, Tolerance};
use crate::system::Role;
use crate::{Error, Statistic, System};

const MOST_PERIODS: usize = 1_000_000;
/// The most events in the whole of a transient that no source divides into periods.
const MOST_FREE_EVENTS: usize = 20 * MOST_EVENTS;

/// Follows `System::traces` from time zero, at `points` even times.
///
/// `values` holds every variable of the system. A controller without dynamics stays at its value.
pub fn transient(
    system: &System,
    values: &[f64],
    duration_s: f64,
    points: usize,
) -> Result<Waveforms, Error> {
    let mut vars = values.to_vec();
    let mut probes: Vec<_> = system
        .traces
        .iter()
        .map(|trace| trace.probe.clone())
        .collect();
    let mut means = Demand::default();
    let mut controller = Controller::of(system, &mut vars);
    for var in controller
        .iter()
        .flat_map(|controller| controller.program.vars())
    {
        if let Role::Measured(probe, _) = &system.variables[var.0].1 {
            means.add(var.0, probes.len(), &Statistic::Mean);
            probes.push(probe.clone());
            vars[var.0] = 0.0;
        }
    }
    let circuit = Circuit::new(
        &system.graph,
        system.averaged,
        probes,
        values,
        Constants::none(),
    )?;
    let mut run = Run::new(&circuit, means, &vars, system.traces.len());
    run.recorder.waveforms.time_s = (0..points)
        .map(|point| duration_s * point as f64 / (points.max(2) - 1) as f64)
        .collect();

    let period = run.solver.schedule.shortest_period(&vars)?;
    let period = period.filter(|_| !system.averaged || controller.is_some());
    run.most_events = if period.is_some() {
        MOST_EVENTS
    } else {
        MOST_FREE_EVENTS
    };
    let span = period.unwrap_or(duration_s);
    let spans = (duration_s / span * (1.0 - 1e-12)).ceil().max(1.0);
    if spans > MOST_PERIODS as f64 {
        return Err(Error::TooLarge {
            what: "the number of periods in the transient",
            limit: MOST_PERIODS,
        });
    }
    for index in 0..spans as usize {
        let from = index as f64 * span;
        let to = if index + 1 == spans as usize {
            duration_s
        } else {
            (index + 1) as f64 * span
        };
        if let Some(controller) = &mut controller {
            controller.act(&mut vars, to - from);
        }
        run.cross(&mut vars, from, to)?;
    }
    let waveforms = run
        .recorder
        .finish(&circuit, &run.solver.stages[0], &run.solver.shooting.z);
    match waveforms
        .traces
        .iter()
        .position(|trace| trace.iter().any(|value| !value.is_finite()))
    {
        Some(trace) => Err(Error::NotFinite(system.traces[trace].name.clone())),
        None => Ok(waveforms),
    }
}

struct Run<'a> {
    solver: Solver<'a, f64>,
    means: Demand,
    switches: WarmStart,
    recorder: Recorder,
    most_events: usize,
}

impl<'a> Run<'a> {
    fn new(circuit: &'a Circuit, means: Demand, vars: &[f64], traces: usize) -> Self {
        let mut solver = Solver::new(circuit);
        solver.shooting.z[..circuit.states()].copy_from_slice(&circuit.initial.evaluate(vars));
        let waveforms = Waveforms {
            time_s: Vec::new(),
            traces: vec![Vec::new(); traces],
        };
        let recorder = Recorder {
            waveforms,
            recorded: 0,
        };
        Self {
            solver,
            means,
            switches: WarmStart::default(),
            recorder,
            most_events: 0,
        }
    }

    /// Crosses a span, and stores its means in `vars`.
    fn cross(&mut self, vars: &mut [f64], from: f64, to: f64) -> Result<(), Error> {
        self.solver.modes.invalidate();
        self.solver.meter.reset(&self.means);
        if self.solver.circuit.averaged {
            self.average(vars)?;
            let stage = &mut self.solver.stages[0];
            (stage.start, stage.length) = (from, to - from);
            self.integrate()?;
            self.measure()?;
        } else {
            self.solver.schedule.span(vars, from, to)?;
            for interval in 0..self.solver.schedule.intervals().len() {
                self.cross_interval(vars, interval)?;
            }
        }
        self.solver.meter.store(&self.means, vars);
        Ok(())
    }

    /// Enters the stage whose matrix is the mean of those of a period.
    fn average(&mut self, vars: &[f64]) -> Result<(), Error> {
        let (circuit, solver) = (self.solver.circuit, &mut self.solver);
        let (states, size) = (circuit.states(), circuit.size());
        solver.schedule.steady(vars)?;
        let (mut mean, mut jumps) = (vec![0.0; solver.stages[0].matrix.len()], false);
        for interval in 0..solver.schedule.intervals().len() {
            solver.fill_still(interval, None, vars)?;
            let stage = &solver.stages[0];
            let share = stage.length / solver.period().unwrap_or(stage.length);
            for (mean, row) in mean
                .chunks_exact_mut(size + 1)
                .zip(stage.matrix.chunks_exact(size + 1))
            {
                mean.iter_mut()
                    .zip(&row[..states])
                    .for_each(|(mean, entry)| *mean += share * entry);
                mean[size] +=
                    share * dense::apply(size - states, &row[states..], &stage.z[states..]);
            }
            jumps |= stage.jumps;
        }
        let stage = &mut solver.stages[0];
        (stage.matrix, stage.filled, stage.jumps) = (mean, None, jumps);
        stage.enter(circuit, &mut solver.shooting.z[..states]);
        Ok(())
    }

    fn cross_interval(&mut self, vars: &[f64], index: usize) -> Result<(), Error> {
        let circuit = self.solver.circuit;
        let interval = self.solver.schedule.intervals()[index].clone();
        self.switches.follow_timed(circuit, &interval.on);
        self.solver.stages[0].start_generators(circuit, &interval.sources);
        let (mut elapsed, mut events) = (0.0, 0);
        loop {
            let Solver {
                stages,
                shooting,
                modes,
                ..
            } = &mut self.solver;
            let (stage, x) = (&mut stages[0], &shooting.z[..circuit.states()]);
            shooting.events.settle(
                (circuit, modes),
                (vars, &interval.sources),
                stage,
                &mut self.switches.on,
                x,
            )?;
            (stage.start, stage.length) = (
                interval.start + elapsed,
                (interval.length - elapsed).max(0.0),
            );
            if !circuit.commutates() {
                self.integrate()?;
                return self.measure();
            }
            let event = shooting.events.run(circuit, stage, &mut shooting.z)?;
            self.recorder.record_exactly(circuit, stage)?;
            (elapsed, events) = (elapsed + stage.length, events + 1);
            self.measure()?;
            let Some(event) = event else { return Ok(()) };
            if events > self.most_events {
                return Err(too_many_events(circuit, event));
            }
            self.switches.on[circuit.untimed[event.guard].0] ^= true;
            self.solver.stages[0]
                .z
                .copy_from_slice(&self.solver.shooting.z);
        }
    }

    fn measure(&mut self) -> Result<(), Error> {
        if self.means.vars().next().is_none() {
            return Ok(());
        }
        let Solver {
            stages,
            meter,
            circuit,
            ..
        } = &mut self.solver;
        stages[0].exponentiate(circuit)?;
        meter.follow(circuit, &self.means, &stages[0])
    }

    /// Takes the stage through diffsol, in time as a share of its length.
    fn integrate(&mut self) -> Result<(), Error> {
        let Solver {
            stages,
            shooting,
            circuit,
            ..
        } = &mut self.solver;
        let (stage, size, recorder) = (&mut stages[0], circuit.size(), &mut self.recorder);
        let rows: Vec<f64> = stage.matrix[..size * (size + 1)]
            .iter()
            .map(|entry| entry * stage.length)
            .collect();
        let (due, before) = (recorder.due(stage), recorder.recorded);
        let stiff = stage.speed(size, circuit) * stage.length > 200.0;
        shooting.z.copy_from_slice(&stage.z);
        let mut record = |z: &[f64]| recorder.record(circuit, stage, z);
        let tolerance = tolerance(circuit, stage, &rows);
        if size > 0
            && ode::integrate_linear(&rows, &mut shooting.z, tolerance, stiff, &due, &mut record)
                .is_ok()
        {
            return Ok(());
        }
        // No states, or time constants too far apart for any step that `f64` can hold.
        recorder
            .waveforms
            .traces
            .iter_mut()
            .for_each(|trace| trace.truncate(before));
        recorder.recorded = before;
        stage.exponentiate(circuit)?;
        stage.leave(&mut shooting.z);
        recorder.record_exactly(circuit, stage)
    }
}

/// Each state's tolerance follows from the energy that the stage holds or is about to take in, so
/// nanofarads are followed as well as farads.
fn tolerance(circuit: &Circuit, stage: &Stage<f64>, rows: &[f64]) -> Tolerance {
    let (states, size) = (circuit.states(), circuit.size());
    let mut extents = stage.z.clone();
    extents[states..].fill(1.0);
    if circuit.timing.ramps {
        extents[size - 1] = stage.length;
    }
    let pace = 1.0 + stage.speed(size, circuit) * stage.length;
    let energies = rows
        .chunks_exact(size + 1)
        .zip(&circuit.scales)
        .zip(&stage.z);
    let largest = energies.fold(1e-30_f64, |largest, ((row, scale), x)| {
        largest.max(scale * x.abs().max(dense::magnitude(size, row, &extents) / pace))
    });
    extents
        .iter_mut()
        .zip(&circuit.scales)
        .for_each(|(extent, scale)| *extent = largest / scale);
    Tolerance(1e-9, extents.iter().map(|extent| 1e-12 * extent).collect())
}
