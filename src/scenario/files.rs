//! The other files that a scenario names: its netlist and its parts.

use std::path::{Path, PathBuf};

use wearout_models::{BUILT_IN_PARTS, Kind, PART, Values};

use super::node::{Node, child_path};
use super::reader::Reader;
use super::yaml::{self, MAX_FILE_BYTES};
use crate::input::{Fault, Text, nearest};
use crate::netlist::Netlist;

const MAX_PART_FILES: usize = 64;

/// What was read from files, kept so that the cases of a sweep do not read them again.
#[derive(Debug, Default)]
pub(super) struct Loaded<T> {
    pub value: T,
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Fault>,
}

impl Reader<'_> {
    /// The value of a result whose fault has its own place already.
    pub fn keep<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.faults.push(fault)).ok()
    }

    /// The file that a value names, relative to the scenario's folder.
    pub fn file(&mut self, node: &Node, path: &str, folder: &Path) -> Option<PathBuf> {
        let written = self.text(node, path, "the path of a file")?.trim();
        // A scenario written on Windows may part its folders with backslashes.
        let candidates = [
            folder.join(written),
            folder.join(written.replace('\\', "/")),
        ];
        if let Some(file) = candidates
            .iter()
            .find(|file| file.exists() && !file.is_dir())
        {
            return Some(file.clone());
        }
        let file = &candidates[1];
        let hint = match similar_file(file) {
            Some(name) => format!("did you mean `{name}`?"),
            None if written.contains(' ') && path == "circuit.netlist" => {
                "to write the netlist here, start it with `netlist: |`".into()
            }
            None => "paths are relative to the scenario's folder".into(),
        };
        self.report(
            node,
            path,
            Fault::new(format!("there is no file `{}`", file.display())).with_hint(hint),
        );
        None
    }

    /// A netlist from the file that `node` names or, if it has several lines, from its own text.
    pub fn netlist(&mut self, node: &Node, folder: &Path) -> Option<Loaded<Netlist>> {
        let written = node.text()?;
        let read = if written.trim().contains('\n') {
            let first_line = node.place.line().map_or(1, |line| line + 1);
            Netlist::parse(Text::new(node.place.origin(), written), first_line, folder)
        } else {
            Netlist::read(&self.file(node, "circuit.netlist", folder)?)
        };
        let netlist = read
            .map_err(|faults| self.faults.extend(faults.iter().cloned()))
            .ok()?;
        Some(Loaded {
            files: netlist.files().to_vec(),
            value: netlist,
            warnings: Vec::new(),
        })
    }

    /// The built-in parts, then those of the files listed. A part replaces any earlier namesake.
    pub fn parts(&mut self, listed: Option<&Node>, folder: &Path) -> Option<Loaded<Values>> {
        let mut parts = indexmap::IndexMap::new();
        parts.extend(
            self.part_file(Text::new("the built-in parts", BUILT_IN_PARTS))?
                .0,
        );
        let first_warning = self.warnings.len();
        let mut files = Vec::new();
        for (index, item) in listed.map_or(&[][..], Node::items).iter().enumerate() {
            let path = child_path("part_files", index);
            if index == MAX_PART_FILES {
                return self.refuse(
                    item,
                    &path,
                    format!("past the limit of {MAX_PART_FILES} part files"),
                );
            }
            item.text()?;
            let file = self.file(item, &path, folder)?;
            let text = self.keep(Text::read(&file, MAX_FILE_BYTES))?;
            parts.extend(self.part_file(text)?.0);
            files.push(file);
        }
        let value = Values(parts.into_iter().collect());
        Some(Loaded {
            value,
            files,
            warnings: self.warnings.split_off(first_warning),
        })
    }

    fn part_file(&mut self, text: Text) -> Option<Values> {
        let root = yaml::parse_file(text, &mut self.faults);
        let root = self.keep(root)?;
        if root.entries().is_none() {
            return self.refuse(
                &root,
                "",
                "expected part numbers, each with keys such as `capacitance` below it",
            );
        }
        self.map(&root, "", Kind::Section(PART))
    }
}

/// The name of a file in the same folder that is spelt nearly alike.
fn similar_file(file: &Path) -> Option<String> {
    let folder = Path::new(".").join(file.parent()?);
    let entries = folder.read_dir().ok()?.flatten().take(10_000);
    let mut names: Vec<String> = entries
        .filter(|e| e.path().is_file())
        .filter_map(|e| e.file_name().into_string().ok())
        .collect();
    names.sort();
    nearest(file.file_name()?.to_str()?, names)
}
