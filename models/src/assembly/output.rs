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

/// The output and each probe: its name, and what it observes.
pub(super) fn list(section: &Section, circuit: &Circuit) -> Result<Vec<(String, String)>, Fault> {
    let output = section.text("output").or(circuit.own_output());
    let mut outputs = Vec::from_iter(output.map(|text| ("output".to_owned(), text.to_owned())));
    let probes = section.section("probes");
    for (name, _) in &probes.values().0 {
        outputs.push((name.clone(), probes.required_text(name)?.into()));
    }
    Ok(outputs)
}

/// Adds the signals of each of the list, and returns the output.
pub(super) fn add_all(
    builder: &mut Builder,
    section: &Section,
    list: &[(String, String)],
    meter: &Meter,
) -> Result<Option<Output>, Fault> {
    if list.is_empty() {
        builder.warn(
            "The circuit has no `output`, so only its capacitors are reported; name one, as in \
             `output: v(out)`.",
        );
    }
    let mut main = None;
    for (name, text) in list {
        let is_main = name == "output";
        let path = if is_main {
            section.path_of(name)
        } else {
            section.section("probes").path_of(name)
        };
        let output = meter.observe(text, &path)?;
        add(builder, name, &output);
        main = main.or(is_main.then_some(output));
    }
    Ok(main)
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
