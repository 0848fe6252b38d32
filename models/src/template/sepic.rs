//! The SEPIC with separate inductors: Vin·D/(1 − D) when lossless and in continuous conduction.

use wearout_bondgraph::{Expr, GROUND};

use super::converter::{Converter, keys};
use super::{Schematic, Template};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Key, Range, Variant};

const COUPLING: &str = "coupling_capacitance";

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new(
        "sepic",
        "a converter that steps up or down without inverting",
        keys![
            Key::quantity(
                COUPLING,
                Range::CAPACITANCE,
                "the capacitance of Cs, unless `capacitors` gives it a model"
            )
            .optional(),
            Key::quantity(
                "second_inductance",
                Range::INDUCTANCE,
                "the inductance of L2, if it differs from that of L1"
            )
            .optional(),
            Key::quantity(
                "second_inductor_resistance",
                Range::PARASITIC,
                "the resistance in series with L2, if it differs from that of L1"
            )
            .optional()
        ],
    ),
    build,
};

fn build(
    builder: &mut Builder,
    section: &Section,
    duty: Option<&Expr>,
) -> Result<Schematic, Fault> {
    let mut circuit = Converter::new(builder, section, duty, "v(out)")?;
    let coupling = builder.optional(section, COUPLING);
    let inductance = builder
        .optional(section, "second_inductance")
        .unwrap_or(circuit.inductance.clone());
    let resistance = builder
        .optional(section, "second_inductor_resistance")
        .unwrap_or(circuit.inductor_resistance.clone());
    circuit.main_inductor("in", "sw");
    circuit.switch("sw", GROUND);
    match coupling {
        Some(capacitance) => circuit.schematic.capacitor("Cs", "sw", "mid", capacitance),
        None => circuit.schematic.socket("Cs", "sw", "mid", Some(COUPLING)),
    }
    circuit.inductor("L2", GROUND, "mid", inductance, resistance);
    circuit.rectifier("mid", "out");
    Ok(circuit.output_stage("out", GROUND))
}
