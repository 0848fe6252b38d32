//! A number with its unit, checked and converted.

use wearout_models::constants::ZERO_CELSIUS_K;

use super::Fault;
use super::number::Number;
use super::unit::{Case, Unit, prefix_decade};

const LONGEST_QUANTITY: usize = 400;

/// Reads `text` as a value in `unit`, which a bare number is taken to be in.
///
/// `unit` is a symbol such as `F`, `Ω`, `h`, `K/W` or `/h`. `°C` asks for a temperature and `K` for
/// a difference of temperatures. The empty unit asks for a plain number or a percentage.
pub(crate) fn parse_quantity(text: &str, unit: &str) -> Result<f64, Fault> {
    let wrong = |why: &str| {
        Fault::new(format!(
            "`{}` {why}; expected {}",
            text.trim(),
            expectation(unit)
        ))
    };
    let Some((number, written)) = split(text)? else {
        return Err(wrong("is not a number"));
    };
    let value = if written.is_empty() {
        number.times_ten_to(0)
    } else if unit == "°C" {
        celsius(number.times_ten_to(0), &written).ok_or_else(|| wrong("has the wrong unit"))?
    } else {
        let wanted = Unit::parse(&normalise(unit), Case::Exact)
            .ok_or_else(|| wrong("cannot be converted"))?;
        let readings = [Case::Exact, Case::Any].map(|case| Unit::parse(&written, case));
        let fitting = readings
            .iter()
            .flatten()
            .find(|given| given.measures_the_same_as(&wanted));
        match (fitting, prefix_decade(&written)) {
            (Some(given), _) => {
                refuse_doubtful_prefix(text, &written)?;
                number.times_ten_to(given.decade - wanted.decade) * (given.factor / wanted.factor)
            }
            (None, Some(_)) if wanted.is_length_or_time() && written.eq_ignore_ascii_case("m") => {
                return Err(wrong("is ambiguous without its whole unit"));
            }
            (None, Some(decade)) => number.times_ten_to(decade),
            (None, None) if readings[0].is_some() => return Err(wrong("has the wrong unit")),
            (None, None) => {
                return Err(wrong("has an unknown unit").with_hint(remark_hint(&written)));
            }
        }
    };
    finite(text, value)
}

