//! Solves the nominal unit in every row of a profile, for its ageing rates and its worst rows.

use std::collections::BTreeSet;

use wearout_bondgraph::Real;

use super::mission::Rows;
use crate::Error;
use crate::compiled::Compiled;
use crate::lanes::{LANES, Lanes, Machine, Mask};
use crate::point::{Batch, Need, PointSolver, Start};

pub(super) struct Survey {
    states: usize,
    rates: Vec<f64>,
    /// For each watch and signal, its highest severity in a powered row, with the lowest, and that row.
    worst: Vec<(f64, f64, usize)>,
}

impl Survey {
    pub fn rates(&self, row: usize) -> &[f64] {
        &self.rates[row * self.states..][..self.states]
    }
}

pub(super) struct Surveyor<'a> {
    compiled: &'a Compiled,
    unit: Start,
    solver: PointSolver<'a>,
    rates: Machine<'a, Lanes>,
    report: Machine<'a, Lanes>,
}

impl<'a> Surveyor<'a> {
    pub fn new(compiled: &'a Compiled, nominal: &Start) -> Self {
        Self {
            compiled,
            unit: nominal.clone(),
            solver: PointSolver::new(compiled, None),
            rates: Machine::new(&compiled.rates),
            report: Machine::new(&compiled.report),
        }
    }

    /// `starts` receives the solved unit of each row.
    pub fn survey(
        &mut self,
        rows: &Rows,
        mut starts: Option<&mut [Start]>,
    ) -> Result<Survey, Error> {
        let (layout, states) = (&self.compiled.layout, self.compiled.owners.len());
        let judged = layout.watches.start..layout.severities.end;
        let mut survey = Survey {
            states,
            rates: vec![0.0; rows.len() * states],
            worst: vec![(f64::MIN, f64::MAX, 0); judged.len()],
        };
        let mut batch = Batch::default();
        for powered in [true, false] {
            let alike: Vec<usize> = (0..rows.len())
                .filter(|&row| rows.powered[row] == powered)
                .collect();
            for chunk in alike.chunks(LANES) {
                batch.restart(&self.unit, powered);
                for (lane, &row) in chunk.iter().enumerate() {
                    rows.overrides(row)
                        .for_each(|(var, value)| batch.vars[var].0[lane] = value);
                }
                self.solver
                    .solve(&mut batch, Need::Everything, Mask::first(chunk.len()));
                batch.check(self.compiled)?;
                self.rates.run(&batch.vars);
                self.report.run(&batch.vars);
                for (lane, &row) in chunk.iter().enumerate() {
                    for (state, rate) in survey.rates[row * states..][..states]
                        .iter_mut()
                        .enumerate()
                    {
                        *rate = self.rates.output(state).0[lane];
                    }
                    for (worst, output) in survey
                        .worst
                        .iter_mut()
                        .zip(judged.clone())
                        .filter(|_| powered)
                    {
                        let severity = self.report.output(output).0[lane];
                        let row = if severity > worst.0 { row } else { worst.2 };
                        *worst = (worst.0.greatest(severity), worst.1.least(severity), row);
                    }
                    if let Some(starts) = &mut starts {
                        starts[row] = batch.lane(lane);
                    }
                }
            }
        }
        if survey.rates.iter().all(|rate| rate.is_finite()) {
            Ok(survey)
        } else {
            Err(Error::NotFinite("an ageing rate".into()))
        }
    }

    /// The powered rows that are worst for some signal, or that hold an end of some column.
    pub fn worst_rows(&mut self, rows: &Rows, new: &Survey) -> BTreeSet<usize> {
        // Where several inputs vary, wear can make another mixture of them the worst.
        let worn = (rows.vars.len() > 1)
            .then(|| self.survey_worn(rows))
            .flatten();
        let worst = new
            .worst
            .iter()
            .chain(worn.iter().flat_map(|worn| &worn.worst));
        let telling =
            worst.filter(|(highest, lowest, _)| highest - lowest > 1e-7 * (highest.abs() + 1e-3));
        let mut chosen: BTreeSet<usize> = telling.map(|worst| worst.2).collect();
        for column in 0..rows.vars.len() {
            let value = |row: usize| rows.values(row)[column];
            for sign in [1.0, -1.0] {
                let given =
                    (0..rows.len()).filter(|&row| rows.powered[row] && !value(row).is_nan());
                if let Some(end) =
                    given.max_by(|&a, &b| (sign * value(a)).total_cmp(&(sign * value(b))))
                    && chosen.iter().all(|&row| value(row) != value(end))
                {
                    chosen.insert(end);
                }
            }
        }
        chosen
    }

    /// Surveys a unit whose states are well on their way.
    fn survey_worn(&mut self, rows: &Rows) -> Option<Survey> {
        let (new, states) = (self.unit.clone(), &self.compiled.states.vars);
        let outputs = self.compiled.rates.evaluate(&new.vars);
        for ((&var, rate), steepness) in states.iter().zip(&outputs).zip(&outputs[states.len()..]) {
            self.unit.vars[var] += rate.signum() / (3.0 * steepness);
        }
        let survey = self.survey(rows, None).ok();
        self.unit = new;
        survey
    }
}
