//! Open loop: the output is free to drift as the capacitor ages.

use super::Steps;
use crate::input::Entry;
use crate::{Key, Range, Variant};

pub(super) const CONTROLLER: Entry<Steps> = Entry {
    variant: Variant::new(
        "fixed-duty",
        "open loop",
        &[Key::quantity(
            "duty",
            Range::FRACTION,
            "the share of a period for which the main switch is closed",
        )],
    ),
    build: Steps {
        open: |builder, section| builder.quantity(section, "duty"),
        close: |_, _, _, _| Ok(None),
    },
};
