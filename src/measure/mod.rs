//! From measurements to predictions: `fit aging`, `fit impedance`, `rul` and `run --measured`.

mod aging;
mod impedance;
mod measured;
mod readings;
pub(crate) mod results;
mod rul;
mod summary;
mod threshold;

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::input::{Fault, parse_quantity};
pub(crate) use aging::{FitAgingArgs, fit_aging};
pub(crate) use impedance::{FitImpedanceArgs, fit_impedance};
pub(crate) use measured::{MeasuredArgs, condition};
pub(crate) use rul::{RulArgs, rul};

/// Reads an argument as one of `choices`, which `--help` lists by name.
fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| name(*choice))).try_map(move |given| {
        let found = choices.iter().find(|choice| name(**choice) == given);
        found.copied().ok_or("no such choice")
    })
}

/// Reads an argument as a quantity in `unit`.
fn quantity_in(unit: &'static str) -> impl Fn(&str) -> Result<f64, Fault> + Clone {
    move |text| parse_quantity(text, unit)
}

/// What results call a file.
fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// A failure of the arithmetic, as a fault of the file that it was given.
fn unfit(file: impl std::fmt::Display, error: &wearout_prognostics::Error) -> Fault {
    use wearout_prognostics::Error;
    let hint = match error {
        Error::NoTemperature => Some("give it with --temperature, or in a column of the table"),
        Error::NotACapacitor => Some(
            "it may be an inductor's; if the column holds -Im(Z), start its heading with a minus",
        ),
        _ => None,
    };
    Fault::new(error.to_string())
        .in_origin(file)
        .with_hint(hint.map(str::to_owned))
}
