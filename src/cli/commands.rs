//! From each command's arguments to its analysis and its output.

use clap::CommandFactory;

use super::args::{
    Cli, Command, ExportArgs, Fit, ImpedanceArgs, Plain, RunArgs, SolveArgs, SweepArgs,
};
use super::output::{self, Output};
use super::terminal::{self, with_progress};
use super::{Verdict, init, shards};
use crate::analysis::results::{Outcome, Target};
use crate::analysis::{self, Goal, Job, Run};
use crate::error::{Error, Result};
use crate::summary::printable;
use crate::{Scenario, measure, scenario};

const MOST_AGES: usize = 24;
const NETLIST_EXTENSIONS: [&str; 4] = ["cir", "net", "sp", "spice"];

pub(super) fn execute(command: Command, json: bool) -> Result<Verdict> {
    match command {
        Command::Init { file } => init::init(&file, json),
        Command::Run(args) => run(&args, json),
        Command::Sweep(args) => sweep(&args, json),
        Command::Solve(args) => solve(&args, json),
        Command::Mtbf(args) => {
            let (scenario, output) = load(&args, json)?;
            let result = with_progress(|progress| analysis::mtbf(&scenario, progress))?;
            output.deliver(&result, &result.about)
        }
        Command::Steady(args) => {
            let (scenario, output) = load(&args.plain, json)?;
            let result = analysis::steady(&scenario, args.at.age_h)?;
            output.deliver(&result, &result.about)
        }
        Command::Transient(args) => {
            let (scenario, output) = load(&args.plain, json)?;
            let result =
                analysis::transient(&scenario, args.at.age_h, args.duration_s, args.points)?;
            output.deliver(&result, &result.about)
        }
        Command::Impedance(args) => impedance(&args, json),
        Command::Explain(args) => {
            let (scenario, output) = load(&args, json)?;
            let result = analysis::explain(&scenario)?;
            output.deliver(&result, &result.about)
        }
        Command::Export(args) => export(&args, json),
        Command::Fit { subject, folder } => match subject {
            Fit::Aging(args) => {
                let fit = measure::fit_aging(&args)?;
                Output::new(json, &folder, fit.inputs.clone()).deliver(&fit, &fit.about)
            }
            Fit::Impedance(args) => {
                let fit = measure::fit_impedance(&args)?;
                Output::new(json, &folder, fit.inputs.clone()).deliver(&fit, &fit.about)
            }
        },
        Command::Rul { args, folder } => {
            let rul = measure::rul(&args)?;
            Output::new(json, &folder, rul.inputs.clone()).deliver(&rul, &rul.about)
        }
        Command::Merge { shards, folder } => shards::merge(&shards, &folder, json),
        Command::Check(source) => {
            let result = analysis::check(&source.load()?)?;
            output::print(&result, &result.about, json)
        }
        Command::Schema => {
            terminal::print_json(&output::to_json(&scenario::schema())?)?;
            Ok(Verdict::Done)
        }
        Command::Completions { shell } => {
            // Given standard output itself, the generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "wearout", &mut script);
            terminal::print_raw(&String::from_utf8_lossy(&script))?;
            Ok(Verdict::Done)
        }
    }
}

fn load(args: &Plain, json: bool) -> Result<(Scenario, Output<'_>)> {
    let scenario = args.source.load()?;
    let output = Output::new(json, &args.folder, scenario.inputs());
    Ok((scenario, output))
}

fn run(args: &RunArgs, json: bool) -> Result<Verdict> {
    let (scenario, mut output) = load(&args.job.plain, json)?;
    let exact = args.job.solver.exact;
    if args.compare_laws {
        let result = with_progress(|progress| analysis::compare_laws(&scenario, exact, progress));
        return output.prediction(&result?);
    }
    let mut run = if args.readings.capacitors().is_empty() {
        Run::new(&scenario, exact)?
    } else {
        let (run, files) = Run::measured(&scenario, &args.readings, exact)?;
        output.inputs.extend(files);
        run
    };
    if let Some(sample) = args.sample {
        run = run.replay(sample)?;
    }
    match args.job.shard {
        Some(slice) => shards::compute(&Job::Run(&run), slice, &output),
        None => output.prediction(&with_progress(|progress| run.predict(progress))?),
    }
}

fn sweep(args: &SweepArgs, json: bool) -> Result<Verdict> {
    let (scenario, output) = load(&args.plain, json)?;
    let (scenario, exact) = (&scenario, args.solver.exact);
    match args.shard {
        Some(slice) => shards::compute(&Job::Sweep { scenario, exact }, slice, &output),
        None => output.sweep(&with_progress(|progress| {
            analysis::sweep(scenario, exact, progress)
        })?),
    }
}

fn solve(args: &SolveArgs, json: bool) -> Result<Verdict> {
    let (scenario, output) = load(&args.plain, json)?;
    let target = match (&args.target, scenario.require()) {
        (Some(target), _) => target.clone(),
        (None, [only]) => Target {
            life: only.name.clone(),
            required_h: only.hours,
        },
        (None, _) => {
            return Err(Error::input(
                "give a --target such as b10=50000h, or one life under the scenario's `require`",
            ));
        }
    };
    let goal = Goal {
        path: &args.path,
        between: [&args.between[0], &args.between[1]],
        target: &target,
        exact: args.solver.exact,
    };
    let result = with_progress(|progress| analysis::solve(&scenario, &goal, progress))?;
    output.deliver(&result, &result.about)?;
    Ok(Verdict::of(result.outcome != Outcome::NoneMeets))
}

fn impedance(args: &ImpedanceArgs, json: bool) -> Result<Verdict> {
    let ages_h: Vec<f64> = args.ages_h.iter().flat_map(|ages| ages.0.clone()).collect();
    if ages_h.len() > MOST_AGES {
        return Err(Error::input(format!(
            "--age takes at most {MOST_AGES} ages"
        )));
    }
    if args.from_hz > args.to_hz {
        return Err(Error::input("--from must not be above --to"));
    }
    let (scenario, output) = load(&args.plain, json)?;
    let result = analysis::impedance(&scenario, &ages_h, [args.from_hz, args.to_hz], args.points)?;
    output.deliver(&result, &result.about)
}

fn export(args: &ExportArgs, json: bool) -> Result<Verdict> {
    let scenario = args.source.load()?;
    let result = analysis::export(&scenario, args.at.age_h)?;
    if let Some(out) = &args.out {
        let extension = out.extension().unwrap_or_default();
        let mut known = NETLIST_EXTENSIONS.iter();
        let is_file = out.exists() && !out.is_dir()
            || known.any(|known| extension.eq_ignore_ascii_case(known));
        let path = if is_file {
            out.clone()
        } else {
            out.join("circuit.cir")
        };
        output::write(&path, &result.netlist, &scenario.inputs())?;
        terminal::note(&format!("the netlist is {}", path.display()));
    }
    if json {
        terminal::print_json(&output::to_json(&result)?)?;
    } else if args.out.is_none() {
        terminal::print_raw(&printable(&result.netlist))?;
    }
    terminal::warn(&result.about.warnings);
    Ok(Verdict::Done)
}
