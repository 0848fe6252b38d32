//! `run` over a grid.

use serde::{Deserialize, Serialize};

use super::results::{Case, Sweep};
use super::{Progress, Run, Slice, grid, life};
use crate::Scenario;
use crate::error::{Error, Result};

/// A case, with what the whole sweep takes over from it.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Row {
    index: usize,
    case: Case,
    assumptions: Vec<String>,
    sources: Vec<String>,
    /// Whether the case's error is the input's fault.
    bad_input: bool,
}

pub(crate) fn sweep(scenario: &Scenario, exact: bool, progress: Progress) -> Result<Sweep> {
    let draft = draft(scenario)?;
    complete(draft, rows(scenario, Slice::WHOLE, exact, progress)?)
}

/// The sweep without its cases.
pub(super) fn draft(scenario: &Scenario) -> Result<Sweep> {
    if scenario.sweep().is_empty() {
        let message = "missing: list values under it, as in `environment.ambient: [45 C, 65 C]`";
        return Err(scenario.fault_at("sweep", message));
    }
    if !scenario.design().has_circuit() {
        let message = "missing: `sweep` needs a circuit; `mtbf` sweeps a parts list";
        return Err(scenario.fault_at("circuit", message));
    }
    let mut about = super::about("sweep", scenario);
    let paths = scenario.sweep().iter().map(|axis| &axis.path);
    about.warn(paths.filter_map(|path| masked_part_warning(scenario, path)));
    Ok(Sweep {
        axes: grid::axes(scenario),
        cases: Vec::new(),
        about,
    })
}

/// Parts are not fairly compared if the scenario's own figures take the place of theirs.
fn masked_part_warning(scenario: &Scenario, path: &str) -> Option<String> {
    let name = path.strip_prefix("capacitors.")?.strip_suffix(".part")?;
    let keys = scenario.design().part_overrides(name);
    (!keys.is_empty()).then(|| {
        format!(
            "what capacitors.{name} gives for `{}` overrides every part of the sweep; remove it \
             to compare the parts' own figures",
            keys.join("`, `")
        )
    })
}

/// The cases are dealt to the slices in turn, since neighbours cost about the same.
pub(super) fn rows(
    scenario: &Scenario,
    slice: Slice,
    exact: bool,
    progress: Progress,
) -> Result<Vec<Row>> {
    let all = grid::checked_cases(scenario)?.into_iter().enumerate();
    let (indices, cases): (Vec<_>, Vec<_>) =
        all.skip(slice.number - 1).step_by(slice.count).unzip();
    let outcomes = grid::walk(scenario, &cases, progress, |case, progress| {
        let prediction = Run::new(case, exact)?.predict_briefly(progress)?;
        let unit = prediction.unit.map(|unit| (unit.end_h, unit.signals));
        let (end_h, signals) = unit.unzip();
        let case = Case {
            life: Some(prediction.life),
            requirements: prediction.requirements,
            signals: signals.unwrap_or_default(),
            end_h,
            warnings: prediction.about.warnings,
            ..Case::default()
        };
        Ok((case, prediction.about.assumptions, prediction.about.sources))
    });
    let axes = grid::axes(scenario);
    let rows = indices.into_iter().zip(&cases).zip(outcomes);
    let rows = rows.map(|((index, places), outcome)| {
        let bad_input = matches!(outcome, Err(Error::Input(_)));
        let (mut case, assumptions, sources) = outcome.unwrap_or_else(|error| {
            let case = Case {
                requirements: life::requirements(scenario),
                error: Some(error.to_string()),
                ..Case::default()
            };
            (case, Vec::new(), Vec::new())
        });
        case.set = grid::settings(&axes, places);
        Row {
            index,
            case,
            assumptions,
            sources,
            bad_input,
        }
    });
    Ok(rows.collect())
}

/// Puts rows in any order into a draft. It is an error if none has a result.
pub(super) fn complete(mut sweep: Sweep, mut rows: Vec<Row>) -> Result<Sweep> {
    rows.sort_by_key(|row| row.index);
    let unsolved = rows.iter().filter(|row| row.case.error.is_some()).count();
    if let Some(first) = rows.first().filter(|_| unsolved == rows.len()) {
        let error = first.case.error.as_deref().unwrap_or_default();
        let message = format!("no case of the sweep has a result. The first:\n{error}");
        return Err(if first.bad_input {
            Error::Input(message)
        } else {
            Error::Solver(message)
        });
    }
    for row in rows {
        sweep.about.rest_on(&row.assumptions, &row.sources);
        sweep.cases.push(row.case);
    }
    let remarks = sweep.cases.iter().map(|case| grid::Remarks {
        label: grid::label(&sweep.axes, &case.set),
        error: case.error.as_deref(),
        warnings: &case.warnings,
    });
    grid::gather_warnings(&mut sweep.about, remarks);
    Ok(sweep)
}
