//! What every method of predicting remaining life gives.

use crate::History;

/// The life left at one reading. A life is `None` if the level is not expected ever to be reached.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The time of the reading.
    pub time_h: f64,
    /// The method's estimate of the level at that time.
    pub tracked_pct: f64,
    /// The median.
    pub rul_h: Option<f64>,
    /// The lower end of the 90 % interval.
    pub rul_p05_h: Option<f64>,
    /// The upper end of the 90 % interval.
    pub rul_p95_h: Option<f64>,
}

/// A method that has learnt from other units, and follows one more.
pub trait Predictor {
    /// At each reading after time 0 and before the unit reaches `level_pct`, the time that it
    /// will take to get there. Each prediction uses only the readings up to its own.
    fn predict(&self, unit: &History, level_pct: f64) -> Vec<Prediction>;

    /// The prediction at the unit's last reading, for each of several levels above its readings.
    fn forecast(&self, unit: &History, levels_pct: &[f64]) -> Vec<Prediction> {
        let at_last = |level_pct: &f64| self.predict(unit, *level_pct).pop();
        levels_pct.iter().filter_map(at_last).collect()
    }
}
