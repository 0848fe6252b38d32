//! Weighs a waveform's mean square harmonic by harmonic.
//!
//! Each panel's polynomial is transformed exactly. Parseval's theorem says how much lies in the
//! harmonics that have not been computed, and the way that remainder falls says where.

use std::f64::consts::TAU;

use super::meter::Stretch;
use super::panel::{NODES, Polynomial};
use crate::lanes::{INVERSE_FACTORIALS, LANES, Lane, Lanes, simd};

const MOST_HARMONICS: usize = 8192;
/// The sum stops when twice as many harmonics have changed it by less than this share.
const TOLERANCE: f64 = 1e-5;
/// Below this half-angle a panel is transformed by a series, above it by parts.
const SHORT: f64 = 0.5;
const MOMENTS: usize = 10;

type Complex<T> = (T, T);

struct Term<T> {
    /// The angle that the fundamental turns through in half the panel.
    half_angle: T,
    /// The polynomial's moments over the factorials, and its derivatives at either end.
    moments: [T; MOMENTS],
    derivatives: [[T; NODES]; 2],
    /// `exp(−jωt)` at the start, end and middle: of the fundamental, and of the present harmonic.
    turns: [Complex<T>; 3],
    phasors: [Complex<T>; 3],
}

/// Working memory. A lone sample fills the lanes with sixteen of its panels at a time.
#[derive(Default)]
pub(super) struct Spectrum(Vec<Term<Lanes>>);

simd! {
    pub(super) fn weighted<T: Lane>(
        spectrum: &mut Spectrum,
        stretches: &[Stretch<T>],
        fundamental_hz: T,
        variance: T,
        weights: &[(f64, f64)],
    ) -> T {
        let (mut sum, mut left) = (T::zero(), variance);
        let (mut left_before, mut estimate_before) = (variance, T::zero());
        let last_corner_hz = T::splat(weights.last().map_or(0.0, |corner| corner.0));
        for harmonic in 1..=MOST_HARMONICS {
            let hertz = fundamental_hz.times(harmonic as f64);
            let weight = hertz.map_shared(|hertz| weight_at(weights, hertz));
            if !last_corner_hz.any_above(hertz) {
                return sum + left * weight;
            }
            if harmonic == 1 {
                spectrum.0.clear();
                let speed = T::pack(|_| fundamental_hz.times(TAU));
                for some in stretches.chunks(LANES / T::WIDTH) {
                    spectrum.0.push(Term::new(&pack(some), speed));
                }
            }
            let (mut real, mut imaginary) = (Lanes::zero(), Lanes::zero());
            for term in &mut spectrum.0 {
                let part = term.next(harmonic as f64);
                (real, imaginary) = (real + part.0, imaginary + part.1);
            }
            let (real, imaginary) = (T::unpack_sum(real), T::unpack_sum(imaginary));
            let square = (real * real + imaginary * imaginary).times(2.0 / (TAU * TAU));
            (sum, left) = (sum + square * weight, (left - square).greatest(T::zero()));
            if harmonic.is_power_of_two() && harmonic >= 8 {
                let beyond_hz = hertz + fundamental_hz.times(0.5);
                let tail = beyond_hz.zip(left_before / left, |hertz, fall| {
                    tail_weight(weights, hertz, fall)
                });
                let estimate = sum + left * tail;
                let unsure = (estimate - estimate_before)
                    .abs()
                    .any_above(estimate.times(TOLERANCE));
                // A spectrum that has not begun to fall may have its lines anywhere.
                let stalled = left.any_above(left_before.times(0.75) + variance.times(TOLERANCE));
                if !unsure && !stalled || harmonic == MOST_HARMONICS {
                    return estimate;
                }
                (left_before, estimate_before) = (left, estimate);
            }
        }
        estimate_before
    }
}

#[inline(always)]
fn pack<T: Lane>(some: &[Stretch<T>]) -> Stretch<Lanes> {
    let field =
        |of: &dyn Fn(&Stretch<T>) -> T| T::pack(|index| some.get(index).map_or(T::zero(), of));
    Stretch {
        start: field(&|stretch| stretch.start),
        length: field(&|stretch| stretch.length),
        samples: std::array::from_fn(|node| field(&|stretch| stretch.samples[node])),
    }
}

