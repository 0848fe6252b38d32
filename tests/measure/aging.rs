use crate::common::{Folder, assert_close};
use crate::{data, numbers, scenario};

#[test]
fn the_published_data_give_the_published_laws() {
    let (folder, converter, nasa) = (
        Folder::new(),
        data("converter_esr_25c.csv"),
        data("nasa_eos.csv"),
    );
    let fit = folder.json(&[
        "fit",
        "aging",
        &converter,
        "--law",
        "arrhenius-esr",
        "--temperature",
        "25C",
    ]);
    assert_close(&fit["parameters"]["k"]["value"], 1182.8, 1e-4);
    assert_close(&fit["parameters"]["k"]["se"], 32.669, 1e-3);
    let fit = folder.json(&[
        "fit",
        "aging",
        &nasa,
        "--law",
        "capacitance-loss",
        "--exclude",
        "6",
    ]);
    assert_close(&fit["parameters"]["alpha"]["value"], 0.016267, 1e-4);
    assert_close(&fit["parameters"]["beta"]["value"], -0.5653, 1e-3);
    assert_close(&fit["residual_variance"], 2.1879, 1e-3);
    assert_eq!(fit["units"]["6"]["excluded"], true);
}

#[test]
fn each_printed_block_makes_the_simulator_follow_the_fitted_curve() {
    let oven = std::fs::read_to_string(data("oven.csv")).unwrap();
    let hottest: Vec<&str> = oven
        .lines()
        .filter(|line| !line.starts_with(['A', 'B']))
        .collect();
    let folder = Folder::with("one.csv", hottest.join("\n"));
    folder.write("three.csv", &oven);
    for (file, law, signal) in [
        ("one.csv", "arrhenius-esr", "esr"),
        ("three.csv", "arrhenius-esr", "esr"),
        ("one.csv", "evaporation", "esr"),
        ("three.csv", "evaporation", "capacitance"),
        ("one.csv", "volume-polynomial", "capacitance"),
        ("one.csv", "volume-polynomial", "esr"),
        ("one.csv", "capacitance-loss", "capacitance"),
        ("one.csv", "datasheet", "capacitance"),
        ("one.csv", "datasheet", "esr"),
    ] {
        let fit = folder.json(&["fit", "aging", file, "--law", law, "--signal", signal]);
        // The coolest oven, so that a fitted activation energy is put to use.
        let curve = &fit["curves"][0];
        let (block, celsius) = (
            fit["aging"].as_str().unwrap(),
            curve["temperature_c"].as_f64().unwrap(),
        );
        folder.write(
            "s.yaml",
            scenario(block, celsius, "life: {duration: 3000 h, points: 61}"),
        );
        let signals = &folder.json(&["run", "s.yaml"])["signals"];
        let (name, new) = if signal == "esr" {
            ("C1.esr_ratio", 1.0)
        } else {
            ("C1.capacitance_loss", 0.0)
        };
        for (simulated, fitted) in numbers(&signals[name]["p50"])
            .iter()
            .zip(numbers(&curve["fitted_pct"]))
        {
            let simulated = 100.0 * (simulated - new);
            assert!(
                (simulated - fitted).abs() < 2e-3 * (1.0 + fitted),
                "{law} {signal}: {simulated} {fitted}"
            );
        }
    }
}

#[test]
fn an_oven_test_gives_back_the_law_that_made_it() {
    let folder = Folder::new();
    let args = [
        "fit",
        "aging",
        &data("oven.csv"),
        "--law",
        "evaporation",
        "--out",
        "out",
    ];
    let fit = folder.json(&args);
    // Four units an oven whose paces differ by 10 % fix the energy to about 3.5 %.
    assert_close(&fit["parameters"]["activation_energy"]["value"], 0.65, 0.07);
    assert_close(&fit["unit_log_sd"], 0.1, 0.4);
    assert_eq!(fit["curves"].as_array().unwrap().len(), 3);
    folder
        .run(&args)
        .exits(0)
        .prints(&["aging:\n  - law: evaporation", "log_sd", "RMSPE"]);
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_remedy() {
    let folder = Folder::with(
        "t.csv",
        "unit,time_h,ESR (mOhm)\nA,0,50\nA,100,55\nA,200,61\n",
    );
    let fit = |rest: &[&str]| folder.run(&[&["fit", "aging", "t.csv", "--law"], rest].concat());
    fit(&["arrhenius-esr"])
        .exits(2)
        .complains(&["--temperature"]);
    fit(&["capacitance-loss"])
        .exits(2)
        .complains(&["t.csv:1", "capacitance"]);
    fit(&["evaporation", "--exclude", "B"])
        .exits(2)
        .complains(&["no unit `B`"]);
    fit(&["evaporation", "--exclude", "A"])
        .exits(2)
        .complains(&["no unit is left"]);
    fit(&["evaporation", "--temperature", "900C"])
        .exits(2)
        .complains(&["900"]);
    fit(&["evaporation"]).exits(0).complains(&["--temperature"]);
}
