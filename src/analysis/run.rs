//! The life prediction.
//!
//! It is made in two steps, so that a merge needs neither the scenario nor the simulator: a draft
//! holds all that does not depend on the samples, and their summary completes it.

use indexmap::IndexMap;
use wearout_models::Design;
use wearout_sim_core::{Plan, Population, Summary, Tally, Unit};

use super::circuit::{Assembled, Solved, left_out};
use super::results::{
    About, Band, Change, Influence, Prediction, Remaining, Replay, UnitLife, bank_of,
};
use super::{Progress, Slice, life};
use crate::Scenario;
use crate::error::{Error, Result};
use crate::report::number::{count, hours};

/// A ripple of fewer volts or amperes than this is none.
const ROUNDING: f64 = 1e-6;

/// A life prediction that is ready to start.
pub(crate) struct Run<'a> {
    pub(super) solved: Solved<'a>,
    pub(super) plan: Plan,
    pub(super) about: About,
    /// The unit that is shown when new and when worn.
    pub(super) unit: Unit,
    pub(super) remaining: Option<Remaining>,
}

impl<'a> Run<'a> {
    pub fn new(scenario: &'a Scenario, exact: bool) -> Result<Self> {
        Self::of(scenario, scenario.design(), exact)
    }

    /// A run of a design that is a changed copy of the scenario's.
    pub(super) fn of(scenario: &'a Scenario, design: &Design, exact: bool) -> Result<Self> {
        let mut about = super::about("run", scenario);
        let solved = Assembled::new(scenario, design, &mut about)?.solve()?;
        let population = match scenario.monte_carlo() {
            None => Population::Nominal,
            Some(plan) => Population::Drawn {
                samples: plan.samples,
                seed: plan.seed,
            },
        };
        let plan = Plan {
            duration_h: scenario.life().duration_h,
            points: scenario.life().points,
            population,
            exact,
            posterior: None,
        };
        Ok(Self {
            unit: solved.simulator.nominal(),
            solved,
            plan,
            about,
            remaining: None,
        })
    }

    /// Narrows the run to one of its samples.
    pub fn replay(mut self, sample: usize) -> Result<Self> {
        let Population::Drawn { samples, seed } = self.plan.population else {
            let message = "--sample replays a Monte Carlo sample, but there is no `monte_carlo`";
            return Err(Error::input(message));
        };
        if sample >= samples {
            let last = samples - 1;
            let message = format!("--sample {sample}: the samples are numbered from 0 to {last}");
            return Err(Error::input(message));
        }
        self.unit = self.solved.simulator.sample(&self.plan, sample);
        self.plan.population = Population::Replay {
            sample,
            samples,
            seed,
        };
        Ok(self)
    }

    pub fn predict(&self, progress: Progress) -> Result<Prediction> {
        Ok(self.finish(self.draft_with_waveforms(), &self.summary(progress)?))
    }

    /// A prediction without waveforms, for a row of a table.
    pub(super) fn predict_briefly(&self, progress: Progress) -> Result<Prediction> {
        Ok(self.finish(self.draft(), &self.summary(progress)?))
    }

    pub(super) fn finish(&self, draft: Prediction, summary: &Summary) -> Prediction {
        let ratings = self.solved.circuit.rating_warnings(&summary.watches);
        complete(draft, summary, ratings.flatten())
    }

    pub(super) fn summary(&self, progress: Progress) -> Result<Summary> {
        let tally = self.tally(Slice::WHOLE, progress)?;
        tally.summary().map_err(Error::solver)
    }

    pub(super) fn tally(&self, slice: Slice, progress: Progress) -> Result<Tally> {
        let samples = match self.plan.population {
            Population::Drawn { samples, .. } => samples,
            _ => 1,
        };
        let share = slice.count as f64 / samples as f64;
        let done = |samples| progress(samples as f64 * share);
        let shard = (slice.number - 1, slice.count);
        let tally = self.solved.simulator.run(&self.plan, shard, &done);
        tally.map_err(|error| self.solved.circuit.error(error))
    }

    pub(super) fn draft(&self) -> Prediction {
        let circuit = &self.solved.circuit;
        let bands = circuit.signal_units().into_iter().map(|(name, unit)| {
            let band = Band {
                unit,
                ..Band::default()
            };
            (name, band)
        });
        let mut about = self.about.clone();
        about.warn(self.idle_warnings());
        let unit = self.unit_life().map_err(|error| {
            about.warn([format!("the nominal unit cannot be shown: {error}")]);
        });
        about.warn(unit.iter().flat_map(unstressed_warnings));
        Prediction {
            requirements: life::requirements(circuit.scenario),
            signals: bands.collect(),
            limits: circuit.limits(),
            unit: unit.ok(),
            replay: self.draws(),
            remaining: self.remaining.clone(),
            about,
            ..Prediction::default()
        }
    }

    pub(super) fn draft_with_waveforms(&self) -> Prediction {
        let mut draft = self.draft();
        let ages = !self.solved.circuit.system().parts.is_empty();
        let end_h = draft.unit.as_ref().map(|unit| unit.end_h);
        let worn_h = end_h.filter(|&end_h| ages && end_h > 0.0);
        for age_h in [0.0].into_iter().chain(worn_h) {
            match self.solved.period_at(&self.unit, age_h) {
                Ok(period) => draft.waveforms.extend(period),
                Err(error) => {
                    let warning = format!("no waveforms at {}: {error}", hours(age_h));
                    draft.about.warn([warning]);
                }
            }
        }
        draft
    }

