//! A run of one particular unit, conditioned on its readings.

use std::path::PathBuf;

use wearout_sim_core::Population;

use super::Run;
use super::results::Remaining;
use crate::Scenario;
use crate::error::Result;
use crate::measure::{self, MeasuredArgs};
use crate::report::number::{count, life};

/// Readings leave a spread even where the scenario has no `monte_carlo`.
const SAMPLES: usize = 2000;
const SEED: u64 = 1;
/// How far one unit's pace of ageing may be from its law's, as the deviation of its logarithm.
const PACE_LOG_SD: f64 = 0.5;

impl<'a> Run<'a> {
    /// The run, and the files of readings that it has read.
    pub fn measured(
        scenario: &'a Scenario,
        args: &MeasuredArgs,
        exact: bool,
    ) -> Result<(Self, Vec<PathBuf>)> {
        let mut design = scenario.design().clone();
        let capacitors = args.capacitors().into_iter();
        design.paced = capacitors.map(|name| (name.into(), PACE_LOG_SD)).collect();
        let mut run = Self::of(scenario, &design, exact)?;
        let found = measure::condition(args, &run.solved.simulator)?;
        let mut assumptions = found.assumptions;
        if let Population::Nominal = run.plan.population {
            run.plan.population = Population::Drawn {
                samples: SAMPLES,
                seed: SEED,
            };
            run.about.seed = Some(SEED);
            assumptions.push(format!("{} samples are drawn.", count(SAMPLES)));
        }
        let ahead = life(run.plan.duration_h);
        assumptions.push(format!("The run lasts {ahead} beyond the last reading."));
        run.plan.duration_h += found.age_h;
        run.about.warn(found.warnings);
        run.about.rest_on(&assumptions, &[]);
        run.unit = run.solved.simulator.unit_at_scores(&found.posterior.mean);
        run.plan.posterior = Some(found.posterior);
        run.remaining = Some(Remaining {
            age_h: found.age_h,
            readings: found.readings,
            ..Remaining::default()
        });
        Ok((run, found.inputs))
    }
}
