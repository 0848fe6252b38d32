use std::f64::consts::{PI, TAU};

use wearout_bondgraph::{Expr, GROUND, Part};
use wearout_sim_core::{Balance, Control, Error, FrequencyResponse, Statistic, transient};

use crate::rig::{Rig, assert_close, dc, pulse, sine, switch};

fn low_pass(source: wearout_bondgraph::Waveform, tau: f64) -> Rig {
    let mut rig = Rig::default();
    rig.source("in", source)
        .resistor("in", "out", 1e3)
        .capacitor("out", GROUND, tau / 1e3)
        .observe_node("out");
    rig
}

#[test]
fn a_square_wave_through_a_low_pass_matches_its_closed_form_at_any_stiffness() {
    for tau in [1e-13, 1e-6, 0.01, 0.3, 20.0] {
        let got = low_pass(pulse([0.0, 0.5, 0.0, 1.0]), tau).steady().unwrap();
        let swing = (0.25 / tau).tanh();
        assert_close(got[0], 0.5, 1e-8);
        assert_close(got[1], 0.25 - tau * swing, 1e-7);
        assert_close(got[3] - got[2], swing, 1e-8);
    }
}

#[test]
fn a_time_constant_of_a_billion_periods_keeps_its_digits() {
    let got = low_pass(pulse([0.0, 0.3, 0.0, 1.0]), 1e9).steady().unwrap();
    assert_close(got[0], 0.3, 1e-12);
    assert_close(got[3] - got[2], 0.21e-9, 1e-5);
}

#[test]
fn a_sine_matches_the_frequency_response_and_the_phasor() {
    let mut rig = Rig::default();
    rig.source("in", sine(2.0, 50.0))
        .resistor("in", "a", 3.0)
        .inductor("a", "out", 0.1)
        .capacitor("out", GROUND, 1e-4)
        .observe_node("out");
    let speed = TAU * 50.0;
    let gain = 1.0 / (1.0 - speed * speed * 1e-5).hypot(speed * 3e-4);
    let got = rig.steady().unwrap();
    assert_close(got[1], 2.0 * gain * gain, 1e-8);
    assert_close(got[3], 2.0 * gain, 1e-8);
    let response = FrequencyResponse::new(&rig.system.graph, &rig.system.traces[0].probe, &[])
        .unwrap()
        .at(&[], &[50.0])[0];
    assert_close(response.re.hypot(response.im), gain, 1e-12);
}

#[test]
fn the_overshoot_of_a_fast_ringing_is_located() {
    let mut rig = Rig::default();
    rig.source("in", pulse([0.0, 0.5, 0.0, 1.0]))
        .resistor("in", "a", 0.02)
        .inductor("a", "out", 1e-6);
    rig.capacitor("out", GROUND, 1e-6).observe_node("out");
    let damping = 0.01_f64;
    assert_close(
        rig.steady().unwrap()[3],
        1.0 + (-PI * damping / (1.0 - damping * damping).sqrt()).exp(),
        1e-8,
    );
}

#[test]
fn ramps_drive_a_capacitor_across_the_source() {
    let mut rig = Rig::default();
    rig.source("in", pulse([0.1, 0.2, 0.4, 1.0]))
        .capacitor("in", GROUND, 2.0);
    let current = rig.probes().current("C1").unwrap();
    rig.observe(&current);
    let got = rig.steady().unwrap();
    assert_close(got[1], 400.0 * 0.1 + 25.0 * 0.4, 1e-10);
    assert_close(got[2], -5.0, 1e-10);
}

#[test]
fn a_floating_node_keeps_its_charge() {
    for source in [dc(0.0), sine(1.0, 1.0)] {
        let mut rig = Rig::default();
        rig.source("in", source)
            .resistor("in", "a", 1.0)
            .capacitor("a", "out", 1.0);
        rig.add(
            "C",
            "out",
            GROUND,
            Part::Capacitor {
                capacitance: 3.0.into(),
                initial: 2.0.into(),
            },
        )
        .observe_node("out");
        assert_close(rig.steady().unwrap()[0], 1.5, 1e-9);
    }
}

#[test]
fn a_current_without_limit_is_no_steady_state() {
    for source in [dc(1.0), pulse([0.0, 0.5, 0.0, 1.0])] {
        let mut rig = Rig::default();
        rig.source("in", source)
            .inductor("in", GROUND, 1.0)
            .observe_node("in");
        assert!(matches!(rig.steady(), Err(Error::Unbounded(name)) if name.contains("L1")));
    }
}

#[test]
fn a_negative_resistance_is_unstable() {
    for source in [dc(1.0), sine(1.0, 1.0)] {
        let mut rig = Rig::default();
        rig.source("in", source)
            .resistor("in", "out", -1.0)
            .capacitor("out", GROUND, 1.0)
            .observe_node("out");
        assert_eq!(rig.steady(), Err(Error::Unstable));
    }
}

#[test]
fn two_sources_share_their_common_period_or_say_that_they_have_none() {
    let both = |hertz: f64| {
        let mut rig = Rig::default();
        rig.source("a", sine(2.0, 50.0))
            .source("b", sine(4.0, hertz));
        rig.resistor("a", "out", 1.0)
            .resistor("b", "out", 1.0)
            .observe_node("out");
        rig.steady()
    };
    assert_close(both(60.0).unwrap()[1], 0.5 + 2.0, 1e-8);
    assert!(
        matches!(both(1e6), Err(Error::NoCommonPeriod { sources, .. }) if sources.contains("V2"))
    );
}

