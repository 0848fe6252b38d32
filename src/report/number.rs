//! Numbers as an engineer writes them: `47 µH`, `12.5 %`, `43,800 h (5 years)`.

pub(crate) use crate::input::YEAR_H;

/// Stands for a value that does not exist.
pub(crate) const MISSING: &str = "–";

const DIGITS: usize = 3;
const PREFIXES: [&str; 10] = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];
const PREFIXED: [&str; 11] = ["V", "A", "Ω", "F", "H", "W", "Hz", "s", "J", "S", "m"];

/// The unit in which values of a certain size read best.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scaled {
    /// One of this unit, in the unit of the values.
    pub size: f64,
    pub symbol: String,
}

impl Scaled {
    /// The unit for values of about `magnitude`. The unit `%` stands for values that are fractions.
    pub fn new(magnitude: f64, unit: &str) -> Self {
        let symbol = match unit {
            "Ohm" | "ohm" => "Ω",
            "C" | "degC" => "°C",
            "1" | "ratio" => "",
            "fraction" => "%",
            other => other,
        };
        let magnitude = magnitude.abs();
        let (size, prefix) = match symbol {
            "%" => (0.01, ""),
            // Catalogues write 2200 µF, never 2.2 mF.
            "F" if (1e-3..1.0).contains(&magnitude) => (1e-6, "µ"),
            _ if PREFIXED.contains(&symbol) && (1e-15..1e15).contains(&magnitude) => {
                let thousands = (magnitude.log10() / 3.0 + 1e-12).floor().clamp(-5.0, 4.0);
                let prefix = PREFIXES[(thousands + 5.0) as usize];
                (1e3_f64.powi(thousands as i32), prefix)
            }
            _ => (1.0, ""),
        };
        let symbol = format!("{prefix}{symbol}");
        Self { size, symbol }
    }

    /// `value` in this unit, with its symbol.
    pub fn text(&self, value: f64, digits: usize) -> String {
        let number = significant(value / self.size, digits);
        if self.symbol.is_empty() || !value.is_finite() {
            number
        } else {
            format!("{number} {}", self.symbol)
        }
    }
}

/// The nearest number with `digits` significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    text.parse().unwrap_or(value)
}

/// A pure number to `digits` significant digits, with no trailing zeros.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return MISSING.into();
    }
    let sign = if value < 0.0 { "-" } else { "" };
    let size = rounded(value.abs(), digits);
    if size.is_infinite() {
        format!("{sign}∞")
    } else if size != 0.0 && !(1e-4..1e9).contains(&size) {
        format!("{sign}{size:e}")
    } else {
        format!("{sign}{}", grouped(&size.to_string()))
    }
}

