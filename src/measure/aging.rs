//! `fit aging`: an ageing law from the readings of an oven test.

use std::path::PathBuf;

use wearout_prognostics::aging::{Errors, Law, LawFit, Method, SAME_TEMPERATURE_K, Tested};

use super::readings::{ReadingArgs, Source, Unit, check_temperature};
use super::results::{AgingFit, FittedCurve, FittedUnit, Validation, parameters};
use super::{file_name, one_of, unfit};
use crate::analysis::results::About;
use crate::error::Result;
use crate::input::{Fault, parse_quantity};

const CURVE_POINTS: usize = 61;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  wearout fit aging oven.csv --law evaporation --temperature 105C"
)]
pub(crate) struct FitAgingArgs {
    /// A table of capacitance or ESR over time: CSV, TSV or xlsx
    file: PathBuf,
    /// The law to fit
    #[arg(long, value_parser = one_of(Law::ALL, Law::name))]
    law: Law,
    /// The temperature of the parts during the test, if no column gives it
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = temperature)]
    temperature: Option<f64>,
    /// Give outliers less weight
    #[arg(long)]
    robust: bool,
    /// Leave these units out of the fit
    #[arg(long, value_name = "UNITS", value_delimiter = ',')]
    exclude: Vec<String>,
    /// Validate by leaving each unit out in turn, which is always done
    #[arg(long, hide = true)]
    leave_one_out: bool,
    #[command(flatten)]
    reading: ReadingArgs,
}

fn temperature(text: &str) -> Result<f64, Fault> {
    check_temperature(parse_quantity(text, "°C")?)
}

pub(crate) fn fit_aging(args: &FitAgingArgs) -> Result<AgingFit> {
    let readings = Source::open(&args.file, &args.reading)?.read(args.law.signals())?;
    let excluded = readings.select(&args.exclude, "--exclude")?;
    let all = tested(&readings.units, args)?;
    let kept: Vec<Tested> = all
        .iter()
        .zip(&excluded)
        .filter(|u| !u.1)
        .map(|u| *u.0)
        .collect();
    if kept.is_empty() {
        return Err(Fault::new("no unit is left to fit")
            .in_origin("--exclude")
            .into());
    }
    let method = Method::new(args.law, readings.signal, args.robust);
    let fit = method
        .fit(&kept)
        .map_err(|error| unfit(args.file.display(), &error))?;
    let review = fit.review(&kept);

    let mut reviewed = review.paces.iter().zip(&review.held_out);
    let mut describe = |unit: &Tested, excluded: bool| {
        let (pace, held_out) = match excluded {
            true => (fit.pace(unit), fit.errors(unit)),
            false => reviewed
                .next()
                .map_or((None, None), |found| (*found.0, *found.1)),
        };
        FittedUnit {
            excluded,
            temperature_c: unit.temperature_c,
            time_h: unit.history.time_h().to_vec(),
            measured_pct: unit.history.level_pct().to_vec(),
            residual_pct: fit.residuals_pct(unit),
            pace,
            leave_one_out: held_out.map(validation),
        }
    };
    let each = readings.units.iter().zip(&all).zip(excluded);
    let units = each
        .map(|((unit, tested), out)| (unit.id.clone(), describe(tested, out)))
        .collect();

    let aging = fit.scenario_block(&review);
    let mut about = About::new("fit aging", &file_name(&args.file));
    about.warn(readings.warnings.iter().chain(&review.doubts).cloned());
    about.assumptions = readings.assumptions.clone();
    match fit.reference_c() {
        Some(_) => about.assumptions.push("The temperature given is that of the parts' cores throughout.".into()),
        None if matches!(args.law, Law::Evaporation | Law::Datasheet) => about.warnings.push(
            "the fit holds at the temperature of the test, which an aging block must state: give it with --temperature".into(),
        ),
        None => {}
    }
    Ok(AgingFit {
        law: args.law.name(),
        method: if args.robust { "robust" } else { "ordinary" },
        signal: readings.signal.name(),
        temperature_c: fit.reference_c(),
        parameters: parameters(&fit.parameters()),
        rmse_pct: review.rmse_pct,
        residual_variance: fit.residual_variance(&kept),
        r_squared: review.r_squared,
        unit_log_sd: review.unit_log_sd,
        leave_one_out: review.held_out_overall.map(validation),
        units,
        curves: curves(&fit, &kept),
        aging,
        about,
        inputs: vec![args.file.clone()],
    })
}

/// Gives every unit its temperature, from the table or from the flag, or gives none.
fn tested<'a>(units: &'a [Unit], args: &FitAgingArgs) -> Result<Vec<Tested<'a>>, Fault> {
    let any_stated = units.iter().any(|unit| unit.temperature_c.is_some());
    let test = |unit: &'a Unit| {
        let problem = match (unit.temperature_c, args.temperature) {
            (Some(own), Some(given)) if (own - given).abs() >= SAME_TEMPERATURE_K => {
                format!(
                    "is at {own:.0} °C, but --temperature says {given:.0} °C; leave the flag out"
                )
            }
            (None, None) if any_stated => "has no temperature, though others have".to_owned(),
            (own, given) => {
                return Ok(Tested {
                    history: &unit.history,
                    temperature_c: own.or(given),
                });
            }
        };
        Err(Fault::new(format!("unit `{}` {problem}", unit.id)).in_origin(args.file.display()))
    };
    units.iter().map(test).collect()
}

fn validation(errors: Errors) -> Validation {
    Validation {
        rmse_pct: errors.rmse_pct,
        rmspe_pct: errors.rmspe_pct,
    }
}

/// A curve for each oven, for as long as its units were read.
fn curves(fit: &LawFit, units: &[Tested]) -> Vec<FittedCurve> {
    let celsius = |unit: &Tested| unit.temperature_c.unwrap_or(0.0);
    let mut units = units.to_vec();
    units.sort_by(|a, b| celsius(a).total_cmp(&celsius(b)));
    let curve = |oven: &[Tested]| {
        let temperature_c = oven[oven.len() / 2].temperature_c;
        let end_h = oven
            .iter()
            .map(|unit| unit.history.last_h())
            .fold(0.0, f64::max);
        let steps = (0..CURVE_POINTS).map(|step| step as f64 / (CURVE_POINTS - 1) as f64);
        let time_h: Vec<f64> = steps.map(|share| share * end_h).collect();
        let band = fit.band_pct(&time_h, temperature_c);
        FittedCurve {
            temperature_c,
            fitted_pct: time_h
                .iter()
                .map(|time| fit.level_pct(*time, temperature_c))
                .collect(),
            low_pct: band.iter().map(|ends| ends[0]).collect(),
            high_pct: band.iter().map(|ends| ends[1]).collect(),
            time_h,
        }
    };
    let ovens = units.chunk_by(|a, b| celsius(b) - celsius(a) < SAME_TEMPERATURE_K);
    ovens.map(curve).collect()
}
