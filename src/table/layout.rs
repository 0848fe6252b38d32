//! Which row is the header, and which rows are data.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Header;
use super::grid::Grid;
use super::header::is_unit;
use crate::input::Fault;

/// The header must be found among this many rows.
pub(super) const SAMPLE_ROWS: usize = 400;

/// How people and programs write that there is no value.
const BLANKS: [&str; 12] = [
    "", "-", "--", "–", "—", "NA", "N/A", "#N/A", "n.a.", "NaN", "null", "None",
];

const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];
const STATISTICS: [&str; 12] = [
    "mean", "average", "avg", "median", "min", "minimum", "max", "maximum", "sd", "std", "stdev",
    "count",
];

pub(super) fn is_blank(cell: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(cell))
}

/// Whether a cell starts as a number or a date does.
pub(super) fn is_value(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+', '−', '.', ',']);
    unsigned.starts_with(|c: char| c.is_ascii_digit()) || super::dates::is_date(cell)
}

/// `#3` names a unit and `#DIV/0!` is a spreadsheet's error; neither opens a comment.
fn is_comment(cell: &str) -> bool {
    let is_error = cell.ends_with(['!', '?']) && !cell.contains(' ');
    cell.strip_prefix(['#', '!'])
        .is_some_and(|rest| !is_error && !rest.starts_with(|c: char| c.is_ascii_digit()))
}

#[derive(Debug)]
pub(super) struct Layout {
    pub headers: Vec<Header>,
    /// A row of the grid.
    pub header_row: Option<usize>,
    /// The rows of the grid that hold data.
    pub rows: Vec<usize>,
}

impl Layout {
    pub fn has_header(grid: &Grid) -> bool {
        Body::of(grid).is_some_and(|body| body.header_row().is_some())
    }

    pub fn find(grid: &Grid) -> Result<Self, Fault> {
        let no_data = || Fault::new("there are no rows of numbers; expected a header and rows");
        let body = Body::of(grid).ok_or_else(no_data)?;
        let last_heading = body.header_row();
        let (header_row, headers) = match last_heading {
            Some(row) if body.is_row_of_units(row) => (Some(row - 1), headers(grid, row - 1, true)),
            Some(row) => (Some(row), headers(grid, row, false)),
            None => {
                let numbered = (1..=body.width).map(|number| Header::new(&number.to_string()));
                (None, numbered.collect())
            }
        };
        let repeats = |row: usize, heading: Option<usize>| {
            heading.is_some_and(|heading| grid.row(row).eq(grid.row(heading)))
        };
        let last_data = (0..grid.len()).rfind(|&row| body.is_data(row));
        let mut rows = Vec::new();
        for row in last_heading.map_or(0, |row| row + 1)..grid.len() {
            let outside = Some(row) > last_data || (last_heading.is_none() && rows.is_empty());
            let remark = is_comment(grid.cell(row, 0))
                || (outside && grid.row(row).filter(|c| !c.is_empty()).count() == 1);
            if (remark && !body.is_data(row))
                || repeats(row, header_row)
                || repeats(row, last_heading)
            {
                continue;
            }
            check_width(grid, row, headers.len())?;
            rows.push(row);
        }
        drop_footer(grid, &mut rows);
        if rows.is_empty() {
            return Err(no_data());
        }
        Ok(Self {
            headers,
            header_row,
            rows,
        })
    }
}

/// Drops the last rows if they sum up the others. Where rows have names, `max` may be one of those.
fn drop_footer(grid: &Grid, rows: &mut Vec<usize>) {
    let is_among = |row: usize, words: &[&str]| {
        let label = grid.cell(row, 0).trim_end_matches([':', '.']);
        words.iter().any(|word| word.eq_ignore_ascii_case(label))
    };
    let are_numbered = rows.first().is_some_and(|&row| is_value(grid.cell(row, 0)));
    while rows
        .pop_if(|row| is_among(*row, &TOTALS) || (are_numbered && is_among(*row, &STATISTICS)))
        .is_some()
    {}
}

fn headers(grid: &Grid, row: usize, units_below: bool) -> Vec<Header> {
    let mut seen = HashSet::new();
    let repeats = grid
        .row(row)
        .any(|cell| !cell.is_empty() && !seen.insert(cell));
    // Headings that repeat are told apart by merged cells above them.
    let groups = row
        .checked_sub(1)
        .filter(|&above| repeats && grid.width(above) > 1);
    let mut group = "";
    let header = |(column, cell): (usize, &str)| {
        let above = groups.map(|above| grid.cell(above, column));
        group = above.filter(|cell| !cell.is_empty()).unwrap_or(group);
        let cell = cell.trim_start_matches("# ").trim_start_matches("! ");
        let unit = units_below.then(|| bare(grid.cell(row + 1, column)));
        match unit.filter(|unit| !is_blank(unit) && !unit.starts_with('#')) {
            Some(unit) => Header::new(&format!("{group} {cell} ({unit})")),
            None => Header::new(&format!("{group} {cell}")),
        }
    };
    grid.row(row).enumerate().map(header).collect()
}

