//! What each column of a table of readings is for.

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
        let is_free = |&index: &usize| {
            let header = &headers[index];
            let is_taken = [self.time, self.unit, self.temperature].contains(&Some(index));
            // True of an empty heading too.
            let numbers_rows = header.unit.is_none()
                && header
                    .words()
                    .iter()
                    .all(|word| words::NUMBER.contains(&word.as_str()));
            let is_aside = numbers_rows || has(header, words::ASIDE) || is_of_time(table, index);
            !is_taken && !is_aside && table.holds_numbers(index)
        };
        let mut free: Vec<usize> = (0..headers.len()).filter(is_free).collect();
        let is_summary = |index: &usize| has(&headers[*index], words::SUMMARY);
        if !free.iter().all(is_summary) {
            free.retain(|index| !is_summary(index));
        }
        let stated = |index: usize| {
            let cell = table.first_value(index).unwrap_or_default();
            words::signal_of(&headers[index]).or_else(|| words::signal_of(&unit_of_cell(cell)))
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

/// The unit that a cell ends in, as if it were in a heading.
pub(super) fn unit_of_cell(cell: &str) -> Header {
    let number = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    Header::new(&format!("({})", cell[number.len()..].trim()))
}

fn is_of_time(table: &Table, column: usize) -> bool {
    let header = &table.headers()[column];
    let is_named = has(header, words::TIME) || is_measured_in(header, "h");
    (is_named && words::signal_of(header).is_none() && table.holds_numbers(column))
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
        header.unit.is_none()
            && has(header, words::UNIT)
            && header.words().iter().all(is_known)
            && repeats()
            && is_whole()
    };
    let named = (0..table.headers().len()).filter(is_named).rev();
    named.max_by_key(|column| table.distinct(&[*column]))
}

/// Where times repeat, an early column under any heading that tells those rows apart.
fn column_that_parts_units(
    table: &Table,
    time: usize,
    temperature: Option<usize>,
) -> Option<usize> {
    let times = table.distinct(&[time]);
    (0..table.headers().len().min(4)).find(|&column| {
        ![Some(time), temperature].contains(&Some(column))
            && words::signal_of(&table.headers()[column]).is_none()
            && 2 * table.distinct(&[column]) <= table.len()
            && 2 * table.distinct(&[column, time]) > 3 * times
    })
}

fn temperature_column(table: &Table) -> Option<usize> {
    let is_temperature = |(column, header): &(usize, &Header)| {
        let in_degrees = header.is_in("°C") && (header.name == "T" || header.text.contains('°'));
        (has(header, words::TEMPERATURE) || in_degrees)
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
    let unit = corner
        .unit
        .as_deref()
        .filter(|_| corner.is_in("h"))
        .unwrap_or("h");
    let timed = |(index, header): (usize, &Header)| {
        let hours = |text: &str| parse_quantity(text, "h").ok();
        let time_h = hours(&format!("{} {unit}", header.text)).or_else(|| hours(&header.text))?;
        Some(Column {
            time_h: Some(time_h),
            ..Column::new(index, None)
        })
    };
    let readings: Vec<Column> = table
        .headers()
        .iter()
        .enumerate()
        .skip(1)
        .filter_map(timed)
        .collect();
    let others = 1 + usize::from(columns.temperature.is_some());
    (table.has_header() && readings.len() > 1 && readings.len() + others == table.headers().len())
        .then_some(readings)
}
