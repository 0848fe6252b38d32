//! The door to the solvers: a system, compiled and solved once for its nominal unit.

use crate::averaging::check_averaging;
use crate::compiled::Compiled;
use crate::fast::{Circuit, Demand, Solver, Tiles, WarmStart, Waveforms};
use crate::fold::Constants;
use crate::lanes::{LANES, Machine, Mask};
use crate::life::{Mission, Worker};
use crate::point::{Batch, Need, PointSolver, Start};
use crate::population::Draws;
use crate::{Distribution, Error, Plan, Profile, System};

/// One build of the circuit.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// The value of each of [`Simulator::uncertain`].
    pub values: Vec<f64>,
}

/// A unit's steady state at one age.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OperatingPoint {
    /// Every variable, so that any formula of the system can be evaluated.
    pub values: Vec<f64>,
    /// One for each of `System::signals`.
    pub signals: Vec<f64>,
    /// One for each of `System::watches`.
    pub watches: Vec<f64>,
    /// False if a regulator cannot reach its target.
    pub regulating: bool,
    /// `None` for a DC operating point.
    pub period_s: Option<f64>,
}

/// One unit's life.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct History {
    /// For each signal, its value at each time; under a profile, in its worst condition.
    pub signals: Vec<Vec<f64>>,
    /// The hour at which its life ends, and the cause.
    pub failure: Option<(f64, String)>,
}

/// A compiled system.
pub struct Simulator {
    system: System,
    compiled: Compiled,
    nominal: Start,
    mission: Mission,
    tiles: Option<Tiles>,
    uncertain_vars: Vec<usize>,
    distributions: Vec<Distribution>,
    period_s: Option<f64>,
    switch_states: Vec<Vec<bool>>,
}

impl Simulator {
    /// Compiles a system, and solves its new nominal unit, in every row of a profile too.
    pub fn new(system: System) -> Result<Self, Error> {
        let central = Start {
            vars: system.central_values(),
            ..Start::default()
        };
        let compiled = Compiled::new(&system, &system.typical_values())?;
        let (mut solver, mut batch) = (PointSolver::new(&compiled, None), Batch::new(&central));
        solver.scalar.checks_stability = true;
        solver.solve(&mut batch, Need::Everything, Mask::only(0));
        batch.check(&compiled)?;
        let mut nominal = batch.lane(0);
        compiled.when_new.assign(&mut nominal.vars);
        let period_s = solver.scalar.period();
        let switch_states = solver.scalar.switch_states(&nominal.warm);
        drop(solver);
        if system.averaged {
            check_averaging(&system, &nominal.vars)?;
        }
        let uncertain = system
            .inputs()
            .filter(|input| !matches!(input.2, Distribution::Fixed(_)));
        let (uncertain_vars, distributions): (Vec<_>, Vec<_>) =
            uncertain.map(|input| (input.0.0, *input.2)).unzip();
        let has_length = |profile: &&Profile| profile.durations_h.iter().sum::<f64>() > 0.0;
        let mission = match system.profile.as_ref().filter(has_length) {
            Some(profile) => Mission::of(
                profile,
                &compiled,
                &nominal,
                &outliers(&uncertain_vars, &distributions),
            )?,
            None => Mission::constant(&compiled, &nominal),
        };
        let tiles = Tiles::new(
            &compiled.circuit,
            &compiled.full_demand,
            &nominal.vars,
            &nominal.warm,
        );
        Ok(Self {
            system,
            compiled,
            nominal,
            mission,
            tiles,
            uncertain_vars,
            distributions,
            period_s,
            switch_states,
        })
    }

    /// What was compiled.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The states of the graph's switches in the new nominal unit, in the order in which they
    /// occur.
    pub fn switch_states(&self) -> Vec<Vec<bool>> {
        self.switch_states.clone()
    }

    /// The path and distribution of each input that differs from unit to unit.
    pub fn uncertain(&self) -> Vec<(&str, &Distribution)> {
        let paths = self
            .uncertain_vars
            .iter()
            .map(|&var| self.system.variables[var].0.as_str());
        paths.zip(&self.distributions).collect()
    }

    /// The unit whose inputs have their central values.
    pub fn nominal(&self) -> Unit {
        Unit {
            values: self
                .distributions
                .iter()
                .map(Distribution::central)
                .collect(),
        }
    }

    /// The unit whose inputs have these standard normal scores.
    pub fn unit_at_scores(&self, scores: &[f64]) -> Unit {
        let values = self.distributions.iter().zip(scores);
        Unit {
            values: values
                .map(|(distribution, &score)| distribution.at_score(score))
                .collect(),
        }
    }

    /// A unit of a plan's population.
    pub fn sample(&self, plan: &Plan, index: usize) -> Unit {
        self.draw(&self.draws(plan), index)
    }

    /// A unit after ageing, through the profile if there is one, and solved in the usual
    /// conditions.
    pub fn operating_point(&self, unit: &Unit, age_h: f64) -> Result<OperatingPoint, Error> {
        let compiled = &self.compiled;
        let mut worker = self.worker(None);
        let mut batch = Batch::new(&self.nominal);
        batch.set_units(&self.uncertain_vars, std::slice::from_ref(unit));
        worker.age(std::slice::from_ref(unit), age_h);
        let mut solve = |age_h: f64| {
            batch.set_states(compiled, &worker.states_at(age_h)?);
            worker
                .solver
                .solve(&mut batch, Need::Everything, Mask::only(0));
            let fault = batch.faults().next().map(|fault| fault.1.clone());
            fault.map_or(Ok((batch.lane(0).vars, batch.saturated.is_empty())), Err)
        };
        let when_new = compiled.when_new.program.evaluate(&solve(0.0)?.0);
        let (mut values, regulating) = solve(age_h)?;
        for (&var, value) in compiled.when_new.vars.iter().zip(when_new) {
            values[var] = value;
        }
        self.system.update_definitions(&mut values);
        let report = compiled.report.evaluate(&values);
        let signals = report[..compiled.layout.signals].to_vec();
        let watches = report[compiled.layout.watches.clone()].to_vec();
        if let Some(signal) = signals.iter().position(|value| !value.is_finite()) {
            return Err(Error::NotFinite(compiled.signal_names[signal].clone()));
        }
        let period_s = worker.solver.scalar.period().or(self.period_s);
        Ok(OperatingPoint {
            values,
            signals,
            watches,
            regulating,
            period_s,
        })
    }

