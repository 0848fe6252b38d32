//! Columns of times: durations in any unit, clock times or dates.

use chrono::{Datelike, Month, NaiveDate};

use super::header::is_spelt_time_unit;
use super::layout::is_blank;
use super::{DateOrder, Table};
use crate::input::Fault;

/// Two-digit years below this are in the 2000s.
const CENTURY_PIVOT: u32 = 70;
const LONGEST_DATE: usize = 64;

/// A date whose day and month may still be either way round.
struct Written {
    year: u32,
    /// As written; month then day where `order` says so.
    pair: (u32, u32),
    order: Option<DateOrder>,
    clock_h: f64,
}

impl Written {
    fn parse(cell: &str) -> Option<Self> {
        if cell.len() > LONGEST_DATE {
            return None;
        }
        let (date, clock_h) = match cell.find(':') {
            Some(colon) => {
                let date = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
                let clock_h = clock_hours(&cell[date.len()..])?;
                (date.trim_end_matches(['T', ' ', ',']), clock_h)
            }
            None => (cell, 0.0),
        };
        let mut parts = date.split(['-', '/', '.', ' ', ',']);
        let mut next = || parts.find(|part| !part.is_empty());
        let (Some(a), Some(b), Some(c), None) = (next(), next(), next(), next()) else {
            return None;
        };
        let number = |part: &str| part.parse::<u32>().ok().filter(|_| part.len() <= 2);
        let named = |part: &str| Some(part.parse::<Month>().ok()?.number_from_month());
        let (year, pair, order) = if a.len() == 4 && named(a).is_none() {
            let month = number(b).or_else(|| named(b))?;
            (a, (month, number(c)?), Some(DateOrder::Mdy))
        } else if let Some(month) = named(a) {
            (c, (month, number(b)?), Some(DateOrder::Mdy))
        } else if let Some(month) = named(b) {
            (c, (number(a)?, month), Some(DateOrder::Dmy))
        } else {
            let dotted = date.contains('.').then_some(DateOrder::Dmy);
            (c, (number(a)?, number(b)?), dotted)
        };
        let year = match (year.len(), year.parse::<u32>().ok()?) {
            (4, year) => year,
            (2, year) if year < CENTURY_PIVOT => 2000 + year,
            (2, year) => 1900 + year,
            _ => return None,
        };
        Some(Self {
            year,
            pair,
            order,
            clock_h,
        })
    }

    /// The order that this date proves, if it was open.
    fn proves(&self) -> Option<DateOrder> {
        match self.pair {
            _ if self.order.is_some() => None,
            (13.., _) => Some(DateOrder::Dmy),
            (_, 13..) => Some(DateOrder::Mdy),
            _ => None,
        }
    }
}

pub(super) fn is_date(cell: &str) -> bool {
    Written::parse(cell).is_some()
}

/// `13:05`, `1:05:30.5 PM`, `250:00:00` or `13:05:00+02:00`, in hours and with any zone removed.
fn clock_hours(text: &str) -> Option<f64> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches("UTC").trim_end_matches('Z');
    let (text, zone_h) = match text.find(['+', '-']) {
        Some(at) => {
            let zone: i32 = text[at..].replace(':', "").parse().ok()?;
            let zone = if text.len() - at <= 3 {
                zone * 100
            } else {
                zone
            };
            let zone_h = f64::from(zone / 100) + f64::from(zone % 100) / 60.0;
            (&text[..at], zone_h)
        }
        None => (text, 0.0),
    };
    let text = text.trim();
    let mut fields = text.trim_end_matches(['A', 'P', 'M']).trim().split(':');
    let hour: u32 = fields.next()?.parse().ok()?;
    let minute: u32 = fields.next()?.parse().ok()?;
    let second: f64 = fields
        .next()
        .unwrap_or("0")
        .replace(',', ".")
        .parse()
        .ok()?;
    let hour = match (text.ends_with("AM"), text.ends_with("PM")) {
        (false, false) => hour,
        (_, afternoon) => hour % 12 + 12 * u32::from(afternoon),
    };
    let valid = minute < 60 && (0.0..=60.0).contains(&second) && fields.next().is_none();
    valid.then(|| f64::from(hour) + f64::from(minute) / 60.0 + second / 3600.0 - zone_h)
}

