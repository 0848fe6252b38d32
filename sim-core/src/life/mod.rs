//! The slow scale: a block of units aged together, then judged against their limits.

mod ageing;
mod grouping;
mod interruptions;
mod judge;
mod mission;
mod survey;
mod track;
mod windows;

use wearout_bondgraph::Real;

pub(crate) use mission::Mission;

use crate::compiled::Compiled;
use crate::fast::Tiles;
use crate::lanes::{LANES, Lanes, Machine, Mask};
use crate::point::{Batch, Need, PointSolver};
use crate::{Error, Unit};

/// What became of one unit.
#[derive(Clone, Default)]
pub(crate) struct Fate {
    /// The hour and the cause: a limit's index, or one past the last for lost regulation.
    pub failure: Option<(f64, usize)>,
    /// The hour beyond which the solvers could not follow it, and why.
    pub fault: Option<(f64, Error)>,
}

/// Sixteen units of a block.
#[derive(Default)]
struct Group {
    members: Mask,
    reported: Mask,
    /// One for each condition of the mission.
    batches: Vec<Batch>,
    new_states: Vec<Lanes>,
    track: track::Track,
    /// The members in which each part is spent.
    spent: Vec<Mask>,
    fates: [Fate; LANES],
}

/// One thread's working memory for lifetimes.
pub(crate) struct Worker<'a> {
    compiled: &'a Compiled,
    mission: &'a Mission,
    /// The variable of each uncertain input.
    uncertain: &'a [usize],
    pub solver: PointSolver<'a>,
    initial: Machine<'a, Lanes>,
    judge: judge::Judge<'a>,
    groups: Vec<Group>,
    /// The hours that the tracks' clocks count as 1.
    horizon_h: f64,
    /// The only unit of a block that is reported, if not all are.
    focus: Option<usize>,
}

impl<'a> Worker<'a> {
    pub fn new(
        compiled: &'a Compiled,
        mission: &'a Mission,
        uncertain: &'a [usize],
        tiles: Option<&'a Tiles>,
    ) -> Self {
        Self {
            compiled,
            mission,
            uncertain,
            solver: PointSolver::new(compiled, tiles),
            initial: Machine::new(&compiled.states.program),
            judge: judge::Judge::new(compiled),
            groups: Vec::new(),
            horizon_h: 0.0,
            focus: None,
        }
    }

    /// Reports one unit alone, though its block is aged and judged as a whole.
    pub fn focus(&mut self, unit: Option<usize>) {
        self.focus = unit;
    }

    /// The indices of units by how fast they begin to age. Lanes that dry out together waste less
    /// time waiting for each other.
    pub fn by_pace(&mut self, units: &[Unit]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..units.len()).collect();
        if units.len() > LANES && !self.compiled.circuit.commutates() {
            self.load(units);
            let (mut rates, mut paces) = (Machine::new(&self.compiled.rates), Vec::new());
            for group in &mut self.groups {
                let batch = &mut group.batches[0];
                batch.set_states(self.compiled, &group.new_states);
                self.solver.solve(batch, Need::Ageing, group.members);
                rates.run(&batch.vars);
                let states = 0..group.new_states.len();
                paces.extend(
                    states
                        .fold(Lanes::splat(0.0), |sum, state| {
                            sum + rates.output(state).abs()
                        })
                        .0,
                );
            }
            order.sort_by(|&a, &b| paces[a].total_cmp(&paces[b]));
        }
        order
    }

    /// Ages a block of units. The outcome depends on the block alone, not on earlier ones.
    pub fn age(&mut self, units: &[Unit], duration_h: f64) {
        self.load(units);
        self.horizon_h = self.mission.windows.horizon_h(duration_h);
        if self.horizon_h > 0.0 && !self.compiled.owners.is_empty() {
            ageing::integrate(self);
        }
    }

    fn load(&mut self, units: &[Unit]) {
        self.solver.forget();
        self.groups
            .resize_with(units.len().div_ceil(LANES), Group::default);
        for (index, (group, units)) in self.groups.iter_mut().zip(units.chunks(LANES)).enumerate() {
            group.members = Mask::first(units.len());
            group.reported = group
                .members
                .filter(|lane| self.focus.is_none_or(|unit| unit == index * LANES + lane));
            group.fates = Default::default();
            group.spent.clear();
            group.spent.resize(self.compiled.parts, Mask::default());
            group
                .batches
                .resize_with(self.mission.conditions.len(), Batch::default);
            for (batch, condition) in group.batches.iter_mut().zip(&self.mission.conditions) {
                batch.restart(&condition.start, condition.powered);
                batch.set_units(self.uncertain, units);
                for &(var, value) in &condition.overrides {
                    batch.vars[var] = Lanes::splat(value);
                }
            }
            self.initial.run(&group.batches[0].vars);
            group.new_states.clear();
            group
                .new_states
                .extend((0..self.compiled.owners.len()).map(|state| self.initial.output(state)));
            group.track.clear(group.new_states.len());
        }
    }

    /// The slow states of the first unit.
    pub fn states_at(&mut self, age_h: f64) -> Result<Vec<Lanes>, Error> {
        let group = &mut self.groups[0];
        if let Some((_, error)) = &group.fates[0].fault {
            return Err(error.clone());
        }
        let mut states = group.new_states.clone();
        group.states_at(
            self.mission,
            self.horizon_h,
            Lanes::splat(age_h),
            &mut states,
        );
        Ok(states)
    }

    pub fn fates(&self) -> impl Iterator<Item = &Fate> {
        self.groups
            .iter()
            .flat_map(|group| group.reported.lanes().map(|lane| &group.fates[lane]))
    }

    /// How many units have each part spent.
    pub fn spent(&self) -> impl Iterator<Item = usize> {
        (0..self.compiled.parts).map(|part| {
            self.groups
                .iter()
                .map(|group| group.spent[part].and(group.reported).count())
                .sum()
        })
    }
}

impl Group {
    fn states_at(&mut self, mission: &Mission, horizon_h: f64, age_h: Lanes, states: &mut [Lanes]) {
        states.copy_from_slice(&self.new_states);
        let per_hour = Lanes::splat(horizon_h.recip());
        if !mission.windows.warps() {
            return self.track.read(age_h * per_hour, 0, states);
        }
        for state in 0..states.len() {
            let warped = Lanes::from_fn(|lane| mission.windows.warp(state, age_h.0[lane]));
            self.track
                .read(warped * per_hour, state, &mut states[state..=state]);
        }
    }

    /// Charges the faults of a condition's last solve to their units, and gives the other lanes.
    fn absorb_faults(&mut self, condition: usize, age_h: Lanes, lanes: Mask) -> Mask {
        let batch = &self.batches[condition];
        for (lane, error) in batch.faults() {
            self.fates[lane].fault = Some((age_h.0[lane], error.clone()));
        }
        lanes.without(batch.faulty)
    }
}
