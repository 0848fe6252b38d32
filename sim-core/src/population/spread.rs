//! What is kept of each cell's values for its quantiles: all of them, or a histogram.

use serde::{Deserialize, Serialize};

use super::histogram::{self, BINS, Scale};
use super::moments::Moments;
use crate::lanes::Lanes;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Spread {
    /// Sorted.
    Values(Vec<Vec<f64>>),
    /// The bins that are not empty, in order, with their counts.
    Counts(Vec<Vec<(u16, u32)>>),
}

impl Spread {
    pub fn empty(cells: usize, binned: bool) -> Self {
        if binned {
            Self::Counts(vec![Vec::new(); cells])
        } else {
            Self::Values(vec![Vec::new(); cells])
        }
    }

    pub fn cells(&self) -> usize {
        match self {
            Self::Values(cells) => cells.len(),
            Self::Counts(cells) => cells.len(),
        }
    }

    pub fn absorb(&mut self, other: Self) {
        match (self, other) {
            (Self::Values(mine), Self::Values(theirs)) => {
                for (mine, theirs) in mine.iter_mut().zip(theirs) {
                    mine.extend(theirs);
                    mine.sort_by(f64::total_cmp);
                }
            }
            (Self::Counts(mine), Self::Counts(theirs)) => {
                for (mine, theirs) in mine.iter_mut().zip(theirs) {
                    mine.extend(theirs);
                    mine.sort_by_key(|bin| bin.0);
                    mine.dedup_by(|later, kept| {
                        kept.1 = kept
                            .1
                            .saturating_add(if later.0 == kept.0 { later.1 } else { 0 });
                        later.0 == kept.0
                    });
                }
            }
            _ => {}
        }
    }

    pub fn quantile(
        &self,
        cell: usize,
        scale: Option<&Scale>,
        moments: &Moments,
        fraction: f64,
    ) -> f64 {
        match (self, scale) {
            (Self::Values(cells), _) => histogram::quantile(&cells[cell], fraction),
            (Self::Counts(cells), Some(scale)) => {
                scale.quantile(&cells[cell], (moments.min, moments.max), fraction)
            }
            (Self::Counts(_), None) => f64::NAN,
        }
    }
}

/// One thread's share of a [`Spread`], in the form that is quick to add to.
pub(super) struct Gatherer<'a> {
    spread: Spread,
    scales: &'a [Scale],
    /// Every bin of every cell. They are narrow to fit the cache, and emptied before they overflow.
    counts: Vec<u16>,
    counted: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(cells: usize, scales: Option<&'a [Scale]>) -> Self {
        let (spread, scales) = (
            Spread::empty(cells, scales.is_some()),
            scales.unwrap_or_default(),
        );
        Self {
            spread,
            scales,
            counts: vec![0; scales.len() * BINS],
            counted: 0,
        }
    }

    /// To be called before the values of so many samples are added.
    pub fn make_room(&mut self, samples: usize) {
        if self.counted + samples > usize::from(u16::MAX) {
            self.empty_counts();
        }
        self.counted += samples;
    }

    pub fn add(&mut self, cell: usize, values: &[Lanes], moments: &Moments) {
        if let Spread::Values(cells) = &mut self.spread {
            let values = values.iter().flat_map(|lanes| lanes.0);
            return cells[cell].extend(values.filter(|value| !value.is_nan()));
        }
        let (scale, counts) = (&self.scales[cell], &mut self.counts[cell * BINS..]);
        if moments.min == moments.max {
            let once = Lanes::from_fn(|lane| if lane == 0 { moments.min } else { f64::NAN });
            scale.count(&[once], moments.count as u16, counts);
        } else {
            scale.count(values, 1, counts);
        }
    }

    pub fn finish(mut self) -> Spread {
        self.empty_counts();
        self.spread
    }

    fn empty_counts(&mut self) {
        let take = |counts: &mut [u16]| {
            let used = (0..).zip(counts).filter(|(_, count)| **count > 0);
            used.map(|(bin, count)| (bin, u32::from(std::mem::take(count))))
                .collect()
        };
        self.spread.absorb(Spread::Counts(
            self.counts.chunks_exact_mut(BINS).map(take).collect(),
        ));
        self.counted = 0;
    }
}
