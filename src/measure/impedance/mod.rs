//! `fit impedance`: an equivalent circuit for each sweep, and ESR and C against age.

mod collect;

use std::path::PathBuf;

use indexmap::IndexMap;
use rayon::prelude::*;
use wearout_prognostics::Complex;
use wearout_prognostics::impedance::Circuit;

use super::results::{FittedSweep, ImpedanceFit, Spectrum, parameters};
use super::{file_name, one_of, quantity_in, unfit};
use crate::analysis::results::About;
use crate::error::{Error, Result};
use crate::input::Fault;
use crate::report::Csv;
use crate::table;
use collect::{Collected, Labelled};

const CURVE_POINTS: u32 = 120;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  wearout fit impedance sweep.mpt --model m3 --esl")]
pub(crate) struct FitImpedanceArgs {
    /// Sweeps (.mpt, .DTA, .z, .s1p, Keysight, CSV, xlsx), or a table of such files and their ages
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The equivalent circuit
    #[arg(long, default_value = "m3", value_parser = one_of(Circuit::MODELS, |name| name))]
    model: &'static str,
    /// Fit a series inductance too
    #[arg(long)]
    esl: bool,
    /// Use no frequency below this
    #[arg(long, value_name = "F", value_parser = quantity_in("Hz"))]
    from: Option<f64>,
    /// Use no frequency above this
    #[arg(long, value_name = "F", value_parser = quantity_in("Hz"))]
    to: Option<f64>,
    /// Fit only this sweep, counted from 1
    #[arg(long, value_name = "N")]
    sweep: Option<usize>,
    /// The part's age at each sweep, in order
    #[arg(long, value_name = "TIMES", value_delimiter = ',', value_parser = quantity_in("h"))]
    ages: Vec<f64>,
    #[command(flatten)]
    table: table::Options,
}

pub(crate) fn fit_impedance(args: &FitImpedanceArgs) -> Result<ImpedanceFit> {
    let mut collected = Collected::read(&args.files, &args.table)?;
    collected.choose(args.sweep, &args.ages)?;
    let circuit = Circuit::new(args.model, args.esl).map_err(Error::solver)?;
    let fits: Vec<_> = collected
        .sweeps
        .par_iter()
        .map(|sweep| fit(&circuit, sweep, args))
        .collect();

    // A doubt that several sweeps share is given once.
    let mut doubts: IndexMap<String, Vec<&str>> = IndexMap::new();
    let (mut sweeps, mut faults) = (Vec::new(), Vec::new());
    for (labelled, fit) in collected.sweeps.iter().zip(fits) {
        let own = match fit {
            Ok((sweep, own)) => {
                sweeps.push(sweep);
                own
            }
            Err(fault) => {
                let skipped = vec![format!("not fitted: {}", fault.message())];
                faults.push(fault);
                skipped
            }
        };
        own.into_iter()
            .for_each(|doubt| doubts.entry(doubt).or_default().push(&labelled.label));
    }
    let Some(first) = sweeps.first() else {
        return Err(faults.swap_remove(0).into());
    };
    let mut about = About::new("fit impedance", &file_name(&args.files[0]));
    about.warn(collected.warnings.clone());
    about
        .warnings
        .extend(doubts.iter().map(|(doubt, labels)| match labels[..] {
            _ if labels.len() == collected.sweeps.len() => doubt.clone(),
            [label] => format!("{label}: {doubt}"),
            _ => format!("{} and {} more: {doubt}", labels[0], labels.len() - 1),
        }));
    about
        .assumptions
        .push("Each point's error counts relative to its measured magnitude.".into());
    Ok(ImpedanceFit {
        model: args.model,
        parameters: first.parameters.clone(),
        readings_csv: readings_csv(&sweeps),
        sweeps,
        about,
        inputs: collected.inputs,
    })
}

fn fit(
    circuit: &Circuit,
    labelled: &Labelled,
    args: &FitImpedanceArgs,
) -> Result<(FittedSweep, Vec<String>), Fault> {
    let band = args.from.unwrap_or(0.0)..=args.to.unwrap_or(f64::INFINITY);
    let mut points = labelled.sweep.points.clone();
    points.retain(|point| band.contains(&point.0));
    let fit = circuit
        .fit(&points)
        .map_err(|error| unfit(&labelled.label, &error))?;
    let (hertz, measured): (Vec<f64>, Vec<_>) = points.into_iter().unzip();
    let (lowest, highest) = (hertz[0], hertz[hertz.len() - 1]);
    let spaced = |step| lowest * (highest / lowest).powf(f64::from(step) / f64::from(CURVE_POINTS));
    let fitted_at = |hertz: Vec<f64>| spectrum(&circuit.impedance(&fit, &hertz), hertz);
    let sweep = FittedSweep {
        label: labelled.label.clone(),
        unit: labelled.sweep.unit.clone(),
        age_h: labelled.sweep.age_h,
        parameters: parameters(&fit.parameters),
        relative_error: fit.relative_error,
        curve: fitted_at((0..=CURVE_POINTS).map(spaced).collect()),
        measured: spectrum(&measured, hertz.clone()),
        fitted: fitted_at(hertz),
    };
    Ok((sweep, fit.doubts))
}

fn spectrum(ohms: &[Complex<f64>], frequency_hz: Vec<f64>) -> Spectrum {
    Spectrum {
        frequency_hz,
        real_ohm: ohms.iter().map(|z| z.re).collect(),
        imag_ohm: ohms.iter().map(|z| z.im).collect(),
    }
}

/// A value that its sweep does not determine is left out, so that no later fit rests on it.
fn readings_csv(sweeps: &[FittedSweep]) -> Option<String> {
    let mut csv = Csv::new(&["unit", "time_h", "capacitance_F", "esr_Ohm"]);
    for sweep in sweeps {
        let known = |name: &str| {
            sweep
                .parameters
                .get(name)
                .and_then(|p| p.se.map(|_| p.value))
        };
        let unit = sweep.unit.clone().unwrap_or_else(|| "1".into());
        csv.row([
            (&unit).into(),
            sweep.age_h?.into(),
            known("capacitance").into(),
            known("esr").into(),
        ]);
    }
    Some(csv.into())
}
