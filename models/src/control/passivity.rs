//! The indirect passivity-based controller of the buck-boost converter.
//!
//! With target Vd, supply E, nominal load R, damping R1 and mean inductor current i:
//! i* = (1 + Vd/E)·Vd/R, d = (z − R1·(i − i*))/(E + z) and C·z' = (1 − d)·i* − z/R, from z = Vd.
//! It regulates the current, so losses pull the output below its target.

use wearout_bondgraph::Expr;
use wearout_sim_core::{Control, Dynamics};

use super::{DUTY_RANGE, Handle, Plant, Steps, Target, unknown_duty};
use crate::assembly::Builder;
use crate::figure::figure;
use crate::input::{Entry, Section};
use crate::{Fault, Key, Range, Variant, sources};

pub(super) const CONTROLLER: Entry<Steps> = Entry {
    variant: Variant::new(
        "passivity",
        "regulates the buck-boost's inductor current",
        &[
            Key::quantity(
                "output",
                Range::VOLTAGE,
                "the output that a lossless converter would give",
            ),
            Key::quantity(
                "damping",
                Range::RESISTANCE,
                "the resistance that the controller injects",
            ),
            Key::quantity(
                "nominal_load",
                Range::RESISTANCE,
                "the load that it is designed for; the central value of `load` unless given",
            )
            .optional(),
        ],
    ),
    build: Steps {
        open: unknown_duty,
        close,
    },
};

fn close(
    builder: &mut Builder,
    section: &Section,
    handle: &Handle,
    plant: &Plant,
) -> Result<Option<Target>, Fault> {
    let is_buck_boost = plant.circuit.text("template") == Some("buck-boost");
    let (true, Some(var), [bank]) = (is_buck_boost, handle.value.as_var(), plant.banks) else {
        return Err(section.invalid(
            "type",
            "the passivity controller is designed for the buck-boost template only",
        ));
    };
    builder.cite(sources::PHYSICS_OF_FAILURE);
    let target = builder.quantity(section, "output")?;
    let damping = builder.quantity(section, "damping")?;
    let supply = builder.quantity(plant.circuit, "input_voltage")?;
    let true_load = builder.quantity(plant.circuit, "load")?;
    let load = builder
        .optional(section, "nominal_load")
        .unwrap_or(builder.central(&true_load).into());
    let current = builder.mean(&plant.meter.part("L1")?.current);

    check_sampling(
        builder,
        section,
        plant.circuit,
        &(&target / (&supply + &target)),
    )?;

    let wanted_current = (1.0 + &target / &supply) * &target / &load;
    let law = |z: &Expr| (z - &damping * (&current - &wanted_current)) / (&supply + z);
    let delivered = (1.0 - &handle.value) * &wanted_current;
    let error = &handle.value - law(&(&delivered * &load));

    let state = builder.system.unknown("controller.z");
    let z = Expr::from(state);
    let rate = (delivered - &z / load) / bank.nominal_capacitance(builder);
    let dynamics = Dynamics {
        law: law(&z).max(0.0).min(1.0),
        states: vec![(state, target, rate)],
    };
    builder.system.control = Some(Control {
        var,
        range: DUTY_RANGE,
        error,
        dynamics: Some(dynamics),
    });
    Ok(None)
}

/// The law acts once in a period T, on the mean current of the period before. With g = R1·T/L,
/// the current's error then follows z² − (1 − g·(1 − D))·z + g·D = 0.
fn check_sampling(
    builder: &mut Builder,
    section: &Section,
    circuit: &Section,
    duty: &Expr,
) -> Result<(), Fault> {
    let reactance = builder.quantity(circuit, "inductance")?
        * builder.quantity(circuit, "switching_frequency")?;
    let most_ohm = builder.central(&(reactance / duty.max(0.5 - duty)));
    if section.number("damping").is_some_and(|ohm| ohm > most_ohm) {
        builder.warn(format!(
            "Above about {} of damping, a controller that acts once in each period oscillates, \
             and never settles on the steady state that is used here.",
            figure(most_ohm, "Ω")
        ));
    }
    Ok(())
}
