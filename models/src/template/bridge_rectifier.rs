//! A full-wave diode bridge on the mains, with its reservoir capacitor.

use std::f64::consts::SQRT_2;

use wearout_bondgraph::{Expr, GROUND, Part, Waveform};

use super::{DIODE_DROP, DIODE_RESISTANCE, LOAD, Schematic, Template, diode, refuse_control};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Key, Range, Variant};

pub(super) const TEMPLATE: Template = Template {
    variant: Variant::new(
        "bridge-rectifier",
        "four diodes between the mains and a reservoir capacitor",
        &[
            Key::quantity(
                "input_voltage",
                Range::VOLTAGE,
                "the RMS voltage of the mains",
            ),
            Key::quantity(
                "line_frequency",
                Range::FREQUENCY,
                "the frequency of the mains",
            ),
            Key::quantity(
                "source_resistance",
                Range::PARASITIC,
                "the resistance of the line, fuse and inrush limiter, which sets the peak current",
            ),
            LOAD,
            DIODE_DROP.or(0.8),
            DIODE_RESISTANCE,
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
    let mains = Waveform::Sine {
        offset: 0.0.into(),
        amplitude: SQRT_2 * builder.quantity(section, "input_voltage")?,
        frequency: builder.quantity(section, "line_frequency")?,
        delay: 0.0.into(),
        phase: 0.0.into(),
    };
    let line = Part::Resistor(builder.quantity(section, "source_resistance")?);
    circuit
        .network
        .add("Vin", "line", "neutral", Part::VoltageSource(mains));
    circuit.network.add("Rline", "line", "in", line);
    let diode = diode(builder, section)?;
    circuit.network.add("D1", "in", "out", diode.clone());
    circuit.network.add("D2", "neutral", "out", diode.clone());
    circuit.network.add("D3", GROUND, "in", diode.clone());
    circuit.network.add("D4", GROUND, "neutral", diode);
    circuit.output_stage("out", GROUND, builder.quantity(section, "load")?);
    Ok(circuit)
}
