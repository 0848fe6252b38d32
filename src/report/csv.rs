//! Tables for spreadsheets, in which users' text stays text.

use std::fmt::Write;

/// One field of a row.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cell<'a> {
    /// Written in full, or left empty if it is not finite.
    Number(f64),
    Text(&'a str),
}

impl From<f64> for Cell<'_> {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

impl From<Option<f64>> for Cell<'_> {
    fn from(value: Option<f64>) -> Self {
        Self::Number(value.unwrap_or(f64::NAN))
    }
}

impl<'a> From<&'a String> for Cell<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text)
    }
}

/// The text of a CSV file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Csv(String);

impl Csv {
    pub fn new(headings: &[impl AsRef<str>]) -> Self {
        let mut csv = Self::default();
        csv.row(headings.iter().map(|text| Cell::Text(text.as_ref())));
        csv
    }

    /// A table of named columns of numbers.
    pub fn of_columns(columns: &[(String, &[f64])]) -> Self {
        let mut csv = Self::new(&columns.iter().map(|(name, _)| name).collect::<Vec<_>>());
        let rows = columns.iter().map(|(_, values)| values.len()).max();
        for row in 0..rows.unwrap_or(0) {
            csv.row(columns.iter().map(|(_, all)| all.get(row).copied().into()));
        }
        csv
    }

    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        for (column, cell) in cells.into_iter().enumerate() {
            if column > 0 {
                self.0.push(',');
            }
            // Writing to a string cannot fail.
            let _ = match cell {
                Cell::Text(text) => self.0.write_str(&field(text)),
                Cell::Number(value) if !value.is_finite() => Ok(()),
                Cell::Number(value) if value == 0.0 || (1e-5..1e15).contains(&value.abs()) => {
                    write!(self.0, "{value}")
                }
                Cell::Number(value) => write!(self.0, "{value:e}"),
            };
        }
        self.0.push('\n');
    }
}

impl From<Csv> for String {
    fn from(csv: Csv) -> Self {
        csv.0
    }
}

/// Marks with an apostrophe what a spreadsheet would take for a formula. Semicolons and tabs are
/// quoted too, which the `csv` crate does not offer: spreadsheets may split at them and so expose
/// one.
fn field(text: &str) -> String {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c.is_control());
    let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let mark = if is_formula { "'" } else { "" };
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{mark}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{mark}{text}")
    }
}

/// The heading of a column of values in `unit`, which is spelt in ASCII.
pub(super) fn heading(name: &str, unit: &str) -> String {
    match unit {
        "" | "1" => name.into(),
        "%" => format!("{name} (fraction)"),
        "°" => format!("{name} (degrees)"),
        _ => format!("{name} ({})", unit.replace('Ω', "Ohm").replace('°', "")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_text_and_numbers_stay_numbers() {
        let mut csv = Csv::new(&["=1+1", " @x", "a;=b", "say \"hi\",\nthen go"]);
        csv.row([-1.5, 2.5e-9, f64::NAN, 0.1 + 0.2].map(Cell::from));
        assert!(csv.0.contains("\"a;=b\""));
        let mut reader = csv::Reader::from_reader(csv.0.as_bytes());
        let headings = vec!["'=1+1", "' @x", "a;=b", "say \"hi\",\nthen go"];
        assert_eq!(reader.headers().unwrap(), headings);
        let row = reader.records().next().unwrap().unwrap();
        assert_eq!(row, vec!["-1.5", "2.5e-9", "", "0.30000000000000004"]);
    }
}
