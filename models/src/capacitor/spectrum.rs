//! How much a harmonic heats a capacitor, from the catalogue's frequency multipliers F.
//!
//! A current I at frequency f heats it as much as I/F(f) does at the rated frequency, so both the
//! square of the ripple and the ESR are weighted by 1/F².

use wearout_bondgraph::{Expr, Probe};
use wearout_sim_core::Statistic;

use crate::assembly::Builder;
use crate::circuit::Rhythm;

#[derive(Clone)]
pub(super) struct Spectrum {
    /// Rising `(hertz, weight)`. Empty without multipliers.
    weights: Vec<(f64, f64)>,
    /// The weight of every harmonic, where the circuit's all have the same.
    pub flat: Option<f64>,
}

impl Spectrum {
    /// `multipliers` rise in frequency. The weight at `rated_hz` is 1.
    pub fn new(
        multipliers: &[(f64, f64)],
        rated_hz: Option<f64>,
        rhythm: Option<Rhythm>,
        averaged: bool,
    ) -> Self {
        let weights = multipliers
            .iter()
            .map(|&(hz, multiplier)| (hz, multiplier.powi(-2)))
            .collect();
        let mut spectrum = Self {
            weights,
            flat: None,
        };
        let rated = rated_hz.map_or(1.0, |hz| spectrum.weight_at(hz));
        spectrum
            .weights
            .iter_mut()
            .for_each(|point| point.1 /= rated);
        spectrum.flat = match rhythm {
            Some(Rhythm {
                frequency_hz,
                is_only,
            }) if !multipliers.is_empty() => {
                // The frequency is the reciprocal of a period, so it may be a rounding error low.
                let lowest_hz = frequency_hz * (1.0 + 1e-12);
                let weight = spectrum.weight_at(lowest_hz);
                let mut above = spectrum.weights.iter().filter(|point| point.0 > lowest_hz);
                (averaged || is_only && above.all(|point| point.1 == weight)).then_some(weight)
            }
            _ => Some(1.0),
        };
        spectrum
    }

    pub fn has_multipliers(&self) -> bool {
        !self.weights.is_empty()
    }

    /// Straight between points on logarithmic axes, and held beyond the ends.
    pub fn weight_at(&self, hz: f64) -> f64 {
        wearout_sim_core::weight_at(&self.weights, hz)
    }

    /// The square of the ripple at the rated frequency that heats as much as `current` does.
    pub fn rated_square(&self, builder: &mut Builder, current: &Probe) -> Expr {
        match self.flat {
            Some(weight) => weight * builder.variance(current),
            None => builder
                .system
                .measure(current, Statistic::Weighted(self.weights.clone()))
                .max(0.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MULTIPLIERS: [(f64, f64); 3] = [(100.0, 0.5), (1e4, 1.0), (1e5, 1.0)];

    fn at(frequency_hz: f64, is_only: bool) -> Spectrum {
        Spectrum::new(
            &MULTIPLIERS,
            Some(100.0),
            Some(Rhythm {
                frequency_hz,
                is_only,
            }),
            false,
        )
    }

    #[test]
    fn weights_are_one_at_the_rated_frequency_and_held_beyond_the_ends() {
        let weights = [1.0, 100.0, 1e3, 1e4, 1e9].map(|hz| at(50.0, true).weight_at(hz));
        for (weight, expected) in weights.into_iter().zip([1.0, 1.0, 0.5, 0.25, 0.25]) {
            assert!((weight - expected).abs() < 1e-12, "{weights:?}");
        }
    }

    #[test]
    fn harmonics_are_summed_only_where_their_weights_can_differ() {
        assert_eq!(at(1.0 / 1e-4, true).flat, Some(0.25));
        assert_eq!(at(1e4, false).flat, None);
        assert_eq!(at(9e3, true).flat, None);
    }
}
