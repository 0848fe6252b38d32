//! The report of each kind of result. `bode`, `grid`, `over_life` and `waveforms` hold plots.

mod bode;
mod explain;
mod fit_aging;
mod fit_impedance;
mod grid;
mod impedance;
mod mtbf;
mod over_life;
mod rul;
mod run;
mod solve;
mod steady;
mod sweep;
mod transient;
mod waveforms;

use super::number::{YEAR_H, count, hours, life, quantity_to, range, years};
use super::page::Page;
use crate::measure::results::Parameters;

/// At most `most` of `items`, evenly spaced from the first to the last.
fn spread<T>(items: impl IntoIterator<Item = T>, most: usize) -> Vec<T> {
    let items: Vec<T> = items.into_iter().collect();
    let chosen = super::plot::evenly(items.len(), most);
    let items = items.into_iter().enumerate();
    items
        .filter(|(index, _)| chosen.contains(index))
        .map(|(_, item)| item)
        .collect()
}

/// Says so if only `shown` of `all` `things` are plotted.
fn say_if_fewer(page: &mut Page, shown: usize, all: usize, things: &str) {
    if shown < all {
        let all = count(all);
        page.text(format!(
            "Of {all} {things}, {shown} are plotted; result.json has them all."
        ));
    }
}

/// A headline that gives a time in hours, with the years and a `remark` below it.
fn time_headline(page: &mut Page, label: &str, time_h: f64, remark: Option<String>) {
    let years = (time_h >= YEAR_H).then(|| years(time_h));
    let notes: Vec<_> = years.into_iter().chain(remark).collect();
    page.headline(label, hours(time_h), notes.join("\n"));
}

/// A headline for each fitted parameter, with its interval.
fn parameter_headlines(page: &mut Page, parameters: &Parameters) {
    for (name, parameter) in parameters {
        let note = match parameter.ci95 {
            Some([low, high]) => format!("95 % interval {}", range(low, high, parameter.unit)),
            None => "the data give no interval".into(),
        };
        page.headline(name, quantity_to(parameter.value, parameter.unit, 4), note);
    }
}

/// What a legend calls an age.
fn age_label(age_h: f64) -> String {
    if age_h > 0.0 {
        format!("After {}", life(age_h))
    } else {
        "New".into()
    }
}

/// Percentages as fractions.
fn fractions(percentages: &[f64]) -> Vec<f64> {
    percentages.iter().map(|value| value / 100.0).collect()
}

/// What a plot calls the signal of a table of readings.
fn reading_label(signal: &str) -> &'static str {
    if signal.starts_with("esr") {
        "ESR increase"
    } else {
        "Capacitance loss"
    }
}
