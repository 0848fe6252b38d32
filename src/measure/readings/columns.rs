//! What each column of a table of readings is for.

use std::collections::HashSet;

use wearout_prognostics::aging::Signal;

use super::ReadingArgs;
use super::words::{self, has, is_measured_in};
use crate::input::{Fault, parse_quantity};
use crate::table::{Header, Table};

/// Spreadsheets count days from 1900, so these are the years 1954 to 2119.
pub(super) const SERIAL_DATES: std::ops::Range<f64> = 20_000.0..80_000.0;

#[derive(Debug)]
pub(super) struct Columns {
    /// Missing if each column of readings is headed by its time.
    pub time: Option<usize>,
    pub unit: Option<usize>,
    /// The lot or the like, where that is needed to tell units of one name apart.
    pub group: Option<usize>,
    pub temperature: Option<usize>,
    /// At least one. Either all name a signal, or none does.
    pub readings: Vec<Column>,
}

#[derive(Debug)]
pub(super) struct Column {
    pub index: usize,
    pub signal: Option<Signal>,
    pub time_h: Option<f64>,
}

impl Columns {
    pub fn find(table: &Table, args: &ReadingArgs) -> Result<Self, Fault> {
        if !table.has_header() && args.time_column.is_none() {
            let hint = "add one such as unit,time_h,capacitance_uF, or give --time-column 1";
            return Err(table
                .header_fault("the table has no header")
                .with_hint(hint.to_owned()));
        }
        let given = |name: &Option<String>| name.as_ref().map(|name| table.find(name)).transpose();
        let time = given(&args.time_column)?.or_else(|| time_column(table));
        let unit = given(&args.unit_column)?
            .or_else(|| unit_column(table))
            .filter(|c| Some(*c) != time);
        let temperature = temperature_column(table);
        let mut columns = Self {
            time,
            unit,
            group: None,
            temperature,
            readings: Vec::new(),
        };
        if let Some(readings) =
            headed_by_times(table, &columns).filter(|_| args.time_column.is_none())
        {
            (columns.time, columns.unit, columns.readings) = (None, unit.or(Some(0)), readings);
            return Ok(columns);
        }
        let Some(time) = time else {
            let hint = "head it like `time (h)` or `date`, or name it with --time-column";
            return Err(table
                .header_fault("no column holds times")
                .with_hint(hint.to_owned()));
        };
        refuse_sweeps(table)?;
        columns.unit = unit.or_else(|| column_that_parts_units(table, time, temperature));
        columns.group = columns
            .unit
            .and_then(|unit| group_column(table, [time, unit, temperature.unwrap_or(unit)]));
        columns.readings = match &args.column[..] {
            [] => columns.recognise_readings(table),
            names => {
                let indices: Result<Vec<usize>, Fault> =
                    names.iter().map(|n| table.find(n)).collect();
                let indices = indices?;
                let named = |index: &usize| words::signal_of(&table.headers()[*index]);
                let all_named = args.signal.is_none() && indices.iter().all(|i| named(i).is_some());
                indices
                    .iter()
                    .map(|i| Column::new(*i, named(i).filter(|_| all_named)))
                    .collect()
            }
        };
        if columns.readings.is_empty() {
            let hint =
                "head one like `capacitance (uF)` or `esr_increase_pct`, or name it with --column";
            return Err(table
                .header_fault("no column holds readings")
                .with_hint(hint.to_owned()));
        }
        Ok(columns)
    }

    fn recognise_readings(&self, table: &Table) -> Vec<Column> {
        let headers = table.headers();
        let unit = &[self.unit.as_slice(), self.group.as_slice()].concat()[..];
        let units = table.distinct(unit);
        let varies = |index: usize| table.distinct(&[unit, &[index]].concat()) > units;
        let is_free = |&index: &usize| {
            let header = &headers[index];
            let is_taken =
                [self.time, self.unit, self.group, self.temperature].contains(&Some(index));
            // True of an empty heading too.
            let numbers_rows = header.unit.is_none()
                && header
                    .words()
                    .iter()
                    .all(|word| words::NUMBER.contains(&word.as_str()));
            let is_reading = words::signal_of(header).is_some() || words::is_change(header);
            let is_condition = has(header, words::CONDITION) && !(is_reading && varies(index));
            let is_aside = numbers_rows
                || is_condition
                || has(header, words::ASIDE)
                || is_of_time(table, index);
            !is_taken && !is_aside && table.holds_numbers(index)
        };
        let mut free: Vec<usize> = (0..headers.len()).filter(is_free).collect();
        let is_summary = |index: &usize| has(&headers[*index], words::SUMMARY);
        if !free.iter().all(is_summary) {
            free.retain(|index| !is_summary(index));
        }
        let stated = |index: usize| {
            words::signal_of(&headers[index])
                .or_else(|| words::signal_of(&unit_of_cells(table, index)))
        };
        // A column called C is capacitance, unless it stands among units called A and B.
        let is_long = self.unit.is_some() || free.iter().any(|index| stated(*index).is_some());
        let column = |&index: &usize| {
            let is_short = matches!(&headers[index].words()[..], [word] if words::SHORT_FOR_CAPACITANCE.contains(&word.as_str()));
            let short = (is_long && is_short).then_some(Signal::CapacitanceLoss);
            Column::new(index, stated(index).or(short))
        };
        let mut readings: Vec<Column> = free.iter().map(column).collect();
        if readings.iter().any(|column| column.signal.is_some()) {
            readings.retain(|column| column.signal.is_some());
        }
        // Of a unit's columns the first is used, and one that stays the same is its value when new.
        if self.unit.is_some() || headers.iter().any(|header| header.words() == ["c0"]) {
            readings.sort_by_cached_key(|column| !varies(column.index));
        }
        readings
    }
}

