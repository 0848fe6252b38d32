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
pub(super) enum Gatherer<'a> {
    Values(Vec<Vec<f64>>),
    Counts(&'a [Scale], Vec<u32>),
}

impl<'a> Gatherer<'a> {
    pub fn new(cells: usize, scales: Option<&'a [Scale]>) -> Self {
        match scales {
            Some(scales) => Self::Counts(scales, vec![0; cells * BINS]),
            None => Self::Values(vec![Vec::new(); cells]),
        }
    }

    pub fn add(&mut self, cell: usize, values: &[Lanes], moments: &Moments) {
        match self {
            Self::Values(cells) => cells[cell].extend(
                values
                    .iter()
                    .flat_map(|lanes| lanes.0)
                    .filter(|value| !value.is_nan()),
            ),
            Self::Counts(scales, counts) if moments.min == moments.max => {
                let once = Lanes::from_fn(|lane| if lane == 0 { moments.min } else { f64::NAN });
                scales[cell].count(&[once], moments.count as u32, &mut counts[cell * BINS..]);
            }
            Self::Counts(scales, counts) => {
                scales[cell].count(values, 1, &mut counts[cell * BINS..])
            }
        }
    }

    pub fn finish(self) -> Spread {
        match self {
            Self::Values(cells) => Spread::Values(cells),
            Self::Counts(_, counts) => {
                let used = |counts: &[u32]| {
                    (0..)
                        .zip(counts.iter().copied())
                        .filter(|bin| bin.1 > 0)
                        .collect()
                };
                Spread::Counts(counts.chunks_exact(BINS).map(used).collect())
            }
        }
    }
}
