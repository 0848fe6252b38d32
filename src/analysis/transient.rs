//! Waveforms from the initial conditions.

use super::circuit::Assembled;
use super::results::Transient;
use crate::Scenario;
use crate::error::Result;

pub(crate) fn transient(
    scenario: &Scenario,
    age_h: f64,
    duration_s: f64,
    points: usize,
) -> Result<Transient> {
    let mut about = super::about("transient", scenario);
    let circuit = Assembled::new(scenario, scenario.design(), &mut about)?;
    let control = circuit.system().control.as_ref();
    let holds_duty = control.is_some_and(|control| control.dynamics.is_none());
    if holds_duty {
        let warning = "the regulator has no dynamics: it holds its steady duty from the start";
        about.warn([warning.into()]);
    }
    let values = circuit.values_at(&[age_h], holds_duty, &mut about)?;
    let waveforms = wearout_sim_core::transient(circuit.system(), &values[0], duration_s, points)
        .map_err(|error| circuit.error(error))?;
    let named = circuit.named(age_h, waveforms)?;
    Ok(Transient {
        age_h,
        time_s: named.time_s,
        signals: named.signals,
        units: named.units,
        about,
    })
}
