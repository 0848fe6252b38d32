//! Nonlinear least squares by Levenberg and Marquardt's method, for parameters of about unit size.
//!
//! The crate of that name would bring a second version of nalgebra.

use nalgebra::{DMatrix, DVector};

use crate::statistics::{median, student_quantile};

const MOST_STEPS: usize = 200;
const DIFFERENCE: f64 = 1e-5;
/// Relative to the best known combination of parameters, one known less well than this is unknown.
const LEAST_INFORMATION: f64 = 1e-14;
/// Tukey's constant, for 95 % efficiency with normal errors.
const BISQUARE_WIDTH: f64 = 4.685;
/// The median size of a standard normal draw.
const MEDIAN_SIZE: f64 = 0.6745;

/// A function from parameters to residuals.
pub(crate) type Residuals<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

/// A fitted value. Its error and interval are `None` if the data do not determine it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its key in a scenario.
    pub name: &'static str,
    /// The symbol of its unit.
    pub unit: &'static str,
    /// The best value.
    pub value: f64,
    /// The standard error.
    pub se: Option<f64>,
    /// The 95 % interval.
    pub interval: Option<[f64; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub parameters: Vec<f64>,
    /// The sum of the squares of the residuals.
    pub cost: f64,
    /// The residuals less the parameters.
    pub freedom: usize,
    /// Of the parameters, per unit variance of a residual.
    unscaled_covariance: DMatrix<f64>,
}

impl Solution {
    /// The standard error of a function of the parameters. `None` with no residual to spare.
    pub fn error_of(&self, function: impl Fn(&[f64]) -> f64) -> Option<f64> {
        let gradient = jacobian(&|parameters| vec![function(parameters)], &self.parameters);
        let unscaled = (&gradient * &self.unscaled_covariance).dot(&gradient);
        Some((unscaled.max(0.0) * self.cost / self.freedom as f64).sqrt())
            .filter(|se| se.is_finite())
    }

    /// The half-width of a 95 % interval, in standard errors.
    pub fn reach(&self) -> f64 {
        student_quantile(0.975, self.freedom)
    }

    /// An estimate with an interval that is symmetric, or else symmetric in the logarithm.
    pub fn estimate(
        &self,
        (name, unit): (&'static str, &'static str),
        logarithmic: bool,
        function: impl Fn(&[f64]) -> f64,
    ) -> Estimate {
        let (value, se) = (function(&self.parameters), self.error_of(&function));
        let end = |reach: f64| match logarithmic {
            true => value * (reach / value.abs()).exp().powf(value.signum()),
            false => value + reach,
        };
        let interval = se.map(|se| [-1.0, 1.0].map(|side| end(side * self.reach() * se)));
        Estimate {
            name,
            unit,
            value,
            se,
            interval: interval.filter(|ends| ends.iter().all(|end| end.is_finite())),
        }
    }
}

fn jacobian(residuals: Residuals, parameters: &[f64]) -> DMatrix<f64> {
    let column = |index: usize| {
        let step = DIFFERENCE * parameters[index].abs().clamp(1e-2, 1.0);
        let [above, below] = [step, -step].map(|step| {
            let mut nudged = parameters.to_vec();
            nudged[index] += step;
            DVector::from(residuals(&nudged))
        });
        (above - below) / (2.0 * step)
    };
    DMatrix::from_columns(&(0..parameters.len()).map(column).collect::<Vec<_>>())
}

/// The sum of squares, which is infinite where it is not a number.
pub(crate) fn cost(residuals: &[f64]) -> f64 {
    residuals
        .iter()
        .map(|r| r * r)
        .sum::<f64>()
        .min(f64::INFINITY)
}

/// The nearest minimum downhill of `start`. `None` if the residuals are not finite there.
pub(crate) fn minimise(residuals: Residuals, start: &[f64]) -> Option<Solution> {
    let mut parameters = DVector::from_column_slice(start);
    let mut values = DVector::from(residuals(start));
    let mut least = Some(cost(values.as_slice())).filter(|cost| cost.is_finite())?;
    let mut slopes = jacobian(residuals, start);
    let mut damping = 1e-6;
    for _ in 0..MOST_STEPS {
        let (information, gradient) = (slopes.tr_mul(&slopes), slopes.tr_mul(&values));
        let identity = DMatrix::identity(start.len(), start.len()) * information.diagonal().max();
        let mut dampings =
            std::iter::successors(Some(damping), |d| Some(d * 10.0)).take_while(|d| *d < 1e4);
        let better = dampings.find_map(|damping| {
            let step = (&information + &identity * damping)
                .cholesky()?
                .solve(&gradient);
            let trial = &parameters - step;
            let values = residuals(trial.as_slice());
            (cost(&values) < least).then_some((trial, values, damping))
        });
        let Some((trial, trial_values, used)) = better else {
            break;
        };
        let before = std::mem::replace(&mut least, cost(&trial_values));
        (parameters, values, damping) = (trial, trial_values.into(), (used / 30.0).max(1e-18));
        slopes = jacobian(residuals, parameters.as_slice());
        if before - least < 1e-11 * before && used <= 1e-9 {
            break;
        }
    }
    Some(Solution {
        parameters: parameters.as_slice().to_vec(),
        cost: least,
        freedom: values.len().saturating_sub(start.len()),
        unscaled_covariance: inverse_information(&slopes)?,
    })
}

