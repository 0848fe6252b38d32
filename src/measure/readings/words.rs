//! The words by which headings are recognised.

use wearout_prognostics::aging::Signal;

use crate::input::{is_written_in, parse_quantity};
use crate::table::{Header, means_new};

type Words = &'static [&'static str];

#[rustfmt::skip]
pub(super) const TIME: Words = &[
    "time", "age", "hours", "elapsed", "duration", "date", "datetime", "timestamp", "zeit", "datum",
];
#[rustfmt::skip]
pub(super) const UNIT: Words = &[
    "unit", "id", "serial", "sn", "sample", "device", "dut", "capacitor", "cap", "part", "specimen",
    "name", "component", "cell", "battery", "board", "module", "item", "channel", "ref", "label",
];
/// Units may be numbered alike within each of these.
#[rustfmt::skip]
pub(super) const GROUP: Words = &[
    "lot", "batch", "group", "oven", "maker", "manufacturer", "vendor", "brand", "type", "series",
];
/// Words that may stand beside those of [`UNIT`].
pub(super) const NUMBER: Words = &["no", "nr", "number", "#"];
pub(super) const TEMPERATURE: Words = &[
    "temperature",
    "temp",
    "ambient",
    "temperatur",
    "tamb",
    "degrees",
];
pub(super) const FREQUENCY: Words = &["frequency", "freq"];
const CAPACITANCE: Words = &["capacitance", "capacity", "cs", "cp", "kapazität", "dc"];
/// These may also be a unit's name, as in `Cap 2`.
pub(super) const SHORT_FOR_CAPACITANCE: Words = &["c", "cap", "c0"];
const ESR: Words = &["esr", "esr0", "resistance", "rs"];
#[rustfmt::skip]
pub(super) const WORSENING: Words = &[
    "loss", "lost", "drop", "decrease", "fade", "reduction", "degradation", "increase", "rise", "growth",
];
/// A change of this kind has a sign, so a loss is negative.
pub(super) const CHANGE: Words = &["change", "delta", "dc", "drift", "deviation"];
#[rustfmt::skip]
pub(super) const RATIO: Words = &[
    "ratio", "relative", "normalised", "normalized", "retention", "remaining", "c0", "esr0",
];
pub(super) const SUMMARY: Words = &["mean", "avg", "average", "median", "total"];
/// Columns of numbers that are not readings of a unit.
#[rustfmt::skip]
pub(super) const ASIDE: Words = &[
    "sd", "std", "stdev", "se", "error", "min", "max", "limit", "threshold", "tolerance", "index",
    "row", "unnamed", "humidity", "leakage", "insulation", "thermal", "tan", "dissipation",
    "weight", "mass", "note", "notes",
];
/// These head a condition of the test, or qualify a reading, as in `change from initial`.
#[rustfmt::skip]
pub(super) const CONDITION: Words = &[
    "nominal", "rated", "initial", "voltage", "current", "frequency", "freq",
];

pub(super) fn has(header: &Header, known: Words) -> bool {
    header
        .words()
        .iter()
        .any(|word| known.contains(&word.as_str()))
}

/// Whether the heading has a unit of this kind that is more than a letter of a name, as in `Cap F`.
pub(super) fn is_measured_in(header: &Header, unit: &str) -> bool {
    let is_letter = header.unit.as_ref().is_some_and(|own| own.len() == 1);
    header.is_in(unit) && !(is_letter && header.text.ends_with(char::is_alphabetic))
}

pub(super) fn is_change(header: &Header) -> bool {
    has(header, WORSENING) || has(header, CHANGE)
}

/// The numbers that a heading gives with a unit, each as a quantity's text: `85 °C`, `500h`, `Day 3`.
fn quantities(header: &Header) -> Vec<String> {
    let parts = header.text.split([' ', '_', '(', ')', '[', ']', '@', '=']);
    let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
    let is_number = |part: &str| part.starts_with(|c: char| c.is_ascii_digit());
    let is_bare = |part: &str| is_number(part) && part.ends_with(|c: char| c.is_ascii_digit());
    let whole = parts
        .iter()
        .filter(|part| is_number(part) && !is_bare(part));
    let joined = parts
        .windows(2)
        .filter_map(|pair| match [pair[0], pair[1]] {
            [number, unit] if is_bare(number) && !is_number(unit) => {
                Some(format!("{number} {unit}"))
            }
            [unit, number] if is_bare(number) && unit.len() > 2 && !is_number(unit) => {
                Some(format!("{number} {unit}"))
            }
            _ => None,
        });
    whole.map(|part| (*part).to_owned()).chain(joined).collect()
}

/// The age that heads a column of a table with a row for each unit.
pub(super) fn age_h(header: &Header) -> Option<f64> {
    let words = header.words();
    if words
        .iter()
        .any(|word| word != "hours" && TIME.contains(&word.as_str()))
    {
        return None;
    }
    let stated = quantities(header)
        .into_iter()
        .filter(|text| is_written_in(text, "h"));
    let mut stated = stated.filter_map(|text| parse_quantity(&text, "h").ok());
    stated
        .next()
        .or(words.iter().any(|word| means_new(word)).then_some(0.0))
}

/// The temperature in a heading such as `A (85 °C)` or `105C_2`. One called `3C` has none.
pub(super) fn temperature_c(header: &Header) -> Option<f64> {
    quantities(header).iter().find_map(|text| {
        let celsius = parse_quantity(text, "°C").ok()?;
        (text.ends_with('C') && (text.contains('°') || celsius >= 25.0)).then_some(celsius)
    })
}

/// The signal that a heading or a title names beyond doubt.
pub(super) fn signal_of(header: &Header) -> Option<Signal> {
    if has(header, ESR) || is_measured_in(header, "Ω") {
        Some(Signal::EsrIncrease)
    } else if has(header, CAPACITANCE)
        || (is_measured_in(header, "F") && !has(header, TEMPERATURE))
        || (has(header, SHORT_FOR_CAPACITANCE) && (is_change(header) || has(header, RATIO)))
    {
        Some(Signal::CapacitanceLoss)
    } else {
        None
    }
}

/// What is left of a heading without its signal and its test frequency: the name of a unit.
pub(super) fn unit_name(header: &Header) -> String {
    let name = if signal_of(header).is_some() || header.is_in("%") {
        &header.name
    } else {
        &header.text
    };
    let parts: Vec<&str> = name
        .split([' ', '_', '(', ')', '@'])
        .filter(|part| !part.is_empty())
        .collect();
    let is_hertz = |k: usize| {
        parts
            .get(k)
            .is_some_and(|part| part.to_lowercase().ends_with("hz"))
    };
    let is_of_signal = |part: &str| {
        let words = Header::new(part).words();
        let kinds = [CAPACITANCE, ESR, WORSENING, CHANGE, RATIO, &["at", "of"]];
        let is_known = |word: &String| kinds.iter().any(|kind| kind.contains(&word.as_str()));
        words
            .iter()
            .all(|word| is_known(word) || (word == "c" && signal_of(header).is_some()))
    };
    let is_frequency = |k: usize| {
        is_hertz(k) || (is_hertz(k + 1) && !parts[k + 1].starts_with(|c: char| c.is_ascii_digit()))
    };
    let kept = (0..parts.len()).filter(|&k| !(is_of_signal(parts[k]) || is_frequency(k)));
    let kept: Vec<&str> = kept.map(|k| parts[k]).collect();
    if kept.len() == parts.len() {
        name.clone()
    } else {
        kept.join(" ")
    }
}
