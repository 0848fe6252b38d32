//! `rul`: each unit's remaining useful life, learnt from other units and never from its own future.

mod score;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use rayon::prelude::*;
use wearout_prognostics::{Fleet, History, Kalman, Lone, Predictor, holdout_groups, mean};

use super::readings::{BOTH, ReadingArgs, Readings, Source, Unit};
use super::results::{Parameter, Parameters, Rul, parameters};
use super::threshold::Threshold;
use super::{file_name, quantity_in, unfit};
use crate::analysis::results::About;
use crate::error::Result;
use crate::input::Fault;
use crate::report::number::count;
use score::{Cone, Scored};

/// A prediction is made at each, so a logger's readings must be thinned first.
const MAX_READINGS_OF_A_UNIT: usize = 10_000;
/// The units that have forecasts to plot.
const PLOTTED_UNITS: usize = 12;
/// With fewer training units, how much units differ is largely assumed.
const ENOUGH_UNITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// Learn the curve and the scatter from the other units, and adapt to each reading
    Fleet,
    /// The filter of Celaya and others, on one exponential
    Kalman,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  wearout rul in_service.csv --train oven.csv --threshold 20%")]
pub(crate) struct RulArgs {
    /// A table of capacitance or ESR over time: CSV, TSV or xlsx
    file: PathBuf,
    /// How to predict
    #[arg(long, value_enum, default_value_t = Method::Fleet)]
    method: Method,
    /// The end of life, as a loss such as 20% or a ratio of ESR such as 2.8x [default: either of these]
    #[arg(long, value_name = "LEVEL", value_parser = Threshold::parse)]
    threshold: Option<Threshold>,
    /// Learn from the units of this table
    #[arg(long, value_name = "FILE")]
    train: Option<PathBuf>,
    /// Learn from the other units of FILE; without --train this is what happens anyway
    #[arg(long)]
    leave_one_out: bool,
    /// Leave these units of FILE out altogether
    #[arg(long, value_name = "UNITS", value_delimiter = ',')]
    exclude: Vec<String>,
    /// Give outliers less weight in the fit of --method kalman
    #[arg(long)]
    robust: bool,
    /// The error that α-λ and the prognostic horizon allow
    #[arg(long, value_name = "FRACTION", default_value = "0.3", value_parser = quantity_in(""))]
    alpha: f64,
    /// How far from the first prediction to the end of life α-λ is judged
    #[arg(long, value_name = "FRACTION", default_value = "0.5", value_parser = quantity_in(""))]
    lambda: f64,
    #[command(flatten)]
    reading: ReadingArgs,
}

/// A method after learning, and what it learnt.
struct Trained {
    predictor: Box<dyn Predictor + Sync>,
    parameters: Parameters,
    residual_variance: Option<f64>,
    warning: Option<&'static str>,
}

pub(crate) fn rul(args: &RulArgs) -> Result<Rul> {
    let cone = Cone::new(args.alpha, args.lambda)?;
    let mut about = About::new("rul", &file_name(&args.file));
    let (tested, threshold_pct) = read_tested(args)?;
    let signal = tested.signal;
    let train = args
        .train
        .as_ref()
        .map(|path| Source::open(path, &args.reading)?.read(&[signal]));
    let train = train.transpose()?;
    for readings in [Some(&tested), train.as_ref()].into_iter().flatten() {
        about.warn(readings.warnings.clone());
        about.rest_on(&readings.assumptions, &[]);
    }
    let (units, history) = (
        &tested.units,
        train.map(|train| train.units).unwrap_or_default(),
    );
    let uses_others = args.leave_one_out || args.train.is_none();
    let twins = twins(units, &history);
    let in_history: HashSet<usize> = twins.iter().flatten().copied().collect();
    let groups = match uses_others || !in_history.is_empty() {
        true => holdout_groups(units.len()),
        false => vec![(0..units.len()).collect()],
    };
    let predict = |group: &Vec<usize>| -> Result<_, Fault> {
        let is_out = |unit: usize| group.binary_search(&unit).is_ok();
        let others = (0..units.len())
            .filter(|&unit| uses_others && !is_out(unit) && !in_history.contains(&unit));
        let older = history
            .iter()
            .zip(&twins)
            .filter(|(_, twin)| !twin.is_some_and(is_out));
        let training = older
            .map(|pair| pair.0)
            .chain(others.map(|unit| &units[unit]));
        let training: Vec<&History> = training.map(|unit| &unit.history).collect();
        let trained = learn(args, &training, threshold_pct)?;
        let score = |&unit: &usize| {
            let plotted = unit < PLOTTED_UNITS;
            (
                unit,
                Scored::new(&units[unit].history, &trained, threshold_pct, cone, plotted),
            )
        };
        Ok((
            group.par_iter().map(score).collect::<Vec<_>>(),
            trained.warning,
        ))
    };
    let found: Vec<_> = groups.par_iter().map(predict).collect();
    let mut scored = Vec::new();
    for group in found {
        let (members, warning) = group?;
        scored.extend(members);
        about.warn(warning.map(str::to_owned));
    }
    scored.sort_by_key(|unit| unit.0);
    explain(args, groups.len(), units.len(), &mut about);
    let named = scored
        .into_iter()
        .map(|(unit, scored)| (units[unit].id.clone(), scored));
    let method = if args.method == Method::Fleet {
        "fleet"
    } else {
        "kalman"
    };
    let mut result = score::overall(named.collect(), method, signal, threshold_pct, cone);
    result.about = about;
    result.inputs = [Some(&args.file), args.train.as_ref()]
        .into_iter()
        .flatten()
        .cloned()
        .collect();
    Ok(result)
}