/// Puts commas between the thousands, from five digits up.
fn grouped(number: &str) -> String {
    let whole = number.find('.').unwrap_or(number.len());
    let mut text = String::new();
    for (place, digit) in number.char_indices() {
        if whole > 4 && (1..whole).contains(&place) && (whole - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A pure number to three significant digits.
pub(crate) fn plain(value: f64) -> String {
    significant(value, DIGITS)
}

/// A whole number, such as `20,000`.
pub(crate) fn count(value: usize) -> String {
    grouped(&value.to_string())
}

/// A fraction as a percentage.
pub(crate) fn percent(fraction: f64) -> String {
    // 99.97 % is not all of them.
    let nearly_all = fraction < 1.0 && rounded(fraction, DIGITS) == 1.0;
    quantity_to(fraction, "%", if nearly_all { 6 } else { DIGITS })
}

/// A value in SI units, °C or hours, to three significant digits and with the prefix that suits it.
pub(crate) fn quantity(value: f64, unit: &str) -> String {
    quantity_to(value, unit, DIGITS)
}

/// As [`quantity`], to `digits` significant digits.
pub(crate) fn quantity_to(value: f64, unit: &str, digits: usize) -> String {
    Scaled::new(rounded(value, digits), unit).text(value, digits)
}

/// The unit in which a signal is shown: `%` for those that are fractions, or else its own.
pub(crate) fn signal_unit<'a>(name: &str, unit: &'a str) -> &'a str {
    match name.rsplit('.').next() {
        Some("drift" | "duty" | "capacitance_loss" | "life_used") => "%",
        _ => unit,
    }
}

/// A value of the signal called `name`.
pub(crate) fn signal(name: &str, value: f64, unit: &str) -> String {
    // A mean drifts by parts in a thousand, which three digits would hide.
    let digits = DIGITS + usize::from(name.ends_with(".mean"));
    let unit = signal_unit(name, unit);
    // Such a fraction is rounding error, as in the drift of a regulated output.
    let is_noise = unit == "%" && value.abs() < 1e-9;
    quantity_to(if is_noise { 0.0 } else { value }, unit, digits)
}

/// A time in hours alone, such as `43,800 h`.
pub(crate) fn hours(time_h: f64) -> String {
    quantity_to(time_h, "h", if time_h < 1e3 { DIGITS } else { 4 })
}

/// A time in years alone.
pub(crate) fn years(time_h: f64) -> String {
    let years = plain(time_h / YEAR_H);
    let plural = if years == "1" { "" } else { "s" };
    format!("{years} year{plural}")
}

/// A time in hours and, from one year up, in years too: `43,800 h (5 years)`.
pub(crate) fn life(time_h: f64) -> String {
    if time_h >= YEAR_H && time_h.is_finite() {
        format!("{} ({})", hours(time_h), years(time_h))
    } else {
        hours(time_h)
    }
}

/// `low to high` in one unit, with digits enough to show the difference.
pub(crate) fn range(low: f64, high: f64, unit: &str) -> String {
    let size = low.abs().max(high.abs());
    let scaled = Scaled::new(size, unit);
    let fewest = DIGITS + usize::from(unit == "h" && high >= 1e3);
    let digits = ((size / (high - low).abs()).log10() + 2.0) as usize;
    let digits = if low == high {
        fewest
    } else {
        digits.clamp(fewest, 6)
    };
    let low = significant(low / scaled.size, digits);
    format!("{low} to {}", scaled.text(high, digits))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_take_the_usual_prefix() {
        for (value, unit, text) in [
            (0.123_456, "V", "123 mV"),
            (0.999_96, "V", "1 V"),
            (-0.05, "Ohm", "-50 mΩ"),
            (2.2e-3, "F", "2200 µF"),
            (4.7e-8, "F", "47 nF"),
            (1e5, "Hz", "100 kHz"),
            (1e-6, "s", "1 µs"),
            (0.25, "C", "0.25 °C"),
            (0.2, "%", "20 %"),
            (2.8, "1", "2.8"),
            (-0.0, "A", "0 A"),
            (3e-20, "A", "3e-20 A"),
            (1182.8, "/h", "1180 /h"),
            (f64::NAN, "V", MISSING),
            (f64::INFINITY, "Ohm", "∞"),
        ] {
            assert_eq!(quantity(value, unit), text);
        }
    }

    #[test]
    fn lives_are_in_hours_and_years() {
        assert_eq!(life(2413.27), "2413 h");
        assert_eq!(life(8760.0), "8760 h (1 year)");
        assert_eq!(life(1_234_567.0), "1,235,000 h (141 years)");
    }

    #[test]
    fn rounding_hides_no_difference_that_matters() {
        assert_eq!(range(4.9991, 5.0004, "V"), "4.9991 to 5.0004 V");
        assert_eq!(signal("output.drift", -2e-14, ""), "0 %");
        assert_eq!(percent(0.9997), "99.97 %");
        assert_eq!(signal("output.mean", 4.987_2, "V"), "4.987 V");
        assert_eq!(signal("C1.capacitance_loss", 0.031, "1"), "3.1 %");
    }
}