    /// Solves these units, new and in the usual conditions, each from an earlier unit's answer as
    /// in a run. `take` gets the index of a signal and its values in the next few units.
    pub fn solve_new(
        &self,
        units: &[Unit],
        take: &mut dyn FnMut(usize, &[f64]),
    ) -> Result<(), Error> {
        let compiled = &self.compiled;
        let (mut solver, mut batch) = (PointSolver::new(compiled, None), Batch::new(&self.nominal));
        let mut when_new = Machine::new(&compiled.when_new.program);
        let mut report = Machine::new(&compiled.report);
        for units in units.chunks(LANES) {
            batch.set_units(&self.uncertain_vars, units);
            solver.solve(&mut batch, Need::Everything, Mask::first(units.len()));
            batch.check(compiled)?;
            when_new.store(&compiled.when_new.vars, &mut batch.vars);
            report.run(&batch.vars);
            for signal in 0..compiled.layout.signals {
                take(signal, &report.output(signal).0[..units.len()]);
            }
        }
        Ok(())
    }

    /// One period of `System::traces`. Both sides of each edge are given, so times may repeat.
    pub fn period(&self, point: &OperatingPoint) -> Result<Waveforms, Error> {
        let System {
            graph,
            averaged,
            traces,
            ..
        } = &self.system;
        let probes = traces.iter().map(|trace| trace.probe.clone()).collect();
        let circuit = Circuit::new(graph, *averaged, probes, &point.values, Constants::none())?;
        let (mut solver, mut warm): (_, WarmStart) =
            (Solver::new(&circuit), self.nominal.warm.clone());
        solver.solve(
            &Demand::waveforms(traces.len()),
            &mut point.values.clone(),
            &mut warm,
        )?;
        Ok(solver.waveforms())
    }

    /// The lives of these units, at rising times of which the last is their duration.
    pub fn histories(&self, units: &[Unit], time_h: &[f64]) -> Vec<Result<History, Error>> {
        let (mut worker, causes, mut histories) =
            (self.worker(None), self.system.causes(), Vec::new());
        for block in units.chunks(4 * LANES) {
            let mut tables = vec![vec![Vec::new(); self.system.signals.len()]; block.len()];
            worker.age(block, time_h.last().copied().unwrap_or(0.0));
            worker.judge(time_h, |_, signal, values| {
                for (table, value) in tables
                    .iter_mut()
                    .zip(values.iter().flat_map(|lanes| lanes.0))
                {
                    table[signal].push(value);
                }
            });
            histories.extend(
                tables
                    .into_iter()
                    .zip(worker.fates())
                    .map(|(signals, fate)| match &fate.fault {
                        Some((_, error)) => Err(error.clone()),
                        None => Ok(History {
                            signals,
                            failure: fate
                                .failure
                                .map(|(hour, cause)| (hour, causes[cause].clone())),
                        }),
                    }),
            );
        }
        histories
    }

    /// The solves spent so far on preparing interpolation, which `Work` leaves out.
    pub fn preparatory_solves(&self) -> u64 {
        self.tiles.as_ref().map_or(0, Tiles::solves)
    }

    pub(crate) fn draws(&self, plan: &Plan) -> Draws {
        let paths = self
            .uncertain()
            .into_iter()
            .map(|input| input.0.to_owned())
            .collect();
        Draws {
            seed: plan.seed(),
            paths,
            posterior: plan.posterior.clone(),
        }
    }

    pub(crate) fn draw(&self, draws: &Draws, sample: usize) -> Unit {
        match (draws.seed, &draws.posterior) {
            (None, None) => self.nominal(),
            _ => self.unit_at_scores(&draws.scores(sample)),
        }
    }

    /// It interpolates if it is told of enough `lifetimes` to pay for that.
    pub(crate) fn worker(&self, lifetimes: Option<usize>) -> Worker<'_> {
        // About how many solves a regulator and a balance take for one operating point.
        let regulated = if self.compiled.regulator.is_some() {
            3
        } else {
            1
        };
        let balanced = if self.compiled.balances.vars.is_empty() {
            1
        } else {
            2
        };
        let effort = lifetimes.unwrap_or(0) * regulated * balanced * self.mission.effort();
        let tiles = self
            .tiles
            .as_ref()
            .filter(|tiles| lifetimes > Some(1) && tiles.pay_for(effort));
        Worker::new(&self.compiled, &self.mission, &self.uncertain_vars, tiles)
    }
}

/// A few units far out in the tolerances: all inputs high, all low, and each way by turns.
fn outliers(vars: &[usize], distributions: &[Distribution]) -> Vec<Vec<(usize, f64)>> {
    const SCORES: [[f64; 2]; 4] = [[1.5, 1.5], [-1.5, -1.5], [1.5, -1.5], [-1.5, 1.5]];
    let unit = |scores: &[f64; 2]| {
        let inputs = vars.iter().zip(distributions).zip(scores.iter().cycle());
        inputs
            .map(|((&var, distribution), &score)| (var, distribution.at_score(score)))
            .collect()
    };
    SCORES.iter().take(2 * vars.len()).map(unit).collect()
}
