//! Sixteen samples side by side, and the dispatch that runs them on the widest SIMD at hand.
//!
//! The width is fixed and no operation is fused, so every instruction set gives the same bits.

mod machine;
mod mask;

use std::ops::{Add, Div, Mul, Neg, Sub};

use wearout_bondgraph::Real;

pub(crate) use machine::{Machine, run};
pub(crate) use mask::Mask;

/// Two of the widest registers, so that one works while the other waits for its results.
pub(crate) const LANES: usize = 16;

/// Compiles a function for each instruction set and picks one at run time. Whatever it calls must
/// be inlined to gain from that. Debug builds skip the copies, which only slow compilation.
macro_rules! simd {
    ($function:item) => {
        #[cfg_attr(
            not(debug_assertions),
            multiversion::multiversion(targets(
                "x86_64+avx512f+avx512dq+avx512vl",
                "x86_64+avx2"
            ))
        )]
        $function
    };
}

/// Repeats `$body` with each small `$size` as a constant, so that its loops unroll.
macro_rules! sized {
    ($size:ident => $body:expr) => {
        match $size {
            #[cfg(not(debug_assertions))]
            2 => sized!(@fixed $size 2 $body),
            #[cfg(not(debug_assertions))]
            3 => sized!(@fixed $size 3 $body),
            #[cfg(not(debug_assertions))]
            4 => sized!(@fixed $size 4 $body),
            #[cfg(not(debug_assertions))]
            5 => sized!(@fixed $size 5 $body),
            1 => sized!(@fixed $size 1 $body),
            _ => $body,
        }
    };
    (@fixed $size:ident $value:literal $body:expr) => {{
        let $size: usize = $value;
        $body
    }};
}

pub(crate) use {simd, sized};

simd! {
    /// Runs an inlined closure with the widest instructions at hand.
    pub(crate) fn widely<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// A [`Real`] whose lanes can be compared: `f64` or [`Lanes`].
pub(crate) trait Lane: Real + PartialEq {
    const WIDTH: usize;
    /// Fills a register with as many values as it holds.
    fn pack(value: impl Fn(usize) -> Self) -> Lanes;
    /// The sum of the values in a register.
    fn unpack_sum(packed: Lanes) -> Self;
    /// The first lane.
    fn first(self) -> f64;
    /// The largest lane, ignoring NaN, and at least zero.
    fn top(self) -> f64;
    /// Whether `self > other` in any lane.
    fn any_above(self, other: Self) -> bool;
    /// In each lane, `yes` if `self > other`, otherwise `no`.
    fn if_above(self, other: Self, yes: Self, no: Self) -> Self;

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0.0)
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self * Self::splat(factor)
    }

    /// Like `map`, for a costly function of a value that is often the same in all lanes.
    #[inline(always)]
    fn map_shared(self, f: impl Fn(f64) -> f64) -> Self {
        if self == Self::splat(self.first()) {
            Self::splat(f(self.first()))
        } else {
            self.map(f)
        }
    }
}

