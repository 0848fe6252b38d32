//! Means and deviations, combined over a fixed binary tree of blocks so that their rounding does
//! not depend on the order in which the blocks arrive.

use serde::{Deserialize, Serialize};
use wearout_bondgraph::Real;

use crate::lanes::{Lane, Lanes, simd};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Moments {
    pub count: f64,
    pub mean: f64,
    /// The sum of squares about the mean.
    squares: f64,
    pub min: f64,
    pub max: f64,
}

impl Moments {
    pub const NONE: Self = Self {
        count: 0.0,
        mean: 0.0,
        squares: 0.0,
        min: f64::MAX,
        max: f64::MIN,
    };

    /// Of the values that are not NaN.
    pub fn of(values: &[Lanes]) -> Self {
        of(values)
    }

    pub fn sd(&self) -> f64 {
        (self.squares / (self.count - 1.0).max(1.0)).sqrt()
    }

    /// After Chan, Golub and LeVeque.
    fn join(&mut self, other: &Self) {
        let (count, gap) = (self.count + other.count, other.mean - self.mean);
        let share = other.count / count.max(1.0);
        self.squares += other.squares + gap * gap * self.count * share;
        (self.count, self.mean) = (count, self.mean + gap * share);
        (self.min, self.max) = (self.min.least(other.min), self.max.greatest(other.max));
    }
}

simd! {
    fn of(values: &[Lanes]) -> Moments {
        let (mut min, mut max) = (Lanes::splat(f64::MAX), Lanes::splat(f64::MIN));
        for &value in values {
            (min, max) = (min.least(value), max.greatest(value));
        }
        let (min, max) = (min.0.into_iter().fold(f64::MAX, Real::least), max.0.into_iter().fold(f64::MIN, Real::greatest));
        if min > max {
            return Moments::NONE;
        }
        // Sums are taken about a value of the set, so that equal values give no deviation at all.
        let (mut count, mut sum, mut squares) = (Lanes::zero(), Lanes::zero(), Lanes::zero());
        for &value in values {
            let present = |x: Lanes| value.if_above(Lanes::splat(f64::NEG_INFINITY), x, Lanes::zero());
            let excess = present(value - Lanes::splat(min));
            (count, sum, squares) = (count + present(Lanes::splat(1.0)), sum + excess, squares + excess * excess);
        }
        let (count, sum) = (count.sum(), sum.sum());
        Moments { count, mean: min + sum / count, squares: (squares.sum() - sum * (sum / count)).max(0.0), min, max }
    }
}

/// The moments of each cell over the `2^level` blocks from `first`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Node {
    pub first: usize,
    pub level: u32,
    pub cells: Vec<Moments>,
}

/// The largest whole subtrees so far, in order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Tree(pub Vec<Node>);

impl Tree {
    pub fn insert(&mut self, mut node: Node) {
        while let Some(index) = self.0.iter().position(|other| {
            other.level == node.level && other.first ^ node.first == 1 << node.level
        }) {
            let mut other = self.0.remove(index);
            if other.first < node.first {
                std::mem::swap(&mut node, &mut other);
            }
            node.cells
                .iter_mut()
                .zip(&other.cells)
                .for_each(|(left, right)| left.join(right));
            node.level += 1;
        }
        self.0.insert(
            self.0.partition_point(|other| other.first < node.first),
            node,
        );
    }

    pub fn total(&self, cell: usize) -> Moments {
        let mut total = Moments::NONE;
        self.0.iter().for_each(|node| total.join(&node.cells[cell]));
        total
    }
}
