//! Ideal regulation: the least duty that puts the mean output on target, as an integrator would
//! in the end. It has no dynamics, so a transient runs at that duty throughout.

use wearout_sim_core::Control;

use super::{DUTY_RANGE, Handle, Plant, Steps, unknown_duty};
use crate::assembly::{Builder, check_unit};
use crate::figure::figure;
use crate::input::{Entry, Section};
use crate::{Dimension, Fault, Key, Kind, Range, Variant};

const ANY: Range = Range::signed(Dimension::Any);

pub(super) const CONTROLLER: Entry<Steps> = Entry {
    variant: Variant::new(
        "regulated",
        "holds the mean output at a target",
        &[
            Key::quantity(
                "output",
                ANY,
                "the target, with the sign that the output has",
            ),
            Key::new(
                "min",
                Kind::Exact(ANY),
                "the lowest duty, or value of the parameter",
            )
            .optional(),
            Key::new(
                "max",
                Kind::Exact(ANY),
                "the highest duty, or value of the parameter",
            )
            .optional(),
        ],
    ),
    build: Steps {
        open: unknown_duty,
        close,
    },
};

/// What the regulator is asked for.
#[derive(Clone)]
pub(crate) struct Target {
    path: String,
    value: f64,
    unit: String,
    variable: String,
}

impl Target {
    pub fn unreachable(&self, nearest: f64, error: f64, has_profile: bool) -> Fault {
        let best = self.value * (1.0 + error);
        let hint = if best * self.value < 0.0 {
            "; the output has the other sign"
        } else if has_profile {
            "; it must do so in every row of the profile that is not `powered: false`"
        } else {
            ""
        };
        let reason = format!(
            "the new circuit cannot reach {}: the nearest it comes is {}, at {} = {}{hint}",
            figure(self.value, &self.unit),
            figure(best, &self.unit),
            self.variable,
            figure(nearest, ""),
        );
        Fault::invalid(&self.path, reason)
    }
}

fn close(
    builder: &mut Builder,
    section: &Section,
    handle: &Handle,
    plant: &Plant,
) -> Result<Option<Target>, Fault> {
    let output = plant
        .output
        .ok_or_else(|| plant.circuit.missing("output"))?;
    check_unit(section, "output", "the output", &output.unit)?;
    let target = builder.quantity(section, "output")?;
    let value = builder.central(&target);
    let (Some(var), true) = (handle.value.as_var(), value != 0.0) else {
        return Err(section.invalid("output", "the target cannot be zero"));
    };
    let variable = handle.parameter.clone().unwrap_or("duty".into());
    let range = range(builder, section, handle, &variable)?;
    let error = builder.mean(&output.probe) / target - 1.0;
    builder.system.control = Some(Control {
        var,
        range,
        error,
        dynamics: None,
    });
    Ok(Some(Target {
        path: section.path_of("output"),
        value,
        unit: output.unit.clone(),
        variable,
    }))
}

fn range(
    builder: &mut Builder,
    section: &Section,
    handle: &Handle,
    variable: &str,
) -> Result<(f64, f64), Fault> {
    let usual = match (&handle.parameter, handle.is_duty()) {
        (None, _) => DUTY_RANGE,
        // A netlist's pulses need room for their edges.
        (Some(_), true) => (0.005, 0.99),
        (Some(_), false) => {
            let [low, high] = [0.25, 4.0].map(|factor| factor * handle.typical);
            let could_be_duty = (0.01..1.0).contains(&handle.typical);
            if could_be_duty {
                (0.005, 0.99)
            } else {
                (low.min(high), low.max(high))
            }
        }
    };
    let (min, max) = (
        section.number("min").unwrap_or(usual.0),
        section.number("max").unwrap_or(usual.1),
    );
    if min >= max {
        return Err(section.invalid(
            "max",
            format!("give {variable} room to move, with a `min` below a `max`"),
        ));
    }
    if handle.is_duty() && (min < 0.0 || max > 1.0) {
        return Err(section.invalid(
            if min < 0.0 { "min" } else { "max" },
            "a duty ratio lies between 0 and 1",
        ));
    }
    if handle.parameter.is_some() && !(section.has("min") && section.has("max")) {
        builder.assume(format!(
            "The regulator moves {variable} between {} and {}; `min` and `max` change that.",
            figure(min, ""),
            figure(max, "")
        ));
    }
    Ok((min, max))
}
