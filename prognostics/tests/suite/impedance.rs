//! Equivalent circuits recovered from impedances written out by hand.

use std::f64::consts::TAU;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use wearout_prognostics::impedance::{Circuit, CircuitFit, Point};
use wearout_prognostics::{Complex, Error};

type Ohms = Complex<f64>;

/// 61 points over `decades`, with a relative noise.
fn sweep(from_hz: f64, decades: f64, noise: f64, impedance: impl Fn(Ohms) -> Ohms) -> Vec<Point> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let point = |step: i32| {
        let hertz = from_hz * 10_f64.powf(decades * f64::from(step) / 60.0);
        let [re, im] = [(); 2].map(|()| noise * random.sample::<f64, _>(StandardNormal));
        (
            hertz,
            impedance(Ohms::new(0.0, TAU * hertz)) * Ohms::new(1.0 + re, im),
        )
    };
    (0..=60).map(point).collect()
}

fn parallel(ohms: f64, farads: f64, s: Ohms) -> Ohms {
    ohms / (1.0 + s * ohms * farads)
}

/// Each value must be within four of its own standard errors, and those must be small.
#[track_caller]
fn assert_finds(fit: &CircuitFit, expected: &[(&str, f64)]) {
    for (name, value) in expected {
        let found = fit.parameters.iter().find(|p| p.name == *name);
        let (found, se) = found
            .and_then(|p| Some((p.value, p.se?)))
            .unwrap_or_else(|| panic!("{name} {fit:?}"));
        assert!(
            (found - value).abs() < 4.0 * se && se < 0.1 * value,
            "{name} {value:e}: {fit:?}"
        );
    }
}

#[test]
fn every_model_is_found_unaided_from_picofarads_to_farads_and_milliohms_to_gigohms() {
    let [m3, leaky, oxide] =
        ["m3", "leaky", "oxide"].map(|model| Circuit::new(model, true).unwrap());
    for (r, c) in [
        (1e-3, 1.0),
        (0.05, 2.2e-3),
        (3.0, 1e-6),
        (0.5, 1e-9),
        (1e6, 1e-12),
        (1e3, 0.1),
    ] {
        let (corner_hz, l) = (1.0 / (TAU * r * c), 0.1 * r * r * c);
        let sweep = |rest: &dyn Fn(Ohms) -> Ohms| {
            sweep(1e-4 * corner_hz, 6.0, 0.003, |s| r + s * l + rest(s))
        };
        let common = [("esr", r), ("capacitance", c), ("esl", l)];
        let fit = m3.fit(&sweep(&|s| 1.0 / (s * c))).unwrap();
        assert_finds(&fit, &common);
        assert_eq!(fit.doubts, [""; 0]);
        let fit = leaky.fit(&sweep(&|s| parallel(1e3 * r, c, s))).unwrap();
        assert_finds(
            &fit,
            &[&common[..], &[("leakage_resistance", 1e3 * r)]].concat(),
        );
        let fit = oxide
            .fit(&sweep(&|s| 1.0 / (s * c) + parallel(2.0 * r, 4.0 * c, s)))
            .unwrap();
        let pair = [
            ("oxide_resistance", 2.0 * r),
            ("oxide_capacitance", 4.0 * c),
        ];
        assert_finds(&fit, &[&common[..], &pair].concat());
    }
}

#[test]
fn m1_frees_only_what_the_sweep_shows() {
    let circuit = Circuit::new("m1", false).unwrap();
    let part = |s| {
        0.0212 + parallel(0.05, 1e-9, s) + parallel(1e4, 2.42e-3, s) + parallel(1e4, 24.2e-3, s)
    };
    let totals = [("esr", 0.0712), ("capacitance", 2.2e-3)];
    let usual = circuit.fit(&sweep(10.0, 4.0, 0.003, part)).unwrap();
    assert_finds(&usual, &totals);
    assert_eq!(usual.parameters.len(), 2);
    assert!(usual.doubts[0].contains("cannot be told apart"));
    let wide = circuit.fit(&sweep(1e-5, 17.0, 0.003, part)).unwrap();
    assert_finds(
        &wide,
        &[
            totals[0],
            totals[1],
            ("rafp", 1e4),
            ("re", 0.05),
            ("ce", 1e-9),
        ],
    );
}

#[test]
fn what_the_sweep_cannot_show_is_flagged() {
    let plain = sweep(10.0, 5.0, 0.003, |s| 0.05 + 1.0 / (s * 2.2e-3));
    let fit = Circuit::new("leaky", true).unwrap().fit(&plain).unwrap();
    assert_finds(&fit, &[("esr", 0.05), ("capacitance", 2.2e-3)]);
    assert!(
        fit.doubts
            .join("")
            .contains("leakage_resistance is not determined"),
        "{fit:?}"
    );

    let m3 = Circuit::new("m3", false).unwrap();
    let resonant = sweep(10.0, 6.0, 0.0, |s| 0.05 + 1.0 / (s * 2.2e-3) + s * 3e-8);
    assert!(m3.fit(&resonant).unwrap().doubts[0].contains("--esl"));
    let coil = sweep(10.0, 3.0, 0.0, |s| 0.05 + s * 1e-3);
    assert_eq!(m3.fit(&coil).unwrap_err(), Error::NotACapacitor);
}
