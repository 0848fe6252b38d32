//! Each unit's values in order of time, as the table has them.

use std::borrow::Cow;

use indexmap::IndexMap;
use wearout_models::constants::ZERO_CELSIUS_K;
use wearout_prognostics::aging::{SAME_TEMPERATURE_K, Signal};
use wearout_prognostics::mean;

use super::columns::{Column, SERIAL_DATES, hours, unit_of_cells};
use super::{Readings, Source, words};
use crate::input::Fault;
use crate::report::number::{count, quantity};
use crate::table::{Header, Table};

const MAX_UNITS: usize = 100_000;
const MAX_READINGS: usize = 2_000_000;
/// Over a thousand years.
const LONGEST_H: f64 = 1e7;
const TEMPERATURES_C: std::ops::RangeInclusive<f64> = -100.0..=400.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub time_h: f64,
    pub value: f64,
    pub row: usize,
    temperature_c: Option<f64>,
}

#[derive(Debug)]
pub(super) struct Series {
    pub id: String,
    /// At least one, at rising times.
    pub readings: Vec<Reading>,
    pub temperature_c: Option<f64>,
    /// The column of the first.
    pub column: usize,
    /// `F`, `Ω`, `%`, or empty for bare numbers.
    pub unit: &'static str,
}

pub(in crate::measure) fn check_temperature(celsius: f64) -> Result<f64, Fault> {
    let message = format!("{celsius} °C cannot be the temperature of a test");
    TEMPERATURES_C
        .contains(&celsius)
        .then_some(celsius)
        .ok_or_else(|| Fault::new(message))
}

/// The values of a column, and the unit that they are in.
fn values(table: &Table, column: usize) -> Result<(Vec<Option<f64>>, &'static str), Fault> {
    let header = &table.headers()[column];
    let in_cell = unit_of_cells(table, column);
    let is_in = |unit: &&str| {
        let is_named = header.is_in(unit) && (*unit == "%" || words::signal_of(header).is_some());
        in_cell.is_in(unit) || is_named
    };
    match ["F", "Ω", "%"].into_iter().find(is_in) {
        Some(unit) => Ok((table.quantities(column, unit)?, unit)),
        None => Ok((table.quantities_in(column, "", "")?, "")),
    }
}

/// The unit of each row. A name that is written once over merged cells holds for the rows below.
fn row_ids(table: &Table, column: usize) -> Vec<&str> {
    let mut last = "";
    let id = |row| {
        last = Some(table.cell(row, column))
            .filter(|id| !id.is_empty())
            .unwrap_or(last);
        last
    };
    (0..table.len()).map(id).collect()
}

/// Each row's unit, after its group if names repeat from one group to the next.
fn unit_ids<'a>(source: &'a Source) -> Option<Vec<Cow<'a, str>>> {
    let units = row_ids(&source.table, source.columns.unit?).into_iter();
    Some(match source.columns.group {
        Some(group) => {
            let pairs = row_ids(&source.table, group).into_iter().zip(units);
            pairs
                .map(|(group, unit)| format!("{group} {unit}").into())
                .collect()
        }
        None => units.map(Cow::from).collect(),
    })
}

fn temperatures(table: &Table, column: usize) -> Result<Vec<Option<f64>>, Fault> {
    let all = table.quantities(column, "°C")?;
    let is_bare = !table.headers()[column].is_in("°C")
        && unit_of_cells(table, column)
            .unit
            .is_none_or(|unit| unit.is_empty());
    for (row, celsius) in all.iter().enumerate() {
        let Some(celsius) = *celsius else { continue };
        check_temperature(celsius).map_err(|fault| table.fault(row, fault.message()))?;
        if is_bare && celsius > ZERO_CELSIUS_K {
            let fault = table.fault(row, format!("{celsius} may be in kelvins or in °C"));
            return Err(fault.with_hint("end the heading with (K) or (C)".to_owned()));
        }
    }
    Ok(all)
}

/// The temperature in each unit's heading. If all are alike, it may be that of the measurement.
fn headed_temperatures(table: &Table, chosen: &[(String, &Column)]) -> Option<Vec<f64>> {
    let headed = |(_, column): &(String, &Column)| {
        check_temperature(words::temperature_c(&table.headers()[column.index])?).ok()
    };
    let all: Vec<f64> = chosen.iter().map(headed).collect::<Option<_>>()?;
    all.iter().any(|celsius| *celsius != all[0]).then_some(all)
}