/// The mean weight of what lies above a frequency, if that shrinks by the factor `fall` with each
/// octave, as the spectrum of a waveform with steps or corners does.
fn tail_weight(weights: &[(f64, f64)], from_hz: f64, fall: f64) -> f64 {
    let power = if fall.is_nan() {
        1.0
    } else {
        fall.log2().clamp(1.0, 50.0)
    };
    let (mut low, mut share, mut sum) = ((from_hz, weight_at(weights, from_hz)), 1.0, 0.0);
    for &high in weights.iter().filter(|corner| corner.0 > from_hz) {
        let span = (high.0 / low.0).ln();
        let exponent = (high.1 / low.1).ln() - power * span;
        let mean = if exponent == 0.0 {
            1.0
        } else {
            exponent.exp_m1() / exponent
        };
        sum += share * low.1 * power * span * mean;
        (low, share) = (high, share * (-power * span).exp());
    }
    sum + share * low.1
}

/// The weight of a frequency under [`Statistic::Weighted`](crate::Statistic::Weighted).
pub fn weight_at(weights: &[(f64, f64)], hertz: f64) -> f64 {
    let above = weights.partition_point(|corner| corner.0 <= hertz);
    match (
        above.checked_sub(1).map(|below| weights[below]),
        weights.get(above),
    ) {
        (Some(low), Some(high)) => {
            low.1 * (high.1 / low.1).powf((hertz / low.0).ln() / (high.0 / low.0).ln())
        }
        (Some(only), None) | (None, Some(&only)) => only.1,
        (None, None) => 1.0,
    }
}

#[inline(always)]
fn product<T: Lane>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

/// `Σ coefficients[k]·(−jx)ᵏ`.
#[inline(always)]
fn series<T: Lane>(coefficients: &[T], x: T) -> Complex<T> {
    let mut sum = (T::zero(), T::zero());
    for &coefficient in coefficients.iter().rev() {
        sum = (coefficient + sum.1 * x, -(sum.0 * x));
    }
    sum
}

impl<T: Lane> Term<T> {
    #[inline(always)]
    fn new(stretch: &Stretch<T>, speed: T) -> Self {
        let mut polynomial = Polynomial::through(&stretch.samples).0;
        let mut moments = [T::zero(); MOMENTS];
        for (order, moment) in moments.iter_mut().enumerate() {
            for power in (order % 2..NODES).step_by(2) {
                let share = 2.0 * INVERSE_FACTORIALS[order] / (order + power + 1) as f64;
                *moment = *moment + polynomial[power].times(share);
            }
        }
        let [mut at_start, mut at_end] = [[T::zero(); NODES]; 2];
        for (order, (at_start, at_end)) in at_start.iter_mut().zip(&mut at_end).enumerate() {
            let mut by_parity = [T::zero(); 2];
            for power in 0..NODES - order {
                by_parity[power % 2] = by_parity[power % 2] + polynomial[power];
                polynomial[power.saturating_sub(1)] = polynomial[power].times(power as f64);
            }
            (*at_start, *at_end) = (by_parity[0] - by_parity[1], by_parity[0] + by_parity[1]);
        }
        let half_angle = speed * stretch.length.times(0.5);
        let turn = |angle: T| (angle.map_shared(f64::cos), -angle.map_shared(f64::sin));
        let (start, half) = (turn(speed * stretch.start), turn(half_angle));
        let middle = product(start, half);
        let turns = [start, product(middle, half), middle];
        Self {
            half_angle,
            moments,
            derivatives: [at_start, at_end],
            turns,
            phasors: turns,
        }
    }

    /// The integral over the angle of the fundamental, for each harmonic in turn.
    #[inline(always)]
    fn next(&mut self, harmonic: f64) -> Complex<T> {
        let (x, short) = (self.half_angle.times(harmonic), T::splat(SHORT));
        let mut integral = (T::zero(), T::zero());
        if short.times(1.01).any_above(x) {
            integral = product(self.phasors[2], series(&self.moments, x));
        }
        if x.any_above(short) {
            let inverse = T::splat(1.0) / x;
            let start = product(self.phasors[0], series(&self.derivatives[0], inverse));
            let end = product(self.phasors[1], series(&self.derivatives[1], inverse));
            integral.0 = x.if_above(short, (start.1 - end.1) * inverse, integral.0);
            integral.1 = x.if_above(short, (end.0 - start.0) * inverse, integral.1);
        }
        for (phasor, turn) in self.phasors.iter_mut().zip(self.turns) {
            *phasor = product(*phasor, turn);
        }
        (integral.0 * self.half_angle, integral.1 * self.half_angle)
    }
}
