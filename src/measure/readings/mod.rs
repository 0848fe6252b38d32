//! A table of readings over time, as each unit's history.

mod columns;
mod levels;
mod series;
mod words;

use std::path::Path;

use wearout_prognostics::History;
use wearout_prognostics::aging::Signal;

use crate::input::{Fault, did_you_mean};
use crate::table::{self, Table};
use columns::Columns;
pub(super) use columns::{hours, time_column, unit_column};
pub(super) use levels::rounded;
pub(super) use series::check_temperature;

/// What was measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Quantity {
    Capacitance,
    Esr,
}

/// How it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Values {
    /// The value itself, in any unit
    Absolute,
    /// The loss or the rise since new, in percent
    Percent,
    /// The loss or the rise since new, as a fraction
    Fraction,
}

/// What the headings of a table of readings may leave open.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct ReadingArgs {
    /// What to use if the table has both, or what it holds if it does not say
    #[arg(long, help_heading = "Reading tables")]
    signal: Option<Quantity>,
    /// How the readings are written, if the table does not say
    #[arg(long, value_name = "FORM", help_heading = "Reading tables")]
    values: Option<Values>,
    /// The column of times or dates, by heading or number
    #[arg(long, value_name = "COLUMN", help_heading = "Reading tables")]
    time_column: Option<String>,
    /// The column that names each row's unit
    #[arg(long, value_name = "COLUMN", help_heading = "Reading tables")]
    unit_column: Option<String>,
    /// A column of readings; repeat it for several
    #[arg(long, value_name = "COLUMN", help_heading = "Reading tables")]
    column: Vec<String>,
    #[command(flatten)]
    table: table::Options,
}

impl ReadingArgs {
    pub(super) fn signal(&self) -> Option<Signal> {
        self.signal.map(|quantity| match quantity {
            Quantity::Capacitance => Signal::CapacitanceLoss,
            Quantity::Esr => Signal::EsrIncrease,
        })
    }
}

pub(super) const BOTH: &[Signal] = &[Signal::CapacitanceLoss, Signal::EsrIncrease];

/// The quantity of a signal, as messages name it.
pub(super) fn quantity_name(signal: Signal) -> &'static str {
    match signal {
        Signal::CapacitanceLoss => "capacitance",
        Signal::EsrIncrease => "ESR",
    }
}

#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub id: String,
    pub history: History,
    pub temperature_c: Option<f64>,
    /// The value that its levels are relative to, in farads or ohms, if the table gives it.
    pub when_new: Option<f64>,
}

/// One signal of a table.
#[derive(Debug)]
pub(super) struct Readings {
    pub signal: Signal,
    /// At least one.
    pub units: Vec<Unit>,
    pub warnings: Vec<String>,
    pub assumptions: Vec<String>,
}

/// A table whose columns are understood.
pub(super) struct Source<'a> {
    name: String,
    table: Table,
    columns: Columns,
    args: &'a ReadingArgs,
}

impl<'a> Source<'a> {
    pub fn open(path: &Path, args: &'a ReadingArgs) -> Result<Self, Fault> {
        Self::new(
            super::file_name(path),
            Table::read(path, &args.table)?,
            args,
        )
    }

    fn new(name: String, table: Table, args: &'a ReadingArgs) -> Result<Self, Fault> {
        let columns = Columns::find(&table, args)?;
        Ok(Self {
            name,
            table,
            columns,
            args,
        })
    }

    /// Whether a heading names this signal.
    pub fn names(&self, signal: Signal) -> bool {
        self.columns
            .readings
            .iter()
            .any(|column| column.signal == Some(signal))
    }

    /// Reads the first of the `wanted` signals that the table has and `--signal` allows.
    pub fn read(&self, wanted: &[Signal]) -> Result<Readings, Fault> {
        let chosen = self.args.signal();
        let allowed = wanted
            .iter()
            .filter(|signal| chosen.is_none_or(|c| c == **signal));
        let allowed: Vec<Signal> = allowed.copied().collect();
        let needed = |signals: &[Signal]| {
            let names: Vec<&str> = signals
                .iter()
                .map(|signal| quantity_name(*signal))
                .collect();
            format!("readings of {} are needed", names.join(" or "))
        };
        if allowed.is_empty() {
            return Err(Fault::new(needed(wanted)).in_origin("--signal"));
        }
        let named = allowed.iter().copied().find(|signal| self.names(*signal));
        if named.is_none() && self.columns.readings.iter().any(|c| c.signal.is_some()) {
            let fault = self
                .table
                .header_fault(format!("{}, and no column holds them", needed(&allowed)));
            return Err(fault.with_hint("if one does, name it with --column".to_owned()));
        }
        let mut readings = Readings {
            signal: named.unwrap_or(allowed[0]),
            units: Vec::new(),
            warnings: Vec::new(),
            assumptions: Vec::new(),
        };
        let series = series::gather(self, named, &mut readings)?;
        levels::convert(self, series, named.is_some(), &allowed, &mut readings)?;
        let of_file = |note: &mut String| *note = format!("{}: {note}", self.name);
        readings
            .warnings
            .iter_mut()
            .chain(&mut readings.assumptions)
            .for_each(of_file);
        Ok(readings)
    }
}

impl Readings {
    /// Whether each unit is among those named. `6` names `Unit 6` too, if nothing else does.
    pub fn select(&self, names: &[String], flag: &str) -> Result<Vec<bool>, Fault> {
        let ids = || self.units.iter().map(|unit| unit.id.as_str());
        let mut selected = vec![false; self.units.len()];
        for name in names.iter().map(|name| name.trim()) {
            let is_numbered =
                |id: &str| id.trim_start_matches(|c: char| !c.is_ascii_digit()) == name;
            let numbered = || {
                ids()
                    .position(is_numbered)
                    .filter(|_| ids().filter(|id| is_numbered(id)).count() == 1)
            };
            let Some(index) = ids().position(|id| id == name).or_else(numbered) else {
                let fault = Fault::new(format!("there is no unit `{name}`")).in_origin(flag);
                return Err(fault.with_hint(did_you_mean(name, ids())));
            };
            selected[index] = true;
        }
        Ok(selected)
    }
}

#[cfg(test)]
mod tests;
