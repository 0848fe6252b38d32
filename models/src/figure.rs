//! Numbers as they read in a warning.

/// A value to four figures with its unit, under an SI prefix where the unit takes one.
pub(crate) fn figure(value: f64, unit: &str) -> String {
    const PREFIXES: [&str; 8] = ["p", "n", "µ", "m", "", "k", "M", "G"];
    let takes_prefix = ["V", "A", "W", "Ω", "F", "Hz"].contains(&unit);
    let thousands = if takes_prefix && value.is_normal() {
        (value.abs().log10() / 3.0).floor().clamp(-4.0, 3.0) as i32
    } else {
        0
    };
    let scaled = value / 1000_f64.powi(thousands);
    let rounded: f64 = format!("{scaled:.3e}").parse().unwrap_or(scaled);
    let prefix = PREFIXES[(thousands + 4) as usize];
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded} {prefix}{unit}").trim_end().to_owned()
    } else {
        format!("{rounded:e} {prefix}{unit}").trim_end().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::figure;

    #[test]
    fn figures_read_as_an_engineer_writes_them() {
        assert_eq!(figure(0.038, "Ω"), "38 mΩ");
        assert_eq!(figure(500.0, "V"), "500 V");
        assert_eq!(figure(-5.16749, "V"), "-5.167 V");
        assert_eq!(figure(3400.0, "h"), "3400 h");
        assert_eq!(figure(0.0, "A"), "0 A");
        assert_eq!(figure(1.6e-6, ""), "1.6e-6");
    }
}
