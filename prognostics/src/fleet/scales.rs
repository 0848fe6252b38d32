//! The units of time and level in which priors are stated, so that no scale is special.

use super::curve::REACH;
use super::passage::{Candidate, Passage};
use crate::Prediction;
use crate::statistics::{mean, median};

/// Brings a typical history to a time of 1 and a level from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scales {
    pub time_h: f64,
    pub start_pct: f64,
    pub level_pct: f64,
}

impl Scales {
    pub fn of(units: &[Vec<(f64, f64)>]) -> Option<Self> {
        let at_start = units
            .iter()
            .map(|unit| unit[0])
            .filter(|first| first.0 == 0.0);
        let start_pct = mean(&at_start.map(|first| first.1).collect::<Vec<_>>()).unwrap_or(0.0);
        let lasts = || units.iter().map(|unit| unit[unit.len() - 1]);
        Some(Self {
            time_h: median(lasts().map(|last| last.0).collect())?,
            start_pct,
            level_pct: mean(&lasts().map(|last| last.1 - start_pct).collect::<Vec<_>>())
                .filter(|rise| *rise > 0.0)?,
        })
    }

    pub fn level(&self, level_pct: f64) -> f64 {
        (level_pct - self.start_pct) / self.level_pct
    }

    pub fn reading(&self, (time_h, level_pct): (f64, f64)) -> (f64, f64) {
        (time_h / self.time_h, self.level(level_pct))
    }

    /// The three lives at `scores` from candidates that were filtered on these scales.
    pub fn prediction(
        &self,
        time_h: f64,
        candidates: &[Candidate],
        level_pct: f64,
        scores: [f64; 3],
    ) -> Prediction {
        let passage = Passage::new(candidates, self.level(level_pct));
        let life = |score| Some(passage.at_score(score)).filter(|life| *life < REACH);
        let [rul_p05_h, rul_h, rul_p95_h] =
            scores.map(|score| life(score).map(|life| life * self.time_h));
        Prediction {
            time_h,
            tracked_pct: self.start_pct + self.level_pct * passage.tracked,
            rul_h,
            rul_p05_h,
            rul_p95_h,
        }
    }
}
