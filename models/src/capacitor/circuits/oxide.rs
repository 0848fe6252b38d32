//! `oxide`: ESR, C and a small (Rp ∥ Cp) in series, after Celaya and others' damaged oxide layer.

use super::{Chain, Circuit, Role};
use crate::input::Entry;
use crate::{Key, Range, Variant, sources};

pub(super) const MODEL: Entry<Circuit> = Entry {
    variant: Variant::new(
        "oxide",
        "ESR and C in series with a damaged oxide layer",
        &[
            Key::quantity(
                "oxide_resistance",
                Range::RESISTANCE,
                "Rp, the resistance of the damaged layer",
            ),
            Key::quantity(
                "oxide_capacitance",
                Range::CAPACITANCE,
                "Cp, the capacitance across Rp",
            ),
        ],
    ),
    build: Circuit {
        electrolyte_share: 1.0,
        elements: &[
            "esr",
            "capacitance",
            "oxide_resistance",
            "oxide_capacitance",
        ],
        draw: |builder, section, totals| {
            builder.cite(sources::TOWARDS_PROGNOSTICS);
            let resistance = builder.quantity(section, "oxide_resistance")?;
            let capacitance = builder.quantity(section, "oxide_capacitance")?;
            Ok(Chain(vec![
                vec![Role::Electrolyte.piece("ESR", totals.esr.clone()?)],
                vec![Role::Foil.piece("C", totals.capacitance.clone()?)],
                vec![
                    Role::Shunt.piece("Rp", resistance),
                    Role::Stray.piece("Cp", capacitance),
                ],
            ]))
        },
    },
};
