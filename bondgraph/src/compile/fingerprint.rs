//! A formula's value modulo a large prime, at arbitrary values of its variables.
//!
//! Formulas that are algebraically equal have equal fingerprints, and others all but never do
//! (Schwartz and Zippel's lemma). That makes tests for zero and for rank exact.

use std::collections::HashMap;
use std::ops::{Add, Mul, Neg};
use std::sync::Arc;

use crate::expr::Node;
use crate::{Binary, Expr, Unary};

const PRIME: u64 = (1 << 63) - 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub const ONE: Self = Self(1);

    /// A value that has no algebraic relation with those of other seeds (SplitMix64's mixer).
    pub fn arbitrary(seeds: [u64; 3]) -> Self {
        let mixed = seeds.iter().fold(0, |state: u64, seed| {
            let x = (state ^ seed).wrapping_add(0x9e37_79b9_7f4a_7c15);
            let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            x ^ (x >> 31)
        });
        Self(1 + mixed % (PRIME - 1))
    }

    /// That of the exact fraction which a float stands for.
    pub fn of_number(number: f64) -> Self {
        if number.fract() == 0.0 && number.abs() < 1e18 {
            return Self((number as i64).rem_euclid(PRIME as i64) as u64);
        }
        let bits = number.abs().to_bits();
        let (biased, fraction) = (bits >> 52, bits & ((1 << 52) - 1));
        let mantissa = fraction | (u64::from(biased > 0) << 52);
        // Powers repeat every PRIME − 1, which turns a negative exponent into a positive one.
        let magnitude = Self(mantissa) * Self(2).pow(PRIME - 1 + biased.max(1) - 1075);
        if number < 0.0 { -magnitude } else { magnitude }
    }

    /// Exact through the four operations. Other functions give arbitrary values.
    pub fn of_formula(formula: &Expr, known: &mut HashMap<*const Node, Self>) -> Self {
        if let Some(print) = known.get(&Arc::as_ptr(&formula.0)) {
            return *print;
        }
        let print = match &*formula.0 {
            Node::Constant(number) => Self::of_number(*number),
            Node::Var(var) => Self::arbitrary([u64::MAX, var.0 as u64, 0]),
            Node::Unary(Unary::Neg, x) => -Self::of_formula(x, known),
            Node::Unary(op, x) => {
                Self::arbitrary([*op as u64, Self::of_formula(x, known).0, PRIME])
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (Self::of_formula(a, known), Self::of_formula(b, known));
                match op {
                    Binary::Add => a + b,
                    Binary::Sub => a + -b,
                    Binary::Mul => a * b,
                    Binary::Div => a * b.inverse(),
                    _ => Self::arbitrary([*op as u64, a.0, b.0]),
                }
            }
        };
        known.insert(Arc::as_ptr(&formula.0), print);
        print
    }

    pub fn inverse(self) -> Self {
        self.pow(PRIME - 2)
    }

    fn pow(self, exponent: u64) -> Self {
        let bits = (0..u64::BITS).rev().map(|bit| (exponent >> bit) & 1 == 1);
        bits.fold(Self::ONE, |power, set| {
            if set {
                power * power * self
            } else {
                power * power
            }
        })
    }
}

impl Add for Fingerprint {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
}

impl Mul for Fingerprint {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self((u128::from(self.0) * u128::from(other.0) % u128::from(PRIME)) as u64)
    }
}

impl Neg for Fingerprint {
    type Output = Self;
    fn neg(self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Var;

    #[test]
    fn numbers_keep_their_arithmetic() {
        let of = Fingerprint::of_number;
        assert_eq!(of(1.0), Fingerprint::ONE);
        assert_eq!(of(0.375) * of(-8.0), of(-3.0));
        assert_eq!(of(4.0).inverse() + of(1e15), of(1e15 + 0.25));
    }

    #[test]
    fn equal_formulas_match_and_others_do_not() {
        let of = |formula: Expr| Fingerprint::of_formula(&formula, &mut HashMap::new());
        let (a, b) = (Expr::from(Var(0)), Expr::from(Var(1)).sqrt());
        assert_eq!(of(1.0 - &a / (&a + &b)), of(&b / (&b + &a)));
        assert_ne!(of(&a / (&a + &b)), of(&b / (&b + &a)));
    }
}
