use std::f64::consts::TAU;

use super::*;

/// A flow source that fills a store of size 2 through a transformer that doubles the flow, so that
/// the store's effort is the integral of the source.
fn integrator(flow: Waveform) -> (BondGraph, Probe) {
    let mut graph = BondGraph::new();
    let source = graph.add("pump", Element::flow_source(flow));
    let gear = graph.add("gear", Element::transformer(2.0));
    let store = graph.add("tank", Element::capacitor(2.0, 0.0));
    graph.bond(source, gear);
    graph.bond(gear, store);
    (graph, Probe::Effort(store))
}

#[test]
fn each_waveform_has_the_integral_that_its_formula_gives() {
    let sine = 0.3 + 2.0 * (0.5_f64.cos() - (TAU * 0.3 + 0.5).cos()) / TAU;
    for (flow, integral) in [
        (Waveform::constant(2.0), 0.6),
        (Waveform::step(1.0, 3.0, 0.1), 0.7),
        (Waveform::square(-1.0, 2.0, 4.0, 0.4), 0.15),
        (Waveform::sine(1.0, 2.0, 1.0, 0.5), sine),
    ] {
        let (graph, probe) = integrator(flow);
        let level = graph.transient(probe, 0.3, 2).unwrap()[1];
        assert!((level - integral).abs() < 1e-5, "{level}, not {integral}");
    }
}

#[test]
fn a_description_has_an_equation_for_each_store() {
    let description = integrator(Waveform::constant(1.0)).0.describe().unwrap();
    assert!(matches!(description.equations(), [only] if only.starts_with("d e(tank)/dt = ")));
    assert!(description.dot().contains("C:tank"));
}

#[test]
fn misuse_is_bad_input() {
    let (graph, probe) = integrator(Waveform::constant(1.0));
    let driven = |flow| integrator(flow).0.transient(probe, 1.0, 2);
    let mut unbonded = graph.clone();
    let stray = unbonded.add("stray", Element::resistor(1.0));
    let outcomes = [
        graph.transient(probe, f64::NAN, 2),
        graph.transient(probe, 1.0, 1),
        graph.transient(probe, 1.0, usize::MAX),
        graph.transient(Probe::Flow(stray), 1.0, 2),
        unbonded.transient(probe, 1.0, 2),
        driven(Waveform::square(0.0, 1.0, -1.0, 0.5)),
    ];
    for (case, outcome) in outcomes.iter().enumerate() {
        assert!(
            matches!(outcome, Err(Error::Input(_))),
            "{case}: {outcome:?}"
        );
    }
    assert!(
        unbonded
            .describe()
            .unwrap_err()
            .to_string()
            .contains("stray")
    );
}
