//! Words for lives and requirements, shared by the summaries.

use indexmap::IndexMap;

use crate::analysis::results::{Interval, Life, Requirement, bank_of};
use crate::report::number::{MISSING, count, hours, life, percent, range};

/// An interval narrower than this share of a life is lost in the digits that are shown.
const UNRESOLVED: f64 = 1e-4;

/// The life that sums up a run: B10 of a population, or simply the life of one unit.
pub(crate) fn headline(result: &Life) -> String {
    let label = label(result);
    match result.b10_h {
        None => format!("{label}: not reached in {}", life(result.duration_h)),
        Some(0.0) => format!("{label}: 0 h, outside a limit when new"),
        Some(time_h) => match interval(result.b10_interval_h) {
            Some(interval) => format!("{label}: {}, 95 % interval {interval}", life(time_h)),
            None => format!("{label}: {}", life(time_h)),
        },
    }
}

pub(crate) fn label(result: &Life) -> &'static str {
    if result.samples > 1 {
        "B10 life"
    } else {
        "Life"
    }
}

pub(crate) fn interval(interval: Interval) -> Option<String> {
    match (interval.low, interval.high) {
        (Some(low), Some(high)) => (high - low > UNRESOLVED * high).then(|| range(low, high, "h")),
        (Some(low), None) => Some(format!("from {}", hours(low))),
        (None, Some(high)) => Some(format!("up to {}", hours(high))),
        (None, None) => None,
    }
}

/// A life in a table, where one that is not reached is longer than the duration.
pub(crate) fn cell(time_h: Option<f64>, duration_h: f64) -> String {
    time_h.map_or_else(|| format!("> {}", life(duration_h)), life)
}

pub(crate) fn main_cause(result: &Life) -> String {
    let commonest = result.b10_h.and(result.causes.keys().next());
    commonest.map_or(MISSING, String::as_str).into()
}

pub(crate) fn verdict(requirement: &Requirement, duration_h: f64) -> String {
    let outcome = match (requirement.met, requirement.predicted_h) {
        (true, _) => "met".into(),
        (false, Some(time_h)) if time_h < requirement.required_h => {
            format!("MISSED, with {}", life(time_h))
        }
        (false, None) if duration_h < requirement.required_h => format!(
            "NOT SHOWN, since only {} were simulated; raise life.duration",
            hours(duration_h)
        ),
        (false, _) => "NOT SHOWN, since the solver did not finish enough samples".into(),
    };
    let (name, required) = (&requirement.life, life(requirement.required_h));
    format!("Required {} of {required}: {outcome}", name.to_uppercase())
}

/// The capacitors that dried out, with only the can of each bank that did so most often.
fn driest(result: &Life) -> Vec<(&str, usize)> {
    let mut worst: IndexMap<&str, (&str, usize)> = IndexMap::new();
    for (name, &some) in &result.dry {
        let entry = worst.entry(bank_of(name).unwrap_or(name)).or_default();
        if some > entry.1 {
            *entry = (name, some);
        }
    }
    worst.into_values().collect()
}

/// What a reader must know of the samples that dried out or were not finished.
pub(crate) fn mishaps(result: &Life) -> Vec<String> {
    let among = |some| match result.samples {
        1 => String::new(),
        all => format!(" in {} of {} samples", count(some), count(all)),
    };
    let end = hours(result.duration_h);
    let dry = driest(result).into_iter();
    let dry = dry.map(|(part, some)| format!("{part} has dried out by {end}{}", among(some)));
    let lost = (result.unfinished > 0).then(|| {
        let among = among(result.unfinished);
        format!("The solver did not finish{among}; lives that it lost are left out")
    });
    dry.chain(lost).collect()
}

/// The same in a few words, for a table.
pub(crate) fn remark(result: &Life) -> String {
    let share = |some| percent(some as f64 / result.samples as f64);
    let dry = driest(result)
        .into_iter()
        .map(|(part, some)| match result.samples {
            1 => format!("{part} dries out"),
            _ => format!("{part} dries out in {}", share(some)),
        });
    let lost = (result.unfinished > 0).then(|| format!("{} unfinished", count(result.unfinished)));
    dry.chain(lost).collect::<Vec<_>>().join("; ")
}
