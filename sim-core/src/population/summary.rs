//! The answers of a run: bands of the signals, the lives, and what drives them.

use std::collections::BTreeMap;

use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

use super::histogram::{QUANTILES, quantile};
use super::tally::{Outcome, Tally};
use crate::distribution::normal_cdf;
use crate::{Error, Work};

/// A signal over the population, at each report time.
#[derive(Clone, Debug, Default, PartialEq)]
#[allow(missing_docs)]
pub struct Band {
    pub mean: Vec<f64>,
    pub sd: Vec<f64>,
    pub p05: Vec<f64>,
    pub p50: Vec<f64>,
    pub p95: Vec<f64>,
}

/// The time by which a fraction of the units has failed. Each is `None` if it is not reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BLife {
    /// The estimate.
    pub hours: Option<f64>,
    /// The lower end of its 95 % confidence interval; zero if there are too few samples to give
    /// one, and `None` if there is only one.
    pub low_h: Option<f64>,
    /// The upper end.
    pub high_h: Option<f64>,
}

/// The statistics of a whole run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The report times. They stop early if the solver lost every sample.
    pub time_h: Vec<f64>,
    /// How long the units were to be followed.
    pub duration_h: f64,
    /// The number of units.
    pub samples: usize,
    /// One for each of `System::signals`; under a profile, in its worst condition.
    pub signals: Vec<Band>,
    /// Sorted, and infinite where censored. Units lost by the solver before failing are left out.
    pub lives_h: Vec<f64>,
    /// A limited signal's name or `regulation`, and how many lives it ended; commonest first.
    pub causes: Vec<(String, usize)>,
    /// For each ageing part, in how many units it was spent.
    pub spent: Vec<(String, usize)>,
    /// The first few samples that the solver could not finish, with its reason.
    pub unfinished: Vec<(usize, String)>,
    /// How many there are in all.
    pub unfinished_count: usize,
    /// See [`Tally::watches`].
    pub watches: Vec<f64>,
    /// Each uncertain input's rank correlation with life, strongest first; empty if lives are
    /// equal.
    pub ranking: Vec<(String, f64)>,
    /// What it cost.
    pub work: Work,
}

impl Summary {
    /// The interval is between two order statistics, so it assumes nothing of the distribution.
    pub fn b_life(&self, fraction: f64) -> BLife {
        let (lives, reached) = (&self.lives_h, |hours: f64| {
            hours.is_finite().then_some(hours)
        });
        let mut hours = quantile(lives, fraction);
        // With a censored neighbour there is nothing to interpolate to, yet the fraction may be
        // reached.
        if !hours.is_finite() {
            let failures = (fraction * lives.len() as f64).ceil() as usize;
            hours = lives.get(failures.max(1) - 1).copied().unwrap_or(f64::NAN);
        }
        let mut life = BLife {
            hours: reached(hours),
            low_h: None,
            high_h: None,
        };
        if let Some(failures) = Binomial::new(fraction, lives.len() as u64)
            .ok()
            .filter(|_| lives.len() > 1)
        {
            let fewest_with = |probability: f64| {
                let (mut low, mut high) = (0, lives.len());
                while low < high {
                    let middle = (low + high) / 2;
                    (low, high) = if failures.cdf(middle as u64) < probability {
                        (middle + 1, high)
                    } else {
                        (low, middle)
                    };
                }
                low
            };
            life.low_h = fewest_with(0.025)
                .checked_sub(1)
                .map_or(Some(0.0), |rank| reached(lives[rank]));
            life.high_h = lives.get(fewest_with(0.975)).copied().and_then(reached);
        }
        life
    }

    /// The fraction of the units that has failed by then.
    pub fn failed_fraction(&self, by_h: f64) -> f64 {
        let failed = self
            .lives_h
            .partition_point(|&life| life <= by_h && life.is_finite());
        failed as f64 / self.lives_h.len().max(1) as f64
    }
}

