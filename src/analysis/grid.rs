//! The grid of a sweep, which `sweep` and `mtbf` both walk.

use indexmap::IndexMap;
use rayon::prelude::*;

use super::Progress;
use super::results::{About, Axis, Setting};
use crate::Scenario;
use crate::error::{Error, Result};

/// A case with this many samples keeps the threads busy by itself. Running such cases one after
/// another bounds the memory.
const BUSY_SAMPLES: usize = 10_000;
/// The warnings of further cases are counted, not listed.
const LISTED_WARNINGS: usize = 12;

pub(super) fn axes(scenario: &Scenario) -> Vec<Axis> {
    let axes = scenario.sweep().iter().map(|axis| {
        let values = axis.values.iter().map(|value| match value.number {
            Some(number) => Setting::Number(number),
            None => Setting::Text(value.text.clone()),
        });
        Axis {
            path: axis.path.clone(),
            unit: axis.unit.into(),
            values: values.collect(),
        }
    });
    axes.collect()
}

/// The values of the case that has these places along the axes.
pub(super) fn settings(axes: &[Axis], places: &[usize]) -> IndexMap<String, Setting> {
    let pairs = axes.iter().zip(places);
    pairs
        .map(|(axis, &place)| (axis.path.clone(), axis.values[place].clone()))
        .collect()
}

/// Such as `environment.ambient = 65 °C, circuit.load = 5 Ω`.
pub(super) fn label(axes: &[Axis], set: &IndexMap<String, Setting>) -> String {
    let pairs = axes.iter().zip(set.values());
    let pairs = pairs.map(|(axis, value)| format!("{} = {}", axis.path, value.shown(&axis.unit)));
    pairs.collect::<Vec<_>>().join(", ")
}

/// The places of every case. Bad input is refused here, before any case is run.
pub(super) fn checked_cases(scenario: &Scenario) -> Result<Vec<Vec<usize>>> {
    let cases = scenario.sweep_cases();
    let check = |places: &[usize]| -> Result<()> {
        let case = scenario.sweep_case(places)?;
        if case.design().has_circuit() {
            case.model()?;
        }
        Ok(())
    };
    let fault = cases
        .par_iter()
        .find_map_first(|places| Some((places, check(places).err()?)));
    if let Some((places, error)) = fault {
        let axes = axes(scenario);
        let case = label(&axes, &settings(&axes, places));
        return Err(Error::input(format!(
            "in the sweep's case {case}:\n{error}"
        )));
    }
    Ok(cases)
}

/// The outcome of `work` for each case, in order.
pub(super) fn walk<T: Send>(
    scenario: &Scenario,
    cases: &[Vec<usize>],
    progress: Progress,
    work: impl Fn(&Scenario, Progress) -> Result<T> + Sync,
) -> Vec<Result<T>> {
    let share = |fraction| progress(fraction / cases.len() as f64);
    let one = |places: &Vec<usize>| work(&scenario.sweep_case(places)?, &share);
    if scenario
        .monte_carlo()
        .is_some_and(|plan| plan.samples >= BUSY_SAMPLES)
    {
        cases.iter().map(one).collect()
    } else {
        cases.par_iter().map(one).collect()
    }
}

/// What there is to say about one case.
pub(super) struct Remarks<'a> {
    pub label: String,
    pub error: Option<&'a str>,
    pub warnings: &'a [String],
}

/// Warns once of what holds in every case, and of the rest under the labels of their cases.
pub(super) fn gather_warnings<'a>(about: &mut About, cases: impl Iterator<Item = Remarks<'a>>) {
    let (mut solved, mut particular) = (0, Vec::new());
    let mut labels: IndexMap<&str, Vec<String>> = IndexMap::new();
    for case in cases {
        match case.error {
            Some(error) => particular.push(format!("no result with {}: {error}", case.label)),
            None => solved += 1,
        }
        for warning in case.warnings {
            labels.entry(warning).or_default().push(case.label.clone());
        }
    }
    for (warning, labels) in labels {
        match &labels[..] {
            _ if labels.len() == solved => about.warn([warning.into()]),
            [label] => particular.push(format!("with {label}: {warning}")),
            _ => particular.push(format!(
                "in {} cases, the first with {}: {warning}",
                labels.len(),
                labels[0]
            )),
        }
    }
    let unlisted = particular.len().saturating_sub(LISTED_WARNINGS);
    about.warn(particular.into_iter().take(LISTED_WARNINGS));
    if unlisted > 0 {
        about.warn([format!(
            "and {unlisted} more, listed with their cases in the JSON"
        )]);
    }
}
