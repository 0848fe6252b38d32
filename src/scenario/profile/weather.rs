//! The dry-bulb temperature of a typical year, from a TMY3 or EPW file.

use std::ops::RangeInclusive;
use std::path::Path;

use wearout_models::Conditions;

use super::{check_size, held_warning, hold_readings};
use crate::input::{Fault, Text, read_bytes};
use crate::table::{Header, MAX_FILE_BYTES, Options, Table, is_workbook};

/// What the EnergyPlus data dictionary allows.
const AIR_C: RangeInclusive<f64> = -70.0..=70.0;
const EPW_DRY_BULB_FIELD: usize = 6;
const EPW_MISSING_C: f64 = 99.9;
const TMY3_MISSING_C: f64 = -9900.0;
const WHOLE_YEAR_H: RangeInclusive<f64> = 8759.9..=8784.1;

pub(super) fn read(file: &Path, warnings: &mut Vec<Fault>) -> Result<Conditions, Fault> {
    let (name, bytes) = (
        file.display().to_string(),
        read_bytes(file, MAX_FILE_BYTES)?,
    );
    let text = (!is_workbook(&bytes))
        .then(|| Text::decode(&name, &bytes))
        .transpose()?;
    let (table, column, interval_h, missing_c) = match text.as_ref().map(epw).transpose()?.flatten()
    {
        Some((table, interval_h)) => (table, EPW_DRY_BULB_FIELD, interval_h, EPW_MISSING_C),
        None => {
            let table = Table::from_bytes(&name, &bytes, &Options::default())?;
            let is_dry_bulb = |header: &Header| header.words().concat() == "drybulb";
            let column = table
                .headers()
                .iter()
                .position(is_dry_bulb)
                .ok_or_else(|| {
                    let message = "expected a TMY3 file, with a column `Dry-bulb (C)`, or an EPW \
                                   file, with a line `DATA PERIODS`";
                    let hint = "read any other table with `file`, `time` and `columns`";
                    table.header_fault(message).with_hint(hint.to_owned())
                })?;
            (table, column, 1.0, TMY3_MISSING_C)
        }
    };
    if column >= table.headers().len() {
        return Err(table.fault(0, "expected the dry-bulb temperature in the seventh field"));
    }
    check_size(table.len(), 1).map_err(|fault| fault.in_origin(&name))?;

    let mut ambient_c = table.quantities(column, "°C")?;
    for (row, reading) in ambient_c.iter_mut().enumerate() {
        reading.take_if(|value| *value == missing_c);
        if let Some(value) = reading.filter(|value| !AIR_C.contains(value)) {
            return Err(table.fault(
                row,
                format!("found {value} °C; expected a dry-bulb temperature from -70 to 70 °C"),
            ));
        }
    }
    let first_empty = ambient_c.iter().position(Option::is_none);
    let empty = hold_readings(&mut ambient_c)
        .ok_or_else(|| table.header_fault("every dry-bulb temperature is missing"))?;
    warnings.extend(first_empty.map(|row| table.fault(row, held_warning(empty))));
    let total_h = interval_h * table.len() as f64;
    if !WHOLE_YEAR_H.contains(&total_h) {
        let message =
            format!("the weather covers {total_h} h, not one year; it is repeated as it is");
        warnings.push(Fault::new(message).in_origin(&name));
    }
    Ok(Conditions {
        durations_h: vec![interval_h; table.len()],
        columns: vec![("environment.ambient".into(), ambient_c)],
        powered: vec![true; table.len()],
    })
}

/// The records of an EPW file and the hours in each, or `None` if it is no such file.
fn epw(text: &Text) -> Result<Option<(Table, f64)>, Fault> {
    let mut offset = 0;
    // The header has eight lines, of which this is the last.
    for (index, line) in text.content.split_inclusive('\n').take(32).enumerate() {
        offset += line.len();
        let mut fields = line
            .split([',', ';', '\t'])
            .map(|field| field.trim().trim_matches('"'));
        if !fields
            .next()
            .is_some_and(|first| first.eq_ignore_ascii_case("DATA PERIODS"))
        {
            continue;
        }
        let per_hour = fields
            .nth(1)
            .and_then(|field| field.parse::<u8>().ok())
            .filter(|n| (1..=60).contains(n));
        let per_hour = per_hour.ok_or_else(|| {
            text.fault(
                index + 1,
                "expected 1 to 60 records per hour in the third field",
            )
        })?;
        let table = Table::from_text(
            &text.name,
            &text.content[offset..],
            index + 2,
            &Options::default(),
        )?;
        return Ok(Some((table, 1.0 / f64::from(per_hour))));
    }
    Ok(None)
}
