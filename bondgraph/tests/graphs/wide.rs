//! Numbers of about 32 digits (Dekker's pairs of doubles), for references that rounding spares.

use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Wide(pub f64, f64);

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

fn exact_sum(a: f64, b: f64) -> Wide {
    let sum = a + b;
    let of_b = sum - a;
    Wide(sum, (a - (sum - of_b)) + (b - of_b))
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let high = exact_sum(self.0, other.0);
        exact_sum(high.0, high.1 + self.1 + other.1)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        exact_sum(
            product,
            self.0.mul_add(other.0, -product) + self.0 * other.1 + self.1 * other.0,
        )
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let first = self.0 / other.0;
        exact_sum(first, (self - other * first.into()).0 / other.0)
    }
}

/// Solves rows of coefficients, each followed by its right-hand side.
pub fn solve(mut rows: Vec<Vec<Wide>>) -> Vec<Wide> {
    let size = rows.len();
    for column in 0..size {
        let largest = |a: &usize, b: &usize| {
            rows[*a][column]
                .0
                .abs()
                .total_cmp(&rows[*b][column].0.abs())
        };
        let pivot = (column..size).max_by(largest).unwrap();
        rows.swap(column, pivot);
        let pivot = rows[column].clone();
        for (_, row) in rows
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| *index != column)
        {
            let factor = row[column] / pivot[column];
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(entry, by)| *entry = *entry - factor * *by);
        }
    }
    rows.iter()
        .enumerate()
        .map(|(index, row)| row[size] / row[index])
        .collect()
}
