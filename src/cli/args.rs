//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use clap_complete::Shell;

use super::{terminal, values};
use crate::Scenario;
use crate::analysis::Slice;
use crate::analysis::results::Target;
use crate::error::{Error, Result};
use crate::measure::{FitAgingArgs, FitImpedanceArgs, MeasuredArgs, RulArgs};
use crate::scenario::Loader;

pub(super) const DEFAULT_SCENARIO: &str = "scenario.yaml";
const MOST_THREADS: usize = 1024;
const MOST_POINTS: usize = 1_000_000;
const MOST_FREQUENCIES: usize = 10_000;

/// Predict when ageing capacitors take a circuit out of specification
#[derive(Parser)]
#[command(
    name = "wearout",
    version,
    max_term_width = 100,
    after_help = "Example:\n  wearout init\n  wearout run\n\n\
        Exits with 0 on success, 1 if solving or writing fails, 2 if the input is wrong, \
        and 3 if a requirement is missed."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON document in place of the summary
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
    /// Threads to use; results do not depend on it [default: one for each core]
    #[arg(long, global = true, display_order = 101, value_name = "N")]
    #[arg(value_parser = values::count(1, MOST_THREADS))]
    pub threads: Option<usize>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Write an example scenario to start from, and its schema for editors
    #[command(after_help = "Example:\n  wearout init rail.yaml")]
    Init {
        /// The file to create, or its folder. Nothing is overwritten
        #[arg(default_value = DEFAULT_SCENARIO)]
        file: PathBuf,
    },
    /// Predict life: when units fail, which limit they break, and what matters most
    #[command(
        after_help = "Examples:\n  wearout run scenario.yaml --out results\n  \
        wearout run --set environment.ambient=85C --compare-laws"
    )]
    Run(RunArgs),
    /// Predict life for each case of the scenario's `sweep`
    #[command(after_help = "Example:\n  wearout sweep scenario.yaml --out derating")]
    Sweep(SweepArgs),
    /// Find how far a value can go before life falls short of a target
    #[command(after_help = "Example:\n  \
        wearout solve --for environment.ambient --between -20C 105C --target b10=50000h")]
    Solve(SolveArgs),
    /// Give the rate of random failures after MIL-HDBK-217F, beside the wear-out life
    #[command(after_help = "Example:\n  wearout mtbf scenario.yaml --set handbook.environment=GM")]
    Mtbf(Plain),
    /// Solve the periodic, or else DC, operating point
    #[command(after_help = "Example:\n  wearout steady scenario.yaml --age 5y")]
    Steady(SteadyArgs),
    /// Simulate the waveforms from rest, or from a netlist's `ic=`
    #[command(
        after_help = "Example:\n  wearout transient scenario.yaml --duration 2ms --out start"
    )]
    Transient(TransientArgs),
    /// Give each capacitor's impedance against frequency
    #[command(after_help = "Example:\n  \
        wearout impedance scenario.yaml --from 100Hz --to 1MHz --age 0h --age 5y")]
    Impedance(ImpedanceArgs),
    /// Show the bond graph, its causality and its state equations
    #[command(after_help = "Example:\n  wearout explain scenario.yaml --out graph")]
    Explain(Plain),
    /// Write the circuit at some age as a netlist for ngspice
    #[command(after_help = "Example:\n  wearout export scenario.yaml --age 5y --out worn.cir")]
    Export(ExportArgs),
    /// Fit an ageing law or a capacitor model to measurements
    #[command(
        after_help = "Examples:\n  wearout fit aging readings.csv --law capacitance-loss\n  \
        wearout fit impedance sweep.csv --model m3"
    )]
    Fit {
        #[command(subcommand)]
        subject: Fit,
        #[command(flatten)]
        folder: Folder,
    },
    /// Forecast each measured unit's remaining useful life
    Rul {
        #[command(flatten)]
        args: RulArgs,
        #[command(flatten)]
        folder: Folder,
    },
    /// Join the shards of a run or a sweep into its result
    #[command(after_help = "Example:\n  wearout run --shard 1/2 --out shards\n  \
        wearout run --shard 2/2 --out shards\n  wearout merge shards --out results")]
    Merge {
        /// Shard files, or folders that hold them
        #[arg(required = true)]
        shards: Vec<PathBuf>,
        #[command(flatten)]
        folder: Folder,
    },
    /// Look for faults in a scenario without ageing it
    #[command(after_help = "Example:\n  wearout check scenario.yaml")]
    Check(Source),
    /// Print the JSON Schema of scenario files
    #[command(after_help = "Example:\n  wearout schema > wearout.schema.json")]
    Schema,
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "Example:\n  wearout completions bash > wearout.bash")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Subcommand)]
pub(super) enum Fit {
    /// Fit an ageing law to readings of ESR or capacitance over time
    Aging(FitAgingArgs),
    /// Fit a capacitor model to impedance sweeps
    Impedance(FitImpedanceArgs),
}

#[derive(Args)]
pub(super) struct Source {
    /// The scenario file [default: scenario.yaml]
    scenario: Option<PathBuf>,
    /// Override a value of the scenario, as in capacitors.C1.esr=40mOhm; may be repeated
    #[arg(long, value_name = "PATH=VALUE")]
    set: Vec<String>,
}

