use serde_json::Value;

use crate::common::{Folder, assert_close};
use crate::data;

fn lives(unit: &Value) -> Vec<f64> {
    let predictions = unit["predictions"].as_array().unwrap().iter();
    predictions.map(|p| p["rul_h"].as_f64().unwrap()).collect()
}

/// The NASA table with only the rows whose unit and time pass.
fn nasa(keep: impl Fn(f64, f64) -> bool) -> String {
    let table = std::fs::read_to_string(data("nasa_eos.csv")).unwrap();
    let is_kept = |line: &&str| {
        let mut cells = line.split(',').filter_map(|cell| cell.parse().ok());
        cells
            .next()
            .zip(cells.next())
            .is_none_or(|(unit, time_h)| keep(unit, time_h))
    };
    table.lines().filter(is_kept).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_kalman_method_reproduces_the_papers_table() {
    let args = [
        "rul",
        &data("nasa_eos.csv"),
        "--method",
        "kalman",
        "--robust",
        "--leave-one-out",
    ];
    let rul = Folder::new().json(&args);
    // Celaya and others, table 3, tests T2 and T6.
    for (unit, printed) in [
        (
            "2",
            [
                158.84, 131.32, 117.01, 92.69, 67.28, 44.01, 30.67, 17.23, 1.07,
            ],
        ),
        (
            "6",
            [
                159.89, 125.91, 116.41, 95.42, 65.71, 53.75, 39.95, 25.6, 8.45,
            ],
        ),
    ] {
        let found = lives(&rul["units"][unit]);
        assert_eq!(found.len(), printed.len());
        assert!(
            found.iter().zip(printed).all(|(a, b)| (a - b).abs() < 0.05),
            "{found:?}"
        );
    }
    assert_close(&rul["units"]["2"]["eol_h"], 175.04, 1e-4);
    assert!(rul["units"]["1"]["eol_h"].is_null());
}

#[test]
fn the_default_method_is_more_accurate_than_the_papers() {
    let rul = Folder::new().json(&["rul", &data("nasa_eos.csv"), "--leave-one-out"]);
    let accuracy = &rul["relative_accuracy"];
    assert_eq!(accuracy["count"], 44);
    assert!(accuracy["mean"].as_f64().unwrap() >= 86.0, "{accuracy}");
    assert!(accuracy["median"].as_f64().unwrap() >= 94.0, "{accuracy}");
}

#[test]
fn a_units_own_future_reaches_no_prediction_by_any_route() {
    let folder = Folder::with(
        "cut.csv",
        nasa(|unit, time_h| unit != 3.0 || time_h < 100.0),
    );
    folder.write(
        "own.csv",
        nasa(|unit, time_h| unit == 3.0 && time_h < 100.0),
    );
    folder.write("others.csv", nasa(|unit, _| unit != 3.0));
    let whole = data("nasa_eos.csv");
    for method in ["fleet", "kalman"] {
        let third = |args: &[&str]| {
            lives(&folder.json(&[&["rul", "--method", method], args].concat())["units"]["3"])
        };
        let expected = &third(&[&whole])[..4];
        assert_eq!(third(&["cut.csv"]), expected);
        assert_eq!(third(&["own.csv", "--train", "others.csv"]), expected);
        assert_eq!(third(&["own.csv", "--train", &whole]), expected);
    }
}

#[test]
fn a_lone_unit_is_extended_to_an_esr_ratio() {
    let rows: String = (0..=10)
        .map(|k| format!("{},{}\n", 100 * k, 50 + 5 * k))
        .collect();
    let folder = Folder::with("t.csv", format!("time_h,ESR (mOhm)\n{rows}"));
    for (args, life_h) in [(&[][..], 800.0), (&["--threshold", "2.5x"], 500.0)] {
        let ran = folder.run(&[&["rul", "t.csv", "--json"], args].concat());
        let rul = ran.exits(0).complains(&["--train"]).json();
        assert_close(&rul["units"]["1"]["predictions"][9]["rul_h"], life_h, 0.05);
    }
    folder
        .run(&["rul", "t.csv", "--method", "kalman"])
        .exits(2)
        .complains(&["--train"]);
    folder
        .run(&["rul", "t.csv", "--alpha", "3"])
        .exits(2)
        .complains(&["--alpha"]);
}

#[test]
fn a_reading_exactly_at_the_threshold_ends_the_life() {
    let folder = Folder::with("t.csv", "time_h,esr\n0,90\n10,108\n20,126\n30,144\n");
    let rul = folder.json(&["rul", "t.csv", "--threshold", "1.4x"]);
    assert_eq!(rul["units"]["1"]["eol_h"], 20.0);
    assert_eq!(rul["relative_accuracy"]["count"], 1);
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let run = |threads| {
        Folder::new().json(&[
            "rul",
            &data("oven.csv"),
            "--threshold",
            "8%",
            "--threads",
            threads,
        ])
    };
    assert_eq!(run("1"), run("3"));
}
