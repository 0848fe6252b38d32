//! Known circuits against their closed forms.

use wearout_bondgraph::Column::{One, Slope, Source, State};
use wearout_bondgraph::Row::{Guard, Jump, Probe as Probed, Rate};
use wearout_bondgraph::{
    BondGraph, Coupling, Element, Expr, Gate, Network, Part, Probe, SwitchId, Var, Waveform,
};

use crate::matrices::{
    Matrices, assert_close, battery, capacitor, inductor, network, resistor, varying,
};

fn gated(mut network: Network) -> Network {
    network.add_gate(
        "gate",
        Gate::Timed {
            delay: 0.0.into(),
            width: 1.0.into(),
            period: None,
        },
    );
    network
}

fn switch(inverted: bool, on: impl Into<Expr>, off: Option<f64>) -> Part {
    Part::Switch {
        gate: SwitchId(0),
        inverted,
        on: on.into(),
        off: off.map(Expr::from),
    }
}

/// Its variables are the input, Ron, L, RL, C, ESR and the load.
fn buck_boost(off: Option<f64>) -> Network {
    gated(network([
        ("Vin in 0", battery(Var(0))),
        ("S1 in sw", switch(false, Var(1), off)),
        ("S2 sw out", switch(true, Var(1), off)),
        ("L1 sw a", inductor(Var(2))),
        ("RL a 0", resistor(Var(3))),
        ("C1 0 b", capacitor(Var(4))),
        ("ESR b out", resistor(Var(5))),
        ("Load out 0", resistor(Var(6))),
    ]))
}

#[test]
fn the_buck_boost_has_its_textbook_matrices_in_a_short_program() {
    let (graph, probes) = buck_boost(None).to_graph().unwrap();
    let output = [
        probes.voltage("0", "out").unwrap(),
        probes.current("C1").unwrap(),
    ];
    let typical = [28.0, 0.02, 47e-6, 0.03, 2.2e-3, 0.05, 2.5];
    let [on, off] = [true, false].map(|on| graph.compile(&[on], &output, &typical).unwrap());
    assert!(
        on.program.operations() <= 20 && off.program.operations() <= 26,
        "{on:?} {off:?}"
    );
    // Far from the typical values: the ESR has passed the load.
    let values @ [input, ron, l, rl, c, esr, load] = [12.0, 0.0, 1e-5, 0.1, 1e-3, 50.0, 2.5];
    let [on, off] = [on, off].map(|equations| Matrices::new(&equations, &values));
    let share = load / (load + esr);
    assert_close(on.at(Rate(0), One), input / l);
    assert_close(on.at(Rate(0), State(0)), -(ron + rl) / l);
    assert_close(on.at(Rate(1), State(1)), -1.0 / (c * (load + esr)));
    assert_close(off.at(Rate(0), State(0)), -(ron + rl + esr * share) / l);
    assert_close(off.at(Rate(0), State(1)), -share / l);
    assert_close(off.at(Rate(1), State(0)), share / c);
    assert_close(off.at(Probed(0), State(0)), esr * share);
    assert_eq!((on.0.len(), off.0.len()), (5, 8));
    let equations = graph.describe(&[false], &typical).unwrap().equations;
    assert_eq!(
        equations[1],
        "d e(C1)/dt = ((Load*f(L1) - e(C1))/(Load + ESR))/C1"
    );
}

#[test]
fn equations_are_written_in_the_names_of_the_parts() {
    let parts = [
        ("V1 in 0", battery(1.0)),
        ("L1 in out", inductor(1.0)),
        ("C1 out 0", capacitor(3.0)),
        ("C2 0 out", capacitor(1.0)),
        ("R1 out 0", resistor(1.0)),
    ];
    let description = network(parts)
        .to_graph()
        .unwrap()
        .0
        .describe(&[], &[])
        .unwrap();
    let expected = [
        "d f(L1)/dt = (V1 - e(C1))/L1",
        "d e(C1)/dt = (f(L1) - e(C1)/R1)/(C1 + C2)",
        "e(C2) = -e(C1)",
    ];
    assert_eq!(description.equations, expected);
    assert!(description.to_string().contains("Derivative causality: C2"));
}

#[test]
fn a_network_simplifies_to_the_graph_that_one_would_draw() {
    let parts = [
        ("V1 in 0", battery(1.0)),
        ("R1 a in", resistor(1.0)),
        ("L1 a out", inductor(1.0)),
        ("C1 out b", capacitor(1.0)),
        ("ESR 0 b", resistor(1.0)),
        ("R2 0 out", resistor(1.0)),
    ];
    let description = network(parts)
        .to_graph()
        .unwrap()
        .0
        .describe(&[], &[])
        .unwrap();
    let junctions = description
        .elements
        .iter()
        .filter(|element| element.kind.is_junction());
    assert_eq!((junctions.count(), description.bonds.len()), (3, 8));
    assert_eq!(description.loops, [["ESR", "R2"]]);
}

