//! Gamry's .DTA: tagged lines, with the rows of each table indented under its tag.

use super::section::Lines;
use super::{Attempt, Sweeps, columns};
use crate::input::{Fault, Text};
use crate::table::Options;

pub(super) fn read(text: &Text, options: &Options) -> Attempt {
    let file = Lines::if_opens(text, |line| line.trim_end() == "EXPLAIN")?;
    Some(read_curves(&file, options))
}

fn read_curves(file: &Lines, options: &Options) -> Result<Sweeps, Fault> {
    let mut sweeps = Sweeps::default();
    for (index, line) in file.lines.iter().enumerate() {
        let mut fields = line.split_whitespace();
        match (fields.next(), fields.next(), fields.next()) {
            (Some(tag), Some("TABLE"), _) if tag.starts_with("ZCURVE") && line.starts_with(tag) => {
                let end = file.next(index + 1, |line| line.starts_with(char::is_alphabetic));
                sweeps.append(columns::sweeps(&file.table(index + 1..end, options)?)?);
            }
            (Some("EXPERIMENTABORTED"), _, Some("T")) => {
                let warning = "the experiment was aborted: only the points up to then are fitted";
                sweeps.warnings.push(warning.into());
            }
            _ => {}
        }
    }
    if sweeps.sweeps.is_empty() {
        return Err(file.fault("there is no ZCURVE table with points: no impedance was measured"));
    }
    Ok(sweeps)
}
