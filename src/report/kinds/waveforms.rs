//! Plots of signals on the circuit's own scale of time.

use indexmap::IndexMap;

use super::{age_label, say_if_fewer};
use crate::analysis::results::Period;
use crate::report::csv::{Csv, heading};
use crate::report::page::Page;
use crate::report::plot::{Axis, Chart, Series, colour, extent};

const MOST_PLOTS: usize = 8;

/// Signals at common times.
pub(super) struct Record<'a> {
    pub age_h: f64,
    pub time_s: &'a [f64],
    pub signals: &'a IndexMap<String, Vec<f64>>,
    pub units: &'a IndexMap<String, String>,
}

impl<'a> From<&'a Period> for Record<'a> {
    fn from(period: &'a Period) -> Self {
        Self {
            age_h: period.age_h,
            time_s: &period.time_s,
            signals: &period.signals,
            units: &period.units,
        }
    }
}

impl Record<'_> {
    fn unit(&self, name: &str) -> &str {
        self.units.get(name).map_or("", String::as_str)
    }

    pub fn csv(&self) -> Csv {
        let mut columns = vec![("time_s".to_string(), self.time_s)];
        for (name, values) in self.signals {
            columns.push((heading(name, self.unit(name)), values));
        }
        Csv::of_columns(&columns)
    }
}

/// A plot of each signal, with the `records` overlaid.
pub(super) fn add(page: &mut Page, records: &[Record]) {
    let Some(first) = records.first() else { return };
    // A capacitor across the output has the output's waveform, which need not be drawn twice.
    let is_output = |name: &String| {
        let mut all = records.iter().map(|record| record.signals);
        name != "output"
            && all.all(|signals| {
                signals
                    .get(name)
                    .zip(signals.get("output"))
                    .is_some_and(is_same)
            })
    };
    let (twins, names): (Vec<_>, Vec<_>) = first.signals.keys().partition(|name| is_output(name));
    let shown = names.len().min(MOST_PLOTS);
    for (index, &name) in names.iter().take(shown).enumerate() {
        let unit = first.unit(name);
        let quantity = match unit {
            "V" => "Voltage",
            "A" => "Current",
            _ => "Value",
        };
        let title = match (name.as_str(), twins.first()) {
            ("output", Some(twin)) => format!("Output, which is also {twin}"),
            ("output", None) => "Output".into(),
            _ => name.clone(),
        };
        let chart = Chart::new(
            title,
            Axis::new("Time", "s").tight(),
            Axis::new(quantity, unit),
        );
        let mut chart = chart.wide(index == 0 && shown % 2 == 1);
        for (number, record) in records.iter().enumerate() {
            let values = record.signals.get(name).map_or(&[][..], Vec::as_slice);
            let line = Series::line(
                age_label(record.age_h),
                colour(number),
                record.time_s,
                values,
            );
            let line = if number > 0 { line.dashed() } else { line };
            chart.add(line.in_legend(records.len() > 1));
        }
        page.figure(chart.figure(&format!("waveform {name}")));
    }
    say_if_fewer(page, shown, names.len(), "waveforms");
}

fn is_same((a, b): (&Vec<f64>, &Vec<f64>)) -> bool {
    let (low, high) = extent(a.iter().copied());
    a.iter()
        .zip(b)
        .all(|(a, b)| (a - b).abs() <= 1e-6 * (high - low))
}