#[test]
fn harmonics_are_weighed_one_by_one() {
    let tau = 0.02;
    let mut rig = low_pass(pulse([0.0, 0.3, 0.0, 1.0]), tau);
    let probe = rig.probes().current("C1").unwrap();
    let weighted = rig
        .system
        .measure(&probe, Statistic::Weighted(vec![(2.0, 4.0), (32.0, 1.0)]));
    rig.signal("weighted", weighted);
    let harmonic = |k: f64| {
        let (speed, weight) = (TAU * k * tau, (4.0 * (2.0 / k).sqrt()).clamp(1.0, 4.0));
        weight * 2.0 * ((PI * k * 0.3).sin() / (PI * k)).powi(2) * speed * speed
            / (1.0 + speed * speed)
            / 1e6
    };
    assert_close(
        rig.steady().unwrap()[4],
        (1..3_000_000).map(|k| harmonic(f64::from(k))).sum(),
        1e-5,
    );
}

/// From 10 V, with 1 Ω in the inductor and a 100 Ω load.
fn boost(rig: &mut Rig, duty: Expr) {
    let gate = rig.gate(duty, 1e-5);
    rig.source("in", dc(10.0))
        .resistor("in", "a", 1.0)
        .inductor("a", "sw", 1e-3);
    rig.add("S", "sw", GROUND, switch(gate, false, 0.0, None))
        .add("S", "sw", "out", switch(gate, true, 0.0, None));
    rig.capacitor("out", GROUND, 1e-4)
        .resistor("out", GROUND, 100.0)
        .observe_node("out");
    rig.system.averaged = true;
}

#[test]
fn a_regulator_takes_the_lower_duty_or_says_how_near_it_came() {
    let regulated = |target: f64| {
        let mut rig = Rig::default();
        let var = rig.system.unknown("duty");
        boost(&mut rig, var.into());
        let error = &rig.system.signals[0].value / target - 1.0;
        rig.system.control = Some(Control {
            var,
            range: (0.0, 1.0),
            error,
            dynamics: None,
        });
        rig.signal("duty", var);
        rig.steady()
    };
    // The averaged output is 10·x/(x² + 0.01), where x = 1 − duty: at most 50 V.
    assert_close(regulated(40.0).unwrap()[4], 0.8, 1e-8);
    let Err(Error::Unreachable { nearest, error }) = regulated(100.0) else {
        panic!("100 V was reached")
    };
    assert_close(nearest, 0.9, 1e-6);
    assert_close(error, -0.5, 1e-9);
}

#[test]
fn an_averaged_transient_settles_at_the_averaged_point() {
    let mut rig = Rig::default();
    boost(&mut rig, 0.8.into());
    let waveforms = transient(&rig.system, &rig.system.central_values(), 0.2, 3).unwrap();
    assert_close(waveforms.traces[0][2], 40.0, 1e-7);
}

#[test]
fn a_balance_is_found_even_where_plain_iteration_would_swing() {
    let mut rig = Rig::default();
    let var = rig.system.unknown("rise");
    let ohms = rig.system.define("ohms", (-Expr::from(var)).exp());
    rig.add("I", GROUND, "out", Part::CurrentSource(dc(1.0)))
        .resistor("out", GROUND, ohms)
        .observe_node("out");
    let equals = 3.0 * 3.0_f64.exp() * &rig.system.signals[0].value;
    rig.system.balances.push(Balance {
        var,
        guess: 0.0.into(),
        equals,
    });
    assert_close(rig.steady().unwrap()[0], (-3.0_f64).exp(), 1e-7);
}

#[test]
fn inductors_in_series_beside_a_huge_resistance_are_right_or_refused() {
    let mut answered = 0;
    for ohms in [1e6, 1e8, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16] {
        let mut rig = Rig::default();
        rig.source("in", pulse([0.0, 0.5, 0.0, 1.0]))
            .inductor("in", "mid", 0.13)
            .resistor("mid", GROUND, ohms);
        rig.inductor("mid", "out", 0.37)
            .resistor("out", GROUND, 0.7)
            .observe_node("out");
        match rig.steady() {
            Ok(got) => {
                assert_close(got[3] - got[2], 0.35_f64.tanh(), 1e-3);
                answered += 1;
            }
            Err(error) => assert!(matches!(error, Error::TooStiff | Error::NotFinite(_))),
        }
    }
    assert!((4..9).contains(&answered), "{answered}");
}

#[test]
fn a_state_that_is_zero_by_symmetry_does_not_stall_a_stiff_circuit() {
    let mut rig = Rig::default();
    rig.source("in", pulse([0.0, 0.5, 0.0, 1.0]));
    for (node, scale) in [("a", 1.0), ("b", 3.0)] {
        rig.resistor("in", node, 0.7 * scale)
            .capacitor(node, GROUND, 0.11 / scale);
    }
    rig.resistor("a", "c", 1.0).capacitor("c", "b", 1e-10);
    let across = rig.probes().across("C3").unwrap();
    rig.observe(&across);
    assert!(
        rig.steady()
            .unwrap()
            .iter()
            .all(|value| value.abs() < 1e-12)
    );
}

#[test]
fn averaging_over_a_state_that_is_faster_than_the_period_is_refused() {
    let mut rig = Rig::default();
    boost(&mut rig, 0.5.into());
    rig.network.remove("C1");
    rig.inductor("out", "foil", 1e-8)
        .capacitor("foil", GROUND, 1e-4);
    rig.system = Default::default();
    rig.system.averaged = true;
    rig.observe_node("out");
    assert!(matches!(rig.steady(), Err(Error::Averaging { .. })));
}
