//! The number at the start of a quantity, as people write it.

use super::Fault;

/// A number kept as digits, so that `2200 uF` and `2.2 mF` round to the same float.
#[derive(Debug)]
pub(super) struct Number {
    /// With an optional sign and decimal point.
    digits: String,
    exponent: i32,
}

impl Number {
    /// Splits text into its leading number and the rest. `None` if it starts with no number.
    pub fn split(text: &str) -> Result<Option<(Self, String)>, Fault> {
        let unsigned = text.strip_prefix(['-', '+']);
        let sign = if text.starts_with('-') { "-" } else { "" };
        let unsigned = unsigned.unwrap_or(text).trim_start();
        if let Some((digits, rest)) = infix(unsigned) {
            let digits = format!("{sign}{digits}");
            return Ok(Some((
                Self {
                    digits,
                    exponent: 0,
                },
                rest,
            )));
        }
        let (written, rest) = unsigned.split_at(mantissa_length(unsigned));
        if !written.contains(|c: char| c.is_ascii_digit()) {
            return Ok(None);
        }
        let digits = format!("{sign}{}", plain_digits(written)?);
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        Ok(Some((Self { digits, exponent }, rest.trim().to_owned())))
    }

    /// The number times a power of ten, rounded once.
    pub fn times_ten_to(&self, power: i32) -> f64 {
        let exponent = self.exponent.saturating_add(power);
        format!("{}e{exponent}", self.digits)
            .parse()
            .unwrap_or(f64::NAN)
    }
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// `2R5`, `4k7`, `4u7F`, `3V3` and `R47`: a letter in place of the decimal point.
fn infix(text: &str) -> Option<(String, String)> {
    let (whole, rest) = leading_digits(text);
    let letter = rest
        .chars()
        .next()
        .filter(|c| "RrkKMGmuµnpV".contains(*c))?;
    let (fraction, rest) = leading_digits(&rest[letter.len_utf8()..]);
    let written = !fraction.is_empty() && (!whole.is_empty() || letter == 'R');
    written.then(|| {
        (
            format!("0{whole}.{fraction}"),
            format!("{letter}{}", rest.trim()),
        )
    })
}

fn mantissa_length(text: &str) -> usize {
    let mut length = 0;
    while let Some(next) = text[length..].chars().next() {
        let groups_thousands =
            " _'".contains(next) && length > 0 && leading_digits(&text[length + 1..]).0.len() == 3;
        if !(next.is_ascii_digit() || ".,".contains(next) || groups_thousands) {
            break;
        }
        length += 1;
    }
    length
}

/// Drops the marks between thousands and writes the decimal mark as a point.
fn plain_digits(written: &str) -> Result<String, Fault> {
    let is_mark = |c: char| !c.is_ascii_digit();
    let decimal = written
        .rfind(['.', ','])
        .filter(|&at| written.matches(&written[at..=at]).count() == 1);
    let (whole, fraction) =
        decimal.map_or((written, ""), |at| (&written[..at], &written[at + 1..]));
    let groups: Vec<&str> = whole.split(is_mark).collect();
    let may_lead = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    let grouped = may_lead && groups[1..].iter().all(|group| group.len() == 3);
    let comma = decimal.is_some_and(|at| written[at..].starts_with(','));
    if (groups.len() > 1 && !grouped)
        || fraction.contains(is_mark)
        || (comma && fraction.is_empty())
    {
        return Err(Fault::new(format!("`{written}` is not a number")));
    }
    if comma && groups.len() == 1 && may_lead && fraction.len() == 3 {
        let message = format!("`{written}` is ambiguous: the comma may mark thousands or decimals");
        let hint = format!("write {whole}{fraction} or {whole}.{fraction}");
        return Err(Fault::new(message).with_hint(hint));
    }
    Ok(format!("0{}.{fraction}", groups.concat()))
}

fn split_exponent(text: &str) -> Option<(i32, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    let (digits, rest) = leading_digits(unsigned);
    let size = digits.parse().unwrap_or(i32::MAX);
    let exponent = if signed.starts_with('-') { -size } else { size };
    (!digits.is_empty()).then_some((exponent, rest))
}
