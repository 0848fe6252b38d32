//! `arrhenius-esr`: 1/ESR falls linearly, at a rate set by the core's temperature.
//!
//! With g = ESR0/ESR, t in hours and T in °C: g' = −k·exp(−4700/(T + 273)). After Kulkarni and
//! others, Physics of Failure Models for Capacitor Degradation in DC-DC Converters.

use wearout_bondgraph::Expr;

use super::{Ageing, Effect, Law};
use crate::constants::{ARRHENIUS_ESR_SLOPE_K, ARRHENIUS_ESR_ZERO_K, BOLTZMANN_EV_PER_K};
use crate::{Dimension, Fault, Key, Range, Variant, sources};

pub(super) const NAME: &str = "arrhenius-esr";

const KEYS: &[Key] = &[
    Key::quantity(
        "k",
        Range::non_negative(Dimension::PerHour),
        "the rate constant; calibrated from the rating unless given",
    )
    .optional(),
    Key::quantity(
        "activation_energy",
        Range::ACTIVATION,
        "the published 4700 K unless given",
    )
    .or(ARRHENIUS_ESR_SLOPE_K * BOLTZMANN_EV_PER_K),
];

pub(super) struct ArrheniusEsr;

impl Law for ArrheniusEsr {
    fn variant(&self) -> Variant {
        Variant::new(NAME, "1/ESR falls linearly, faster when hot", KEYS)
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        ageing.cite(sources::PHYSICS_OF_FAILURE);
        let slope_k = ageing.quantity("activation_energy")? / BOLTZMANN_EV_PER_K;
        let arrhenius = move |core_c: Expr| (-&slope_k / (core_c + ARRHENIUS_ESR_ZERO_K)).exp();
        let k = match ageing.optional("k") {
            Some(k) => k,
            None => {
                let test = ageing.calibration("k")?;
                (1.0 - 1.0 / test.end.esr_ratio) / (test.duration_h * arrhenius(test.core_c))
            }
        };
        let lost = ageing.state_with_pole(1.0.into(), move |_, stress| {
            Ok(k * arrhenius(stress.core_temperature_c()))
        });
        Ok(Effect::default().conductance(1.0 - lost))
    }
}
