//! The few distributions and summaries that the fits share.

use std::f64::consts::{PI, SQRT_2};

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::erf::{erfc, erfc_inv};

/// The standard normal score that 95 % of draws stay below.
pub(crate) const SCORE_95: f64 = 1.644_853_626_951_472_2;

pub(crate) fn normal_cdf(score: f64) -> f64 {
    0.5 * erfc(-score / SQRT_2)
}

pub(crate) fn normal_density(score: f64) -> f64 {
    (-0.5 * score * score).exp() / (2.0 * PI).sqrt()
}

pub(crate) fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

/// The quantile of Student's t distribution.
pub(crate) fn student_quantile(probability: f64, freedom: usize) -> f64 {
    // Beyond this it is the normal's to four digits, and slow to invert.
    let freedom = freedom.clamp(1, 20_000) as f64;
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |t| t.inverse_cdf(probability))
}

/// `None` if there are no values.
pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// `None` if there are no values.
pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let upper = *values.get(values.len() / 2)?;
    Some(0.5 * (values[(values.len() - 1) / 2] + upper))
}

/// With n − 1 as the divisor. `None` for fewer than two values.
pub(crate) fn sample_variance(values: &[f64]) -> Option<f64> {
    let centre = mean(values)?;
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    (values.len() > 1).then(|| squares / (values.len() - 1) as f64)
}

/// At most `most` of the items, evenly spread, with the first and the last.
pub(crate) fn thinned<T: Copy>(items: &[T], most: usize) -> Vec<T> {
    if items.len() <= most {
        return items.to_vec();
    }
    let pick = |index: usize| items[index * (items.len() - 1) / (most - 1)];
    (0..most).map(pick).collect()
}

/// The standard deviation of what lies behind values that each have a standard error: that at which
/// their weighted squares equal their degrees of freedom (Paule and Mandel's estimate).
pub(crate) fn true_spread(values: &[(f64, f64)]) -> Option<f64> {
    let seen: Vec<f64> = values.iter().map(|value| value.0).collect();
    let (mut low, mut high) = (0.0, sample_variance(&seen)?.sqrt());
    for _ in 0..40 {
        let spread = f64::midpoint(low, high);
        let weighted = || {
            values
                .iter()
                .map(|(x, error)| (x, (error * error + spread * spread).recip()))
        };
        let centre =
            weighted().map(|(x, w)| x * w).sum::<f64>() / weighted().map(|(_, w)| w).sum::<f64>();
        let squares: f64 = weighted().map(|(x, w)| w * (x - centre).powi(2)).sum();
        *(if squares > (values.len() - 1) as f64 {
            &mut low
        } else {
            &mut high
        }) = spread;
    }
    Some(low)
}
