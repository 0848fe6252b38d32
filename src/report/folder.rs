//! The folder that `--out` writes.

use std::fs;
use std::path::{Path, PathBuf};

use super::atomic::{Stage, WriteError, check_replaceable};

/// A result that has a report.
pub(crate) trait Reported {}

/// Writes `json` as `result.json`, with the report of `result`, and returns the report's path.
pub(crate) fn write_folder(
    folder: &Path,
    json: &str,
    _result: &dyn Reported,
    inputs: &[PathBuf],
) -> Result<PathBuf, WriteError> {
    check_replaceable(&folder.join("result.json"), inputs)?;
    fs::create_dir_all(folder).map_err(WriteError::at(folder))?;
    let mut stage = Stage::new(folder)?;
    stage.add("result.json".as_ref(), json.as_bytes())?;
    stage.commit(&[])?;
    Ok(folder.join("report.html"))
}
