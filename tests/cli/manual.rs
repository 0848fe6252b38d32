//! Every example scenario, and every command and link that the README and the manual show.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::common::{Folder, repository};

/// What a reader's commands may refer to.
const COPIED: [&str; 4] = ["scenarios", "data", "docs", "tests"];
/// The keys under which `null` has a documented meaning. Anywhere else it would be a lost NaN.
const NULLABLE: &str = "b1_h b10_h b50_h low high min max seed cause predicted_h error life \
                        style temperature voltage_stress scenario";

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

fn pages() -> Vec<PathBuf> {
    [vec![repository("README.md").into()], files("docs", "md")].concat()
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    } else if from.is_file() {
        fs::copy(from, to).unwrap();
    }
}

fn assert_no_lost_number(key: &str, value: &Value) {
    match value {
        Value::Null => assert!(
            NULLABLE.split_whitespace().any(|known| known == key),
            "{key}"
        ),
        Value::Array(items) => items
            .iter()
            .for_each(|item| assert_no_lost_number(key, item)),
        Value::Object(entries) if key != "scenario" => {
            entries
                .iter()
                .for_each(|(key, item)| assert_no_lost_number(key, item));
        }
        _ => {}
    }
}

#[test]
fn every_scenario_runs() {
    let folder = Folder::new();
    for path in files("scenarios", "yaml") {
        let (text, path) = (fs::read_to_string(&path).unwrap(), path.to_str().unwrap());
        let has = |key: &str| text.lines().any(|line| line.starts_with(key));
        let commands = [
            ("run", has("circuit:")),
            ("sweep", has("circuit:") && has("sweep:")),
            ("mtbf", has("handbook:")),
        ];
        for (command, _) in commands.into_iter().filter(|command| command.1) {
            let ran = folder.run(&[command, path, "--json"]);
            let allowed = ran.status == 0 || ran.status == 3 && has("require:");
            assert!(allowed, "{command} {path}: {}", ran.stderr);
            assert!(
                !ran.stderr.contains("did not finish"),
                "{path}: {}",
                ran.stderr
            );
            assert_no_lost_number("", &ran.json());
        }
    }
}

/// The lines of a page's `sh` blocks that start with `wearout`, continuations joined.
fn shown_commands(page: &str) -> Vec<String> {
    let blocks = page.split("```sh\n").skip(1);
    let blocks = blocks.map(|rest| rest.split("```").next().unwrap().replace("\\\n", " "));
    let lines = blocks.flat_map(|block| block.lines().map(str::to_owned).collect::<Vec<_>>());
    let lines = lines.map(|line| line.trim().replace("cargo run --release --", "wearout"));
    lines.filter(|line| line.starts_with("wearout ")).collect()
}

/// Follows a page from the top, in a fresh copy of the repository's files. Gives each command's
/// complaint, if it has one.
#[cfg(unix)]
fn follow(page: &Path) -> Vec<Option<String>> {
    let folder = Folder::new();
    for name in COPIED {
        copy(repository(name).as_ref(), &folder.path(name));
    }
    let run = |line: String| {
        let expected = line.split_once("# exit status ");
        let expected = expected.map_or(0, |(_, rest)| rest[..1].parse().unwrap());
        let script = format!(
            "wearout() {{ \"$0\" \"$@\"; }}\n{}",
            line.replace(" --open", "")
        );
        let ran = std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_wearout")])
            .current_dir(folder.root())
            .output()
            .unwrap();
        (ran.status.code() != Some(expected)).then(|| {
            let complaint = String::from_utf8_lossy(&ran.stderr);
            format!("{}: {line}\n{}\n{complaint}", page.display(), ran.status)
        })
    };
    let text = fs::read_to_string(page).unwrap();
    shown_commands(&text).into_iter().map(run).collect()
}

#[cfg(unix)]
#[test]
fn every_command_in_the_manual_works() {
    use rayon::prelude::*;

    let outcomes: Vec<_> = pages()
        .par_iter()
        .flat_map_iter(|page| follow(page))
        .collect();
    assert!(outcomes.len() > 20);
    let complaints: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

/// The lines of a page outside its code blocks.
fn prose(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let lines = text.split("```").step_by(2).flat_map(str::lines);
    lines.map(str::to_owned).collect()
}

/// The anchor that GitHub gives a line, if it is a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    let kept: String = title.chars().filter(is_kept).collect();
    Some(kept.to_lowercase().replace(' ', "-"))
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    let is_wanted = |line: &String| anchor(line).is_some_and(|found| found == wanted);
    target.exists() && (wanted.is_empty() || prose(&target).iter().any(is_wanted))
}

#[test]
fn every_relative_link_resolves() {
    let mut links = Vec::new();
    for page in pages() {
        for rest in prose(&page).join("\n").split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            if !link.contains("://") {
                links.push((page.clone(), link.to_owned()));
            }
        }
    }
    assert!(links.len() > 20);
    links.retain(|(page, link)| !resolves(page, link));
    assert!(links.is_empty(), "{links:#?}");

    let page = PathBuf::from(repository("docs/library.md"));
    assert!(!resolves(&page, "absent.md") && !resolves(&page, "commands.md#absent"));
}
