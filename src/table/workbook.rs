//! The sheets of an xlsx workbook, read as a stream so that a stray far cell costs nothing.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::Grid;
use super::header::is_unit;
use super::layout::Layout;
use crate::input::{Fault, did_you_mean};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// Each of these parts is held in memory at some thirty times its size.
const OUTLINE_PARTS: [&str; 3] = ["styles.xml", "workbook.xml", ".rels"];
const MAX_OUTLINE_BYTES: u64 = 16 << 20;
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
        let part = archive.by_index(index).map_err(unreadable)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let size = io::copy(&mut part.take(left), &mut io::sink()).map_err(unreadable)?;
        left -= size;
        let is_outline = OUTLINE_PARTS.iter().any(|end| name.ends_with(end));
        let (what, most) = match left {
            0 => ("the workbook unpacks", MAX_UNPACKED_BYTES),
            _ if is_outline && size > MAX_OUTLINE_BYTES => {
                ("its styles or its list of sheets unpack", MAX_OUTLINE_BYTES)
            }
            _ => continue,
        };
        let fault = Fault::new(format!(
            "{what} to more than the limit of {} MiB",
            most >> 20
        ));
        return Err(fault.with_hint("save the sheet as CSV".to_owned()));
    }
    Ok(())
}

fn unreadable(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("this is not a sound xlsx workbook: {error}"))
        .with_hint("save it as xlsx or CSV, without a password".to_owned())
}

fn read_sheet(workbook: &mut Workbook, name: &str) -> Result<(Grid, Layout), Fault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let shown = |style: &calamine::Style| {
        let format = style.number_format.as_ref();
        format.map_or_else(Shown::default, |format| Shown::by(&format.format_code))
    };
    let styles: Vec<Shown> = reader.styles().iter().map(shown).collect();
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
        let text = as_text(cell.get_value(), styles.get(style));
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

/// What a number format adds to the meaning of a number.
#[derive(Debug, Default, PartialEq)]
struct Shown {
    is_percentage: bool,
    /// As in `0 "days"`.
    unit: String,
}

impl Shown {
    fn by(code: &str) -> Self {
        let (mut shown, mut is_quoted) = (Self::default(), false);
        let mut characters = code.chars();
        while let Some(c) = characters.next() {
            match c {
                '"' => is_quoted = !is_quoted,
                // A quoted or escaped sign is only shown; it does not scale the value.
                _ if is_quoted => shown.unit.push(c),
                '\\' => shown.unit.extend(characters.next()),
                '_' | '*' => drop(characters.next()),
                '%' => shown.is_percentage = true,
                ';' => break,
                '0' | '#' => shown.unit.clear(),
                _ => {}
            }
        }
        let unit = shown.unit.trim();
        shown.unit = if unit.is_empty() || !is_unit(unit) {
            String::new()
        } else {
            format!(" {unit}")
        };
        shown
    }

    fn number(&self, number: f64) -> String {
        match self.is_percentage {
            true => format!("{}%", number * 100.0),
            false => format!("{number}{}", self.unit),
        }
    }
}

fn as_text(value: &DataRef, shown: Option<&Shown>) -> String {
    match value {
        DataRef::Float(number) => shown.unwrap_or(&Shown::default()).number(*number),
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

#[cfg(test)]
mod tests {
    use super::Shown;

    #[test]
    fn a_number_means_what_its_format_shows() {
        for (code, text) in [
            ("0.00%", "50%"),
            ("#.##%", "50%"),
            (r"0.0\ %", "50%"),
            (r#"0.0" "%;[Red]-0.0%"#, "50%"),
            (r#"0.0"%""#, "0.5 %"),
            (r#"0.0 "days""#, "0.5 days"),
            (r#""A"0.0_%"#, "0.5"),
            (r#"0.0 "pieces""#, "0.5"),
            ("General", "0.5"),
        ] {
            assert_eq!(Shown::by(code).number(0.5), text, "{code}");
        }
    }
}
