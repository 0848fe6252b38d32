//! The results as tables and as text for the terminal.

use std::fmt;

use wearout_prognostics::aging::Signal;

use super::results::{AgingFit, FittedSweep, FittedUnit, ImpedanceFit, Parameters, Rul, RulUnit};
use crate::report::number::{
    MISSING, count, hours, percent, plain, quantity, quantity_to, significant,
};
use crate::summary::Table;

/// The rest are in the JSON and the CSV.
const LISTED_UNITS: usize = 40;

fn or_missing<T>(value: Option<T>, text: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| MISSING.to_owned(), text)
}

fn pct(value_pct: f64) -> String {
    percent(value_pct / 100.0)
}

fn counted(number: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        count(number),
        if number == 1 { "" } else { "s" }
    )
}

fn in_words(signal: &str) -> &'static str {
    if signal == Signal::CapacitanceLoss.name() {
        "loss of capacitance"
    } else {
        "rise of ESR"
    }
}

/// The first rows, and a last one that counts the others.
fn shortened(header: &[&str], rows: impl ExactSizeIterator<Item = Vec<String>>) -> Table {
    let more = rows
        .len()
        .checked_sub(LISTED_UNITS)
        .filter(|more| *more > 0);
    let last = more.map(|more| vec![format!("and {} more", count(more))]);
    Table::new(header, rows.take(LISTED_UNITS).chain(last))
}

fn value_text(value: f64, unit: &str, digits: usize) -> String {
    match unit {
        "Ω" | "F" | "H" | "h" => quantity_to(value, unit, digits),
        _ => format!("{} {unit}", significant(value, digits))
            .trim_end()
            .to_owned(),
    }
}

fn parameters_table(parameters: &Parameters) -> Table {
    let rows = parameters.iter().map(|(name, parameter)| {
        let text = |value, digits| value_text(value, parameter.unit, digits);
        vec![
            (*name).to_owned(),
            text(parameter.value, 5),
            or_missing(parameter.se, |se| text(se, 2)),
            or_missing(parameter.ci95, |[low, high]| {
                format!("{} to {}", text(low, 4), text(high, 4))
            }),
        ]
    });
    Table::new(
        &["Parameter", "Value", "Standard error", "95 % interval"],
        rows,
    )
}

impl AgingFit {
    pub(crate) fn parameters_table(&self) -> Table {
        parameters_table(&self.parameters)
    }

    /// Empty for a single unit.
    pub(crate) fn units_table(&self) -> Table {
        let row = |(id, unit): (&String, &FittedUnit)| {
            vec![
                if unit.excluded {
                    format!("{id} (excluded)")
                } else {
                    id.clone()
                },
                or_missing(unit.temperature_c, |celsius| quantity(celsius, "°C")),
                or_missing(unit.pace, plain),
                or_missing(unit.leave_one_out, |errors| plain(errors.rmse_pct)),
                or_missing(unit.leave_one_out.and_then(|errors| errors.rmspe_pct), pct),
            ]
        };
        let listed = if self.units.len() > 1 {
            self.units.len()
        } else {
            0
        };
        let header = [
            "Unit",
            "Temperature",
            "Pace",
            "RMSE left out",
            "RMSPE left out",
        ];
        shortened(&header, self.units.iter().take(listed).map(row))
    }
}

impl fmt::Display for AgingFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = counted(
            self.units.values().filter(|unit| !unit.excluded).count(),
            "unit",
        );
        let at = self
            .temperature_c
            .map(|celsius| format!(", at {}", quantity(celsius, "°C")));
        writeln!(f, "{}", self.about.name)?;
        writeln!(
            f,
            "{} fitted to the {} of {units}{}",
            self.law,
            in_words(self.signal),
            at.unwrap_or_default()
        )?;
        writeln!(f, "{}", self.parameters_table().under(""))?;
        let (rmse, r_squared) = (
            plain(self.rmse_pct),
            or_missing(self.r_squared, |r| significant(r, 4)),
        );
        writeln!(
            f,
            "By {} least squares: RMSE {rmse} percentage points, R² {r_squared}.",
            self.method
        )?;
        if let Some(errors) = self.leave_one_out {
            let (rmse, rmspe) = (plain(errors.rmse_pct), or_missing(errors.rmspe_pct, pct));
            writeln!(
                f,
                "Each unit left out in turn: RMSE {rmse} percentage points, RMSPE {rmspe}."
            )?;
        }
        if let Some(log_sd) = self.unit_log_sd {
            writeln!(
                f,
                "The units' paces differ by {} (standard deviation).",
                percent(log_sd)
            )?;
        }
        write!(f, "{}", self.units_table().under(""))?;
        match &self.aging {
            Some(block) => write!(f, "\nFor the capacitor in a scenario:\n\n{block}"),
            None => Ok(()),
        }
    }
}

