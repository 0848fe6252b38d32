//! Words for lives and requirements, shared by the summaries.

use crate::analysis::results::{Interval, Life, Requirement};
use crate::report::number::{MISSING, count, hours, life, range};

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
        (Some(low), Some(high)) => Some(range(low, high, "h")),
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
    let commonest = result.causes.keys().next();
    commonest.map_or(MISSING, String::as_str).into()
}

pub(crate) fn verdict(requirement: &Requirement, duration_h: f64) -> String {
    let outcome = match (requirement.met, requirement.predicted_h) {
        (true, _) => "met".into(),
        (false, Some(time_h)) => format!("MISSED, with {}", life(time_h)),
        (false, None) => format!(
            "NOT SHOWN, since only {} were simulated; raise life.duration",
            hours(duration_h)
        ),
    };
    let (name, required) = (&requirement.life, life(requirement.required_h));
    format!("Required {} of {required}: {outcome}", name.to_uppercase())
}

/// What a reader must know of the samples that dried out or were not finished.
pub(crate) fn mishaps(result: &Life) -> Vec<String> {
    let among = |some| match result.samples {
        1 => String::new(),
        all => format!(" in {} of {} samples", count(some), count(all)),
    };
    let dry = result.dry.iter();
    let mut lines: Vec<_> = dry
        .map(|(part, &some)| format!("{part} dried out{}", among(some)))
        .collect();
    if result.unfinished > 0 {
        lines.push(format!(
            "The solver did not finish{}, which the figures leave out",
            among(result.unfinished)
        ));
    }
    lines
}
