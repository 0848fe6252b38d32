//! Single quantities, checked against physical bounds.

use wearout_models::{Dimension, Range, Value};
use wearout_sim_core::Distribution;

use super::node::Node;
use super::reader::Reader;
use crate::input::{Fault, is_written_in, parse_any_quantity, parse_quantity};
use crate::report::number::rounded;

/// Reads a quantity and checks that it is physically possible.
pub(super) fn parse_in_range(text: &str, range: Range) -> Result<f64, Fault> {
    let value = match range.dimension {
        Dimension::Any => parse_any_quantity(text)?,
        dimension => parse_quantity(text, dimension.unit())?,
    };
    if range.contains(value) {
        return Ok(value);
    }
    let may_be_percent = range.dimension == Dimension::Number
        && !text.contains('%')
        && range.contains(value / 100.0);
    let hint = (may_be_percent && range.max <= 1.0)
        .then(|| format!("for a percentage, write {} %", text.trim()));
    Err(Fault::new(format!(
        "found `{}`; expected {}",
        text.trim(),
        describe(range)
    ))
    .with_hint(hint))
}

/// The possible values, in words.
pub(super) fn describe(range: Range) -> String {
    let lower = if range.min_excluded {
        "above"
    } else {
        "of at least"
    };
    let (min, max) = (shown(range.min, range), shown(range.max, range));
    match (range.min.is_finite(), range.max.is_finite()) {
        (true, true) => format!("a value {lower} {min} and at most {max}"),
        (true, false) => format!("a value {lower} {min}"),
        (false, true) => format!("a value of at most {max}"),
        (false, false) => "a finite value".to_owned(),
    }
}

/// A value in the unit of its range, to six significant digits.
pub(super) fn shown(value: f64, range: Range) -> String {
    let value = rounded(value, 6);
    let plain = value == 0.0 || (1e-4..1e7).contains(&value.abs());
    let number = if plain {
        value.to_string()
    } else {
        format!("{value:e}")
    };
    format!("{number} {}", range.dimension.unit())
        .trim_end()
        .to_owned()
}

/// The warning for a value that is possible but unlikely.
pub(super) fn doubt(value: f64, range: Range) -> Option<String> {
    let (low, high) = range.plausible;
    (!range.is_plausible(value)).then(|| {
        let (side, bound) = if value < low {
            ("below", low)
        } else {
            ("above", high)
        };
        format!(
            "{} is implausible, being {side} {}; check its unit",
            shown(value, range),
            shown(bound, range)
        )
    })
}

/// Whether a number is written like `10.000`, which in much of Europe is ten thousand.
pub(super) fn may_mark_thousands(text: &str) -> bool {
    text.trim()
        .split_once('.')
        .is_some_and(|(whole, decimals)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && decimals.len() == 3
                && decimals.bytes().all(|b| b.is_ascii_digit())
        })
}

/// The range's own dimension or, where it allows any, that of the unit written.
pub(super) fn dimension_written(text: &str, range: Range) -> Dimension {
    use Dimension::{
        Capacitance, Current, Frequency, Inductance, Power, Resistance, Seconds, Voltage,
    };
    if range.dimension != Dimension::Any {
        return range.dimension;
    }
    let known = [
        Voltage,
        Current,
        Power,
        Resistance,
        Capacitance,
        Inductance,
        Frequency,
        Seconds,
        Dimension::Number,
    ];
    known
        .into_iter()
        .find(|dimension| is_written_in(text, dimension.unit()))
        .unwrap_or(Dimension::Any)
}

impl Reader<'_> {
    /// A quantity that is the same for every sample.
    pub fn exact(&mut self, node: &Node, path: &str, range: Range) -> Option<f64> {
        let text = self.text(node, path, "a single quantity")?;
        let value = self.accept(node, path, parse_in_range(text, range))?;
        if let Some(warning) = doubt(value, range) {
            self.warn(node, path, warning);
        } else if range.dimension == Dimension::Hours
            && may_mark_thousands(text.trim_end_matches(['h', ' ']))
        {
            self.warn(
                node,
                path,
                format!(
                    "read as {}; write thousands without a point",
                    shown(value, range)
                ),
            );
        }
        Some(value)
    }

    pub fn exact_value(&mut self, node: &Node, path: &str, range: Range) -> Option<Value> {
        let value = self.exact(node, path, range)?;
        Some(Value::Quantity(
            Distribution::Fixed(value),
            dimension_written(node.text()?, range),
        ))
    }
}
