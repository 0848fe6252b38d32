//! Each ageing law against its closed form.

use std::f64::consts::PI;

use super::*;

const BOLTZMANN_EV_PER_K: f64 = 8.617_333_262e-5;
const RATED: &str = "rating: {temperature: 105 C, endurance: 5000 h}";

fn stored(capacitor: &str, laws: &str, ambient_c: f64) -> String {
    let rest = format!("environment: {{ambient: {ambient_c} C}}");
    scenario(SHELF, &format!("{capacitor}, aging: [{laws}]"), &rest)
}

fn evaporation_speed(from_c: f64, to_c: f64) -> f64 {
    (0.65 / BOLTZMANN_EV_PER_K * (1.0 / (from_c + 273.15) - 1.0 / (to_c + 273.15))).exp()
}

#[test]
fn arrhenius_esr_lowers_the_conductance_linearly() {
    let text = stored(PLAIN, "{law: arrhenius-esr, k: 1182.8 /h}", 30.0);
    let rate = 1182.8 * (-4700.0 / 303.0_f64).exp();
    let aged = steady(&["--age", "4000h"], &text);
    assert_near(aged("C1.esr"), 0.05 / (1.0 - rate * 4000.0), 1e-5);
    assert_near(aged("C1.capacitance"), 2200e-6, 1e-12);
    assert_near(
        aged("C1.life_used"),
        rate * 4000.0 / (1.0 - 1.0 / 2.8),
        1e-5,
    );
    assert_near(life_h(&text), (1.0 - 1.0 / 2.8) / rate, 1e-5);
}

#[test]
fn evaporation_raises_only_the_electrolytes_resistance() {
    let law = "{law: evaporation, rate: 3e-5 /h, at: 105 C}";
    let left = (-3e-5 * evaporation_speed(105.0, 85.0) * 20_000.0).exp();
    for (model, share) in [("m3", 1.0), ("m2", 50.0 / 71.2), ("m1", 50.0 / 71.2)] {
        let text = stored(&format!("{PLAIN}, model: {model}"), law, 85.0);
        let aged = steady(&["--age", "20000h"], &text);
        assert_near(aged("C1.capacitance"), 2200e-6 * left, 1e-5);
        assert_near(
            aged("C1.esr"),
            0.05 * (1.0 - share + share / left.powi(2)),
            1e-5,
        );
    }
}

#[test]
fn the_factors_of_two_laws_multiply() {
    let laws = "{law: arrhenius-esr, k: 25 /h}, {law: evaporation, rate: 3e-5 /h, at: 105 C}";
    let text = stored("model: m2, rc: 20 mOhm, re: 50 mOhm, cc: 1 mF", laws, 105.0);
    let conductance = 1.0 - 25.0 * (-4700.0 / 378.0_f64).exp() * 5000.0;
    let esr = (0.02 + 0.05 / (-0.15_f64).exp().powi(2)) / conductance;
    assert_near(steady(&["--age", "5000h"], &text)("C1.esr"), esr, 1e-5);
}

#[test]
fn geometry_gives_the_values_and_the_rate() {
    let geometry = "geometry: {radius: 5 mm, height: 20 mm, area: 0.5, anode_thickness: 1 um, \
                    cathode_thickness: 40 nm, permittivity: 9, resistivity: 1e5, path_factor: 10}";
    let law = "{law: evaporation, flux: 1e18, molecule_volume: 9e-29, at: 105 C}";
    let aged = steady(&["--age", "3000h"], &stored(geometry, law, 105.0));
    let volume_m3 = PI * 25e-6 * 0.02 - 0.5 * 1.04e-6;
    let left = (-0.5 * 1e18 * 9e-29 / volume_m3 * 3000.0).exp();
    assert_near(
        aged("C1.capacitance"),
        left * 2.0 * 9.0 * 8.854_187_8e-12 * 0.5 / 40e-9,
        1e-5,
    );
    assert_near(
        aged("C1.esr"),
        1e5 * 40e-9 * 10.0 / (2.0 * 0.5) / left.powi(2),
        1e-5,
    );
}

