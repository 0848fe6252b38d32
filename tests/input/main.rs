//! Scenario files as people type them: right, wrong, enormous and random.

#[path = "../common/mod.rs"]
mod common;

mod faults;
mod limits;
mod manual;
mod random;
mod spellings;

use common::{Folder, Ran};

const RAIL: &str = "\
version: 1
circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  load: 2.5 Ohm
  control: {type: fixed-duty, duty: 0.16}
capacitors:
  C1:
    capacitance: 2200 uF
    esr: 50 mOhm
    thermal_resistance: 25 K/W
    aging:
      - law: arrhenius-esr
        k: 1000 /h
environment:
  ambient: 30 C
";

/// The rail with one piece of its text replaced.
#[track_caller]
fn changed(from: &str, to: &str) -> String {
    assert!(RAIL.contains(from), "{from}");
    RAIL.replacen(from, to, 1)
}

/// The rail with more after it, from line 19.
fn extended(more: &str) -> String {
    format!("{RAIL}{more}\n")
}

#[track_caller]
fn check(scenario: &str) -> Ran {
    Folder::with("s.yaml", scenario).run(&["check", "s.yaml"])
}
