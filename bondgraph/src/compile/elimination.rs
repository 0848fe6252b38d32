//! Sparse Gaussian elimination on forms that must each be zero.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::algebra::Algebra;
use super::form::Form;
use crate::Error;

/// Why an elimination stopped.
pub(super) enum Halt {
    /// Every coefficient of this unknown vanishes at the typical values.
    Vanishing(usize),
    Other(Error),
}

impl Halt {
    /// The error, given the elements behind an unknown.
    pub fn blame(self, elements: impl FnOnce(usize) -> Vec<String>) -> Error {
        match self {
            Self::Vanishing(unknown) => Error::Singular {
                elements: elements(unknown),
            },
            Self::Other(error) => error,
        }
    }
}

pub(super) struct Elimination {
    rows: Vec<Form>,
    /// For each unknown, the unused rows that hold it.
    holders: Vec<BTreeSet<usize>>,
    /// Each eliminated unknown, in terms of those that were left at the time.
    solved: Vec<(usize, Form)>,
    /// Whether row `i` is the natural pivot of unknown `i`.
    diagonal: bool,
}

impl Elimination {
    pub fn new(rows: Vec<Form>, unknowns: usize) -> Self {
        let mut holders = vec![BTreeSet::new(); unknowns];
        for (index, row) in rows.iter().enumerate() {
            for unknown in row.unknowns() {
                holders[unknown].insert(index);
            }
        }
        Self {
            rows,
            holders,
            solved: Vec::new(),
            diagonal: false,
        }
    }

    /// For a positive diagonal plus a skew matrix, whose diagonal pivots are safe in any order.
    pub fn on_diagonal(rows: Vec<Form>) -> Self {
        let unknowns = rows.len();
        Self {
            diagonal: true,
            ..Self::new(rows, unknowns)
        }
    }

    /// The number of unused rows that hold an unknown.
    pub fn rows_with(&self, unknown: usize) -> usize {
        self.holders[unknown].len()
    }

    /// Solves for an unknown. False if no unused row holds it, so that it is free.
    pub fn eliminate(&mut self, algebra: &mut Algebra, unknown: usize) -> Result<bool, Halt> {
        if self.holders[unknown].is_empty() {
            return Ok(false);
        }
        let pivot = self
            .pivot(algebra, unknown)
            .ok_or(Halt::Vanishing(unknown))?;
        let mut value = std::mem::take(&mut self.rows[pivot]);
        for held in value.unknowns() {
            self.holders[held].remove(&pivot);
        }
        let coefficient = value.take(unknown);
        value.divide(algebra, -coefficient);
        for index in std::mem::take(&mut self.holders[unknown]) {
            let row = &mut self.rows[index];
            let factor = row.take(unknown);
            row.add(algebra, factor, &value);
            for other in value.unknowns() {
                if row.coefficient(other).is_zero() {
                    self.holders[other].remove(&index);
                } else {
                    self.holders[other].insert(index);
                }
            }
            algebra.check_size().map_err(Halt::Other)?;
        }
        self.solved.push((unknown, value));
        Ok(true)
    }

    /// Eliminates unknowns in an order that keeps the rows short, after Markowitz.
    pub fn eliminate_all(
        &mut self,
        algebra: &mut Algebra,
        unknowns: impl IntoIterator<Item = usize>,
    ) -> Result<(), Halt> {
        let priced = unknowns
            .into_iter()
            .map(|unknown| Reverse((self.cost(algebra, unknown), unknown)));
        let mut queue: BinaryHeap<_> = priced.collect();
        while let Some(Reverse((quoted, unknown))) = queue.pop() {
            let cost = self.cost(algebra, unknown);
            if cost > quoted {
                queue.push(Reverse((cost, unknown)));
            } else {
                self.eliminate(algebra, unknown)?;
            }
        }
        Ok(())
    }

    /// The value of each wanted unknown in free ones and knowns. A free unknown has none.
    pub fn values(
        &self,
        algebra: &mut Algebra,
        wanted: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Option<Form>>, Error> {
        let mut needed = vec![false; self.holders.len()];
        wanted
            .into_iter()
            .for_each(|unknown| needed[unknown] = true);
        for (unknown, value) in &self.solved {
            if needed[*unknown] {
                value.unknowns().for_each(|other| needed[other] = true);
            }
        }
        let mut values: Vec<Option<Form>> = vec![None; needed.len()];
        for (unknown, value) in self
            .solved
            .iter()
            .rev()
            .filter(|(unknown, _)| needed[*unknown])
        {
            values[*unknown] = Some(value.substituted(algebra, |other| values[other].as_ref()));
            algebra.check_size()?;
        }
        Ok(values)
    }

    fn pivot(&self, algebra: &Algebra, unknown: usize) -> Option<usize> {
        let coefficient = |row: usize| self.rows[row].coefficient(unknown);
        if self.diagonal && algebra.can_divide_by(coefficient(unknown)) {
            return Some(unknown);
        }
        let usable = self.holders[unknown].iter().copied();
        let usable = usable.filter(|&row| algebra.can_divide_by(coefficient(row)));
        usable.min_by_key(|&row| (!coefficient(row).is_unit(), self.rows[row].terms().len()))
    }

    /// The entries that eliminating would fill, weighted to favour a pivot that needs no division.
    fn cost(&self, algebra: &Algebra, unknown: usize) -> usize {
        let Some(pivot) = self.pivot(algebra, unknown) else {
            return usize::MAX;
        };
        let row = &self.rows[pivot];
        let width = if self.diagonal {
            row.unknowns().count()
        } else {
            row.terms().len()
        };
        let fill = (self.holders[unknown].len() - 1) * (width - 1);
        if row.coefficient(unknown).is_unit() {
            fill
        } else {
            4 * fill + 16
        }
    }
}
