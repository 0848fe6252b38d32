//! Warnings for a can that passes one of its ratings.

use wearout_bondgraph::{Expr, Probe};

use super::Rating;
use crate::assembly::Builder;
use crate::circuit::Reading;
use crate::figure::figure;

/// Less reverse voltage than this is rounding, or the leakage of an open switch.
const NEGLIGIBLE_V: f64 = 1e-3;

impl Rating {
    /// Warns if the can called `name` passes a rating at any age.
    pub(super) fn watch(
        &self,
        builder: &mut Builder,
        name: &str,
        reading: &Reading,
        ambient_c: &Expr,
        core_c: &Expr,
    ) {
        let watch = |builder: &mut Builder,
                     what: &'static str,
                     value: Expr,
                     rated: &Expr,
                     unit: &'static str,
                     advice: &'static str| {
            let (rated, name) = (builder.central(rated), name.to_owned());
            let limit = if rated == 0.0 { NEGLIGIBLE_V } else { rated };
            let rating = format!("its rating of {}{advice}", figure(rated, unit));
            builder.warn_above_rating(format!("{name} {what}"), value, limit, move |largest| {
                match largest.map(|largest| figure(largest, unit)) {
                    Some(largest) => {
                        format!("The {what} of {name} reaches {largest}, above {rating}.")
                    }
                    None => format!(
                        "As the capacitors wear out and dry, the {what} of {name} passes {rating}."
                    ),
                }
            });
        };
        if let Some(reverse) = &self.reverse_voltage {
            let [lowest, highest] = voltage_extremes(builder, &reading.voltage);
            if let Some(rated) = &self.voltage {
                watch(
                    builder,
                    "peak voltage",
                    highest.max(-&lowest),
                    rated,
                    "V",
                    "",
                );
            }
            watch(
                builder,
                "reverse voltage",
                -lowest,
                reverse,
                "V",
                "; in a netlist, its first node is the positive one",
            );
        }
        if let (Some(rated), false) = (&self.ripple, builder.system.averaged) {
            let ripple = self.spectrum.rated_square(builder, &reading.current).sqrt();
            watch(
                builder,
                "ripple current",
                ripple,
                rated,
                "A",
                " (both at the rated frequency)",
            );
        }
        if let Some((rated, test_core_c)) = self.temperature_c.as_ref().zip(self.test_core_c()) {
            watch(
                builder,
                "ambient temperature",
                ambient_c.clone(),
                rated,
                "°C",
                "",
            );
            watch(
                builder,
                "core temperature",
                core_c.clone(),
                &test_core_c,
                "°C",
                " (that of its endurance test)",
            );
        }
    }
}

/// An averaged circuit has only the mean to offer.
fn voltage_extremes(builder: &mut Builder, voltage: &Probe) -> [Expr; 2] {
    if builder.system.averaged {
        [builder.mean(voltage), builder.mean(voltage)]
    } else {
        builder.extremes(voltage)
    }
}
