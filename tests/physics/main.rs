//! The models against closed forms, conservation laws and the papers, through the binary.

mod banks;
#[path = "../common/mod.rs"]
mod common;
mod controllers;
mod faults;
mod handbook;
mod hosts;
mod laws;
mod ratings;
mod templates;

use common::{Folder, Ran, number, numbers};
use serde_json::Value;

/// The buck-boost's keys, but for `control`.
const BUCK_BOOST: &str = "template: buck-boost, input_voltage: 28 V, switching_frequency: 100 kHz, \
    inductance: 47 uH, inductor_resistance: 30 mOhm, switch_resistance: 20 mOhm, load: 2.5 Ohm";
const FIXED_DUTY: &str = "control: {type: fixed-duty, duty: 0.16}";
/// A circuit in which no current flows.
const SHELF: &str = "template: low-pass, resistance: 1 kOhm, source: {type: dc, value: 5 V}";
const PLAIN: &str = "capacitance: 2200 uF, esr: 50 mOhm";

/// A scenario from the keys of its circuit and of `C1`, and any further lines.
fn scenario(circuit: &str, capacitor: &str, rest: &str) -> String {
    format!("version: 1\ncircuit: {{{circuit}}}\ncapacitors: {{C1: {{{capacitor}}}}}\n{rest}\n")
}

/// A circuit that drives a sine current of this RMS value through `C1`, on top of 5 V.
fn ripple_rig(rms_a: f64, frequency_hz: f64) -> String {
    let peak_a = rms_a * std::f64::consts::SQRT_2;
    let lines = format!("V1 in 0 5\\nR1 in out 1Meg\\nI1 0 out SIN(0 {peak_a} {frequency_hz})");
    format!("netlist: \"rig\\n{lines}\\nC1 out 0 2200u\\n\", output: v(out)")
}

fn attempt(command: &[&str], scenario: &str) -> Ran {
    let args = [&command[..1], &["s.yaml", "--json"], &command[1..]].concat();
    Folder::with("s.yaml", scenario).run(&args)
}

#[track_caller]
fn result(command: &[&str], scenario: &str) -> Value {
    attempt(command, scenario).exits(0).json()
}

/// Each signal of the operating point, by name.
#[track_caller]
fn steady(command: &[&str], scenario: &str) -> impl Fn(&str) -> f64 + use<> {
    let document = result(&[&["steady"], command].concat(), scenario);
    move |name| {
        document["signals"][name]
            .as_f64()
            .unwrap_or_else(|| panic!("no signal {name}"))
    }
}

#[track_caller]
fn life_h(scenario: &str) -> f64 {
    number(&result(&["run"], scenario)["life"]["b50_h"])
}

#[track_caller]
fn assert_near(got: f64, expected: f64, tolerance: f64) {
    let error = (got / expected - 1.0).abs();
    assert!(
        error <= tolerance,
        "{got} is not {expected}: off by {error:e}"
    );
}