impl Tally {
    /// Fails unless the tally holds the whole run, and some life is known.
    pub fn summary(&self) -> Result<Summary, Error> {
        self.check_whole()?;
        let heading = &self.heading;
        let answered = |time: &usize| self.moments.total(time * heading.signals).count > 0.0;
        let times = (0..heading.time_h.len())
            .take_while(|time| heading.signals == 0 || answered(time))
            .count();
        let unknown = self
            .outcomes
            .values()
            .flatten()
            .all(|outcome| *outcome == Outcome::Unknown);
        if let Some((_, reason)) = self.reasons.first().filter(|_| unknown || times == 0) {
            return Err(Error::NoSample(reason.clone()));
        }
        let (mut lives, mut causes) = (
            Vec::with_capacity(heading.samples),
            BTreeMap::<&str, usize>::new(),
        );
        for (sample, outcome) in self.outcomes.values().flatten().enumerate() {
            match *outcome {
                Outcome::Failed(hour, cause) => {
                    lives.push((hour, sample));
                    *causes.entry(&heading.causes[cause as usize]).or_default() += 1;
                }
                Outcome::Censored => lives.push((f64::INFINITY, sample)),
                Outcome::Unknown => {}
            }
        }
        lives.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut causes: Vec<_> = causes
            .into_iter()
            .map(|(cause, count)| (cause.to_owned(), count))
            .collect();
        causes.sort_by_key(|cause| std::cmp::Reverse(cause.1));
        Ok(Summary {
            time_h: heading.time_h[..times].to_vec(),
            duration_h: heading.time_h.last().copied().unwrap_or(0.0),
            samples: heading.samples,
            signals: (0..heading.signals)
                .map(|signal| self.band(signal, times))
                .collect(),
            ranking: self.ranking(&lives),
            lives_h: lives.into_iter().map(|life| life.0).collect(),
            causes,
            spent: heading
                .parts
                .iter()
                .cloned()
                .zip(self.spent.iter().copied())
                .collect(),
            unfinished: self.reasons.clone(),
            unfinished_count: self.unfinished,
            watches: self.watches().to_vec(),
            work: self.work,
        })
    }

    fn band(&self, signal: usize, times: usize) -> Band {
        let mut band = Band::default();
        for cell in (signal..self.cells())
            .step_by(self.heading.signals)
            .take(times)
        {
            let (moments, scale) = (
                self.moments.total(cell),
                self.scales().map(|scales| &scales[cell]),
            );
            band.mean.push(moments.mean);
            band.sd.push(moments.sd());
            for (series, fraction) in [&mut band.p05, &mut band.p50, &mut band.p95]
                .into_iter()
                .zip(QUANTILES)
            {
                series.push(self.spread.quantile(cell, scale, &moments, fraction));
            }
        }
        band
    }

    /// Spearman's correlation. The draws are made again, so that none need be stored.
    fn ranking(&self, lives: &[(f64, usize)]) -> Vec<(String, f64)> {
        let (draws, count) = (&self.heading.draws, lives.len() as f64);
        let mut ranks = Vec::with_capacity(lives.len());
        // If all lives are equal but for the solver's error, ranking them would rank that error.
        let equal = lives
            .first()
            .zip(lives.last())
            .is_some_and(|(first, last)| last.0 <= first.0 * (1.0 + 1e-5));
        for ties in lives.chunk_by(|a, b| equal || a.0 == b.0) {
            let rank = ranks.len() as f64 + 0.5 * (ties.len() as f64 - count);
            ranks.extend(ties.iter().map(|life| (life.1, rank)));
        }
        let rank_squares: f64 = ranks.iter().map(|rank| rank.1 * rank.1).sum();
        if rank_squares == 0.0 {
            return Vec::new();
        }
        let add = |sums: &mut [f64; 3], more: [f64; 3]| (0..3).for_each(|k| sums[k] += more[k]);
        let chunks: Vec<Vec<[f64; 3]>> = ranks
            .par_chunks(1024)
            .map(|chunk| {
                let mut sums = vec![[0.0; 3]; draws.paths.len()];
                for &(sample, rank) in chunk {
                    for (sums, share) in sums
                        .iter_mut()
                        .zip(draws.standard_scores(sample).into_iter().map(normal_cdf))
                    {
                        add(sums, [share, share * share, share * rank]);
                    }
                }
                sums
            })
            .collect();
        let correlation = |input: usize| {
            let mut sums = [0.0; 3];
            chunks.iter().for_each(|chunk| add(&mut sums, chunk[input]));
            let squares = sums[1] - sums[0] * sums[0] / count;
            if squares > 0.0 {
                (sums[2] / (squares * rank_squares).sqrt()).clamp(-1.0, 1.0)
            } else {
                0.0
            }
        };
        let mut ranking: Vec<_> = draws
            .paths
            .iter()
            .enumerate()
            .map(|(input, path)| (path.clone(), correlation(input)))
            .collect();
        ranking.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        ranking
    }
}
