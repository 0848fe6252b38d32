//! `run --measured`: what one unit's readings say of a scenario's uncertain inputs.

use std::path::PathBuf;

use indexmap::IndexMap;
use wearout_prognostics::aging::Signal;
use wearout_prognostics::posterior::{self, Conditional, Observed};
use wearout_sim_core::{Posterior, Simulator};

use super::readings::{BOTH, ReadingArgs, Source, Unit, quantity_name};
use crate::analysis::results::Readings;
use crate::error::{Error, Result};
use crate::input::{Fault, did_you_mean};
use crate::report::number::{percent, plain, quantity};

/// A longer history is thinned, since the simulator reports at every time.
const MOST_READINGS: usize = 200;
/// Fewer than one unit in a thousand is this far from the centre of an input's distribution.
const UNLIKELY_SCORE: f64 = 3.3;
/// A value when new that differs from the scenario's by more than this is pointed out.
const NOTABLE_DIFFERENCE: f64 = 0.05;

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct MeasuredArgs {
    /// Predict the unit whose capacitor has these readings; add #UNIT if the table has several
    #[arg(long, value_name = "CAPACITOR=FILE", conflicts_with = "sample", value_parser = assignment)]
    measured: Vec<(String, String)>,
    #[command(flatten)]
    reading: ReadingArgs,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let parts = text
        .split_once('=')
        .filter(|(name, file)| !name.is_empty() && !file.is_empty());
    let (name, file) = parts.ok_or("expected a capacitor and a table, as in C1=readings.csv")?;
    Ok((name.trim().to_owned(), file.to_owned()))
}

impl MeasuredArgs {
    /// Their laws need an uncertain pace, for the readings to act on.
    pub fn capacitors(&self) -> Vec<&str> {
        self.measured.iter().map(|given| given.0.as_str()).collect()
    }
}

/// A scenario's inputs, given the readings.
pub(crate) struct Conditioned {
    pub posterior: Posterior,
    /// The time of the last reading.
    pub age_h: f64,
    /// As signals of the scenario.
    pub readings: IndexMap<String, Readings>,
    pub warnings: Vec<String>,
    pub assumptions: Vec<String>,
    pub inputs: Vec<PathBuf>,
}

/// The readings of one quantity of one capacitor, as logarithms: their errors are in proportion.
struct Track {
    /// The scenario's signal of the value itself, by name and by place.
    name: String,
    index: usize,
    signal: Signal,
    time_h: Vec<f64>,
    when_new: Option<f64>,
    observed: Observed,
}

pub(crate) fn condition(args: &MeasuredArgs, simulator: &Simulator) -> Result<Conditioned> {
    let mut found = Conditioned {
        posterior: Posterior { mean: Vec::new(), factor: Vec::new() },
        age_h: 0.0,
        readings: IndexMap::new(),
        warnings: Vec::new(),
        assumptions: vec!["The unit has lived in the scenario's conditions, and its readings were taken as the scenario's values are stated.".into()],
        inputs: Vec::new(),
    };
    let mut tracks = Vec::new();
    for (capacitor, file) in &args.measured {
        for (signal, unit) in read(file, &args.reading, &mut found)? {
            let (name, shown) = shown(capacitor, signal, &unit);
            if found.readings.insert(name, shown).is_some() {
                return Err(Fault::new(format!(
                    "the {} of {capacitor} is given twice",
                    quantity_name(signal)
                ))
                .in_origin("--measured")
                .into());
            }
            tracks.push(Track::new(capacitor, signal, &unit, simulator)?);
        }
    }
    let mut time_h: Vec<f64> = tracks
        .iter()
        .flat_map(|track| track.time_h.clone())
        .collect();
    time_h.push(0.0);
    time_h.sort_by(f64::total_cmp);
    time_h.dedup();
    found.age_h = time_h[time_h.len() - 1];
    let inputs = simulator.uncertain();
    if found.age_h == 0.0 || inputs.is_empty() {
        let message =
            "there is nothing to learn: it takes a capacitor that ages, and a reading after time 0";
        return Err(Fault::new(message).in_origin("--measured").into());
    }

    let predict = |trials: &[Vec<f64>]| -> Result<Vec<Vec<Vec<f64>>>> {
        let units: Vec<_> = trials
            .iter()
            .map(|scores| simulator.unit_at_scores(scores))
            .collect();
        let lives = simulator.histories(&units, &time_h).into_iter();
        let at_readings = |signals: &[Vec<f64>]| {
            tracks
                .iter()
                .map(|track| track.logs_of(signals, &time_h))
                .collect()
        };
        lives
            .map(|life| Ok(at_readings(&life.map_err(Error::solver)?.signals)))
            .collect()
    };
    let observed: Vec<Observed> = tracks.iter().map(|track| track.observed.clone()).collect();
    let conditional = posterior::condition(inputs.len(), &observed, predict)?;
    explain(&conditional, &tracks, simulator, &mut found)?;
    found.posterior = Posterior {
        mean: conditional.mean,
        factor: conditional.factor,
    };
    Ok(found)
}

