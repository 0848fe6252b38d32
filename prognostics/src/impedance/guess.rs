//! Starting values from the data alone. Once the time constant of its parallel pair is fixed, a
//! capacitor circuit's impedance is linear in its other elements, so each on a grid is one solve.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix, DVector};

use super::Point;
use crate::least_squares::inverse_information;

const STEPS_PER_DECADE: f64 = 3.0;
/// How far beyond the sweep a time constant is sought.
const MARGIN: f64 = 30.0;
/// An element that would be negative starts at this share of the impedance instead.
const TRACE: f64 = 1e-3;

/// Positive values for a resistor, a capacitor, an inductor and a parallel pair, all in series.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    pub resistance: f64,
    pub capacitance: f64,
    pub inductance: f64,
    pub pair_resistance: f64,
    pub pair_capacitance: f64,
}

/// Which of the elements a circuit has, besides the resistor.
#[derive(Clone, Copy)]
pub(super) struct Has {
    pub capacitor: bool,
    pub inductor: bool,
    pub pair: bool,
}

/// Time constants that cover the sweep, whose frequencies rise.
pub(super) fn time_constants(points: &[Point]) -> impl Iterator<Item = f64> {
    let shortest = (TAU * points[points.len() - 1].0 * MARGIN).recip();
    let longest = MARGIN / (TAU * points[0].0);
    let next = |tau: &f64| Some(tau * 10_f64.powf(STEPS_PER_DECADE.recip()));
    std::iter::successors(Some(shortest), next).take_while(move |tau| *tau <= longest)
}

pub(super) fn guesses(points: &[Point], has: Has) -> Vec<Guess> {
    let count = if has.pair { usize::MAX } else { 1 };
    let constants = time_constants(points).take(count);
    constants
        .filter_map(|tau| guess(points, has, tau))
        .collect()
}

fn guess(points: &[Point], has: Has, tau: f64) -> Option<Guess> {
    let weighted = |term: &dyn Fn(Complex<f64>, Complex<f64>) -> Complex<f64>| {
        let each = points.iter().flat_map(|&(hertz, measured)| {
            let value = term(Complex::new(0.0, TAU * hertz), measured) / measured.norm();
            [value.re, value.im]
        });
        DVector::from_iterator(2 * points.len(), each)
    };
    let columns = [
        weighted(&|_, _| 1.0.into()),
        weighted(&|s, _| f64::from(has.capacitor) / s),
        weighted(&|s, _| f64::from(has.inductor) * s),
        weighted(&|s, _| f64::from(has.pair) / (1.0 + s * tau)),
    ];
    let sizes = [0, 1, 2, 3].map(|k| Some(columns[k].amax()).filter(|s| *s > 0.0).unwrap_or(1.0));
    let terms = DMatrix::from_columns(&[0, 1, 2, 3].map(|k| &columns[k] / sizes[k]));
    let shares = inverse_information(&terms)? * terms.tr_mul(&weighted(&|_, measured| measured));
    let [resistance, elastance, inductance, pair_resistance] =
        [0, 1, 2, 3].map(|k| if shares[k] > 0.0 { shares[k] } else { TRACE } / sizes[k]);
    Some(Guess {
        resistance,
        capacitance: elastance.recip(),
        inductance,
        pair_resistance,
        pair_capacitance: tau / pair_resistance,
    })
}
