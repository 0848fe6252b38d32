//! Everything that is gathered from some blocks of a run. Shards store it, so its serial form is a
//! file format.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::draws::Draws;
use super::histogram::Scale;
use super::moments::{Moments, Node, Tree};
use super::spread::Spread;
use crate::life::Worker;
use crate::{Error, System, Work};

/// How many of the solver's reasons are kept.
const MOST_REASONS: usize = 5;

/// What all shards of a run have in common.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Heading {
    pub time_h: Vec<f64>,
    pub signals: usize,
    pub samples: usize,
    blocks: usize,
    pub causes: Vec<String>,
    pub parts: Vec<String>,
    pub draws: Draws,
    pub scales: Option<Vec<Scale>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Outcome {
    /// The hour, and the index of the cause.
    Failed(f64, u32),
    Censored,
    /// The solver stopped before the unit failed.
    Unknown,
}

/// The statistics of a run, or of a shard of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub(super) heading: Heading,
    /// Those of each block's samples.
    pub(super) outcomes: BTreeMap<usize, Vec<Outcome>>,
    pub(super) moments: Tree,
    pub(super) spread: Spread,
    pub(super) spent: Vec<usize>,
    watches: Vec<f64>,
    pub(super) unfinished: usize,
    pub(super) reasons: Vec<(usize, String)>,
    pub(super) work: Work,
}

impl Tally {
    pub(super) fn empty(
        system: &System,
        time_h: Vec<f64>,
        (samples, blocks): (usize, usize),
        draws: Draws,
        scales: Option<Vec<Scale>>,
    ) -> Self {
        let (signals, cells) = (system.signals.len(), time_h.len() * system.signals.len());
        let parts = system.parts.iter().map(|part| part.name.clone()).collect();
        Self {
            spread: Spread::empty(cells, scales.is_some()),
            heading: Heading {
                time_h,
                signals,
                samples,
                blocks,
                causes: system.causes(),
                parts,
                draws,
                scales,
            },
            outcomes: BTreeMap::new(),
            moments: Tree::default(),
            spent: vec![0; system.parts.len()],
            watches: vec![f64::MIN; system.watches.len()],
            unfinished: 0,
            reasons: Vec::new(),
            work: Work::default(),
        }
    }

    /// Joins shards, in any order, into what one run would have gathered.
    pub fn merge(parts: Vec<Self>) -> Result<Self, Error> {
        parts.iter().try_for_each(Self::check_shape)?;
        let mut parts = parts.into_iter();
        let mut whole = parts.next().ok_or(Error::Shards("there are none"))?;
        for part in parts {
            if part.heading != whole.heading {
                return Err(Error::Shards("they come from different runs"));
            }
            for (block, outcomes) in part.outcomes {
                if whole.outcomes.insert(block, outcomes).is_some() {
                    return Err(Error::Shards("some samples are in two of them"));
                }
            }
            part.moments
                .0
                .into_iter()
                .for_each(|node| whole.moments.insert(node));
            whole.spread.absorb(part.spread);
            whole.unfinished += part.unfinished;
            whole.add_totals(part.spent, part.watches, part.reasons, part.work);
        }
        Ok(whole)
    }

    /// The largest value of each of `System::watches` at any age, in any sample and condition.
    pub fn watches(&self) -> &[f64] {
        &self.watches
    }

    pub(super) fn cells(&self) -> usize {
        self.heading.time_h.len() * self.heading.signals
    }

    pub(super) fn scales(&self) -> Option<&[Scale]> {
        self.heading.scales.as_deref()
    }

    pub(super) fn add_block(
        &mut self,
        block: usize,
        samples: &[usize],
        cells: Vec<Moments>,
        worker: &mut Worker,
    ) {
        let (mut outcomes, mut reasons) = (Vec::with_capacity(samples.len()), Vec::new());
        let mut fates: Vec<_> = samples.iter().copied().zip(worker.fates()).collect();
        fates.sort_unstable_by_key(|fate| fate.0);
        for (sample, fate) in fates {
            reasons.extend(
                fate.fault
                    .iter()
                    .map(|(_, error)| (sample, error.to_string())),
            );
            outcomes.push(match (fate.failure, &fate.fault) {
                (Some((hour, cause)), _) => Outcome::Failed(hour, cause as u32),
                (None, None) => Outcome::Censored,
                (None, Some(_)) => Outcome::Unknown,
            });
        }
        self.outcomes.insert(block, outcomes);
        self.moments.insert(Node {
            first: block,
            level: 0,
            cells,
        });
        self.unfinished += reasons.len();
        let work = std::mem::take(&mut worker.solver.work);
        self.add_totals(worker.spent(), worker.watches(), reasons, work);
    }

    fn add_totals(
        &mut self,
        spent: impl IntoIterator<Item = usize>,
        watches: impl IntoIterator<Item = f64>,
        reasons: Vec<(usize, String)>,
        work: Work,
    ) {
        self.spent
            .iter_mut()
            .zip(spent)
            .for_each(|(total, more)| *total += more);
        self.watches
            .iter_mut()
            .zip(watches)
            .for_each(|(largest, other)| *largest = largest.max(other));
        self.reasons.extend(reasons);
        self.reasons.sort();
        self.reasons.truncate(MOST_REASONS);
        self.work += work;
    }

    pub(super) fn check_whole(&self) -> Result<(), Error> {
        self.check_shape()?;
        let whole = self.outcomes.keys().copied().eq(0..self.heading.blocks)
            && self.outcomes.values().map(Vec::len).sum::<usize>() == self.heading.samples;
        whole
            .then_some(())
            .ok_or(Error::Shards("some samples are in none of them"))
    }

    /// A tally may come from a file, so nothing in it is indexed before this.
    fn check_shape(&self) -> Result<(), Error> {
        let cells = self
            .heading
            .time_h
            .len()
            .saturating_mul(self.heading.signals);
        let known = |outcome: &Outcome| match outcome {
            Outcome::Failed(_, cause) => (*cause as usize) < self.heading.causes.len(),
            _ => true,
        };
        let sound = self.spread.cells() == cells
            && matches!(self.spread, Spread::Counts(_)) == self.scales().is_some()
            && self.scales().is_none_or(|scales| scales.len() == cells)
            && self
                .moments
                .0
                .iter()
                .all(|node| node.cells.len() == cells && node.level < 32)
            && self.outcomes.values().flatten().all(known);
        sound
            .then_some(())
            .ok_or(Error::Shards("one of them is damaged"))
    }
}
