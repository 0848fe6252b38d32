use crate::common::{Folder, assert_close};
use crate::data;

#[test]
fn a_list_of_sweeps_becomes_the_readings_that_a_law_is_fitted_to() {
    let folder = Folder::new();
    let fit = folder.json(&[
        "fit",
        "impedance",
        &data("sweeps/list.csv"),
        "--esl",
        "--out",
        "out",
    ]);
    for (name, value) in [("esr", 0.05), ("capacitance", 2200e-6), ("esl", 15e-9)] {
        assert_close(&fit["parameters"][name]["value"], value, 0.01);
    }
    assert_eq!(fit["sweeps"][3]["age_h"], 3000.0);
    for signal in ["capacitance", "esr"] {
        let law = folder.json(&[
            "fit",
            "aging",
            "out/readings.csv",
            "--law",
            "evaporation",
            "--signal",
            signal,
        ]);
        assert_close(&law["parameters"]["rate"]["value"], 3.0805e-5, 0.03);
    }
    assert!(
        folder.json(&["rul", "out/readings.csv"])["units"]["1"]["predictions"][2]["rul_h"].is_f64()
    );
}

#[test]
fn sweeps_are_chosen_by_number_and_band_and_given_their_ages() {
    let (folder, new, worn) = (
        Folder::new(),
        data("sweeps/0h.csv"),
        data("sweeps/3000h.csv"),
    );
    let run =
        |rest: &[&str]| folder.run(&[&["fit", "impedance", &new, &worn, "--json"], rest].concat());
    run(&[]).exits(0).complains(&["poor fit", "--esl"]);
    let fit = run(&["--sweep", "2", "--to", "10kHz", "--ages", "125d"])
        .exits(0)
        .json();
    assert_close(
        &fit["parameters"]["esr"]["value"],
        0.05 * (2.0 * 3.0805e-5 * 3000_f64).exp(),
        0.01,
    );
    assert_eq!(fit["sweeps"][0]["age_h"], 3000.0);
    run(&["--sweep", "3"]).exits(2).complains(&["1 to 2"]);
    run(&["--ages", "0"]).exits(2).complains(&["2 ages"]);
    run(&["--from", "1GHz"])
        .exits(2)
        .complains(&["there are 0"]);
}

#[test]
fn a_list_that_names_itself_or_no_file_is_refused() {
    let folder = Folder::with("list.csv", "file,age_h\nlist.csv,0\n");
    folder
        .run(&["fit", "impedance", "list.csv"])
        .exits(2)
        .complains(&["list.csv:1"]);
    folder.write("list.csv", "file,age_h\ngone.z,0\n");
    folder
        .run(&["fit", "impedance", "list.csv"])
        .exits(2)
        .complains(&["gone.z", "no such file"]);
}
