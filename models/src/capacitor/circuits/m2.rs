//! `m2`: Rc, RE and Cc in series, where Rc stands for the six plain resistors of `m1`.

use super::m1::{ELECTROLYTE_KEY, ELECTROLYTE_SHARE};
use super::{Chain, Circuit, Role, given_or};
use crate::input::Entry;
use crate::{Key, Range, Variant, sources};

pub(super) const MODEL: Entry<Circuit> = Entry {
    variant: Variant::new(
        "m2",
        "a constant resistance, the electrolyte's and C in series",
        &[
            Key::quantity(
                "rc",
                Range::PARASITIC,
                "the resistance of leads, foils and oxide",
            )
            .optional(),
            ELECTROLYTE_KEY,
            Key::quantity("cc", Range::CAPACITANCE, "the capacitance").optional(),
        ],
    ),
    build: Circuit {
        electrolyte_share: ELECTROLYTE_SHARE,
        elements: &["rc", "re", "cc"],
        draw: |builder, section, totals| {
            builder.cite(sources::THERMAL_OVERSTRESS);
            let mut value = |key, multiple, total| given_or(builder, section, key, multiple, total);
            Ok(Chain(vec![
                vec![Role::Contact.piece("Rc", value("rc", 1.0 - ELECTROLYTE_SHARE, &totals.esr)?)],
                vec![Role::Electrolyte.piece("RE", value("re", ELECTROLYTE_SHARE, &totals.esr)?)],
                vec![Role::Foil.piece("Cc", value("cc", 1.0, &totals.capacitance)?)],
            ]))
        },
    },
};
