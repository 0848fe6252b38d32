//! Bins for the 5, 50 and 95 % quantiles of a stream of values.
//!
//! A pilot sample says about where each quantile lies. Bins are finest there and widen in
//! proportion to the distance, so a few units that are a thousand times off cost no resolution.

use serde::{Deserialize, Serialize};
use wearout_bondgraph::Real;

use crate::lanes::{Lane, Lanes, simd};

pub(super) const QUANTILES: [f64; 3] = [0.05, 0.5, 0.95];
/// A bin is a floating-point exponent and this many bits of the fraction.
const FRACTION_BITS: u32 = 4;
const OCTAVES: usize = 16;
const SIDE: usize = OCTAVES << FRACTION_BITS;
pub(super) const BINS: usize = QUANTILES.len() * 2 * SIDE;
const SHIFT: u32 = f64::MANTISSA_DIGITS - 1 - FRACTION_BITS;
const ONE: u64 = 1.0_f64.to_bits() >> SHIFT;
const FARTHEST: f64 = (1 << OCTAVES) as f64 - 1.0;

/// For each quantile, its expected place and the distance at which bins are twice as wide.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Scale([(f64, f64); 3]);

/// The quantile of sorted values, interpolated between the two nearest.
pub(super) fn quantile(sorted: &[f64], fraction: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else {
        return f64::NAN;
    };
    let rank = fraction * last as f64;
    let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
    if below == above {
        below
    } else {
        below + (above - below) * rank.fract()
    }
}

impl Scale {
    pub fn around(pilot: impl Iterator<Item = f64>) -> Self {
        let mut pilot: Vec<f64> = pilot.filter(|value| value.is_finite()).collect();
        pilot.sort_unstable_by(f64::total_cmp);
        pilot.resize(pilot.len().max(1), 0.0);
        let at = |fraction| quantile(&pilot, fraction);
        let reach = (at(1.0) - at(0.0)) / FARTHEST;
        Self(QUANTILES.map(|fraction| {
            let nearby =
                (at(fraction + 0.04) - at(fraction)).min(at(fraction) - at(fraction - 0.04));
            (
                at(fraction),
                nearby.max(reach).max(1e-9 * at(fraction).abs()).max(1e-100),
            )
        }))
    }

    /// The values above which the second and the third quantile's bins are used.
    #[inline(always)]
    fn borders(&self) -> [f64; 2] {
        [
            0.5 * (self.0[0].0 + self.0[1].0),
            0.5 * (self.0[1].0 + self.0[2].0),
        ]
    }

    /// Adds `weight` to the bin of each value that is not NaN.
    pub fn count(&self, values: &[Lanes], weight: u16, counts: &mut [u16]) {
        let (mut bins, counts) = ([Lanes::zero(); 8], &mut counts[..BINS]);
        for values in values.chunks(bins.len()) {
            find_bins(self, values, &mut bins);
            for bin in bins[..values.len()].iter().flat_map(|bins| &bins.0) {
                if let Some(count) = counts.get_mut(usize::from(bin.to_bits() as u16)) {
                    *count += weight;
                }
            }
        }
    }

    /// A quantile from the counts of the bins in rising order, and the extreme values.
    pub fn quantile(&self, counts: &[(u16, u32)], (min, max): (f64, f64), fraction: f64) -> f64 {
        let total: f64 = counts.iter().map(|bin| f64::from(bin.1)).sum();
        let mut rank = fraction * (total - 1.0) + 0.5;
        for &(bin, count) in counts {
            if rank <= f64::from(count) {
                let [low, high] = self
                    .edges(usize::from(bin).min(BINS - 1))
                    .map(|edge| edge.max(min).min(max));
                return low + (high - low) * rank / f64::from(count);
            }
            rank -= f64::from(count);
        }
        f64::NAN
    }

