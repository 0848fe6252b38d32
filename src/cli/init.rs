//! `init`: a scenario to start from, with the schema that it links to.

use std::fmt;
use std::path::{self, Path};

use serde::Serialize;

use super::args::DEFAULT_SCENARIO;
use super::{Verdict, output};
use crate::analysis::results::About;
use crate::error::{Error, Result};

const STARTER: &str = include_str!("starter.yaml");
/// As the first line of the starter names it.
const SCHEMA_FILE: &str = "wearout.schema.json";

#[derive(Serialize)]
struct Started {
    file: String,
    #[serde(flatten)]
    about: About,
}

pub(super) fn init(place: &Path, json: bool) -> Result<Verdict> {
    let is_folder = place.is_dir() || place.to_string_lossy().ends_with(path::is_separator);
    let file = &if is_folder {
        place.join(DEFAULT_SCENARIO)
    } else {
        place.to_owned()
    };
    let name = file.display().to_string();
    if is_taken(file) {
        return Err(Error::input(format!(
            "{name} already exists and is left as it is; name a new file, as in \
             `wearout init other.yaml`"
        )));
    }
    let mut about = About::new("init", &name);
    output::write(file, STARTER, &[])?;
    let schema = output::to_json(&crate::scenario::schema())?;
    let beside = file.with_file_name(SCHEMA_FILE);
    if !is_taken(&beside) {
        output::write(&beside, &schema, &[])?;
    } else if !std::fs::read(&beside).is_ok_and(|found| found == schema.as_bytes()) {
        about.warn([format!(
            "{} is not this version's schema, and is left as it is; `wearout schema` prints it",
            beside.display()
        )]);
    }
    let started = Started { file: name, about };
    output::print(&started, &started.about, json)
}

/// True also for a link that leads nowhere.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

impl fmt::Display for Started {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = &self.file;
        writeln!(
            f,
            "Wrote {file}, with {SCHEMA_FILE} beside it for your editor"
        )?;
        let is_plain = |c: char| c.is_alphanumeric() || "./_-".contains(c);
        let word = if file.chars().all(is_plain) {
            file.clone()
        } else {
            format!("'{}'", file.replace('\'', r"'\''"))
        };
        writeln!(f, "Next: wearout run {word}")
    }
}
