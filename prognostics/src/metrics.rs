//! How good predictions were, once a unit's end of life is known.
//!
//! The definitions are those of Saxena and others, as Celaya and others use them.

use crate::Prediction;

/// 1 − |true − predicted| / true, for remaining lives. It is negative for an error above 100 %,
/// and 0 where no end was predicted.
pub fn relative_accuracy(prediction: &Prediction, end_of_life_h: f64) -> f64 {
    let truth = end_of_life_h - prediction.time_h;
    let accuracy = |rul_h: f64| 1.0 - (truth - rul_h).abs() / truth;
    prediction.rul_h.map_or(0.0, accuracy)
}

/// Whether the 90 % interval holds the true remaining life.
pub fn is_covered(prediction: &Prediction, end_of_life_h: f64) -> bool {
    let truth = end_of_life_h - prediction.time_h;
    prediction.rul_p05_h.is_some_and(|low| low <= truth)
        && prediction.rul_p95_h.is_none_or(|high| truth <= high)
}

/// Whether the prediction nearest to the fraction `lambda` of the way from the first to the end of
/// life is within ±`alpha` of the true remaining life.
pub fn alpha_lambda(
    predictions: &[Prediction],
    end_of_life_h: f64,
    alpha: f64,
    lambda: f64,
) -> Option<bool> {
    let first_h = predictions.first()?.time_h;
    let judged_h = first_h + lambda * (end_of_life_h - first_h);
    let distance = |prediction: &Prediction| (prediction.time_h - judged_h).abs();
    let nearest = predictions
        .iter()
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(nearest.rul_h.is_some() && relative_accuracy(nearest, end_of_life_h) >= 1.0 - alpha)
}

/// The life left at the first prediction that is within ±`alpha` of the whole life of the truth.
pub fn prognostic_horizon_h(
    predictions: &[Prediction],
    end_of_life_h: f64,
    alpha: f64,
) -> Option<f64> {
    predictions.iter().find_map(|prediction| {
        let truth = end_of_life_h - prediction.time_h;
        ((prediction.rul_h? - truth).abs() <= alpha * end_of_life_h).then_some(truth)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn metrics_match_a_case_worked_by_hand() {
        let predictions = [(20.0, 120.0), (40.0, 75.0), (60.0, 50.0), (80.0, 19.0)].map(
            |(time_h, rul_h): (f64, f64)| Prediction {
                time_h,
                tracked_pct: 0.0,
                rul_h: Some(rul_h),
                rul_p05_h: Some(rul_h - 12.0),
                rul_p95_h: Some(rul_h + 12.0),
            },
        );
        let accuracies = predictions.map(|p| relative_accuracy(&p, 100.0));
        assert_eq!(accuracies, [0.5, 0.75, 0.75, 0.95]);
        let covered = predictions.map(|p| is_covered(&p, 100.0));
        assert_eq!(covered, [false, false, true, true]);
        assert_eq!(alpha_lambda(&predictions, 100.0, 0.3, 0.5), Some(true));
        assert_eq!(alpha_lambda(&predictions, 100.0, 0.2, 0.5), Some(false));
        assert_eq!(prognostic_horizon_h(&predictions, 100.0, 0.3), Some(60.0));
        assert_eq!(prognostic_horizon_h(&predictions, 100.0, 0.001), None);
    }
}
