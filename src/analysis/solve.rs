//! The value of one path that just meets a life target.

use super::crossing::{self, Crossing, MOST_TRIALS, Scale, Span};
use super::results::{About, Outcome, Prediction, Requirement, Solution, Target, Trial};
use super::{Progress, Run};
use crate::Scenario;
use crate::error::{Error, Result};
use crate::report::number::{life, quantity_to};

/// Trials last at least this many times the target, so that lives near it are not censored.
const HEADROOM: f64 = 1.25;
/// A range whose ends differ by more than this factor is searched in logarithmic steps.
const WIDE_RATIO: f64 = 20.0;

/// What `solve` is asked, with the ends of the range as they were typed.
pub(crate) struct Goal<'a> {
    pub path: &'a str,
    pub between: [&'a str; 2],
    pub target: &'a Target,
    pub exact: bool,
}

impl Goal<'_> {
    /// Whether it asks for the size of a bank, the only whole number that life depends on.
    fn counts_cans(&self) -> bool {
        let key = self
            .path
            .strip_prefix("capacitors.")
            .and_then(|path| path.rsplit_once('.'));
        matches!(key, Some((_, "parallel" | "series")))
    }

    fn read_end(&self, scenario: &Scenario, text: &str) -> Result<f64> {
        if !self.counts_cans() {
            return scenario.parse_value(self.path, text);
        }
        let count = text.trim().parse::<u32>().map_err(|_| {
            Error::input(format!("--between: `{text}` is not a whole number of cans"))
        })?;
        scenario.with(self.path, text)?;
        Ok(count.into())
    }

    fn vary(&self, scenario: &Scenario, value: f64) -> Result<Scenario> {
        if self.counts_cans() {
            scenario.with(self.path, &value.to_string())
        } else {
            scenario.with_number(self.path, value)
        }
    }
}

struct Search<'a> {
    scenario: &'a Scenario,
    goal: &'a Goal<'a>,
    duration_h: f64,
    /// Each value with its prediction, whose only requirement is the target.
    trials: Vec<(f64, Result<Prediction>)>,
}

pub(crate) fn solve(scenario: &Scenario, goal: &Goal, progress: Progress) -> Result<Solution> {
    let unit = if goal.counts_cans() {
        ""
    } else {
        scenario.unit_of(goal.path)?
    };
    let span = span(scenario, goal, unit)?;
    let mut about = super::about("solve", scenario);
    let duration_h = (scenario.life().duration_h).max(HEADROOM * goal.target.required_h);
    if duration_h > scenario.life().duration_h {
        let assumption = format!("Trials last {}, to cover the target.", life(duration_h));
        about.rest_on(&[assumption], &[]);
    }
    let mut search = Search {
        scenario,
        goal,
        duration_h,
        trials: Vec::new(),
    };
    let share = |fraction| progress(fraction / MOST_TRIALS as f64);
    let crossings = crossing::find(span, |value| search.margin(value, &share));
    if search.trials.iter().all(|trial| trial.1.is_err()) {
        search.trials.remove(0).1?;
    }
    search.trials.sort_by(|a, b| a.0.total_cmp(&b.0));

    let scanned = span.scan();
    let trials = search.trials.iter();
    let trials: Vec<_> = trials
        .map(|(value, outcome)| trial(*value, outcome, !scanned.contains(value)))
        .collect();
    let crossing = crossings.last();
    let value = crossing.map(|crossing| crossing.value);
    let at_value = value.and_then(|value| search.prediction(value));
    let mut predictions = search.trials.iter().flat_map(|trial| &trial.1);
    if let Some(typical) = at_value.or_else(|| predictions.next()) {
        about.warn(typical.about.warnings.iter().cloned());
        about.rest_on(&typical.about.assumptions, &typical.about.sources);
    }
    warn_of_doubts(&mut about, &trials, &crossings, goal.path, unit);
    Ok(Solution {
        value,
        outcome: match value {
            Some(_) => Outcome::Found,
            None if trials[0].met => Outcome::AllMeet,
            None => Outcome::NoneMeets,
        },
        path: goal.path.into(),
        unit: unit.into(),
        between: [span.low, span.high],
        target: goal.target.clone(),
        duration_h,
        met_above: crossing.map(|crossing| crossing.met_above),
        met_ranges: met_ranges(span, trials[0].met, &crossings),
        life: at_value.map(|prediction| prediction.life.clone()),
        trials,
        about,
    })
}

