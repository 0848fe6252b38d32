//! Sweeps of impedance, from instruments' own files and from plain tables.

mod biologic;
mod columns;
mod gamry;
mod keysight;
mod plain;
mod section;
mod touchstone;
mod zplot;

use wearout_prognostics::impedance::Point;

use crate::input::{Fault, Text};
use crate::table::{self, Table};
pub(crate) use plain::has_frequencies;

const MAX_SWEEPS: usize = 10_000;
const MAX_POINTS: usize = 1_000_000;
const FREQUENCY_RANGE_HZ: std::ops::RangeInclusive<f64> = 1e-9..=1e13;
const IMPEDANCE_RANGE_OHM: std::ops::RangeInclusive<f64> = 1e-12..=1e18;

/// What a file holds.
#[derive(Debug, Default)]
pub(crate) struct Sweeps {
    /// In the order of the file, each by rising frequency.
    pub sweeps: Vec<Sweep>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sweep {
    pub points: Vec<Point>,
    /// The unit and its age, if a plain table gives them.
    pub unit: Option<String>,
    pub age_h: Option<f64>,
}

/// A file is sweeps, or else a table that may list other files.
pub(crate) enum Content {
    Sweeps(Sweeps),
    Table(Box<Table>),
}

/// Tells the format from the content, whatever the file is called.
pub(crate) fn read(name: &str, bytes: &[u8], options: &table::Options) -> Result<Content, Fault> {
    if bytes.starts_with(b"BIO-LOGIC MODULAR FILE") {
        let fault = Fault::new("this is a binary .mpr file").in_origin(name);
        return Err(fault.with_hint("export it from EC-Lab as text (.mpt)".to_owned()));
    }
    if !table::is_workbook(bytes) {
        let text = Text::decode(name, bytes)?;
        table::check_lines(&text.content).map_err(|fault| fault.in_origin(name))?;
        let readers = [
            biologic::read,
            gamry::read,
            zplot::read,
            keysight::read,
            touchstone::read,
        ];
        for reader in readers {
            if let Some(found) = reader(&text, options) {
                return found
                    .and_then(|sweeps| sweeps.checked(name))
                    .map(Content::Sweeps);
            }
        }
    }
    Table::from_bytes(name, bytes, options).map(|table| Content::Table(table.into()))
}

/// The sweeps of a plain table.
pub(crate) fn read_table(name: &str, table: &Table) -> Result<Sweeps, Fault> {
    plain::read(table)?.checked(name)
}

pub(crate) fn check_size(sweeps: usize, points: usize) -> Result<(), Fault> {
    if sweeps > MAX_SWEEPS || points > MAX_POINTS {
        return Err(Fault::new(format!(
            "this is over the limit of {MAX_SWEEPS} sweeps or {MAX_POINTS} points"
        )));
    }
    Ok(())
}

/// `None` if the text is not in the reader's format.
type Attempt = Option<Result<Sweeps, Fault>>;

impl Sweeps {
    /// Parts points into sweeps wherever the frequency starts again.
    fn of(points: Vec<Point>) -> Self {
        let sweep = |points| Sweep {
            points,
            ..Sweep::default()
        };
        Self {
            sweeps: runs(points).into_iter().map(sweep).collect(),
            warnings: Vec::new(),
        }
    }

    fn append(&mut self, mut other: Self) {
        self.sweeps.append(&mut other.sweeps);
        self.warnings.append(&mut other.warnings);
    }

    fn checked(mut self, name: &str) -> Result<Self, Fault> {
        let fault = |message: String| Err(Fault::new(message).in_origin(name));
        let points = || self.sweeps.iter().flat_map(|sweep| &sweep.points);
        if self.sweeps.is_empty() {
            return fault("the file holds no measurement of impedance".into());
        }
        check_size(self.sweeps.len(), points().count()).map_err(|fault| fault.in_origin(name))?;
        let is_measurable = |(hertz, ohms): &&Point| {
            FREQUENCY_RANGE_HZ.contains(hertz) && IMPEDANCE_RANGE_OHM.contains(&ohms.norm())
        };
        if let Some((hertz, ohms)) = points().find(|point| !is_measurable(point)) {
            return fault(format!(
                "{:e} Ω at {hertz:e} Hz cannot be a measurement",
                ohms.norm()
            ));
        }
        for sweep in &mut self.sweeps {
            sweep.points.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        Ok(self)
    }
}

/// Stretches in which the frequency keeps its direction. If they are mostly short or do not
/// overlap, the rows are one sweep out of order.
fn runs(points: Vec<Point>) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    for point in &points {
        let goes_on = |run: &&mut Vec<Point>| {
            let (first, last) = (run[0].0, run[run.len() - 1].0);
            (last - first) * (point.0 - last) >= 0.0
        };
        match runs.last_mut().filter(goes_on) {
            Some(run) => run.push(*point),
            None => runs.push(vec![*point]),
        }
    }
    let band = |run: &Vec<Point>| {
        let (first, last) = (run[0].0, run[run.len() - 1].0);
        (first.min(last), first.max(last))
    };
    let overlap = runs.windows(2).all(|pair| {
        let (a, b) = (band(&pair[0]), band(&pair[1]));
        a.0 <= b.1 && b.0 <= a.1
    });
    // The last sweep may have been cut short.
    let whole = &runs[..runs.len().saturating_sub(1)];
    let repeats = whole
        .iter()
        .all(|run| run.len() > 1 && run[0].0 == runs[runs.len() - 1][0].0);
    let are_long = runs.iter().all(|run| run.len() >= 5);
    if repeats || (overlap && are_long) {
        runs
    } else {
        vec![points]
    }
}

#[cfg(test)]
mod tests;
