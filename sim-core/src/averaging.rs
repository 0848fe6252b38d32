//! Averaging holds only if the states hardly move within a period, so it is checked once against
//! the switched circuit.

use crate::fast::{Circuit, Demand, Solver, WarmStart};
use crate::fold::Constants;
use crate::system::Role;
use crate::{Error, Statistic, System};

/// The error allowed in a mean, as a share of its waveform's RMS value.
const LARGEST_ERROR: f64 = 0.02;

/// `averaged` holds every variable of the solved, averaged unit.
pub(crate) fn check_averaging(system: &System, averaged: &[f64]) -> Result<(), Error> {
    let (mut probes, mut demand, mut vars) = (Vec::new(), Demand::default(), averaged.to_vec());
    let mut means = Vec::new();
    for (var, role) in system.roles() {
        if let Role::Measured(probe, Statistic::Mean) = role {
            demand.add(var, probes.len(), &Statistic::Mean);
            demand.add(vars.len(), probes.len(), &Statistic::Variance);
            means.push((var, vars.len()));
            vars.push(0.0);
            probes.push(probe.clone());
        }
    }
    let circuit = Circuit::new(&system.graph, false, probes, averaged, Constants::none())?;
    Solver::new(&circuit).solve(&demand, &mut vars, &mut WarmStart::default())?;
    let errors = means.into_iter().map(|(mean, variance)| {
        (vars[mean] - averaged[mean]).abs() / (vars[mean].hypot(vars[variance].sqrt()) + 1e-9)
    });
    match errors.fold(0.0, f64::max) {
        error if error > LARGEST_ERROR => Err(Error::Averaging {
            percent: 100.0 * error,
        }),
        _ => Ok(()),
    }
}
