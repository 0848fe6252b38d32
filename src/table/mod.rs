//! Tables as people save them: CSV, TSV and xlsx, with titles, gaps, units and dates.

mod dates;
mod grid;
mod header;
mod layout;
mod numbers;
mod text;
mod workbook;

use std::collections::HashSet;
use std::path::Path;
use std::sync::OnceLock;

use crate::input::{Fault, Text, did_you_mean, read_bytes};
use grid::Grid;
pub(crate) use header::Header;
use layout::Layout;
use numbers::Evidence;
pub(crate) use numbers::means_new;
pub(crate) use text::check_lines;

/// The largest table or instrument file.
pub(crate) const MAX_FILE_BYTES: u64 = 128 << 20;

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

/// Which of day and month comes first in a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum DateOrder {
    Dmy,
    Mdy,
}

/// What a file may leave open.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "table")]
pub(crate) struct Options {
    /// The sheet to read, if a workbook has several tables
    #[arg(long, value_name = "NAME", help_heading = "Reading tables")]
    pub sheet: Option<String>,
    /// The decimal mark, if the numbers leave it open, as 1,234 does
    #[arg(long, value_name = "MARK", help_heading = "Reading tables")]
    pub decimal: Option<Decimal>,
    /// Day first or month first, if the dates leave it open, as 01/02/2025 does
    #[arg(long, value_name = "ORDER", help_heading = "Reading tables")]
    pub date_order: Option<DateOrder>,
}

/// Rows of cells under a header. Rows and columns count from 0.
#[derive(Debug)]
pub(crate) struct Table {
    name: String,
    grid: Grid,
    layout: Layout,
    options: Options,
    evidence: OnceLock<Evidence>,
}

impl Table {
    /// Reads a workbook or delimited text, told apart by content.
    pub fn read(path: &Path, options: &Options) -> Result<Self, Fault> {
        let bytes = read_bytes(path, MAX_FILE_BYTES)?;
        Self::from_bytes(&path.display().to_string(), &bytes, options)
    }

    pub fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Self, Fault> {
        if is_workbook(bytes) {
            let found = workbook::read(bytes, options.sheet.as_deref());
            Self::new(name, found, options)
        } else {
            Self::from_text(name, &Text::decode(name, bytes)?.content, 1, options)
        }
    }

    /// Reads text that starts on `first_line` of the file called `name`.
    pub fn from_text(
        name: &str,
        content: &str,
        first_line: usize,
        options: &Options,
    ) -> Result<Self, Fault> {
        Self::new(name, text::read(content, first_line), options)
    }

    fn new(
        name: &str,
        found: Result<(Grid, Layout), Fault>,
        options: &Options,
    ) -> Result<Self, Fault> {
        let (grid, layout) = found.map_err(|fault| fault.in_origin(name))?;
        Ok(Self {
            name: name.to_owned(),
            grid,
            layout,
            options: options.clone(),
            evidence: OnceLock::new(),
        })
    }

    /// The columns of a file with no header are called `1`, `2` and so on.
    pub fn headers(&self) -> &[Header] {
        &self.layout.headers
    }

    pub fn has_header(&self) -> bool {
        self.layout.header_row.is_some()
    }

    /// The text above the header.
    pub fn title(&self) -> String {
        let above = 0..self.layout.header_row.unwrap_or(0);
        let cells: Vec<&str> = above.flat_map(|row| self.grid.row(row)).collect();
        cells.join(" ")
    }

    /// The column with this heading, with or without its unit, or with this number from 1.
    pub fn find(&self, heading: &str) -> Result<usize, Fault> {
        let (headers, wanted) = (self.headers(), heading.trim());
        let tests: [&dyn Fn(&Header) -> bool; 3] = [
            &|header| header.text == wanted,
            &|header| header.text.eq_ignore_ascii_case(wanted),
            &|header| header.name.eq_ignore_ascii_case(wanted),
        ];
        for test in tests {
            let mut found = (0..headers.len()).filter(|&column| test(&headers[column]));
            match (found.next(), found.next()) {
                (Some(column), None) => return Ok(column),
                (Some(_), Some(_)) => {
                    let fault = self.header_fault(format!("several columns are called `{wanted}`"));
                    return Err(fault.with_hint("give its number, counted from 1".to_owned()));
                }
                _ => {}
            }
        }
        match wanted.parse::<usize>() {
            Ok(number) if (1..=headers.len()).contains(&number) => Ok(number - 1),
            _ => Err(self
                .header_fault(format!("there is no column `{wanted}`"))
                .with_hint(did_you_mean(wanted, headers.iter().map(|h| &h.text)))),
        }
    }

    /// The number of rows of data, which is at least one.
    pub fn len(&self) -> usize {
        self.layout.rows.len()
    }

    /// The line of the file, or the row of the sheet, counted from 1.
    pub fn line(&self, row: usize) -> usize {
        self.grid.line(self.layout.rows[row])
    }

    /// Trimmed, and empty where the row has no such cell.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.cell(self.layout.rows[row], column)
    }

    pub fn fault(&self, row: usize, message: impl Into<String>) -> Fault {
        let fault = Fault::new(message).in_origin(&self.name);
        self.grid.place(self.layout.rows[row], fault)
    }

    /// A fault of the columns, or of the table as a whole.
    pub fn header_fault(&self, message: impl Into<String>) -> Fault {
        let row = self.layout.header_row.unwrap_or(self.layout.rows[0]);
        let fault = Fault::new(message).in_origin(&self.name);
        self.grid.place(row, fault)
    }

    /// How many different rows these columns have.
    pub fn distinct(&self, columns: &[usize]) -> usize {
        let key = |row| {
            columns
                .iter()
                .map(|c| self.cell(row, *c))
                .collect::<Vec<_>>()
        };
        (0..self.len()).map(key).collect::<HashSet<_>>().len()
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.len()).map(move |row| self.cell(row, column))
    }

    /// Reads each cell that holds a value, and puts any fault in its place.
    fn parse_column(
        &self,
        column: usize,
        parse: impl Fn(usize, &str) -> Result<f64, Fault>,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let read = |(row, cell): (usize, &str)| {
            let value = (!layout::is_blank(cell))
                .then(|| parse(row, cell))
                .transpose();
            value.map_err(|fault| {
                let fault = fault.at_key(&self.headers()[column].text);
                self.grid
                    .place(self.layout.rows[row], fault.in_origin(&self.name))
            })
        };
        self.cells(column).enumerate().map(read).collect()
    }
}

/// Whether the bytes are a zip archive, as xlsx is, or the older binary container of xls.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

#[cfg(test)]
mod tests;
