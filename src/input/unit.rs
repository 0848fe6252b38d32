//! Units and their dimensions: `mΩ`, `°C/W`, `mm3/h`.

use std::f64::consts::PI;

/// Powers of the kilogram, metre, second, ampere, kelvin and radian.
type Powers = [i32; 6];

const NONE: Powers = [0; 6];
const LENGTH: Powers = [0, 1, 0, 0, 0, 0];
const TIME: Powers = [0, 0, 1, 0, 0, 0];
const RATE: Powers = [0, 0, -1, 0, 0, 0];
const ENERGY: Powers = [1, 2, -2, 0, 0, 0];
const TEMPERATURE: Powers = [0, 0, 0, 0, 1, 0];
const ANGLE: Powers = [0, 0, 0, 0, 0, 1];
const FARAD: Powers = [-1, -2, 4, 2, 0, 0];

/// The hours of a year.
pub(crate) const YEAR_H: f64 = 8760.0;
const HOUR_S: f64 = 3600.0;
const YEAR_S: f64 = YEAR_H * HOUR_S;

/// Spellings, whether they take a prefix, and the unit.
#[rustfmt::skip]
const SYMBOLS: &[(&[&str], bool, Unit)] = &[
    (&["V", "volt", "volts", "Vdc"], true, Unit::si([1, 2, -3, -1, 0, 0])),
    (&["A", "amp", "amps", "Arms"], true, Unit::si([0, 0, 0, 1, 0, 0])),
    (&["Ω", "Ohm", "ohm", "Ohms", "ohms", "R"], true, Unit::si([1, 2, -3, -2, 0, 0])),
    (&["F", "farad"], true, Unit::si(FARAD)),
    (&["H", "henry"], true, Unit::si([1, 2, -2, -2, 0, 0])),
    (&["Hz", "hertz"], true, Unit::si(RATE)),
    (&["W", "watt", "watts"], true, Unit::si([1, 2, -3, 0, 0, 0])),
    (&["J"], true, Unit::si(ENERGY)),
    (&["eV"], true, Unit::times(1.602_176_634, -19, ENERGY)),
    (&["s", "sec", "second", "seconds"], true, Unit::si(TIME)),
    (&["min", "minute", "minutes"], false, Unit::times(60.0, 0, TIME)),
    (&["h", "hr", "hrs", "hour", "hours"], true, Unit::times(HOUR_S, 0, TIME)),
    (&["d", "day", "days"], false, Unit::times(24.0 * HOUR_S, 0, TIME)),
    (&["week", "weeks"], false, Unit::times(168.0 * HOUR_S, 0, TIME)),
    (&["month", "months"], false, Unit::times(YEAR_S / 12.0, 0, TIME)),
    (&["y", "yr", "yrs", "year", "years"], false, Unit::times(YEAR_S, 0, TIME)),
    (&["FIT"], false, Unit::times(1.0 / HOUR_S, -9, RATE)),
    (&["K", "°K", "kelvin"], true, Unit::si(TEMPERATURE)),
    (&["°C", "C", "degC", "celsius"], false, Unit::si(TEMPERATURE)),
    (&["°F", "degF"], false, Unit::times(5.0 / 9.0, 0, TEMPERATURE)),
    (&["m"], true, Unit::si(LENGTH)),
    (&["L", "l"], true, Unit::times(1.0, -3, [0, 3, 0, 0, 0, 0])),
    (&["g"], true, Unit::times(1.0, -3, [1, 0, 0, 0, 0, 0])),
    (&["N"], true, Unit::si([1, 1, -2, 0, 0, 0])),
    (&["Nm"], true, Unit::si(ENERGY)),
    (&["Pa"], true, Unit::si([1, -1, -2, 0, 0, 0])),
    (&["rad"], true, Unit::si(ANGLE)),
    (&["°", "deg", "degrees"], false, Unit::times(PI / 180.0, 0, ANGLE)),
    (&["%", "percent"], false, Unit::times(1.0, -2, NONE)),
    (&["ppm"], false, Unit::times(1.0, -6, NONE)),
    (&["1"], false, Unit::si(NONE)),
    (&["1000"], false, Unit::times(1.0, 3, NONE)),
    (&["10⁶", "10^6", "million"], false, Unit::times(1.0, 6, NONE)),
];