    /// Says where the scenario cannot show what its author probably wants to see.
    fn idle_warnings(&self) -> impl Iterator<Item = String> {
        let ageless = self.solved.circuit.system().parts.is_empty();
        let uncertain = !self.solved.simulator.uncertain().is_empty();
        let spread = match self.plan.population {
            Population::Nominal if uncertain => Some(
                "without `monte_carlo`, each uncertain input takes its central value".to_owned(),
            ),
            Population::Drawn { samples, .. } if !uncertain && samples > 1 => Some(format!(
                "no input is uncertain, so all {} samples are the same",
                count(samples)
            )),
            _ => None,
        };
        let ageless = ageless.then(|| "no capacitor has an `aging` law, so nothing wears".into());
        ageless.into_iter().chain(spread)
    }

    /// The unit is solved at its very end of life, which lies between the report times.
    fn unit_life(&self) -> Result<UnitLife> {
        let Solved { circuit, simulator } = &self.solved;
        let history = |end_h| {
            let mut one = simulator.histories(std::slice::from_ref(&self.unit), &[0.0, end_h]);
            one.remove(0).map_err(|error| circuit.error(error))
        };
        let mut whole = history(self.plan.duration_h)?;
        let (end_h, cause) = whole.failure.take().unzip();
        let end_h = end_h.unwrap_or(self.plan.duration_h);
        let (signals, last) = match cause {
            None => (whole.signals, 1),
            Some(_) if end_h == 0.0 => (whole.signals, 0),
            Some(_) => (history(end_h)?.signals, 1),
        };
        let named = circuit.signal_units().into_iter().zip(signals);
        let changes = named.filter_map(|((name, unit), values)| {
            let (new, end) = (values[0], values[last]);
            (new.is_finite() && end.is_finite()).then_some((name, Change { unit, new, end }))
        });
        Ok(UnitLife {
            end_h,
            cause,
            signals: changes.collect(),
        })
    }

    fn draws(&self) -> Option<Replay> {
        let Population::Replay { sample, .. } = self.plan.population else {
            return None;
        };
        let (mut draws, mut units) = (IndexMap::new(), IndexMap::new());
        let inputs = self.solved.simulator.uncertain();
        for ((path, _), &value) in inputs.into_iter().zip(&self.unit.values) {
            let range = self.solved.circuit.model.range_of(path);
            let unit = range.map_or("", |range| range.dimension.unit());
            draws.insert(path.to_owned(), value);
            units.insert(path.to_owned(), unit.to_owned());
        }
        Some(Replay {
            sample,
            draws,
            units,
        })
    }
}

/// An input capacitor across an ideal source is the usual case, and its life comes out too long.
fn unstressed_warnings(unit: &UnitLife) -> impl Iterator<Item = String> {
    let is_above_rounding = |name: &str| Some(unit.signals.get(name)?.new > ROUNDING);
    let has_ripple = is_above_rounding("output.ripple_pp") == Some(true);
    let modelled = unit
        .signals
        .keys()
        .filter_map(|name| name.strip_suffix(".life_used"));
    let idle = modelled.filter(move |name| {
        has_ripple
            && bank_of(name).is_none()
            && is_above_rounding(&format!("{name}.current_rms")) == Some(false)
    });
    idle.map(|name| {
        format!(
            "{name} carries no ripple current, so its life may be overstated; if it lies across \
             an ideal source, give that source its resistance and inductance"
        )
    })
}

/// Adds to a draft what the samples show.
pub(super) fn complete(
    mut draft: Prediction,
    summary: &Summary,
    rating_warnings: impl Iterator<Item = String>,
) -> Prediction {
    draft.about.warn(rating_warnings);
    draft.about.warn(life::unfinished_warning(summary));
    draft.about.warn(life::failed_when_new_warning(summary));
    draft.about.warn(life::unnoticed_dryness_warning(summary));
    draft
        .about
        .warn(life::scarcity_warning(summary, &draft.requirements));
    let mut bands = summary.signals.iter();
    draft.signals.retain(|name, band| {
        let finite = bands.next().is_some_and(|found| fill(band, found));
        draft.about.warn((!finite).then(|| left_out(name)));
        finite
    });
    for requirement in &mut draft.requirements {
        life::judge(requirement, summary);
    }
    if let Some(remaining) = &mut draft.remaining {
        life::forecast(remaining, summary);
    }
    let ranking = summary.ranking.iter().cloned();
    // Readings tie the inputs to each other, so that a correlation no longer shows an effect.
    let independent = draft.remaining.is_none();
    let ranking = ranking.filter(|(_, correlation)| independent && correlation.is_finite());
    let work = [
        ("solves", summary.work.solves),
        ("interpolations", summary.work.interpolations),
        ("steps", summary.work.steps),
    ];
    Prediction {
        life: life::life(summary),
        time_h: summary.time_h.clone(),
        failures: life::failure_curve(summary),
        ranking: ranking
            .map(|(path, correlation)| Influence { path, correlation })
            .collect(),
        work: work.map(|(name, done)| (name.into(), done)).into(),
        ..draft
    }
}

/// Copies the figures, and says whether all are finite.
fn fill(band: &mut Band, found: &wearout_sim_core::Band) -> bool {
    let columns = [
        (&mut band.mean, &found.mean),
        (&mut band.sd, &found.sd),
        (&mut band.p05, &found.p05),
        (&mut band.p50, &found.p50),
        (&mut band.p95, &found.p95),
    ];
    columns.into_iter().all(|(column, found)| {
        column.clone_from(found);
        found.iter().all(|value| value.is_finite())
    })
}
