//! One unit's path along a curve: a Kalman filter of its level, its gain and its speed.
//!
//! The unit runs through the curve at its own speed, and each rise of the curve lifts its level by
//! its gain times that rise. Level and gain both wander. The filter is linear in a small shift of
//! the logarithm of the speed, so a wide range of speeds takes several filters.

use super::curve::Curve;

/// How units differ from their curve. All but `coupling` are standard deviations, in units in
/// which a typical history spans a time of 1 and a level of 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scatter {
    /// Of a reading.
    pub noise: f64,
    /// Of a reading, as a share of the curve's level.
    pub relative_noise: f64,
    /// Of the level at time 0.
    pub offset: f64,
    /// Of the level's random walk over a unit rise of the curve.
    pub wander: f64,
    /// Of the level's random walk over a unit of time.
    pub wander_in_time: f64,
    /// Of the level's random walk over a unit of time, as a share of the curve's level.
    pub relative_wander: f64,
    /// Of the gain's random walk over a unit rise of the curve.
    pub drift: f64,
    /// Of the gain at time 0, given the speed.
    pub gain: f64,
    /// Of the logarithm of the speed.
    pub speed: f64,
    /// The slope of the logarithm of the gain against that of the speed.
    pub coupling: f64,
}

impl Scatter {
    pub fn reading_variance(&self, curve_level: f64) -> f64 {
        self.noise.powi(2) + (self.relative_noise * curve_level).powi(2)
    }
}

/// Where a unit is on its curve.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub time: f64,
    pub level: f64,
    pub lean: f64,
}

impl Place {
    pub fn on(curve: &Curve, speed: f64, time: f64) -> Self {
        Self {
            time,
            level: curve.at(speed * time),
            lean: curve.lean(speed * time),
        }
    }
}

/// What one reading did to a filter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Update {
    /// The reading less its forecast.
    pub surprise: f64,
    /// The variance of the surprise.
    pub variance: f64,
    /// How the gain and the shift entered the forecast.
    pub step: [f64; 2],
    /// The share of the surprise that each state took.
    pub shares: [f64; 3],
}

impl Update {
    pub fn log_likelihood(&self) -> f64 {
        -0.5 * (self.variance.ln() + self.surprise.powi(2) / self.variance)
    }
}

/// The latest reading, and the time since the one before it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Last {
    pub reading: f64,
    pub interval: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    pub place: Place,
    pub last: Last,
    /// Level, gain and shift.
    pub mean: [f64; 3],
    pub covariance: [[f64; 3]; 3],
}

impl Filter {
    /// A new unit whose speed is `exp(log_speed + shift)`, with a normal prior for the shift.
    pub fn new(scatter: &Scatter, log_speed: f64, shift: f64, shift_variance: f64) -> Self {
        let gain = (scatter.coupling * log_speed).exp();
        let slope = scatter.coupling * gain;
        let shared = slope * shift_variance;
        Self {
            place: Place::default(),
            last: Last::default(),
            mean: [0.0, gain + slope * shift, shift],
            covariance: [
                [scatter.offset.powi(2), 0.0, 0.0],
                [0.0, (scatter.gain * gain).powi(2) + slope * shared, shared],
                [0.0, shared, shift_variance],
            ],
        }
    }

    /// Moves on to `place`. A shift acts through the curve's lean times `gain`.
    pub fn advance(&mut self, scatter: &Scatter, place: Place, gain: f64) -> [f64; 2] {
        let rise = place.level - self.place.level;
        let lean = gain * (place.lean - self.place.lean);
        let p = &mut self.covariance;
        let moved = [0, 1, 2].map(|k| p[0][k] + rise * p[1][k] + lean * p[2][k]);
        let drift = scatter.drift.powi(2) * rise;
        p[0][0] = moved[0] + rise * moved[1] + lean * moved[2];
        p[0][0] += scatter.wander.powi(2) * rise + drift * rise * rise / 3.0;
        let relative = scatter.relative_wander * (place.level - rise / 2.0);
        let in_time = scatter.wander_in_time.powi(2) + relative.powi(2);
        p[0][0] += in_time * (place.time - self.place.time);
        p[0][1] = moved[1] + drift * rise / 2.0;
        p[0][2] = moved[2];
        (p[1][0], p[2][0]) = (p[0][1], p[0][2]);
        p[1][1] += drift;
        self.mean[0] += rise * self.mean[1] + lean * self.mean[2];
        self.place = place;
        [rise, lean]
    }

    /// Moves on to `place` and takes in the reading there.
    pub fn read(&mut self, scatter: &Scatter, place: Place, gain: f64, reading: f64) -> Update {
        let interval = place.time - self.place.time;
        self.last = Last { reading, interval };
        let step = self.advance(scatter, place, gain);
        let with_level = self.covariance[0];
        let variance = with_level[0].max(0.0) + scatter.reading_variance(place.level);
        let surprise = reading - self.mean[0];
        let shares = with_level.map(|covariance| covariance / variance);
        for (state, share) in shares.iter().enumerate() {
            self.mean[state] += share * surprise;
            for (entry, covariance) in self.covariance[state].iter_mut().zip(with_level) {
                *entry -= share * covariance;
            }
        }
        Update {
            surprise,
            variance,
            step,
            shares,
        }
    }
}
