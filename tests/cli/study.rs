//! `sweep`, `solve` and `mtbf`.

use serde_json::json;

use crate::common::{Folder, assert_close};
use crate::{RATED, life_h, numbers, population, rated, words};

const SOLVE_AMBIENT: &str = "solve --for environment.ambient --between";

fn regulated(more: &str) -> Folder {
    let text = RATED.replace("fixed-duty, duty: 0.3", "regulated, output: 5 V");
    Folder::with("scenario.yaml", text + more)
}

#[test]
fn a_sweep_walks_its_first_key_slowest() {
    let folder = rated(
        "sweep:\n  environment.ambient: [85 C, 95 C]\n  capacitors.C1.rating.endurance: [1000 h, \
         3000 h, 6000 h]\nrequire: {b10: 5000 h}",
    );
    let result = folder.run(&words("sweep --json")).exits(3).json();
    let cases = result["cases"].as_array().unwrap();
    let lives_h = [
        Some(4000.0),
        Some(12e3),
        None,
        Some(2000.0),
        Some(6000.0),
        Some(12e3),
    ];
    assert_eq!(cases.len(), lives_h.len());
    for (case, life_h) in cases.iter().zip(lives_h) {
        match life_h {
            Some(life_h) => assert_close(&case["life"]["b50_h"], life_h, 1e-5),
            None => assert!(case["life"]["b50_h"].is_null()),
        }
        assert_eq!(
            case["requirements"][0]["met"],
            life_h.is_none_or(|h| h > 5000.0)
        );
    }
    assert_eq!(
        cases[3]["set"],
        json!({"environment.ambient": 95.0, "capacitors.C1.rating.endurance": 1000.0})
    );
    folder
        .run(&["sweep"])
        .prints(&["met in 4", "> 20,000 h", "MISSED"]);
}

#[test]
fn a_case_with_no_result_keeps_its_row() {
    let folder = regulated("sweep: {circuit.input_voltage: [12 V, 0.1 V]}");
    let cases = &folder.json(&["sweep"])["cases"];
    assert_close(&cases[0]["life"]["b50_h"], 8000.0, 1e-5);
    assert!(cases[1]["life"].is_null() && cases[1]["error"].is_string());
    let ran = folder.run(&["sweep"]).prints(&["no result"]);
    ran.complains(&["no result with circuit.input_voltage = 100 mV"]);

    regulated("sweep: {circuit.input_voltage: [0.1 V]}")
        .run(&["sweep"])
        .exits(2);
    let negative = rated("sweep: {circuit.load: [5 Ohm, -5 Ohm]}");
    negative.run(&["sweep"]).exits(2).complains(&["load"]);
    rated("")
        .run(&["sweep"])
        .exits(2)
        .complains(&["sweep", "missing"]);
}

#[test]
fn solve_reaches_past_the_duration_and_takes_negative_ends() {
    let line = format!("{SOLVE_AMBIENT} -20C 100C --target b10=50000h");
    let result = rated("").json(&words(&line));
    assert_close(&result["value"], 105.0 - 10.0 * 25_f64.log2(), 1e-4);
    assert_eq!(result["met_above"], false);
    let ran = rated("").run(&words(&line));
    ran.prints(&["environment.ambient must be at most 58.56 °C"]);
}

#[test]
fn solve_gives_both_ends_when_cold_and_heat_each_end_life() {
    let folder = Folder::new();
    folder.run(&["init"]);
    let line = format!("{SOLVE_AMBIENT} -40C 105C --target b10=5y --set monte_carlo.samples=20");
    let result = folder.json(&words(&line));
    let window = numbers(&result["met_ranges"][0]);
    assert_eq!(result["value"], window[1]);
    for (ambient_c, status) in [
        (window[0] - 0.01, 3),
        (window[0] + 0.01, 0),
        (window[1] - 0.01, 0),
        (window[1] + 0.01, 3),
    ] {
        let line = format!(
            "run --set require.b10=5y --set monte_carlo.samples=20 --set \
             environment.ambient={ambient_c}C"
        );
        folder.run(&words(&line)).exits(status);
    }
}

#[test]
fn the_solved_value_meets_the_requirement_when_run() {
    let folder = population(200, "require: {b10: 10000 h}");
    let path = "capacitors.C1.rating.endurance";
    let result = folder.json(&["solve", "--for", path, "--between", "100h", "20000h"]);
    let value = result["value"].as_f64().unwrap();
    for (factor, status) in [(1.0001, 0), (0.9999, 3)] {
        let set = format!("{path}={}h", value * factor);
        folder.run(&["run", "--set", &set]).exits(status);
    }
}

