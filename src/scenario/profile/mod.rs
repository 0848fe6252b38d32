//! Mission profiles: conditions that repeat over life, from steps, a log or a weather file.

mod log;
mod overlay;
mod steps;
mod weather;

use std::path::Path;

use wearout_models::{Conditions, Kind, Range};

use super::files::Loaded;
use super::keys::PROFILE;
use super::node::{Node, child_path};
use super::path::Target;
use super::reader::Reader;
use crate::input::Fault;

const MAX_ROWS: usize = 1_000_000;
const MAX_COLUMNS: usize = 32;
/// The key of a step, or of `columns`, that says whether the circuit is on.
const POWERED: &str = "powered";

impl Reader<'_> {
    pub fn profile(
        &mut self,
        root: &Node,
        node: &Node,
        folder: &Path,
    ) -> Option<Loaded<Conditions>> {
        self.check_keys(node, "profile", PROFILE)?;
        let mut files = Vec::new();
        let first_warning = self.warnings.len();
        if node.get("file").is_none() {
            for key in [
                "time",
                "interval",
                "columns",
                "sheet",
                "decimal",
                "date_order",
            ] {
                if let Some(stray) = node.get(key) {
                    return self.refuse(
                        stray,
                        &child_path("profile", key),
                        "this key goes with `file`",
                    );
                }
            }
        }
        let steps = node.get("steps").map(|steps| self.steps(root, steps));
        let record = match (node.get("file"), node.get("weather")) {
            (Some(_), Some(_)) => {
                return self.refuse(node, "profile", "give `file` or `weather`, not both");
            }
            (Some(file), None) => {
                files.push(self.file(file, "profile.file", folder)?);
                Some(self.log(root, node, &files[0])?)
            }
            (None, Some(file)) => {
                files.push(self.file(file, "profile.weather", folder)?);
                let read = weather::read(&files[0], &mut self.warnings);
                Some(self.keep(read)?)
            }
            (None, None) => None,
        };
        let conditions = match (record, steps) {
            (Some(record), Some(steps)) => {
                self.accept(node, "profile.steps", overlay::overlay(&record, &steps?))?
            }
            (Some(record), None) => record,
            (None, Some(steps)) => steps?,
            (None, None) => {
                return self.refuse(node, "profile", "expected `steps`, `file` or `weather`");
            }
        };
        Some(Loaded {
            value: conditions,
            files,
            warnings: self.warnings.split_off(first_warning),
        })
    }

    /// The path of a value that a profile varies, with list items by number, and its range.
    fn varied(
        &mut self,
        root: &Node,
        node: &Node,
        path: &str,
        varied: &str,
    ) -> Option<(String, Range)> {
        let target = self.accept(node, path, Target::find(root, varied, self.catalogue))?;
        match target.kind {
            Kind::Quantity(range) => Some((target.path, range)),
            _ => self.refuse(
                node,
                path,
                "a profile cannot vary this; name a quantity such as environment.ambient or \
                 circuit.load",
            ),
        }
    }
}

fn check_size(rows: usize, columns: usize) -> Result<(), Fault> {
    if rows > MAX_ROWS || columns > MAX_COLUMNS {
        let message = format!(
            "the profile is past the limit of {MAX_ROWS} rows or {MAX_COLUMNS} varied values"
        );
        return Err(Fault::new(message));
    }
    Ok(())
}

/// Gives each empty row the reading before it, the last reading coming before the first, as the
/// record repeats. `None` if there is no reading at all; otherwise the number of rows filled.
fn hold_readings<T: Copy>(rows: &mut [Option<T>]) -> Option<usize> {
    let mut held = rows.iter().rev().find_map(|row| *row)?;
    let empty = rows.iter().filter(|row| row.is_none()).count();
    for row in rows {
        held = *row.get_or_insert(held);
    }
    Some(empty)
}

fn held_warning(empty: usize) -> String {
    format!(
        "{empty} row(s) have no reading, the first of them here; each takes the reading before it"
    )
}
