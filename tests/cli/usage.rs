//! A newcomer's first steps: help, `init`, and slips in the flags.

use crate::common::Folder;
use crate::{rated, words};

/// The commands that a help text lists.
fn listed(help: &str) -> Vec<String> {
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries = lines.take_while(|line| !line.is_empty());
    let names = entries.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names = names.filter(|name| !["", "help"].contains(name));
    names.map(String::from).collect()
}

#[test]
fn every_command_has_an_example_and_is_in_the_manual_with_its_flags() {
    let folder = Folder::new();
    let pages = ["commands", "measurements"].map(|page| {
        std::fs::read_to_string(crate::common::repository(&format!("docs/{page}.md"))).unwrap()
    });
    let help = |command: &str| {
        folder
            .run(&words(&format!("{command} --help")))
            .exits(0)
            .stdout
    };
    let mut commands = listed(&help(""));
    commands.extend(
        listed(&help("fit"))
            .iter()
            .map(|name| format!("fit {name}")),
    );
    assert!(commands.len() > 15, "{commands:?}");
    for command in commands {
        let text = help(&command);
        assert!(text.contains(&format!("\n  wearout {command}")), "{text}");
        assert!(pages[0].contains(&format!("`{command}")), "{command}");
        let flags = text
            .lines()
            .filter_map(|line| line.split_whitespace().next());
        for flag in flags.filter(|word| word.starts_with("--")) {
            assert!(
                pages.iter().any(|page| page.contains(flag)),
                "{command} {flag}"
            );
        }
    }
}

#[test]
fn init_then_run_works_in_an_empty_folder_without_a_warning() {
    let folder = Folder::new();
    folder.run(&["run"]).exits(2).complains(&["wearout init"]);
    folder.run(&["init"]).exits(0);
    let first = folder
        .run(&["run"])
        .exits(0)
        .prints(&["B10 life: ", "95 % interval"]);
    assert_eq!(first.stderr, "");
    for command in ["check", "sweep", "mtbf"] {
        folder.run(&[command]).exits(0);
    }
    assert!(
        folder
            .read("scenario.yaml")
            .contains("$schema=wearout.schema.json\n")
    );
    assert_eq!(
        folder.read("wearout.schema.json"),
        folder.run(&["schema"]).stdout
    );
}

#[test]
fn init_overwrites_nothing() {
    let folder = Folder::with("scenario.yaml", "mine");
    folder.write("wearout.schema.json", "also mine");
    folder
        .run(&["init"])
        .exits(2)
        .complains(&["already exists"]);
    folder
        .run(&words("init other.yaml"))
        .exits(0)
        .complains(&["left as it is"]);
    folder.run(&words("init .")).exits(2);
    folder
        .run(&words("init new/"))
        .prints(&["run new/scenario.yaml"]);
    assert_eq!(folder.read("scenario.yaml"), "mine");
    assert_eq!(folder.read("wearout.schema.json"), "also mine");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Folder::new()
            .run(&["completions", shell])
            .exits(0)
            .prints(&["compare-laws"]);
    }
}

#[test]
fn a_slip_in_a_flag_is_named() {
    let folder = rated("");
    for (line, word) in [
        ("steady --age -5h", "--age"),
        ("steady --age 5V", "5V"),
        ("steady --age 1e300", "10,000 years"),
        ("transient --duration 0s", "more than zero"),
        ("transient --duration nan", "--duration"),
        ("transient --duration 1ms --points 1", "from 2"),
        ("impedance --from 1kHz --to 1Hz", "--from"),
        ("impedance --age 0,500", "each its unit"),
        ("run --threads 0", "--threads"),
        ("run --set circuit.lod=5", "load"),
        ("run --out scenario.yaml/results", "is a file"),
        ("run --open", "--out"),
        ("run --shard 0/4 --out shards", "from 1 to N"),
        ("run --shard 1/4", "--out"),
        ("run nowhere.yaml", "nowhere.yaml"),
        ("merge .", "no shard"),
    ] {
        let ran = folder.run(&words(line)).exits(2).complains(&[word]);
        assert_eq!(ran.stdout, "", "{line}");
    }
}
