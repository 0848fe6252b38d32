//! The operating point at one age.

use super::circuit::{Assembled, left_out};
use super::results::Steady;
use crate::Scenario;
use crate::error::Result;

pub(crate) fn steady(scenario: &Scenario, age_h: f64) -> Result<Steady> {
    let mut about = super::about("steady", scenario);
    let solved = Assembled::new(scenario, scenario.design(), &mut about)?.solve()?;
    let circuit = &solved.circuit;
    let point = circuit.point_at(&solved.simulator, age_h, &mut about)?;
    let units = circuit.signal_units();
    let signals = units.keys().cloned().zip(point.signals.iter().copied());
    let (finite, rest): (Vec<_>, Vec<_>) = signals.partition(|(_, value)| value.is_finite());
    about.warn(rest.iter().map(|(name, _)| left_out(name)));
    Ok(Steady {
        age_h,
        period_s: point.period_s,
        signals: finite.into_iter().collect(),
        units,
        limits: circuit.limits(),
        waveforms: solved.period(&point, age_h)?,
        about,
    })
}
