//! Finding frequency and impedance among a table's columns, under the names that instruments use.

use std::f64::consts::TAU;

use indexmap::IndexMap;
use wearout_prognostics::Complex;
use wearout_prognostics::impedance::Point;

use super::{Sweep, Sweeps};
use crate::input::Fault;
use crate::table::{Header, Table};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Frequency,
    Real,
    Imaginary,
    Magnitude,
    Phase,
    SeriesCapacitance,
    ParallelCapacitance,
    ParallelResistance,
    SeriesInductance,
    Dissipation,
}
use Part::*;

/// Headings in lower case, without their unit, spaces, brackets and underscores.
#[rustfmt::skip]
const NAMES: &[(Part, &[&str])] = &[
    (Frequency, &["f", "freq", "frequency", "frequenz", "hz"]),
    (Real, &["re", "real", "rez", "zre", "zreal", "realz", "zr", "z'", "z'a", "z1", "r", "rs", "esr", "resistance", "realpart", "realimpedance"]),
    (Imaginary, &["im", "imag", "imaginary", "imz", "zim", "zimag", "imagz", "zi", "z''", "z''b", "z2", "x", "xs", "reactance", "imaginarypart", "imaginaryimpedance"]),
    (Magnitude, &["|z|", "z", "mag", "magnitude", "zmag", "magz", "zmod", "mod", "modulus", "abs", "absz", "zabs", "impedance", "impedancemagnitude"]),
    (Phase, &["phase", "phasez", "zphase", "zphz", "theta", "thetaz", "θ", "θz", "phi", "φ", "angle", "phaseangle", "arg", "argz", "impedancephase"]),
    (SeriesCapacitance, &["cs", "c", "capacitance"]),
    (ParallelCapacitance, &["cp"]),
    (ParallelResistance, &["rp"]),
    (SeriesInductance, &["ls"]),
    (Dissipation, &["d", "df", "tand", "tandelta", "tanδ"]),
];

/// From ω and the values of two parts.
type Combine = fn(f64, f64, f64) -> Complex<f64>;

/// The pairs that give an impedance, the most direct first.
#[rustfmt::skip]
pub(super) const PAIRS: &[([Part; 2], Combine)] = &[
    ([Real, Imaginary], |_, r, x| Complex::new(r, x)),
    ([Magnitude, Phase], |_, z, degrees| Complex::from_polar(z, degrees.to_radians())),
    ([SeriesCapacitance, Real], |w, c, r| Complex::new(r, -1.0 / (w * c))),
    ([SeriesCapacitance, Dissipation], |w, c, d| Complex::new(d, -1.0) / (w * c)),
    ([ParallelCapacitance, ParallelResistance], |w, c, r| Complex::new(1.0 / r, w * c).inv()),
    ([ParallelCapacitance, Dissipation], |w, c, d| (Complex::new(d, 1.0) * w * c).inv()),
    ([SeriesInductance, Real], |w, l, r| Complex::new(r, w * l)),
];

impl Part {
    /// The part with this name, in any case and spacing.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name
            .to_lowercase()
            .replace(['"', '″'], "''")
            .replace(['′', '’'], "'");
        let name = name
            .trim_end_matches("-data")
            .replace([' ', '_', '(', ')', '-', '−', '.'], "");
        NAMES
            .iter()
            .find(|row| row.1.contains(&&*name))
            .map(|row| row.0)
    }

    fn of(header: &Header) -> Option<Self> {
        // In `Re(Z)` and `Z'(a)` the brackets hold no unit, and in `Re(Y)` they hold another thing.
        let is_of_admittance = header.unit.as_deref() == Some("Y");
        Self::named(&header.text)
            .or_else(|| Self::named(&header.name).filter(|_| !is_of_admittance))
    }

    fn unit(self) -> &'static str {
        match self {
            Frequency => "Hz",
            Phase => "deg",
            SeriesCapacitance | ParallelCapacitance => "F",
            SeriesInductance => "H",
            Dissipation => "",
            Real | Imaginary | Magnitude | ParallelResistance => "Ω",
        }
    }
}

pub(crate) fn has_frequencies(table: &Table) -> bool {
    !table.has_header()
        || table
            .headers()
            .iter()
            .any(|h| Part::of(h) == Some(Frequency))
}

fn column_of(table: &Table, part: Part) -> Option<usize> {
    table
        .headers()
        .iter()
        .position(|h| Part::of(h) == Some(part))
}

fn values(table: &Table, column: usize, part: Part) -> Result<Vec<Option<f64>>, Fault> {
    let header = &table.headers()[column];
    // A degree sign is often damaged by a change of encoding.
    let is_degrees = part == Phase && !header.is_in("rad");
    let mut values = match is_degrees || Part::named(&header.text).is_some() {
        true => table.quantities_in(column, part.unit(), part.unit())?,
        false => table.quantities(column, part.unit())?,
    };
    if header.text.starts_with(['-', '−']) {
        values
            .iter_mut()
            .flatten()
            .for_each(|value| *value = -*value);
    }
    Ok(values)
}