/// The columns of a signal with the unit that each names. Of several for one unit, the first is used.
fn chosen<'a>(
    source: &'a Source,
    signal: Option<Signal>,
    notes: &mut Readings,
) -> Result<Vec<(String, &'a Column)>, Fault> {
    let (headers, columns) = (source.table.headers(), &source.columns);
    let of_signal = columns
        .readings
        .iter()
        .filter(|column| column.signal == signal);
    let is_lost = |index: &usize| {
        signal.is_some()
            && words::signal_of(&headers[*index]) == signal
            && !source.table.holds_numbers(*index)
    };
    if let Some(lost) = (0..headers.len())
        .find(is_lost)
        .filter(|_| columns.unit.is_none())
    {
        let lost = &headers[lost].text;
        notes.warnings.push(format!(
            "`{lost}` holds few numbers or none, and is left out"
        ));
    }
    if columns.time.is_none() {
        return Ok(of_signal.map(|column| (String::new(), column)).collect());
    }
    let mut chosen: IndexMap<String, &Column> = IndexMap::new();
    for column in of_signal {
        let header: &Header = &headers[column.index];
        let id = if columns.unit.is_some() {
            String::new()
        } else {
            words::unit_name(header)
        };
        let first = &headers[chosen.entry(id).or_insert(column).index];
        if std::ptr::eq(first, header) {
            continue;
        }
        let both = format!(
            "both `{}` and `{}` may hold the readings",
            first.text, header.text
        );
        if signal.is_none() || first.text == header.text {
            let hint = "choose with --column, or give each unit's column a name of its own";
            return Err(source.table.header_fault(both).with_hint(hint.to_owned()));
        }
        notes.warnings.push(format!(
            "{both}; the first is used, unless --column names another"
        ));
    }
    Ok(chosen.into_iter().collect())
}

pub(super) fn gather(
    source: &Source,
    signal: Option<Signal>,
    notes: &mut Readings,
) -> Result<Vec<Series>, Fault> {
    let (table, columns) = (&source.table, &source.columns);
    let (times, is_dated) = columns
        .time
        .map(|time| hours(table, time))
        .transpose()?
        .unwrap_or_default();
    let ids = unit_ids(source);
    let temperatures = columns
        .temperature
        .map(|c| temperatures(table, c))
        .transpose()?;
    let chosen = chosen(source, signal, notes)?;
    let headed = headed_temperatures(table, &chosen).filter(|_| columns.time.is_some());
    let mut all: IndexMap<&str, Series> = IndexMap::new();
    let mut total = 0;
    for (place, (named, column)) in chosen.iter().enumerate() {
        let (values, unit) = values(table, column.index)?;
        for (row, value) in values.into_iter().enumerate() {
            let Some(value) = value else { continue };
            let time_h = column.time_h.or_else(|| times[row]);
            let time_h = time_h.ok_or_else(|| table.fault(row, "this reading has no time"))?;
            if !is_dated && !(0.0..=LONGEST_H).contains(&time_h) {
                return Err(table.fault(row, format!("{time_h} h cannot be the age of a part")));
            }
            let temperature_c = temperatures.as_ref().and_then(|all| all[row]);
            let temperature_c = headed.as_ref().map(|all| all[place]).or(temperature_c);
            let id = ids.as_ref().map_or(named.as_str(), |ids| &ids[row]);
            let series = all.entry(id).or_insert_with(|| Series {
                id: if id.is_empty() { "1" } else { id }.to_owned(),
                readings: Vec::new(),
                temperature_c: None,
                column: column.index,
                unit,
            });
            series.readings.push(Reading {
                time_h,
                value,
                row,
                temperature_c,
            });
            total += 1;
            if total > MAX_READINGS || all.len() > MAX_UNITS {
                let (readings, units) = (count(MAX_READINGS), count(MAX_UNITS));
                return Err(table.fault(
                    row,
                    format!("the table is over the limit of {readings} readings or {units} units"),
                ));
            }
        }
    }
    if let Some(unnamed) = all.get("").filter(|_| all.len() > 1 && ids.is_some()) {
        return Err(table.fault(unnamed.readings[0].row, "this reading names no unit"));
    }
    let is_summary = |id: &str| words::SUMMARY.contains(&id.to_lowercase().as_str());
    if !all.keys().all(|id| is_summary(id)) {
        all.retain(|id, _| !is_summary(id));
    }
    let mut found = Vec::new();
    for series in all.into_values() {
        found.extend(by_temperature(table, series)?);
    }
    if found.is_empty() {
        return Err(table.header_fault("the table holds no readings"));
    }
    explain_times(source, &times, is_dated, notes);
    let mut averaged = Vec::new();
    for series in &mut found {
        averaged.extend(put_in_order(table, series, is_dated)?);
    }
    if let Some(&row) = averaged.iter().min() {
        let line = table.line(row);
        notes.warnings.push(format!(
            "readings of one unit at one time differ, first on line {line}, and are averaged"
        ));
    }
    Ok(found)
}

