//! Datasheet life, ripple weighting, heating, parts and the warnings for passing a rating.

use std::f64::consts::{PI, TAU};

use super::*;

const RATING: &str = "voltage: 10 V, temperature: 105 C, endurance: 2000 h, ripple: 1 A";
const MULTIPLIERS: &str = "frequency_multipliers: {100 Hz: 0.5, 10 kHz: 1}";

fn rated(circuit: &str, rating: &str, law: &str, ambient_c: f64) -> String {
    let capacitor = format!("{PLAIN}, rating: {{{rating}}}, aging: [{{law: datasheet, {law}}}]");
    scenario(
        circuit,
        &capacitor,
        &format!("environment: {{ambient: {ambient_c} C}}"),
    )
}

#[test]
fn each_formula_credits_ripple_as_its_maker_does() {
    // The rated rise is 5 K, so these currents give 1.25 K, 11.25 K and 31.25 K.
    for (formula, rms_a, doublings) in [
        ("ten-degree", 0.5, 0.375),
        ("chemi-con", 1.5, -1.25),
        ("rubycon", 1.5, 5.0 / 8.75 - 11.25 / 7.1875),
        ("rubycon", 2.5, 5.0 / 8.75 - 31.25 / 5.0),
        ("jianghai", 0.5, 0.375),
        ("jianghai", 1.5, -1.25),
    ] {
        let text = rated(
            &ripple_rig(rms_a, 1e4),
            RATING,
            &format!("formula: {formula}"),
            75.0,
        );
        assert_near(life_h(&text), 16_000.0 * f64::exp2(doublings), 1e-5);
    }
}

#[test]
fn voltage_derating_counts_only_where_asked_or_on_a_large_jianghai_can() {
    let rating = "voltage: 6.25 V, temperature: 85 C, endurance: 2000 h";
    for (can, law, credit) in [
        ("", "formula: jianghai", 1.0),
        (", diameter: 30 mm", "formula: jianghai", 0.8_f64.powf(-2.5)),
        (", diameter: 30 mm", "formula: rubycon", 1.0),
        ("", "voltage_factor: cornell-dubilier", 4.3 - 3.3 * 0.8),
    ] {
        assert_near(
            life_h(&rated(SHELF, &format!("{rating}{can}"), law, 85.0)),
            2000.0 * credit,
            1e-5,
        );
    }
}

#[test]
fn there_is_no_credit_below_40_c_or_beyond_15_years() {
    assert_near(
        life_h(&rated(
            SHELF,
            "temperature: 85 C, endurance: 1000 h",
            "",
            10.0,
        )),
        1000.0 * 4.5_f64.exp2(),
        1e-5,
    );
    assert_near(life_h(&rated(SHELF, RATING, "", 40.0)), 131_400.0, 1e-5);
}

#[test]
fn a_part_reaches_its_ratings_limits_at_the_end_of_its_endurance() {
    let rating = "temperature: 105 C, endurance: 2000 h, end_of_life: {capacitance_loss: 25 %, \
                  esr_ratio: 3}";
    let aged = steady(&["--age", "2000h"], &rated(SHELF, rating, "", 105.0));
    assert_near(aged("C1.capacitance_loss"), 0.25, 1e-5);
    assert_near(aged("C1.esr_ratio"), 3.0, 1e-5);
}

#[test]
fn ripple_is_weighted_harmonic_by_harmonic() {
    let circuit = "netlist: \"square\\nI1 0 out PULSE(-1 1 0 1n 1n {0.5m-1n} 1m)\\nR1 out 0 \
                   1Meg\\nC1 out 0 1m\\n\", output: v(out)";
    let text = rated(circuit, &format!("{RATING}, {MULTIPLIERS}"), "", 75.0);
    // Odd harmonics of 1 kHz hold 8/(πn)² of the mean square. Above 10 kHz the weight is 1.
    let extra = |n: f64| 8.0 / (PI * n).powi(2) * ((10.0 / n).powf(2.0_f64.log10()) - 1.0);
    let square = 1.0 + [1.0, 3.0, 5.0, 7.0, 9.0].map(extra).iter().sum::<f64>();
    assert_near(
        life_h(&text),
        16_000.0 * (0.5 * (1.0 - square)).exp2(),
        1e-4,
    );
    let new = steady(&[], &text);
    assert_near(new("C1.esr_operating"), 0.05 * square, 1e-4);
    assert_near(new("C1.esr"), 0.05, 1e-12);
}

#[test]
fn the_rated_ripple_gives_the_rated_rise_at_any_frequency() {
    for (rms_a, frequency_hz) in [(1.0, 1e5), (0.5, 100.0), (0.5_f64.sqrt(), 1e3)] {
        let text = rated(
            &ripple_rig(rms_a, frequency_hz),
            &format!("{RATING}, {MULTIPLIERS}"),
            "",
            105.0,
        );
        assert_near(steady(&[], &text)("C1.core_temperature") - 105.0, 5.0, 1e-4);
        assert_near(life_h(&text), 2000.0, 1e-4);
    }
}

#[test]
fn an_esr_that_follows_temperature_settles_with_its_own_heat() {
    let capacitor = "model: m2, rc: 20 mOhm, re: 80 mOhm, cc: 2200 uF, esr_temperature_scale: 30 \
                     K, thermal_resistance: 30 K/W";
    let point = steady(
        &[],
        &scenario(
            &ripple_rig(2.0, 1e4),
            capacitor,
            "environment: {ambient: -10 C}",
        ),
    );
    let core_c = point("C1.core_temperature");
    let esr = 0.02 + 0.08 * ((20.0 - core_c) / 30.0).exp();
    assert_near(core_c + 10.0, 30.0 * 4.0 * esr, 1e-5);
    assert_near(point("C1.esr_operating"), esr, 1e-5);
    assert_near(point("C1.esr"), 0.1, 1e-12);
}

