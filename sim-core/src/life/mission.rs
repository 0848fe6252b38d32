//! A profile reduced to the few conditions that are solved in each step of a life.
//!
//! Rows that respond alike form a group, which is solved at one of them. The others keep the ratio
//! of rates that the new nominal unit has there, so the sum over the rows is exact for that unit,
//! and for others only the change of those ratios is missed.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::grouping::Grouping;
use super::survey::{Purpose, Survey};
use super::windows::{Step, Windows};
use crate::bracket::Bracket;
use crate::compiled::Compiled;
use crate::point::Start;
use crate::{Error, Profile};

/// The share of its reserve that the worn trial unit has left: about the end of a usual life.
const WORN: f64 = 0.4;
/// Up to this many distinct rows are each solved as they are.
const MOST_EXACT: usize = 24;

#[derive(Clone)]
pub(super) struct Condition {
    /// Inputs and their values.
    pub overrides: Vec<(usize, f64)>,
    pub powered: bool,
    /// The new nominal unit in this condition.
    pub start: Start,
}

pub(crate) struct Mission {
    /// Those that age the units come first.
    pub(super) conditions: Vec<Condition>,
    /// The conditions in which limits are judged.
    pub(super) judged: Vec<usize>,
    pub(super) windows: Windows,
}

/// Rows without their durations. A value is NaN where the input keeps its usual one.
pub(super) struct Rows {
    vars: Vec<usize>,
    values: Vec<f64>,
    pub powered: Vec<bool>,
}

impl Rows {
    fn none(vars: Vec<usize>) -> Self {
        Self {
            vars,
            values: Vec::new(),
            powered: Vec::new(),
        }
    }

    fn push(&mut self, values: impl IntoIterator<Item = f64>, powered: bool) {
        self.values.extend(values);
        self.powered.push(powered);
    }

    fn select(&self, rows: impl Iterator<Item = usize>) -> Self {
        let mut chosen = Self::none(self.vars.clone());
        rows.for_each(|row| chosen.push(self.values(row).iter().copied(), self.powered[row]));
        chosen
    }

    /// Adds to `chosen` a powered row at each end of each column, unless it has one.
    fn add_ends(&self, chosen: &mut BTreeSet<usize>) {
        for column in 0..self.vars.len() {
            let value = |row: usize| self.values(row)[column];
            for sign in [1.0, -1.0] {
                let given =
                    (0..self.len()).filter(|&row| self.powered[row] && !value(row).is_nan());
                if let Some(end) =
                    given.max_by(|&a, &b| (sign * value(a)).total_cmp(&(sign * value(b))))
                    && chosen.iter().all(|&row| value(row) != value(end))
                {
                    chosen.insert(end);
                }
            }
        }
    }

    pub fn len(&self) -> usize {
        self.powered.len()
    }

    fn values(&self, row: usize) -> &[f64] {
        &self.values[row * self.vars.len()..][..self.vars.len()]
    }

    pub fn overrides(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.vars
            .iter()
            .copied()
            .zip(self.values(row).iter().copied())
            .filter(|(_, value)| !value.is_nan())
    }
}

impl Mission {
    /// One condition for the whole life.
    pub fn constant(compiled: &Compiled, nominal: &Start) -> Self {
        Self {
            conditions: vec![Condition {
                overrides: Vec::new(),
                powered: true,
                start: nominal.clone(),
            }],
            judged: vec![0],
            windows: Windows::constant(compiled.owners.len()),
        }
    }

    /// About how many lives in one condition cost as much as one under this mission.
    pub fn effort(&self) -> usize {
        self.conditions.len()
    }

