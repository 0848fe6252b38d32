//! Operating points: the steady state together with the regulator and the balances that act on it.

mod batch;
mod control;

use serde::{Deserialize, Serialize};
use wearout_bondgraph::Real;

pub(crate) use batch::{Batch, Start};

use crate::Error;
use crate::compiled::Compiled;
use crate::fast::{Demand, Solver, TileReader, Tiles};
use crate::lanes::{Lane, Lanes, Machine, Mask, widely};

const MOST_BALANCINGS: usize = 60;
/// The tolerance, and the rounds after which it gives way: by then the steps of an interpolation
/// or the rounding of a stiff circuit allow nothing better.
const BALANCE_TOLERANCES: [(f64, usize); 3] = [(1e-8, 8), (1e-6, 20), (1e-4, MOST_BALANCINGS)];

/// The work behind a result, summed over its samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Work {
    /// Steady states that were solved.
    pub solves: u64,
    /// Steady states that were interpolated between solved ones.
    pub interpolations: u64,
    /// Steps of the slow scale.
    pub steps: u64,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.solves += other.solves;
        self.interpolations += other.interpolations;
        self.steps += other.steps;
    }
}

/// Which statistics are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Ageing,
    Everything,
}

/// One thread's solvers.
pub(crate) struct PointSolver<'a> {
    compiled: &'a Compiled,
    lanes: Option<Solver<'a, Lanes>>,
    pub scalar: Solver<'a, f64>,
    tiles: Option<TileReader<'a>>,
    settings: Machine<'a, Lanes>,
    sizes: Machine<'a, Lanes>,
    balances: Machine<'a, Lanes>,
    error: Option<Machine<'a, Lanes>>,
    residuals: Vec<Lanes>,
    scalar_vars: Vec<f64>,
    /// The last solve, which serves again when a profile changes nothing that the circuit reads.
    last: Option<(Need, Mask)>,
    last_vars: Vec<Lanes>,
    pub work: Work,
}

impl<'a> PointSolver<'a> {
    pub fn new(compiled: &'a Compiled, tiles: Option<&'a Tiles>) -> Self {
        Self {
            compiled,
            lanes: None,
            scalar: Solver::new(&compiled.circuit),
            tiles: tiles.map(|tiles| TileReader::new(tiles, &compiled.circuit)),
            settings: Machine::new(&compiled.settings.program),
            sizes: Machine::new(&compiled.sizes.1),
            balances: Machine::new(&compiled.balances.program),
            error: compiled
                .regulator
                .as_ref()
                .map(|regulator| Machine::new(&regulator.error)),
            residuals: vec![Lanes::zero(); compiled.balances.vars.len()],
            scalar_vars: Vec::new(),
            last: None,
            last_vars: Vec::new(),
            work: Work::default(),
        }
    }

    /// Drops what is remembered, so that what follows does not depend on what came before.
    pub fn forget(&mut self) {
        self.last = None;
    }

    /// Completes the variables of these lanes from their inputs and slow states. A lane that
    /// cannot be solved is left among the batch's faults.
    pub fn solve(&mut self, batch: &mut Batch, need: Need, lanes: Mask) {
        batch.faulty = Mask::default();
        if need == Need::Ageing && self.compiled.ageing_demand.is_none() {
            return;
        }
        match &self.compiled.regulator {
            Some(regulator) if batch.powered => self.regulate(regulator, batch, need, lanes),
            _ => self.balance(batch, need, lanes),
        }
    }

    /// Iterates the balances to their fixed point, with Aitken's relaxation.
    fn balance(&mut self, batch: &mut Batch, need: Need, mut open: Mask) {
        let vars = &self.compiled.balances.vars;
        let mut relaxation = Lanes::splat(1.0);
        for round in 0..MOST_BALANCINGS {
            widely(
                #[inline(always)]
                || self.measure(batch, need, open),
            );
            if vars.is_empty() {
                return;
            }
            self.balances.run(&batch.vars);
            let (mut largest, mut along, mut change) =
                (Lanes::zero(), Lanes::zero(), Lanes::zero());
            for (index, (&var, before)) in vars.iter().zip(&mut self.residuals).enumerate() {
                let value = batch.vars[var];
                let residual =
                    (self.balances.output(index) - value) / (value.abs() + Lanes::splat(1.0));
                largest = largest + residual.abs();
                along = along + *before * (*before - residual);
                change = change + (*before - residual) * (*before - residual);
                *before = residual;
            }
            let tolerance = BALANCE_TOLERANCES
                .iter()
                .find(|step| round < step.1)
                .map_or(0.0, |step| step.0);
            for lane in open.without(batch.faulty).lanes() {
                if !largest.0[lane].is_finite() {
                    batch.fail(lane, Error::NotFinite("the core temperature".into()));
                }
            }
            open = open
                .without(batch.faulty)
                .filter(|lane| largest.0[lane] > tolerance);
            if open.is_empty() {
                return;
            }
            if round > 0 {
                let aitken =
                    change.if_above(Lanes::zero(), relaxation * along / change, relaxation);
                relaxation = aitken.if_above(
                    Lanes::zero(),
                    aitken.least(Lanes::splat(4.0)),
                    Lanes::splat(1.0),
                );
            }
            for (&var, residual) in vars.iter().zip(&self.residuals) {
                let step = relaxation * *residual * (batch.vars[var].abs() + Lanes::splat(1.0));
                open.lanes()
                    .for_each(|lane| batch.vars[var].0[lane] += step.0[lane]);
            }
        }
        for lane in open.lanes() {
            batch.fail(
                lane,
                Error::NotFound("the core temperature and the losses do not settle".into()),
            );
        }
    }

