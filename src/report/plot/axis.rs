//! Axes: their range, their ticks and the engineering unit in which they are marked.

use super::svg::text_width;
use super::ticks;
use crate::report::csv::Cell;
use crate::report::number::{Scaled, YEAR_H, significant};

/// A logarithmic axis that spans a smaller ratio has evenly spaced values as its ticks.
const DECADES_FROM: f64 = 5.0;

/// What an axis measures, and how its range is chosen.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(super) label: String,
    pub(super) unit: String,
    is_log: bool,
    /// The range is that of the data, with no margin.
    is_tight: bool,
    least_span: f64,
    included: Vec<f64>,
    bounds: (f64, f64),
    /// What the values 0, 1, 2 and so on stand for, if they are not numbers.
    names: Vec<String>,
}

impl Axis {
    /// An axis for values in `unit`, which is as for [`crate::report::number::quantity`].
    pub fn new(label: impl Into<String>, unit: &str) -> Self {
        Self {
            label: label.into(),
            unit: unit.into(),
            is_log: false,
            is_tight: false,
            least_span: 1e-6,
            included: Vec::new(),
            bounds: (f64::NEG_INFINITY, f64::INFINITY),
            names: Vec::new(),
        }
    }

    /// An axis whose values 0, 1, 2 and so on stand for `names`.
    pub fn named(label: &str, names: Vec<String>) -> Self {
        let end = names.len() as f64 - 0.5;
        Self {
            names,
            ..Self::new(label, "").tight().including(-0.5).including(end)
        }
    }

    /// A value as the data of a plot give it.
    pub(super) fn cell(&self, value: f64) -> Cell<'_> {
        self.names
            .get(value as usize)
            .map_or(value.into(), Cell::from)
    }

    /// Hours of ageing.
    pub fn age() -> Self {
        Self::new("Age", "h").tight()
    }

    pub fn log(self, is_log: bool) -> Self {
        Self { is_log, ..self }
    }

    pub fn tight(mut self) -> Self {
        self.is_tight = true;
        self
    }

    /// Spans at least this fraction of the values, so that noise is not drawn as a trend.
    pub fn least_span(self, least_span: f64) -> Self {
        Self { least_span, ..self }
    }

    pub fn including(mut self, value: f64) -> Self {
        self.included.push(value);
        self
    }

    /// Lets values outside `low..=high` run off the plot.
    pub fn within(mut self, low: f64, high: f64) -> Self {
        self.bounds = (low, high);
        self
    }

    /// Whether `value` has a place on this axis, however far off.
    pub(super) fn can_show(&self, value: f64) -> bool {
        value.abs() < 1e150 && (!self.is_log || value > 1e-150)
    }

    /// The range that shows `values`.
    pub(super) fn range(&self, values: impl Iterator<Item = f64>) -> (f64, f64) {
        let (low, high) = extent(
            values
                .filter(|&value| self.can_show(value))
                .map(|value| value.max(self.bounds.0).min(self.bounds.1))
                .chain(
                    self.included
                        .iter()
                        .copied()
                        .filter(|&value| self.can_show(value)),
                ),
        );
        if low > high {
            return (1.0, 10.0);
        }
        if self.is_log {
            let margin = if self.is_tight {
                1.0
            } else {
                (high / low).powf(0.04)
            };
            let margin = margin.max((1.5 * low / high).sqrt());
            return (low / margin, high * margin);
        }
        let size = low.abs().max(high.abs());
        if size < 1e-100 {
            return (0.0, if self.unit == "%" { 0.01 } else { 1.0 });
        }
        let span = high - low;
        let margin = if span < 1e-9 * size {
            0.05 * size
        } else {
            let usual = if self.is_tight { 0.0 } else { 0.04 * span };
            f64::max(usual, (self.least_span * size - span) / 2.0)
        };
        // What is never negative gets no negative margin.
        let floor = if low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
        ((low - margin).max(floor), high + margin)
    }

    /// Marks `range` on an axis `length` pixels long.
    pub(super) fn scale(&self, range: (f64, f64), length: f64, is_level: bool) -> Scale {
        let (low, high) = range;
        let scaled = unit_for(low.abs().max(high.abs()), &self.unit);
        let mut scale = Scale {
            range,
            length,
            is_log: self.is_log,
            title: self.label.clone(),
            ticks: Vec::new(),
        };
        if !self.names.is_empty() {
            scale.ticks = ticks::named(&self.names, length, is_level);
            return scale;
        }
        let has_room = |ticks: &[(f64, String)], scale: &Scale| {
            ticks.windows(2).all(|pair| {
                let width = (text_width(&pair[0].1) + text_width(&pair[1].1)) / 2.0;
                let needed = if is_level {
                    (width + 16.0).max(46.0).max(length / 13.0)
                } else {
                    26.0
                };
                scale.offset(pair[1].0) - scale.offset(pair[0].0) >= needed
            })
        };
        let is_wide_log = self.is_log && high / low >= DECADES_FROM;
        // Over many decades no one prefix suits, so each tick carries its own.
        let has_prefixes = is_wide_log && Scaled::new(1e3, &self.unit).size == 1e3;
        let label = |value: f64| match has_prefixes {
            true => Scaled::new(value, &self.unit).text(value, 3),
            false => significant(value / scaled.size, 3),
        };
        let ticks = (0..16).map(|coarseness| match is_wide_log {
            true => ticks::logarithmic(low / scaled.size, high / scaled.size, coarseness)
                .map(|value| (value * scaled.size, label(value * scaled.size)))
                .collect(),
            false => ticks::linear(range, scaled.size, coarseness),
        });
        let ticks = ticks
            .into_iter()
            .find(|ticks: &Vec<_>| has_room(ticks, &scale));
        scale.ticks = ticks.unwrap_or_default();
        if !has_prefixes && !scaled.symbol.is_empty() {
            scale.title = format!("{} ({})", self.label, scaled.symbol);
        }
        scale
    }
}

