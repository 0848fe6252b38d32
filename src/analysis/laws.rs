//! The same design under each ageing law that can calibrate itself from a rating.

use wearout_models::{COMPARED_LAWS, Design};

use super::results::{LawLife, Prediction};
use super::{Progress, Run};
use crate::Scenario;
use crate::error::Result;

/// The scenario's own prediction, with the life under each of those laws.
pub(crate) fn compare_laws(
    scenario: &Scenario,
    exact: bool,
    progress: Progress,
) -> Result<Prediction> {
    let share = |fraction| progress(fraction / (COMPARED_LAWS.len() + 1) as f64);
    let mut runs = Vec::new();
    for law in COMPARED_LAWS {
        let design = Design {
            law: Some(law.into()),
            ..scenario.design().clone()
        };
        runs.push((law, Run::of(scenario, &design, exact)?));
    }
    let mut prediction = Run::new(scenario, exact)?.predict(&share)?;
    for (law, run) in runs {
        let about = &mut prediction.about;
        let (life, error) = match run.summary(&share) {
            Ok(summary) => (Some(super::life::life(&summary)), None),
            Err(error) => (None, Some(error.to_string())),
        };
        let own = |shared: &[String], all: &[String]| -> Vec<String> {
            let own = all.iter().filter(|line| !shared.contains(line));
            own.map(|line| format!("under {law}: {line}")).collect()
        };
        about.warn(own(&about.warnings, &run.about.warnings));
        let assumptions = own(&about.assumptions, &run.about.assumptions);
        about.rest_on(&assumptions, &run.about.sources);
        prediction.laws.insert(law.into(), LawLife { life, error });
    }
    Ok(prediction)
}
