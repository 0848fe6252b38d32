//! The words by which headings are recognised.

use wearout_prognostics::aging::Signal;

use crate::table::Header;

type Words = &'static [&'static str];

#[rustfmt::skip]
pub(super) const TIME: Words = &[
    "time", "age", "hours", "elapsed", "duration", "date", "datetime", "timestamp", "zeit", "datum",
];
#[rustfmt::skip]
pub(super) const UNIT: Words = &[
    "unit", "id", "serial", "sn", "sample", "device", "dut", "capacitor", "cap", "part", "specimen",
    "name", "component",
];
/// Words that may stand beside those of [`UNIT`].
pub(super) const NUMBER: Words = &["no", "nr", "number", "#"];
pub(super) const TEMPERATURE: Words = &["temperature", "temp", "ambient", "temperatur"];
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
    "sd", "std", "stdev", "se", "error", "min", "max", "limit", "threshold", "nominal", "rated",
    "initial", "tolerance", "index", "row", "unnamed", "voltage", "current", "frequency", "freq", "humidity",
    "leakage", "insulation", "thermal", "tan", "dissipation", "weight", "mass", "note", "notes",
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

/// The signal that a heading or a title names beyond doubt.
pub(super) fn signal_of(header: &Header) -> Option<Signal> {
    let is_change = [WORSENING, CHANGE].iter().any(|words| has(header, words));
    if has(header, ESR) || is_measured_in(header, "Ω") {
        Some(Signal::EsrIncrease)
    } else if has(header, CAPACITANCE)
        || is_measured_in(header, "F")
        || (has(header, SHORT_FOR_CAPACITANCE) && (is_change || has(header, RATIO)))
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
    let kept =
        (0..parts.len()).filter(|&k| !(is_of_signal(parts[k]) || is_hertz(k) || is_hertz(k + 1)));
    let kept: Vec<&str> = kept.map(|k| parts[k]).collect();
    if kept.len() == parts.len() {
        name.clone()
    } else {
        kept.join(" ")
    }
}
