//! Formulas and forms as text, in the names of the elements.

use super::algebra::{Algebra, Shape, Symbol};
use crate::Binary;

/// A coefficient with more operations than this is shown as its typical value.
const MAX_OPERATIONS: usize = 20;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Atom,
}

/// A sum of coefficients times named quantities. An empty name stands for the number 1.
pub(super) fn sum(algebra: &Algebra, terms: &[(Symbol, String)]) -> String {
    let split = |symbol: Symbol| match algebra.shape(symbol) {
        Shape::Binary(Binary::Div, over, under) => Some((over.negated_if(symbol.negative), under)),
        _ => None,
    };
    let fractions: Option<Vec<_>> = terms.iter().map(|term| split(term.0)).collect();
    if let Some(fractions @ [(_, divisor), ..]) = fractions.as_deref()
        && fractions.iter().all(|fraction| fraction.1 == *divisor)
        && let Some(divisor) = formula(algebra, *divisor, Binding::Atom, &mut { MAX_OPERATIONS })
    {
        let named = fractions
            .iter()
            .zip(terms)
            .map(|(fraction, term)| (fraction.0, term.1.clone()));
        let above = sum(algebra, &named.collect::<Vec<_>>());
        return if terms.len() > 1 {
            format!("({above})/{divisor}")
        } else {
            format!("{above}/{divisor}")
        };
    }
    let mut signed: Vec<_> = terms
        .iter()
        .filter_map(|(coefficient, name)| product(algebra, *coefficient, name))
        .collect();
    signed.sort_by_key(|(negative, _)| *negative);
    let mut text = String::new();
    for (negative, term) in signed {
        text += match (text.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &term;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Whether the term is negative, and the rest of it. A long formula that comes to 0 gives none.
fn product(algebra: &Algebra, coefficient: Symbol, name: &str) -> Option<(bool, String)> {
    let budget = &mut { MAX_OPERATIONS };
    let text = match algebra.shape(coefficient) {
        _ if name.is_empty() => formula(algebra, coefficient, Binding::Product, budget),
        _ if coefficient.is_unit() => Some(name.into()),
        Shape::Binary(Binary::Div, Symbol::ONE, divisor) => {
            formula(algebra, divisor, Binding::Atom, budget)
                .map(|divisor| format!("{name}/{divisor}"))
        }
        _ => formula(algebra, coefficient, Binding::Product, budget)
            .map(|factor| format!("{factor}*{name}")),
    };
    let typical = algebra.typical(coefficient);
    Some(match text {
        Some(text) => (coefficient.negative, text),
        None if typical == 0.0 => return None,
        None if name.is_empty() => (typical < 0.0, number(typical.abs())),
        None => (typical < 0.0, format!("{}*{name}", number(typical.abs()))),
    })
}

/// A symbol without its sign, bracketed if it binds less than `needed`, if the budget allows.
fn formula(
    algebra: &Algebra,
    symbol: Symbol,
    needed: Binding,
    budget: &mut usize,
) -> Option<String> {
    let (op, a, b) = match algebra.shape(symbol) {
        Shape::Number => return Some(number(algebra.typical(symbol.unsigned()))),
        Shape::Leaf(leaf) => return Some(algebra.leaf_name(leaf).into()),
        Shape::Binary(op, a, b) => (op, a, b),
    };
    *budget = budget.checked_sub(1)?;
    let (sign, binding, right) = match op {
        Binary::Add => (" + ", Binding::Sum, Binding::Sum),
        Binary::Sub => (" - ", Binding::Sum, Binding::Product),
        Binary::Mul => ("*", Binding::Product, Binding::Product),
        _ => ("/", Binding::Product, Binding::Atom),
    };
    let text = formula(algebra, a, binding, budget)? + sign + &formula(algebra, b, right, budget)?;
    Some(if binding < needed {
        format!("({text})")
    } else {
        text
    })
}

/// Six significant digits.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
