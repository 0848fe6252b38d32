//! The commands, driven as a user drives them.

#[path = "../common/mod.rs"]
mod common;

mod circuit;
mod compatibility;
mod examples;
mod faults;
mod manual;
mod run;
mod shards;
mod study;
mod usage;

use common::{Folder, numbers};

/// Its life has a closed form: the endurance, doubled for each 10 K below 105 °C.
const RATED: &str = "\
version: 1
name: rated rail
circuit:
  template: buck-boost
  input_voltage: 12 V
  switching_frequency: 200 kHz
  inductance: 22 uH
  inductor_resistance: 40 mOhm
  switch_resistance: 15 mOhm
  load: 5 Ohm
  control: {type: fixed-duty, duty: 0.3}
capacitors:
  C1:
    capacitance: 470 uF
    esr: 80 mOhm
    thermal_resistance: 0 K/W
    rating: {voltage: 16 V, temperature: 105 C, endurance: 2000 h}
    aging: [{law: datasheet}]
environment: {ambient: 85 C}
life: {duration: 20000 h, points: 11}
";

fn life_h(ambient_c: f64) -> f64 {
    2000.0 * 2_f64.powf((105.0 - ambient_c) / 10.0)
}

/// A folder whose `scenario.yaml` is [`RATED`] with further lines.
fn rated(more: &str) -> Folder {
    Folder::with("scenario.yaml", format!("{RATED}{more}"))
}

/// The same with a Monte Carlo run, in which the ambient is uniform from 75 to 95 °C. The ESR
/// varies too, and has no effect on life.
fn population(samples: usize, more: &str) -> Folder {
    let spread = RATED
        .replace("ambient: 85 C", "ambient: {min: 75 C, max: 95 C}")
        .replace("esr: 80 mOhm", "esr: {nominal: 80 mOhm, tolerance: 20 %}");
    let text = format!("{spread}monte_carlo: {{samples: {samples}, seed: 7}}\n{more}");
    Folder::with("scenario.yaml", text)
}

/// The arguments of a command line in which none has a space.
fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}
