//! One suite for every template and capacitor model.

use std::f64::consts::{SQRT_2, TAU};

use super::*;

const DUTY: f64 = 0.3;
const SUPPLY_V: f64 = 24.0;

/// Each converter's own keys, and its lossless gain in continuous conduction.
const CONVERTERS: [(&str, f64); 5] = [
    ("buck", DUTY),
    ("boost", 1.0 / (1.0 - DUTY)),
    ("buck-boost", DUTY / (1.0 - DUTY)),
    ("sepic, coupling_capacitance: 470 uF", DUTY / (1.0 - DUTY)),
    ("flyback, turns_ratio: 2", 0.5 * DUTY / (1.0 - DUTY)),
];

const MODELS: [&str; 6] = [
    "model: m1",
    "model: m2",
    "model: m3",
    "model: m3, esl: 20 nH",
    "model: leaky, leakage_resistance: 200 Ohm",
    "model: oxide, oxide_resistance: 30 mOhm, oxide_capacitance: 50 uF",
];

const IDEAL_DIODE: &str = "rectifier: diode, diode_drop: 0 V, diode_resistance: 0.01 mOhm";
const STIFF: &str = "capacitance: 10 mF, esr: 0.01 mOhm";

fn converter(template: &str, load_ohm: f64, keys: &str) -> String {
    format!(
        "template: {template}, input_voltage: {SUPPLY_V}, switching_frequency: 100 kHz, \
         inductance: 100 uH, load: {load_ohm}, control: {{type: fixed-duty, duty: {DUTY}}}, {keys}"
    )
}

#[test]
fn continuous_conduction_gives_the_textbook_gain() {
    for (template, gain) in CONVERTERS {
        for keys in ["rectifier: synchronous", "averaged: true", IDEAL_DIODE] {
            let point = steady(&[], &scenario(&converter(template, 2.0, keys), STIFF, ""));
            assert_near(point("output.mean"), gain * SUPPLY_V, 3e-4);
        }
    }
}

#[test]
fn discontinuous_conduction_gives_the_textbook_gain() {
    // K = 2·L·f/R. The SEPIC's L is its two in parallel, and the flyback's ratio drops out.
    let k: f64 = 2.0 * 100e-6 * 1e5 / 500.0;
    let gains = [
        2.0 / (1.0 + (1.0 + 4.0 * k / DUTY.powi(2)).sqrt()),
        0.5 * (1.0 + (1.0 + 4.0 * DUTY.powi(2) / k).sqrt()),
        DUTY / k.sqrt(),
        DUTY / (0.5 * k).sqrt(),
        DUTY / k.sqrt(),
    ];
    for ((template, _), gain) in CONVERTERS.into_iter().zip(gains) {
        let point = steady(
            &[],
            &scenario(&converter(template, 500.0, IDEAL_DIODE), STIFF, ""),
        );
        assert_near(point("output.mean"), gain * SUPPLY_V, 3e-4);
    }
}

#[test]
fn what_the_supply_gives_is_lost_in_the_load_and_the_capacitor() {
    for (template, _) in CONVERTERS {
        for model in MODELS {
            let circuit = converter(template, 2.0, "probes: {supply: i(Vin)}");
            let point = steady(&[], &scenario(&circuit, &format!("{PLAIN}, {model}"), ""));
            let load_w = (point("output.mean").powi(2) + point("output.ripple_rms").powi(2)) / 2.0;
            let supplied_w = -SUPPLY_V * point("supply.mean");
            assert!(
                (point("C1.power") / (supplied_w - load_w) - 1.0).abs() < 1e-4,
                "{template}, {model}"
            );
            assert!(point("output.ripple_rms") <= 0.5 * point("output.ripple_pp"));
            let above_mean = point("C1.voltage_peak") - point("output.mean");
            assert!(above_mean > 0.0 && above_mean < point("output.ripple_pp"));
        }
    }
}

