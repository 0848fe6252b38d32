use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;

#[test]
fn every_spelling_gives_exactly_the_same_float() {
    #[rustfmt::skip]
    let table: &[(&str, f64, &[&str])] = &[
        ("F", 2.2e-3, &["2200 uF", "2200µF", "2200\u{3bc}F", "2.2 mF", "2,2 mF", "2m2", "2200u", "2200 uf",
            "2200UF", "0.0022", "2.2e-3", "2 200 µF", "2200\u{a0}µF", "2\u{202f}200 uF", " 2200 uF "]),
        ("Ω", 2.5, &["2R5", "2r5", "2,5 Ohm", "2.5 \u{2126}", "2.5Ω", "2500 mohm", "2.5 OHMS", "2.5R", "+2.5"]),
        ("Ω", 4700.0, &["4k7", "4K7", "4.7k", "4.7 kΩ", "4k7 Ohm", "4.7 KOhm"]),
        ("Ω", 0.47, &["R47", "0R47", ".47", "0,470", "470m"]),
        ("Ω", 1e6, &["1M", "1Meg", "1 MOhm", "1,000,000", "1.000.000", "1_000_000", "1'000'000"]),
        ("H", 47e-6, &["47 uH", "47uh", "47e-6", "47E-6 H", "4,7e\u{2212}5"]),
        ("Hz", 1e5, &["100 kHz", "0.1 MHz", "100KHz", "100khz", "100k"]),
        ("V", -3.3, &["-3V3", "\u{2212}3.3 V", "\u{2013}3.3v", "-3300 mV"]),
        ("V", 1234.5, &["1,234.5", "1.234,5", "1234,500 V"]),
        ("h", 17_520.0, &["2 years", "2y", "730 days", "17520", "17520 H", "17.52 kh", "24 months", "17 520 hrs"]),
        ("s", 0.25, &["0.25s", "250 ms"]),
        ("°C", 30.0, &["30", "30 C", "30°C", "30 ºC", "３０ ℃", "30℃", "30 degC", "30 deg C", "86 °F", "86F"]),
        ("K", 5.0, &["5 K", "5 C", "5°C", "9 °F", "5"]),
        ("K/W", 25.0, &["25 K/W", "25 °C/W", "25 C/W", "25 K / W"]),
        ("/h", 0.02, &["0.02 /h", "0.02/h", "0.02 1/h", "0.02 h^-1", "0.02 h⁻¹", "2 %/h", "0.02 per hour"]),
        ("/10⁶ h", 1.5, &["1.5", "1.5 /10^6 h", "1.5 per million hours", "0.15 %/1000 h"]),
        ("/(m²·h)", 2e4, &["2 /cm2/h", "2 /h/cm²"]),
        ("", 0.2, &["20 %", "20%", "0.2", "0,2"]),
        ("%", 20.0, &["20 %", "20"]),
        ("eV", 0.65, &["0.65 eV", "0.65eV", "650 meV", "0.65"]),
        ("m³", 5e-7, &["500 mm3", "500 mm³", "0.5 cm^3", "0.5 mL"]),
        ("m", 0.0125, &["12.5 mm", "1.25 cm", "0.0125m"]),
    ];
    for (unit, value, spellings) in table {
        for text in *spellings {
            assert_eq!(parse_quantity(text, unit), Ok(*value), "{text}");
        }
    }
    assert!((parse_quantity("303.15 K", "°C").unwrap() - 30.0).abs() < 1e-12);
    assert!((parse_quantity("1413 FIT", "/Mh").unwrap() - 1.413).abs() < 1e-12);
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused_with_its_cause() {
    for (text, unit, cause) in [
        ("2,200 uF", "F", "ambiguous"),
        ("10,000 h", "h", "ambiguous"),
        ("1 mhz", "Hz", "ambiguous"),
        ("2200 MF", "F", "ambiguous"),
        ("5m", "h", "ambiguous"),
        ("47 uF", "H", "wrong unit"),
        ("20 %", "V", "wrong unit"),
        ("30 V", "°C", "wrong unit"),
        ("5 V", "", "wrong unit"),
        ("5 furlongs", "m", "unknown unit"),
        ("5 1", "", "unknown unit"),
        ("5 V/", "V", "unknown unit"),
        ("1/2", "", "unknown unit"),
        ("0x10", "", "unknown unit"),
        ("1.2.3", "", "not a number"),
        ("1,23,456", "", "not a number"),
        (".nan", "", "not a number"),
        ("inf", "", "not a number"),
        ("", "V", "not a number"),
        ("1e999", "", "too large"),
        ("1e99999999999 kV", "V", "too large"),
    ] {
        let fault = parse_quantity(text, unit).unwrap_err();
        assert!(fault.message().contains(cause), "{text}: {fault}");
    }
}

#[test]
fn a_value_of_unknown_dimension_is_in_si_units() {
    for (text, value) in [
        ("47u", 47e-6),
        ("47uh", 47e-6),
        ("50m", 0.05),
        ("2 min", 120.0),
        ("40 %", 0.4),
        ("3 N*m", 3.0),
    ] {
        assert_eq!(parse_any_quantity(text), Ok(value), "{text}");
    }
    for text in ["1M", "5 m", "5 apples"] {
        assert!(parse_any_quantity(text).is_err(), "{text}");
    }
}

#[test]
fn random_text_gives_a_finite_value_or_a_fault() {
    let pieces: Vec<&str> = "0|1|25|470|999999|.|,| \
                             |-|+|e|E|R|k|m|M|µ|Ω|°|C|F|h|V|/|^|%|_|'|³|(|é|\u{a0}|\u{2212}|per "
        .split('|')
        .collect();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let length = random.random_range(0..7);
        let text: String = pieces
            .choose_iter(&mut random)
            .unwrap()
            .take(length)
            .copied()
            .collect();
        let unit = ["", "Ω", "°C", "h", "K/W"].choose(&mut random).unwrap();
        for value in [parse_quantity(&text, unit), parse_any_quantity(&text)]
            .into_iter()
            .flatten()
        {
            assert!(value.is_finite(), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 1000);
}
