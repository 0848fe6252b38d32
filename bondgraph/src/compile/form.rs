//! Sparse linear combinations with symbolic coefficients.

use std::collections::BTreeMap;

use super::algebra::{Algebra, Symbol};
use crate::Column;

/// What a coefficient multiplies. Unknowns sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Term {
    Unknown(usize),
    Known(Column),
}

/// A sum of terms, none of whose coefficients is zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Form(BTreeMap<Term, Symbol>);

impl Form {
    fn single(coefficient: Symbol, term: Term) -> Self {
        Self(
            (!coefficient.is_zero())
                .then_some((term, coefficient))
                .into_iter()
                .collect(),
        )
    }

    pub fn unknown(coefficient: Symbol, index: usize) -> Self {
        Self::single(coefficient, Term::Unknown(index))
    }

    pub fn known(coefficient: Symbol, column: Column) -> Self {
        Self::single(coefficient, Term::Known(column))
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Term, Symbol)> + Clone {
        self.0
            .iter()
            .map(|(term, coefficient)| (*term, *coefficient))
    }

    pub fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.0.keys().map_while(|term| match term {
            Term::Unknown(index) => Some(*index),
            Term::Known(_) => None,
        })
    }

    pub fn knowns(&self) -> impl Iterator<Item = (Column, Symbol)> {
        self.terms().filter_map(|(term, coefficient)| match term {
            Term::Known(column) => Some((column, coefficient)),
            Term::Unknown(_) => None,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, unknown: usize) -> Symbol {
        self.0
            .get(&Term::Unknown(unknown))
            .copied()
            .unwrap_or(Symbol::ZERO)
    }

    /// Removes an unknown, and gives its coefficient.
    pub fn take(&mut self, unknown: usize) -> Symbol {
        self.0
            .remove(&Term::Unknown(unknown))
            .unwrap_or(Symbol::ZERO)
    }

    pub fn add_term(&mut self, algebra: &mut Algebra, coefficient: Symbol, term: Term) {
        let sum = self.0.entry(term).or_insert(Symbol::ZERO);
        *sum = algebra.add(*sum, coefficient);
        if sum.is_zero() {
            self.0.remove(&term);
        }
    }

    /// Adds `factor·other`.
    pub fn add(&mut self, algebra: &mut Algebra, factor: Symbol, other: &Self) {
        for (term, coefficient) in other.terms() {
            let product = algebra.mul(factor, coefficient);
            self.add_term(algebra, product, term);
        }
    }

    pub fn divide(&mut self, algebra: &mut Algebra, divisor: Symbol) {
        for coefficient in self.0.values_mut() {
            *coefficient = algebra.div(*coefficient, divisor);
        }
    }

    /// The form with each unknown that has a value replaced by it.
    pub fn substituted<'a>(
        &self,
        algebra: &mut Algebra,
        value: impl Fn(usize) -> Option<&'a Self>,
    ) -> Self {
        let mut sum = Self::default();
        for (term, coefficient) in self.terms() {
            let replacement = match term {
                Term::Unknown(index) => value(index),
                Term::Known(_) => None,
            };
            match replacement {
                Some(form) => sum.add(algebra, coefficient, form),
                None => sum.add_term(algebra, coefficient, term),
            }
        }
        sum
    }
}
