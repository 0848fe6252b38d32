//! Means and deviations, combined over a fixed binary tree of blocks so that their rounding does
//! not depend on the order in which the blocks arrive.

use serde::{Deserialize, Serialize};
use wearout_bondgraph::Real;

use crate::lanes::{LANES, Lane, Lanes, simd};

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
        // Sums are taken about a value of the set, so that equal values give no deviation at all.
        let origin = values[0].first();
        let [min, max, sum, squares] = sums(values, origin);
        let (count, sum) = ((values.len() * LANES) as f64, sum.sum());
        if sum.is_nan() {
            let mut moments = Self::NONE;
            for value in values
                .iter()
                .flat_map(|lanes| lanes.0)
                .filter(|value| !value.is_nan())
            {
                moments.join(&Self {
                    count: 1.0,
                    mean: value,
                    squares: 0.0,
                    min: value,
                    max: value,
                });
            }
            return moments;
        }
        Self {
            count,
            mean: origin + sum / count,
            squares: (squares.sum() - sum * (sum / count)).max(0.0),
            min: min.0.into_iter().fold(f64::MAX, Real::least),
            max: max.0.into_iter().fold(f64::MIN, Real::greatest),
        }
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
    /// For each lane: the lowest and highest value, and the sums of the values and of their squares
    /// about `origin`.
    #[inline(never)]
    fn sums(values: &[Lanes], origin: f64) -> [Lanes; 4] {
        let mut sums = [f64::MAX, f64::MIN, 0.0, 0.0].map(Lanes::splat);
        for &value in values {
            let ([min, max, sum, squares], excess) = (sums, value - Lanes::splat(origin));
            sums = [
                min.least(value),
                max.greatest(value),
                sum + excess,
                squares + excess * excess,
            ];
        }
        sums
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
