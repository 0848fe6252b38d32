//! Numbers as SPICE writes them: `4.7k`, `4k7`, `2R5`, `22uF`, `1Meg`, `1e-3`.

use crate::input::Fault;

/// Each with its power of ten, the longer before those that start them.
const SCALES: [(&str, i32); 11] = [
    ("meg", 6),
    ("t", 12),
    ("g", 9),
    ("k", 3),
    ("m", -3),
    ("u", -6),
    ("µ", -6),
    ("μ", -6),
    ("n", -9),
    ("p", -12),
    ("f", -15),
];
const METRES_PER_MIL: f64 = 25.4e-6;

pub(super) struct Number {
    pub value: f64,
    /// The bytes that it takes, with its unit.
    pub length: usize,
    /// A warning, where SPICE's reading is seldom what was meant.
    pub doubt: Option<String>,
}

/// The number at the start of `text`, which has no sign.
pub(super) fn leading(text: &str) -> Result<Number, Fault> {
    let digits_end =
        |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits_end(0);
    let is_whole = !text[end..].starts_with('.');
    if !is_whole {
        end = digits_end(end + 1);
    }
    let mut mantissa = text[..end].to_owned();
    let mut exponent = None;
    if let Some(rest) = text[end..].strip_prefix(['e', 'E']) {
        let exponent_end = digits_end(end + 1 + usize::from(rest.starts_with(['+', '-'])));
        if let Ok(power) = text[end + 1..exponent_end].parse::<i16>() {
            (exponent, end) = (Some(i32::from(power)), exponent_end);
        }
    }
    let is_tail = |c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '°');
    let length = text[end..]
        .find(|c| !is_tail(c))
        .map_or(text.len(), |at| end + at);
    let (written, suffix) = (&text[..length], &text[end..length]);
    let lower = suffix.to_ascii_lowercase();
    let scale = SCALES.iter().find(|(name, _)| lower.starts_with(name));
    let (mark, power) = scale.copied().unwrap_or(("", 0));
    let mut unit = &lower[mark.len()..];
    if is_whole && end > 0 && exponent.is_none() {
        let after_point = if scale.is_some() {
            Some(unit)
        } else {
            unit.strip_prefix(['r', 'v'])
        };
        if let Some(after_point) = after_point {
            unit = after_point.trim_start_matches(|c: char| c.is_ascii_digit());
            mantissa = format!(
                "{mantissa}.{}",
                &after_point[..after_point.len() - unit.len()]
            );
        }
    }
    let (power, factor) = if lower.starts_with("mil") && !lower.starts_with("milli") {
        (0, METRES_PER_MIL)
    } else {
        (power, 1.0)
    };
    let value = format!("{mantissa}e{}", power + exponent.unwrap_or(0))
        .parse::<f64>()
        .ok();
    let value = value
        .filter(|value| value.is_finite() && unit.chars().all(|c| c.is_alphabetic() || c == '°'));
    let value = factor
        * value.ok_or_else(|| {
            Fault::new(format!(
                "`{written}` is not a number; expected one such as 4.7k, 4k7 or 22uF"
            ))
        })?;
    let doubt = match (mark, unit) {
        ("m", "hz") => true,
        ("m", "" | "r" | "ohm" | "ohms" | "\u{3a9}" | "\u{2126}") => suffix.starts_with('M'),
        _ => false,
    }
    .then(|| format!("`{written}` is {value}, since M is milli in SPICE; write Meg for a million"));
    let femto =
        || format!("`{written}` is {value:e}, since F is femto in SPICE; for farads leave it out");
    let doubt = doubt.or_else(|| (suffix == "F" || lower.starts_with("farad")).then(femto));
    Ok(Number {
        value,
        length,
        doubt,
    })
}

/// A lone number's decimal comma as a point. Any other text is left as it is.
pub(super) fn without_decimal_comma(text: &str) -> Result<String, Fault> {
    let Some((before, after)) = text.split_once(',') else {
        return Ok(text.into());
    };
    let whole = before.trim_start_matches(['+', '-']);
    let decimals = after.bytes().take_while(u8::is_ascii_digit).count();
    if whole.is_empty() || decimals == 0 || !whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(text.into());
    }
    if decimals == 3 && whole.len() <= 3 && !whole.starts_with('0') {
        let fault = Fault::new(format!(
            "`{text}` is ambiguous: the comma may mark decimals or thousands"
        ));
        return Err(fault.with_hint(format!("write {before}.{after} or {before}{after}")));
    }
    Ok(format!("{before}.{after}"))
}