fn explain_times(source: &Source, times: &[Option<f64>], is_dated: bool, notes: &mut Readings) {
    let table = &source.table;
    if is_dated {
        notes
            .assumptions
            .push("each unit's age counts from the date of its first reading.".into());
    } else if let Some(time) = source
        .columns
        .time
        .filter(|time| !table.states_time_unit(*time))
    {
        let heading = &table.headers()[time].text;
        let taken = format!("`{heading}` is taken to be in hours");
        if times
            .iter()
            .flatten()
            .all(|time| SERIAL_DATES.contains(time))
        {
            notes.warnings.push(format!(
                "{taken}; if it holds a spreadsheet's dates, head it `date`"
            ));
        } else {
            notes.assumptions.push(format!("{taken}."));
        }
    }
}

/// Ovens often number their units alike, so one name at two temperatures at once is two units.
fn by_temperature(table: &Table, mut series: Series) -> Result<Vec<Series>, Fault> {
    let celsius = |reading: &Reading| reading.temperature_c;
    let mut known: Vec<f64> = series.readings.iter().filter_map(celsius).collect();
    known.sort_by(f64::total_cmp);
    let ovens: Vec<&[f64]> = known.chunk_by(|a, b| b - a < SAME_TEMPERATURE_K).collect();
    if ovens.len() < 2 {
        series.temperature_c = mean(&known);
        return Ok(vec![series]);
    }
    if let Some(unknown) = series.readings.iter().find(|r| r.temperature_c.is_none()) {
        return Err(table.fault(unknown.row, "this reading has no temperature"));
    }
    let in_oven = |oven: &&[f64]| {
        let range = Some(oven[0])..=Some(oven[oven.len() - 1]);
        let readings = series
            .readings
            .iter()
            .filter(|r| range.contains(&r.temperature_c));
        Series {
            id: format!(
                "{} at {}",
                series.id,
                quantity(mean(oven).unwrap_or(oven[0]), "°C")
            ),
            readings: readings.copied().collect(),
            temperature_c: mean(oven),
            ..series
        }
    };
    let parts: Vec<Series> = ovens.iter().map(in_oven).collect();
    let times = |part: &Series| part.readings.iter().map(|r| r.time_h).collect::<Vec<_>>();
    let latest_start = parts
        .iter()
        .map(|p| times(p).into_iter().fold(f64::MAX, f64::min))
        .fold(f64::MIN, f64::max);
    let ends_early = |part: &&Series| times(part).iter().all(|time| *time <= latest_start);
    if let Some(part) = parts.iter().find(ends_early) {
        let message = format!(
            "unit `{}` changes temperature during the test, and laws are fitted at a constant one",
            series.id
        );
        let hint = "give each unit's oven temperature on all its rows, or remove the column";
        return Err(table
            .fault(part.readings[0].row, message)
            .with_hint(hint.to_owned()));
    }
    Ok(parts)
}

/// Sorts by time and averages repeats. Gives a row whose value differed from another's, if any did.
fn put_in_order(
    table: &Table,
    series: &mut Series,
    is_dated: bool,
) -> Result<Option<usize>, Fault> {
    series
        .readings
        .sort_by(|a, b| a.time_h.total_cmp(&b.time_h));
    let origin_h = if is_dated {
        series.readings[0].time_h
    } else {
        0.0
    };
    let largest = series
        .readings
        .iter()
        .map(|r| r.value.abs())
        .fold(0.0, f64::max);
    let (mut merged, mut differing) = (Vec::new(), None);
    for same in series.readings.chunk_by(|a, b| a.time_h == b.time_h) {
        let first = same[0];
        if let Some(far) = same
            .iter()
            .find(|r| (r.value - first.value).abs() > largest / 2.0)
        {
            let line = table.line(first.row);
            let message =
                format!("this reading is at the same time as that on line {line}, but far from it");
            let hint = "if they are of different units, name the column that says so with --unit-column; give each quantity a column of its own";
            return Err(table.fault(far.row, message).with_hint(hint.to_owned()));
        }
        let other = same.iter().find(|reading| reading.value != first.value);
        differing = differing.or(other.map(|reading| reading.row));
        let offsets: f64 = same.iter().map(|reading| reading.value - first.value).sum();
        merged.push(Reading {
            time_h: first.time_h - origin_h,
            value: first.value + offsets / same.len() as f64,
            ..first
        });
    }
    series.readings = merged;
    Ok(differing)
}
