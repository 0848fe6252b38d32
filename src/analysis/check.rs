//! Everything that can be found wrong with a scenario without ageing it.

use super::circuit::Assembled;
use super::results::Checked;
use super::{grid, mtbf};
use crate::Scenario;
use crate::error::Result;

pub(crate) fn check(scenario: &Scenario) -> Result<Checked> {
    let mut checked = Checked {
        about: super::about("check", scenario),
        ..Checked::default()
    };
    let (design, about) = (scenario.design(), &mut checked.about);
    let has_handbook = design.values.get("handbook").is_some();
    if design.has_circuit() || !has_handbook {
        let circuit = Assembled::new(scenario, design, about)?;
        let consequence = "only `transient`, `impedance` and `explain` will work";
        if let Some(simulator) = circuit.try_simulator(consequence, about)? {
            circuit.point_at(&simulator, 0.0, about)?;
            let uncertain = simulator.uncertain().into_iter();
            checked.uncertain_inputs = uncertain.map(|input| input.0.into()).collect();
        }
        checked.units = circuit.signal_units();
        checked.signals = checked.units.keys().cloned().collect();
        checked.limits = circuit.limits();
    }
    if has_handbook {
        mtbf::rates(scenario, about)?;
    }
    if !scenario.sweep().is_empty() {
        checked.sweep_cases = grid::checked_cases(scenario)?.len();
    }
    Ok(checked)
}
