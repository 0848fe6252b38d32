//! Gate sources become schedules.

use wearout_bondgraph::{Expr, Gate, Network, Part, Var};
use wearout_models::Netlist as _;

use super::{assert_close, parse, read, size};

const POWER: &str = "Vin in 0 12\nR1 sw 0 1\n";

/// The delay, width and period of S1's gate, and whether S1 is inverted.
fn timing(network: &Network, values: &[f64]) -> ([f64; 3], bool) {
    let Part::Switch { gate, inverted, .. } = network.branch("S1").unwrap().part else {
        panic!("{network:?}")
    };
    let Gate::Timed {
        delay,
        width,
        period: Some(period),
    } = &network.gates[gate.0].1
    else {
        panic!("{network:?}")
    };
    (
        [delay, width, period].map(|time| time.evaluate(values)),
        inverted,
    )
}

#[test]
fn a_switch_turns_where_its_control_voltage_crosses_the_threshold() {
    let cases = [
        (
            "Vg g 0 PULSE(0 10 1 2 4 3 20)\nS1 in sw g 0 m",
            "Vt=2.5",
            [1.5, 7.5, 20.0],
            false,
        ),
        (
            "Vg g 0 PULSE(0 10 1 2 4 3 20)\nS1 in sw g 0 m",
            "Vt=5 Vh=2.5",
            [2.5, 6.5, 20.0],
            false,
        ),
        (
            "Vg g 0 PULSE(0 10 1 2 4 3 20)\nS1 in sw g 0 m",
            "Vt=5 Vh=-2.5",
            [2.0, 6.0, 20.0],
            false,
        ),
        (
            "Vg g 0 PULSE(0 10 1 2 4 3 20)\nS1 in sw g 0 m",
            "",
            [1.0, 9.0, 20.0],
            false,
        ),
        (
            "Vg g 0 PULSE(10 0 1 2 4 3 20)\nS1 in sw g 0 m",
            "Vt=5 Vh=2.5",
            [2.5, 6.5, 20.0],
            true,
        ),
        (
            "Vg g 0 PULSE(0 10 1 2 4 3 20)\nS1 in sw 0 g m",
            "Vt=-2.5",
            [1.5, 7.5, 20.0],
            true,
        ),
        (
            "Vg g sw PULSE(0 10 1 2 4 3 20)\nRg g gate 10\nS1 in sw (gate sw) m",
            "Von=5 Voff=0",
            [1.5, 7.5, 20.0],
            false,
        ),
        (
            "Vg saw 0 PULSE(0 1 0 10 0 0 10)\nVref ref 0 0.3\nS1 in sw ref saw m",
            "",
            [3.0, 7.0, 10.0],
            true,
        ),
        (
            "Vg g 0 SIN(0 2 {1/12})\nS1 in sw g 0 m",
            "Vt=1",
            [1.0, 4.0, 12.0],
            false,
        ),
        (
            "Vg g 0 SIN(0 2 {1/12} 0 0 90)\nS1 in sw g 0 m",
            "Vt=1",
            [2.0, 8.0, 12.0],
            true,
        ),
    ];
    for (drive, model, expected, inverted) in cases {
        let (network, warnings) = read(&format!("{POWER}{drive}\n.model m SW({model})"));
        let found = timing(&network, &[]);
        found
            .0
            .into_iter()
            .zip(expected)
            .for_each(|(found, expected)| assert_close(found, expected));
        assert_eq!(
            (found.1, network.branches.len(), warnings.len()),
            (inverted, 3, 0),
            "{drive} {model}"
        );
    }
}

#[test]
fn complementary_switches_share_a_gate() {
    let drive =
        "Vg g 0 PULSE(0 1 0 1n 1n 4u 10u)\nVh h 0 PULSE(1 0 0 1n 1n 4u 10u)\n.model m SW(Vt=.5)";
    assert_eq!(
        read(&format!("{POWER}S1 in sw g 0 m\nS2 sw 0 h 0 m\n{drive}"))
            .0
            .gates
            .len(),
        1
    );
}

#[test]
fn a_reference_beyond_the_ramp_holds_the_switch() {
    let lines = ".param ref=0.3\nVg saw 0 PULSE(0 1 0 10 0 0 10)\nVref ref 0 {ref}\nS1 in sw saw ref m\n.model m SW";
    let netlist = parse(&format!("{POWER}{lines}")).ok().unwrap();
    let (network, _) = netlist
        .network(&[("ref".into(), Expr::from(Var(0)), 0.3)])
        .unwrap();
    assert_eq!(
        [-1.0, 0.75, 2.0].map(|level| timing(&network, &[level]).0[1]),
        [10.0, 2.5, 0.0]
    );
}

#[test]
fn a_switch_that_never_turns_is_a_resistor() {
    for (source, resistance, warning) in [
        ("5", 0.1, None),
        ("0", 1e9, None),
        ("PULSE(0 1 0 0 0 1 2)", 1e9, Some("never closes")),
    ] {
        let (network, warnings) = read(&format!(
            "{POWER}Vg g 0 {source}\nS1 in sw g 0 m\n.model m SW(Ron=.1 Vt=2)"
        ));
        assert_eq!(size(&network, "S1"), resistance);
        assert_eq!(warnings.len(), usize::from(warning.is_some()));
        assert!(warning.is_none_or(|warning| warnings[0].contains(warning)));
    }
}

#[test]
fn any_other_control_voltage_is_sensed_and_keeps_its_sources() {
    for drive in [
        "Vg g 0 5\nS1 in sw g sw m",
        "Vg a 0 PULSE(0 5 0 0 0 1 2)\nRg a g 1\nCg g 0 1n\nS1 in sw g 0 m",
        "Vg g 0 SIN(0 1 1)\nVt t 0 PULSE(-1 1 0 .05 .05 0 .1)\nS1 in sw g t m",
    ] {
        let (network, _) = read(&format!("{POWER}{drive}\n.model m SW(Vt=.5)"));
        assert!(
            matches!(network.gates[0].1, Gate::Sensed { .. }) && network.branch("Vg").is_some(),
            "{drive}"
        );
    }
}

#[test]
fn a_gate_source_that_also_feeds_a_load_stays() {
    let (network, _) = read(&format!(
        "{POWER}Vg g 0 PULSE(0 1 0 0 0 1 2)\nRg g 0 1k\nS1 in sw g 0 m\n.model m SW(Vt=.5)"
    ));
    assert_eq!(timing(&network, &[]), ([0.0, 1.0, 2.0], false));
    assert!(network.branch("Vg").is_some());
}
