//! Seeded properties of random switched RLC circuits.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_bondgraph::{Expr, GROUND, Part, Waveform};
use wearout_sim_core::{Statistic, Trace, transient};

use crate::rig::{Rig, pulse, sine, switch};

/// A period of 1 s. Each store has a resistor beside it, so that everything settles in time.
fn random_rig(seed: u64, source: Waveform, diodes: bool) -> Rig {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut rig = Rig::default();
    let duty = rig.uniform("duty", 0.1, 0.9);
    let gate = rig.gate(duty, 1.0);
    let nodes = random.random_range(2..6);
    let name = |node: usize| {
        if node == 0 {
            GROUND.to_owned()
        } else {
            format!("n{node}")
        }
    };
    rig.source("in", source).resistor("in", "n1", 1.0);
    for branch in 0..2 * nodes {
        let from = branch % nodes + 1;
        let (plus, minus) = (name(from), name(random.random_range(0..from)));
        let value = 10.0_f64.powf(random.random_range(-0.5..0.5));
        let value = rig.uniform(&format!("value{branch}"), 0.8 * value, 1.2 * value);
        let (small, initial) = (
            10.0_f64.powf(random.random_range(-4.0..-0.5)),
            Expr::from(random.random_range(-1.0..1.0)),
        );
        let inner = format!("inner{branch}");
        match if branch < nodes {
            0
        } else {
            random.random_range(1..5 + usize::from(diodes) * 2)
        } {
            0 => rig.resistor(&plus, &minus, value),
            1 | 2 => rig.add(
                "C",
                &plus,
                &minus,
                Part::Capacitor {
                    capacitance: value * small,
                    initial,
                },
            ),
            3 => rig.resistor(&plus, &inner, 0.5).add(
                "L",
                &inner,
                &minus,
                Part::Inductor {
                    inductance: value * small,
                    initial,
                },
            ),
            4 => rig.add("S", &plus, &minus, switch(gate, random.random(), 0.3, None)),
            5 => rig.diode(&plus, &minus, 0.05, 1e7, 0.05),
            _ => rig.diode(&minus, &plus, 0.05, 1e7, 0.05),
        };
    }
    rig.observe_node(&name(nodes));
    rig
}

fn sources() -> impl Iterator<Item = (u64, Waveform)> {
    (0..60).zip(
        [
            sine(1.0, 1.0),
            pulse([0.0, 0.3, 0.0, 1.0]),
            pulse([0.1, 0.3, 0.2, 1.0]),
        ]
        .into_iter()
        .cycle(),
    )
}

#[test]
fn the_steady_state_is_where_a_long_transient_settles() {
    for ((seed, source), diodes) in sources().flat_map(|case| [(case.clone(), false), (case, true)])
    {
        let rig = random_rig(seed, source, diodes);
        let simulator = rig.simulator();
        let point = simulator
            .operating_point(&simulator.nominal(), 0.0)
            .unwrap();
        let end = *simulator.period(&point).unwrap().traces[0].last().unwrap();
        let settled = transient(&rig.system, &point.values, 40.0, 2)
            .unwrap()
            .traces[0][1];
        assert!(
            (settled - end).abs() < 1e-6,
            "seed {seed}: {settled} and {end}"
        );
    }
}

#[test]
fn over_a_period_no_store_keeps_any_energy() {
    for (seed, source) in sources() {
        let mut rig = random_rig(seed, source, false);
        let probes = rig.probes();
        rig.system.signals.clear();
        for branch in rig.network.branches.clone() {
            let (volts, amperes) = (
                probes.across(&branch.name).unwrap(),
                probes.current(&branch.name).unwrap(),
            );
            let mut mean_square = |probe| {
                rig.system.measure(&probe, Statistic::Mean).squared()
                    + rig.system.measure(&probe, Statistic::Variance)
            };
            let power = 0.25
                * (mean_square(volts.clone() + amperes.clone()) - mean_square(volts - amperes));
            rig.signal(&branch.name, power);
        }
        for (branch, power) in rig.network.branches.iter().zip(rig.steady().unwrap()) {
            let stores = matches!(branch.part, Part::Capacitor { .. } | Part::Inductor { .. });
            assert!(
                !stores || power.abs() < 1e-7,
                "seed {seed}: {} keeps {power} W",
                branch.name
            );
        }
    }
}

#[test]
fn a_passive_circuit_never_gains_energy() {
    for seed in 0..60 {
        let mut rig = random_rig(seed, Waveform::Constant(0.0.into()), seed % 2 == 1);
        let (probes, values) = (rig.probes(), rig.system.central_values());
        let mut sizes = Vec::new();
        rig.system.traces.clear();
        for branch in &rig.network.branches {
            let (size, probe) = match &branch.part {
                Part::Capacitor { capacitance, .. } => (capacitance, probes.across(&branch.name)),
                Part::Inductor { inductance, .. } => (inductance, probes.current(&branch.name)),
                _ => continue,
            };
            sizes.push(size.evaluate(&values));
            rig.system.traces.push(Trace {
                name: branch.name.clone(),
                unit: String::new(),
                probe: probe.unwrap(),
            });
        }
        let traces = transient(&rig.system, &values, 2.0, 200).unwrap().traces;
        let energy = |time: usize| {
            traces
                .iter()
                .zip(&sizes)
                .map(|(trace, size)| size * trace[time].powi(2))
                .sum::<f64>()
        };
        assert!(
            (1..200).all(|time| energy(time) <= energy(time - 1) + 1e-12 * energy(0)),
            "seed {seed}"
        );
    }
}

#[test]
fn units_solved_side_by_side_equal_those_solved_alone() {
    for (seed, source) in sources() {
        let simulator = random_rig(seed, source, false).simulator();
        // A narrow spread keeps the edges in one order; a wide one makes the lanes part ways.
        let (spread, inputs) = (
            if seed % 2 == 0 { 0.01 } else { 1.0 },
            simulator.uncertain().len(),
        );
        let scores = |unit: usize| {
            (0..inputs)
                .map(|input| spread * ((unit * 7 + input * 3) as f64).sin())
                .collect::<Vec<_>>()
        };
        let units: Vec<_> = (0..13)
            .map(|unit| simulator.unit_at_scores(&scores(unit)))
            .collect();
        for (unit, history) in units.iter().zip(simulator.histories(&units, &[0.0])) {
            let alone = simulator.operating_point(unit, 0.0).unwrap().signals;
            for (together, alone) in history.unwrap().signals.iter().zip(alone) {
                assert!(
                    (together[0] - alone).abs() < 1e-7,
                    "seed {seed}: {} and {alone}",
                    together[0]
                );
            }
        }
    }
}
