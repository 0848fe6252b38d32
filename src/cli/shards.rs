//! Shards on disk: `--shard` leaves them in a folder, and `merge` gathers them.

use std::path::{Path, PathBuf};

use super::args::Folder;
use super::output::{self, Output};
use super::{Verdict, terminal};
use crate::analysis::{self, Job, Merged, Shard, Slice};
use crate::error::{Error, Result};

/// Computes a shard, unless the folder already has it whole.
pub(super) fn compute(job: &Job, slice: Slice, output: &Output) -> Result<Verdict> {
    let folder = output.folder.out.as_ref();
    let path = folder.map(|folder| folder.join(slice.file_name()));
    if path.is_none() && !output.json {
        return Err(Error::input(
            "--shard needs --out DIR to keep the shard, or --json to print it",
        ));
    }
    let earlier = path
        .as_deref()
        .and_then(|path| checkpoint(job, slice, path));
    let is_done = earlier.is_some();
    let shard = match earlier {
        Some(shard) => shard,
        None => terminal::with_progress(|progress| job.compute(slice, progress))?,
    };
    if let Some(path) = &path
        && !is_done
    {
        output::write(path, &shard.to_json()?, &output.inputs)?;
    }
    match path {
        Some(path) if !output.json => {
            let state = if is_done {
                "skipped, as it is already"
            } else {
                "written"
            };
            terminal::print_summary(&format!("Shard {slice}: {state} in {}\n", path.display()))?;
        }
        _ => terminal::print_json(&shard.to_json()?)?,
    }
    Ok(Verdict::Done)
}

fn checkpoint(job: &Job, slice: Slice, path: &Path) -> Option<Shard> {
    if !path.is_file() {
        return None;
    }
    let flaw = match Shard::read(path) {
        Ok(shard) if job.has_made(&shard, slice) => return Some(shard),
        Ok(_) => "is from another scenario, version or set of options",
        Err(_) => "is not a whole shard",
    };
    terminal::note(&format!("{} {flaw}, and will be replaced", path.display()));
    None
}

pub(super) fn merge(places: &[PathBuf], folder: &Folder, json: bool) -> Result<Verdict> {
    let mut inputs = Vec::new();
    for place in places {
        if place.is_dir() {
            inputs.extend(shards_in(place)?);
        } else {
            inputs.push(place.clone());
        }
    }
    let merged = analysis::merge(&inputs)?;
    let output = Output::new(json, folder, inputs);
    match merged {
        Merged::Run(prediction) => output.prediction(&prediction),
        Merged::Sweep(sweep) => output.sweep(&sweep),
    }
}

fn shards_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error| Error::input(format!("cannot read {}: {error}", folder.display()));
    let mut paths = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let name = entry.file_name();
        let name = name.to_string_lossy();
        if name.starts_with("shard-") && name.ends_with(".json") {
            paths.push(entry.path());
        }
    }
    if paths.is_empty() {
        let message = format!("{} holds no shard-*.json", folder.display());
        return Err(Error::input(message));
    }
    paths.sort();
    Ok(paths)
}
