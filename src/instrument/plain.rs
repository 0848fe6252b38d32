//! A table of the user's own, which may tell its sweeps apart by unit and by age.

use indexmap::IndexMap;
use wearout_prognostics::impedance::Point;

use super::columns::{Choice, Part, columns_of};
use super::{Sweep, Sweeps};
use crate::input::Fault;
use crate::table::Table;

pub(crate) fn has_frequencies(table: &Table) -> bool {
    !table.has_header() || columns_of(table, Part::Frequency).next().is_some()
}

pub(super) fn read(table: &Table) -> Result<Sweeps, Fault> {
    if !table.has_header() {
        return without_header(table);
    }
    if columns_of(table, Part::Frequency).nth(1).is_some() {
        let hint = "put the sweeps one below another, or in a file each".to_owned();
        return Err(table
            .header_fault("several columns hold frequencies")
            .with_hint(hint));
    }
    // A column that changes on every row is the instrument's clock or counter.
    let shared = |names: &[&str]| {
        let is_called =
            |column: &usize| names.contains(&&*table.headers()[*column].name.to_lowercase());
        let mut called = (0..table.headers().len()).filter(is_called);
        called.find(|column| 2 * table.distinct(&[*column]) <= table.len())
    };
    let unit = shared(&["unit", "id", "serial", "sample"]);
    let ages = shared(&["age", "hours", "time", "date"])
        .map(|column| table.hours(column))
        .transpose()?;
    let (points, warnings) = Choice::by_headings(table)?.points(table)?;
    let mut groups: IndexMap<(Option<&str>, Option<u64>), Vec<Point>> = IndexMap::new();
    for (row, point) in points {
        let age_h = ages.as_ref().and_then(|ages| ages[row]);
        let key = (
            unit.map(|column| table.cell(row, column)),
            age_h.map(f64::to_bits),
        );
        groups.entry(key).or_default().push(point);
    }
    let mut all = Sweeps::default();
    all.warnings.extend(warnings);
    for ((unit, age), points) in groups {
        let labelled = |sweep| Sweep {
            unit: unit.map(str::to_owned),
            age_h: age.map(f64::from_bits),
            ..sweep
        };
        all.sweeps
            .extend(Sweeps::of(points).sweeps.into_iter().map(labelled));
    }
    Ok(all)
}

fn without_header(table: &Table) -> Result<Sweeps, Fault> {
    if table.headers().len() != 3 {
        let hint = "add a header such as frequency_hz,real_ohm,imag_ohm".to_owned();
        return Err(table
            .header_fault("the columns have no names")
            .with_hint(hint));
    }
    let mut sweeps = Choice::rectangular([0, 1, 2]).sweeps(table)?;
    let assumed = "there is no header, so the columns are read as Hz, real Ω and imaginary Ω";
    sweeps.warnings.push(assumed.into());
    Ok(sweeps)
}