fn bare(unit: &str) -> &str {
    unit.trim_matches(['(', ')', '[', ']'])
}

/// Cells beyond the header mean that the row is parted wrongly, unless they are only a note.
fn check_width(grid: &Grid, row: usize, columns: usize) -> Result<(), Fault> {
    let commas = grid.delimiter == Some(',');
    let width = grid.width(row);
    if width <= columns || !(commas || grid.row(row).skip(columns).any(is_value)) {
        return Ok(());
    }
    let message = format!("this row has {width} cells, but the header has {columns}");
    let hint = if commas {
        "put quotes round a cell that holds a comma, or save the table with semicolons"
    } else {
        "give every column a heading"
    };
    Err(grid.place(row, Fault::new(message).with_hint(hint.to_owned())))
}

/// The shape of the data, judged from the later rows of a sample, which are past any title.
struct Body<'a> {
    grid: &'a Grid,
    sampled: usize,
    /// The usual number of cells in a row.
    width: usize,
    /// The columns that mostly hold values.
    numeric: Vec<usize>,
}

impl<'a> Body<'a> {
    fn of(grid: &'a Grid) -> Option<Self> {
        let sampled = grid.len().min(SAMPLE_ROWS);
        let mut rows: Vec<usize> = (0..sampled)
            .filter(|&row| grid.row(row).any(is_value))
            .collect();
        rows.drain(..rows.len() / 2);
        rows.sort_by_key(|&row| grid.width(row));
        let width = grid.width(*rows.get(rows.len() / 2)?);
        let mostly_values = |column: &usize| {
            let cells = rows.iter().map(|&row| grid.cell(row, *column));
            let values = cells.clone().filter(|cell| is_value(cell)).count();
            values > 0 && 2 * values >= cells.filter(|cell| !is_blank(cell)).count()
        };
        let numeric = (0..width).filter(mostly_values).collect();
        Some(Self {
            grid,
            sampled,
            width,
            numeric,
        })
    }

    /// The first cell decides, since the other headings may be numbers, as in `time,1,2,3`.
    fn is_data(&self, row: usize) -> bool {
        let cells = self.numeric.iter().map(|&c| self.grid.cell(row, c));
        let mut filled = cells.filter(|cell| !is_blank(cell));
        filled.next().is_some_and(is_value)
    }

    fn filled(&self, row: usize) -> usize {
        self.grid.row(row).filter(|cell| !cell.is_empty()).count()
    }

    /// The first of the widest rows of words that stand over data.
    fn header_row(&self) -> Option<usize> {
        let grid = self.grid;
        let is_remark = |row: usize| self.width > 1 && grid.width(row) == 1;
        let over_data = |row: &usize| {
            let below = (row + 1..self.sampled).find(|&below| !is_remark(below));
            !self.is_data(*row) && !is_remark(*row) && below.is_some_and(|b| self.is_data(b))
        };
        let span = |row: &usize| {
            let names = row - usize::from(self.is_row_of_units(*row));
            self.filled(names).min(self.width)
        };
        let first_full = (0..self.sampled).find(|&row| grid.width(row) >= self.width)?;
        let worded = (0..self.sampled)
            .filter(over_data)
            .min_by_key(|row| Reverse(span(row)))
            .filter(|&row| 2 * grid.width(row) > self.width || self.is_row_of_units(row));
        // With a row for each unit, the headings after the first are times.
        let corner = grid.cell(first_full, 0);
        let timed = self.width > 1 && !is_value(corner) && first_full + 1 < self.sampled;
        let found = worded.or(timed.then_some(first_full))?;
        Some(found - usize::from(self.is_damaged_data(found)))
    }

    /// Dashes may stand for units, as in `h,-,-`.
    fn is_row_of_units(&self, row: usize) -> bool {
        let units = || self.grid.row(row).map(bare).filter(|cell| !is_blank(cell));
        row > 0
            && !self.is_data(row - 1)
            && self.filled(row - 1) >= self.filled(row).max(2)
            && 2 * units().filter(|cell| !is_unit(cell)).count() < units().count().max(1)
    }

    /// Whether a row is rather the first of the data with a damaged cell, under a row of words.
    fn is_damaged_data(&self, row: usize) -> bool {
        row > 0
            && self.grid.row(row).any(is_value)
            && self.filled(row - 1) >= self.width
            && !self.grid.row(row - 1).any(is_value)
    }
}
