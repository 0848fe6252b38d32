//! One-port Touchstone files (.s1p), versions 1 and 2.

use wearout_prognostics::Complex;
use wearout_prognostics::impedance::Point;

use super::{Attempt, Sweeps};
use crate::input::{Fault, Text};
use crate::table::Options;

pub(super) const USUAL_REFERENCE_OHM: f64 = 50.0;
pub(super) const SEVERAL_PORTS: &str =
    "this file has more than one port, and does not say how the part was connected";

/// The option line, such as `# MHz S MA R 50`, with the format's defaults.
struct Format {
    hertz: f64,
    parameter: char,
    value: fn(f64, f64) -> Complex<f64>,
    reference_ohm: f64,
    /// Version 1 gives Z and Y relative to the reference.
    normalised: bool,
}

pub(super) fn polar(magnitude: f64, degrees: f64) -> Complex<f64> {
    Complex::from_polar(magnitude, degrees.to_radians())
}

pub(super) fn in_decibels(db: f64, degrees: f64) -> Complex<f64> {
    polar(10_f64.powf(db / 20.0), degrees)
}

/// The impedance that has this coefficient of reflection.
pub(super) fn reflecting(s11: Complex<f64>, reference_ohm: f64) -> Complex<f64> {
    reference_ohm * (1.0 + s11) / (1.0 - s11)
}

impl Format {
    fn parse(line: &str) -> Option<Self> {
        let mut format = Self {
            hertz: 1e9,
            parameter: 's',
            value: polar,
            reference_ohm: USUAL_REFERENCE_OHM,
            normalised: true,
        };
        let line = line.strip_prefix('#')?.to_lowercase();
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            match word {
                "hz" => format.hertz = 1.0,
                "khz" => format.hertz = 1e3,
                "mhz" => format.hertz = 1e6,
                "ghz" => format.hertz = 1e9,
                "s" | "y" | "z" | "g" | "h" => format.parameter = word.chars().next()?,
                "ma" => format.value = polar,
                "db" => format.value = in_decibels,
                "ri" => format.value = Complex::new,
                "r" => format.reference_ohm = number(words.next()?)?,
                _ => return None,
            }
        }
        Some(format)
    }

    fn point(&self, [frequency, a, b]: [f64; 3]) -> Point {
        let value = (self.value)(a, b);
        let scale = if self.normalised {
            self.reference_ohm
        } else {
            1.0
        };
        let ohms = match self.parameter {
            'z' => scale * value,
            'y' => scale / value,
            _ => reflecting(value, self.reference_ohm),
        };
        (frequency * self.hertz, ohms)
    }
}

/// The format has no commas, so one can only be a decimal mark.
fn number(word: &str) -> Option<f64> {
    word.replace(',', ".").parse().ok()
}

/// The lines with their numbers, without comments.
fn statements(text: &Text) -> impl Iterator<Item = (usize, &str)> {
    let lines = text
        .content
        .lines()
        .map(|line| line.split('!').next().unwrap_or("").trim());
    (1..).zip(lines).filter(|line| !line.1.is_empty())
}

pub(super) fn read(text: &Text, _: &Options) -> Attempt {
    let (line, options) = statements(text).find(|line| !line.1.starts_with('['))?;
    let extension = text.name.rsplit('.').next()?.to_lowercase();
    let is_named = extension.starts_with('s') && extension.ends_with('p') && extension.len() == 3;
    match Format::parse(options) {
        // A table may open with an empty comment.
        Some(format) if is_named || options != "#" => Some(read_points(text, format)),
        _ if is_named => Some(Err(
            text.fault(line, "expected an option line, such as # Hz S RI R 50")
        )),
        _ => None,
    }
}

fn read_points(text: &Text, mut format: Format) -> Result<Sweeps, Fault> {
    let several_ports = |line| {
        let hint = "save a one-port measurement (.s1p), or convert it to a table of impedance";
        text.fault(line, SEVERAL_PORTS).with_hint(hint.to_owned())
    };
    let mut points = Vec::new();
    let mut awaits_reference = false;
    for (line, statement) in statements(text).filter(|line| !line.1.starts_with('#')) {
        let (keyword, rest) = statement.split_once(']').unwrap_or(("", statement));
        match keyword.to_lowercase().as_str() {
            "[version" => format.normalised = false,
            "[number of ports" if rest.trim() != "1" => return Err(several_ports(line)),
            "[reference" => awaits_reference = true,
            "[end" => break,
            _ => {}
        }
        if !keyword.is_empty() && !awaits_reference {
            continue;
        }
        let values: Option<Vec<f64>> = rest.split_whitespace().map(number).collect();
        match values.as_deref() {
            Some([]) => {}
            Some(&[ohms]) if awaits_reference => {
                (format.reference_ohm, awaits_reference) = (ohms, false)
            }
            _ if matches!(format.parameter, 'g' | 'h') => return Err(several_ports(line)),
            Some(&[0.0, _, _]) => {}
            Some(&[frequency, a, b]) => points.push(format.point([frequency, a, b])),
            Some(values) if values.len() >= 7 => return Err(several_ports(line)),
            _ => return Err(text.fault(line, "expected a frequency and two numbers")),
        }
    }
    Ok(Sweeps::of(points))
}