impl Lane for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn pack(value: impl Fn(usize) -> Self) -> Lanes {
        Lanes::from_fn(value)
    }

    #[inline(always)]
    fn unpack_sum(packed: Lanes) -> Self {
        packed.sum()
    }

    #[inline(always)]
    fn first(self) -> f64 {
        self
    }

    #[inline(always)]
    fn top(self) -> f64 {
        self.max(0.0)
    }

    #[inline(always)]
    fn any_above(self, other: Self) -> bool {
        self > other
    }

    #[inline(always)]
    fn if_above(self, other: Self, yes: Self, no: Self) -> Self {
        if self > other { yes } else { no }
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

/// Spelt out, because the vectoriser is surer of straight code than of loops within loops.
macro_rules! each {
    ($lane:ident => $value:expr) => {
        each!($lane => $value; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($lane:ident => $value:expr; $($index:literal)*) => {
        Lanes([$({ let $lane: usize = $index; $value }),*])
    };
}

impl Lanes {
    #[inline(always)]
    pub fn from_fn(mut f: impl FnMut(usize) -> f64) -> Self {
        each!(lane => f(lane))
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.reduce(|a, b| a + b)
    }

    /// Joins the lanes half by half, as the registers do.
    #[inline(always)]
    fn reduce(self, join: impl Fn(f64, f64) -> f64) -> f64 {
        let half = |lane: usize| join(self.0[lane], self.0[lane + 8]);
        let quarter = |lane: usize| join(half(lane), half(lane + 4));
        join(join(quarter(0), quarter(2)), join(quarter(1), quarter(3)))
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        each!(lane => f(self.0[lane]))
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        each!(lane => f(self.0[lane], other.0[lane]))
    }

    /// `2ⁿ·exp(r)` with a small `r`, in plain arithmetic: the library's would go lane by lane.
    #[inline(always)]
    fn exp(self) -> Self {
        // Adding this rounds to an integer, and leaves it in the low bits.
        const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
        const LN_2_HIGH: f64 = 0.693_145_751_953_125;
        const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;
        let x = self.greatest(Self::splat(-708.0)).least(Self::splat(709.0));
        let rounded = x.times(std::f64::consts::LOG2_E) + Self::splat(ROUNDER);
        let n = rounded - Self::splat(ROUNDER);
        let r = x - n.times(LN_2_HIGH) - n.times(LN_2_LOW);
        let term = |k: usize| Self::splat(INVERSE_FACTORIALS[k]);
        let (r2, mut tail) = (r * r, term(12) + r * term(13));
        for k in [10, 8, 6, 4, 2] {
            tail = term(k) + r * term(k + 1) + r2 * tail;
        }
        let power = rounded.map(|n| f64::from_bits(n.to_bits().wrapping_add(1023) << 52));
        (term(0) + (r + r2 * tail)) * power
    }
}

pub(crate) const INVERSE_FACTORIALS: [f64; 14] = {
    let mut table = [1.0; 14];
    let mut k = 1;
    while k < table.len() {
        table[k] = table[k - 1] / k as f64;
        k += 1;
    }
    table
};

impl Lane for Lanes {
    const WIDTH: usize = LANES;

    #[inline(always)]
    fn pack(value: impl Fn(usize) -> Self) -> Lanes {
        value(0)
    }

    #[inline(always)]
    fn unpack_sum(packed: Lanes) -> Self {
        packed
    }

    #[inline(always)]
    fn first(self) -> f64 {
        self.0[0]
    }

    #[inline(always)]
    fn top(self) -> f64 {
        Self::zero().greatest(self).reduce(Real::greatest)
    }

    #[inline(always)]
    fn any_above(self, other: Self) -> bool {
        (0..LANES).fold(false, |any, lane| any | (self.0[lane] > other.0[lane]))
    }

    #[inline(always)]
    fn if_above(self, other: Self, yes: Self, no: Self) -> Self {
        each!(lane => self.0[lane].if_above(other.0[lane], yes.0[lane], no.0[lane]))
    }
}

macro_rules! operator {
    ($($trait:ident $method:ident $symbol:tt),*) => {$(
        impl $trait for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each!(lane => self.0[lane] $symbol other.0[lane])
            }
        }
    )*};
}

operator!(Add add +, Sub sub -, Mul mul *, Div div /);

impl PartialEq for Lanes {
    /// With no early exit, which would go lane by lane.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (0..LANES).fold(true, |all, lane| all & (self.0[lane] == other.0[lane]))
    }
}

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        each!(lane => -self.0[lane])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_matches_the_library() {
        for step in -7000..7000 {
            let x = Lanes::from_fn(|lane| f64::from(step) * 0.1 + lane as f64 * 0.0123);
            for (got, x) in Real::exp(x).0.into_iter().zip(x.0) {
                assert!((got / x.exp() - 1.0).abs() < 5e-16, "exp({x})");
            }
        }
        assert!(Real::exp(Lanes::splat(f64::NAN)).first().is_nan());
    }
}
