//! Round values at which to mark an axis. Each step of `coarseness` gives fewer.

use super::axis::extent;
use super::svg::{fitted, text_width};
use crate::report::number::significant;

/// A tick for each name, or for as many as there is room for.
pub(super) fn named(names: &[String], length: f64, is_level: bool) -> Vec<(f64, String)> {
    let pitch = length / names.len() as f64;
    let room = if is_level {
        (pitch - 8.0).max(70.0)
    } else {
        190.0
    };
    let labels: Vec<_> = names.iter().map(|name| fitted(name, room)).collect();
    let widest = extent(labels.iter().map(|label| text_width(label))).1;
    let needed = if is_level { widest + 8.0 } else { 16.0 };
    let ticks = labels
        .into_iter()
        .enumerate()
        .map(|(place, label)| (place as f64, label));
    ticks
        .step_by((needed / pitch).ceil().max(1.0) as usize)
        .collect()
}

/// Multiples of 1, 2 or 5 times a power of ten, in a unit of `size`.
pub(super) fn linear((low, high): (f64, f64), size: f64, coarseness: i32) -> Vec<(f64, String)> {
    let (low, high) = (low / size, high / size);
    let power = (high - low).log10().floor() as i32 - 1 + coarseness / 3;
    let step = [1.0, 2.0, 5.0][coarseness as usize % 3] * 10_f64.powi(power);
    let is_plain = (-6..8).contains(&power);
    ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64)
        .map(|multiple| multiple as f64 * step)
        .map(|value| match is_plain && power < 0 && value != 0.0 {
            true => (value * size, format!("{value:.*}", -power as usize)),
            false => (value * size, significant(value, 12)),
        })
        .collect()
}

/// 1, 2 and 5 in each decade at the finest, and then ever fewer powers of ten.
pub(super) fn logarithmic(low: f64, high: f64, coarseness: i32) -> impl Iterator<Item = f64> {
    let multiples: &[f64] = match coarseness {
        0 => &[1.0, 2.0, 5.0],
        1 if high / low < 300.0 => &[1.0, 3.0],
        _ => &[1.0],
    };
    (low.log10().floor() as i32..=high.log10().ceil() as i32)
        .filter(move |power| power % (coarseness - 1).max(1) == 0)
        .flat_map(move |power| multiples.iter().map(move |m| m * 10_f64.powi(power)))
        .filter(move |value| (low * 0.999_999..=high * 1.000_001).contains(value))
}
