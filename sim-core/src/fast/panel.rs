//! A stretch of waveform given by nine even samples: its integrals, peaks and roots are those of
//! the polynomial through them.

use crate::lanes::Lane;

pub(super) const STEPS: usize = 8;
pub(super) const NODES: usize = STEPS + 1;

pub(super) type Samples<T> = [T; NODES];

/// The means of `y − origin` and of its square, by Newton–Cotes.
#[inline(always)]
pub(super) fn means<T: Lane>(y: &Samples<T>, origin: T) -> (T, T) {
    const WEIGHTS: [f64; 5] = [989.0, 5888.0, -928.0, 10496.0, -4540.0];
    const SUM: f64 = 28350.0;
    let middle = y[4] - origin;
    let mut mean = middle.times(WEIGHTS[4] / SUM);
    let mut square = mean * middle;
    for node in 0..4 {
        let (left, right) = (y[node] - origin, y[STEPS - node] - origin);
        mean = mean + (left + right).times(WEIGHTS[node] / SUM);
        square = square + (left * left + right * right).times(WEIGHTS[node] / SUM);
    }
    (mean, square)
}

/// The highest differences: how far the polynomial is from its limit. Two orders are needed, since
/// either one passes through zero in each cycle of a ringing.
#[inline(always)]
pub(super) fn roughness<T: Lane>(y: &Samples<T>) -> T {
    let eighth = (y[0] + y[8]) - (y[1] + y[7]).times(8.0) + (y[2] + y[6]).times(28.0)
        - (y[3] + y[5]).times(56.0)
        + y[4].times(70.0);
    let seventh =
        (y[8] - y[0]) - (y[7] - y[1]).times(6.0) + ((y[6] - y[2]) - (y[5] - y[3])).times(14.0);
    eighth.abs() + seventh.abs().times(1.0 / 16.0)
}

/// Positive where the polynomial may turn: by about how much it could pass its end samples.
#[inline(always)]
pub(super) fn may_turn<T: Lane>(y: &Samples<T>) -> T {
    let (mut least, mut greatest) = (y[1] - y[0], y[1] - y[0]);
    for i in 1..STEPS {
        least = least.least(y[i + 1] - y[i]);
        greatest = greatest.greatest(y[i + 1] - y[i]);
    }
    (greatest - least - least).least(greatest + greatest - least)
}

/// The polynomial through the samples, on −1 to 1, lowest power first.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<T>(pub [T; NODES]);

/// Row `i` holds the Lagrange polynomial of node `i`.
const BASIS: [[f64; NODES]; NODES] = {
    let mut basis = [[0.0; NODES]; NODES];
    let mut i = 0;
    while i < NODES {
        basis[i][0] = 1.0;
        let mut j = 0;
        while j < NODES {
            let mut power = if i == j { 0 } else { NODES };
            while power > 0 {
                power -= 1;
                let lower = if power == 0 { 0.0 } else { basis[i][power - 1] };
                basis[i][power] = (lower - node(j) * basis[i][power]) / (node(i) - node(j));
            }
            j += 1;
        }
        i += 1;
    }
    basis
};

/// The place of a sample.
#[inline(always)]
pub(super) const fn node(index: usize) -> f64 {
    index as f64 * 0.25 - 1.0
}

impl<T: Lane> Polynomial<T> {
    #[inline(always)]
    pub fn through(y: &Samples<T>) -> Self {
        let mut c = [T::zero(); NODES];
        c[0] = y[4];
        for i in 0..4 {
            let (left, right) = (y[i] - y[4], y[STEPS - i] - y[4]);
            let by_parity = [left + right, left - right];
            for power in 1..NODES {
                c[power] = c[power] + by_parity[power % 2].times(BASIS[i][power]);
            }
        }
        Self(c)
    }

    /// The value, the slope and half the curvature.
    #[inline(always)]
    pub fn at(&self, x: T) -> (T, T, T) {
        let (mut value, mut slope, mut bend) = (self.0[STEPS], T::zero(), T::zero());
        for power in (0..STEPS).rev() {
            bend = bend * x + slope;
            slope = slope * x + value;
            value = value * x + self.0[power];
        }
        (value, slope, bend)
    }

    /// The place and value of the highest point, or of the lowest if `sign` is −1.
    #[inline(always)]
    pub fn peak(&self, y: &Samples<T>, sign: f64) -> (T, T) {
        let (mut best, mut x) = (y[0].times(sign), T::splat(node(0)));
        for (index, sample) in y.iter().enumerate().skip(1) {
            let value = sample.times(sign);
            x = value.if_above(best, T::splat(node(index)), x);
            best = best.greatest(value);
        }
        let left = (x - T::splat(0.25)).greatest(T::splat(-1.0));
        let right = (x + T::splat(0.25)).least(T::splat(1.0));
        for _ in 0..3 {
            let (_, slope, bend) = self.at(x);
            let newton = (x - slope / (bend + bend)).greatest(left).least(right);
            let next = T::zero().if_above(bend.times(sign), newton, x);
            let moved = (next - x).abs().any_above(T::splat(1e-4));
            x = next;
            if !moved {
                break;
            }
        }
        (x, best.greatest(self.at(x).0.times(sign)).times(sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cosine_has_its_mean_and_its_peak_between_samples() {
        let y: Samples<f64> = std::array::from_fn(|i| (0.5 * node(i) - 0.2).cos());
        assert!((means(&y, 0.0).0 - (0.3_f64.sin() + 0.7_f64.sin())).abs() < 1e-11);
        assert!(may_turn(&y) > 0.0 && roughness(&y) < 1e-7);
        let (place, value) = Polynomial::through(&y).peak(&y, 1.0);
        assert!((place - 0.4).abs() < 1e-7 && (value - 1.0).abs() < 1e-10);
        assert_eq!(Polynomial::through(&y).peak(&y, -1.0).0, -1.0);
    }
}
