//! Past a limit, a file is refused with a message that says so.

use crate::common::Folder;
use crate::{check, extended};

#[track_caller]
fn refused(scenario: &str, words: &[&str]) {
    check(scenario)
        .exits(2)
        .complains(&["limit"])
        .complains(words);
}

#[test]
fn size_and_nesting_are_limited() {
    refused(&"# padding\n".repeat(500_000), &["4 MiB"]);
    refused(&format!("name: {}", "[".repeat(1_000_000)), &["32 levels"]);
    refused(&format!("name:\n{}x", "- ".repeat(10_000)), &["32 levels"]);
    for level in ["[']', ", "[ # ]\n"] {
        refused(&format!("name: {}", level.repeat(500_000)), &["32 levels"]);
    }
    refused("name: &itself [*itself]", &["32 levels"]);
}

#[test]
fn aliases_cannot_multiply_without_end() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(9));
    refused(
        &format!("a0: &a0 x\n{}", (1..12).map(level).collect::<String>()),
        &["aliases"],
    );
    refused(
        &format!(
            "a: &a {}\nb: [{}]",
            "x".repeat(1 << 20),
            "*a, ".repeat(10_000)
        ),
        &["aliases"],
    );
}

#[test]
fn samples_points_and_cases_are_limited() {
    refused(
        &extended("monte_carlo: {samples: 1e12}"),
        &["monte_carlo.samples"],
    );
    refused(&extended("life: {points: 1e9}"), &["life.points"]);
    refused(
        &extended("sweep: {circuit.load: {from: 1, to: 2, step: 1e-12}}"),
        &["10000 cases"],
    );
    refused(
        &extended("sweep: {circuit.load: {from: 1, to: 2, step: 0}}"),
        &["10000 cases"],
    );
    let range = "{from: 1, to: 2, points: 101}";
    refused(
        &extended(&format!(
            "sweep: {{circuit.load: {range}, circuit.input_voltage: {range}}}"
        )),
        &["10000 cases"],
    );
}

#[test]
fn the_rows_of_a_profile_are_limited() {
    let profile = "profile: {file: log.csv, interval: 1 year, columns: {circuit.load: R}, steps: [{duration: 1 ms}]}";
    let folder = Folder::with("s.yaml", extended(profile));
    folder.write("log.csv", "t,R\n0,5\n");
    folder
        .run(&["check", "s.yaml"])
        .exits(2)
        .complains(&["limit of 1000000 rows"]);
}

#[test]
fn a_file_of_nothing_but_faults_gives_a_short_message() {
    let keys: String = (0..10_000).map(|n| format!("key{n}: 1\n")).collect();
    assert!(check(&keys).exits(2).stderr.lines().count() < 100);
    refused(&(keys + "one: more"), &["10000 keys"]);
}
