//! Monte Carlo: blocks of samples spread over rayon's threads, and their statistics.
//!
//! A block is a fixed range of samples, and everything that is gathered from blocks is either a
//! count or is combined in a fixed order. So threads and shards cannot change a result.

mod draws;
mod histogram;
mod moments;
mod spread;
mod summary;
mod tally;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

pub(crate) use draws::Draws;
pub use draws::Posterior;
pub use summary::{BLife, Band, Summary};
pub use tally::Tally;

use crate::lanes::{LANES, Lanes};
use crate::life::Worker;
use crate::{Error, Simulator, Unit};
use histogram::Scale;
use moments::Moments;
use spread::Gatherer;

/// Up to this many samples every value is kept, and quantiles are exact.
const MOST_KEPT: usize = 1024;
/// The samples that place the histograms' bins.
const PILOT: usize = 128;
/// Report times times signals, when there are many samples.
const MOST_CELLS: usize = 100_000;

/// Which units a run follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Population {
    /// The one whose inputs have their central values.
    Nominal,
    /// Units drawn from the inputs' distributions.
    Drawn { samples: usize, seed: u64 },
    /// One of those, exactly as it ages among the others.
    Replay {
        sample: usize,
        samples: usize,
        seed: u64,
    },
}

/// What a run is to do.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// How long the units are followed.
    pub duration_h: f64,
    /// The number of even report times, zero included.
    pub points: usize,
    /// The units.
    pub population: Population,
    /// Solves every operating point, where some could be interpolated.
    pub exact: bool,
    /// Narrows the draws to what measurements allow.
    pub posterior: Option<Posterior>,
}

impl Plan {
    fn time_h(&self) -> Vec<f64> {
        let last = self.points.max(2) - 1;
        (0..=last)
            .map(|point| self.duration_h * point as f64 / last as f64)
            .collect()
    }

    pub(crate) fn seed(&self) -> Option<u64> {
        match self.population {
            Population::Nominal => None,
            Population::Drawn { seed, .. } | Population::Replay { seed, .. } => Some(seed),
        }
    }
}

struct Run<'a> {
    simulator: &'a Simulator,
    plan: &'a Plan,
    time_h: Vec<f64>,
    draws: Draws,
    /// The number of samples that are drawn, and that share a block.
    drawn: usize,
    block_size: usize,
}

impl Simulator {
    /// Follows the units of one shard, `(index from 0, count)`, on the current rayon pool.
    /// `progress` is told of each number of samples that is done.
    pub fn run(
        &self,
        plan: &Plan,
        shard: (usize, usize),
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Tally, Error> {
        let drawn = match plan.population {
            Population::Nominal => 1,
            Population::Drawn { samples, .. } | Population::Replay { samples, .. } => {
                samples.max(1)
            }
        };
        // Large blocks share the integrator's overhead; small ones keep all threads busy.
        let block_size = LANES * (drawn / 1024).clamp(1, 16);
        let run = Run {
            simulator: self,
            plan,
            time_h: plan.time_h(),
            draws: self.draws(plan),
            drawn,
            block_size,
        };
        let (samples, blocks) = match plan.population {
            Population::Replay { .. } => (1, 1),
            _ => (drawn, drawn.div_ceil(block_size)),
        };
        let cells = run.time_h.len() * self.system().signals.len();
        if cells > MOST_CELLS && samples > MOST_CELLS * MOST_KEPT / cells {
            return Err(Error::TooLarge {
                what: "the number of report times × signals",
                limit: MOST_CELLS,
            });
        }
        let scales = (samples > MOST_KEPT).then(|| run.pilot(cells));
        let mut tally = Tally::empty(
            self.system(),
            run.time_h.clone(),
            (samples, blocks),
            run.draws.clone(),
            scales,
        );
        let (index, count) = (shard.0, shard.1.max(1));
        run.gather(
            blocks * index / count..blocks * (index + 1).min(count) / count,
            &mut tally,
            progress,
        );
        Ok(tally)
    }
}

impl<'a> Run<'a> {
    fn worker(&self) -> Worker<'a> {
        self.simulator
            .worker((!self.plan.exact).then_some(self.drawn))
    }