impl Column {
    fn new(index: usize, signal: Option<Signal>) -> Self {
        Self {
            index,
            signal,
            time_h: None,
        }
    }
}

/// Readings at several frequencies differ by more than ageing does, and must not be mixed.
fn refuse_sweeps(table: &Table) -> Result<(), Fault> {
    let is_frequency = |column: &usize| {
        let header = &table.headers()[*column];
        has(header, words::FREQUENCY) && words::signal_of(header).is_none()
    };
    let hertz = (0..table.headers().len())
        .find(is_frequency)
        .map(|column| table.quantities(column, "Hz"));
    let hertz = hertz.transpose()?.unwrap_or_default();
    let first = hertz.iter().flatten().next();
    let Some(row) = hertz
        .iter()
        .position(|f| f.is_some() && f.as_ref() != first)
    else {
        return Ok(());
    };
    let hint = "keep the rows of one frequency, or turn the sweeps into readings with `wearout fit impedance`";
    Err(table
        .fault(row, "the readings are at several frequencies")
        .with_hint(hint.to_owned()))
}

/// The unit that a column's first cell ends in or has beside it, as if it were in a heading.
pub(super) fn unit_of_cells(table: &Table, column: usize) -> Header {
    let beside = ["F", "Ω"]
        .iter()
        .find_map(|unit| table.units_beside(column, unit));
    let cell = table
        .first_value(beside.unwrap_or(column))
        .unwrap_or_default();
    let number = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    Header::new(&format!("({})", cell[number.len()..].trim()))
}

fn is_of_time(table: &Table, column: usize) -> bool {
    let header = &table.headers()[column];
    let is_spelt = header
        .time_unit()
        .is_some_and(|unit| unit.len() > 1 && unit != "min");
    let is_named = has(header, words::TIME) || is_measured_in(header, "h") || is_spelt;
    let is_age =
        words::age_h(header).is_some_and(|_| header.text.contains(|c: char| c.is_ascii_digit()));
    (is_named && !is_age && words::signal_of(header).is_none() && table.holds_numbers(column))
        || table.holds_dates(column)
}

/// The time under test if a column gives it, or else the date.
pub(in crate::measure) fn time_column(table: &Table) -> Option<usize> {
    let headers = table.headers();
    let columns = || 0..headers.len();
    let has_date = columns().any(|column| table.holds_dates(column));
    let is_calendar = |column: usize| {
        table.holds_dates(column)
            || has(&headers[column], &["date"])
            || (has_date && table.holds_clock_times(column))
    };
    let timed = || columns().filter(|column| is_of_time(table, *column));
    let short = |header: &Header| {
        matches!(&*header.name, "t" | "h") || header.text.eq_ignore_ascii_case("t_h")
    };
    (timed().find(|column| !is_calendar(*column)))
        .or_else(|| headers.iter().position(short))
        .or_else(|| timed().find(|column| !table.holds_clock_times(*column)))
}

/// Each row's time, and whether it is a date, whose zero means nothing.
pub(in crate::measure) fn hours(
    table: &Table,
    column: usize,
) -> Result<(Vec<Option<f64>>, bool), Fault> {
    let header = &table.headers()[column];
    if !table.holds_dates(column) && has(header, &["date"]) && !header.is_in("h") {
        let days = table.quantities_in(column, "", "")?;
        if let Some(row) = days
            .iter()
            .position(|day| day.is_some_and(|day| !SERIAL_DATES.contains(&day)))
        {
            return Err(table.fault(row, "this is not a date; expected one like 2025-03-31"));
        }
        return Ok((
            days.iter().map(|day| day.map(|day| 24.0 * day)).collect(),
            true,
        ));
    }
    let mut hours = table.hours(column)?;
    let is_dated = table.holds_dates(column);
    let clock =
        (0..table.headers().len()).find(|other| is_dated && table.holds_clock_times(*other));
    if let Some(clock) = clock {
        for (day, time) in hours.iter_mut().zip(table.hours(clock)?) {
            *day = day.map(|day| day + time.unwrap_or(0.0));
        }
    }
    Ok((hours, is_dated))
}

