//! The folder that `--out` writes. `.ci/reports.py` checks how its pages look.

#[path = "../common/mod.rs"]
mod common;

use std::collections::BTreeMap;
use std::fs;

use common::Folder;

const SUPPLY: &str = include_str!("supply.yaml");

fn supply() -> Folder {
    Folder::with("supply.yaml", SUPPLY)
}

/// Every file of `out`, hidden ones included.
fn contents(folder: &Folder) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder.path("out")).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .map(|name| (name.clone(), folder.read(&format!("out/{name}"))))
        .collect()
}

fn column(csv: &str, heading: &str) -> Vec<f64> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let place = reader
        .headers()
        .unwrap()
        .iter()
        .position(|name| name == heading)
        .unwrap();
    reader
        .records()
        .map(|row| row.unwrap()[place].parse().unwrap())
        .collect()
}

#[test]
fn tables_hold_exactly_the_numbers_of_the_json() {
    let folder = supply();
    let result = folder.json(&["run", "supply.yaml", "--out", "out"]);
    let files = contents(&folder);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&files["result.json"]).unwrap(),
        result
    );
    let ripple = &result["signals"]["output.ripple_pp"];
    for (file, heading, expected) in [
        ("signals.csv", "time_h", &result["time_h"]),
        ("signals.csv", "output.ripple_pp p05 (V)", &ripple["p05"]),
        ("life-output-ripple-pp.csv", "Median (V)", &ripple["p50"]),
        (
            "life-output-ripple-pp.csv",
            "5 to 95 % high (V)",
            &ripple["p95"],
        ),
    ] {
        assert_eq!(
            &serde_json::json!(column(&files[file], heading)),
            expected,
            "{heading}"
        );
    }
}

#[test]
fn the_report_leads_with_the_verdict_and_keeps_the_name_as_text() {
    let folder = Folder::with("supply.yaml", format!("{SUPPLY}require: {{b10: 4500 h}}"));
    folder.run(&["run", "supply.yaml", "--out", "out"]).exits(3);
    let html = folder.read("out/report.html");
    let parts = [
        "<h1>&lt;script&gt;",
        "B10 life",
        "verdict missed",
        "<svg",
        "Resolved inputs",
        "seed is 1",
        "Sources",
    ];
    assert!(parts.map(|part| html.find(part).expect(part)).is_sorted());
    assert!(!html.contains("<script"));
}

#[test]
fn dry_capacitors_leave_the_esr_axis_in_milliohms() {
    let folder = supply();
    let result = folder.json(&["run", "supply.yaml", "--out", "out"]);
    assert!(result["life"]["dry"]["C1"].as_u64() > Some(0));
    assert!(folder.read("out/life-c1-esr.svg").contains("ESR (mΩ)"));
}

#[test]
fn a_second_result_replaces_the_first_altogether() {
    let (reused, fresh) = (supply(), supply());
    reused.run(&["run", "supply.yaml", "--out", "out"]).exits(0);
    for folder in [&reused, &fresh] {
        folder
            .run(&["explain", "supply.yaml", "--out", "out"])
            .exits(0);
    }
    assert_eq!(contents(&reused), contents(&fresh));
    assert!(fresh.read("out/graph.dot").starts_with("digraph"));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with("out/result.json", SUPPLY);
    let before = contents(&folder);
    let mut attempts = vec![
        ("out/result.json", "out"),
        ("out/result.json", "new/../out"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("out", folder.path("alias")).unwrap();
        std::os::unix::fs::symlink("out/result.json", folder.path("link.yaml")).unwrap();
        attempts.extend([("out/result.json", "alias"), ("link.yaml", "out")]);
    }
    attempts.push(("out/result.json", "out/result.json"));
    for (input, out) in attempts {
        folder
            .run(&["steady", input, "--out", out])
            .exits(2)
            .complains(&["result.json"]);
        assert_eq!(contents(&folder), before);
    }
}

#[test]
fn a_hard_link_to_an_input_is_replaced_not_written_through() {
    let folder = supply();
    fs::create_dir(folder.path("out")).unwrap();
    fs::hard_link(folder.path("supply.yaml"), folder.path("out/report.html")).unwrap();
    folder
        .run(&["steady", "supply.yaml", "--out", "out"])
        .exits(0);
    assert_eq!(folder.read("supply.yaml"), SUPPLY);
}

/// A limit on the size of files fails a write part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_earlier_result_whole() {
    let folder = supply();
    folder
        .run(&["steady", "supply.yaml", "--out", "out"])
        .exits(0);
    let before = contents(&folder);
    let script = r#"trap "" XFSZ; ulimit -f 40; exec "$0" run supply.yaml --out out"#;
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_wearout")])
        .current_dir(folder.root());
    let output = shell.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write out/"));
    assert_eq!(contents(&folder), before);
}

/// The signal is sent once writing has begun. Wherever it lands, one result must be left whole.
#[cfg(unix)]
#[test]
fn ctrl_c_while_writing_leaves_one_whole_result() {
    use std::process::{Command, Stdio};

    let args = "transient supply.yaml --duration 0.2ms --points 10000 --out out";
    let args: Vec<_> = args.split(' ').collect();
    let folder = supply();
    folder.run(&args).exits(0);
    let new = contents(&folder);
    folder
        .run(&["steady", "supply.yaml", "--out", "out"])
        .exits(0);
    let old = contents(&folder);

    let mut child = folder.command(&args).stdout(Stdio::null()).spawn().unwrap();
    let entries = || fs::read_dir(folder.path("out")).unwrap().count();
    while child.try_wait().unwrap().is_none() {
        if entries() != old.len() {
            let interrupt = format!("kill -INT {}", child.id());
            Command::new("sh")
                .args(["-c", &interrupt])
                .status()
                .unwrap();
            break;
        }
        std::thread::yield_now();
    }
    child.wait().unwrap();
    assert!([old, new].contains(&contents(&folder)));
}
