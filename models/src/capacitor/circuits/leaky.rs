//! `leaky`: ESR in series with (C ∥ a leakage resistance).

use super::{Chain, Circuit, Role};
use crate::input::Entry;
use crate::{Key, Range, Variant};

pub(super) const MODEL: Entry<Circuit> = Entry {
    variant: Variant::new(
        "leaky",
        "ESR in series with a C that leaks",
        &[Key::quantity(
            "leakage_resistance",
            Range::RESISTANCE,
            "the resistance across C",
        )],
    ),
    build: Circuit {
        electrolyte_share: 1.0,
        elements: &["esr", "capacitance", "leakage_resistance"],
        draw: |builder, section, totals| {
            let leakage = builder.quantity(section, "leakage_resistance")?;
            Ok(Chain(vec![
                vec![Role::Electrolyte.piece("ESR", totals.esr.clone()?)],
                vec![
                    Role::Foil.piece("C", totals.capacitance.clone()?),
                    Role::Shunt.piece("Rleak", leakage),
                ],
            ]))
        },
    },
};
