//! Plots of signals on the circuit's own scale of time.

use indexmap::IndexMap;

use super::{age_label, say_if_fewer};
use crate::analysis::results::Period;
use crate::report::csv::{Csv, heading};
use crate::report::page::Page;
use crate::report::plot::{Axis, Chart, Series, colour};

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
    let shown = first.signals.len().min(MOST_PLOTS);
    for (index, name) in first.signals.keys().take(shown).enumerate() {
        let unit = first.unit(name);
        let quantity = match unit {
            "V" => "Voltage",
            "A" => "Current",
            _ => "Value",
        };
        let title = if name == "output" { "Output" } else { name };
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
    say_if_fewer(page, shown, first.signals.len(), "waveforms");
}
