//! The readings of one unit.

use crate::Error;

/// How far one unit has degraded over time, in percent: a level that starts near 0 and rises.
#[derive(Clone, Debug, PartialEq)]
pub struct History {
    time_h: Vec<f64>,
    level_pct: Vec<f64>,
}

impl History {
    /// From `(hours, level)` pairs. Times must rise from 0 or later, and all must be finite.
    pub fn new(readings: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        let (time_h, level_pct): (Vec<f64>, Vec<f64>) = readings.into_iter().unzip();
        let sound = time_h.iter().chain(&level_pct).all(|x| x.is_finite())
            && time_h.first().is_some_and(|first| *first >= 0.0)
            && time_h.is_sorted_by(|a, b| a < b);
        let history = Self { time_h, level_pct };
        sound.then_some(history).ok_or(Error::BadHistory)
    }

    /// The times of the readings.
    pub fn time_h(&self) -> &[f64] {
        &self.time_h
    }

    /// The levels read.
    pub fn level_pct(&self) -> &[f64] {
        &self.level_pct
    }

    /// Each time with its level.
    pub fn readings(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + Clone + '_ {
        let times = self.time_h.iter().copied();
        times.zip(self.level_pct.iter().copied())
    }

    /// The time of the last reading.
    pub fn last_h(&self) -> f64 {
        self.time_h.last().copied().unwrap_or(0.0)
    }

    /// The readings up to a time, and at least the first.
    pub fn until(&self, time_h: f64) -> Self {
        let count = self.time_h.partition_point(|time| *time <= time_h).max(1);
        Self {
            time_h: self.time_h[..count].to_vec(),
            level_pct: self.level_pct[..count].to_vec(),
        }
    }

    /// When the readings, joined by straight lines, first reach the threshold.
    /// `None` for a censored unit.
    pub fn end_of_life_h(&self, threshold_pct: f64) -> Option<f64> {
        let (time, level) = (&self.time_h, &self.level_pct);
        let after = level.iter().position(|level| *level >= threshold_pct)?;
        let Some(before) = after.checked_sub(1) else {
            return Some(time[0]);
        };
        let share = (threshold_pct - level[before]) / (level[after] - level[before]);
        let crossing_h = time[before] + share * (time[after] - time[before]);
        // Some life is left at the reading before, or errors relative to it would be infinite.
        Some(crossing_h.max(time[before].next_up()))
    }

    /// The readings before the first that reaches the threshold.
    pub(crate) fn in_life(&self, threshold_pct: f64) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.readings()
            .take_while(move |reading| reading.1 < threshold_pct)
    }
}
