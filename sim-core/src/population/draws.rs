//! The standard normal scores from which each sample's inputs are made.

use serde::{Deserialize, Serialize};

use crate::distribution::Stream;

/// What measurements say of the scores of the uncertain inputs: they are `mean + factor·z`, where
/// `z` are independent standard normal draws.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Posterior {
    /// One for each uncertain input.
    pub mean: Vec<f64>,
    /// A square matrix, row by row.
    pub factor: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Draws {
    /// `None` for the nominal unit.
    pub seed: Option<u64>,
    pub paths: Vec<String>,
    pub posterior: Option<Posterior>,
}

impl Draws {
    pub fn scores(&self, sample: usize) -> Vec<f64> {
        let draw = |path: &String| {
            self.seed
                .map_or(0.0, |seed| Stream::new(seed, path).score(sample))
        };
        let draws: Vec<f64> = self.paths.iter().map(draw).collect();
        match &self.posterior {
            Some(Posterior { mean, factor }) if !draws.is_empty() => {
                let rows = mean.iter().zip(factor.chunks(draws.len()));
                rows.map(|(mean, row)| {
                    mean + row.iter().zip(&draws).map(|(f, z)| f * z).sum::<f64>()
                })
                .collect()
            }
            _ => draws,
        }
    }

    /// The scores, scaled to a mean of 0 and a deviation of 1 over the population.
    pub fn standard_scores(&self, sample: usize) -> Vec<f64> {
        let mut scores = self.scores(sample);
        if let Some(Posterior { mean, factor }) = &self.posterior {
            let rows = mean.iter().zip(factor.chunks(scores.len().max(1)));
            for (score, (mean, row)) in scores.iter_mut().zip(rows) {
                *score = (*score - mean)
                    / row
                        .iter()
                        .map(|f| f * f)
                        .sum::<f64>()
                        .sqrt()
                        .max(f64::MIN_POSITIVE);
            }
        }
        scores
    }
}
