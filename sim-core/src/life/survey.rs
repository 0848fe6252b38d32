//! Solves one unit in every row of a profile, for its ageing rates and its worst rows.

use wearout_bondgraph::Real;

use super::mission::Rows;
use crate::Error;
use crate::compiled::Compiled;
use crate::lanes::{LANES, Machine, Mask};
use crate::point::{Batch, Need, PointSolver, Start};

pub(super) struct Survey {
    states: usize,
    rates: Vec<f64>,
    /// For each watch and signal, its highest severity in a powered row, its lowest, and the row
    /// of the highest.
    worst: Vec<(f64, f64, usize)>,
}

/// What a survey is for.
pub(super) enum Purpose<'a> {
    /// A row that cannot be regulated is an error.
    NewUnit,
    /// The same, and the solved unit of each row is kept.
    Starts(&'a mut [Start]),
    WornUnit,
    RatesOnly,
}

impl Survey {
    pub fn of(
        compiled: &Compiled,
        unit: &Start,
        rows: &Rows,
        mut purpose: Purpose,
    ) -> Result<Self, Error> {
        let (layout, states) = (&compiled.layout, compiled.owners.len());
        let (need, judged) = match purpose {
            Purpose::RatesOnly => (Need::Ageing, 0..0),
            _ => (
                Need::Everything,
                layout.watches.start..layout.severities.end,
            ),
        };
        let mut survey = Self {
            states,
            rates: vec![0.0; rows.len() * states],
            worst: vec![(f64::MIN, f64::MAX, 0); judged.len()],
        };
        let (mut solver, mut batch) = (PointSolver::new(compiled, None), Batch::default());
        let (mut rates, mut report) = (
            Machine::new(&compiled.rates),
            Machine::new(&compiled.report),
        );
        for powered in [true, false] {
            let alike: Vec<usize> = (0..rows.len())
                .filter(|&row| rows.powered[row] == powered)
                .collect();
            for chunk in alike.chunks(LANES) {
                batch.restart(unit, powered);
                for (lane, &row) in chunk.iter().enumerate() {
                    rows.overrides(row)
                        .for_each(|(var, value)| batch.vars[var].0[lane] = value);
                }
                solver.solve(&mut batch, need, Mask::first(chunk.len()));
                if matches!(purpose, Purpose::WornUnit | Purpose::RatesOnly) {
                    batch.saturated = Mask::default();
                }
                batch.check(compiled)?;
                rates.run(&batch.vars);
                if need == Need::Everything {
                    report.run(&batch.vars);
                }
                for (lane, &row) in chunk.iter().enumerate() {
                    for (state, rate) in survey.rates[row * states..][..states]
                        .iter_mut()
                        .enumerate()
                    {
                        *rate = rates.output(state).0[lane];
                    }
                    for (worst, output) in survey
                        .worst
                        .iter_mut()
                        .zip(judged.clone())
                        .filter(|_| powered)
                    {
                        let severity = report.output(output).0[lane];
                        let row = if severity > worst.0 { row } else { worst.2 };
                        *worst = (worst.0.greatest(severity), worst.1.least(severity), row);
                    }
                    if let Purpose::Starts(starts) = &mut purpose {
                        starts[row] = batch.lane(lane);
                    }
                }
            }
        }
        let finite = survey.rates.iter().all(|rate| rate.is_finite());
        finite
            .then_some(survey)
            .ok_or_else(|| Error::NotFinite("an ageing rate".into()))
    }

    pub fn rates(&self, row: usize) -> &[f64] {
        &self.rates[row * self.states..][..self.states]
    }

    /// How far each state moves in these hours of each row.
    pub fn changes(&self, hours: &[f64]) -> Vec<f64> {
        let mut changes = vec![0.0; self.states];
        for (row, hours) in hours.iter().enumerate() {
            changes
                .iter_mut()
                .zip(self.rates(row))
                .for_each(|(change, rate)| *change += hours * rate);
        }
        changes
    }

    /// The worst row of each watch and signal that is not the same in all.
    pub fn worst_rows(&self) -> impl Iterator<Item = usize> {
        let telling = self
            .worst
            .iter()
            .filter(|(highest, lowest, _)| highest - lowest > 1e-7 * (highest.abs() + 1e-3));
        telling.map(|worst| worst.2)
    }
}