    fn edges(&self, bin: usize) -> [f64; 2] {
        let (zone, borders) = (bin / (2 * SIDE), self.borders());
        let limits = [f64::MIN, borders[0], borders[1], f64::MAX];
        [0, 1].map(|upper| {
            let step = (bin % (2 * SIDE) + upper) as f64 - SIDE as f64;
            let distance = match step.abs() as u64 {
                outermost if outermost == SIDE as u64 => f64::INFINITY,
                steps => f64::from_bits((ONE + steps) << SHIFT) - 1.0,
            };
            (self.0[zone].0 + self.0[zone].1 * distance.copysign(step))
                .max(limits[zone])
                .min(limits[zone + 1])
        })
    }
}

/// Whole numbers are carried in the low bits of this, which spares the conversions.
const CARRIER: f64 = (1_u64 << 52) as f64;

simd! {
    // Kept apart from the counting, which would otherwise draw it out of the SIMD registers.
    #[inline(never)]
    fn find_bins(scale: &Scale, values: &[Lanes], bins: &mut [Lanes]) {
        let [second, third] = scale.borders().map(Lanes::splat);
        let centres = scale.0.map(|zone| Lanes::splat(zone.0));
        let inverses = scale.0.map(|zone| Lanes::splat(zone.1.recip()));
        let middles = [1.0, 3.0, 5.0].map(|sides| Lanes::splat(CARRIER + sides * SIDE as f64));
        let (one, none) = (Lanes::splat(1.0), Lanes::splat(CARRIER + BINS as f64));
        for (&value, bin) in values.iter().zip(bins) {
            let by_zone = |of: &[Lanes; 3]| {
                value.if_above(second, value.if_above(third, of[2], of[1]), of[0])
            };
            let distance = (value - by_zone(&centres)) * by_zone(&inverses);
            let far = (distance.abs() + one).least(Lanes::splat(FARTHEST));
            let steps = far.map(|far| f64::from_bits(CARRIER.to_bits() | far.to_bits() >> SHIFT));
            let steps = steps - Lanes::splat(CARRIER + ONE as f64);
            let found = by_zone(&middles) + Lanes::zero().if_above(distance, -steps - one, steps);
            *bin = value.if_above(Lanes::splat(f64::NEG_INFINITY), found, none);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Stream;

    #[test]
    fn quantiles_are_near_in_rank_whatever_the_shape() {
        let shapes: [fn(f64) -> f64; 5] = [
            |z| 5.0 + 1e-4 * z,
            |z| -(3.0 * z).exp(),
            |z| 1.0 / (0.05 + 0.03 * z).max(1e-3),
            |z| 1.0 / (0.03 * z - 0.01).max(1e-3),
            |z| z + if z > 1.2 { 1e4 } else { 0.0 },
        ];
        for (seed, shape) in (0..).zip(shapes) {
            let stream = Stream::new(seed, "x");
            let mut values: Vec<f64> = (0..20_000)
                .map(|sample| shape(stream.score(sample)))
                .collect();
            let (scale, mut counts) = (Scale::around(values[..128].iter().copied()), vec![0; BINS]);
            let lanes: Vec<Lanes> = values
                .chunks(crate::lanes::LANES)
                .map(|chunk| Lanes::from_fn(|lane| chunk[lane]))
                .collect();
            scale.count(&lanes, 1, &mut counts);
            values.sort_by(f64::total_cmp);
            let counts: Vec<(u16, u32)> = (0..)
                .zip(counts.into_iter().map(u32::from))
                .filter(|bin| bin.1 > 0)
                .collect();
            for fraction in QUANTILES {
                let got = scale.quantile(&counts, (values[0], values[19_999]), fraction);
                let (low, high) = (
                    quantile(&values, fraction - 0.001),
                    quantile(&values, fraction + 0.001),
                );
                assert!(
                    (low..=high).contains(&got),
                    "shape {seed} at {fraction}: {got} not in {low} to {high}"
                );
            }
        }
    }
}
