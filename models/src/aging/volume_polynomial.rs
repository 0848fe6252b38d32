//! `volume-polynomial`: the electrolyte's volume is a parabola in time, at one temperature.
//!
//! Ve = θ1 − θ2·t + θ3·t², with t in hours, held where it would turn upward. C and RE follow from
//! Ve/θ1 as under `evaporation`. After Kulkarni and others' thermal overstress model D3.

use wearout_bondgraph::Expr;

use super::evaporation::of_volume;
use super::{Ageing, Effect, Law};
use crate::figure::figure;
use crate::{Dimension, Fault, Key, Range, Variant, sources};

const NUMBER: Range = Range::signed(Dimension::Number);

const KEYS: &[Key] = &[
    Key::quantity(
        "theta1",
        Range::positive(Dimension::Number),
        "the volume when new, in any unit",
    )
    .or(523.6112),
    Key::quantity(
        "theta2",
        NUMBER,
        "the volume lost per hour at first, in that unit",
    )
    .or(0.01613),
    Key::quantity(
        "theta3",
        NUMBER,
        "the volume regained per hour squared, in that unit",
    )
    .or(3.8077e-7),
    Key::quantity(
        "at",
        Range::TEMPERATURE,
        "the temperature at which it was measured",
    )
    .or(105.0),
    Key::quantity(
        "measured_for",
        Range::positive(Dimension::Hours),
        "how long it was measured",
    )
    .or(3400.0),
];

/// The state is the age in units of this.
const SCALE_H: f64 = 1e4;
/// Stands for a time that never comes.
const NEVER_H: f64 = 1e30;
/// How far from `at` the core may be without a warning.
const TEMPERATURE_MARGIN_K: f64 = 5.0;

pub(super) struct VolumePolynomial;

impl Law for VolumePolynomial {
    fn variant(&self) -> Variant {
        Variant::new(
            "volume-polynomial",
            "a fitted parabola for the electrolyte's volume, with no temperature term",
            KEYS,
        )
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        ageing.cite(sources::THERMAL_OVERSTRESS);
        let volume = ageing.quantity("theta1")?;
        let (slope, curve) = (
            ageing.quantity("theta2")? / &volume,
            ageing.quantity("theta3")? / &volume,
        );
        let (at_c, measured_h) = (ageing.quantity("at")?, ageing.quantity("measured_for")?);
        let (at_c, measured_h) = (
            ageing.builder.central(&at_c),
            ageing.builder.central(&measured_h),
        );
        let name = ageing.subject.capacitor.to_owned();
        if !ageing.section.has("theta2") {
            ageing.builder.assume(format!(
                "{name} dries out as the paper's 2200 µF parts did in storage at 105 °C."
            ));
        }

        let positive = |value: Expr| value.max(NEVER_H.recip());
        let turn_h =
            (&slope / positive(2.0 * &curve)).max(0.0) + (1.0 - curve.is_positive()) * NEVER_H;
        let discriminant = slope.squared() - 4.0 * &curve;
        let empty_h = 2.0 / positive(&slope + discriminant.max(0.0).sqrt())
            + (-discriminant).is_positive() * NEVER_H;
        let age = ageing.state_with_pole(empty_h / SCALE_H, move |age, stress| {
            let (offset_k, other) = ((stress.core_temperature_c() - at_c).abs(), name.clone());
            stress.builder.warn_above(
                format!("{name} polynomial age"),
                age * SCALE_H,
                measured_h,
                move |age_h| {
                    format!(
                        "The volume polynomial of {other} was measured for {}, and is \
                         extrapolated to {}.",
                        figure(measured_h, "h"),
                        figure(age_h, "h")
                    )
                },
            );
            stress.builder.warn_above(
                format!("{name} polynomial temperature"),
                offset_k,
                TEMPERATURE_MARGIN_K,
                move |offset_k| {
                    format!(
                        "The volume polynomial of {name} has no temperature term. It holds at {}, \
                         and the core is up to {} from that.",
                        figure(at_c, "°C"),
                        figure(offset_k, "K")
                    )
                },
            );
            Ok(SCALE_H.recip().into())
        });
        let time_h = (age * SCALE_H).min(turn_h);
        Ok(of_volume(
            (1.0 - (slope - curve * &time_h) * time_h).max(0.0),
        ))
    }
}
