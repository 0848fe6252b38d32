//! A column's heading, and the unit written in it.

use crate::input::parse_quantity;

/// In characters. The rest of a longer one is ignored.
const LONGEST_HEADING: usize = 200;
/// One of each kind of unit that a table may hold.
const KINDS: [&str; 10] = ["", "h", "Hz", "Ω", "F", "H", "V", "A", "°C", "rad"];
#[rustfmt::skip]
const THOUSANDS_OF_HOURS: [&str; 9] = [
    "(1000h", "[1000h", "/1000h", "x1000h", "×1000h", "10^3h", "10³h", "thousandh", "thousandsofh",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Header {
    /// As written.
    pub text: String,
    /// Without the unit.
    pub name: String,
    /// What stands in brackets or after a slash, or a last word that is a unit.
    pub unit: Option<String>,
    /// A last word may be a unit by chance, as in `capacitor A`. One in brackets is meant.
    pub(super) unit_is_certain: bool,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text: String = text.chars().take(LONGEST_HEADING).collect();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let certain = after_slash(&text).or_else(|| in_brackets(&text));
        let unit_is_certain = certain.is_some();
        let (name, unit) = certain.or_else(|| last_word(&text)).unzip();
        Self {
            name: name.unwrap_or_else(|| text.clone()),
            unit: unit.map(|unit| unit.replace("pct", "%")),
            text,
            unit_is_certain,
        }
    }

    /// Whether its unit is of the same kind as `unit`.
    pub fn is_in(&self, unit: &str) -> bool {
        self.unit.as_ref().is_some_and(|own| converts(own, unit))
    }

    /// The unit of time that it names anywhere, as `days_elapsed` and `time (1000 h)` do.
    pub fn time_unit(&self) -> Option<String> {
        let packed = self.text.to_lowercase().replace(' ', "");
        let own = self.unit.clone().filter(|_| self.is_in("h"));
        let is_in_thousands = THOUSANDS_OF_HOURS.iter().any(|text| packed.contains(text));
        if is_in_thousands && !(own.is_some() && self.unit_is_certain) {
            return Some("kh".into());
        }
        own.or_else(|| {
            self.words()
                .into_iter()
                .find(|word| is_spelt_time_unit(word))
        })
    }

    /// The words of the name in lower case, with signs as words of their own.
    pub fn words(&self) -> Vec<String> {
        let mut spaced = String::new();
        let mut before = ' ';
        for c in self.name.chars() {
            let sign = matches!(c, 'Δ' | '∆' | '%' | '#');
            if sign || (before.is_lowercase() && c.is_uppercase()) {
                spaced.push(' ');
            }
            match c {
                'Δ' | '∆' => spaced.push_str("delta "),
                c if sign => spaced.extend([c, ' ']),
                c if c.is_alphanumeric() => spaced.extend(c.to_lowercase()),
                _ => spaced.push(' '),
            }
            before = c;
        }
        spaced.split_whitespace().map(str::to_owned).collect()
    }
}

/// Whether `written` is a whole unit of the same kind as `unit`, and not just a prefix.
pub(super) fn converts(written: &str, unit: &str) -> bool {
    let reads_as = |unit| parse_quantity(&format!("1 {written}"), unit).is_ok();
    !written.contains(|c: char| c.is_ascii_digit())
        && reads_as(unit)
        && (unit == "°C" || !reads_as("Pa"))
}

/// A letter or two may be a unit by chance.
pub(super) fn is_spelt_time_unit(word: &str) -> bool {
    word.len() > 2 && converts(word, "h")
}

pub(super) fn is_unit(written: &str) -> bool {
    let written = written.replace("pct", "%");
    KINDS.iter().any(|kind| converts(&written, kind))
}

/// `freq/Hz`, `Re(Z)/Ohm`.
fn after_slash(text: &str) -> Option<(String, String)> {
    let (name, unit) = text.rsplit_once('/')?;
    let (name, unit) = (name.trim(), unit.trim());
    // In ΔC/C the divisor is a capacitance, not degrees.
    let is_ratio = unit == "C" && name.ends_with('C');
    let open = name.matches(['(', '[']).count() > name.matches([')', ']']).count();
    (is_unit(unit) && !is_ratio && !open).then(|| (name.to_owned(), unit.to_owned()))
}

/// `ESR (mΩ)`, `ESR (100 kHz) [mΩ]`, `ESR (mΩ, 100 kHz)`. A test condition alone is no unit.
fn in_brackets(text: &str) -> Option<(String, String)> {
    let groups = text.match_indices(['(', '[']).filter_map(|(open, _)| {
        let close = open + text[open..].find([')', ']'])?;
        let inner = text[open + 1..close].trim().trim_start_matches("in ");
        let unit = inner.split([',', '@']).next()?.split(" at ").next()?.trim();
        Some((open, close, unit))
    });
    let groups: Vec<_> = groups.collect();
    let is_condition = |unit: &str| unit.starts_with(|c: char| c.is_ascii_digit());
    let known = groups.iter().rfind(|group| is_unit(group.2));
    let other = || groups.last().filter(|group| !is_condition(group.2));
    let &(open, close, unit) = known.or_else(other)?;
    let name = format!("{}{}", text[..open].trim_end(), &text[close + 1..]);
    Some((name.trim().to_owned(), unit.to_owned()))
}

/// `time_h`, `loss %`, `time in days`, and `hours` alone.
fn last_word(text: &str) -> Option<(String, String)> {
    if text.contains('%') {
        return Some((text.replace('%', "").trim().to_owned(), "%".to_owned()));
    }
    let Some((name, word)) = text.rsplit_once([' ', '_', ',']) else {
        // One letter alone names a quantity: C, R, f.
        return (text.len() > 1 && is_unit(text)).then(|| (text.to_owned(), text.to_lowercase()));
    };
    let name = name.trim_end_matches([' ', ',']).trim_end_matches(" in");
    (is_unit(word) || word == "mhz").then(|| (name.to_owned(), word.to_owned()))
}
