//! The sheets of an xlsx workbook, read as a stream so that a stray far cell costs nothing.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::Grid;
use super::layout::Layout;
use crate::input::{Fault, did_you_mean};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// The most cells, empty ones included, that are read from one sheet.
const MAX_STREAMED_CELLS: usize = 50_000_000;

/// Reads the named sheet, or else the only one that holds a table.
pub(super) fn read(bytes: &[u8], sheet: Option<&str>) -> Result<(Grid, Layout), Fault> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().to_vec();
    if let Some(wanted) = sheet {
        let names = || sheets.iter().map(|sheet| &sheet.name);
        let Some(name) = names().find(|name| name.eq_ignore_ascii_case(wanted)) else {
            let fault = Fault::new(format!("there is no sheet `{wanted}`"));
            return Err(fault.with_hint(did_you_mean(wanted, names())));
        };
        return read_sheet(&mut workbook, name);
    }
    let shown = sheets.iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let mut found: Option<(&str, (Grid, Layout))> = None;
    let mut first_fault = None;
    for sheet in shown {
        match (read_sheet(&mut workbook, &sheet.name), &found) {
            (Ok(table), _) if table.1.header_row.is_none() && found.is_some() => {}
            (Ok(_), Some((other, table))) if table.1.header_row.is_some() => {
                let message = format!("the sheets `{other}` and `{}` both hold tables", sheet.name);
                let hint = "choose one with --sheet NAME, or save it as a file of its own";
                return Err(Fault::new(message).with_hint(hint.to_owned()));
            }
            (Ok(table), _) => found = Some((&sheet.name, table)),
            // A fault on a row is in a table, which must not be passed over for another.
            (Err(fault), _) if fault.line().is_some() => return Err(fault),
            (Err(fault), _) => first_fault = first_fault.or(Some(fault)),
        }
    }
    let no_sheet = || first_fault.unwrap_or_else(|| Fault::new("the workbook has no sheet"));
    found.map(|found| found.1).ok_or_else(no_sheet)
}

/// The shared strings are loaded whole, and an archive's own account of its sizes may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?.take(left);
        left -= io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
        if left == 0 {
            let most = MAX_UNPACKED_BYTES >> 20;
            let fault = Fault::new(format!(
                "the workbook unpacks to more than the limit of {most} MiB"
            ));
            return Err(fault.with_hint("save the sheet as CSV".to_owned()));
        }
    }
    Ok(())
}

fn unreadable(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("this is not a sound xlsx workbook: {error}"))
        .with_hint("save it as xlsx or CSV, without a password".to_owned())
}

fn read_sheet(workbook: &mut Workbook, name: &str) -> Result<(Grid, Layout), Fault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let is_percentage = |style: &calamine::Style| {
        let format = style.number_format.as_ref();
        // A quoted or escaped sign is only shown; it does not scale the value.
        format.is_some_and(|format| format.format_code.contains("0%"))
    };
    let percentages: Vec<bool> = reader.styles().iter().map(is_percentage).collect();
    let mut grid = Grid::default();
    let (mut line, mut cells) = (0, Vec::<String>::new());
    let mut streamed = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let (row, column) = (
            row as usize + 1,
            usize::from(u16::try_from(column).unwrap_or(u16::MAX)),
        );
        if row != line {
            grid.push(line, cells.iter().map(String::as_str))?;
            cells.clear();
            line = row;
        }
        let text = as_text(cell.get_value(), percentages.get(style) == Some(&true));
        if !text.is_empty() {
            streamed += column.saturating_sub(cells.len());
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        streamed += 1;
        if streamed > MAX_STREAMED_CELLS {
            let message =
                format!("the sheet has more than the limit of {MAX_STREAMED_CELLS} cells");
            return Err(Fault::new(message).on_line(line, ""));
        }
    }
    grid.push(line, cells.iter().map(String::as_str))?;
    let layout = Layout::find(&grid)?;
    Ok((grid, layout))
}

fn as_text(value: &DataRef, is_percentage: bool) -> String {
    match value {
        DataRef::Float(number) if is_percentage => format!("{}%", number * 100.0),
        DataRef::Float(number) => number.to_string(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!(
                "{}:{:02}:{:02}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60
            )
        }
        DataRef::DateTime(time) => time
            .as_datetime()
            .map_or_else(|| "#DATE!".to_owned(), |time| time.to_string()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
