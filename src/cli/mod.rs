//! The command line: arguments in; summaries, files and an exit status out.

mod args;
mod commands;
mod init;
mod output;
mod shards;
mod terminal;
mod values;

use std::process::{self, ExitCode};

use clap::Parser;

use crate::error::{Error, Result};
use args::Cli;

const BAD_USAGE: u8 = 2;
/// What a shell reports for a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// How a command that gave its result ends, with its exit status.
#[derive(Clone, Copy)]
enum Verdict {
    Done = 0,
    Missed = 3,
}

impl Verdict {
    fn of(met: bool) -> Self {
        if met { Self::Done } else { Self::Missed }
    }
}

/// Runs the command that the process's arguments give.
pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() => {
            terminal::print_error(&usage.to_string());
            return BAD_USAGE.into();
        }
        Err(help) => help.exit(),
    };
    match start(cli) {
        Ok(verdict) => (verdict as u8).into(),
        Err(error) => {
            terminal::error(&error.to_string());
            error.exit_status().into()
        }
    }
}

fn start(cli: Cli) -> Result<Verdict> {
    // If this fails, Ctrl-C still leaves results whole, but may leave a hidden folder too.
    let _ = ctrlc::set_handler(|| {
        crate::report::abandon_writes();
        process::exit(INTERRUPTED);
    });
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.unwrap_or(0))
        .use_current_thread()
        .build_global()
        .map_err(|error| {
            Error::solver(format!("cannot start threads: {error}; try --threads 1"))
        })?;
    commands::execute(cli.command, cli.json)
}
