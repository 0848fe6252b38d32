//! `m1`: the whole path from anode lead to cathode lead, after Kulkarni and others.
//!
//! In series: Ral, Raf, (Caf ∥ Rafp), Raot, (RE ∥ CE), Rcot, (Ccf ∥ Rcfp), Rcf, Rcl. `esr` is
//! shared out as in their 2200 µF part. Ccf = 10·Caf and CE = 1 nF are our choices.

use super::{Chain, Circuit, Role, Totals, given_or};
use crate::assembly::Builder;
use crate::input::{Entry, Section};
use crate::{Fault, Key, Range, Variant, sources};

/// The ESR of the paper's part.
const TOTAL_MILLIOHM: f64 = 71.2;
pub(super) const ELECTROLYTE_SHARE: f64 = 50.0 / TOTAL_MILLIOHM;
const CATHODE_OVER_ANODE: f64 = 10.0;

pub(super) const ELECTROLYTE_KEY: Key =
    Key::quantity("re", Range::RESISTANCE, "the electrolyte's resistance").optional();

const fn contact(name: &'static str, doc: &'static str) -> Key {
    Key::quantity(name, Range::PARASITIC, doc).optional()
}

pub(super) const MODEL: Entry<Circuit> = Entry {
    variant: Variant::new(
        "m1",
        "leads, foils, oxides and electrolyte, each with its own elements",
        &[
            contact("ral", "the anode lead's resistance"),
            contact("raf", "the anode foil's resistance"),
            Key::quantity("caf", Range::CAPACITANCE, "the anode foil's capacitance").optional(),
            Key::quantity(
                "rafp",
                Range::RESISTANCE,
                "the leakage resistance across the anode",
            )
            .or(1e4),
            contact("raot", "the anode oxide's resistance"),
            ELECTROLYTE_KEY,
            Key::quantity(
                "ce",
                Range::CAPACITANCE,
                "the capacitance across the electrolyte",
            )
            .or(1e-9),
            contact("rcot", "the cathode oxide's resistance"),
            Key::quantity("ccf", Range::CAPACITANCE, "the cathode foil's capacitance").optional(),
            Key::quantity(
                "rcfp",
                Range::RESISTANCE,
                "the leakage resistance across the cathode",
            )
            .or(1e4),
            contact("rcf", "the cathode foil's resistance"),
            contact("rcl", "the cathode lead's resistance"),
        ],
    ),
    build: Circuit {
        electrolyte_share: ELECTROLYTE_SHARE,
        elements: &[
            "ral", "raf", "caf", "rafp", "raot", "re", "ce", "rcot", "ccf", "rcfp", "rcf", "rcl",
        ],
        draw,
    },
};

fn draw(builder: &mut Builder, section: &Section, totals: &Totals) -> Result<Chain, Fault> {
    builder.cite(sources::THERMAL_OVERSTRESS);
    let anode = given_or(
        builder,
        section,
        "caf",
        1.0 + 1.0 / CATHODE_OVER_ANODE,
        &totals.capacitance,
    )?;
    let cathode = given_or(
        builder,
        section,
        "ccf",
        CATHODE_OVER_ANODE,
        &Ok(anode.clone()),
    )?;
    let anode_leak = Role::Shunt.piece("Rafp", builder.quantity(section, "rafp")?);
    let cathode_leak = Role::Shunt.piece("Rcfp", builder.quantity(section, "rcfp")?);
    let stray = Role::Stray.piece("CE", builder.quantity(section, "ce")?);
    let electrolyte = given_or(builder, section, "re", ELECTROLYTE_SHARE, &totals.esr)?;
    let mut contact = |name: &'static str, milliohm: f64| {
        let value = given_or(
            builder,
            section,
            &name.to_lowercase(),
            milliohm / TOTAL_MILLIOHM,
            &totals.esr,
        );
        value.map(|value| vec![Role::Contact.piece(name, value)])
    };
    Ok(Chain(vec![
        contact("Ral", 0.1)?,
        contact("Raf", 1.0)?,
        vec![Role::Foil.piece("Caf", anode), anode_leak],
        contact("Raot", 6.0)?,
        vec![Role::Electrolyte.piece("RE", electrolyte), stray],
        contact("Rcot", 13.0)?,
        vec![Role::Foil.piece("Ccf", cathode), cathode_leak],
        contact("Rcf", 1.0)?,
        contact("Rcl", 0.1)?,
    ]))
}