    /// Ages and judges some samples, or `only` one among them; `record` gets the index of a cell
    /// and its values. Gives the samples that were reported, in the order of the worker's fates.
    fn follow(
        &self,
        worker: &mut Worker,
        samples: Range<usize>,
        only: Option<usize>,
        mut record: impl FnMut(usize, &[Lanes]),
    ) -> Vec<usize> {
        let mut units: Vec<Unit> = samples
            .clone()
            .map(|sample| self.simulator.draw(&self.draws, sample))
            .collect();
        let mut order = worker.by_pace(&units);
        let take = |index: &usize| Unit {
            values: std::mem::take(&mut units[*index].values),
        };
        let units: Vec<Unit> = order.iter().map(take).collect();
        order.iter_mut().for_each(|index| *index += samples.start);
        worker.focus(order.iter().position(|&sample| only == Some(sample)));
        worker.age(&units, self.plan.duration_h);
        let signals = self.simulator.system().signals.len();
        worker.judge(&self.time_h, |time, signal, values| {
            record(time * signals + signal, values)
        });
        only.map_or(order, |sample| vec![sample])
    }

    /// The samples that age together, and the only one among them that is reported, if not all are.
    fn samples_of(&self, block: usize) -> (Range<usize>, Option<usize>) {
        let only = match self.plan.population {
            Population::Replay { sample, .. } => Some(sample),
            _ => None,
        };
        let first = only.map_or(block, |sample| sample / self.block_size) * self.block_size;
        let drawn = self.drawn.max(only.map_or(0, |sample| sample + 1));
        (first..drawn.min(first + self.block_size), only)
    }

    fn pilot(&self, cells: usize) -> Vec<Scale> {
        const SIZE: usize = 2 * LANES;
        let blocks: Vec<Vec<f64>> = (0..PILOT / SIZE)
            .into_par_iter()
            .map(|block| {
                let mut table = Vec::with_capacity(cells * SIZE);
                let samples = block * SIZE..(block + 1) * SIZE;
                self.follow(&mut self.worker(), samples, None, |_, values| {
                    table.extend(values.iter().flat_map(|v| v.0))
                });
                table
            })
            .collect();
        let values = |cell: usize| {
            blocks
                .iter()
                .flat_map(move |table| &table[cell * SIZE..][..SIZE])
                .copied()
        };
        (0..cells)
            .into_par_iter()
            .map(|cell| Scale::around(values(cell)))
            .collect()
    }

    fn gather(&self, blocks: Range<usize>, tally: &mut Tally, progress: &(dyn Fn(usize) + Sync)) {
        let (cells, scales) = (tally.cells(), tally.scales().map(<[Scale]>::to_vec));
        let (next, tally) = (AtomicUsize::new(blocks.start), Mutex::new(tally));
        let lock = || tally.lock().unwrap_or_else(PoisonError::into_inner);
        (0..rayon::current_num_threads().min(blocks.len()))
            .into_par_iter()
            .for_each(|_| {
                let (mut worker, mut gatherer) =
                    (self.worker(), Gatherer::new(cells, scales.as_deref()));
                while let Some(block) = Some(next.fetch_add(1, Ordering::Relaxed))
                    .filter(|block| blocks.contains(block))
                {
                    let (samples, only) = self.samples_of(block);
                    let mut moments = vec![Moments::NONE; cells];
                    gatherer.make_room(samples.len());
                    let reported = self.follow(&mut worker, samples, only, |cell, values| {
                        moments[cell] = Moments::of(values);
                        gatherer.add(cell, values, &moments[cell]);
                    });
                    lock().add_block(block, &reported, moments, &mut worker);
                    progress(reported.len());
                }
                let spread = gatherer.finish();
                lock().spread.absorb(spread);
            });
    }
}
