//! Writing files so that a failure or Ctrl-C leaves the earlier ones whole.
//!
//! Files are first written in full to a hidden folder beside their place, and only then renamed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

/// Why results were not written.
#[derive(Debug, thiserror::Error)]
pub(crate) enum WriteError {
    /// The place that the user chose cannot be right: bad input.
    #[error("cannot write {}: {reason}; choose another place", path.display())]
    Refused { path: PathBuf, reason: String },
    /// The system failed.
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
}

impl WriteError {
    pub(super) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io {
            path: path.into(),
            source,
        }
    }

    pub(super) fn refused(path: &Path, reason: impl Into<String>) -> Self {
        Self::Refused {
            path: path.into(),
            reason: reason.into(),
        }
    }
}

/// The hidden folders in use. Whoever adds to one or renames out of one holds the lock.
static STAGES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn stages() -> MutexGuard<'static, Vec<PathBuf>> {
    STAGES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process about to exit on Ctrl-C: lets renaming finish, removes what is half written, and
/// blocks all further writing.
pub(crate) fn abandon_writes() {
    let stages = stages();
    for stage in stages.iter() {
        // Nothing more can be done for a folder that will not go.
        let _ = fs::remove_dir_all(stage);
    }
    std::mem::forget(stages);
}

/// Files that will appear in a folder together.
pub(super) struct Stage {
    folder: PathBuf,
    hidden: TempDir,
    names: Vec<PathBuf>,
}

impl Stage {
    pub fn new(folder: &Path) -> Result<Self, WriteError> {
        let mut stages = stages();
        let hidden =
            TempDir::with_prefix_in(".wearout-partial-", folder).map_err(WriteError::at(folder))?;
        stages.push(hidden.path().into());
        Ok(Self {
            folder: folder.into(),
            hidden,
            names: Vec::new(),
        })
    }

    pub fn add(&mut self, name: &Path, bytes: &[u8]) -> Result<(), WriteError> {
        let file = {
            let _stages = stages();
            File::create_new(self.hidden.path().join(name))
        };
        // Some file systems report a full disk only when the data are flushed.
        file.and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()))
            .map_err(WriteError::at(&self.folder.join(name)))?;
        self.names.push(name.into());
        Ok(())
    }

    /// Puts the files in place in the order in which they were added, and removes `stale` ones.
    pub fn commit(self, stale: &[PathBuf]) -> Result<(), WriteError> {
        let _stages = stages();
        for name in &self.names {
            let path = self.folder.join(name);
            fs::rename(self.hidden.path().join(name), &path).map_err(WriteError::at(&path))?;
        }
        stale
            .iter()
            .try_for_each(|path| fs::remove_file(path).map_err(WriteError::at(path)))
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        let mut stages = stages();
        // Under the lock, so that an exit cannot fall between forgetting the folder and removing
        // it.
        let _ = fs::remove_dir_all(self.hidden.path());
        stages.retain(|stage| stage != self.hidden.path());
    }
}

/// The input that `path` names, by whatever links. A hard link needs no check, since renaming over
/// it leaves the file's other names as they were.
pub(super) fn input_at<'a>(path: &Path, inputs: &'a [PathBuf]) -> Option<&'a PathBuf> {
    let real = path.canonicalize().ok()?;
    inputs
        .iter()
        .find(|input| input.canonicalize().is_ok_and(|input| input == real))
}

/// Refuses a path that holds an input or a folder.
pub(super) fn check_replaceable(path: &Path, inputs: &[PathBuf]) -> Result<(), WriteError> {
    if let Some(input) = input_at(path, inputs) {
        let reason = format!("that would overwrite the input {}", input.display());
        return Err(WriteError::refused(path, reason));
    }
    if path.is_dir() {
        return Err(WriteError::refused(path, "it is a folder"));
    }
    Ok(())
}

/// Writes one file, whole or not at all, unless it is one of `inputs`.
pub(crate) fn write_file(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), WriteError> {
    check_replaceable(path, inputs)?;
    // A device or a pipe must be written to, not replaced.
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        return fs::write(path, bytes).map_err(WriteError::at(path));
    }
    let real = path.canonicalize().unwrap_or_else(|_| path.into());
    let (Some(folder), Some(name)) = (real.parent(), real.file_name()) else {
        return Err(WriteError::refused(path, "it is not the name of a file"));
    };
    let mut stage = Stage::new(folder)?;
    stage.add(name.as_ref(), bytes)?;
    stage.commit(&[])
}
