//! The buck converter: D·Vin when lossless and in continuous conduction.

use wearout_bondgraph::{Expr, GROUND};

use super::converter::{Converter, keys};
use super::{Schematic, Template};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Variant};

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new("buck", "a step-down converter", keys![]),
    build,
};

fn build(
    builder: &mut Builder,
    section: &Section,
    duty: Option<&Expr>,
) -> Result<Schematic, Fault> {
    let mut circuit = Converter::new(builder, section, duty, "v(out)")?;
    circuit.switch("in", "sw");
    circuit.rectifier(GROUND, "sw");
    circuit.main_inductor("sw", "out");
    Ok(circuit.output_stage("out", GROUND))
}