/// (JᵀJ)⁻¹, with a huge variance instead of a failure in each direction that the data do not see.
pub(crate) fn inverse_information(slopes: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let mut information = slopes.tr_mul(slopes);
    let least = information.diagonal().max() * LEAST_INFORMATION.powi(2) + f64::MIN_POSITIVE;
    let diagonal = information.diagonal() * (1.0 + LEAST_INFORMATION);
    information.set_diagonal(&diagonal.add_scalar(least));
    Some(information.cholesky()?.inverse())
}

/// Refits with Tukey's bisquare weights, the residuals being adjusted for their leverage in the
/// ordinary fit (DuMouchel and O'Brien, 1989).
pub(crate) fn make_robust(residuals: Residuals, ordinary: Solution) -> Option<Solution> {
    let slopes = jacobian(residuals, &ordinary.parameters);
    let leverages = (&slopes * &ordinary.unscaled_covariance)
        .component_mul(&slopes)
        .column_sum();
    let mut solution = ordinary;
    for _ in 0..MOST_STEPS {
        let adjust =
            |(residual, leverage): (f64, &f64)| residual / (1.0 - leverage.min(0.9999)).sqrt();
        let raw = residuals(&solution.parameters);
        let adjusted: Vec<f64> = raw.into_iter().zip(&leverages).map(adjust).collect();
        let mut sizes: Vec<f64> = adjusted.iter().map(|r| r.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        // The fit can make as many residuals vanish as it has parameters.
        let scale = median(sizes.split_off(solution.parameters.len() - 1))? / MEDIAN_SIZE;
        if scale <= 0.0 {
            break;
        }
        let root_weight = |r: &f64| (1.0 - (r / (BISQUARE_WIDTH * scale)).powi(2)).max(0.0);
        let root_weights: Vec<f64> = adjusted.iter().map(root_weight).collect();
        let weighted = |parameters: &[f64]| {
            let raw = residuals(parameters).into_iter();
            raw.zip(&root_weights).map(|(r, w)| r * w).collect()
        };
        let next = minimise(&weighted, &solution.parameters)?;
        let mut moves = next.parameters.iter().zip(&solution.parameters);
        let settled = moves.all(|(new, old)| (new - old).abs() <= 1e-7 * old.abs());
        let rejected = root_weights.iter().filter(|weight| **weight == 0.0).count();
        solution = Solution {
            freedom: next.freedom.saturating_sub(rejected),
            ..next
        };
        if settled {
            break;
        }
    }
    Some(solution)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_straight_line_has_the_textbook_errors() {
        // Anscombe's first set: y = 3.0001 + 0.5001·x, with errors 1.1247 and 0.1179.
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
        ];
        let residuals = |p: &[f64]| x.iter().zip(y).map(|(x, y)| y - p[0] - p[1] * x).collect();
        let solution = minimise(&residuals, &[0.0, 0.0]).unwrap();
        for (index, value, se) in [(0, 3.0001, 1.1247), (1, 0.5001, 0.1179)] {
            let estimate = solution.estimate(("", ""), false, |p| p[index]);
            assert!((estimate.value - value).abs() < 1e-4);
            assert!((estimate.se.unwrap() - se).abs() < 1e-4);
            assert!((estimate.interval.unwrap()[1] - value - 2.2622 * se).abs() < 1e-3);
        }
    }

    #[test]
    fn the_robust_fit_ignores_an_outlier() {
        // Anscombe's third set: all but one point lie on y = 4.006 + 0.3454·x.
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73,
        ];
        let residuals = |p: &[f64]| x.iter().zip(y).map(|(x, y)| y - p[0] - p[1] * x).collect();
        let robust = make_robust(&residuals, minimise(&residuals, &[0.0, 0.0]).unwrap()).unwrap();
        assert!((robust.parameters[1] - 0.3454).abs() < 1e-3);
    }

    #[test]
    fn a_curved_valley_is_followed_to_its_end() {
        let rosenbrock = |p: &[f64]| vec![10.0 * (p[1] - p[0] * p[0]), 1.0 - p[0]];
        let solution = minimise(&rosenbrock, &[-1.2, 1.0]).unwrap();
        assert!(solution.parameters.iter().all(|p| (p - 1.0).abs() < 1e-8));
        assert_eq!(solution.error_of(|p| p[0]), None);
    }
}
