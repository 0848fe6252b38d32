//! The report of `mtbf`.

use indexmap::IndexSet;

use super::grid::{self, Grid};
use super::{say_if_fewer, time_headline};
use crate::analysis::results::{Mtbf, PartRate, RateCurve};
use crate::report::Reported;
use crate::report::csv::{Cell, Csv};
use crate::report::number::{hours, life, percent, significant};
use crate::report::page::Page;
use crate::report::plot::{Axis, BLUE, Bar, Chart, Series, bars, extent};
use crate::summary::{self, NOT_A_LIFE};

const RATE: &str = "Failures per million hours";

impl Reported for Mtbf {
    fn page(&self) -> Page {
        Page::new("Handbook failure rate", &self.about, |page| {
            self.add_headlines(page);
            page.text(NOT_A_LIFE);
            page.section("Where the failures come from");
            let shares = self.parts.iter().map(|part| Bar {
                name: part.name.clone(),
                value: part.share,
                text: percent(part.share),
            });
            page.figure(bars(
                "shares",
                "Each part's share of the rate",
                ["part", "share"],
                shares.collect(),
            ));
            page.figure(self.reliability_chart().figure("reliability"));
            page.table(self.parts_table());
            page.csv("parts", self.parts_csv());

            page.section("What derating would buy");
            let ambient = Axis::new("Ambient of every capacitor", "°C");
            self.add_curve(
                page,
                "Rate against temperature",
                ambient,
                &self.against_temperature,
            );
            let stress = Axis::new("Share of the rated voltage on every capacitor", "%");
            self.add_curve(
                page,
                "Rate against voltage stress",
                stress,
                &self.against_voltage_stress,
            );
            if let Some(grid) = Grid::new(&self.axes, self.cases.len()) {
                page.section("Sweep");
                self.add_sweep(page, &grid);
            }
        })
    }
}

impl Mtbf {
    fn add_headlines(&self, page: &mut Page) {
        time_headline(page, "MTBF", self.mtbf_h, None);
        let method = format!("MIL-HDBK-217F, environment {}", self.environment);
        page.headline(
            RATE,
            significant(self.failures_per_million_hours, 4),
            method,
        );
        if let Some(part) = self.parts.iter().max_by(|a, b| a.share.total_cmp(&b.share)) {
            page.headline("Largest share", percent(part.share), &part.name);
        }
        if let Some(result) = &self.life {
            let label = format!("{} to wear-out", summary::life::label(result));
            match result.b10_h {
                Some(time_h) => time_headline(page, &label, time_h, None),
                None => page.headline(
                    &label,
                    format!("> {}", hours(result.duration_h)),
                    "not reached",
                ),
            }
        }
    }

    fn reliability_chart(&self) -> Chart {
        let y = Axis::new("R(t)", "%")
            .tight()
            .including(1.0)
            .least_span(0.001);
        let mut chart = Chart::new("Chance of no random failure", Axis::age(), y);
        let curve = &self.reliability;
        chart.add(Series::line("R(t)", BLUE, &curve.time_h, &curve.probability).in_legend(false));
        if let Some(time_h) = self.life.as_ref().and_then(|life| life.b10_h) {
            chart.deadline(time_h, format!("Wear-out at {}", life(time_h)));
        }
        chart
    }

    fn parts_csv(&self) -> Csv {
        let factors: IndexSet<_> = self
            .parts
            .iter()
            .flat_map(|part| part.factors.keys())
            .collect();
        let mut headings = vec![
            "part",
            "style",
            "count",
            "failures_per_million_hours",
            "share",
        ];
        headings.extend(["temperature (C)", "voltage_stress"]);
        headings.extend(factors.iter().map(|name| name.as_str()));
        let mut csv = Csv::new(&headings);
        for part in &self.parts {
            let PartRate {
                name,
                style,
                count,
                failures_per_million_hours,
                share,
                ..
            } = part;
            let mut row = vec![
                name.into(),
                Cell::Text(style.as_deref().unwrap_or_default()),
            ];
            row.extend([*count as f64, *failures_per_million_hours, *share].map(Cell::from));
            row.extend([part.temperature, part.voltage_stress].map(Cell::from));
            row.extend(
                factors
                    .iter()
                    .map(|name| Cell::from(part.factors.get(*name).copied())),
            );
            csv.row(row);
        }
        csv
    }

    fn add_curve(&self, page: &mut Page, title: &str, x: Axis, curve: &RateCurve) {
        if curve.at.is_empty() {
            return;
        }
        let rates = &curve.failures_per_million_hours;
        let mut chart = Chart::new(title, x.tight(), rate_axis(rates.iter().copied()));
        chart.add(Series::line(RATE, BLUE, &curve.at, rates).in_legend(false));
        chart.level(self.failures_per_million_hours, "As designed");
        page.figure(chart.figure(title));
    }

    fn add_sweep(&self, page: &mut Page, grid: &Grid) {
        let rate = |case: usize| self.cases[case].failures_per_million_hours;
        let y = rate_axis((0..self.cases.len()).filter_map(rate));
        page.figure(
            grid.chart_of("Rate in each case", y, rate)
                .wide(true)
                .figure("rate by case"),
        );
        let (shown, all) = grid.curves();
        say_if_fewer(page, shown.len(), all, "curves");
        page.table(self.cases_table());

        let mut csv = grid::table(
            &self.axes,
            &["failures_per_million_hours", "mtbf_h", "b10_h"],
        );
        for case in &self.cases {
            let b10_h = case.life.as_ref().and_then(|life| life.b10_h);
            let figures = [case.failures_per_million_hours, case.mtbf_h, b10_h].map(Cell::from);
            csv.row(grid::settings(&case.set).into_iter().chain(figures));
        }
        page.csv("cases", csv);
    }
}

fn rate_axis(rates: impl Iterator<Item = f64>) -> Axis {
    let (low, high) = extent(rates);
    Axis::new(RATE, "")
        .log(low > 0.0 && high > 20.0 * low)
        .including(0.0)
}
