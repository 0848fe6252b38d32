//! A profile reduced to the few conditions that are solved in each step of a life.
//!
//! Similar rows form a group, which is solved at its centre. Within a group each row keeps the
//! ratio of rates that the new nominal unit has there, so the sum over the rows is exact for that
//! unit, and for others only the change of those ratios is missed.

use std::collections::HashMap;

use super::grouping::Grouping;
use super::survey::Surveyor;
use super::windows::Windows;
use crate::compiled::Compiled;
use crate::point::Start;
use crate::{Error, Profile};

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
    pub vars: Vec<usize>,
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

    pub fn len(&self) -> usize {
        self.powered.len()
    }

    pub fn values(&self, row: usize) -> &[f64] {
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

    pub fn of(profile: &Profile, compiled: &Compiled, nominal: &Start) -> Result<Self, Error> {
        let (distinct, kinds) = distinct_rows(profile);
        let mut surveyor = Surveyor::new(compiled, nominal);
        let survey = surveyor.survey(&distinct, None)?;
        let exact = distinct.len() <= MOST_EXACT;

        let mut chosen = Rows::none(distinct.vars.clone());
        let (mut group_of, mut judged): (Vec<usize>, Vec<usize>) =
            ((0..distinct.len()).collect(), Vec::new());
        if exact {
            (0..distinct.len()).for_each(|row| {
                chosen.push(distinct.values(row).iter().copied(), distinct.powered[row])
            });
            judged.extend((0..distinct.len()).filter(|&row| distinct.powered[row]));
        } else {
            let grouping = Grouping::new(
                &distinct,
                nominal,
                &survey,
                kinds.iter().zip(&profile.durations_h),
            );
            for (index, members) in grouping.split().iter().enumerate() {
                members.iter().for_each(|&row| group_of[row] = index);
                chosen.push(grouping.centre(members), distinct.powered[members[0]]);
            }
        }
        let groups = chosen.len();
        if !exact {
            for row in surveyor.worst_rows(&distinct, &survey) {
                judged.push(chosen.len());
                chosen.push(distinct.values(row).iter().copied(), true);
            }
        }
        // A unit that is only ever stored is judged as it would be when taken out and switched on.
        if judged.is_empty() {
            judged.push(chosen.len());
            chosen.push(distinct.vars.iter().map(|_| f64::NAN), true);
        }

        let mut starts = vec![Start::default(); chosen.len()];
        let at_centres = surveyor.survey(&chosen, Some(&mut starts))?;
        let conditions = starts
            .into_iter()
            .enumerate()
            .map(|(row, start)| Condition {
                overrides: chosen.overrides(row).collect(),
                powered: chosen.powered[row],
                start,
            });
        let row = |row: usize| (group_of[kinds[row]], survey.rates(kinds[row]));
        let centres: Vec<&[f64]> = (0..groups).map(|group| at_centres.rates(group)).collect();
        Ok(Self {
            conditions: conditions.collect(),
            judged,
            windows: Windows::of(&profile.durations_h, row, &centres),
        })
    }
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
