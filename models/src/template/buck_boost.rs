//! The inverting buck-boost converter: Vin·D/(1 − D) when lossless and in continuous conduction.
//!
//! Node `out` is below ground, so the capacitor and the output are turned round.

use wearout_bondgraph::{Expr, GROUND};

use super::converter::{Converter, keys};
use super::{Schematic, Template};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Variant};

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new(
        "buck-boost",
        "an inverting converter, whose output is reported as positive",
        keys![],
    ),
    build,
};

fn build(
    builder: &mut Builder,
    section: &Section,
    duty: Option<&Expr>,
) -> Result<Schematic, Fault> {
    let mut circuit = Converter::new(builder, section, duty, "v(0,out)")?;
    circuit.switch("in", "sw");
    circuit.main_inductor("sw", GROUND);
    circuit.rectifier("out", "sw");
    Ok(circuit.output_stage(GROUND, "out"))
}
