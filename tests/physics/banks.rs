//! Banks of cans that each draw their own values.

use super::*;

#[test]
fn a_bank_of_equal_cans_acts_as_one_capacitor() {
    let circuit = format!("{BUCK_BOOST}, {FIXED_DUTY}");
    let one = steady(&[], &scenario(&circuit, PLAIN, ""));
    let cans = "capacitance: 3300 uF, esr: 0.0333333333333 Ohm, parallel: 2, series: 3";
    let bank = steady(&[], &scenario(&circuit, cans, ""));
    for name in [
        "output.mean",
        "output.ripple_pp",
        "C1.esr",
        "C1.capacitance",
        "C1.power",
    ] {
        assert_near(bank(name), one(name), 1e-6);
    }
    assert_near(bank("C1.current_rms"), one("C1.current_rms") / 2.0, 1e-6);
    assert_near(
        bank("C1.5.voltage_peak"),
        one("C1.voltage_peak") / 3.0,
        1e-6,
    );
}

/// Each signal of one drawn unit when new.
fn drawn(circuit: &str, cans: &str) -> impl Fn(&str) -> f64 + use<> {
    let text = scenario(
        circuit,
        cans,
        "life: {duration: 1 h, points: 2}\nmonte_carlo: {samples: 4}",
    );
    let run = result(&["run", "--sample", "1"], &text);
    move |name| number(&run["signals"][name]["p50"][0])
}

#[test]
fn the_can_with_the_lower_esr_takes_more_of_the_ripple() {
    let cans = "capacitance: 2200 uF, esr: {min: 20 mOhm, max: 80 mOhm}, parallel: 2";
    let unit = drawn(&ripple_rig(2.0, 1e6), cans);
    let (first, second) = (unit("C1.1.esr"), unit("C1.2.esr"));
    assert!((first / second - 1.0).abs() > 0.01, "the cans drew alike");
    assert_near(
        unit("C1.1.current_rms"),
        2.0 * second / (first + second),
        1e-4,
    );
    assert_near(
        unit("C1.current_rms"),
        2.0 * first.max(second) / (first + second),
        1e-4,
    );
}

#[test]
fn in_a_string_the_smaller_can_takes_more_voltage_unless_balanced() {
    let cans = "capacitance: {nominal: 1 mF, tolerance: 20 %}, esr: 50 mOhm, series: 2";
    let unit = drawn(SHELF, cans);
    let (first, second) = (unit("C1.1.capacitance"), unit("C1.2.capacitance"));
    assert_near(
        unit("C1.1.voltage_peak"),
        5.0 * second / (first + second),
        1e-6,
    );
    let balanced = drawn(SHELF, &format!("{cans}, balancing_resistance: 2 kOhm"));
    assert_near(balanced("C1.1.voltage_peak"), 2.0, 1e-6);
}

#[test]
fn a_profile_reaches_every_can() {
    let cans =
        format!("{PLAIN}, parallel: 2, aging: [{{law: evaporation, rate: 1e-4 /h, at: 25 C}}]");
    let profile = "profile: {steps: [{duration: 1 h, capacitors.C1.aging.0.rate: 2e-4 /h}]}";
    let aged = steady(&["--age", "1000h"], &scenario(SHELF, &cans, profile));
    assert_near(aged("C1.capacitance"), 4400e-6 * (-0.2_f64).exp(), 1e-5);
}
