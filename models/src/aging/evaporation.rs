//! `evaporation`: the electrolyte escapes in proportion to what is left.
//!
//! With v = Ve/Ve0: v' = −λ·v, C = C0·v and RE = RE0/v², where λ is `rate` at the temperature `at`
//! and follows Arrhenius. From the geometry, λ = As·jeo·we/Ve0. After Kulkarni and others' thermal
//! overstress models D1 and D2, with the wetted area taken to shrink with the volume.

use wearout_bondgraph::Expr;

use super::{Ageing, Effect, Law};
use crate::constants::{BOLTZMANN_EV_PER_K, EVAPORATION_ENERGY_EV, ZERO_CELSIUS_K};
use crate::{Dimension, Fault, Key, Range, Variant, sources};

pub(super) const NAME: &str = "evaporation";

const KEYS: &[Key] = &[
    Key::quantity(
        "rate",
        Range::non_negative(Dimension::PerHour).usually(1e-9, 0.1),
        "the share of electrolyte lost in an hour; calibrated from the rating unless given",
    )
    .optional(),
    Key::quantity(
        "at",
        Range::TEMPERATURE,
        "the core temperature at which `rate` or `flux` holds",
    )
    .optional(),
    Key::quantity(
        "activation_energy",
        Range::ACTIVATION,
        "how steeply the rate rises with temperature",
    )
    .or(EVAPORATION_ENERGY_EV),
    Key::quantity(
        "flux",
        Range::non_negative(Dimension::Flux),
        "jeo, the molecules that leave an area in an hour, in place of `rate`; it needs the \
         capacitor's `geometry`",
    )
    .optional(),
    Key::quantity(
        "molecule_volume",
        Range::positive(Dimension::Volume),
        "we, the volume of one molecule of the solvent",
    )
    .optional(),
];

pub(super) struct Evaporation;

impl Law for Evaporation {
    fn variant(&self) -> Variant {
        Variant::new(
            NAME,
            "the electrolyte dries out, which raises ESR and lowers C",
            KEYS,
        )
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        ageing.cite(sources::THERMAL_OVERSTRESS);
        let slope_k = ageing.quantity("activation_energy")? / BOLTZMANN_EV_PER_K;
        let (rate, at_c) = rate_and_temperature(ageing)?;
        // The state is −ln v, which has no pole and is linear in time at one temperature.
        let decay = ageing.state(move |_, stress| {
            let warmth = 1.0 / (at_c + ZERO_CELSIUS_K)
                - 1.0 / (stress.core_temperature_c() + ZERO_CELSIUS_K);
            Ok(rate * (slope_k * warmth).exp())
        });
        Ok(of_volume((-decay).exp()))
    }
}

/// What it does to a capacitor to be left with the share `volume` of its electrolyte.
pub(super) fn of_volume(volume: Expr) -> Effect {
    Effect::default()
        .electrolyte_conductance(volume.squared())
        .capacitance(volume)
}

fn rate_and_temperature(ageing: &mut Ageing) -> Result<(Expr, Expr), Fault> {
    let section = ageing.section;
    let rate = match (
        ageing.optional("rate"),
        ageing.optional("flux"),
        ageing.subject.geometry,
    ) {
        (Some(_), Some(_), _) => {
            return Err(ageing.invalid("flux", "give a `rate` or a `flux`, not both"));
        }
        (Some(rate), None, _) => rate,
        (None, Some(flux), Some(geometry)) => {
            flux * ageing.quantity("molecule_volume")? * &geometry.area_m2
                / &geometry.electrolyte_m3
        }
        (None, Some(_), None) => {
            return Err(ageing.invalid("flux", "a flux needs the capacitor's `geometry`"));
        }
        (None, None, _) if section.has("at") => {
            return Err(Fault::missing(
                section.path_of("rate"),
                "`at` says where a `rate` holds; give both, or neither to calibrate from the \
                 rating",
            ));
        }
        (None, None, _) => {
            let test = ageing.calibration("rate")?;
            let by_capacitance = -(1.0 - test.end.capacitance_loss).ln();
            let by_esr =
                0.5 * (1.0 + (test.end.esr_ratio - 1.0) / &ageing.subject.electrolyte_share).ln();
            return Ok((by_capacitance.min(by_esr) / test.duration_h, test.core_c));
        }
    };
    Ok((rate, ageing.quantity("at")?))
}
