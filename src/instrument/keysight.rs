//! Exports of Keysight's, once Agilent's, impedance analysers: blocks of CSV from the E4990A and its
//! kin, and a pair of traces from the 4294A.

use std::f64::consts::TAU;

use super::columns::{self, PAIRS, Part};
use super::section::Lines;
use super::{Attempt, Sweeps};
use crate::input::{Fault, Text};
use crate::table::Options;

pub(super) fn read(text: &Text, options: &Options) -> Attempt {
    if text.content.lines().any(opens_block) {
        return Some(read_blocks(&Lines::of(text), options));
    }
    let file = Lines::if_opens(text, |line| line.starts_with("4294A"))?;
    Some(read_traces(&file, options))
}

fn opens_block(line: &str) -> bool {
    line.starts_with("BEGIN CH")
}

fn read_blocks(file: &Lines, options: &Options) -> Result<Sweeps, Fault> {
    let mut sweeps = Sweeps::default();
    for begin in (0..file.lines.len()).filter(|&line| opens_block(file.lines[line])) {
        let end = file.next(begin + 1, |line| {
            line.starts_with("END") || opens_block(line)
        });
        if end == file.lines.len() {
            sweeps
                .warnings
                .push("the file is cut short: its last block has no END".into());
        }
        sweeps.append(columns::sweeps(&file.table(begin + 1..end, options)?)?);
    }
    Ok(sweeps)
}

/// The frequencies of a trace, and its real and imaginary values.
fn trace(file: &Lines, name: &str, options: &Options) -> Result<Vec<[f64; 3]>, Fault> {
    let start = file.next(0, |line| line.contains(&format!("TRACE: {name}")));
    let header = file.next(start, |line| line.contains("Frequency"));
    if header == file.lines.len() {
        return Err(file.fault(&format!(
            "trace {name} is missing; an impedance needs both A and B"
        )));
    }
    let end = file.next(header + 1, |line| line.contains("TRACE: "));
    let table = file.table(header..end, options)?;
    let [hertz, real, imaginary] = [0, 1, 2].map(|column| {
        let column = table.find(&(column + 1).to_string())?;
        table.quantities_in(column, "", "")
    });
    let (hertz, real, imaginary) = (hertz?, real?, imaginary?);
    let row = |row: usize| match (hertz[row], real[row], imaginary[row]) {
        (Some(hertz), Some(real), Some(imaginary)) => Ok([hertz, real, imaginary]),
        _ => Err(table.fault(row, "a value of this point is missing")),
    };
    (0..table.len()).map(row).collect()
}

fn read_traces(file: &Lines, options: &Options) -> Result<Sweeps, Fault> {
    const KEY: &str = "MEASURE PARAMETER:";
    let line = file.next(0, |line| line.contains(KEY));
    let stated = file.lines.get(line).and_then(|line| line.split_once(KEY));
    let stated = stated
        .map_or("", |parts| parts.1)
        .trim_matches([' ', '"', '\t']);
    let is_complex = stated.contains("COMPLEX");
    let parts = match stated.split_once('-') {
        _ if is_complex => Some([Part::Real, Part::Imaginary]),
        _ if stated.starts_with("IMPEDANCE MAG PHASE") => Some([Part::Magnitude, Part::Phase]),
        Some((a, b)) => Part::named(a).zip(Part::named(b)).map(<[Part; 2]>::from),
        None => None,
    };
    let Some((_, combine)) = PAIRS.iter().find(|pair| Some(pair.0) == parts) else {
        let fault = file
            .text
            .fault(line + 1, format!("the parameters `{stated}` are not read"));
        return Err(fault.with_hint("save the sweep as |Z|-θ, R-X or Cs-Rs".to_owned()));
    };
    let first = trace(file, "A", options)?;
    if is_complex {
        let points = first
            .iter()
            .map(|&[hertz, r, x]| (hertz, combine(TAU * hertz, r, x)));
        return Ok(Sweeps::of(points.collect()));
    }
    let second = trace(file, "B", options)?;
    if !first
        .iter()
        .map(|row| row[0])
        .eq(second.iter().map(|row| row[0]))
    {
        return Err(file.fault("traces A and B are not at the same frequencies"));
    }
    let scale = if stated.contains("RAD") {
        1_f64.to_degrees()
    } else {
        1.0
    };
    let point = |(a, b): (&[f64; 3], &[f64; 3])| (a[0], combine(TAU * a[0], a[1], scale * b[1]));
    Ok(Sweeps::of(first.iter().zip(&second).map(point).collect()))
}
