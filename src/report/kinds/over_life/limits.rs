//! The limits that are drawn on the plot of a signal.

use crate::analysis::results::{Band, Prediction};
use crate::report::number::{percent, plain, signal};

/// Signals with a companion that compares them with their value when new.
const COMPANIONS: [(&str, &str); 2] = [
    (".esr", ".esr_ratio"),
    (".capacitance", ".capacitance_loss"),
];

/// Each distinct limit on some signals, with its label.
pub(super) fn of(run: &Prediction, signals: &[(&str, &Band)]) -> Vec<(f64, String)> {
    let mut limits = Vec::new();
    for (name, band) in signals {
        let Some(limit) = run.limits.get(*name) else {
            continue;
        };
        for value in limit.min.into_iter().chain(limit.max) {
            limits.push((value, format!("Limit {}", signal(name, value, &band.unit))));
        }
    }
    if let [(name, band)] = signals {
        let companion = |(own, other)| Some(format!("{}{other}", name.strip_suffix(own)?));
        let companion = COMPANIONS.into_iter().find_map(companion);
        limits.extend(companion.and_then(|name| relative_limit(run, &name, band)));
    }
    limits.sort_by(|a, b| a.0.total_cmp(&b.0));
    limits.dedup();
    limits
}

/// Whether the plot of ESR or capacitance already shows the limit on `name`, as well as its own
/// plot would.
pub(super) fn is_shown_elsewhere(run: &Prediction, name: &str) -> bool {
    let value = |(own, other)| {
        run.signals
            .get(&format!("{}{own}", name.strip_suffix(other)?))
    };
    COMPANIONS.into_iter().find_map(value).is_some_and(|value| {
        let is_alike = value.p05.first() == value.p95.first();
        let never_changes = value.p50.first() == value.p50.last();
        (is_alike || never_changes) && relative_limit(run, name, value).is_some()
    })
}

/// The limit on the ESR ratio or capacitance loss called `name`, as a value of the median unit.
fn relative_limit(run: &Prediction, name: &str, value: &Band) -> Option<(f64, String)> {
    let (max, relative) = (run.limits.get(name)?.max?, run.signals.get(name)?);
    let is_ratio = name.ends_with("esr_ratio");
    let factor = |relative: f64| if is_ratio { relative } else { 1.0 - relative };
    let new = value.p50.first()? / factor(*relative.p50.first()?);
    // In a bank the ratio is the worst can's, and need not follow the value of the whole.
    let mut pairs = value
        .p50
        .iter()
        .zip(&relative.p50)
        .filter(|(_, relative)| **relative <= max);
    let is_faithful =
        pairs.all(|(value, &relative)| (value / (new * factor(relative)) - 1.0).abs() < 0.05);
    let label = match is_ratio {
        true => format!("Limit {} × new", plain(max)),
        false => format!("Limit {} loss", percent(max)),
    };
    is_faithful.then_some((new * factor(max), label))
}
