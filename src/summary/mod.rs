//! Results in words and tables, for the terminal and the report.
//!
//! A result's `Display` is its terminal summary, whose first paragraph is the answer.

mod circuit;
pub(crate) mod life;
mod mtbf;
mod run;
mod study;
mod text;

pub(crate) use mtbf::NOT_A_LIFE;
pub(crate) use text::{Table, one_line, printable, steers_terminal};

use indexmap::IndexMap;

use crate::analysis::results::Limit;
use crate::report::number::{self, signal};

/// Such as `at most 250 mV`.
pub(crate) fn bounds(name: &str, unit: &str, limit: &Limit) -> String {
    let shown = |value| signal(name, value, unit);
    match (limit.min, limit.max) {
        (Some(min), Some(max)) => format!("{} to {}", shown(min), shown(max)),
        (Some(min), None) => format!("at least {}", shown(min)),
        (None, Some(max)) => format!("at most {}", shown(max)),
        (None, None) => String::new(),
    }
}

/// Such as `when new` or `after 5000 h`.
pub(crate) fn age(age_h: f64) -> String {
    if age_h > 0.0 {
        format!("after {}", number::life(age_h))
    } else {
        "when new".into()
    }
}

fn unit<'a>(units: &'a IndexMap<String, String>, name: &str) -> &'a str {
    units.get(name).map_or("", String::as_str)
}
