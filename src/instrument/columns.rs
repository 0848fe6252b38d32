//! Finding frequency and impedance among a table's columns, under the names that instruments use.

use std::f64::consts::TAU;

use wearout_prognostics::Complex;
use wearout_prognostics::impedance::Point;

use super::Sweeps;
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

pub(super) fn columns_of(table: &Table, part: Part) -> impl Iterator<Item = usize> {
    let headers = table.headers();
    (0..headers.len()).filter(move |column| Part::of(&headers[*column]) == Some(part))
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

/// A point with its row.
type RowPoint = (usize, Point);

/// Which columns hold the frequency and the two parts of one of [`PAIRS`].
#[derive(Clone, Copy)]
pub(super) struct Choice {
    columns: [usize; 3],
    pair: usize,
}

impl Choice {
    /// Frequency, real part and imaginary part.
    pub fn rectangular(columns: [usize; 3]) -> Self {
        Self { columns, pair: 0 }
    }

    pub fn by_headings(table: &Table) -> Result<Self, Fault> {
        let choice = |(pair, (parts, _)): (usize, &([Part; 2], Combine))| {
            let [f, a, b] =
                [Frequency, parts[0], parts[1]].map(|part| columns_of(table, part).next());
            Some(Self {
                columns: [f?, a?, b?],
                pair,
            })
        };
        PAIRS.iter().enumerate().find_map(choice).ok_or_else(|| {
            let hint =
                "expected frequency with real and imaginary, magnitude and phase, or Cs and Rs";
            let fault =
                table.header_fault("the columns do not give an impedance at each frequency");
            fault.with_hint(hint.to_owned())
        })
    }

    /// The points, and a warning if rows with a value missing were left out.
    pub fn points(self, table: &Table) -> Result<(Vec<RowPoint>, Option<String>), Fault> {
        let (parts, combine) = PAIRS[self.pair];
        let hertz = values(table, self.columns[0], Frequency)?;
        let first = values(table, self.columns[1], parts[0])?;
        let second = values(table, self.columns[2], parts[1])?;
        let (mut points, mut gap) = (Vec::new(), None);
        for row in 0..table.len() {
            match (hertz[row], first[row], second[row]) {
                // A rest between measurements.
                (Some(0.0), ..) | (_, None, None) => {}
                (Some(..0.0), ..) => return Err(table.fault(row, "the frequency is negative")),
                (Some(hertz), Some(a), Some(b)) => {
                    points.push((row, (hertz, combine(TAU * hertz, a, b))))
                }
                _ => gap = gap.or(Some(table.line(row))),
            }
        }
        let warning =
            |line| format!("points with a value missing are left out, the first on line {line}");
        Ok((points, gap.map(warning)))
    }

    pub fn sweeps(self, table: &Table) -> Result<Sweeps, Fault> {
        let (points, warning) = self.points(table)?;
        let mut sweeps = Sweeps::of(points.into_iter().map(|point| point.1).collect());
        sweeps.warnings.extend(warning);
        Ok(sweeps)
    }
}

/// The sweeps in a table whose headings say what it holds.
pub(super) fn sweeps(table: &Table) -> Result<Sweeps, Fault> {
    Choice::by_headings(table)?.sweeps(table)
}
