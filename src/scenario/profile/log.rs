//! A profile from a log of conditions. Each row holds until the next.

use std::path::Path;

use wearout_models::{Conditions, Range, Value};

use super::{POWERED, check_size, held_warning, hold_readings};
use crate::input::Fault;
use crate::scenario::keys::{DATE_ORDERS, DECIMAL_MARKS, STEP_TIME};
use crate::scenario::node::{Node, child_path};
use crate::scenario::quantities::{describe, dimension_written, doubt, shown};
use crate::scenario::reader::{Reader, parse_flag};
use crate::table::{DateOrder, Decimal, Options, Table};

/// A gap this many times the usual one is more likely an outage than a reading that held.
const LONG_GAP: f64 = 20.0;
/// A spreadsheet keeps a date as a count of days, which passed this in 1982.
const SMALLEST_TIMESTAMP: f64 = 30_000.0;

/// A table, with its rows in the order of time.
struct Log {
    table: Table,
    rows: Vec<usize>,
}

impl Reader<'_> {
    pub(super) fn log(&mut self, root: &Node, profile: &Node, file: &Path) -> Option<Conditions> {
        let Some(wanted) = profile
            .get("columns")
            .filter(|node| node.entries().is_none_or(|e| !e.is_empty()))
        else {
            let message = "name the log's column for each value, as in {environment.ambient: \
                           temperature}; a TMY3 or EPW file goes under `weather` instead";
            return self.refuse(profile, "profile.columns", message);
        };
        let wanted = self.entries(wanted, "profile.columns")?;
        let options = self.table_options(profile);
        let table = self.keep_table(Table::read(file, &options))?;
        self.accept(
            profile,
            "profile.file",
            check_size(table.len(), wanted.len()),
        )?;
        let mut log = Log {
            rows: (0..table.len()).collect(),
            table,
        };

        let durations_h = match (profile.get("time"), profile.get("interval")) {
            (Some(time), None) => {
                let column = self.column(&log.table, time, "profile.time")?;
                let durations = log.order_by_time(column, &mut self.warnings);
                self.keep_table(durations)?
            }
            (None, Some(interval)) => {
                vec![self.exact(interval, "profile.interval", STEP_TIME)?; log.rows.len()]
            }
            _ => {
                return self.refuse(
                    profile,
                    "profile",
                    "a log takes either `time`, the name of a column, or `interval`",
                );
            }
        };
        let mut conditions = Conditions {
            powered: vec![true; durations_h.len()],
            durations_h,
            columns: Vec::new(),
        };
        let mut read_column = |(key, node): (&String, &Node)| {
            let path = &child_path("profile.columns", key);
            let column = self.column(&log.table, node, path)?;
            if key == POWERED {
                let flags = log.flags(column, &mut self.warnings);
                conditions.powered = self.keep_table(flags)?;
            } else {
                let (varied, range) = self.varied(root, node, path, key)?;
                let values = log.quantities(column, range, &mut self.warnings);
                conditions.columns.push((varied, self.keep_table(values)?));
            }
            Some(())
        };
        let failed = wanted
            .iter()
            .filter(|entry| read_column(*entry).is_none())
            .count();
        (failed == 0).then_some(conditions)
    }

    fn table_options(&mut self, profile: &Node) -> Options {
        let mut is_first = |key: &str, words: &[&str]| {
            let word = self.choice(profile.get(key)?, &child_path("profile", key), words)?;
            Some(word == Value::Text(words[0].into()))
        };
        Options {
            decimal: is_first("decimal", DECIMAL_MARKS).map(|point| {
                if point {
                    Decimal::Point
                } else {
                    Decimal::Comma
                }
            }),
            date_order: is_first("date_order", DATE_ORDERS)
                .map(|dmy| if dmy { DateOrder::Dmy } else { DateOrder::Mdy }),
            sheet: profile
                .get("sheet")
                .and_then(|sheet| self.text(sheet, "profile.sheet", "a sheet's name"))
                .map(str::to_owned),
        }
    }

    fn column(&mut self, table: &Table, node: &Node, path: &str) -> Option<usize> {
        let heading = self.text(node, path, "the heading of a column")?;
        self.keep_table(table.find(heading).map_err(|fault| fault.at_key(path)))
    }

    /// A table's hints name flags of the command line, which here are keys of `profile`.
    fn keep_table<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        let keys = [
            ("--decimal", "profile.decimal:"),
            ("--date-order", "profile.date_order:"),
            ("--sheet", "profile.sheet:"),
        ];
        self.keep(result.map_err(|fault| {
            let reworded = |hint: &str| {
                keys.iter()
                    .fold(hint.to_owned(), |hint, (flag, key)| hint.replace(flag, key))
            };
            let hint = fault.hint().map(reworded);
            fault.with_hint(hint)
        }))
    }
}