    /// Stores the statistics of the steady state.
    #[inline(always)]
    fn measure(&mut self, batch: &mut Batch, need: Need, lanes: Mask) {
        let compiled = self.compiled;
        let demand = match (need, &compiled.ageing_demand) {
            (Need::Ageing, Some(demand)) => demand,
            _ => &compiled.full_demand,
        };
        batch.faulty = batch.faulty.without(lanes);
        if !batch.powered {
            return demand
                .vars()
                .for_each(|var| batch.vars[var] = Lanes::zero());
        }
        self.settings
            .store(&compiled.settings.vars, &mut batch.vars);
        let lanes = self.check_signs(batch, lanes);
        let unchanged = |&var: &usize| self.last_vars[var] == batch.vars[var];
        if self.last == Some((need, lanes)) && compiled.parameters.iter().all(unchanged) {
            for var in demand.vars() {
                batch.vars[var] = lanes.choose(self.last_vars[var], batch.vars[var]);
            }
            return;
        }
        if !self.measure_together(demand, batch, lanes) {
            lanes
                .lanes()
                .for_each(|lane| self.measure_alone(demand, batch, lane));
        }
        let sum = demand
            .vars()
            .fold(Lanes::zero(), |sum, var| sum + batch.vars[var]);
        if !sum.sum().is_finite() {
            for lane in lanes
                .without(batch.faulty)
                .filter(|lane| !sum.0[lane].is_finite())
                .lanes()
            {
                batch.fail(lane, Error::NotFinite("the steady state".into()));
            }
        }
        self.last = (lanes.without(batch.faulty) == lanes).then_some((need, lanes));
        self.last_vars.resize(batch.vars.len(), Lanes::zero());
        for var in compiled.parameters.iter().copied().chain(demand.vars()) {
            self.last_vars[var] = batch.vars[var];
        }
    }

    /// A draw or a profile can take a netlist's parameter anywhere. Gives the lanes that are sound.
    #[inline(always)]
    fn check_signs(&mut self, batch: &mut Batch, lanes: Mask) -> Mask {
        self.sizes.run(&batch.vars);
        for (index, name) in self.compiled.sizes.0.iter().enumerate() {
            let size = self.sizes.output(index);
            if Lanes::zero().any_above(size) {
                let negative = lanes.filter(|lane| size.0[lane] < 0.0).lanes();
                negative.for_each(|lane| batch.fail(lane, Error::ChangedSign(name.clone())));
            }
        }
        lanes.without(batch.faulty)
    }

    /// Any failure is left for the lanes to meet one by one, so that it is charged to its own.
    fn measure_together(&mut self, demand: &Demand, batch: &mut Batch, lanes: Mask) -> bool {
        let circuit = &self.compiled.circuit;
        if circuit.commutates() || lanes.count() <= 1 {
            return false;
        }
        let solver = self.lanes.get_or_insert_with(|| Solver::new(circuit));
        let solved = solver.solve_timed(demand, &mut batch.vars).is_ok();
        self.work.solves += if solved { lanes.count() as u64 } else { 0 };
        solved
    }

    fn measure_alone(&mut self, demand: &Demand, batch: &mut Batch, lane: usize) {
        self.scalar_vars.clear();
        self.scalar_vars
            .extend(batch.vars.iter().map(|var| var.0[lane]));
        if let Some(values) = self
            .tiles
            .as_mut()
            .and_then(|tiles| tiles.read(&self.scalar_vars))
        {
            values.for_each(|(var, value)| batch.vars[var].0[lane] = value);
            self.work.interpolations += 1;
            return;
        }
        self.work.solves += 1;
        match self
            .scalar
            .solve(demand, &mut self.scalar_vars, &mut batch.warm[lane])
        {
            Ok(()) => demand
                .vars()
                .for_each(|var| batch.vars[var].0[lane] = self.scalar_vars[var]),
            Err(error) => batch.fail(lane, error),
        }
    }
}