/// The unit for an axis that reaches `size`: long times are in years.
pub(super) fn unit_for(size: f64, unit: &str) -> Scaled {
    if unit == "h" && size >= 3.0 * YEAR_H {
        let symbol = "years".into();
        return Scaled {
            size: YEAR_H,
            symbol,
        };
    }
    // An axis that only just reaches 1 V reads better in mV.
    Scaled::new(size / 1.2, unit)
}

/// The lowest and the highest of `values`, or an empty range if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let empty = (f64::INFINITY, f64::NEG_INFINITY);
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.fold(empty, |(low, high), value| {
        (low.min(value), high.max(value))
    })
}

/// An axis laid out.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub range: (f64, f64),
    pub length: f64,
    pub is_log: bool,
    pub title: String,
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// How many pixels from the start of the axis `value` lies.
    pub fn offset(&self, value: f64) -> f64 {
        let warp = |value: f64| if self.is_log { value.ln() } else { value };
        let (low, high) = (warp(self.range.0), warp(self.range.1));
        // Viewers draw badly what lies very far outside.
        ((warp(value) - low) / (high - low) * self.length).clamp(-1e5, 1e5)
    }

    /// The unlabelled lines of a logarithmic grid, if there is room for them.
    pub fn minor_ticks(&self) -> Vec<f64> {
        let (low, high) = self.range;
        if !self.is_log || high / low < DECADES_FROM || self.length / (high / low).log10() < 40.0 {
            return Vec::new();
        }
        // Years are not a power of ten of hours, so count from a tick.
        let Some(unit) = self.ticks.iter().find(|(_, text)| text.contains('1')) else {
            return Vec::new();
        };
        (-3..30)
            .flat_map(|power| (1..10).map(move |m| f64::from(m) * 10_f64.powi(power) * unit.0))
            .filter(|value| (low..=high).contains(value))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marks(axis: &Axis, values: &[f64]) -> String {
        let scale = axis.scale(axis.range(values.iter().copied()), 390.0, true);
        let labels: Vec<_> = scale.ticks.into_iter().map(|tick| tick.1).collect();
        format!("{}: {}", scale.title, labels.join(" | "))
    }

    #[test]
    fn ticks_are_round_in_an_engineering_unit() {
        let esr = Axis::new("ESR", "Ohm");
        assert_eq!(
            marks(&esr, &[0.05, 0.14]),
            "ESR (mΩ): 60 | 80 | 100 | 120 | 140"
        );
        let age = Axis::age();
        assert_eq!(
            marks(&age, &[0.0, 175_200.0]),
            "Age (years): 0 | 5 | 10 | 15 | 20"
        );
        let frequency = Axis::new("f", "Hz").log(true).tight();
        assert_eq!(
            marks(&frequency, &[10.0, 1e4]),
            "f: 10 Hz | 100 Hz | 1 kHz | 10 kHz"
        );
    }

    #[test]
    fn any_values_give_distinct_ticks() {
        let values = [
            0.0,
            1e-300,
            3e-17,
            1.0,
            5.0,
            5.000_000_1,
            5.001,
            -7e4,
            1e40,
            f64::NAN,
        ];
        for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
            for axis in [false, true].map(|is_log| Axis::new("", "V").log(is_log)) {
                let scale = axis.scale(axis.range([a, b].into_iter()), 200.0, false);
                assert!(scale.ticks.len() >= 2, "{a} {b} {scale:?}");
                assert!(scale.ticks.windows(2).all(|pair| pair[0].1 != pair[1].1));
            }
        }
    }
}
