//! The number type that compiled programs run on.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A real number, or several side by side, one for each SIMD lane.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// `value` in every lane.
    fn splat(value: f64) -> Self;
    /// Applies `f` lane by lane.
    fn map(self, f: impl Fn(f64) -> f64) -> Self;
    /// Applies `f` to each lane of `self` and `other`.
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self;

    /// The exponential.
    #[inline(always)]
    fn exp(self) -> Self {
        self.map(f64::exp)
    }

    /// The magnitude.
    #[inline(always)]
    fn abs(self) -> Self {
        self.map(f64::abs)
    }

    /// The smaller of the two, or `self` if either is NaN.
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.zip(other, |a, b| if b < a { b } else { a })
    }

    /// The larger of the two, or `self` if either is NaN.
    #[inline(always)]
    fn greatest(self, other: Self) -> Self {
        self.zip(other, |a, b| if b > a { b } else { a })
    }
}

impl Real for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        f(self)
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        f(self, other)
    }
}
