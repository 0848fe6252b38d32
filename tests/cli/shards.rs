//! `--shard` and `merge`.

use std::fs;

use crate::common::Folder;
use crate::{population, words};

fn compute(folder: &Folder, command: &str, count: usize) {
    for number in 1..=count {
        let line = format!("{command} --shard {number}/{count} --out shards");
        folder.run(&words(&line)).exits(0).prints(&["written"]);
    }
}

#[test]
fn merged_shards_equal_the_whole_without_the_scenario() {
    let more = "sweep: {circuit.load: [4 Ohm, 5 Ohm, 6 Ohm]}\nrequire: {b10: 9000 h}";
    for (command, samples, count) in [
        ("run --set capacitors.C1.rating.voltage=5V", 1500, 3),
        ("run", 2, 12),
        ("run", 40, 1),
        ("sweep", 40, 2),
        ("sweep", 40, 4),
    ] {
        let folder = population(samples, more);
        let whole = folder.run(&words(&format!("{command} --json"))).exits(3);
        compute(&folder, command, count);
        fs::remove_file(folder.path("scenario.yaml")).unwrap();
        let merged = folder.run(&words("merge shards --json")).exits(3);
        assert!(merged.stdout == whole.stdout, "{command} in {count} shards");
        assert_eq!(merged.stderr, whole.stderr);
    }
}

#[test]
fn printed_shards_merge_in_any_order() {
    let folder = population(40, "");
    for (name, slice) in [("a", "1/2"), ("b", "2/2")] {
        folder.write(
            name,
            folder.run(&["run", "--json", "--shard", slice]).stdout,
        );
    }
    let utf16 = format!("\u{feff}{}", folder.read("a").replace('\n', "\r\n"));
    folder.write(
        "a",
        utf16
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert_eq!(folder.json(&words("merge b a")), folder.json(&["run"]));
}

#[test]
fn merge_refuses_all_but_one_whole_set() {
    let folder = population(40, "");
    compute(&folder, "run", 3);
    let second = folder.read("shards/shard-2-of-3.json");
    let other = |line: &str| folder.run(&words(&format!("run --json {line}"))).stdout;
    for (text, complaint) in [
        (folder.read("shards/shard-1-of-3.json"), "repeated"),
        (second[..second.len() / 2].to_owned(), "damaged"),
        (
            second.replacen("\"number\":2", "\"number\":3", 1),
            "checksum",
        ),
        (
            second.replacen("\"format_version\":1", "\"format_version\":2", 1),
            "version 2",
        ),
        (
            other("--shard 2/3 --set monte_carlo.seed=8"),
            "do not match",
        ),
        (other("--shard 2/3 --exact"), "do not match"),
        (other("--shard 2/4"), "2/4"),
        (other(""), "not a shard"),
        ("[1]".to_owned(), "not a shard"),
    ] {
        folder.write("shards/shard-2-of-3.json", text);
        folder
            .run(&words("merge shards"))
            .exits(2)
            .complains(&[complaint]);
    }
    let ran = folder.run(&words("merge shards/shard-1-of-3.json"));
    ran.exits(2).complains(&["missing 2 of the 3 shards: 2,3"]);
}

#[test]
fn a_rerun_skips_only_shards_that_are_whole_and_its_own() {
    let folder = population(40, "");
    compute(&folder, "run", 2);
    let (line, file) = ("run --shard 2/2 --out shards", "shards/shard-2-of-2.json");
    let whole = folder.read(file);
    folder.run(&words(line)).prints(&["skipped"]);
    folder.write(file, &whole[..100]);
    folder.run(&words(line)).prints(&["written"]);
    assert!(folder.read(file) == whole);
    let changed = folder.run(&words(&format!("{line} --set circuit.load=6Ohm")));
    changed
        .prints(&["written"])
        .complains(&["another scenario"]);
}
