//! How much of life the plots show, so that dry capacitors do not flatten them.

use crate::analysis::results::{Band, Prediction};
use crate::report::plot::Axis;

/// Past this many times its new ESR, or half as much again as its limit, a capacitor is worn out.
const WORN_OUT_RATIO: f64 = 5.0;

/// The ages that the plots cover.
pub fn age_axis(run: &Prediction) -> Axis {
    Axis::age().within(0.0, last_age_h(run))
}

/// The duration, unless every unit fails in the first third of it.
fn last_age_h(run: &Prediction) -> f64 {
    let curve = &run.failures;
    let all_failed = curve.fraction.iter().position(|&fraction| fraction >= 1.0);
    let all_failed_h = all_failed.and_then(|point| curve.time_h.get(point).copied());
    let wanted_h =
        all_failed_h.filter(|&time_h| time_h > 0.0 && 3.0 * time_h < run.life.duration_h);
    // Fewer report times than this would not make a curve.
    let times = || run.time_h.iter().copied().skip(8);
    let last_h = wanted_h.and_then(|time_h| times().find(|&report_h| report_h >= 2.0 * time_h));
    last_h.unwrap_or(run.life.duration_h)
}

/// The part of life that sets the range of the upright axes.
pub(super) struct View {
    pub until_h: f64,
    /// Where the median and the worse edge of the band wear out, counted in report times.
    median_end: Option<f64>,
    band_end: Option<f64>,
}

impl View {
    pub fn new(run: &Prediction) -> Self {
        let end = |of: fn(&Band) -> &[f64]| {
            let ratios = run
                .signals
                .iter()
                .filter(|(name, _)| name.ends_with(".esr_ratio"));
            let ends = ratios.filter_map(|(name, band)| {
                let limit = run.limits.get(name).and_then(|limit| limit.max);
                let worn = WORN_OUT_RATIO.max(1.5 * limit.unwrap_or(0.0));
                let ratios = of(band);
                let step = ratios.windows(2).position(|pair| pair[1] > worn)?;
                Some(step as f64 + (worn - ratios[step]) / (ratios[step + 1] - ratios[step]))
            });
            ends.reduce(f64::min)
        };
        Self {
            until_h: last_age_h(run),
            median_end: end(|band| &band.p50),
            band_end: end(|band| &band.p95),
        }
    }

    /// Whether too few report times come before wear-out to show its course.
    pub fn is_coarse(&self) -> bool {
        self.median_end
            .is_some_and(|report_times| report_times < 5.0)
    }

    /// The values that must be on the plot, or `None` if nothing wears out and so all must.
    pub fn values(&self, band: &Band) -> Option<Vec<f64>> {
        let band_end = self.band_end?;
        let until = |values: &[f64], end: f64| {
            let step = end as usize;
            let last = values
                .get(step..=step.saturating_add(1))
                .map(|pair| pair[0] + end.fract() * (pair[1] - pair[0]));
            values
                .iter()
                .copied()
                .take(step.saturating_add(1))
                .chain(last)
                .collect::<Vec<_>>()
        };
        let median = until(&band.p50, self.median_end.unwrap_or(f64::MAX));
        Some(
            [
                median,
                until(&band.p05, band_end),
                until(&band.p95, band_end),
            ]
            .concat(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::plot::extent;

    #[test]
    fn a_dry_capacitor_does_not_set_the_range() {
        let band = |values: [f64; 4]| Band {
            p05: values.into(),
            p50: values.into(),
            p95: values.into(),
            ..Band::default()
        };
        let mut run = Prediction::default();
        run.signals
            .insert("C1.esr_ratio".into(), band([1.0, 2.0, 1000.0, 1000.0]));
        let needed = View::new(&run)
            .values(&band([0.1, 0.2, 100.0, 100.0]))
            .unwrap();
        let (low, high) = extent(needed);
        assert!(
            low == 0.1 && (high - 0.1 * WORN_OUT_RATIO).abs() < 1e-9,
            "{high}"
        );
    }
}
