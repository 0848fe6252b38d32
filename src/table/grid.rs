//! The cells of a file, packed so that a million rows take little more room than their text.

use crate::input::Fault;

pub(super) const MAX_ROWS: usize = 4_000_000;
const MAX_COLUMNS: usize = 16_384;
/// Counts rows times the widest row, since a reader may visit every one.
const MAX_CELLS: usize = 50_000_000;

/// Rows that are not empty, each without its trailing empty cells.
#[derive(Debug, Default)]
pub(super) struct Grid {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    /// Each row's line in the file, and where its cells end in `ends`.
    rows: Vec<(usize, usize)>,
    widest: usize,
    /// What stood between the cells. A workbook has none.
    pub delimiter: Option<char>,
}

impl Grid {
    pub fn delimited_by(delimiter: char) -> Self {
        Self {
            delimiter: Some(delimiter),
            ..Self::default()
        }
    }

    pub fn push<'a>(
        &mut self,
        line: usize,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), Fault> {
        let too_many = |most: usize, what: &str| {
            let message = format!("the table has more than the limit of {most} {what}");
            Err(Fault::new(message).on_line(line, ""))
        };
        let first = self.ends.len();
        let mut filled = first;
        for (column, cell) in cells.enumerate() {
            if column == MAX_COLUMNS {
                return too_many(MAX_COLUMNS, "columns");
            }
            let cell = cell.trim_matches(|c: char| c.is_whitespace() || is_invisible(c));
            self.text.extend(cell.chars().map(narrow));
            if self.text.len() as u64 > super::MAX_FILE_BYTES {
                return too_many(super::MAX_FILE_BYTES as usize, "bytes");
            }
            self.ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                filled = self.ends.len();
            }
        }
        self.ends.truncate(filled);
        if filled > first {
            self.rows.push((line, filled));
            self.widest = self.widest.max(filled - first);
        }
        if self.len() > MAX_ROWS {
            return too_many(MAX_ROWS, "rows");
        }
        if self.len() * self.widest > MAX_CELLS {
            return too_many(MAX_CELLS, "cells");
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0
    }

    pub fn width(&self, row: usize) -> usize {
        self.rows[row].1 - self.first_cell(row)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let index = self.first_cell(row) + column;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Puts a fault on a row's line, and shows the row.
    pub fn place(&self, row: usize, fault: Fault) -> Fault {
        let cells: Vec<&str> = self.row(row).collect();
        let between = self.delimiter.map_or(" | ".into(), String::from);
        fault.on_line(self.line(row), &cells.join(&between))
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].1)
    }
}

/// East Asian keyboards type wide forms of the ASCII digits and signs.
fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}

/// Marks that come with pasted text.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
}
