//! What readings say of inputs that were standard normal: Gauss-Newton to the most probable values,
//! and a normal distribution about them.

use nalgebra::{DMatrix, DVector};

use crate::least_squares::cost;

const MOST_STEPS: usize = 25;
/// Large enough to stand clear of a simulator's own tolerance.
const DIFFERENCE: f64 = 0.05;
/// In standard deviations of the prior.
const LONGEST_STEP: f64 = 1.5;
const SETTLED: f64 = 1e-3;

/// Readings of one quantity, in order of time.
#[derive(Clone, Debug)]
pub struct Observed {
    /// The values read.
    pub values: Vec<f64>,
    /// A guess at their noise, which counts as one reading.
    pub guessed_noise: f64,
    /// Whether only their differences are known, as when they are relative to a first reading.
    pub relative: bool,
}

/// The inputs given the readings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conditional {
    /// The most probable scores.
    pub mean: Vec<f64>,
    /// A square root of their covariance, row by row.
    pub factor: Vec<f64>,
    /// For each quantity, its readings less the values at `mean`.
    pub residuals: Vec<Vec<f64>>,
}

/// `predict` gives, for each set of scores, each quantity's values at the times of its readings.
pub fn condition<E>(
    inputs: usize,
    observed: &[Observed],
    predict: impl Fn(&[Vec<f64>]) -> Result<Vec<Vec<Vec<f64>>>, E>,
) -> Result<Conditional, E> {
    let identity = DMatrix::<f64>::identity(inputs, inputs);
    let mut scores = DVector::<f64>::zeros(inputs);
    let mut covariance = identity.clone();
    let mut last_step = scores.clone();
    let (mut longest, mut steps) = (LONGEST_STEP, 0);
    loop {
        let nudged = identity
            .column_iter()
            .flat_map(|axis| [DIFFERENCE, -DIFFERENCE].map(|step| &scores + axis * step));
        let trials = std::iter::once(scores.clone()).chain(nudged);
        let predicted = predict(&trials.map(|t| t.as_slice().to_vec()).collect::<Vec<_>>())?;
        let (mut information, mut gradient) = (identity.clone(), -&scores);
        let mut all_residuals = Vec::new();
        for (index, quantity) in observed.iter().enumerate() {
            let residuals = |trial: usize| quantity.residuals(&predicted[trial][index]);
            let slope =
                |input| (residuals(2 * input + 2) - residuals(2 * input + 1)) / (2.0 * DIFFERENCE);
            let slopes = DMatrix::from_columns(&(0..inputs).map(slope).collect::<Vec<_>>());
            let (own, residuals) = (slopes.tr_mul(&slopes), residuals(0));
            // The first step is a long way from the answer, and its residuals are not noise.
            let variance = match steps {
                0 => quantity.guessed_noise.powi(2),
                _ => quantity.variance(residuals.as_slice(), own.dot(&covariance)),
            };
            information += own / variance;
            gradient += slopes.tr_mul(&residuals) / variance;
            all_residuals.push(residuals.as_slice().to_vec());
        }
        covariance = information
            .cholesky()
            .map_or(identity.clone(), |root| root.inverse());
        let step = &covariance * gradient;
        if step.dot(&last_step) < 0.0 {
            longest = longest.min(last_step.amax() / 2.0);
        }
        last_step = &step * (longest / step.amax()).min(1.0);
        steps += 1;
        let is_moving = last_step.amax() > SETTLED || steps < 4;
        if !is_moving || steps == MOST_STEPS {
            let factor = covariance.cholesky().map_or(identity, |root| root.l());
            return Ok(Conditional {
                mean: scores.as_slice().to_vec(),
                factor: factor.transpose().as_slice().to_vec(),
                residuals: all_residuals,
            });
        }
        scores += &last_step;
    }
}

impl Observed {
    fn residuals(&self, predicted: &[f64]) -> DVector<f64> {
        let residuals =
            DVector::from_column_slice(&self.values) - DVector::from_column_slice(predicted);
        let offset = if self.relative { residuals.mean() } else { 0.0 };
        residuals.add_scalar(-offset)
    }

    /// The variance of a reading, given the squares that the inputs' uncertainty adds. Residuals
    /// that follow each other are fewer than they seem, so their variance is raised to match.
    fn variance(&self, residuals: &[f64], unexplained: f64) -> f64 {
        let squares = cost(residuals) + self.guessed_noise.powi(2);
        let neighbours: f64 = residuals.windows(2).map(|pair| pair[0] * pair[1]).sum();
        let correlation = (neighbours / squares).clamp(0.0, 0.99);
        let count = (residuals.len() + usize::from(!self.relative)) as f64;
        let repetition = ((1.0 + correlation) / (1.0 - correlation)).min(count);
        // Inputs cannot account for more of the noise than the residuals show.
        (squares + unexplained.min(squares)) / count * repetition
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_linear_case_has_the_conjugate_posterior() {
        // The first input is read 100 times with errors of ±0.5; the second is never seen.
        let observed = Observed {
            values: (0..100).map(|k| 1.5 + f64::from(k % 2)).collect(),
            guessed_noise: 0.5,
            relative: false,
        };
        let predict = |trials: &[Vec<f64>]| {
            Ok::<_, ()>(
                trials
                    .iter()
                    .map(|scores| vec![vec![scores[0]; 100]])
                    .collect(),
            )
        };
        let found = condition(2, &[observed], predict).unwrap();
        let precision: f64 = 1.0 + 100.0 / 0.25;
        assert!((found.mean[0] - 2.0 * 400.0 / precision).abs() < 2e-3);
        assert!((found.factor[0] * precision.sqrt() - 1.0).abs() < 0.01);
        assert_eq!((found.mean[1], found.factor[3]), (0.0, 1.0));
    }
}