#[rustfmt::skip]
const PREFIXES: &[(&str, i32)] = &[
    ("Meg", 6), ("meg", 6), ("MEG", 6), ("p", -12), ("n", -9), ("u", -6), ("U", -6), ("µ", -6),
    ("m", -3), ("k", 3), ("K", 3), ("M", 6), ("G", 9),
];

/// `factor`·10^`decade` times the SI unit of a dimension.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub factor: f64,
    pub decade: i32,
    powers: Powers,
}

/// Whether a symbol's letters must have their proper case. A prefix's always must.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Exact,
    Any,
}

impl Unit {
    const fn si(powers: Powers) -> Self {
        Self::times(1.0, 0, powers)
    }

    const fn times(factor: f64, decade: i32, powers: Powers) -> Self {
        Self {
            factor,
            decade,
            powers,
        }
    }

    /// Reads symbols with powers, joined by spaces, `·` or `*`. All after a `/` divide.
    pub fn parse(text: &str, case: Case) -> Option<Self> {
        let text = text.replace("per ", "/");
        let mut unit = Self::si(NONE);
        for (index, side) in text.split('/').enumerate() {
            let terms = side
                .split([' ', '·', '*', '(', ')'])
                .filter(|t| !t.is_empty());
            if index > 0 {
                terms.clone().find(|term| !term.starts_with('1'))?;
            }
            for term in terms {
                // A number stands only in a fraction, as in `1/h` or `%/1000 h`: `5 1` is not 5.
                let may_be_number = if term == "1" {
                    text.contains('/')
                } else {
                    index > 0
                };
                if term.starts_with('1') && !may_be_number {
                    return None;
                }
                let (symbol, power) = split_power(term)?;
                unit = unit.with(
                    single(symbol, case)?,
                    if index == 0 { power } else { -power },
                );
            }
        }
        Some(unit)
    }

    pub fn measures_the_same_as(&self, other: &Self) -> bool {
        self.powers == other.powers
    }

    /// Whether `m` alone could be taken for metres or minutes.
    pub fn is_length_or_time(&self) -> bool {
        [LENGTH, TIME].contains(&self.powers)
    }

    fn with(self, other: Self, power: i32) -> Self {
        Self {
            factor: self.factor * other.factor.powi(power),
            decade: self.decade + other.decade * power,
            powers: std::array::from_fn(|i| self.powers[i] + other.powers[i] * power),
        }
    }
}

/// The power of ten of a prefix that stands alone, as in `47u`.
pub(super) fn prefix_decade(text: &str) -> Option<i32> {
    PREFIXES
        .iter()
        .find(|prefix| prefix.0 == text)
        .map(|prefix| prefix.1)
}

fn split_power(term: &str) -> Option<(&str, i32)> {
    match term.find(|c: char| c == '^' || c == '-' || c.is_ascii_digit()) {
        None | Some(0) => Some((term, 1)),
        Some(at) => {
            let power: i32 = term[at..].trim_start_matches('^').parse().ok()?;
            (power != 0 && (-4..=4).contains(&power)).then_some((&term[..at], power))
        }
    }
}

fn single(text: &str, case: Case) -> Option<Unit> {
    if text == "cm" {
        return Some(Unit::times(1.0, -2, LENGTH));
    }
    let find = |symbol: &str, prefixed: bool| {
        // `h` and `H` differ only in case, so the second reading of either is the other.
        let written = |spelling: &&str| match case {
            Case::Any if symbol.eq_ignore_ascii_case("h") => {
                *spelling != symbol && spelling.eq_ignore_ascii_case(symbol)
            }
            Case::Any => spelling.eq_ignore_ascii_case(symbol),
            Case::Exact => *spelling == symbol,
        };
        let fits = |row: &&(&[&str], bool, Unit)| (row.1 || !prefixed) && row.0.iter().any(written);
        SYMBOLS.iter().find(fits).map(|row| row.2)
    };
    find(text, false).or_else(|| {
        PREFIXES.iter().find_map(|&(prefix, decade)| {
            let unit = find(text.strip_prefix(prefix)?, true)?;
            Some(Unit {
                decade: unit.decade + decade,
                ..unit
            })
        })
    })
}