#[test]
fn averaging_keeps_the_loss_in_the_esr() {
    let text = scenario(
        &format!("{BUCK_BOOST}, {FIXED_DUTY}, averaged: true"),
        PLAIN,
        "",
    );
    let (duty, load, esr, series) = (0.16, 2.5, 0.05, 0.05);
    let share = load / (load + esr);
    let current = duty * 28.0 / (series + (1.0 - duty) * share * (esr + (1.0 - duty) * load));
    let point = steady(&[], &text);
    assert_near(point("output.mean"), (1.0 - duty) * load * current, 1e-9);
    assert_near(
        point("C1.power"),
        duty * (1.0 - duty) * esr * (share * current).powi(2),
        1e-9,
    );
    assert!(
        result(&["steady"], &text)["signals"]
            .get("output.ripple_pp")
            .is_none()
    );
}

#[test]
fn the_filter_divides_a_sine_as_each_models_impedance_says() {
    let circuit = "template: low-pass, resistance: 0.1 Ohm, source: {type: sine, amplitude: 1 V, \
                   frequency: 1 kHz}";
    let omega = TAU * 1e3;
    let shunted = |ohm: f64, farad: f64| {
        let real = ohm / (1.0 + (omega * ohm * farad).powi(2));
        [real, -omega * ohm * farad * real]
    };
    let plain = [0.05, -1.0 / (omega * 2200e-6)];
    let parts = [
        vec![
            [0.05, 0.0],
            shunted(1e4, 1.1 * 2200e-6),
            shunted(1e4, 11.0 * 2200e-6),
        ],
        vec![plain],
        vec![plain],
        vec![plain, [0.0, omega * 20e-9]],
        vec![[0.05, 0.0], shunted(200.0, 2200e-6)],
        vec![plain, shunted(0.03, 50e-6)],
    ];
    for (model, parts) in MODELS.into_iter().zip(parts) {
        let [real, imag] = [0, 1].map(|axis| parts.iter().map(|part| part[axis]).sum::<f64>());
        let text = scenario(circuit, &format!("{PLAIN}, {model}"), "");
        let gain = real.hypot(imag) / (real + 0.1).hypot(imag);
        assert_near(steady(&[], &text)("output.ripple_rms"), gain / SQRT_2, 1e-5);
        let meter = result(
            &[
                "impedance",
                "--from",
                "1kHz",
                "--to",
                "10kHz",
                "--points",
                "2",
            ],
            &text,
        );
        assert_near(
            number(&meter["capacitors"]["C1"]["real_ohm"][0]),
            real,
            1e-6,
        );
        assert_near(
            number(&meter["capacitors"]["C1"]["imag_ohm"][0]),
            imag,
            1e-6,
        );
    }
}

#[test]
fn a_step_charges_the_filter_exponentially() {
    let circuit =
        "template: low-pass, resistance: 100 Ohm, source: {type: step, high: 12 V, delay: 0.1 s}";
    let wave = result(
        &["transient", "--duration", "0.4s", "--points", "3"],
        &scenario(circuit, PLAIN, ""),
    );
    let expected = 12.0 - 12.0 * 100.0 / 100.05 * (-0.3 / (100.05 * 2200e-6_f64)).exp();
    assert_near(number(&wave["signals"]["output"][2]), expected, 1e-4);
}

#[test]
fn the_bridge_charges_to_the_peak_less_two_drops() {
    let circuit = "template: bridge-rectifier, input_voltage: 230 V, line_frequency: 50 Hz, \
                   source_resistance: 0.05 Ohm, load: 10 kOhm";
    let point = steady(
        &[],
        &scenario(circuit, "capacitance: 470 uF, esr: 10 mOhm", ""),
    );
    assert_near(point("C1.voltage_peak"), 230.0 * SQRT_2 - 1.6, 2e-4);
    // The load drains it for all of a half cycle but the short time of charging.
    let droop = point("output.mean") / 1e4 * 0.01 / 470e-6;
    assert!((0.95..1.0).contains(&(point("output.ripple_pp") / droop)));
}