impl Source {
    pub fn load(&self) -> Result<Scenario> {
        let path = self.scenario.clone();
        let path = path.unwrap_or_else(|| DEFAULT_SCENARIO.into());
        if self.scenario.is_none() && !path.exists() {
            return Err(Error::input(format!(
                "there is no {DEFAULT_SCENARIO} here; name a scenario file, or make one with \
                 `wearout init`"
            )));
        }
        let scenario = Loader::new().arguments(&self.set)?.load(&path)?;
        // Now, since a slip in the file may be why what follows fails or takes long.
        terminal::warn(&scenario.warnings());
        Ok(scenario)
    }
}

#[derive(Args)]
pub(super) struct Folder {
    /// Write the JSON, CSV tables, plots and report.html to this folder
    #[arg(long, global = true, value_name = "DIR", display_order = 90)]
    #[arg(value_parser = values::folder)]
    pub out: Option<PathBuf>,
    /// Open the report of --out in a browser
    #[arg(long, global = true, requires = "out", display_order = 91)]
    pub open: bool,
}

#[derive(Args)]
pub(super) struct Plain {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub folder: Folder,
}

#[derive(Args)]
pub(super) struct Exact {
    /// Solve the circuit at every point, and interpolate nothing
    #[arg(long)]
    pub exact: bool,
}

#[derive(Args)]
pub(super) struct Age {
    /// The age of the circuit, as in 5000h or 5y
    #[arg(long = "age", value_name = "TIME", default_value = "0h")]
    #[arg(value_parser = values::age_h, allow_hyphen_values = true)]
    pub age_h: f64,
}

#[derive(Args)]
pub(super) struct SweepArgs {
    #[command(flatten)]
    pub plain: Plain,
    #[command(flatten)]
    pub solver: Exact,
    /// Compute part I of N for `merge`, into --out; one that is already there is skipped
    #[arg(long, value_name = "I/N", conflicts_with = "open")]
    pub shard: Option<Slice>,
}

#[derive(Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub job: SweepArgs,
    /// Replay one Monte Carlo sample, counted from 0, and show its draws
    #[arg(long, value_name = "N", conflicts_with = "shard")]
    pub sample: Option<usize>,
    /// Also give the life under each ageing law, calibrated to the capacitors' ratings
    #[arg(long, conflicts_with_all = ["shard", "sample", "measured"])]
    pub compare_laws: bool,
    #[command(flatten)]
    pub readings: MeasuredArgs,
}

#[derive(Args)]
pub(super) struct SolveArgs {
    #[command(flatten)]
    pub plain: Plain,
    /// The value to vary, as in environment.ambient
    #[arg(long = "for", value_name = "PATH")]
    pub path: String,
    /// The range to search
    #[arg(long, required = true, num_args = 2, value_names = ["A", "B"])]
    #[arg(action = clap::ArgAction::Set, allow_hyphen_values = true)]
    pub between: Vec<String>,
    /// The life to meet, as in b10=50000h [default: the scenario's `require`]
    #[arg(long, value_name = "LIFE=TIME", value_parser = values::target)]
    pub target: Option<Target>,
    #[command(flatten)]
    pub solver: Exact,
}

#[derive(Args)]
pub(super) struct SteadyArgs {
    #[command(flatten)]
    pub plain: Plain,
    #[command(flatten)]
    pub at: Age,
}

#[derive(Args)]
pub(super) struct TransientArgs {
    #[command(flatten)]
    pub plain: Plain,
    /// The time to simulate, as in 2ms
    #[arg(long = "duration", value_name = "TIME")]
    #[arg(value_parser = values::positive("s"), allow_hyphen_values = true)]
    pub duration_s: f64,
    /// The number of evenly spaced times to report, 0 included
    #[arg(long, value_name = "N", default_value_t = 1001)]
    #[arg(value_parser = values::count(2, MOST_POINTS))]
    pub points: usize,
    #[command(flatten)]
    pub at: Age,
}

#[derive(Args)]
pub(super) struct ImpedanceArgs {
    #[command(flatten)]
    pub plain: Plain,
    /// The lowest frequency
    #[arg(long = "from", value_name = "FREQUENCY", default_value = "10Hz")]
    #[arg(value_parser = values::positive("Hz"), allow_hyphen_values = true)]
    pub from_hz: f64,
    /// The highest frequency
    #[arg(long = "to", value_name = "FREQUENCY", default_value = "1MHz")]
    #[arg(value_parser = values::positive("Hz"), allow_hyphen_values = true)]
    pub to_hz: f64,
    /// The number of frequencies, evenly spaced on a logarithmic scale
    #[arg(long, value_name = "N", default_value_t = 101)]
    #[arg(value_parser = values::count(1, MOST_FREQUENCIES))]
    pub points: usize,
    /// An age of the circuit, as in 5000h or 5y; may be repeated, or be a list such as 0h,5y
    #[arg(long = "age", value_name = "TIME", default_value = "0h")]
    #[arg(value_parser = values::ages_h, allow_hyphen_values = true)]
    pub ages_h: Vec<values::Ages>,
}

#[derive(Args)]
pub(super) struct ExportArgs {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub at: Age,
    /// Write to this .cir, .net, .sp or .spice file, or else to circuit.cir in this folder
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
}
