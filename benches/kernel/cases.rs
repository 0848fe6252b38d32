//! The systems that are timed.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use wearout::Scenario;
use wearout_sim_core::{Plan, Population, Profile, Simulator, Summary, System, Unit};

pub fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub fn system_of(scenario: Result<Scenario, wearout::Error>) -> System {
    scenario
        .and_then(|scenario| wearout::system(&scenario))
        .unwrap_or_else(|error| panic!("{error}"))
}

pub fn compile(system: &System) -> Simulator {
    Simulator::new(system.clone()).expect("the circuit has a steady state")
}

/// A reference netlist whose first capacitor is drawn within ±20 %.
pub fn netlist(name: &str, capacitance: &str) -> System {
    let path = file(&format!("tests/netlists/{name}.cir"));
    system_of(Scenario::from_text(&format!(
        "version: 1\ncircuit: {{netlist: '{}', output: v(out)}}\n\
         capacitors:\n  C1:\n    esr: 1 uOhm\n    \
         capacitance: {{nominal: {capacitance}, tolerance: 20 %}}",
        path.display()
    )))
}

/// An LC ladder with this many states behind a half bridge, and this many more switched loads,
/// each with its own timing.
pub fn ladder(states: usize, loads: usize) -> String {
    let mut netlist =
        "ladder\nV1 in 0 10\nVg g 0 PULSE(0 1 0 0 0 4u 10u)\nS1 in n0 g 0 high\nS2 n0 0 0 g low\n\
         .model high SW(Ron=0.1 Roff=1Meg Vt=0.5)\n.model low SW(Ron=0.1 Roff=1Meg Vt=-0.5)\n"
            .to_owned();
    let last = states / 2;
    for (from, to) in (0..last).zip(1..) {
        writeln!(
            netlist,
            "L{to} n{from} m{to} 10u\nR{to} m{to} n{to} 0.1\nC{to} n{to} 0 1u"
        )
        .unwrap();
    }
    for load in 0..loads {
        let delay_us = 10.0 * (load as f64 + 0.37) / loads as f64;
        writeln!(
            netlist,
            "Vg{load} g{load} 0 PULSE(0 1 {delay_us}u 0 0 3.03u 10u)"
        )
        .unwrap();
        writeln!(
            netlist,
            "Sload{load} n{last} x{load} g{load} 0 high\nRload{load} x{load} 0 100"
        )
        .unwrap();
    }
    writeln!(netlist, "Rload n{last} 0 5").unwrap();
    format!(
        "version: 1\ncircuit:\n  output: v(n{last})\n  netlist: |\n    {}",
        netlist.replace('\n', "\n    ")
    )
}

/// The reference converter outdoors: under a made-up year of so many rows, to a tenth of a degree
/// as in weather files, or with no rows at a constant ambient.
pub fn outdoors(rows: usize) -> System {
    let mut system = system_of(Scenario::load(file("benches/scenarios/outdoors.yaml")));
    let degrees = |row: usize| {
        let wave = |cycles: f64| (TAU * cycles * row as f64 / rows as f64).cos();
        let degrees = 15.0 - 12.0 * wave(1.0) - 6.0 * wave(365.0) + 5.0 * wave(53.3);
        Some((10.0 * degrees).round() / 10.0)
    };
    let ambient = system
        .find_input("environment.ambient")
        .expect("the ambient is an input");
    system.profile = (rows > 0).then(|| Profile {
        durations_h: vec![8760.0 / rows as f64; rows],
        columns: vec![(ambient, (0..rows).map(degrees).collect())],
        powered: vec![true; rows],
    });
    system
}

/// The life of `outdoors.yaml` by stepping through each row with the hand-written baseline.
pub fn stepped_life_h(profile: &Profile) -> f64 {
    let (end, slope_k) = (-(0.8_f64.ln()), 0.65 / 8.617_333e-5);
    let (mut decay, mut age_h) = (0.0_f64, 0.0);
    for (hours, ambient_c) in profile
        .durations_h
        .iter()
        .zip(profile.columns[0].1.iter().flatten())
        .cycle()
    {
        let esr_ohm = 0.05 * (2.0 * decay).exp();
        let watts = esr_ohm * crate::baseline::operating_point(esr_ohm)[3].powi(2);
        let core_k = 273.15 + ambient_c + 35.0 + 25.0 * watts;
        let rate = 3.0805e-5 * (slope_k * (1.0 / 378.15 - 1.0 / core_k)).exp();
        if decay + rate * hours >= end {
            return age_h + (end - decay) / rate;
        }
        (decay, age_h) = (decay + rate * hours, age_h + hours);
    }
    f64::NAN
}

pub fn plan(duration_h: f64, samples: usize) -> Plan {
    let population = if samples == 1 {
        Population::Nominal
    } else {
        Population::Drawn { samples, seed: 1 }
    };
    Plan {
        duration_h,
        points: 51,
        population,
        exact: false,
        posterior: None,
    }
}

pub fn units(simulator: &Simulator, count: usize) -> Vec<Unit> {
    (0..count)
        .map(|sample| simulator.sample(&plan(1.0, count), sample))
        .collect()
}

pub fn run(simulator: &Simulator, plan: &Plan) -> Summary {
    simulator
        .run(plan, (0, 1), &|_| {})
        .and_then(|tally| tally.summary())
        .expect("the run ends")
}

/// Computes every signal of these units when new.
pub fn solve(simulator: &Simulator, units: &[Unit]) {
    simulator
        .solve_new(units, &mut |_, values| _ = std::hint::black_box(values))
        .expect("each unit is solved");
}
