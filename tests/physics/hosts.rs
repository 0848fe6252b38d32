//! A capacitor model behaves the same in a template, a netlist and a bond graph.

use super::*;

const NETLIST: &str = "netlist: \"inverting\\n.param duty=0.3\\nVin in 0 28\\n\
    Vg g 0 PULSE(0 1 0 1n 1n {duty*10u-1n} 10u)\\nS1 in sw g 0 hi\\nS2 sw out 0 g lo\\n\
    L1 sw 0 47u Rser=30m\\nc1 0 out 2200u Rser=50m\\nRload out 0 2.5\\n\
    .model hi SW(Ron=20m Roff=1G Vt=0.5)\\n.model lo SW(Ron=20m Roff=1G Vt=-0.5)\\n\", output: 'v(0,out)'";

const BOND_GRAPH: &str = "output: effort(C1), bond_graph: {switches: {pwm: {frequency: 100 kHz}}, \
    elements: {E: {type: Se, value: 28}, S1: {type: MTF, switch: pwm, reversed: true}, coil: {type: '1'}, \
    L: {type: I, value: 47e-6}, RL: {type: R, value: 0.05}, S2: {type: MTF, switch: pwm, on: 0, off: 1}, \
    out: {type: '0'}, C1: {type: C, value: 0.0022}, load: {type: R, value: 2.5}}, \
    bonds: [E -> S1 -> coil -> S2 -> out -> C1, coil -> L, coil -> RL, out -> load]}";

#[test]
fn the_three_forms_of_one_converter_age_alike() {
    let capacitor = format!(
        "{PLAIN}, model: m1, thermal_resistance: 25 K/W, aging: [{{law: evaporation, rate: 1e-4 /h, at: 25 C}}]"
    );
    for control in [FIXED_DUTY, "control: {type: regulated, output: 5 V}"] {
        let aged = |circuit| {
            steady(
                &["--age", "3000h"],
                &scenario(&format!("{circuit}, {control}"), &capacitor, ""),
            )
        };
        let template = aged(BUCK_BOOST);
        for other in [NETLIST, BOND_GRAPH].map(aged) {
            for name in [
                "output.mean",
                "output.ripple_pp",
                "duty",
                "C1.esr",
                "C1.power",
                "C1.voltage_peak",
            ] {
                assert_near(other(name), template(name), 1e-5);
            }
        }
    }
}

#[test]
fn a_netlists_capacitance_and_rser_are_defaults_and_never_added() {
    let circuit = format!("{NETLIST}, {FIXED_DUTY}");
    let template = steady(
        &[],
        &scenario(&format!("{BUCK_BOOST}, {FIXED_DUTY}"), PLAIN, ""),
    );
    for capacitor in ["model: m3", "esr: 50 mOhm", "parallel: 2"] {
        let point = steady(&[], &scenario(&circuit, capacitor, ""));
        assert_near(point("C1.capacitance"), 2200e-6, 1e-12);
        assert_near(
            point("output.ripple_pp"),
            template("output.ripple_pp"),
            1e-5,
        );
    }
}

#[test]
fn an_initial_voltage_is_shared_among_foils_and_cans() {
    let circuit = "netlist: \"decay\\nC1 out 0 1m ic=6\\nR1 out 0 10\\n\", output: v(out)";
    for capacitor in [
        "esr: 1 mOhm",
        "esr: 1 mOhm, model: m1",
        "esr: 0.5 mOhm, series: 2",
    ] {
        let wave = result(
            &["transient", "--duration", "10ms", "--points", "2"],
            &scenario(circuit, capacitor, ""),
        );
        assert_near(
            number(&wave["signals"]["output"][1]),
            6.0 / 1.0_f64.exp(),
            2e-3,
        );
    }
}

#[test]
fn drift_is_signed_and_a_lone_maximum_bounds_it_both_ways() {
    let capacitor = format!("{PLAIN}, aging: [{{law: arrhenius-esr, k: 1500 /h}}]");
    let text = scenario(
        &format!("{BUCK_BOOST}, {FIXED_DUTY}"),
        &capacitor,
        "limits: {output.drift: {max: 1 %}}",
    );
    let end = steady(&["--age", &format!("{}h", life_h(&text))], &text);
    assert_near(end("output.drift"), -0.01, 1e-3);
    assert_near(
        end("output.mean"),
        0.99 * steady(&[], &text)("output.mean"),
        1e-5,
    );
}
