//! The flyback converter: Vin·D/(n·(1 − D)) when lossless and in continuous conduction.
//!
//! L1 is the magnetising inductance, seen from the primary. The transformer has no leakage.

use wearout_bondgraph::{Expr, GROUND, Part};

use super::converter::{Converter, keys};
use super::{Schematic, Template};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Dimension, Fault, Key, Range, Variant};

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new(
        "flyback",
        "a converter that stores its energy in a transformer",
        keys![Key::quantity(
            "turns_ratio",
            Range::positive(Dimension::Number).usually(1e-3, 1e3),
            "primary turns over secondary turns"
        )],
    ),
    build,
};

fn build(
    builder: &mut Builder,
    section: &Section,
    duty: Option<&Expr>,
) -> Result<Schematic, Fault> {
    let mut circuit = Converter::new(builder, section, duty, "v(out)")?;
    let winding = |turns| Part::Winding {
        core: "T1".into(),
        turns,
    };
    let turns_ratio = builder.quantity(section, "turns_ratio")?;
    circuit.main_inductor("in", "sw");
    circuit
        .schematic
        .network
        .add("primary", "in", "sw", winding(turns_ratio));
    circuit
        .schematic
        .network
        .add("secondary", GROUND, "sec", winding(1.0.into()));
    circuit.switch("sw", GROUND);
    circuit.rectifier("sec", "out");
    Ok(circuit.output_stage("out", GROUND))
}