/// Each signal of one unit, from `FILE` or `FILE#UNIT`.
fn read(
    file: &str,
    args: &ReadingArgs,
    found: &mut Conditioned,
) -> Result<Vec<(Signal, Unit)>, Fault> {
    let named = file
        .rsplit_once('#')
        .filter(|_| !std::path::Path::new(file).exists());
    let path = PathBuf::from(named.map_or(file, |parts| parts.0));
    let source = Source::open(&path, args)?;
    let has_both = args.signal().is_none() && BOTH.iter().all(|signal| source.names(*signal));
    let mut units = Vec::new();
    for wanted in BOTH.chunks(if has_both { 1 } else { BOTH.len() }) {
        let mut readings = source.read(wanted)?;
        let index = match named {
            Some((_, id)) => readings
                .select(&[id.to_owned()], "--measured")?
                .iter()
                .position(|chosen| *chosen),
            None => (readings.units.len() == 1).then_some(0),
        };
        let Some(index) = index else {
            let fault = Fault::new(format!(
                "the table holds {} units, and a run is of one",
                readings.units.len()
            ));
            let hint = format!(
                "choose one, as in {}#{}",
                path.display(),
                readings.units[0].id
            );
            return Err(fault.in_origin(path.display()).with_hint(hint));
        };
        found.warnings.append(&mut readings.warnings);
        found.assumptions.append(&mut readings.assumptions);
        units.push((readings.signal, readings.units.swap_remove(index)));
    }
    found.inputs.push(path);
    Ok(units)
}

/// The readings as the signal that limits are usually set on.
fn shown(capacitor: &str, signal: Signal, unit: &Unit) -> (String, Readings) {
    let (name, value): (_, fn(f64) -> f64) = match signal {
        Signal::CapacitanceLoss => ("capacitance_loss", |level_pct| level_pct / 100.0),
        Signal::EsrIncrease => ("esr_ratio", |level_pct| {
            Signal::EsrIncrease.ratio(level_pct)
        }),
    };
    let readings = Readings {
        time_h: unit.history.time_h().to_vec(),
        value: unit
            .history
            .level_pct()
            .iter()
            .copied()
            .map(value)
            .collect(),
    };
    (format!("{capacitor}.{name}"), readings)
}

