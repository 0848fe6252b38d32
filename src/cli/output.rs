//! Handing a result over: to its folder, and then to the terminal.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::args::Folder;
use super::{Verdict, terminal};
use crate::analysis::results::{About, Prediction, Sweep};
use crate::error::{Error, Result};
use crate::report::{self, Reported};

/// Where a result goes.
pub(super) struct Output<'a> {
    pub json: bool,
    pub folder: &'a Folder,
    /// The files that were read, which must not be overwritten.
    pub inputs: Vec<PathBuf>,
}

impl<'a> Output<'a> {
    pub fn new(json: bool, folder: &'a Folder, inputs: Vec<PathBuf>) -> Self {
        Self {
            json,
            folder,
            inputs,
        }
    }

    /// A result that cannot be written is still printed, and the other way round.
    pub fn deliver<T>(&self, result: &T, about: &About) -> Result<Verdict>
    where
        T: Serialize + Display + Reported,
    {
        let write = |folder: &Path| -> Result<PathBuf> {
            let json = to_json(result)?;
            Ok(report::write_folder(folder, &json, result, &self.inputs)?)
        };
        let written = self.folder.out.as_deref().map(write).transpose();
        print(result, about, self.json)?;
        if let Some(report) = written? {
            terminal::note(&format!("the report is {}", report.display()));
            if self.folder.open
                && let Err(error) = open::that_detached(&report)
            {
                terminal::warn(&[format!("cannot open a browser: {error}")]);
            }
        }
        Ok(Verdict::Done)
    }

    pub fn prediction(&self, prediction: &Prediction) -> Result<Verdict> {
        self.deliver(prediction, &prediction.about)?;
        let mut requirements = prediction.requirements.iter();
        Ok(Verdict::of(requirements.all(|requirement| requirement.met)))
    }

    pub fn sweep(&self, sweep: &Sweep) -> Result<Verdict> {
        self.deliver(sweep, &sweep.about)?;
        let mut cases = sweep.cases.iter();
        Ok(Verdict::of(cases.all(|case| case.meets_requirements())))
    }
}

/// Prints a result, and then its warnings, where they will not have scrolled away.
pub(super) fn print(
    result: &(impl Serialize + Display),
    about: &About,
    json: bool,
) -> Result<Verdict> {
    if json {
        terminal::print_json(&to_json(result)?)?;
    } else {
        terminal::print_summary(&result.to_string())?;
    }
    terminal::warn(&about.warnings);
    Ok(Verdict::Done)
}

pub(super) fn to_json(result: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(result).map_err(Error::solver)? + "\n")
}

/// Writes one file whole, making its folder if need be.
pub(super) fn write(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<()> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|error| Error::write(folder.display(), error))?;
    }
    Ok(report::write_file(path, text.as_bytes(), inputs)?)
}
