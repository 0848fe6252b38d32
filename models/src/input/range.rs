//! The values that a quantity may take.

use super::Dimension;

/// A dimension, with the values that are possible and those that are likely.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// What is measured.
    #[doc(hidden)]
    pub dimension: Dimension,
    /// The physical lower bound, which may be infinite.
    #[doc(hidden)]
    pub min: f64,
    /// Whether `min` itself is impossible.
    #[doc(hidden)]
    pub min_excluded: bool,
    /// The physical upper bound, which is possible unless it is infinite.
    #[doc(hidden)]
    pub max: f64,
    /// A value outside these, other than zero, deserves a warning.
    #[doc(hidden)]
    pub plausible: (f64, f64),
}

impl Range {
    /// Any finite value.
    pub const fn signed(dimension: Dimension) -> Self {
        Self {
            dimension,
            min: f64::NEG_INFINITY,
            min_excluded: true,
            max: f64::INFINITY,
            plausible: (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Any value above `min`.
    pub const fn above(dimension: Dimension, min: f64) -> Self {
        Self {
            min,
            ..Self::signed(dimension)
        }
    }

    /// Any value above zero.
    pub const fn positive(dimension: Dimension) -> Self {
        Self::above(dimension, 0.0)
    }

    /// Zero or more.
    pub const fn non_negative(dimension: Dimension) -> Self {
        Self {
            min_excluded: false,
            ..Self::positive(dimension)
        }
    }

    /// The same with an upper bound.
    pub const fn up_to(self, max: f64) -> Self {
        Self { max, ..self }
    }

    /// The same with a warning outside `low` to `high`.
    pub const fn usually(self, low: f64, high: f64) -> Self {
        Self {
            plausible: (low, high),
            ..self
        }
    }

    /// Whether a value is physically possible.
    pub fn contains(&self, value: f64) -> bool {
        let above = value > self.min || (value == self.min && !self.min_excluded);
        value.is_finite() && above && value <= self.max
    }

    /// Whether a value passes without a warning.
    #[doc(hidden)]
    pub fn is_plausible(&self, value: f64) -> bool {
        value == 0.0 || (self.plausible.0..=self.plausible.1).contains(&value)
    }

    pub(crate) const FRACTION: Self = Self::non_negative(Dimension::Number).up_to(1.0);
    pub(crate) const VOLTAGE: Self = Self::positive(Dimension::Voltage).usually(0.01, 2e4);
    pub(crate) const RESISTANCE: Self = Self::positive(Dimension::Resistance).usually(1e-5, 1e12);
    pub(crate) const PARASITIC: Self = Self::non_negative(Dimension::Resistance).usually(1e-6, 1e3);
    pub(crate) const CAPACITANCE: Self =
        Self::positive(Dimension::Capacitance).usually(1e-13, 10.0);
    pub(crate) const INDUCTANCE: Self = Self::positive(Dimension::Inductance).usually(1e-10, 10.0);
    pub(crate) const FREQUENCY: Self = Self::positive(Dimension::Frequency).usually(1e-4, 1e9);
    pub(crate) const LENGTH: Self = Self::positive(Dimension::Length).usually(1e-3, 0.5);
    pub(crate) const ACTIVATION: Self = Self::non_negative(Dimension::Energy).usually(0.05, 2.0);
    // The published laws count from −273, not from −273.15.
    pub(crate) const TEMPERATURE: Self =
        Self::above(Dimension::Temperature, -273.0).usually(-80.0, 200.0);
}
