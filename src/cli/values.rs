//! Parsers of the values of flags.

use std::path::PathBuf;

use crate::analysis::results::Target;
use crate::input::parse_quantity;
use crate::report::number::{YEAR_H, years};
use crate::scenario::b_life_fraction;

const OLDEST_H: f64 = 10_000.0 * YEAR_H;

type Parsed<T> = Result<T, String>;

/// The ages of one `--age`, in hours.
#[derive(Clone)]
pub(super) struct Ages(pub Vec<f64>);

fn quantity(text: &str, unit: &str) -> Parsed<f64> {
    parse_quantity(text, unit).map_err(|fault| fault.to_string())
}

pub(super) fn positive(unit: &'static str) -> impl Fn(&str) -> Parsed<f64> + Clone {
    move |text| match quantity(text, unit)? {
        value if value > 0.0 => Ok(value),
        _ => Err("it must be more than zero".into()),
    }
}

pub(super) fn count(least: usize, most: usize) -> impl Fn(&str) -> Parsed<usize> + Clone {
    move |text| {
        let count = text.parse().ok();
        count
            .filter(|count| (least..=most).contains(count))
            .ok_or_else(|| format!("expected a whole number from {least} to {most}"))
    }
}

pub(super) fn age_h(text: &str) -> Parsed<f64> {
    match quantity(text, "h")? {
        age_h @ 0.0..=OLDEST_H => Ok(age_h.abs()),
        _ => Err(format!("expected a time from 0 to {}", years(OLDEST_H))),
    }
}

pub(super) fn ages_h(text: &str) -> Parsed<Ages> {
    let between_digits = |at: &[u8]| matches!(at, [b'0'..=b'9', b',', b'0'..=b'9']);
    if text.as_bytes().windows(3).any(between_digits) {
        return Err("this could be one age or several; give each its unit, as in 0h,1500h".into());
    }
    text.split(',').map(age_h).collect::<Parsed<_>>().map(Ages)
}

pub(super) fn target(text: &str) -> Parsed<Target> {
    let expected = || "expected a life and a time, as in b10=50000h or b50=10y".to_owned();
    let (life, time) = text.split_once('=').ok_or_else(expected)?;
    let life = life.trim().to_lowercase();
    b_life_fraction(&life).ok_or_else(expected)?;
    positive("h")(time)?;
    let required_h = age_h(time)?;
    Ok(Target { life, required_h })
}

/// Checked now, so that a long run is not lost to a slip.
pub(super) fn folder(text: &str) -> Parsed<PathBuf> {
    let path = PathBuf::from(text);
    let file = path
        .ancestors()
        .find(|part| part.exists() && !part.is_dir());
    match file {
        Some(file) => Err(format!(
            "expected a folder, but {} is a file",
            file.display()
        )),
        None if text.is_empty() => Err("expected a folder".into()),
        None => Ok(path),
    }
}
