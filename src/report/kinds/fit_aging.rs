//! The report of `fit aging`.

use super::{fractions, parameter_headlines, reading_label, say_if_fewer, spread};
use crate::measure::results::{AgingFit, FittedUnit};
use crate::report::Reported;
use crate::report::csv::{Cell, Csv};
use crate::report::number::{count, percent, quantity};
use crate::report::page::Page;
use crate::report::plot::{Axis, BLUE, Chart, GREY, INK, PALETTE, Series, colour};

impl Reported for AgingFit {
    fn page(&self) -> Page {
        Page::new(
            &format!("Fit of the {} law", self.law),
            &self.about,
            |page| {
                parameter_headlines(page, &self.parameters);
                let unseen = self.leave_one_out.map(|errors| {
                    format!("{} on units left out", percent(errors.rmse_pct / 100.0))
                });
                page.headline(
                    "RMS error",
                    percent(self.rmse_pct / 100.0),
                    unseen.unwrap_or_default(),
                );

                page.section("Data and fit");
                let note =
                    "The band shows how well the law is known; single units scatter more widely.";
                page.figure(self.fit_chart().figure("fit").note(note));
                say_if_fewer(
                    page,
                    self.curves.len().min(PALETTE.len()),
                    self.curves.len(),
                    "fitted curves",
                );
                page.figure(self.residual_chart().figure("residuals"));
                page.section("Parameters");
                page.table(self.parameters_table());
                if let Some(block) = &self.aging {
                    page.text("For a scenario:");
                    page.code(&block.lines().collect::<Vec<_>>());
                    page.attach("aging", "yaml", block.clone());
                }
                page.section("Units");
                page.table(self.units_table());
                page.csv("units", self.csv());
            },
        )
    }
}

impl AgingFit {
    fn fit_chart(&self) -> Chart {
        let label = reading_label(self.signal);
        let mut chart = Chart::new(label, Axis::new("Age", "h"), Axis::new(label, "%")).wide(true);
        self.add_readings(&mut chart, |unit| &unit.measured_pct);
        for (index, curve) in spread(&self.curves, PALETTE.len()).into_iter().enumerate() {
            let (at, colour) = match curve.temperature_c.filter(|_| self.curves.len() > 1) {
                Some(celsius) => (format!(" at {}", quantity(celsius, "°C")), colour(index)),
                None => (String::new(), INK),
            };
            let line = |name: &str, values| {
                Series::line(
                    format!("{name}{at}"),
                    colour,
                    &curve.time_h,
                    &fractions(values),
                )
            };
            chart.add(line("Fit", &curve.fitted_pct));
            let band = line("95 % band", &curve.low_pct).band_to(&fractions(&curve.high_pct));
            chart.add(band.keyed("95 % band").in_legend(index == 0));
        }
        chart
    }

    fn residual_chart(&self) -> Chart {
        let y = Axis::new("Measured less fitted", "%");
        let mut chart = Chart::new("Residuals", Axis::new("Age", "h"), y).wide(true);
        self.add_readings(&mut chart, |unit| &unit.residual_pct);
        chart.level(0.0, "");
        chart
    }

    /// Tells apart the temperatures if there are several, or else the units if they are few.
    fn add_readings(&self, chart: &mut Chart, of: fn(&FittedUnit) -> &[f64]) {
        let mut add = |name: String, colour, shape, units: Vec<&FittedUnit>| {
            let time_h: Vec<_> = units
                .iter()
                .flat_map(|unit| &unit.time_h)
                .copied()
                .collect();
            let values: Vec<_> = units.iter().flat_map(|unit| fractions(of(unit))).collect();
            chart.add(Series::line(name, colour, &time_h, &values).points(shape));
        };
        let used = || self.units.iter().filter(|(_, unit)| !unit.excluded);
        if (2..=PALETTE.len()).contains(&self.curves.len()) {
            for (index, curve) in self.curves.iter().enumerate() {
                let units = used()
                    .map(|(_, unit)| unit)
                    .filter(|unit| unit.temperature_c == curve.temperature_c);
                let name = curve
                    .temperature_c
                    .map_or("Readings".into(), |celsius| quantity(celsius, "°C"));
                add(name, colour(index), index, units.collect());
            }
        } else if used().count() <= PALETTE.len() {
            for (index, (name, unit)) in used().enumerate() {
                add(name.clone(), colour(index), index, vec![unit]);
            }
        } else {
            let name = format!("Readings of {} units", count(used().count()));
            add(name, BLUE, 0, used().map(|(_, unit)| unit).collect());
        }
        add(
            "Excluded".into(),
            GREY,
            5,
            self.units.values().filter(|unit| unit.excluded).collect(),
        );
    }

    fn csv(&self) -> Csv {
        let mut csv = Csv::new(&["unit", "excluded", "time_h", "measured_pct", "residual_pct"]);
        for (name, unit) in &self.units {
            let excluded = Cell::Text(if unit.excluded { "yes" } else { "no" });
            for ((&time_h, &measured), &residual) in unit
                .time_h
                .iter()
                .zip(&unit.measured_pct)
                .zip(&unit.residual_pct)
            {
                csv.row([
                    name.into(),
                    excluded,
                    time_h.into(),
                    measured.into(),
                    residual.into(),
                ]);
            }
        }
        csv
    }
}
