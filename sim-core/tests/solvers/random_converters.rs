//! Shooting from rest on converters whose values are drawn over many decades.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_bondgraph::{GROUND, Part};

use crate::rig::{Rig, dc, sine, switch};

fn random_converter(seed: u64) -> Rig {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut between = |low: f64, high: f64| low * (high / low).powf(random.random());
    let mut rig = Rig::default();
    let (period, volts, load) = (between(2e-7, 1e-3), between(2.0, 500.0), between(0.1, 1e4));
    let henries = load * period * between(1e-3, 1e2);
    let farads = period / load * between(1.0, 1e6);
    let coupling = period / load * between(0.3, 1e3);
    let (small, turns) = (load * between(1e-5, 0.03), between(0.1, 20.0));
    let fet = switch(
        rig.gate(between(0.05, 0.9), period),
        false,
        small,
        Some(between(1e6, 1e9)),
    );
    let off = between(1e6, 1e9);
    let diode = || Part::Diode {
        on: small.into(),
        off: off.into(),
        forward: 0.5.into(),
    };
    let winding = |turns: f64| Part::Winding {
        core: "core".into(),
        turns: turns.into(),
    };
    let supply = if seed % 6 == 5 {
        sine(volts, period.recip())
    } else {
        dc(volts)
    };
    rig.source("supply", supply).resistor("supply", "in", small);
    match seed % 6 {
        0 => rig
            .add("S", "in", "sw", fet)
            .add("D", GROUND, "sw", diode())
            .inductor("sw", "out", henries),
        1 => rig
            .inductor("in", "sw", henries)
            .add("S", "sw", GROUND, fet)
            .add("D", "sw", "out", diode()),
        2 => {
            rig.inductor("in", "sw", henries)
                .add("S", "sw", GROUND, fet)
                .capacitor("sw", "mid", coupling);
            rig.inductor("mid", "low", henries)
                .resistor("low", GROUND, small)
                .add("D", "mid", "out", diode())
        }
        3 => {
            rig.inductor("in", "sw", henries)
                .add("S", "sw", GROUND, fet)
                .capacitor("sw", "mid", coupling);
            rig.add("D", "mid", GROUND, diode())
                .inductor("mid", "out", henries)
        }
        4 => {
            rig.inductor("in", "sw", henries)
                .add("S", "sw", GROUND, fet)
                .add("W", "in", "sw", winding(turns));
            rig.add("W", GROUND, "secondary", winding(1.0))
                .add("D", "secondary", "out", diode())
        }
        _ => {
            rig.network.branches[0].minus = "neutral".into();
            rig.inductor("in", "line", 1e-3 * henries);
            for side in ["line", "neutral"] {
                rig.add("D", side, "out", diode())
                    .add("D", GROUND, side, diode());
            }
            &mut rig
        }
    };
    rig.resistor("out", "foil", small)
        .capacitor("foil", GROUND, farads)
        .resistor("out", GROUND, load);
    let probes = rig.probes();
    let last = rig.network.branches.len() - 2;
    rig.observe(&probes.current(&rig.network.branches[last].name).unwrap());
    rig.observe(
        &probes
            .current(&rig.network.branches[last + 1].name)
            .unwrap(),
    );
    rig
}

#[test]
fn each_is_found_and_its_output_capacitor_keeps_no_charge() {
    // Beyond the first few hundred: SEPICs lost in rounding, and bridges that barely conduct.
    for seed in (0..450).chain([917, 1055, 1289, 1967, 3983, 5699]) {
        let got = random_converter(seed)
            .steady()
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let (kept, load) = (got[0], got[4].abs() + got[1].sqrt());
        assert!(
            kept.abs() <= 1e-4 * load,
            "seed {seed}: {kept} A of {load} A"
        );
    }
}
