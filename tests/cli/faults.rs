//! Ctrl-C, a full disk, a closed pipe, and text that would steer a terminal.

use std::process::Stdio;

use crate::common::Folder;
use crate::{RATED, rated, words};

#[test]
fn a_closed_pipe_is_no_failure_and_the_files_are_still_written() {
    let folder = rated("");
    for line in [
        "run --out results",
        "run --json",
        "export",
        "schema",
        "completions zsh",
        "-h",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(&words(line));
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(0), "{line}");
    }
    assert!(folder.read("results/result.json").ends_with("}\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_one_line_and_status_1() {
    let (folder, full) = (rated(""), std::fs::File::create("/dev/full").unwrap());
    let ran = folder.command(&["steady"]).stdout(full).output().unwrap();
    assert_eq!(ran.status.code(), Some(1));
    let complaint = String::from_utf8(ran.stderr).unwrap();
    assert!(complaint.starts_with("error: cannot write") && complaint.lines().count() == 1);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_earlier_results_whole() {
    use std::io::{BufRead, BufReader};

    let folder = crate::population(20, "");
    folder.run(&words("run --out results")).exits(0);
    let earlier = folder.read("results/result.json");
    // A damaged shard makes the command speak just before it starts on its long work.
    folder.write("results/shard-1-of-1.json", "{");
    let listing = || folder.path("results").read_dir().unwrap().count();
    let files = listing();
    let long = "run --exact --set monte_carlo.samples=500000 --shard 1/1 --out results";
    let mut child = folder
        .command(&words(long))
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut complaints = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(complaints.next().unwrap().unwrap().starts_with("note:"));
    let kill = format!("kill -INT {}", child.id());
    std::process::Command::new("sh")
        .args(["-c", &kill])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(complaints.count(), 0);
    assert!(folder.read("results/result.json") == earlier && listing() == files);
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with("result.json", RATED);
    for line in [
        "run result.json --out .",
        "export result.json --out result.json",
    ] {
        folder.run(&words(line)).exits(2).complains(&["overwrite"]);
        assert_eq!(folder.read("result.json"), RATED);
    }
}

#[test]
fn control_characters_stay_off_the_terminal() {
    let text = RATED.replace("rated rail", r#""\e]0;title\a\x9b2J\u202e""#);
    let folder = Folder::with("scenario.yaml", text);
    for line in [
        "run",
        "run --json",
        "check",
        "export",
        "run \u{1b}[2J",
        "run --\u{1b}[2J",
    ] {
        let ran = folder.run(&words(line));
        let all = ran.stdout + &ran.stderr;
        assert!(
            !all.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{line:?}"
        );
    }
}