fn read_tested(args: &RulArgs) -> Result<(Readings, f64), Fault> {
    let threshold = args.threshold.unwrap_or_default();
    let source = Source::open(&args.file, &args.reading)?;
    let mut readings = source.read(threshold.signals())?;
    let either = args.reading.signal().is_none() && BOTH.iter().all(|signal| source.names(*signal));
    let threshold_pct = threshold.level_pct(readings.signal, either)?;
    let mut excluded = readings.select(&args.exclude, "--exclude")?.into_iter();
    readings.units.retain(|_| excluded.next() != Some(true));
    let fault = |message: String| Err(Fault::new(message).in_origin(args.file.display()));
    if readings
        .units
        .iter()
        .all(|unit| unit.history.last_h() == 0.0)
    {
        return fault(
            "no unit has a reading after time 0, so there is nothing to predict from".into(),
        );
    }
    if let Some(unit) = readings
        .units
        .iter()
        .find(|u| u.history.time_h().len() > MAX_READINGS_OF_A_UNIT)
    {
        let most = count(MAX_READINGS_OF_A_UNIT);
        return fault(format!(
            "unit `{}` has more than the limit of {most} readings",
            unit.id
        ));
    }
    Ok((readings, threshold_pct))
}

/// For each training unit, the tested unit that it is a copy or a continuation of.
fn twins(tested: &[Unit], training: &[Unit]) -> Vec<Option<usize>> {
    let by_id: HashMap<&str, usize> = tested
        .iter()
        .enumerate()
        .map(|(index, unit)| (unit.id.as_str(), index))
        .collect();
    let twin = |unit: &Unit| {
        let index = *by_id.get(unit.id.as_str())?;
        let mut pairs = unit
            .history
            .readings()
            .zip(tested[index].history.readings());
        pairs.all(|(a, b)| a == b).then_some(index)
    };
    training.iter().map(twin).collect()
}

fn learn(args: &RulArgs, training: &[&History], threshold_pct: f64) -> Result<Trained, Fault> {
    if args.method == Method::Kalman {
        if training.is_empty() {
            let fault = Fault::new("the Kalman method needs other units to fit its law to");
            let hint = "give their table with --train, or use the default method".to_owned();
            return Err(fault.in_origin(args.file.display()).with_hint(hint));
        }
        let file = args.train.as_ref().unwrap_or(&args.file).display();
        let kalman = Kalman::learn(training, args.robust).map_err(|error| unfit(file, &error))?;
        return Ok(Trained {
            parameters: parameters(kalman.parameters()),
            residual_variance: Some(kalman.residual_variance()),
            predictor: Box::new(kalman),
            warning: None,
        });
    }
    let Ok(fleet) = Fleet::learn(training, threshold_pct) else {
        return Ok(Trained {
            predictor: Box::new(Lone::default()),
            parameters: Parameters::new(),
            residual_variance: None,
            warning: Some(
                "with no other unit that ages to learn from, the forecast extends the unit's own trend and cannot foresee a knee; give histories with --train",
            ),
        });
    };
    let readings = training.iter().flat_map(|unit| unit.readings());
    let squares: Vec<f64> = readings
        .map(|(time_h, level)| (level - fleet.typical_pct(time_h)).powi(2))
        .collect();
    let learnt = |value, unit| Parameter {
        value,
        se: None,
        ci95: None,
        unit,
    };
    let warning = if training
        .iter()
        .all(|unit| unit.end_of_life_h(threshold_pct).is_none())
    {
        Some(
            "no training unit reaches the threshold, so the end of the curve is extrapolated and the intervals may be too narrow",
        )
    } else {
        (training.len() < ENOUGH_UNITS).then_some("there are too few training units to learn how much units differ, so the intervals are rough")
    };
    Ok(Trained {
        parameters: Parameters::from([
            (
                "typical_life",
                learnt(fleet.typical_life_h(threshold_pct), "h"),
            ),
            (
                "noise_at_threshold",
                learnt(fleet.noise_pct(threshold_pct) / 100.0, ""),
            ),
        ]),
        residual_variance: mean(&squares),
        predictor: Box::new(fleet),
        warning,
    })
}

fn explain(args: &RulArgs, groups: usize, units: usize, about: &mut About) {
    let mut assume = |text: &str| about.assumptions.push(text.to_owned());
    assume("Each unit goes on under the stress that it has had so far.");
    if groups > 1 && groups < units {
        assume(&format!(
            "The units are left out in {groups} groups, not one by one."
        ));
    }
    if args.method == Method::Kalman {
        assume("The interval is the filter's own variance one step on; the papers give none.");
        let source = "J. Celaya, C. Kulkarni, G. Biswas and K. Goebel, Towards a Model-based Prognostics Methodology for Electrolytic Capacitors: A Case Study Based on Electrical Overstress Accelerated Aging";
        about.sources.push(source.into());
    } else if args.robust {
        about
            .warnings
            .push("--robust has no effect without --method kalman".into());
    }
}
