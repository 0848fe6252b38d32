//! The report of `rul`.

use super::{fractions, reading_label, say_if_fewer, time_headline};
use crate::measure::results::{Rul, RulPrediction, RulUnit};
use crate::report::Reported;
use crate::report::csv::{Cell, Csv};
use crate::report::number::{count, hours, percent, plain, range};
use crate::report::page::Page;
use crate::report::plot::{Axis, BLUE, Chart, Figure, GREY, INK, ORANGE, Series, extent};

const MOST_UNITS: usize = 12;

impl Reported for Rul {
    fn page(&self) -> Page {
        Page::new("Remaining useful life", &self.about, |page| {
            self.add_headlines(page);
            // A long table would push the plots out of sight.
            let is_fleet = self.units.len() > MOST_UNITS;
            if !is_fleet {
                self.add_units(page);
            }
            page.csv("predictions", self.csv());

            page.section("Tracking and forecasts");
            let plotted = self
                .units
                .iter()
                .filter(|(_, unit)| !unit.forecasts.is_empty());
            let plotted: Vec<_> = plotted.take(MOST_UNITS).collect();
            say_if_fewer(page, plotted.len(), self.units.len(), "units");
            for (name, unit) in plotted {
                let remaining = self.remaining_figure(name, unit);
                page.figure(
                    self.tracking_chart(name, unit)
                        .wide(remaining.is_none())
                        .figure(&format!("tracking {name}")),
                );
                remaining.into_iter().for_each(|figure| page.figure(figure));
            }
            if is_fleet {
                self.add_units(page);
            }
        })
    }
}

impl Rul {
    fn add_units(&self, page: &mut Page) {
        page.section("Units");
        page.table(self.units_table());
    }