#[test]
fn solve_says_when_no_value_or_every_value_will_do() {
    let folder = rated("");
    for (target_h, status, outcome, sentence) in [
        (
            life_h(70.0),
            3,
            "none_meets",
            "No value of environment.ambient",
        ),
        (
            life_h(101.0),
            0,
            "all_meet",
            "Every value of environment.ambient",
        ),
    ] {
        let line = format!("{SOLVE_AMBIENT} 100C 80C --target b50={target_h}h");
        folder.run(&words(&line)).exits(status).prints(&[sentence]);
        let result = folder.run(&words(&(line + " --json"))).json();
        assert!(result["value"].is_null() && result["outcome"] == outcome);
    }
    let idle = "solve --for circuit.inductance --between 10uH 50uH --target b50=1000h";
    folder.run(&words(idle)).complains(&["no effect"]);
}

#[test]
fn solve_refuses_a_question_that_makes_no_sense() {
    for (line, word) in [
        (
            "--for environment.ambient --between 60C 60C --target b10=1y",
            "different",
        ),
        (
            "--for environment.ambient --between 60V 90V --target b10=1y",
            "60V",
        ),
        (
            "--for environment.ambiant --between 60C 90C --target b10=1y",
            "ambient",
        ),
        (
            "--for environment.ambient --between 60C 90C --target mtbf=1y",
            "b10=",
        ),
        ("--for environment.ambient --between 60C 90C", "--target"),
    ] {
        let line = format!("solve {line}");
        rated("").run(&words(&line)).exits(2).complains(&[word]);
    }
}

#[test]
fn mtbf_takes_its_stress_from_the_circuit_and_stands_beside_wear_out() {
    let folder = regulated(
        "handbook:\n  environment: GF\n  parts:\n    - {name: C1, style: CU, quality: \
         commercial}\n    - {name: rest, failure_rate: 2}\nsweep: {environment.ambient: [85 C, 95 \
         C]}",
    );
    let steady = &folder.json(&["steady"])["signals"];
    let ripple_rms = steady["output.ripple_rms"].as_f64().unwrap();
    let stress = (5.0 + 2_f64.sqrt() * ripple_rms) / 16.0;
    let rate = |ambient_c: f64| {
        let pi_t = (-0.35 / 8.617e-5 * (1.0 / (ambient_c + 273.0) - 1.0 / 298.0)).exp();
        2.0 + 0.00012 * pi_t * 470_f64.powf(0.23) * ((stress / 0.6).powi(5) + 1.0) * 100.0
    };
    let result = folder.json(&["mtbf"]);
    assert_close(&result["mtbf_h"], 1e6 / rate(85.0), 1e-4);
    assert_close(&result["life"]["b10_h"], 8000.0, 1e-5);
    assert_close(
        &result["cases"][1]["failures_per_million_hours"],
        rate(95.0),
        1e-4,
    );
    assert_close(&result["cases"][1]["life"]["b10_h"], 4000.0, 1e-5);
    let (curve, survival) = (&result["against_temperature"], &result["reliability"]);
    assert_close(
        &curve["failures_per_million_hours"][4],
        rate(numbers(&curve["at"])[4]),
        1e-4,
    );
    let time_h = numbers(&survival["time_h"])[9];
    assert_close(
        &survival["probability"][9],
        (-1e-6 * rate(85.0) * time_h).exp(),
        1e-4,
    );
    folder
        .run(&["mtbf"])
        .prints(&["MTBF: ", "Life: 8000 h", "not a life"]);
}

#[test]
fn solve_finds_the_fewest_cans() {
    // Cans in parallel divide the ripple, so a limit on it sets their number.
    let folder = rated("limits: {output.ripple_pp: {max: 40 mV}}");
    let line = "solve --for capacitors.C1.parallel --between 1 12 --target b10=6000h";
    let result = folder.json(&words(line));
    let cans = result["value"].as_f64().unwrap();
    let trials = result["trials"].as_array().unwrap();
    assert!(
        trials
            .iter()
            .all(|trial| trial["value"].is_f64() && trial["error"].is_null())
    );
    for (cans, status) in [(cans, 0), (cans - 1.0, 3)] {
        let line = format!("run --set require.b10=6000h --set capacitors.C1.parallel={cans}");
        folder.run(&words(&line)).exits(status);
    }
    let halves = folder.run(&words(&line.replace("1 12", "1.5 12")));
    halves.exits(2).complains(&["whole number"]);
}

#[test]
fn a_sweep_of_parts_warns_if_the_scenario_hides_their_figures() {
    let folder = rated("sweep: {capacitors.C1.part: [EEUFR1V471, UPW1E102MHD]}");
    let ran = folder.run(&["sweep"]).exits(0);
    ran.complains(&["`capacitance`, `esr`", "overrides every part"]);
    let bare = folder.run(&["sweep", "--set", "capacitors.C1={part: EEUFR1V471}"]);
    assert!(!bare.exits(0).stderr.contains("overrides"));
}

#[test]
fn a_sweep_of_equal_lives_gives_no_range() {
    let ran = rated("sweep: {circuit.load: [5 Ohm, 6 Ohm]}").run(&["sweep"]);
    ran.prints(&["in 2 cases: 8000 h\n"]);
}
