//! A source that drives a capacitor through a resistor. The output is across the capacitor.

use wearout_bondgraph::{Expr, GROUND, Part};

use super::{Schematic, Template, refuse_control};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Key, Kind, Range, Variant, waveform};

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new(
        "low-pass",
        "a resistor and a capacitor, as in an ageing rig",
        &[
            Key::quantity(
                "resistance",
                Range::RESISTANCE,
                "the resistor between the source and the capacitor",
            ),
            Key::new(
                "source",
                Kind::Section(waveform::VOLTAGE_KEYS),
                "the voltage that drives the filter",
            ),
        ],
    ),
    build,
};

fn build(
    builder: &mut Builder,
    section: &Section,
    duty: Option<&Expr>,
) -> Result<Schematic, Fault> {
    refuse_control(section, duty)?;
    let mut circuit = Schematic::with_output("v(out)");
    let source = waveform::read(builder, &section.section("source"), waveform::VOLTAGES)?;
    let resistor = Part::Resistor(builder.quantity(section, "resistance")?);
    circuit
        .network
        .add("Vin", "in", GROUND, Part::VoltageSource(source));
    circuit.network.add("R1", "in", "out", resistor);
    circuit.socket("C1", "out", GROUND, None);
    Ok(circuit)
}