#[test]
fn a_part_brings_its_datasheet() {
    let at = |ambient_c: f64, keys: &str| {
        scenario(
            &ripple_rig(1.655, 1e5),
            &format!("part: eeufc1a222{keys}"),
            &format!("environment: {{ambient: {ambient_c} C}}"),
        )
    };
    assert_near(life_h(&at(105.0, "")), 5000.0, 1e-5);
    assert_near(
        life_h(&at(105.0, ", rating: {endurance: 3000 h}")),
        3000.0,
        1e-5,
    );
    let cold = steady(&[], &at(-10.0, ", thermal_resistance: 0"));
    assert_near(cold("C1.esr"), 0.038, 1e-12);
    assert_near(cold("C1.esr_operating"), 0.076, 1e-9);
}

#[test]
fn a_part_with_no_impedance_takes_its_esr_from_tan_delta() {
    let point = steady(
        &[],
        &scenario(&ripple_rig(0.835, 120.0), "part: EKXJ451ELL101MMP1S", ""),
    );
    assert_near(point("C1.esr"), 0.24 / (TAU * 120.0 * 100e-6), 1e-12);
    assert_near(point("C1.core_temperature"), 30.0, 1e-5);
}

#[test]
fn each_rating_that_is_passed_gets_a_warning_and_no_other_does() {
    let sine = "template: low-pass, resistance: 10 Ohm, source: {type: sine, amplitude: 3 V, \
                frequency: 0.01 Hz}";
    let words = [
        "peak voltage",
        "reverse voltage",
        "ripple current",
        "ambient temperature",
    ];
    for (text, expected) in [
        (
            rated(&format!("{BUCK_BOOST}, {FIXED_DUTY}"), RATING, "", 90.0),
            None,
        ),
        (
            rated(
                SHELF,
                "voltage: 4 V, temperature: 105 C, endurance: 2000 h",
                "",
                90.0,
            ),
            Some(words[0]),
        ),
        (rated(sine, RATING, "", 90.0), Some(words[1])),
        (
            rated(&ripple_rig(1.1, 1e4), RATING, "", 60.0),
            Some(words[2]),
        ),
        (rated(SHELF, RATING, "", 106.0), Some(words[3])),
    ] {
        let warnings = attempt(&["steady"], &text).exits(0).stderr;
        for word in words {
            assert_eq!(
                warnings.contains(word),
                expected == Some(word),
                "{word}: {warnings}"
            );
        }
    }
}

#[test]
fn a_rating_that_is_passed_only_with_age_is_caught() {
    let circuit = format!("{BUCK_BOOST}, {FIXED_DUTY}");
    let text = rated(&circuit, RATING, "", 105.0) + "life: {duration: 2000 h}";
    assert!(
        !attempt(&["steady"], &text)
            .stderr
            .contains("core temperature")
    );
    attempt(&["run"], &text).complains(&["core temperature of C1"]);
    // A cooler part gets that hot only long after its rated life.
    let cooler = attempt(&["run"], &rated(&circuit, RATING, "", 85.0)).exits(0);
    assert!(!cooler.stderr.contains("core temperature"));
}

#[test]
fn no_warning_quotes_a_stress_from_after_wear_out() {
    // As its capacitor dries, this regulator drives the duty, and with it every stress, sky-high.
    let boost = "template: boost, input_voltage: 6 V, switching_frequency: 200 kHz, inductance: \
                 22 uH, load: 8 Ohm, control: {type: regulated, output: 9 V}";
    let warnings = |rating: &str, law: &str| {
        let text = rated(boost, rating, "", 70.0).replace("law: datasheet", law);
        attempt(&["run"], &text).exits(0).stderr
    };
    for law in [
        "law: datasheet",
        "law: arrhenius-esr",
        "law: datasheet}, {law: arrhenius-esr, k: 500",
    ] {
        let late = warnings(RATING, law);
        assert!(
            late.contains("wear out and dry, the peak voltage of C1 passes"),
            "{late}"
        );
        assert!(!late.contains("reaches"), "{late}");
        let early = warnings(&RATING.replace("10 V", "6.3 V"), law);
        assert!(
            early.contains("The peak voltage of C1 reaches 9."),
            "{early}"
        );
    }
}

#[test]
fn a_part_number_may_be_spelt_as_distributors_do() {
    for number in ["EEU-FR1V471", "eeu fr1v471", "EEUFR1V471"] {
        let text = scenario(SHELF, &format!("part: {number}"), "");
        assert_near(steady(&[], &text)("C1.esr"), 0.028, 1e-12);
    }
}

#[test]
fn a_capacitance_that_is_not_the_parts_gets_a_warning() {
    for (capacitance, warns) in [("2200 uF", true), ("100 uF", true), ("430 uF", false)] {
        let capacitor = format!("part: EEUFR1V471, capacitance: {capacitance}");
        let ran = attempt(&["steady"], &scenario(SHELF, &capacitor, "")).exits(0);
        assert_eq!(
            ran.stderr.contains("overrides the 470"),
            warns,
            "{}",
            ran.stderr
        );
    }
}
