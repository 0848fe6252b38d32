//! Delimited text: which mark parts the cells, and the cells themselves.

use std::cmp::Reverse;

use super::grid::{Grid, MAX_ROWS};
use super::layout::{Layout, SAMPLE_ROWS, is_value};
use crate::input::Fault;

const MAX_LINE_BYTES: usize = 1 << 20;
/// In order of preference: a comma may also be a decimal mark.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];

/// Refuses text whose lines, by their number or their length, would take much memory to split.
pub(crate) fn check_lines(content: &str) -> Result<(), Fault> {
    let is_over = |(index, line): &(usize, &str)| *index >= MAX_ROWS || line.len() > MAX_LINE_BYTES;
    let Some((index, _)) = content.lines().enumerate().find(is_over) else {
        return Ok(());
    };
    let message = format!(
        "the file is over the limit of {MAX_ROWS} lines of {} MiB",
        MAX_LINE_BYTES >> 20
    );
    Err(Fault::new(message).on_line(index + 1, ""))
}

pub(super) fn read(content: &str, first_line: usize) -> Result<(Grid, Layout), Fault> {
    check_lines(content)?;
    let sample_length = content.split_inclusive('\n').take(SAMPLE_ROWS);
    let sample = &content[..sample_length.map(str::len).sum()];
    let mut ranked = Vec::new();
    for delimiter in DELIMITERS {
        ranked.push((delimiter, values_parted(sample, first_line, delimiter)?));
    }
    ranked.retain(|candidate| candidate.1 > 0);
    ranked.sort_by_key(|candidate| Reverse(candidate.1));
    let delimiters = ranked.iter().map(|candidate| candidate.0);
    let has_header = |delimiter: &char| {
        split(sample, first_line, *delimiter).is_ok_and(|grid| Layout::has_header(&grid))
    };
    let chosen = delimiters.clone().chain([' ']).find(has_header);
    let delimiter = chosen.or(delimiters.clone().next()).unwrap_or(' ');
    let grid = split(content, first_line, delimiter)?;
    let layout = Layout::find(&grid)?;
    Ok((grid, layout))
}

/// How many values stand in cells of their own when `delimiter` parts them.
fn values_parted(sample: &str, first_line: usize, delimiter: char) -> Result<usize, Fault> {
    let grid = split(sample, first_line, delimiter)?;
    let parted = (0..grid.len()).filter(|&row| grid.width(row) > 1);
    let cells = parted.flat_map(|row| grid.row(row));
    let alone = |cell: &&str| is_value(cell) && !cell.contains(['\t', ';', '|']);
    Ok(cells.filter(alone).count())
}

fn split(content: &str, first_line: usize, delimiter: char) -> Result<Grid, Fault> {
    let mut grid = Grid::delimited_by(delimiter);
    if delimiter == ' ' {
        for (index, line) in content.lines().enumerate() {
            grid.push(first_line + index, spaced_cells(line))?;
        }
        return Ok(grid);
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(content.as_bytes());
    let mut record = csv::StringRecord::new();
    let unreadable = |error: csv::Error| Fault::new(format!("the table cannot be read: {error}"));
    while reader.read_record(&mut record).map_err(unreadable)? {
        let (line, byte) = record
            .position()
            .map_or((1, 0), |at| (at.line(), at.byte()));
        // A record's position is that of the empty lines before it.
        let from_start = &content.as_bytes()[byte as usize..];
        let skipped = from_start.iter().take_while(|b| **b == b'\n').count();
        let line = first_line + line as usize - 1 + skipped;
        if record.iter().any(|cell| swallows_rows(cell, delimiter)) {
            let fault = Fault::new("a quotation mark opens a cell that runs over the next rows");
            let hint = "close the quotation mark, or remove it".to_owned();
            return Err(fault.on_line(line, "").with_hint(hint));
        }
        grid.push(line, record.iter().map(unquoted))?;
    }
    Ok(grid)
}

/// A note may run over several lines, but its later lines do not look like rows of values.
fn swallows_rows(cell: &str, delimiter: char) -> bool {
    let is_row = |line: &str| line.split(delimiter).filter(|c| is_value(c.trim())).count() > 1;
    cell.contains('\n') && cell.lines().skip(1).any(is_row)
}

/// Quotes after a space are not CSV's, but people write them.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let inner = cell.strip_prefix('"').and_then(|c| c.strip_suffix('"'));
    inner.unwrap_or(cell)
}

/// Splits at spaces, except those before a unit in brackets, as in `Freq (Hz)`.
fn spaced_cells(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line.trim().trim_start_matches("# ").trim_start();
    std::iter::from_fn(move || {
        let mut end = rest.find(char::is_whitespace).unwrap_or(rest.len());
        let after = rest[end..].trim_start();
        if after.starts_with(['(', '[']) {
            let close = after.find([')', ']']).map_or(after.len(), |at| at + 1);
            end = rest.len() - after.len() + close;
        }
        let (cell, others) = rest.split_at(end);
        rest = others.trim_start();
        (!cell.is_empty()).then(|| unquoted(cell))
    })
}
