//! Finding frequency and impedance among a table's columns, under the names that instruments use.

use std::f64::consts::TAU;

use wearout_prognostics::Complex;
use wearout_prognostics::impedance::Point;

use super::Sweeps;
use super::touchstone::{SEVERAL_PORTS, USUAL_REFERENCE_OHM, in_decibels, polar, reflecting};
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
    ReflectionReal,
    ReflectionImaginary,
    ReflectionDecibels,
    ReflectionPhase,
}
use Part::*;

/// Headings in lower case, without their unit, spaces, brackets and underscores.
#[rustfmt::skip]
const NAMES: &[(Part, &[&str])] = &[
    (Frequency, &["f", "freq", "frequency", "frequenz", "hz"]),
    (Real, &["re", "real", "rez", "zre", "zreal", "realz", "zr", "z'", "z'a", "z1", "r", "rs", "esr", "resistance", "realpart", "realimpedance"]),
    (Imaginary, &["im", "imag", "imaginary", "imz", "zim", "zimag", "imagz", "zi", "z''", "z''b", "z2", "x", "xs", "reactance", "imaginarypart", "imaginaryimpedance"]),
    (Magnitude, &["|z|", "z", "mag", "magnitude", "zmag", "magz", "zmod", "mod", "modulus", "abs", "absz", "zabs", "impedance", "impedancemagnitude"]),
    (Phase, &["phase", "phasez", "zphase", "zphz", "theta", "thetaz", "θ", "θz", "th", "phi", "φ", "angle", "phaseangle", "arg", "argz", "impedancephase"]),
    (SeriesCapacitance, &["cs", "c", "capacitance"]),
    (ParallelCapacitance, &["cp"]),
    (ParallelResistance, &["rp"]),
    (SeriesInductance, &["ls"]),
    (Dissipation, &["d", "df", "tand", "tandelta", "tanδ"]),
    (ReflectionReal, &["s11real"]),
    (ReflectionImaginary, &["s11imag"]),
    (ReflectionDecibels, &["s11db"]),
    (ReflectionPhase, &["s11deg"]),
];

/// Words of a heading that do not say which part it is.
#[rustfmt::skip]
const FILLERS: [&str; 10] = [
    "trace", "1", "impedance", "z", "test", "measured", "part", "degrees", "hz", "ohm",
];
const NEGATIONS: [&str; 3] = ["neg", "negative", "minus"];

/// From ω and the values of two parts.
type Combine = fn(f64, f64, f64) -> Complex<f64>;

/// The pairs that give an impedance, the most direct first.
#[rustfmt::skip]
pub(super) const PAIRS: &[([Part; 2], Combine)] = &[
    ([Real, Imaginary], |_, r, x| Complex::new(r, x)),
    ([Magnitude, Phase], |_, z, degrees| polar(z, degrees)),
    ([SeriesCapacitance, Real], |w, c, r| Complex::new(r, -1.0 / (w * c))),
    ([SeriesCapacitance, Dissipation], |w, c, d| Complex::new(d, -1.0) / (w * c)),
    ([ParallelCapacitance, ParallelResistance], |w, c, r| Complex::new(1.0 / r, w * c).inv()),
    ([ParallelCapacitance, Dissipation], |w, c, d| (Complex::new(d, 1.0) * w * c).inv()),
    ([SeriesInductance, Real], |w, l, r| Complex::new(r, w * l)),
    ([ReflectionReal, ReflectionImaginary], |_, re, im| reflecting(Complex::new(re, im), USUAL_REFERENCE_OHM)),
    ([ReflectionDecibels, ReflectionPhase], |_, db, degrees| reflecting(in_decibels(db, degrees), USUAL_REFERENCE_OHM)),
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
            .replace(|c| " _()[]{}-−–.#".contains(c), "");
        NAMES
            .iter()
            .find(|row| row.1.contains(&&*name))
            .map(|row| row.0)
    }

    fn of(header: &Header) -> Option<Self> {
        // In `Re(Z)` and `Z'(a)` the brackets hold no unit, and in `Re(Y)` they hold another thing.
        let is_of_admittance = header.unit.as_deref() == Some("Y");
        let by_words = || {
            let mut words = header.words();
            words.retain(|word| !FILLERS.contains(&&**word) && !NEGATIONS.contains(&&**word));
            Self::named(&words.concat())
        };
        let by_name = || {
            Self::named(&header.name)
                .or_else(|| Self::named(header.name.strip_prefix("Trace ")?))
                .or_else(by_words)
        };
        Self::named(&header.text).or_else(|| by_name().filter(|_| !is_of_admittance))
    }

    fn unit(self) -> &'static str {
        match self {
            Frequency => "Hz",
            Phase => "deg",
            SeriesCapacitance | ParallelCapacitance => "F",
            SeriesInductance => "H",
            Dissipation | ReflectionReal | ReflectionImaginary | ReflectionDecibels
            | ReflectionPhase => "",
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
    let is_bare = header.unit.as_deref().is_none_or(|unit| unit == "Z");
    // A degree sign is often damaged by a change of encoding.
    let mut values = match part == Phase || is_bare || Part::named(&header.text).is_some() {
        true => table.quantities_in(column, part.unit(), part.unit())?,
        false => table.quantities(column, part.unit())?,
    };
    let is_negated = header.text.starts_with(['-', '−', '–'])
        || header
            .words()
            .iter()
            .any(|word| NEGATIONS.contains(&&**word));
    let sign = if is_negated { -1.0 } else { 1.0 };
    let text = header.text.to_lowercase();
    let says_radians = text.contains("rad") && !text.contains("grad");
    let is_radians = part == Phase && (says_radians || (is_bare && seems_radians(&values)));
    let scale = if is_radians { 1_f64.to_degrees() } else { 1.0 };
    values
        .iter_mut()
        .flatten()
        .for_each(|value| *value *= sign * scale);
    Ok(values)
}

/// No sweep of a capacitor stays within two degrees of a resistor.
fn seems_radians(phases: &[Option<f64>]) -> bool {
    phases.iter().flatten().all(|phase| phase.abs() < 2.0)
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

    /// The points, and warnings of what was assumed or left out.
    pub fn points(self, table: &Table) -> Result<(Vec<RowPoint>, Vec<String>), Fault> {
        let (parts, combine) = PAIRS[self.pair];
        let mut warnings = Vec::new();
        if matches!(parts[0], ReflectionReal | ReflectionDecibels) {
            if table
                .headers()
                .iter()
                .any(|header| header.text.starts_with("S2"))
            {
                return Err(table.header_fault(SEVERAL_PORTS));
            }
            warnings.push(format!(
                "S11 is taken to be of one port, against {USUAL_REFERENCE_OHM} Ω"
            ));
        }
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
        warnings.extend(gap.map(warning));
        Ok((points, warnings))
    }

    pub fn sweeps(self, table: &Table) -> Result<Sweeps, Fault> {
        let (points, warnings) = self.points(table)?;
        let mut sweeps = Sweeps::of(points.into_iter().map(|point| point.1).collect());
        sweeps.warnings = warnings;
        Ok(sweeps)
    }
}

/// The sweeps in a table whose headings say what it holds.
pub(super) fn sweeps(table: &Table) -> Result<Sweeps, Fault> {
    Choice::by_headings(table)?.sweeps(table)
}
