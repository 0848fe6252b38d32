use crate::common::{Folder, assert_close};
use crate::scenario;

const LAW: &str = "aging:\n  - {law: evaporation, rate: 3e-5 /h, at: 105 C}";
const LIFE: &str = "life: {duration: 20000 h, points: 11}\n";

/// Capacitance and ESR every 200 h up to 2000 h, for a given volume of electrolyte.
fn readings(new_mohm: f64, volume: impl Fn(f64) -> f64) -> String {
    let row = |step: i32| {
        let time_h = 200.0 * f64::from(step);
        let left = volume(time_h);
        format!("{time_h},{},{}\n", 2200.0 * left, new_mohm / (left * left))
    };
    let rows: String = (0..=10).map(row).collect();
    format!("time (h),C (uF),ESR (mOhm)\n{rows}")
}

const RUN: [&str; 4] = ["run", "s.yaml", "--measured", "C1=t.csv"];

#[test]
fn a_fast_units_life_is_that_of_its_own_rate() {
    let folder = Folder::with("s.yaml", scenario(LAW, 105.0, LIFE));
    folder.write("t.csv", readings(50.0, |time_h| (-6e-5 * time_h).exp()));
    let run = folder.json(&RUN);
    // A fifth of the capacitance is gone at ln(1/0.8) over the rate.
    let left_h = 1.25_f64.ln() / 6e-5 - 2000.0;
    let remaining = &run["remaining"];
    assert_close(&remaining["rul_h"], left_h, 0.01);
    assert!(
        remaining["rul_p05_h"].as_f64().unwrap() < left_h
            && left_h < remaining["rul_p95_h"].as_f64().unwrap()
    );
    assert_eq!(run["warnings"], serde_json::json!([]));
}

#[test]
fn the_units_own_esr_sets_when_the_ripple_limit_is_reached() {
    let rest = format!("{LIFE}limits:\n  output.ripple_pp: {{max: 300 mV}}\n");
    let folder = Folder::with("s.yaml", scenario(LAW, 105.0, &rest));
    folder.write("t.csv", readings(65.0, |time_h| (-4.5e-5 * time_h).exp()));
    let known = [
        "--set",
        "capacitors.C1.esr=65 mOhm",
        "--set",
        "capacitors.C1.aging.0.rate=4.5e-5",
    ];
    let life_h = folder.json(&[&RUN[..2], &known].concat())["life"]["b50_h"]
        .as_f64()
        .unwrap();
    folder
        .run(&RUN)
        .exits(0)
        .complains(&["C1.esr is first read as 65 mΩ"]);
    let loose = ["--set", "capacitors.C1.esr={median: 50 mOhm, log_sd: 0.3}"];
    assert_close(
        &folder.json(&[&RUN[..], &loose].concat())["remaining"]["rul_h"],
        life_h - 2000.0,
        0.02,
    );
}

#[test]
fn readings_that_the_laws_cannot_explain_are_warned_of() {
    let folder = Folder::with("s.yaml", scenario(LAW, 105.0, LIFE));
    folder.write(
        "t.csv",
        readings(50.0, |time_h| 1.0 - 0.15 * (time_h / 2000.0).powi(4)),
    );
    folder
        .run(&RUN)
        .exits(0)
        .complains(&["cannot explain", "C1.capacitance"]);
}

#[test]
fn the_capacitor_and_the_unit_must_be_clear() {
    let folder = Folder::with("s.yaml", scenario(LAW, 105.0, LIFE));
    folder.write(
        "t.csv",
        "time_h,A (uF),B (uF)\n0,2200,2200\n900,2140,2100\n",
    );
    folder.run(&RUN).exits(2).complains(&["2 units", "t.csv#A"]);
    let run = |given| folder.run(&["run", "s.yaml", "--measured", given]);
    run("C1=t.csv#B").exits(0);
    run("C2=t.csv#B").exits(2).complains(&["C2"]);
    run("t.csv").exits(2).complains(&["C1=readings.csv"]);
}
