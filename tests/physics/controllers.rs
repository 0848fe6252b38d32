//! Regulated and passivity-based control.

use super::*;

const PASSIVITY: &str = "control: {type: passivity, output: 5 V, damping: 1 Ohm}";

#[test]
fn a_regulator_holds_its_target_with_more_duty_as_the_capacitor_ages() {
    let circuit = format!("{BUCK_BOOST}, control: {{type: regulated, output: 5 V}}");
    let text = scenario(
        &circuit,
        &format!("{PLAIN}, aging: [{{law: arrhenius-esr, k: 1500 /h}}]"),
        "",
    );
    let (new, aged) = (steady(&[], &text), steady(&["--age", "4000h"], &text));
    assert_near(aged("output.mean"), 5.0, 1e-7);
    assert!(aged("duty") > new("duty") && new("duty") > 5.0 / 33.0);
}

#[test]
fn a_regulator_can_hold_a_current() {
    let circuit = format!(
        "{BUCK_BOOST}, output: i(Rload), probes: {{rail: 'v(0,out)'}}, control: {{type: \
         regulated, output: 700 mA}}"
    );
    assert_near(
        steady(&[], &scenario(&circuit, PLAIN, ""))("rail.mean"),
        0.7 * 2.5,
        1e-7,
    );
}

#[test]
fn passivity_control_meets_its_target_only_without_losses() {
    let lossless = "template: buck-boost, input_voltage: 28 V, switching_frequency: 100 kHz, \
                    inductance: 47 uH, load: 2.5 Ohm, averaged: true";
    let text = scenario(
        &format!("{lossless}, {PASSIVITY}"),
        "capacitance: 2200 uF, esr: 0 Ohm",
        "",
    );
    assert_near(steady(&[], &text)("output.mean"), 5.0, 1e-7);

    let circuit = format!("{BUCK_BOOST}, {PASSIVITY}, probes: {{coil: i(L1)}}");
    let point = steady(&[], &scenario(&circuit, PLAIN, ""));
    let wanted_a = (1.0 + 5.0 / 28.0) * 5.0 / 2.5;
    let z = (1.0 - point("duty")) * wanted_a * 2.5;
    assert_near(
        point("duty"),
        (z - (point("coil.mean") - wanted_a)) / (28.0 + z),
        1e-6,
    );
    assert!(point("output.mean") < 4.95);
}

#[test]
fn a_passivity_transient_settles_on_the_steady_state_without_overshoot() {
    for form in ["averaged: true", "averaged: false"] {
        let circuit = format!("{BUCK_BOOST}, {PASSIVITY}, {form}");
        let text = scenario(&circuit, "capacitance: 220 uF, esr: 1 mOhm", "");
        let settled = steady(&[], &text)("output.mean");
        let wave = result(
            &["transient", "--duration", "6ms", "--points", "601"],
            &text,
        );
        let output = numbers(&wave["signals"]["output"]);
        // Samples of the switched circuit fall on the crest of its ripple.
        assert_near(output[600], settled, 3e-3);
        assert!(output[10] < 0.5 * settled && output.iter().all(|volts| *volts < 1.05 * settled));
    }
}

#[test]
fn too_much_damping_is_flagged_and_does_oscillate() {
    for (damping, is_unstable) in [("8 Ohm", false), ("20 Ohm", true)] {
        let circuit = format!("{BUCK_BOOST}, {}", PASSIVITY.replace("1 Ohm", damping));
        let text = scenario(&circuit, "capacitance: 220 uF, esr: 1 mOhm", "");
        assert_eq!(
            attempt(&["steady"], &text).stderr.contains("oscillates"),
            is_unstable
        );
        let wave = result(
            &["transient", "--duration", "6ms", "--points", "601"],
            &text,
        );
        let current = numbers(&wave["signals"]["L1.current"]);
        assert_eq!(
            (current[600] - current[599]).abs() > 0.01,
            is_unstable,
            "{damping}"
        );
    }
}
