//! The folder that `--out` writes.
//!
//! A hidden list records what was written, so that a later result can clear away the plots of an
//! earlier one without touching any file of the user's.

use std::path::{Path, PathBuf};
use std::{fs, io};

use sha2::{Digest, Sha256};

use super::atomic::{Stage, WriteError, check_replaceable, input_at};
use super::html;
use super::page::Page;

const LIST: &str = ".wearout-files";
const REPORT: &str = "report.html";

/// A result that has a report.
pub(crate) trait Reported {
    fn page(&self) -> Page;
}

/// Writes `json` as `result.json`, with the report of `result`, and returns the report's path.
/// Nothing is replaced until all is written, nor if one of `inputs` would be.
pub(crate) fn write_folder(
    folder: &Path,
    json: &str,
    result: &dyn Reported,
    inputs: &[PathBuf],
) -> Result<PathBuf, WriteError> {
    let report = folder.join(REPORT);
    let mut page = result.page();
    let html = html::render(&mut page)
        .map_err(io::Error::other)
        .map_err(WriteError::at(&report))?;
    let beside = page.files.iter().map(|(name, text)| (&name[..], &text[..]));
    let files: Vec<_> = beside
        .chain([("result.json", json), (REPORT, &html)])
        .collect();
    write_together(folder, &files, inputs)?;
    Ok(report)
}

fn write_together(
    folder: &Path,
    files: &[(&str, &str)],
    inputs: &[PathBuf],
) -> Result<(), WriteError> {
    if folder.metadata().is_ok_and(|found| !found.is_dir()) {
        return Err(WriteError::refused(folder, "it is a file, not a folder"));
    }
    // First, since a path such as `new/..` leads nowhere until `new` exists.
    fs::create_dir_all(folder).map_err(WriteError::at(folder))?;
    let line = |(name, text): &(&str, &str)| format!("{}  {name}\n", digest(text.as_bytes()));
    let list: String = files.iter().map(line).collect();
    let files = [files, &[(LIST, &list)]].concat();
    for (name, _) in &files {
        check_replaceable(&folder.join(name), inputs)?;
    }
    let mut stage = Stage::new(folder)?;
    for (name, text) in &files {
        stage.add(name.as_ref(), text.as_bytes())?;
    }
    stage.commit(&stale(folder, &files, inputs))
}

/// The files of the last result that this one does not replace, unless edited or now an input.
fn stale(folder: &Path, files: &[(&str, &str)], inputs: &[PathBuf]) -> Vec<PathBuf> {
    let list = read_plain(&folder.join(LIST)).unwrap_or_default();
    String::from_utf8_lossy(&list)
        .lines()
        .filter_map(|line| line.split_once("  "))
        .filter(|(_, name)| Path::new(name).file_name() == Some(name.as_ref()))
        .filter(|(_, name)| files.iter().all(|(new, _)| !new.eq_ignore_ascii_case(name)))
        .map(|(written, name)| (written, folder.join(name)))
        .filter(|(written, path)| read_plain(path).is_some_and(|now| digest(&now) == *written))
        .map(|(_, path)| path)
        .filter(|path| input_at(path, inputs).is_none())
        .collect()
}

/// Reads a file unless it is a link, a device or a pipe, none of which we would have written.
fn read_plain(path: &Path) -> Option<Vec<u8>> {
    path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    fs::read(path).ok()
}

fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap().flatten();
        let mut names: Vec<_> = entries.flat_map(|e| e.file_name().into_string()).collect();
        names.sort();
        names
    }

    #[test]
    fn a_later_result_clears_only_what_is_still_ours() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let first = ["edited", "input", "old", "same"].map(|name| (name, "1"));
        write_together(folder, &first, &[]).unwrap();
        fs::write(folder.join("edited"), "mine").unwrap();
        fs::write(folder.join("notes"), "1").unwrap();
        write_together(folder, &[("same", "2")], &[folder.join("input")]).unwrap();
        assert_eq!(names(folder), [LIST, "edited", "input", "notes", "same"]);
        assert_eq!(fs::read(folder.join("same")).unwrap(), b"2");
    }

    #[test]
    fn the_list_cannot_reach_outside_its_folder() {
        let root = tempfile::tempdir().unwrap();
        let (folder, outside) = (root.path().join("out"), root.path().join("outside"));
        write_together(&folder, &[], &[]).unwrap();
        fs::write(&outside, "1").unwrap();
        fs::write(folder.join(LIST), format!("{}  ../outside\n", digest(b"1"))).unwrap();
        write_together(&folder, &[], &[]).unwrap();
        assert!(outside.exists());
    }

    #[test]
    fn a_failure_part_way_leaves_the_earlier_result_whole() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        write_together(folder, &[("a", "1"), ("b", "1")], &[]).unwrap();
        let failed = write_together(folder, &[("a", "2"), (&"n".repeat(999), "2")], &[]);
        assert!(matches!(failed, Err(WriteError::Io { .. })));
        assert_eq!(names(folder), [LIST, "a", "b"]);
        assert_eq!(fs::read(folder.join("a")).unwrap(), b"1");
    }
}