    /// `others` are units far out in the tolerances, each as its variables and their values.
    pub fn of(
        profile: &Profile,
        compiled: &Compiled,
        nominal: &Start,
        others: &[Vec<(usize, f64)>],
    ) -> Result<Self, Error> {
        let (distinct, kinds) = distinct_rows(profile);
        let mut hours = vec![0.0; distinct.len()];
        kinds
            .iter()
            .zip(&profile.durations_h)
            .for_each(|(&row, more)| hours[row] += more);
        let new = Survey::of(compiled, nominal, &distinct, Purpose::NewUnit)?;
        let (worn_unit, distance) = wear(compiled, nominal, &new.changes(&hours));
        let worn = Survey::of(compiled, &worn_unit, &distinct, Purpose::WornUnit).ok();

        let (on, off): (Vec<usize>, Vec<usize>) =
            (0..distinct.len()).partition(|&row| distinct.powered[row]);
        let mut group_of: Vec<usize> = (0..distinct.len()).collect();
        let (mut rows, mut judged_rows) = (group_of.clone(), BTreeSet::new());
        if distinct.len() <= MOST_EXACT {
            judged_rows.extend(on);
        } else {
            let try_unit = |values: &Vec<(usize, f64)>| {
                let mut unit = worn_unit.clone();
                values
                    .iter()
                    .for_each(|&(var, value)| unit.vars[var] = value);
                Survey::of(compiled, &unit, &distinct, Purpose::RatesOnly).ok()
            };
            let trials: Vec<Survey> = others.par_iter().filter_map(try_unit).collect();
            let grouping = Grouping::new(&hours, &new, worn.iter().chain(&trials));
            rows.clear();
            for group in grouping.split([on, off]) {
                group
                    .members
                    .iter()
                    .for_each(|&row| group_of[row] = rows.len());
                rows.push(grouping.representative(&group));
            }
            judged_rows.extend([&new].into_iter().chain(&worn).flat_map(Survey::worst_rows));
            distinct.add_ends(&mut judged_rows);
        }
        let centres: Vec<&[f64]> = rows.iter().map(|&row| new.rates(row)).collect();
        let steps = kinds
            .iter()
            .zip(&profile.durations_h)
            .map(|(&row, &hours)| Step {
                hours,
                group: group_of[row],
                new: new.rates(row),
                worn: worn.as_ref().unwrap_or(&new).rates(row),
            });
        let windows = Windows::of(steps, &centres, distance);

        let mut judged: Vec<usize> = (rows.len()..).take(judged_rows.len()).collect();
        let mut chosen = distinct.select(rows.into_iter().chain(judged_rows));
        // A unit that is only ever stored is judged as it would be when taken out and switched on.
        if judged.is_empty() {
            judged.push(chosen.len());
            chosen.push(distinct.vars.iter().map(|_| f64::NAN), true);
        }
        let mut starts = vec![Start::default(); chosen.len()];
        Survey::of(compiled, nominal, &chosen, Purpose::Starts(&mut starts))?;
        let conditions = starts
            .into_iter()
            .enumerate()
            .map(|(row, start)| Condition {
                overrides: chosen.overrides(row).collect(),
                powered: chosen.powered[row],
                start,
            });
        Ok(Self {
            conditions: conditions.collect(),
            judged,
            windows,
        })
    }
}

/// The nominal unit once its states have moved along `changes` until a part is worn, and the sum
/// of how far they moved.
fn wear(compiled: &Compiled, nominal: &Start, changes: &[f64]) -> (Start, f64) {
    let largest = changes.iter().fold(f64::MIN_POSITIVE, |largest, change| {
        largest.max(change.abs())
    });
    let (mut unit, when_new) = (nominal.clone(), compiled.reserves.evaluate(&nominal.vars));
    let mut left_after = |way: f64| {
        for (&var, change) in compiled.states.vars.iter().zip(changes) {
            unit.vars[var] = nominal.vars[var] + way * change / largest;
        }
        let reserves = compiled
            .reserves
            .evaluate(&unit.vars)
            .into_iter()
            .zip(&when_new);
        reserves.fold(1.0, |least, (reserve, new)| f64::min(least, reserve / new)) - WORN
    };
    let way = match left_after(1.0) {
        left if left < 0.0 => {
            Bracket::new((0.0, 1.0 - WORN), (1.0, left)).solve(0.01, 1e-9, left_after)
        }
        _ => 1.0,
    };
    let distance: f64 = changes
        .iter()
        .map(|change| way * change.abs() / largest)
        .sum();
    (unit, distance.max(1e-9))
}

/// The distinct rows, and which of them each row of the profile is.
fn distinct_rows(profile: &Profile) -> (Rows, Vec<usize>) {
    let mut distinct = Rows::none(profile.columns.iter().map(|column| column.0.0).collect());
    let (mut known, mut key) = (HashMap::<Vec<u64>, usize>::new(), Vec::new());
    let kinds = profile.powered.iter().enumerate().map(|(row, &powered)| {
        let values = || {
            profile
                .columns
                .iter()
                .map(|column| column.1[row].unwrap_or(f64::NAN))
        };
        key.clear();
        key.extend(values().map(f64::to_bits).chain([u64::from(powered)]));
        known.get(&key).copied().unwrap_or_else(|| {
            known.insert(key.clone(), distinct.len());
            distinct.push(values(), powered);
            distinct.len() - 1
        })
    });
    let kinds = kinds.collect();
    (distinct, kinds)
}