/// The point on each row. A row at 0 Hz, or with no values, is a rest between measurements.
pub(super) fn points_at(
    table: &Table,
    columns: [usize; 3],
    pair: usize,
) -> Result<Vec<Option<Point>>, Fault> {
    let (parts, combine) = PAIRS[pair];
    let hertz = values(table, columns[0], Frequency)?;
    let first = values(table, columns[1], parts[0])?;
    let second = values(table, columns[2], parts[1])?;
    let point = |row: usize| match (hertz[row], first[row], second[row]) {
        (Some(0.0), ..) | (_, None, None) => Ok(None),
        (Some(hertz), Some(a), Some(b)) if hertz > 0.0 => {
            Ok(Some((hertz, combine(TAU * hertz, a, b))))
        }
        (Some(..0.0), ..) => Err(table.fault(row, "the frequency is negative")),
        _ => Err(table.fault(row, "a value of this point is missing")),
    };
    (0..table.len()).map(point).collect()
}

pub(super) fn points(table: &Table) -> Result<Vec<Option<Point>>, Fault> {
    let with_columns = |(pair, (parts, _)): (usize, &([Part; 2], Combine))| {
        let [f, a, b] = [Frequency, parts[0], parts[1]].map(|part| column_of(table, part));
        Some(([f?, a?, b?], pair))
    };
    let Some((columns, pair)) = PAIRS.iter().enumerate().find_map(with_columns) else {
        let hint = "expected frequency with real and imaginary, magnitude and phase, or Cs and Rs";
        let fault = table.header_fault("the columns do not give an impedance at each frequency");
        return Err(fault.with_hint(hint.to_owned()));
    };
    points_at(table, columns, pair)
}

/// The sweeps in a table of an instrument's file.
pub(super) fn sweeps(table: &Table) -> Result<Sweeps, Fault> {
    Ok(Sweeps::of(points(table)?.into_iter().flatten().collect()))
}

/// A table of the user's own, which may tell its sweeps apart by unit and by age.
pub(super) fn read_plain(table: &Table) -> Result<Sweeps, Fault> {
    if !table.has_header() {
        return without_header(table);
    }
    let columns = 0..table.headers().len();
    let mut frequencies = columns
        .clone()
        .filter(|&c| Part::of(&table.headers()[c]) == Some(Frequency));
    if frequencies.nth(1).is_some() {
        let hint = "put the sweeps one below another, or in a file each";
        return Err(table
            .header_fault("several columns hold frequencies")
            .with_hint(hint.to_owned()));
    }
    let called = |names: &[&str]| {
        let is_called = |c: &usize| names.contains(&&*table.headers()[*c].name.to_lowercase());
        columns.clone().find(is_called)
    };
    let unit = called(&["unit", "id", "serial", "sample"]);
    // A column called time is more often the instrument's clock, which moves on every row.
    let ages = called(&["age", "hours"])
        .map(|column| table.hours(column))
        .transpose()?;
    let mut groups: IndexMap<(Option<&str>, Option<u64>), Vec<Point>> = IndexMap::new();
    for (row, point) in points(table)?.into_iter().enumerate() {
        let age_h = ages.as_ref().and_then(|ages| ages[row]);
        let key = (
            unit.map(|column| table.cell(row, column)),
            age_h.map(f64::to_bits),
        );
        groups.entry(key).or_default().extend(point);
    }
    // A sample that is numbered anew on every row is a point, not a unit.
    if groups.len() == table.len() && ages.is_none() {
        return sweeps(table);
    }
    let mut all = Sweeps::default();
    for ((unit, age), points) in groups {
        all.sweeps
            .extend(Sweeps::of(points).sweeps.into_iter().map(|sweep| Sweep {
                unit: unit.map(str::to_owned),
                age_h: age.map(f64::from_bits),
                ..sweep
            }));
    }
    Ok(all)
}

fn without_header(table: &Table) -> Result<Sweeps, Fault> {
    if table.headers().len() != 3 {
        let hint = "add a header such as frequency_hz,real_ohm,imag_ohm";
        return Err(table
            .header_fault("the columns have no names")
            .with_hint(hint.to_owned()));
    }
    let mut sweeps = Sweeps::of(
        points_at(table, [0, 1, 2], 0)?
            .into_iter()
            .flatten()
            .collect(),
    );
    let assumed = "there is no header, so the columns are read as Hz, real Ω and imaginary Ω";
    sweeps.warnings.push(assumed.into());
    Ok(sweeps)
}