#[test]
fn names_stay_text_in_dot() {
    let parts = [
        ("a\"]\\N\n&lt; x 0", battery(1.0)),
        ("R1 x 0", resistor(1.0)),
    ];
    let dot = network(parts)
        .to_graph()
        .unwrap()
        .0
        .describe(&[], &[])
        .unwrap()
        .dot();
    assert!(dot.contains(r#"[label="Se:a\"]\\N &amp;lt;"];"#), "{dot}");
}

#[test]
fn a_motor_is_a_gyrator_whichever_way_its_loads_are_bonded() {
    for outward in [false, true] {
        let mut graph = BondGraph::default();
        let inertia = |size: f64| Element::Inertia {
            inertance: size.into(),
            initial: 0.0.into(),
        };
        let [coil, shaft] = ["coil", "shaft"].map(|name| graph.add(name, Element::One));
        let supply = graph.add(
            "supply",
            Element::EffortSource(Waveform::Constant(12.0.into())),
        );
        let motor = graph.add("motor", Element::Gyrator(0.05.into()));
        for (from, to) in [(supply, coil), (coil, motor), (motor, shaft)] {
            graph.bond(from, to);
        }
        for (junction, element) in [
            (coil, Element::Resistor(2.0.into())),
            (coil, inertia(1e-3)),
            (shaft, inertia(1e-4)),
        ] {
            let load = graph.add("load", element);
            if outward {
                graph.bond(load, junction)
            } else {
                graph.bond(junction, load)
            }
        }
        let matrices = Matrices::of(&graph, &[], &[Probe::flow(shaft)], &[]);
        assert_close(
            matrices.apply(Rate(0), &[1.0, 100.0]),
            (12.0 - 2.0 - 5.0) / 1e-3,
        );
        assert_close(matrices.apply(Rate(1), &[1.0, 100.0]), 0.05 / 1e-4);
        assert_close(matrices.apply(Probed(0), &[1.0, 100.0]), 100.0);
    }
}

#[test]
fn a_capacitive_divider_follows_the_slope_and_keeps_its_charge() {
    let parts = [
        ("V1 in 0", Part::VoltageSource(varying())),
        ("C1 in out", capacitor(1.0)),
        ("C2 out 0", capacitor(3.0)),
    ];
    let (graph, probes) = network(parts).to_graph().unwrap();
    let matrices = Matrices::of(&graph, &[], &[probes.current("V1").unwrap()], &[]);
    assert_close(matrices.at(Rate(1), Slope(0)), 0.25);
    assert_close(matrices.at(Jump(0), Source(0)), 0.75);
    assert_close(matrices.at(Probed(0), Slope(0)), -0.75);
    let invariants = graph.invariants(&[vec![]], &[]).unwrap();
    assert_eq!(invariants.weights.evaluate(&[]), [-1.0 / 3.0, 1.0]);
}

#[test]
fn an_inductor_between_open_switches_is_emptied() {
    let parts = [
        ("V1 in 0", battery(5.0)),
        ("S1 in a", switch(false, 0.0, None)),
        ("L1 a b", inductor(2.0)),
        ("S2 b 0", switch(false, 0.0, None)),
        ("R1 b loose", resistor(1.0)),
    ];
    let (graph, probes) = gated(network(parts)).to_graph().unwrap();
    let across = [probes.across("S1").unwrap() + probes.across("S2").unwrap()];
    assert_close(
        Matrices::of(&graph, &[true], &across, &[]).at(Rate(0), One),
        2.5,
    );
    let open = Matrices::of(&graph, &[false], &across, &[]);
    assert_eq!(open.enter(&[3.0]), [0.0]);
    assert_close(open.apply(Probed(0), &[0.0]), 5.0);
    assert!(
        graph
            .invariants(&[vec![true], vec![false]], &[])
            .unwrap()
            .redundant
            .is_empty()
    );
}

#[test]
fn an_isolated_secondary_reflects_its_load() {
    let winding = |turns: f64| Part::Winding {
        core: "T1".into(),
        turns: turns.into(),
    };
    let ideal = network([("Np in 0", winding(4.0)), ("Ns a b", winding(1.0))]);
    let mut coupled = network([("Np in 0", inductor(16.0)), ("Ns a b", inductor(1.0))]);
    coupled.couplings.push(Coupling {
        name: "K1".into(),
        inductors: vec!["Np".into(), "Ns".into()],
        coefficient: 1.0.into(),
    });
    for mut network in [ideal, coupled] {
        network.add("V1", "in", "0", battery(8.0)).series_resistance = Some(32.0.into());
        network.add("R1", "a", "b", resistor(2.0));
        let (graph, probes) = network.to_graph().unwrap();
        let read = [
            probes.voltage("A", "b"),
            probes.current("v1"),
            probes.voltage("in", "0"),
        ]
        .map(Result::unwrap);
        let matrices = Matrices::of(&graph, &[], &read, &[]);
        for (probe, expected) in [1.0, -0.125, 4.0].into_iter().enumerate() {
            assert_close(matrices.at(Probed(probe), One), expected);
        }
    }
}

#[test]
fn guards_change_sign_where_a_diode_or_a_sensed_switch_turns() {
    let diode = Part::Diode {
        on: 0.1.into(),
        off: 100.0.into(),
        forward: 0.7.into(),
    };
    let mut network = network([
        ("C1 a 0", capacitor(1.0)),
        ("D1 a 0", diode),
        ("S1 a 0", switch(false, 1.0, Some(1e9))),
    ]);
    network.add_gate(
        "S1",
        Gate::Sensed {
            plus: "a".into(),
            minus: "0".into(),
            on_above: 3.0.into(),
            off_below: 2.0.into(),
        },
    );
    let (graph, probes) = network.to_graph().unwrap();
    let current = [probes.current("D1").unwrap()];
    let [on, off] = [true, false].map(|on| Matrices::of(&graph, &[on, on], &current, &[]));
    assert_close(on.apply(Guard(0), &[2.5]), 0.5);
    assert_close(off.apply(Guard(0), &[2.75]), 0.25);
    assert_close(on.apply(Guard(1), &[0.9]), 2.0);
    assert_close(off.apply(Guard(1), &[0.5]), 0.2);
    assert!((on.apply(Probed(0), &[0.7]) - off.apply(Probed(0), &[0.7])).abs() < 1e-14);
}

#[test]
fn values_that_are_typically_zero_are_never_divided_by() {
    let parts = [
        ("V1 in 0", battery(1.0)),
        ("R1 in a", resistor(2.0)),
        ("ESL a out", inductor(Var(0))),
        ("C1 out 0", capacitor(1.0)),
        ("ESR out b", resistor(Var(0))),
        ("C2 b 0", capacitor(3.0)),
    ];
    let matrices = Matrices::of(&network(parts).to_graph().unwrap().0, &[], &[], &[0.0]);
    assert_eq!(matrices.enter(&[7.0, 4.0, 0.0]), [0.0, 1.0, 1.0]);
    assert_close(matrices.at(Rate(1), One), 0.125);
}

#[test]
fn a_ladder_costs_in_proportion_to_its_length() {
    let operations = |sections: usize| {
        let mut ladder = network([("V1 1 0", battery(1.0))]);
        for index in 1..=sections {
            let [from, to] = [index, index + 1].map(|node| node.to_string());
            ladder
                .add(format!("L{index}"), from, &to, inductor(Var(2 * index)))
                .series_resistance = Some(0.1.into());
            ladder
                .add(format!("C{index}"), to, "0", capacitor(Var(2 * index + 1)))
                .series_resistance = Some(0.2.into());
        }
        let (graph, typical) = (ladder.to_graph().unwrap().0, vec![1.0; 2 * sections + 2]);
        assert_eq!(
            graph.describe(&[], &typical).unwrap().equations.len(),
            2 * sections
        );
        graph
            .compile(&[], &[], &typical)
            .unwrap()
            .program
            .operations()
    };
    assert!(operations(50) < 12 * 50 && operations(500) < 12 * 500);
}

#[test]
fn three_hundred_states_that_all_see_each_other_compile() {
    let mut ladder = network([("V1 1 0", battery(1.0))]);
    for index in 1..=300 {
        let [from, to] = [index, index + 1].map(|node| node.to_string());
        ladder.add(format!("R{index}"), from, &to, resistor(Var(0)));
        ladder
            .add(format!("C{index}"), to, "0", capacitor(Var(1)))
            .series_resistance = Some(Var(2).into());
    }
    let matrices = Matrices::of(&ladder.to_graph().unwrap().0, &[], &[], &[1.0, 1.0, 5.0]);
    assert!((0..300).all(|state| matrices.apply(Rate(state), &[1.0; 300]).abs() < 1e-14));
    assert!(matrices.at(Rate(0), State(299)) > 0.0);
}