#[test]
fn the_volume_polynomial_is_held_where_it_turns() {
    let text = stored(PLAIN, "{law: volume-polynomial}", 105.0);
    let left = |time_h: f64| 1.0 - (0.01613 - 3.8077e-7 * time_h) * time_h / 523.6112;
    for (age, time_h) in [("3000h", 3000.0), ("60000h", 0.01613 / (2.0 * 3.8077e-7))] {
        let aged = steady(&["--age", age], &text);
        assert_near(aged("C1.capacitance"), 2200e-6 * left(time_h), 1e-6);
        assert_near(aged("C1.esr_ratio"), left(time_h).powi(-2), 1e-6);
    }
    attempt(&["steady", "--age", "5000h"], &text).complains(&["3400 h", "extrapolated"]);
    let cooler = stored(PLAIN, "{law: volume-polynomial}", 60.0);
    attempt(&["steady"], &cooler).complains(&["no temperature term", "45 K"]);
}

#[test]
fn capacitance_loss_follows_its_exponential_in_scaled_time() {
    let law = "{law: capacitance-loss, alpha: 0.0163 /h, beta: -0.5653 %, acceleration: 0.5}";
    assert_near(
        life_h(&stored(PLAIN, law, 25.0)),
        2.0 * 20.5653_f64.ln() / 0.0163,
        1e-5,
    );
}

#[test]
fn every_law_stops_when_the_capacitor_is_dry() {
    for (law, signal, dry) in [
        ("{law: arrhenius-esr, k: 1000 /h}", "C1.esr", 50.0),
        (
            "{law: evaporation, rate: 1e-3 /h, at: 105 C}",
            "C1.esr",
            50.0,
        ),
        (
            "{law: volume-polynomial, theta2: 0.1, theta3: -1e-6}",
            "C1.esr",
            50.0,
        ),
        ("{law: datasheet}", "C1.esr", 50.0),
        (
            "{law: capacitance-loss, alpha: 0.01 /h}",
            "C1.capacitance",
            2.2e-6,
        ),
    ] {
        let run = result(&["run"], &stored(&format!("{PLAIN}, {RATED}"), law, 105.0));
        assert_near(
            *numbers(&run["signals"][signal]["p50"]).last().unwrap(),
            dry,
            1e-3,
        );
        assert_eq!(run["life"]["dry"]["C1"], 1, "{law}");
    }
}

#[test]
fn calibrated_laws_agree_at_the_rating_and_part_at_65_c() {
    let arrhenius = (4700.0 * (1.0 / 338.0 - 1.0 / 378.0_f64)).exp();
    for (law, gain) in [
        ("datasheet", 16.0),
        ("evaporation", evaporation_speed(65.0, 105.0)),
        ("arrhenius-esr", arrhenius),
    ] {
        for limits in [
            "",
            ", end_of_life: {capacitance_loss: 30 %, esr_ratio: 1.5}",
        ] {
            let part = format!(
                "{PLAIN}, model: m2, rating: {{temperature: 105 C, endurance: 5000 h{limits}}}"
            );
            let life_at = |ambient_c| life_h(&stored(&part, &format!("{{law: {law}}}"), ambient_c));
            assert_near(life_at(105.0), 5000.0, 1e-5);
            assert_near(life_at(65.0), 5000.0 * gain, 1e-5);
        }
    }
}

#[test]
fn self_heating_speeds_ageing_as_a_direct_integration_says() {
    let capacitor =
        format!("{PLAIN}, thermal_resistance: 40 K/W, aging: [{{law: arrhenius-esr, k: 300 /h}}]");
    let text = scenario(
        &ripple_rig(2.0, 1e4),
        &capacitor,
        "environment: {ambient: 40 C}",
    );
    // The time to lose each slice of conductance, at the core temperature that it then has.
    let (slices, span) = (10_000, 1.0 - 1.0 / 2.8);
    let hours = (0..slices).map(|slice| {
        let conductance = 1.0 - span * (f64::from(slice) + 0.5) / f64::from(slices);
        let core_c = 40.0 + 40.0 * 4.0 * 0.05 / conductance;
        span / f64::from(slices) / (300.0 * (-4700.0 / (core_c + 273.0)).exp())
    });
    assert_near(life_h(&text), hours.sum(), 1e-4);
}
