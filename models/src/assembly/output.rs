//! The output and the probes, with their signals and waveforms.

use wearout_bondgraph::{Expr, Probe};
use wearout_sim_core::Worst;

use super::Builder;
use crate::Fault;
use crate::circuit::{Circuit, Meter};
use crate::input::Section;

pub(crate) struct Output {
    pub probe: Probe,
    pub unit: String,
}

/// Adds the signals of the output and of each probe, and returns the output.
pub(super) fn add_all(
    builder: &mut Builder,
    section: &Section,
    circuit: &Circuit,
    meter: &Meter,
) -> Result<Option<Output>, Fault> {
    let text = section.text("output").or(circuit.own_output());
    let output = text
        .map(|text| meter.observe(text, &section.path_of("output")))
        .transpose()?;
    match &output {
        Some(output) => add(builder, "output", output),
        None if section.has("probes") => {}
        None => builder.warn("The circuit has no `output`, so only its capacitors are reported; name one, as in `output: v(out)`."),
    }
    let probes = section.section("probes");
    for (name, _) in &probes.values().0 {
        let probe = meter.observe(probes.required_text(name)?, &probes.path_of(name))?;
        add(builder, name, &probe);
    }
    Ok(output)
}

pub(super) fn trace_inductors(
    builder: &mut Builder,
    circuit: &Circuit,
    meter: &Meter,
) -> Result<(), Fault> {
    for name in circuit.inductors() {
        let current = meter.part(name)?.current;
        builder.trace(format!("{name}.current"), meter.current_unit(), &current);
    }
    Ok(())
}

fn add(builder: &mut Builder, name: &str, Output { probe, unit }: &Output) {
    let mean = builder.mean(probe);
    builder.signal(
        format!("{name}.mean"),
        unit,
        mean.clone(),
        Worst::NearestToZero,
    );
    let drift = drift(builder, probe, mean);
    builder.signal(format!("{name}.drift"), "", drift, Worst::FarthestFromZero);
    builder.ripple_signal(format!("{name}.ripple_pp"), unit, |builder| {
        let [min, max] = builder.extremes(probe);
        max - min
    });
    builder.ripple_signal(format!("{name}.ripple_rms"), unit, |builder| {
        builder.variance(probe).sqrt()
    });
    builder.trace(name.into(), unit, probe);
}

/// `mean/new − 1`, which fades to 0 where the new mean is only the rounding error of an AC signal.
fn drift(builder: &mut Builder, probe: &Probe, mean: Expr) -> Expr {
    let new = builder.system.when_new(mean.clone());
    let noise = if builder.system.averaged {
        0.0.into()
    } else {
        1e-14 * builder.variance(probe)
    };
    (mean - &new) * &new / (new.squared() + noise).max(f64::MIN_POSITIVE)
}