impl Log {
    /// Sorts the rows and gives the length of each. The last is as long as the one before it.
    fn order_by_time(
        &mut self,
        column: usize,
        warnings: &mut Vec<Fault>,
    ) -> Result<Vec<f64>, Fault> {
        let table = &self.table;
        let known = |(row, time): (usize, Option<f64>)| {
            time.ok_or_else(|| table.fault(row, "this row has no time"))
        };
        let times_h: Vec<f64> = table
            .hours(column)?
            .into_iter()
            .enumerate()
            .map(known)
            .collect::<Result<_, _>>()?;
        let is_bare = table.headers()[column].unit.is_none()
            && table
                .cell(0, column)
                .replace(',', ".")
                .parse::<f64>()
                .is_ok();
        if is_bare && times_h.iter().all(|time_h| *time_h > SMALLEST_TIMESTAMP) {
            let fault = table.fault(
                0,
                "these times are ambiguous: they may be hours, a spreadsheet's days or Unix \
                 seconds",
            );
            return Err(fault.with_hint(
                "put the unit in the heading, as in `time (h)`, `time (days)` or `time (s)`"
                    .to_owned(),
            ));
        }
        let falls = times_h.windows(2).filter(|pair| pair[1] < pair[0]).count();
        let rises = times_h.windows(2).filter(|pair| pair[1] > pair[0]).count();
        // Newest first is a usual order. Any other may be a clock that has wrapped.
        if let Some(row) = times_h
            .windows(2)
            .position(|pair| pair[1] < pair[0])
            .filter(|_| rises > 0)
        {
            warnings.push(table.fault(
                row + 1,
                format!("time goes back here, {falls} time(s) in all; the rows are sorted"),
            ));
        }
        self.rows
            .sort_by(|a, b| times_h[*a].total_cmp(&times_h[*b]));
        let same_cells = |a: usize, b: usize| {
            (0..table.headers().len()).all(|c| table.cell(a, c) == table.cell(b, c))
        };
        self.rows.dedup_by(|a, b| same_cells(*a, *b));

        let mut durations_h = Vec::with_capacity(self.rows.len());
        for pair in self.rows.windows(2) {
            let duration_h = times_h[pair[1]] - times_h[pair[0]];
            if duration_h == 0.0 {
                let fault = table.fault(
                    pair[1],
                    format!(
                        "line {} has the same time, with other readings",
                        table.line(pair[0])
                    ),
                );
                return Err(fault.with_hint(
                    "if the rows are evenly spaced, give `interval` in place of `time`".to_owned(),
                ));
            }
            if !STEP_TIME.contains(duration_h) {
                return Err(table.fault(
                    pair[1],
                    format!(
                        "the time since the row before must be {}",
                        describe(STEP_TIME)
                    ),
                ));
            }
            durations_h.push(duration_h);
        }
        let last_h = *durations_h
            .last()
            .ok_or_else(|| table.header_fault("a log needs at least two different times"))?;
        durations_h.push(last_h);
        warnings.extend(self.outage(&durations_h));
        Ok(durations_h)
    }

    /// A warning if a log that is otherwise regular has a long gap.
    fn outage(&self, durations_h: &[f64]) -> Option<Fault> {
        let mut sorted = durations_h.to_vec();
        let usual_h = *sorted
            .select_nth_unstable_by(durations_h.len() * 8 / 10, f64::total_cmp)
            .1;
        let (index, longest_h) = durations_h
            .iter()
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(b.1))?;
        (*longest_h > LONG_GAP * usual_h).then(|| {
            let message = format!(
                "a gap follows this row, whose readings are held for {}",
                shown(*longest_h, STEP_TIME)
            );
            self.table.fault(self.rows[index], message)
        })
    }

    fn quantities(
        &self,
        column: usize,
        range: Range,
        warnings: &mut Vec<Fault>,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let header = &self.table.headers()[column];
        let in_heading = header.unit.as_ref().map(|unit| format!("1 {unit}"));
        let sample = in_heading.as_deref().or(self.table.first_value(column));
        let values = self.table.quantities(
            column,
            dimension_written(sample.unwrap_or_default(), range).unit(),
        )?;
        let readings = || {
            values
                .iter()
                .enumerate()
                .filter_map(|(row, value)| Some((row, (*value)?)))
        };
        if let Some((row, value)) = readings().find(|(_, value)| !range.contains(*value)) {
            let message = format!(
                "found {}; expected {}",
                shown(value, range),
                describe(range)
            );
            return Err(self.table.fault(row, message).at_key(&header.text));
        }
        if let Some((row, warning)) =
            readings().find_map(|(row, value)| Some((row, doubt(value, range)?)))
        {
            warnings.push(self.table.fault(row, warning).at_key(&header.text));
        }
        self.in_order(column, &values, warnings)
    }

    fn flags(&self, column: usize, warnings: &mut Vec<Fault>) -> Result<Vec<bool>, Fault> {
        let flag = |row| match self.table.cell(row, column) {
            "" => Ok(None),
            cell => parse_flag(cell)
                .map(Some)
                .map_err(|fault| self.table.fault(row, fault.message())),
        };
        let flags: Vec<Option<bool>> = (0..self.table.len()).map(flag).collect::<Result<_, _>>()?;
        Ok(self
            .in_order(column, &flags, warnings)?
            .into_iter()
            .flatten()
            .collect())
    }

    /// A column in the order of time, with its gaps filled.
    fn in_order<T: Copy>(
        &self,
        column: usize,
        values: &[Option<T>],
        warnings: &mut Vec<Fault>,
    ) -> Result<Vec<Option<T>>, Fault> {
        let heading = &self.table.headers()[column].text;
        let mut ordered: Vec<Option<T>> = self.rows.iter().map(|&row| values[row]).collect();
        let empty = hold_readings(&mut ordered).ok_or_else(|| {
            self.table
                .header_fault("this column is empty")
                .at_key(heading)
        })?;
        if let Some(row) = values.iter().position(Option::is_none) {
            warnings.push(self.table.fault(row, held_warning(empty)).at_key(heading));
        }
        Ok(ordered)
    }
}
