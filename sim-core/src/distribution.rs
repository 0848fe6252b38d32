//! The distributions of uncertain inputs, and the random streams that draw from them.

use std::f64::consts::{LN_2, SQRT_2};

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use statrs::function::erf::{erfc, erfc_inv};

/// How an input differs from unit to unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Distribution {
    Fixed(f64),
    Uniform {
        min: f64,
        max: f64,
    },
    /// Cut off at `min` and `max`, which may be infinite.
    Normal {
        mean: f64,
        sd: f64,
        min: f64,
        max: f64,
    },
    LogNormal {
        median: f64,
        log_sd: f64,
    },
    Weibull {
        scale: f64,
        shape: f64,
    },
}

impl Distribution {
    /// The value of the nominal unit: the middle of a range, a normal's mean, otherwise the median.
    pub fn central(&self) -> f64 {
        match *self {
            Self::Fixed(value) => value,
            Self::Uniform { min, max } => 0.5 * (min + max),
            Self::Normal { mean, .. } => mean,
            Self::LogNormal { median, .. } => median,
            Self::Weibull { scale, shape } => scale * LN_2.powf(shape.recip()),
        }
    }

    /// The value at the same quantile as `score` has in the standard normal distribution.
    pub fn at_score(&self, score: f64) -> f64 {
        match *self {
            Self::Fixed(value) => value,
            Self::Uniform { min, max } => min + (max - min) * normal_cdf(score),
            Self::Normal { mean, sd, .. } if sd <= 0.0 => mean,
            Self::Normal { mean, sd, min, max } => {
                // So far from both cuts, the arithmetic below would give the score back.
                if (mean - min).min(max - mean) > sd * (score.abs() + 9.0) {
                    return mean + sd * score;
                }
                let (below, above) = (normal_cdf((min - mean) / sd), normal_cdf((mean - max) / sd));
                let kept = 1.0 - below - above;
                // Each tail is counted from its own end, where it is not lost against 1.
                let cut_score = if score < 0.0 {
                    normal_quantile(below + kept * normal_cdf(score))
                } else {
                    -normal_quantile(above + kept * normal_cdf(-score))
                };
                (mean + sd * cut_score).clamp(min, max)
            }
            Self::LogNormal { median, log_sd } => median * (log_sd * score).exp(),
            Self::Weibull { scale, shape } => {
                let hazard = if score < 0.0 {
                    -(-normal_cdf(score)).ln_1p()
                } else {
                    -normal_cdf(-score).ln()
                };
                scale * hazard.powf(shape.recip())
            }
        }
    }
}

pub(crate) fn normal_cdf(score: f64) -> f64 {
    0.5 * erfc(-score / SQRT_2)
}

fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

/// The draws of one input: they depend on the seed, its path and the sample, and on nothing else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream([u8; 32]);

impl Stream {
    pub fn new(seed: u64, path: &str) -> Self {
        // FNV-1a, spelt out because the standard hasher may change between compilers.
        let hash = path
            .bytes()
            .fold(0x6c62272e07bb014262b821756295c58d_u128, |hash, byte| {
                (hash ^ u128::from(byte)).wrapping_mul(0x1000000000000000000013b)
            });
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[16..].copy_from_slice(&hash.to_le_bytes());
        Self(key)
    }

    /// A standard normal draw.
    pub fn score(&self, sample: usize) -> f64 {
        let mut generator = ChaCha8Rng::from_seed(self.0);
        generator.set_stream(sample as u64);
        generator.sample(StandardNormal)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn mean_and_sd(distribution: Distribution) -> (f64, f64) {
        let stream = Stream::new(7, "x");
        let draws: Vec<f64> = (0..20_000)
            .map(|i| distribution.at_score(stream.score(i)))
            .collect();
        let mean = draws.iter().sum::<f64>() / 20_000.0;
        let variance = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 19_999.0;
        (mean, variance.sqrt())
    }

    #[test]
    fn draws_have_the_textbook_moments() {
        let half_normal = Distribution::Normal {
            mean: 0.0,
            sd: 1.0,
            min: 0.0,
            max: f64::INFINITY,
        };
        let log_normal_mean = 2.0 * 0.045_f64.exp();
        for (distribution, mean, sd) in [
            (
                Distribution::Uniform { min: 1.0, max: 3.0 },
                2.0,
                3.0_f64.sqrt().recip(),
            ),
            (half_normal, (2.0 / PI).sqrt(), (1.0 - 2.0 / PI).sqrt()),
            (
                Distribution::LogNormal {
                    median: 2.0,
                    log_sd: 0.3,
                },
                log_normal_mean,
                log_normal_mean * 0.09_f64.exp_m1().sqrt(),
            ),
            (
                Distribution::Weibull {
                    scale: 3.0,
                    shape: 2.0,
                },
                1.5 * PI.sqrt(),
                3.0 * (1.0 - PI / 4.0).sqrt(),
            ),
        ] {
            let got = mean_and_sd(distribution);
            assert!(
                (got.0 - mean).abs() < 4.0 * sd / 20_000_f64.sqrt(),
                "{distribution:?}"
            );
            assert!((got.1 / sd - 1.0).abs() < 0.03, "{distribution:?}");
        }
    }

    #[test]
    fn seed_path_and_sample_each_change_the_draw() {
        let draw = Stream::new(1, "a").score(5);
        assert_eq!(draw, Stream::new(1, "a").score(5));
        assert_ne!(draw, Stream::new(2, "a").score(5));
        assert_ne!(draw, Stream::new(1, "b").score(5));
        assert_ne!(draw, Stream::new(1, "a").score(6));
    }
}
