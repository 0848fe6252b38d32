//! However a file is saved or spelt, it gives the clean file's result.

use serde_json::Value;

use crate::common::{Folder, assert_close};
use crate::{RAIL, changed, extended};

#[track_caller]
fn steady(folder: &Folder) -> (Value, Value) {
    let mut result = folder.json(&["steady", "s.yaml"]);
    (result["signals"].take(), result["scenario"].take())
}

/// The text as various editors save it. It may hold µ and °, which are the same in Windows-1252.
fn savings(text: &str) -> [Vec<u8>; 5] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r").into_bytes(),
        windows.into_bytes(),
    ]
}

#[test]
fn spelling_does_not_change_the_result() {
    let clean = steady(&Folder::with("s.yaml", RAIL));
    for (from, to) in [
        ("2200 uF", "2200\u{3bc}F"),
        ("2200 uF", "2m2"),
        ("50 mOhm", "50 m\u{2126}"),
        ("2.5 Ohm", "2R5"),
        ("2.5 Ohm", "2,5 Ω"),
        ("2.5 Ohm", "'2.5'"),
        ("47 uH", "47e-6"),
        ("0.16", "0,16"),
        ("0.16", "16 %"),
        ("30 C", "86 °F"),
        ("buck-boost", "Buck_Boost"),
        ("  load: 2.5 Ohm", "\u{a0}\u{a0}load:\u{a0}2.5\u{a0}Ohm"),
        ("      - law", "        law"),
        ("version: 1", "---\nversion: 1.0 # a note"),
    ] {
        assert_eq!(
            steady(&Folder::with("s.yaml", changed(from, to))),
            clean,
            "{to}"
        );
    }
}

#[test]
fn encoding_does_not_change_the_result_of_any_file() {
    let scenario = extended(
        "part_files: [parts.yaml]\nprofile: {file: log.csv, time: time, columns: {environment.ambient: T}}",
    );
    let scenario = scenario
        .replace("capacitance: 2200 uF", "part: MINE")
        .replace("47 uH", "47 µH");
    let files = [
        ("s.yaml", scenario.as_str()),
        (
            "parts.yaml",
            "MINE:\n  capacitance: 1500 µF\n  rating: {voltage: 16 V, temperature: 105 °C, endurance: 2000 h}\n",
        ),
        ("log.csv", "time (h),T (°F)\n0,50\n12,104\n"),
    ];
    let folder = Folder::new();
    files
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    let clean = steady(&folder);
    assert_eq!(clean.1["capacitors"]["C1"]["capacitance"], 1.5e-3);
    assert_close(
        &clean.1["profile"]["columns"]["environment.ambient"]["max"],
        40.0,
        1e-12,
    );
    for saving in 0..5 {
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, &savings(text)[saving]));
        assert_eq!(steady(&folder), clean, "saving {saving}");
    }
}

#[test]
fn paths_are_relative_to_the_scenario_with_either_slash() {
    let folder = Folder::with(
        "parts/net/divider.cir",
        "title\n.param top=1k\nV1 a 0 6\nR1 a b {top}\nR2 b 0 2k\n",
    );
    for path in ["net/divider.cir", r"net\divider.cir"] {
        folder.write(
            "parts/s.yaml",
            format!("circuit:\n  netlist: {path}\n  output: v(b)\n"),
        );
        let result = folder.json(&[
            "steady",
            "parts/s.yaml",
            "--set",
            "circuit.parameters.top=4k",
        ]);
        assert_close(&result["signals"]["output.mean"], 2.0, 1e-12);
    }
}
