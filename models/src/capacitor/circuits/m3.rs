//! `m3`: ESR and C in series.

use super::{Chain, Circuit, Role};
use crate::Variant;
use crate::input::Entry;

pub(super) const MODEL: Entry<Circuit> = Entry {
    variant: Variant::new("m3", "ESR and C in series", &[]),
    build: Circuit {
        electrolyte_share: 1.0,
        elements: &["esr", "capacitance"],
        draw: |_, _, totals| {
            Ok(Chain(vec![
                vec![Role::Electrolyte.piece("ESR", totals.esr.clone()?)],
                vec![Role::Foil.piece("C", totals.capacitance.clone()?)],
            ]))
        },
    },
};