impl ImpedanceFit {
    /// The parameters of one sweep with their errors, or the values of several.
    pub(crate) fn table(&self) -> Table {
        if self.sweeps.len() == 1 {
            return parameters_table(&self.parameters);
        }
        let row = |sweep: &FittedSweep| {
            let value = |name: &&str| {
                or_missing(sweep.parameters.get(name), |p| {
                    value_text(p.value, p.unit, 4)
                })
            };
            let place = [sweep.label.clone(), or_missing(sweep.age_h, hours)];
            let values = self.parameters.keys().map(value);
            place
                .into_iter()
                .chain(values)
                .chain([percent(sweep.relative_error)])
                .collect()
        };
        let names = self.parameters.keys().copied();
        let header: Vec<&str> = ["Sweep", "Age"]
            .into_iter()
            .chain(names)
            .chain(["Error"])
            .collect();
        shortened(&header, self.sweeps.iter().map(row))
    }
}

impl fmt::Display for ImpedanceFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.about.name)?;
        match &self.sweeps[..] {
            [sweep] => {
                let points = counted(sweep.measured.frequency_hz.len(), "point");
                writeln!(
                    f,
                    "{} fitted to {points}, with an RMS error of {}",
                    self.model,
                    percent(sweep.relative_error)
                )?;
            }
            sweeps => writeln!(
                f,
                "{} fitted to {}",
                self.model,
                counted(sweeps.len(), "sweep")
            )?,
        }
        write!(f, "{}", self.table().under(""))?;
        if self.readings_csv.is_some() {
            writeln!(
                f,
                "\n--out DIR writes DIR/readings.csv, which `fit aging` and `rul` read."
            )?;
        }
        Ok(())
    }
}

impl Rul {
    /// For a unit in service, the life left at its last reading. For a failed one, how well it was foreseen.
    pub(crate) fn units_table(&self) -> Table {
        let life = |life_h: Option<f64>| life_h.map_or_else(|| "not in sight".to_owned(), hours);
        let row = |(id, unit): (&String, &RulUnit)| {
            let last = unit.predictions.last().filter(|_| unit.eol_h.is_none());
            vec![
                id.clone(),
                or_missing(unit.time_h.last().copied(), hours),
                or_missing(unit.measured_pct.last().copied(), pct),
                or_missing(last, |last| life(last.rul_h)),
                or_missing(last, |last| {
                    format!("{} to {}", life(last.rul_p05_h), life(last.rul_p95_h))
                }),
                or_missing(unit.eol_h, hours),
                or_missing(unit.relative_accuracy.mean, pct),
            ]
        };
        let header = [
            "Unit",
            "Last read",
            "Level",
            "Life left",
            "90 % interval",
            "Failed at",
            "Accuracy",
        ];
        shortened(&header, self.units.iter().map(row))
    }
}

impl fmt::Display for Rul {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (threshold, signal) = (pct(self.threshold_pct), in_words(self.signal));
        writeln!(f, "{}", self.about.name)?;
        writeln!(
            f,
            "Remaining life to a {threshold} {signal}, by the {} method",
            self.method
        )?;
        write!(f, "{}", self.units_table().under(""))?;
        let accuracy = self.relative_accuracy;
        let (Some(mean), Some(median)) = (accuracy.mean, accuracy.median) else {
            return Ok(());
        };
        let cone = format!(
            "Units that meet α-λ (α = {}, λ = {})",
            self.alpha, self.lambda
        );
        let rows = [
            ["Relative accuracy, mean".to_owned(), pct(mean)],
            ["Relative accuracy, median".to_owned(), pct(median)],
            [
                "Truth within the 90 % interval".to_owned(),
                or_missing(self.interval_coverage, percent),
            ],
            [cone, or_missing(self.alpha_lambda, percent)],
            [
                "Prognostic horizon, mean".to_owned(),
                or_missing(self.prognostic_horizon_h, hours),
            ],
        ];
        let heading = format!(
            "Over {} for failed units",
            counted(accuracy.count, "prediction")
        );
        write!(
            f,
            "{}",
            Table::new(&[&heading, ""], rows.map(Vec::from)).under("")
        )
    }
}
