//! Groups the rows of a profile whose rates respond alike to wear and to tolerances.
//!
//! A row's response to a trial unit is the logarithm of that unit's rate there over the new nominal
//! unit's. If all rows of a group respond alike, one of them can stand for the rest in any unit.

use super::survey::Survey;

/// Splitting stops at this scatter of the responses within the groups, as a root mean square.
const SCATTER: f64 = 1e-3;
const MOST_GROUPS: usize = 32;
/// A rate that leaps further than this has ended a life either way.
const LARGEST_RESPONSE: f64 = 5.0;

pub(super) struct Group {
    pub members: Vec<usize>,
    /// For each trial unit and state, the mean response, and the sum of squares about it.
    moments: Vec<(f64, f64)>,
}

pub(super) struct Grouping {
    /// For each trial unit and state, each row's response and its share of that ageing.
    responses: Vec<Vec<(f64, f64)>>,
}

impl Grouping {
    pub fn new<'a>(hours: &[f64], new: &Survey, trials: impl Iterator<Item = &'a Survey>) -> Self {
        let mut responses = Vec::new();
        for trial in trials {
            for (state, total) in trial.changes(hours).into_iter().enumerate() {
                let of_row = |(row, hours): (usize, &f64)| {
                    let (rate, usual) = (trial.rates(row)[state], new.rates(row)[state]);
                    let response = Some((rate / usual).ln()).filter(|response| !response.is_nan());
                    let share = hours * rate.abs() / total.abs().max(f64::MIN_POSITIVE);
                    (
                        response
                            .unwrap_or(0.0)
                            .clamp(-LARGEST_RESPONSE, LARGEST_RESPONSE),
                        share,
                    )
                };
                responses.push(hours.iter().enumerate().map(of_row).collect());
            }
        }
        Self { responses }
    }

    /// Splits these sets of rows, again and again where the scatter is widest.
    pub fn split(&self, sets: [Vec<usize>; 2]) -> Vec<Group> {
        let mut groups = self.rate(sets);
        while groups.len() < MOST_GROUPS {
            let scatter = |response: usize| {
                groups
                    .iter()
                    .map(|group| group.moments[response].1)
                    .sum::<f64>()
            };
            let widest =
                (0..self.responses.len()).max_by(|&a, &b| scatter(a).total_cmp(&scatter(b)));
            let Some(response) = widest.filter(|&response| scatter(response) > SCATTER * SCATTER)
            else {
                break;
            };
            groups.sort_by(|a, b| a.moments[response].1.total_cmp(&b.moments[response].1));
            let Some(Group { members, moments }) = groups.pop() else {
                break;
            };
            let is_below = |row: &usize| self.responses[response][*row].0 < moments[response].0;
            let (below, above) = members.into_iter().partition(is_below);
            groups.extend(self.rate([below, above]));
        }
        groups
    }

    /// The row whose responses are nearest to the means of its group.
    pub fn representative(&self, group: &Group) -> usize {
        let distance = |row: usize| {
            let gaps = self.responses.iter().zip(&group.moments);
            gaps.map(|(rows, (mean, _))| (rows[row].0 - mean).powi(2))
                .sum::<f64>()
        };
        // Among equals the busiest is best, since a rate of zero can stand for no other.
        let share = |row: usize| self.responses.iter().map(|rows| rows[row].1).sum::<f64>();
        let rated = group
            .members
            .iter()
            .map(|&row| (distance(row) - 1e-12 * share(row), row));
        rated
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |best| best.1)
    }

    fn rate(&self, sets: [Vec<usize>; 2]) -> Vec<Group> {
        let moments = |members: &[usize], rows: &[(f64, f64)]| {
            let sum = |f: &dyn Fn(f64) -> f64| {
                members
                    .iter()
                    .map(|&row| rows[row].1 * f(rows[row].0))
                    .sum::<f64>()
            };
            let mean = sum(&|response| response) / sum(&|_| 1.0).max(f64::MIN_POSITIVE);
            (mean, sum(&|response| (response - mean).powi(2)))
        };
        let sets = sets.into_iter().filter(|members| !members.is_empty());
        sets.map(|members| Group {
            moments: self
                .responses
                .iter()
                .map(|rows| moments(&members, rows))
                .collect(),
            members,
        })
        .collect()
    }
}
