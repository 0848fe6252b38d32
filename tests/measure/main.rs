//! `fit aging`, `fit impedance`, `rul` and `run --measured`, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod aging;
mod impedance;
mod measured;
mod rul;
mod workbook;

/// A converter whose capacitor sits at `celsius` exactly, and has the keys of `block`.
fn scenario(block: &str, celsius: f64, rest: &str) -> String {
    let block: String = block.lines().map(|line| format!("    {line}\n")).collect();
    format!(
        "version: 1
circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  load: 2.5 Ohm
  control: {{type: fixed-duty, duty: 0.16}}
capacitors:
  C1:
    capacitance: 2200 uF
    esr: 50 mOhm
    thermal_resistance: 0 K/W
{block}environment: {{ambient: {celsius} C}}
{rest}"
    )
}

fn numbers(list: &serde_json::Value) -> Vec<f64> {
    let list = list.as_array().unwrap().iter();
    list.map(|number| number.as_f64().unwrap()).collect()
}

fn data(name: &str) -> String {
    common::repository(&format!("data/{name}"))
}