/// For what a datasheet prints after a value.
fn remark_hint(written: &str) -> Option<String> {
    let hint = if written.contains(['±', '+']) {
        "write a tolerance as {nominal: 470 uF, tolerance: 20 %}, or as {min: 423 uF, max: 705 uF}"
    } else if written.contains('@') || written.contains(" at ") {
        "give the value alone; its condition has a key of its own, such as `ripple_frequency` or \
         `temperature`"
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// Reads a value whose dimension is not known, such as a netlist's parameter, in SI units.
pub(crate) fn parse_any_quantity(text: &str) -> Result<f64, Fault> {
    let wrong = |why: &str| Fault::new(format!("`{}` {why}", text.trim()));
    let Some((number, written)) = split(text)? else {
        return Err(wrong(
            "is not a number; expected a number, with or without a unit",
        ));
    };
    let spaced = text.trim().contains(char::is_whitespace);
    // SPICE reads these as milli, femto, henry and kilo; SI as mega, farad, hour, metre and kelvin.
    if matches!(&*written, "M" | "f" | "h") || (spaced && matches!(&*written, "m" | "K")) {
        let hint = "write the number in full, or with its whole unit, as in 1e6 or 1 MOhm";
        return Err(wrong("is ambiguous").with_hint(hint.to_owned()));
    }
    if let Some(decade) = prefix_decade(&written) {
        return finite(text, number.times_ten_to(decade));
    }
    let unit = unit_of_any(&written).ok_or_else(|| wrong("has an unknown unit"))?;
    refuse_doubtful_prefix(text, &written)?;
    finite(text, number.times_ten_to(unit.decade) * unit.factor)
}

/// Whether `text` has a whole unit, not just a prefix, that measures the same as `unit`.
pub(crate) fn is_written_in(text: &str, unit: &str) -> bool {
    let Ok(Some((_, written))) = split(text) else {
        return false;
    };
    let is_unit = !written.is_empty() && prefix_decade(&written).is_none();
    let units = unit_of_any(&written).zip(Unit::parse(&normalise(unit), Case::Exact));
    is_unit && units.is_some_and(|(given, wanted)| given.measures_the_same_as(&wanted))
}

fn unit_of_any(written: &str) -> Option<Unit> {
    // `47uh` is microhenries, not microhours.
    let is_henry = matches!(written, "nh" | "uh" | "µh" | "mh");
    let exact = Unit::parse(written, Case::Exact).filter(|_| !is_henry);
    exact.or_else(|| Unit::parse(written, Case::Any))
}

fn split(text: &str) -> Result<Option<(Number, String)>, Fault> {
    if text.len() > LONGEST_QUANTITY {
        return Ok(None);
    }
    Number::split(normalise(text).trim())
}

/// One spelling for each of the signs that have several in Unicode.
fn normalise(text: &str) -> String {
    let one_for_one = text.chars().filter_map(|c| match c {
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' | '⁻' => Some('-'),
        '\u{3bc}' => Some('µ'),
        '\u{2126}' => Some('Ω'),
        '\u{212a}' => Some('K'),
        'º' | '˚' => Some('°'),
        '’' => Some('\''),
        '⋅' => Some('·'),
        '¹' => Some('1'),
        '²' => Some('2'),
        '³' => Some('3'),
        // East Asian keyboards type a wide form of each ASCII character.
        '！'..='～' => char::from_u32(u32::from(c) - u32::from('！') + u32::from('!')),
        c if c.is_whitespace() => Some(' '),
        c => Some(c),
    });
    let text: String = one_for_one.collect();
    let spellings = [
        ("℃", "°C"),
        ("℉", "°F"),
        ("° ", "°"),
        ("deg ", "deg"),
        ("A rms", "Arms"),
        ("A RMS", "Arms"),
    ];
    spellings
        .iter()
        .fold(text, |text, (from, to)| text.replace(from, to))
}

fn celsius(value: f64, written: &str) -> Option<f64> {
    let lower = written.to_lowercase();
    match lower.trim_start_matches("deg").trim_start_matches('°') {
        "c" | "celsius" => Some(value),
        "k" | "kelvin" => Some(value - ZERO_CELSIUS_K),
        "f" | "fahrenheit" => Some((value - 32.0) * 5.0 / 9.0),
        _ => None,
    }
}

/// People who ignore case write `mhz` for megahertz, and `MF` or `MOHM` for small values.
fn refuse_doubtful_prefix(text: &str, written: &str) -> Result<(), Fault> {
    if matches!(
        written,
        "mhz" | "MF" | "Mf" | "MOHM" | "MOHMS" | "MH" | "MS"
    ) {
        let message = format!("`{}` is ambiguous: m is milli and M is mega", text.trim());
        let hint = "write the unit in its proper case, as in MHz, mOhm, mH, ms or uF";
        return Err(Fault::new(message).with_hint(hint.to_owned()));
    }
    Ok(())
}

fn finite(text: &str, value: f64) -> Result<f64, Fault> {
    if value.is_finite() {
        // Adding zero turns -0 into 0.
        Ok(value + 0.0)
    } else {
        Err(Fault::new(format!("`{}` is too large", text.trim())))
    }
}

fn expectation(unit: &str) -> String {
    let described = match unit {
        "" => "a plain number or a percentage",
        "V" => "a voltage, such as 28 V",
        "A" => "a current, such as 1.2 A",
        "Ω" | "Ohm" => "a resistance, such as 50 mOhm",
        "F" => "a capacitance, such as 2200 uF",
        "H" => "an inductance, such as 47 uH",
        "Hz" => "a frequency, such as 100 kHz",
        "s" => "a time, such as 5 ms",
        "h" => "a time, such as 5000 h or 10 years",
        "°C" => "a temperature, such as 30 C",
        "K" => "a difference of temperatures, such as 5 K",
        _ => return format!("a value in {unit}"),
    };
    described.to_owned()
}

#[cfg(test)]
mod tests;