/// Of the columns headed as names, the one that tells most units apart.
pub(in crate::measure) fn unit_column(table: &Table) -> Option<usize> {
    let is_named = |column: &usize| {
        let header = &table.headers()[*column];
        let is_known = |word: &String| {
            [words::UNIT, words::NUMBER]
                .iter()
                .any(|w| w.contains(&word.as_str()))
        };
        // `cap` may head capacitances and `id` may number the rows, and neither repeats.
        let repeats = || !table.holds_numbers(*column) || table.distinct(&[*column]) < table.len();
        let is_whole = || {
            !table
                .first_value(*column)
                .is_some_and(|cell| cell.contains('.'))
                || !table.holds_numbers(*column)
        };
        let is_serial = header.text.eq_ignore_ascii_case("s/n");
        header.unit.is_none()
            && (is_serial || (has(header, words::UNIT) && header.words().iter().all(is_known)))
            && !gives_units(table, *column)
            && repeats()
            && is_whole()
    };
    let named = (0..table.headers().len()).filter(is_named).rev();
    named.max_by_key(|column| table.distinct(&[*column]))
}

fn gives_units(table: &Table, column: usize) -> bool {
    let is_beside = |unit: &&str| table.units_beside(column - 1, unit).is_some();
    column > 0 && ["h", "F", "Ω"].iter().any(is_beside)
}

/// Where times repeat, an early column under any heading that tells those rows apart. Units that
/// are read at times of their own may share only the first.
fn column_that_parts_units(
    table: &Table,
    time: usize,
    temperature: Option<usize>,
) -> Option<usize> {
    let times = table.distinct(&[time]);
    let starts = (0..table.len()).filter(|&row| table.cell(row, time) == table.cell(0, time));
    let starts: Vec<usize> = starts.collect();
    (0..table.headers().len().min(4)).find(|&column| {
        let names = table.distinct(&[column]);
        let starters: HashSet<&str> = starts.iter().map(|&row| table.cell(row, column)).collect();
        let all_start = names > 1 && starters.len() == names && !starters.contains("");
        ![Some(time), temperature].contains(&Some(column))
            && words::signal_of(&table.headers()[column]).is_none()
            && 2 * names <= table.len()
            && (all_start || 2 * table.distinct(&[column, time]) > 3 * times)
    })
}

/// A column that tells apart rows that are alike in `key`.
fn group_column(table: &Table, key: [usize; 3]) -> Option<usize> {
    let is_named = |column: &usize| {
        let header = &table.headers()[*column];
        (has(header, words::GROUP) || has(header, words::UNIT))
            && words::signal_of(header).is_none()
            && 2 * table.distinct(&[*column]) <= table.len()
    };
    let parts =
        |column: &usize| table.distinct(&[&key[..], &[*column]].concat()) > table.distinct(&key);
    (0..table.headers().len().min(8))
        .filter(is_named)
        .find(parts)
}

fn temperature_column(table: &Table) -> Option<usize> {
    let is_temperature = |(column, header): &(usize, &Header)| {
        // A unit may be called T too, but its readings change.
        let is_short = header.name == "T"
            && (header.unit.is_some() || 2 * table.distinct(&[*column]) <= table.len());
        let in_degrees = is_measured_in(header, "°C") && words::temperature_c(header).is_none();
        (has(header, words::TEMPERATURE) || in_degrees || (is_short && !header.is_in("h")))
            && words::signal_of(header).is_none()
            && table.holds_numbers(*column)
    };
    table
        .headers()
        .iter()
        .enumerate()
        .find(is_temperature)
        .map(|found| found.0)
}

/// With a row for each unit, the other columns are headed by times that start at 0 or have units.
fn headed_by_times(table: &Table, columns: &Columns) -> Option<Vec<Column>> {
    let corner = &table.headers()[0];
    // In a corner such as `unit / time (h)`, the names below are no times.
    if columns
        .time
        .is_some_and(|time| time > 0 || !has(corner, words::UNIT))
    {
        return None;
    }
    let unit = corner.time_unit().unwrap_or_else(|| "h".into());
    let is_free = |index: &usize| {
        ![columns.unit, columns.temperature].contains(&Some(*index)) && table.holds_numbers(*index)
    };
    let timed = |index: usize| {
        let header = &table.headers()[index];
        let bare = parse_quantity(&format!("{} {unit}", header.text), "h").ok();
        Some(Column {
            index,
            signal: words::signal_of(header),
            time_h: Some(bare.or_else(|| words::age_h(header))?),
        })
    };
    let is_other = |index: usize| {
        [words::ASIDE, words::CONDITION, words::GROUP, words::SUMMARY]
            .iter()
            .any(|words| has(&table.headers()[index], words))
    };
    let free = (1..table.headers().len()).filter(is_free);
    let all = free.map(|index| (index, timed(index)));
    let all = all.filter(|(index, column)| column.is_some() || !is_other(*index));
    let mut readings: Vec<Column> = all.map(|pair| pair.1).collect::<Option<_>>()?;
    if readings.iter().any(|column| column.signal.is_some()) {
        for column in readings.iter_mut().filter(|column| column.signal.is_none()) {
            let is_short = has(&table.headers()[column.index], words::SHORT_FOR_CAPACITANCE);
            column.signal = Some(is_short.then_some(Signal::CapacitanceLoss)?);
        }
    }
    (table.has_header() && readings.len() > 1).then_some(readings)
}