fn span(scenario: &Scenario, goal: &Goal, unit: &str) -> Result<Span> {
    let [first, second] = goal.between.map(|end| goal.read_end(scenario, end));
    let (first, second) = (first?, second?);
    if first == second {
        return Err(Error::input("--between needs two different values"));
    }
    let (low, high) = (first.min(second), first.max(second));
    let is_wide = unit != "°C" && low > 0.0 && high > WIDE_RATIO * low;
    let scale = if goal.counts_cans() {
        Scale::Whole
    } else if is_wide {
        Scale::Logarithmic
    } else {
        Scale::Linear
    };
    Ok(Span { low, high, scale })
}

impl Search<'_> {
    fn prediction(&self, value: f64) -> Option<&Prediction> {
        let trial = self.trials.iter().find(|trial| trial.0 == value)?;
        trial.1.as_ref().ok()
    }

    /// The logarithm of life over the target, which most stresses move in a straight line.
    fn margin(&mut self, value: f64, progress: Progress) -> f64 {
        if !self.trials.iter().any(|trial| trial.0 == value) {
            self.trials.push((value, self.predict(value, progress)));
        }
        let Some(prediction) = self.prediction(value) else {
            return f64::NEG_INFINITY;
        };
        let verdict = &prediction.requirements[0];
        let life_h = verdict.predicted_h.unwrap_or(f64::INFINITY);
        match (life_h / verdict.required_h).ln() {
            0.0.. if !verdict.met => f64::NEG_INFINITY,
            margin => margin,
        }
    }

    /// Draws depend on the seed and the path alone, so every trial has the same random numbers.
    fn predict(&self, value: f64, progress: Progress) -> Result<Prediction> {
        let scenario = self.goal.vary(self.scenario, value)?;
        let mut run = Run::new(&scenario, self.goal.exact)?;
        run.plan.duration_h = self.duration_h;
        let mut draft = run.draft();
        draft.requirements = vec![Requirement {
            life: self.goal.target.life.clone(),
            required_h: self.goal.target.required_h,
            predicted_h: None,
            met: false,
        }];
        Ok(run.finish(draft, &run.summary(progress)?))
    }
}

fn met_ranges(span: Span, met_at_low: bool, crossings: &[Crossing]) -> Vec<[f64; 2]> {
    let inner = crossings.iter().map(|crossing| crossing.value);
    let low = met_at_low.then_some(span.low);
    let ends: Vec<_> = low.into_iter().chain(inner).chain([span.high]).collect();
    ends.chunks_exact(2)
        .map(|ends| [ends[0], ends[1]])
        .collect()
}

fn trial(value: f64, outcome: &Result<Prediction>, refining: bool) -> Trial {
    let verdict = outcome.as_ref().map(|found| &found.requirements[0]);
    Trial {
        value,
        life_h: verdict.ok().and_then(|verdict| verdict.predicted_h),
        met: verdict.is_ok_and(|verdict| verdict.met),
        refining,
        error: verdict.err().map(Error::to_string),
    }
}

fn warn_of_doubts(
    about: &mut About,
    trials: &[Trial],
    crossings: &[Crossing],
    path: &str,
    unit: &str,
) {
    let mut errors = trials.iter();
    let first_error = errors.find_map(|trial| Some((trial.value, trial.error.as_ref()?)));
    about.warn(first_error.map(|(value, error)| {
        let value = quantity_to(value, unit, 4);
        format!("values with no result count as missing the target. The first is {value}: {error}")
    }));
    if crossings.len() > 1 {
        about.warn([format!(
            "life crosses the target more than once as {path} rises; the JSON's `value` is the \
             highest crossing"
        )]);
    }
    let first_h = trials[0].life_h;
    if first_h > Some(0.0) && trials.iter().all(|trial| trial.life_h == first_h) {
        about.warn([format!("{path} has no effect on life in this range")]);
    }
}
