//! The impedance of each capacitor, at several ages.

use indexmap::IndexMap;

use super::circuit::Assembled;
use super::crossing::{Scale, Span};
use super::results::{Impedance, SpectraAtAge, Spectrum};
use crate::Scenario;
use crate::error::{Error, Result};

/// There must be at least one age.
pub(crate) fn impedance(
    scenario: &Scenario,
    ages_h: &[f64],
    [low, high]: [f64; 2],
    points: usize,
) -> Result<Impedance> {
    let mut about = super::about("impedance", scenario);
    let circuit = Assembled::new(scenario, scenario.design(), &mut about)?;
    if circuit.model.capacitors().is_empty() {
        let message = "missing: `impedance` shows the capacitors that are described here";
        return Err(scenario.fault_at("capacitors", message));
    }
    let scale = Scale::Logarithmic;
    let frequency_hz = Span { low, high, scale }.grid(points);
    let values = circuit.values_at(ages_h, false, &mut about)?;
    let mut ages = Vec::new();
    for (&age_h, values) in ages_h.iter().zip(&values) {
        let capacitors = spectra(&circuit, values, &frequency_hz)?;
        ages.push(SpectraAtAge { age_h, capacitors });
    }
    Ok(Impedance {
        frequency_hz,
        capacitors: ages[0].capacitors.clone(),
        ages,
        about,
    })
}

fn spectra(
    circuit: &Assembled,
    values: &[f64],
    frequency_hz: &[f64],
) -> Result<IndexMap<String, Spectrum>> {
    let spectrum = |name: &str| {
        let impedance = circuit.model.impedance(name, values, frequency_hz);
        let impedance = impedance.map_err(|error| circuit.error(error))?;
        if !impedance.iter().all(|ohms| ohms.is_finite()) {
            return Err(Error::solver(format!(
                "the impedance of {name} is too large to compute; narrow --from and --to"
            )));
        }
        let (real_ohm, imag_ohm) = impedance.iter().map(|ohms| (ohms.re, ohms.im)).unzip();
        Ok((name.to_owned(), Spectrum { real_ohm, imag_ohm }))
    };
    circuit
        .model
        .capacitors()
        .into_iter()
        .map(spectrum)
        .collect()
}
