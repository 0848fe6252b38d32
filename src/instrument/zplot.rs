//! Scribner's ZPlot and ZView files (.z), whose columns always have the same order.

use super::columns::Choice;
use super::section::Lines;
use super::{Attempt, Sweeps};
use crate::input::{Fault, Text};
use crate::table::Options;

/// Frequency, Z′ and Z″. Between them are amplitude, bias and time.
const COLUMNS: [usize; 3] = [0, 4, 5];

pub(super) fn read(text: &Text, options: &Options) -> Attempt {
    let is_banner = |line: &str| {
        let line = line.to_ascii_uppercase();
        ["ZPLOT2 ASCII", "ZPLOTW DATA", "Z60W DATA", "ZVIEW"]
            .iter()
            .any(|b| line.starts_with(b))
    };
    Some(read_rows(&Lines::if_opens(text, is_banner)?, options))
}

fn read_rows(file: &Lines, options: &Options) -> Result<Sweeps, Fault> {
    let header = file.next(0, |line| line.contains("Freq") && line.contains("Z'"));
    let first = file.next(header, |line| {
        line.trim_start().starts_with(|c: char| c.is_ascii_digit())
    });
    let table = file.table(first..file.lines.len(), options)?;
    if table.headers().len() <= COLUMNS[2] {
        return Err(table.header_fault("a row of a ZPlot file has at least six values"));
    }
    let mut sweeps = Choice::rectangular(COLUMNS).sweeps(&table)?;
    let stated = |line: &&str| {
        line.trim()
            .strip_prefix("Data Points:")?
            .trim()
            .parse::<usize>()
            .ok()
    };
    if let Some(stated) = file.lines[..header]
        .iter()
        .find_map(stated)
        .filter(|n| *n > table.len())
    {
        let found = table.len();
        sweeps.warnings.push(format!(
            "the file is cut short: it has {found} of {stated} points"
        ));
    }
    Ok(sweeps)
}
