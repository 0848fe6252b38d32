//! Splits a profile's rows into groups, again and again where most ageing is spread most widely.

use super::mission::Rows;
use super::survey::Survey;
use crate::point::Start;

const GROUPS_PER_COLUMN: usize = 8;
const MOST_GROUPS: usize = 32;

pub(super) struct Grouping<'a> {
    rows: &'a Rows,
    usual: Vec<f64>,
    /// Each row's share of the ageing.
    weights: Vec<f64>,
}

impl<'a> Grouping<'a> {
    pub fn new<'b>(
        rows: &'a Rows,
        nominal: &Start,
        survey: &Survey,
        hours: impl Iterator<Item = (&'b usize, &'b f64)>,
    ) -> Self {
        let mut weights = vec![0.0; rows.len()];
        hours.for_each(|(&row, hours)| weights[row] += hours);
        let mut totals = vec![f64::MIN_POSITIVE; survey.rates(0).len()];
        for (row, hours) in weights.iter().enumerate() {
            totals
                .iter_mut()
                .zip(survey.rates(row))
                .for_each(|(total, rate)| *total += hours * rate.abs());
        }
        let period_h: f64 = weights.iter().sum();
        for (row, weight) in weights.iter_mut().enumerate() {
            let share: f64 = survey
                .rates(row)
                .iter()
                .zip(&totals)
                .map(|(rate, total)| rate.abs() / total)
                .sum();
            *weight = *weight * (share + 1e-3 / period_h) + f64::MIN_POSITIVE;
        }
        Self {
            rows,
            usual: rows.vars.iter().map(|&var| nominal.vars[var]).collect(),
            weights,
        }
    }

    fn value(&self, row: usize, column: usize) -> f64 {
        Some(self.rows.values(row)[column])
            .filter(|value| !value.is_nan())
            .unwrap_or(self.usual[column])
    }

    /// The weighted mean of a column, and the weighted sum of squares about it.
    fn moments(&self, members: &[usize], column: usize) -> (f64, f64) {
        let sum = |f: &dyn Fn(f64) -> f64| {
            members
                .iter()
                .map(|&row| self.weights[row] * f(self.value(row, column)))
                .sum::<f64>()
        };
        let first = self.value(members[0], column);
        let mean = first + sum(&|value| value - first) / sum(&|_| 1.0);
        (mean, sum(&|value| (value - mean).powi(2)))
    }

    pub fn centre(&self, members: &[usize]) -> Vec<f64> {
        let given = |column: usize| {
            members
                .iter()
                .any(|&row| !self.rows.values(row)[column].is_nan())
        };
        let columns = 0..self.usual.len();
        columns
            .map(|column| {
                if given(column) {
                    self.moments(members, column).0
                } else {
                    f64::NAN
                }
            })
            .collect()
    }

    pub fn split(&self) -> Vec<Vec<usize>> {
        let all: Vec<usize> = (0..self.rows.len()).collect();
        let spreads: Vec<f64> = (0..self.usual.len())
            .map(|column| self.moments(&all, column).1)
            .collect();
        let varying = || (0..spreads.len()).filter(|&column| spreads[column] > 0.0);
        // A group, with the share of a column's spread that it holds, that column and its mean.
        let rated = |members: Vec<usize>| {
            let cuts = varying().map(|column| (self.moments(&members, column), column));
            let cuts =
                cuts.map(|((mean, spread), column)| (spread / spreads[column], column, mean));
            (
                cuts.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default(),
                members,
            )
        };
        let (on, off) = all.into_iter().partition(|&row| self.rows.powered[row]);
        let mut groups: Vec<_> = [on, off]
            .into_iter()
            .filter(|members: &Vec<usize>| !members.is_empty())
            .map(rated)
            .collect();
        for _ in
            groups.len()..(GROUPS_PER_COLUMN * varying().count() * groups.len()).min(MOST_GROUPS)
        {
            groups.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
            let Some(((_, column, mean), members)) = groups.pop_if(|widest| widest.0.0 > 0.0)
            else {
                break;
            };
            let (below, above): (Vec<usize>, Vec<usize>) = members
                .iter()
                .partition(|&&row| self.value(row, column) < mean);
            groups.extend(
                [below, above]
                    .into_iter()
                    .filter(|members| !members.is_empty())
                    .map(rated),
            );
        }
        groups.into_iter().map(|group| group.1).collect()
    }
}
