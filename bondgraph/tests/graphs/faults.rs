//! Ill-posed circuits and malformed graphs get errors that name their parts.

use wearout_bondgraph::{
    BondGraph, Coupling, Element, Error, Gate, Network, Part, Probe, SwitchId, Waveform,
};

use crate::matrices::{battery, capacitor, inductor, network, resistor};

fn refusal(mut network: Network, on: bool) -> Error {
    network.add_gate(
        "gate",
        Gate::Timed {
            delay: 0.0.into(),
            width: 1.0.into(),
            period: None,
        },
    );
    network
        .to_graph()
        .and_then(|(graph, _)| graph.compile(&[on], &[], &[]))
        .unwrap_err()
}

fn names(list: &str) -> Vec<String> {
    list.split(' ').map(String::from).collect()
}

fn contact() -> Part {
    Part::Switch {
        gate: SwitchId(0),
        inverted: false,
        on: 0.0.into(),
        off: None,
    }
}

#[test]
fn a_loop_of_sources_and_closed_switches_is_named() {
    let parallel = network([
        ("Vmain a 0", battery(5.0)),
        ("Vspare a 0", battery(3.0)),
        ("R1 a 0", resistor(1.0)),
        ("V3 b 0", battery(1.0)),
    ]);
    assert!(
        refusal(parallel, true)
            .to_string()
            .contains("loop of Vmain and Vspare with")
    );
    let shorted = network([
        ("V1 a 0", battery(5.0)),
        ("S1 a b", contact()),
        ("Wire b 0", resistor(0.0)),
        ("C1 b 0", capacitor(1.0)),
    ]);
    assert_eq!(
        refusal(shorted, true),
        Error::EffortConflict {
            elements: names("V1 S1 Wire")
        }
    );
}

#[test]
fn a_current_with_no_path_is_named() {
    let source = Part::CurrentSource(Waveform::Constant(1.0.into()));
    let blocked = network([
        ("I1 0 a", source),
        ("R1 a b", resistor(1.0)),
        ("S1 b 0", contact()),
    ]);
    assert_eq!(
        refusal(blocked, false),
        Error::FlowConflict {
            elements: names("I1 S1")
        }
    );
}

#[test]
fn values_that_cannot_be_simulated_are_named() {
    let cancelling = network([
        ("V1 a 0", battery(1.0)),
        ("R1 a b", resistor(2.0)),
        ("R2 b 0", resistor(-2.0)),
    ]);
    assert_eq!(
        refusal(cancelling, true),
        Error::Singular {
            elements: names("R1 R2")
        }
    );
    for part in [
        capacitor(-1.0),
        inductor(f64::INFINITY),
        resistor(f64::NAN),
        battery(f64::NAN),
    ] {
        let error = refusal(network([("X1 a 0", part), ("R1 a 0", resistor(1.0))]), true);
        assert!(matches!(error, Error::Value { element, .. } if element == "X1"));
    }
}

#[test]
fn impossible_couplings_are_refused() {
    let cases: [(&[(&str, f64)], &str); 4] = [
        (&[("L1 L2", 1.1)], "between -1 and 1"),
        (&[("L1 L2", 1.0), ("L1 L3", 1.0)], "negative energy"),
        (&[("L1 L2", 0.5), ("L2 L1", 0.5)], "twice"),
        (&[("L1 L9", 0.5)], "none called L9"),
    ];
    for (couplings, cause) in cases {
        let mut network = network(["L1 a 0", "L2 b 0", "L3 c 0"].map(|line| (line, inductor(1.0))));
        for &(inductors, k) in couplings {
            network.couplings.push(Coupling {
                name: "K".into(),
                inductors: names(inductors),
                coefficient: k.into(),
            });
        }
        assert!(
            refusal(network, true).to_string().contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn a_voltage_between_isolated_sections_is_refused() {
    let (_, probes) = network([("R1 a 0", resistor(1.0)), ("R2 b c", resistor(1.0))])
        .to_graph()
        .unwrap();
    assert!(matches!(
        probes.voltage("b", "0"),
        Err(Error::Isolated { .. })
    ));
    assert!(matches!(
        probes.voltage("d", "0"),
        Err(Error::UnknownNode { .. })
    ));
}

#[test]
fn wrong_bonds_are_explained() {
    let cases = [
        (Element::Resistor(1.0.into()), 0, "X has no bond"),
        (
            Element::Resistor(1.0.into()),
            2,
            "X (R) takes one bond, but it has 2",
        ),
        (Element::Gyrator(1.0.into()), 2, "it has 2 in and 0 out"),
        (Element::One, 1, "X has no such variable"),
    ];
    for (element, bonds, message) in cases {
        let mut graph = BondGraph::default();
        let (id, junction) = (graph.add("X", element), graph.add("J", Element::Zero));
        (0..bonds).for_each(|_| graph.bond(junction, id));
        let error = graph.compile(&[], &[Probe::effort(id)], &[]).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
