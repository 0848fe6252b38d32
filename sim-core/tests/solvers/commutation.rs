use std::f64::consts::PI;

use wearout_bondgraph::{Expr, GROUND, Gate};
use wearout_sim_core::{Error, transient};

use crate::rig::{Rig, assert_close, dc, plan, pulse, run, sine, switch};

/// From 5 V at 100 kHz with 10 µH, and nearly without loss.
fn boost(rig: &mut Rig, load: Expr, farads: f64, off: f64) {
    let gate = rig.gate(0.3, 1e-5);
    rig.source("in", dc(5.0)).inductor("in", "sw", 1e-5).add(
        "S",
        "sw",
        GROUND,
        switch(gate, false, 1e-6, Some(off)),
    );
    rig.diode("sw", "out", 1e-6, off, 0.0)
        .capacitor("out", GROUND, farads)
        .resistor("out", GROUND, load)
        .observe_node("out");
}

#[test]
fn a_boost_has_the_textbook_ratio_in_both_conduction_modes() {
    for load in [1.0, 10.0, 20.0, 1e3, 1e4] {
        let mut rig = Rig::default();
        boost(&mut rig, load.into(), 0.1, 1e10);
        let discontinuous = 0.5 * (1.0 + (1.0 + 4.0 * 0.09 * load / 2.0).sqrt());
        assert_close(
            rig.steady().unwrap()[0],
            5.0 * discontinuous.max(1.0 / 0.7),
            2e-5,
        );
    }
}

#[test]
fn a_half_wave_rectifier_has_its_closed_form() {
    let mut rig = Rig::default();
    rig.source("in", sine(2.0, 50.0))
        .diode("in", "out", 1.0, 1e12, 1.0)
        .resistor("out", GROUND, 1.0)
        .observe_node("out");
    let got = rig.steady().unwrap();
    assert_close(
        got[0],
        0.5 * (2.0 * 3.0_f64.sqrt() - 2.0 * PI / 3.0) / (2.0 * PI),
        1e-8,
    );
    assert_close(got[3], 0.5, 1e-8);
}

#[test]
fn a_lightly_loaded_multiplier_is_found_from_rest() {
    let mut rig = Rig::default();
    rig.source("in", sine(100.0, 50.0))
        .resistor("in", "a0", 1.0);
    for (stage, (below, above)) in [(GROUND, "b1"), ("b1", "b2"), ("b2", "out")]
        .into_iter()
        .enumerate()
    {
        let (from, to) = (format!("a{stage}"), format!("a{}", stage + 1));
        rig.capacitor(&from, &to, 1e-4)
            .diode(below, &to, 0.1, 1e12, 0.7)
            .diode(&to, above, 0.1, 1e12, 0.7);
        rig.capacitor(above, below, 1e-4);
    }
    rig.resistor("out", GROUND, 1e9).observe_node("out");
    assert_close(rig.steady().unwrap()[0], 6.0 * 99.3, 1e-4);
}

#[test]
fn diodes_choose_the_higher_supply_at_dc() {
    let mut rig = Rig::default();
    rig.source("a", dc(5.0))
        .source("b", dc(9.0))
        .diode("a", "out", 1.0, 1e12, 0.5)
        .diode("b", "out", 1.0, 1e12, 0.5);
    rig.capacitor("out", GROUND, 1e-3)
        .resistor("out", GROUND, 9.0)
        .observe_node("out");
    assert_close(rig.steady().unwrap()[0], 8.5 * 0.9, 1e-9);
}

#[test]
fn shooting_ends_where_a_transient_settles() {
    let mut rig = Rig::default();
    boost(&mut rig, 100.0.into(), 1e-6, 1e6);
    let simulator = rig.simulator();
    let point = simulator
        .operating_point(&simulator.nominal(), 0.0)
        .unwrap();
    let settled = transient(&rig.system, &point.values, 2e-3, 2)
        .unwrap()
        .traces[0][1];
    assert_close(
        settled,
        simulator.period(&point).unwrap().traces[0][0],
        1e-8,
    );
    assert_eq!(simulator.switch_states().len(), 3);
}

/// A buck from 10 V whose switch is on while a 1 V sawtooth is above `sense` times the output.
fn comparator_buck(sense: f64) -> Result<Vec<f64>, Error> {
    let mut rig = Rig::default();
    let sensed = Gate::Sensed {
        plus: "saw".into(),
        minus: "sense".into(),
        on_above: 0.0.into(),
        off_below: 0.0.into(),
    };
    let gate = rig.network.add_gate("comparator", sensed);
    rig.source("in", dc(10.0))
        .source("saw", pulse([1e-5, 0.0, 0.0, 1e-5]));
    rig.add("S", "in", "sw", switch(gate, false, 1e-6, Some(1e9)))
        .add("S", "sw", GROUND, switch(gate, true, 1e-6, Some(1e9)));
    rig.inductor("sw", "out", 1e-3)
        .capacitor("out", GROUND, 1e-3)
        .resistor("out", GROUND, 1.0);
    rig.resistor("out", "sense", 1e6 * (1.0 - sense))
        .resistor("sense", GROUND, 1e6 * sense)
        .observe_node("out");
    rig.steady()
}

#[test]
fn a_switch_that_the_circuit_drives_closes_a_loop() {
    assert_close(comparator_buck(0.4).unwrap()[0], 10.0 / (1.0 + 4.0), 1e-4);
}

#[test]
fn interpolated_lives_stay_within_the_bound_of_solved_ones() {
    let mut rig = Rig::default();
    let g = rig.system.unknown("g");
    let new = rig.uniform("load", 6.0, 9.0);
    // The load rises through the boundary between the conduction modes.
    let load = rig.system.define("load now", new / Expr::from(g));
    boost(&mut rig, load, 2e-5, 1e6);
    let rate = -1e-4 * &rig.system.signals[0].value;
    rig.falling_state(g, rate);
    rig.limit("Mean", 8.0);
    let (simulator, mut plan) = (rig.simulator(), plan(1000.0, 11, 16));
    let interpolated = run(&simulator, &plan);
    plan.exact = true;
    let solved = run(&simulator, &plan);
    assert_eq!(solved.work.interpolations, 0);
    assert!(simulator.preparatory_solves() * 5 < solved.work.solves);
    assert!(
        interpolated.work.interpolations > 5 * interpolated.work.solves,
        "{:?}",
        interpolated.work
    );
    for (got, expected) in interpolated.signals.iter().zip(&solved.signals) {
        got.p50
            .iter()
            .zip(&expected.p50)
            .for_each(|(got, expected)| assert_close(*got, *expected, 2e-5));
    }
    assert_close(
        interpolated.b_life(0.5).hours.unwrap(),
        solved.b_life(0.5).hours.unwrap(),
        2e-5,
    );
}