impl Track {
    fn new(
        capacitor: &str,
        signal: Signal,
        unit: &Unit,
        simulator: &Simulator,
    ) -> Result<Self, Fault> {
        // A bench meter repeats capacitance to a few tenths of a percent, and ESR less well.
        let (key, guessed_noise) = match signal {
            Signal::CapacitanceLoss => ("capacitance", 0.003),
            Signal::EsrIncrease => ("esr", 0.02),
        };
        let name = format!("{capacitor}.{key}");
        let signals = &simulator.system().signals;
        let Some(index) = signals.iter().position(|signal| signal.name == name) else {
            let known = signals
                .iter()
                .filter_map(|signal| signal.name.strip_suffix(".esr"));
            let fault = Fault::new(format!("the scenario has no capacitor `{capacitor}`"));
            return Err(fault
                .in_origin("--measured")
                .with_hint(did_you_mean(capacitor, known)));
        };
        // A value in farads or ohms can only inform an input that is free to move.
        let input = format!("capacitors.{name}");
        let is_free = simulator
            .uncertain()
            .iter()
            .any(|uncertain| uncertain.0 == input);
        let absolute = unit.when_new.filter(|_| is_free);
        let all: Vec<(f64, f64)> = unit.history.readings().collect();
        let mut readings: Vec<_> = all
            .iter()
            .rev()
            .step_by(all.len().div_ceil(MOST_READINGS))
            .rev()
            .copied()
            .collect();
        if unit.when_new.is_none() && readings[0].0 > 0.0 {
            readings.insert(
                0,
                (
                    0.0,
                    all.first()
                        .filter(|first| first.0 == 0.0)
                        .map_or(0.0, |first| first.1),
                ),
            );
        }
        let log = |reading: &(f64, f64)| (absolute.unwrap_or(1.0) * signal.ratio(reading.1)).ln();
        Ok(Self {
            name,
            index,
            signal,
            time_h: readings.iter().map(|reading| reading.0).collect(),
            when_new: unit.when_new,
            observed: Observed {
                values: readings.iter().map(log).collect(),
                guessed_noise,
                relative: absolute.is_none(),
            },
        })
    }

    fn logs_of(&self, signals: &[Vec<f64>], time_h: &[f64]) -> Vec<f64> {
        let value = |time: &f64| signals[self.index][time_h.partition_point(|other| other < time)];
        self.time_h
            .iter()
            .map(|time| value(time).max(f64::MIN_POSITIVE).ln())
            .collect()
    }

    /// Whether the residuals are a trend, well above the readings' own scatter from one to the next.
    fn misfit(&self, residuals: &[f64]) -> Option<f64> {
        let root_mean = |squares: Vec<f64>| wearout_prognostics::mean(&squares).map(f64::sqrt);
        let size = root_mean(residuals.iter().map(|r| r * r).collect())?;
        // A second difference has six times the variance of a reading.
        let bends = residuals
            .windows(3)
            .map(|r| (r[0] - 2.0 * r[1] + r[2]).powi(2) / 6.0);
        let scatter = root_mean(bends.collect()).unwrap_or(0.0);
        (size > 2.0 * scatter.max(self.observed.guessed_noise)).then_some(size)
    }
}

fn explain(
    conditional: &Conditional,
    tracks: &[Track],
    simulator: &Simulator,
    found: &mut Conditioned,
) -> Result<()> {
    let unit = simulator.unit_at_scores(&conditional.mean);
    let inputs = simulator.uncertain();
    for (((path, _), score), value) in inputs.iter().zip(&conditional.mean).zip(&unit.values) {
        if path.ends_with(".pace") {
            found.assumptions.push(format!(
                "The readings put {path} at {} times the law's own.",
                plain(*value)
            ));
        }
        if score.abs() > UNLIKELY_SCORE {
            found.warnings.push(format!(
                "the readings need {path} to be {:.1} standard deviations from its centre, so the scenario hardly describes this unit",
                score.abs()
            ));
        }
    }
    let new = simulator
        .operating_point(&unit, 0.0)
        .map_err(Error::solver)?;
    for (track, residuals) in tracks.iter().zip(&conditional.residuals) {
        let Track { name, index, .. } = track;
        if let Some(size) = track.misfit(residuals) {
            found.warnings.push(format!(
                "the scenario's laws cannot explain the readings of {name}: they stay {} RMS off, so doubt the remaining life. \
                 `wearout fit aging` may find a law that follows the {}",
                percent(size),
                quantity_name(track.signal)
            ));
        }
        let (stated, symbol) = (
            new.signals[*index],
            &simulator.system().signals[*index].unit,
        );
        let differs = |read: &f64| {
            track.observed.relative && (read / stated - 1.0).abs() > NOTABLE_DIFFERENCE
        };
        if let Some(read) = track.when_new.filter(differs) {
            found.warnings.push(format!(
                "{name} is first read as {} but is {} in the scenario, and only its change is used; to use the value, give capacitors.{name} a tolerance",
                quantity(read, symbol),
                quantity(stated, symbol)
            ));
        }
    }
    Ok(())
}