fn hours_since_era(cell: &str, order: Option<DateOrder>) -> Result<f64, Fault> {
    let wrong = || {
        Fault::new(format!(
            "`{cell}` is not a date; expected one like 2025-03-31"
        ))
    };
    let written = Written::parse(cell).ok_or_else(wrong)?;
    let (first, second) = written.pair;
    let (month, day) = match written.order.or(order) {
        Some(DateOrder::Dmy) => (second, first),
        None if first != second => {
            let message = format!("`{cell}` is ambiguous: the day or the month may come first");
            let hint = "say which with --date-order dmy or mdy, or write dates like 2025-03-31";
            return Err(Fault::new(message).with_hint(hint.to_owned()));
        }
        _ => (first, second),
    };
    let date = NaiveDate::from_ymd_opt(written.year as i32, month, day).ok_or_else(wrong)?;
    Ok(f64::from(date.num_days_from_ce()) * 24.0 + written.clock_h)
}

impl Table {
    /// A column of times in hours. Dates count from the earliest.
    pub fn hours(&self, column: usize) -> Result<Vec<Option<f64>>, Fault> {
        if self.holds_dates(column) {
            let order = self.date_order(column);
            let mut hours = self.parse_column(column, |_, cell| hours_since_era(cell, order))?;
            let earliest = hours.iter().flatten().copied().fold(f64::MAX, f64::min);
            hours.iter_mut().flatten().for_each(|h| *h -= earliest);
            Ok(hours)
        } else if self.holds_clock_times(column) {
            self.parse_column(column, |_, cell| {
                let wrong = || Fault::new(format!("`{cell}` is not a time; expected h:mm:ss"));
                clock_hours(cell).ok_or_else(wrong)
            })
        } else if let Some(written) = self.time_unit(column) {
            self.quantities_in(column, &written, "h")
        } else {
            self.quantities(column, "h")
        }
    }

    /// The heading's, or else that of a title that says `time in days`.
    fn time_unit(&self, column: usize) -> Option<String> {
        let header = &self.headers()[column];
        header.time_unit().or_else(|| {
            let title = self.title().to_lowercase();
            let words = title.split(|c: char| !c.is_alphanumeric());
            let words: Vec<&str> = words.filter(|w| !matches!(*w, "" | "in")).collect();
            let stated = words.windows(2).find(|pair| {
                matches!(pair[0], "time" | "times" | "age") && is_spelt_time_unit(pair[1])
            });
            stated
                .filter(|_| !header.unit_is_certain)
                .map(|pair| pair[1].to_owned())
        })
    }

    pub fn holds_dates(&self, column: usize) -> bool {
        self.first_value(column).is_some_and(is_date)
    }

    pub fn holds_clock_times(&self, column: usize) -> bool {
        self.first_value(column).and_then(clock_hours).is_some()
    }

    /// Whether the table says what a column of times is in.
    pub fn states_time_unit(&self, column: usize) -> bool {
        let is_bare = |cell: &str| !cell.contains(|c: char| c.is_alphabetic() || c == ':');
        self.time_unit(column).is_some()
            || self.units_beside(column, "h").is_some()
            || !self.first_value(column).is_some_and(is_bare)
    }

    /// The first cell of a column that is not blank.
    pub fn first_value(&self, column: usize) -> Option<&str> {
        self.cells(column).find(|cell| !is_blank(cell))
    }

    fn date_order(&self, column: usize) -> Option<DateOrder> {
        let heading = self.headers()[column].text.to_lowercase();
        let stated = heading.find("dd").zip(heading.find("mm"));
        let stated = stated.map(|(day, month)| match day < month {
            true => DateOrder::Dmy,
            false => DateOrder::Mdy,
        });
        let mut cells = self.cells(column);
        let proved = || cells.find_map(|cell| Written::parse(cell)?.proves());
        self.options.date_order.or_else(proved).or(stated)
    }
}
