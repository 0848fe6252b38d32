//! The handbook's rate of random failures, beside the wear-out life.

use wearout_models::handbook;

use super::circuit::Assembled;
use super::crossing::{Scale, Span};
use super::results::{About, Life, Mtbf, PartRate, RateCase, RateCurve, Reliability};
use super::{Progress, Run, grid};
use crate::Scenario;
use crate::error::Result;
use crate::report::number::YEAR_H;

const RELIABILITY_YEARS: f64 = 20.0;
const AMBIENTS_C: (f64, f64) = (20.0, 125.0);
const STRESSES: (f64, f64) = (0.1, 1.0);

pub(crate) fn mtbf(scenario: &Scenario, progress: Progress) -> Result<Mtbf> {
    let cases = match scenario.sweep() {
        [] => Vec::new(),
        _ => grid::checked_cases(scenario)?,
    };
    let own_share = 1.0 / (cases.len() + 1) as f64;
    let mut about = super::about("mtbf", scenario);
    let rates = rates(scenario, &mut about)?;
    let life = wear_out(scenario, &mut about, &|done| progress(done * own_share))?;
    let has_capacitors = rates.parts.iter().any(|part| part.capacitor.is_some());
    let curve = |range, points, rate: &dyn Fn(f64) -> f64| {
        let at = even(range, if has_capacitors { points } else { 0 });
        RateCurve {
            failures_per_million_hours: at.iter().map(|&at| rate(at)).collect(),
            at,
        }
    };
    let mut result = Mtbf {
        failures_per_million_hours: rates.failures_per_million_hours,
        mtbf_h: rates.mtbf_h,
        environment: rates.environment.clone(),
        parts: rates.parts.iter().map(part_rate).collect(),
        against_temperature: curve(AMBIENTS_C, 22, &|ambient| rates.at_temperature(ambient)),
        against_voltage_stress: curve(STRESSES, 19, &|stress| rates.at_stress(stress)),
        life,
        axes: grid::axes(scenario),
        about,
        ..Mtbf::default()
    };
    let time_h = even((0.0, RELIABILITY_YEARS * YEAR_H), 41);
    result.reliability = Reliability {
        probability: time_h.iter().map(|&by| result.reliability_at(by)).collect(),
        time_h,
    };
    let rest = |done| progress(done * (1.0 - own_share));
    add_cases(&mut result, scenario, &cases, &rest);
    Ok(result)
}

/// The handbook's prediction, with the voltages of the new, nominal circuit, if there is one.
pub(super) fn rates(scenario: &Scenario, about: &mut About) -> Result<handbook::Prediction> {
    let design = scenario.design();
    let rates = if design.has_circuit() {
        let solved = Assembled::new(scenario, design, about)?.solve()?;
        let point = solved.circuit.point_at(&solved.simulator, 0.0, about)?;
        handbook::predict(design, Some((&solved.circuit.model, &point.values)))
    } else {
        handbook::predict(design, None)
    };
    let rates = rates.map_err(|fault| scenario.locate(fault))?;
    about.warn(rates.warnings.iter().cloned());
    about.rest_on(&[], &[handbook::SOURCE.into()]);
    Ok(rates)
}

/// The life of the circuit, if there is one and it ages.
fn wear_out(scenario: &Scenario, about: &mut About, progress: Progress) -> Result<Option<Life>> {
    if !scenario.design().has_circuit() || scenario.model()?.system.parts.is_empty() {
        return Ok(None);
    }
    let prediction = Run::new(scenario, false)?.predict_briefly(progress)?;
    about.rest_on(&prediction.about.assumptions, &prediction.about.sources);
    about.warn(prediction.about.warnings);
    Ok(Some(prediction.life))
}

fn add_cases(result: &mut Mtbf, scenario: &Scenario, cases: &[Vec<usize>], progress: Progress) {
    let outcomes = grid::walk(scenario, cases, progress, |case, progress| {
        let mut about = About::default();
        about.warn(case.warnings());
        let rates = rates(case, &mut about)?;
        Ok(RateCase {
            failures_per_million_hours: Some(rates.failures_per_million_hours),
            mtbf_h: Some(rates.mtbf_h),
            life: wear_out(case, &mut about, progress)?,
            warnings: about.warnings,
            ..RateCase::default()
        })
    });
    for (places, outcome) in cases.iter().zip(outcomes) {
        let mut case = outcome.unwrap_or_else(|error| RateCase {
            error: Some(error.to_string()),
            ..RateCase::default()
        });
        case.set = grid::settings(&result.axes, places);
        result.cases.push(case);
    }
    let remarks = result.cases.iter().map(|case| grid::Remarks {
        label: grid::label(&result.axes, &case.set),
        error: case.error.as_deref(),
        warnings: &case.warnings,
    });
    grid::gather_warnings(&mut result.about, remarks);
}

fn part_rate(part: &handbook::PartRate) -> PartRate {
    let capacitor = part.capacitor.as_ref();
    let factors = capacitor.into_iter().flat_map(|factors| {
        [
            ("lambda_b", factors.base_rate),
            ("pi_t", factors.pi_t),
            ("pi_c", factors.pi_c),
            ("pi_v", factors.pi_v),
            ("pi_sr", factors.pi_sr),
            ("pi_q", factors.pi_q),
            ("pi_e", factors.pi_e),
        ]
    });
    PartRate {
        name: part.name.clone(),
        count: part.count,
        failures_per_million_hours: part.failures_per_million_hours,
        share: part.share,
        style: capacitor.map(|factors| factors.style.to_string()),
        temperature: capacitor.map(|factors| factors.temperature_c),
        voltage_stress: capacitor.map(|factors| factors.stress),
        factors: factors.map(|(name, value)| (name.into(), value)).collect(),
    }
}

fn even((low, high): (f64, f64), points: usize) -> Vec<f64> {
    let scale = Scale::Linear;
    Span { low, high, scale }.grid(points)
}
