//! Columns of numbers: their decimal mark and their unit.

use std::borrow::Cow;

use super::header::converts;
use super::layout::{SAMPLE_ROWS, is_blank, is_value};
use super::{Decimal, Table};
use crate::input::{Fault, parse_quantity};

/// The decimal marks that some cell proves to be in use.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut found = Self::default();
        for (digits, _) in cells.map(split_digits) {
            let is_mark = |mark: char| {
                let last = digits.rfind(['.', ',']).map(|at| &digits[at..]);
                last.is_some_and(|last| last.starts_with(mark))
                    && digits.matches(mark).count() == 1
                    && !is_ambiguous(digits)
            };
            found.point |= is_mark('.');
            found.comma |= is_mark(',');
        }
        found
    }

    fn mark(self) -> Option<Decimal> {
        match (self.point, self.comma) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        }
    }
}

/// The digits and marks at the start of a cell, without a sign, and the rest.
fn split_digits(cell: &str) -> (&str, &str) {
    let unsigned = cell.trim_start_matches(['-', '+', '−']);
    let is_digit = |b: &u8| b.is_ascii_digit() || b".,".contains(b);
    unsigned.split_at(unsigned.bytes().take_while(is_digit).count())
}

/// Whether the one mark in `digits` could part thousands or decimals, as in `1,234`.
fn is_ambiguous(digits: &str) -> bool {
    digits.split_once(['.', ',']).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && !rest.contains(['.', ','])
    })
}

/// Whether a word stands for the age of zero.
pub(crate) fn means_new(word: &str) -> bool {
    ["initial", "new", "start", "before"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// Rewrites an ambiguous number so that it has one reading. A point marks decimals unless the
/// number stands `among_hundreds`, as in `500`, `750`, `1.000`.
fn settled(cell: &str, mark: Option<Decimal>, among_hundreds: bool) -> Result<Cow<'_, str>, Fault> {
    let (digits, rest) = split_digits(cell);
    if !is_ambiguous(digits) {
        return Ok(cell.into());
    }
    let has_exponent = rest.starts_with(['e', 'E']);
    Ok(match (digits.contains(','), mark) {
        _ if has_exponent => cell.replacen(',', ".", 1).into(),
        (true, Some(Decimal::Comma)) => cell.replacen(',', ".", 1).into(),
        (true, Some(Decimal::Point)) => cell.replacen(',', "", 1).into(),
        (false, Some(Decimal::Comma)) => cell.replacen('.', "", 1).into(),
        (false, _) if mark.is_some() || !among_hundreds || digits.len() > "99.999".len() => {
            cell.into()
        }
        (is_comma, _) => {
            let mark = if is_comma { "comma" } else { "point" };
            let message =
                format!("`{cell}` is ambiguous: the {mark} may mark thousands or decimals");
            let hint = "say which with --decimal comma or --decimal point, or write it without";
            return Err(Fault::new(message).with_hint(hint.to_owned()));
        }
    })
}

impl Table {
    /// A column in `unit`, as [`parse_quantity`] names it, with `None` where there is no value.
    /// A cell's own unit comes first, then the heading's; with neither it is taken to be in `unit`.
    pub fn quantities(&self, column: usize, unit: &str) -> Result<Vec<Option<f64>>, Fault> {
        let header = &self.headers()[column];
        let meant = |written: &&str| {
            header.unit_is_certain || header.is_in(unit) || (*written == "mhz" && unit == "Hz")
        };
        let written = header.unit.as_deref().filter(meant);
        let written = written.filter(|written| !matches!(*written, "-" | ""));
        self.quantities_in(column, written.unwrap_or(unit), unit)
    }

    /// As [`Self::quantities`], with bare numbers taken to be in `written` whatever the heading.
    pub fn quantities_in(
        &self,
        column: usize,
        written: &str,
        unit: &str,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let header = &self.headers()[column];
        let convert = |number: &str| {
            parse_quantity(&format!("{number} {written}"), unit).map_err(|fault| {
                let message = format!("the unit `{written}` does not suit: {}", fault.message());
                self.header_fault(message).at_key(&header.text)
            })
        };
        let zero = convert("0")?;
        let size = convert("1")? - zero;
        let mark = self.decimal_mark(column);
        let is_hundreds = |cell: &str| cell.len() == 3 && cell.bytes().all(|b| b.is_ascii_digit());
        let among_hundreds = self
            .grid
            .delimiter
            .is_some_and(|delimiter| delimiter != ',')
            && self.cells(column).any(is_hundreds);
        let beside = self.units_beside(column, unit);
        self.parse_column(column, |row, cell| {
            if unit == "h" && means_new(cell) {
                return Ok(0.0);
            }
            let cell = settled(cell, mark, among_hundreds)?;
            let is_bare = cell.ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && !cell.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'));
            if !is_bare {
                return parse_quantity(&cell, unit);
            }
            if let Some(beside) = beside {
                return parse_quantity(&format!("{cell} {}", self.cell(row, beside)), unit);
            }
            let number = cell.parse().or_else(|_| parse_quantity(&cell, ""))?;
            let value = zero + size * number;
            let too_large = || Fault::new(format!("`{cell}` is too large"));
            value.is_finite().then_some(value).ok_or_else(too_large)
        })
    }

    /// The next column, if it gives this one's unit row by row, and that is of the kind of `unit`.
    pub fn units_beside(&self, column: usize, unit: &str) -> Option<usize> {
        let beside = column + 1;
        let words = self.headers().get(beside)?.words();
        let is_headed = words
            .iter()
            .any(|word| matches!(&**word, "unit" | "units" | "uom"));
        let fits = |row: usize| {
            let written = self.cell(row, beside);
            // Parts are called `D` and `S` too.
            is_blank(self.cell(row, column))
                || (converts(written, unit) && !matches!(written, "D" | "H" | "R" | "S" | "Y"))
        };
        let is_open = !unit.is_empty() && !self.headers()[column].is_in(unit);
        (is_headed && is_open && (0..self.len()).all(fits)).then_some(beside)
    }

    /// Whether over a third of the first cells that are filled start with a number.
    pub fn holds_numbers(&self, column: usize) -> bool {
        let filled = self.cells(column).filter(|cell| !is_blank(cell));
        let votes = filled
            .take(SAMPLE_ROWS)
            .map(|cell| if is_value(cell) { 2 } else { -1 });
        votes.sum::<i32>() > 0
    }

    /// The column's own numbers decide, or failing them those of the whole table.
    fn decimal_mark(&self, column: usize) -> Option<Decimal> {
        if self.grid.delimiter.is_none() {
            return self.options.decimal.filter(|mark| *mark == Decimal::Point);
        }
        self.options.decimal.or_else(|| {
            let own = Evidence::of(self.cells(column));
            if own.point || own.comma {
                return own.mark();
            }
            let all = (0..self.headers().len()).flat_map(|column| self.cells(column));
            self.evidence.get_or_init(|| Evidence::of(all)).mark()
        })
    }
}
