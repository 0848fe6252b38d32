//! The curve that units share, and the simple shapes that stand in for it where it is not known.

/// Half the step in log time over which a curve's lean is taken.
const LEAN_STEP: f64 = 0.05;
/// The ratio of the times of neighbouring knots along a shape.
const KNOT_RATIO: f64 = 1.08;
/// A shape is followed to this multiple of its unit time and level, and is straight from there.
pub(super) const REACH: f64 = 1e3;

/// Straight lines through strictly rising knots, from the origin, and straight on past the last.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    pub time: Vec<f64>,
    pub level: Vec<f64>,
    /// Beyond this time the curve is a guess.
    pub known_until: f64,
    /// The logarithm of the ratio of the guess's slope to the last known one.
    pub kink: f64,
}

impl Curve {
    pub fn at(&self, time: f64) -> f64 {
        interpolate(&self.time, &self.level, time)
    }

    pub fn time_of(&self, level: f64) -> f64 {
        interpolate(&self.level, &self.time, level)
    }

    /// The change of level with the logarithm of the speed at which the curve is run through.
    pub fn lean(&self, time: f64) -> f64 {
        let (later, earlier) = (time * (1.0 + LEAN_STEP), time * (1.0 - LEAN_STEP));
        (self.at(later) - self.at(earlier)) / (2.0 * LEAN_STEP)
    }

    /// Continues the curve along the shape that best fits its later knots, each with a weight.
    pub fn extend(&mut self, weight: impl Fn(f64) -> f64) {
        let knots = self.time.len();
        let (end, top) = (self.time[knots - 1], self.level[knots - 1]);
        let first = self.time.partition_point(|time| *time < end / 3.0);
        let points: Vec<[f64; 3]> = (first.min(knots.saturating_sub(3))..knots)
            .map(|k| [self.time[k] / end, self.level[k], weight(self.time[k])])
            .collect();
        let fits = Shape::all().map(|shape| (shape, shape.fit(&points)));
        let best = fits.min_by(|a, b| a.1.misfit.total_cmp(&b.1.misfit));
        let Some((shape, fit)) = best.filter(|_| points.len() > 2) else {
            return;
        };
        for (time, level) in shape.knots_from(KNOT_RATIO) {
            self.time.push(time * end);
            self.level.push(top + fit.height * (level - 1.0));
        }
        let slope =
            |k: usize| (self.level[k] - self.level[k - 1]) / (self.time[k] - self.time[k - 1]);
        self.kink = (slope(knots) / slope(knots - 1)).ln().clamp(-2.0, 2.0);
    }
}

/// The stretch between knots that holds `x`, and how far along it `x` is.
pub(super) fn locate(knots: &[f64], x: f64) -> (usize, f64) {
    let right = knots.partition_point(|knot| *knot < x);
    let left = right.clamp(1, knots.len() - 1) - 1;
    (left, (x - knots[left]) / (knots[left + 1] - knots[left]))
}

fn interpolate(from: &[f64], to: &[f64], x: f64) -> f64 {
    let (left, share) = locate(from, x);
    to[left] + share * (to[left + 1] - to[left])
}

/// A path from the origin to level 1 at time 1.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Power(f64),
    Exponential(f64),
}

struct ShapeFit {
    height: f64,
    misfit: f64,
}

impl Shape {
    /// Powers from 1/4 to 4, and exponentials of up to eight e-folds.
    pub fn all() -> impl Iterator<Item = Self> {
        let powers = (-12..=12).map(|step| Self::Power(2_f64.powf(f64::from(step) / 6.0)));
        let growths = (-6..=9).map(|step| Self::Exponential(2_f64.powf(f64::from(step) / 3.0)));
        powers.chain(growths)
    }

    fn at(self, time: f64) -> f64 {
        match self {
            Self::Power(exponent) => time.powf(exponent),
            Self::Exponential(growth) => (growth * time).exp_m1() / growth.exp_m1(),
        }
    }

    /// The logarithm of its slope at time 1: 0 for a straight line.
    pub fn bend(self) -> f64 {
        match self {
            Self::Power(exponent) => exponent.ln(),
            Self::Exponential(growth) => (-growth / (-growth).exp_m1()).ln(),
        }
    }

    pub fn curve(self) -> Curve {
        // A whole number of steps back, so that a knot falls on time 1.
        let knots = std::iter::once((0.0, 0.0)).chain(self.knots_from(KNOT_RATIO.powi(-80)));
        let (time, level) = knots.unzip();
        Curve {
            time,
            level,
            known_until: 1.0,
            kink: 0.0,
        }
    }

    fn knots_from(self, first: f64) -> impl Iterator<Item = (f64, f64)> {
        std::iter::successors(Some(first), |time| Some(time * KNOT_RATIO))
            .map(move |time| (time, self.at(time)))
            .take_while(|(time, level)| time.max(*level) < REACH)
    }

    /// Weighted least squares of an offset and a height, through `[time, level, weight]`.
    fn fit(self, points: &[[f64; 3]]) -> ShapeFit {
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            let weighted = |p: &[f64; 3]| p[2] * term(self.at(p[0]), p[1]);
            points.iter().map(weighted).sum()
        };
        let total = sum(&|_, _| 1.0);
        let (mean_x, mean_y) = (sum(&|x, _| x) / total, sum(&|_, y| y) / total);
        let height = sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x).powi(2));
        let misfit = sum(&|x, y| (y - mean_y - height * (x - mean_x)).powi(2));
        ShapeFit { height, misfit }
    }
}