    fn add_headlines(&self, page: &mut Page) {
        let working = self.units.iter().filter(|(_, unit)| unit.eol_h.is_none());
        let latest = working.filter_map(|(name, unit)| Some((name, unit.predictions.last()?)));
        let known = latest.filter_map(|(name, last)| Some((last.rul_h?, name, last)));
        if let Some((rul_h, name, last)) = known.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let interval = last.rul_p05_h.zip(last.rul_p95_h);
            let interval =
                interval.map(|(low, high)| format!("\n{} (90 %)", range(low, high, "h")));
            time_headline(
                page,
                "Least remaining life",
                rul_h,
                Some(format!("unit {name}{}", interval.unwrap_or_default())),
            );
        }
        let failed = self
            .units
            .values()
            .filter(|unit| unit.eol_h.is_some())
            .count();
        let threshold = format!(
            "{}: {}",
            reading_label(self.signal),
            percent(self.threshold_pct / 100.0)
        );
        page.headline(
            "Units past the threshold",
            format!("{} of {}", count(failed), count(self.units.len())),
            threshold,
        );
        if let Some((mean, median)) = self
            .relative_accuracy
            .mean
            .zip(self.relative_accuracy.median)
        {
            page.headline(
                "Relative accuracy",
                percent(mean / 100.0),
                format!("mean; median {}", percent(median / 100.0)),
            );
        }
        if let Some(share) = self.interval_coverage {
            page.headline(
                "Interval coverage",
                percent(share),
                "of 90 % intervals hold the truth",
            );
        }
        if let Some(share) = self.alpha_lambda {
            let terms = format!(
                "of units; α {}, λ {}",
                plain(self.alpha),
                plain(self.lambda)
            );
            page.headline("α-λ met", percent(share), terms);
        }
    }

    fn tracking_chart(&self, name: &str, unit: &RulUnit) -> Chart {
        // An early, vague forecast must not squeeze the readings into a corner.
        let latest = unit
            .forecasts
            .last()
            .into_iter()
            .flat_map(|forecast| &forecast.time_h);
        let end_h = extent(unit.time_h.iter().chain(latest).copied()).1;
        let x = Axis::new("Age", "h").within(f64::NEG_INFINITY, 1.5 * end_h);
        let y = Axis::new(reading_label(self.signal), "%");
        let mut chart = Chart::new(format!("{name}: tracking and forecasts"), x, y);
        chart.add(
            Series::line(
                "Measured",
                INK,
                &unit.time_h,
                &fractions(&unit.measured_pct),
            )
            .points(0),
        );
        let tracked = column(unit, |prediction| Some(prediction.tracked_pct / 100.0));
        chart.add(Series::line("Tracked", BLUE, &times_h(unit), &tracked));
        for (index, forecast) in unit.forecasts.iter().enumerate() {
            let (name, levels) = (
                format!("Forecast from {}", hours(forecast.from_h)),
                fractions(&forecast.level_pct),
            );
            let line = Series::line(&name, ORANGE, &forecast.time_h, &levels).dashed();
            chart.add(line.keyed("Forecast").in_legend(index == 0));
            if index + 1 == unit.forecasts.len() {
                let earliest = Series::line(
                    format!("{name}, 90 %"),
                    ORANGE,
                    &forecast.time_p05_h,
                    &levels,
                );
                chart.add(earliest.band_across_to(&forecast.time_p95_h).keyed("90 %"));
            }
        }
        chart.limit(self.threshold_pct / 100.0, "Limit");
        chart
    }

    /// The predictions, in the α-λ cone if the unit's true life is known.
    fn remaining_figure(&self, name: &str, unit: &RulUnit) -> Option<Figure> {
        let (time_h, predicted) = (times_h(unit), column(unit, |prediction| prediction.rul_h));
        let mut known: Vec<_> = predicted
            .iter()
            .copied()
            .filter(|rul_h| rul_h.is_finite())
            .collect();
        known.sort_by(f64::total_cmp);
        let typical_h = *known.get(known.len() / 2)?;
        let top_h = unit
            .eol_h
            .map_or(3.0 * typical_h, |eol_h| (2.0 * eol_h).max(1.2 * typical_h));
        let y = Axis::new("Remaining life", "h")
            .including(0.0)
            .within(0.0, top_h);
        let title = if unit.eol_h.is_some() {
            "α-λ cone"
        } else {
            "remaining life"
        };
        let mut chart = Chart::new(
            format!("{name}: {title}"),
            Axis::new("Age at prediction", "h"),
            y,
        );

        chart.add(Series::line("Predicted", BLUE, &time_h, &predicted).marked(0));
        let high = column(unit, |prediction| {
            prediction.rul_p95_h.or(Some(f64::INFINITY))
        });
        let low = column(unit, |prediction| prediction.rul_p05_h);
        chart.add(Series::line("90 % interval", BLUE, &time_h, &low).band_to(&high));
        if let Some(eol_h) = unit.eol_h {
            let (ends_h, from) = ([0.0, eol_h], |factor: f64| [factor * eol_h, 0.0]);
            chart.add(Series::line("True", INK, &ends_h, &from(1.0)));
            for (side, factor) in [("upper", 1.0 + self.alpha), ("lower", 1.0 - self.alpha)] {
                let edge = Series::line(format!("Cone, {side} edge"), GREY, &ends_h, &from(factor))
                    .dashed();
                chart.add(
                    edge.keyed(format!("±{}", percent(self.alpha)))
                        .in_legend(factor > 1.0),
                );
            }
        }
        let figure = chart.figure(&format!("remaining {name}"));
        Some(figure.note_if_cut("The longest predictions run off the plot."))
    }

    fn csv(&self) -> Csv {
        let mut csv = Csv::new(&[
            "unit",
            "time_h",
            "tracked_pct",
            "rul_h",
            "rul_p05_h",
            "rul_p95_h",
            "true_rul_h",
        ]);
        for (name, unit) in &self.units {
            for at in &unit.predictions {
                let truth_h = unit.eol_h.map(|eol_h| eol_h - at.time_h);
                let lives = [at.rul_h, at.rul_p05_h, at.rul_p95_h, truth_h].map(Cell::from);
                csv.row(
                    [name.into(), at.time_h.into(), at.tracked_pct.into()]
                        .into_iter()
                        .chain(lives),
                );
            }
        }
        csv
    }
}

fn column(unit: &RulUnit, of: impl Fn(&RulPrediction) -> Option<f64>) -> Vec<f64> {
    let values = unit.predictions.iter().map(of);
    values.map(|value| value.unwrap_or(f64::NAN)).collect()
}

fn times_h(unit: &RulUnit) -> Vec<f64> {
    column(unit, |prediction| Some(prediction.time_h))
}
