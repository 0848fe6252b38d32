//! Why a command gave no result, and the exit status that says so.

use std::io;

use crate::report::WriteError;

/// Why there is no result. Its text is written for the user and may have several lines.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or an argument is wrong.
    #[error("{0}")]
    Input(String),
    /// The input is sound, but no answer was found.
    #[error("{0}")]
    Solver(String),
    /// A result could not be written.
    #[error("cannot write {target}: {source}")]
    #[non_exhaustive]
    Write {
        /// The file or stream.
        target: String,
        /// What the system reported.
        source: io::Error,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The exit status of the command line: 2 for bad input, otherwise 1.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Solver(_) | Self::Write { .. } => 1,
        }
    }

    pub(crate) fn input(message: impl ToString) -> Self {
        Self::Input(message.to_string())
    }

    pub(crate) fn solver(message: impl ToString) -> Self {
        Self::Solver(message.to_string())
    }

    pub(crate) fn of_simulation(error: wearout_sim_core::Error) -> Self {
        if error.is_bad_input() {
            Self::input(error)
        } else {
            Self::solver(error)
        }
    }

    pub(crate) fn write(target: impl ToString, source: io::Error) -> Self {
        let target = target.to_string();
        Self::Write { target, source }
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Refused { .. } => Self::input(error),
            WriteError::Io { path, source } => Self::write(path.display(), source),
        }
    }
}
