//! One line of a parts list.

use super::factors::{Factors, QUALITIES, STYLES, Style, quality_factor, series_resistance_factor};
use crate::capacitor::HandbookEntry;
use crate::figure::figure;
use crate::input::Section;
use crate::{Dimension, Fault, Key, Kind, Range};

pub(super) const KEYS: &[Key] = &[
    Key::new(
        "name",
        Kind::Text,
        "what to call it; a capacitor of the circuit with this name supplies what is left out",
    )
    .optional(),
    Key::new("count", Kind::Count(1_000_000), "how many there are").optional(),
    Key::quantity(
        "failure_rate",
        Range::non_negative(Dimension::FailureRate),
        "the failures per million hours of each, for a part that is no capacitor",
    )
    .optional(),
    Key::new(
        "capacitor",
        Kind::Text,
        "the capacitor of the circuit that it is, if `name` does not say",
    )
    .optional(),
    Key::choice(
        "style",
        STYLES,
        "the handbook's style, such as CU for aluminium or CK for ceramic",
    )
    .optional(),
    Key::choice("quality", QUALITIES, "the handbook's quality level").or_word("commercial"),
    Key::quantity("capacitance", Range::CAPACITANCE, "the capacitance of each").optional(),
    Key::quantity("rated_voltage", Range::VOLTAGE, "the rated voltage").optional(),
    Key::quantity(
        "applied_voltage",
        Range::non_negative(Dimension::Voltage),
        "the DC voltage plus the AC peak",
    )
    .optional(),
    Key::quantity(
        "temperature",
        Range::TEMPERATURE,
        "its own ambient, if that differs from the design's",
    )
    .optional(),
    Key::quantity(
        "circuit_resistance",
        Range::non_negative(Dimension::Resistance),
        "the resistance between a solid tantalum capacitor and its supply",
    )
    .optional(),
];

/// The failure rate of one line of the parts list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartRate {
    /// As the list calls it.
    pub name: String,
    /// How many there are.
    pub count: usize,
    /// Of all of them together.
    pub failures_per_million_hours: f64,
    /// Of the system's rate.
    pub share: f64,
    /// The factors of each, unless its rate was given.
    pub capacitor: Option<Factors>,
}

/// What all lines have in common.
pub(super) struct Setting<'a> {
    pub ambient_c: f64,
    pub pi_e: f64,
    /// The value of each of the circuit's variables.
    pub values: &'a [f64],
}

/// `simulated` is the capacitor of the circuit that the line stands for, if any.
pub(super) fn rate(
    section: &Section,
    simulated: Option<&HandbookEntry>,
    setting: &Setting,
    warnings: &mut Vec<String>,
) -> Result<PartRate, Fault> {
    let name = section
        .text("name")
        .or(section.text("capacitor"))
        .ok_or_else(|| section.missing("name"))?;
    let count = simulated
        .filter(|_| !section.has("count"))
        .map_or(section.count("count"), |entry| entry.count);
    let (each, capacitor) = match section.number("failure_rate") {
        Some(each) => {
            let is_allowed =
                |key: &&String| ["name", "count", "failure_rate"].contains(&key.as_str());
            if let Some(key) = section
                .values()
                .0
                .iter()
                .map(|entry| &entry.0)
                .find(|key| !is_allowed(key))
            {
                return Err(section.invalid(
                    key,
                    "a part with a `failure_rate` takes only a `name` and a `count` beside it",
                ));
            }
            (each, None)
        }
        None => {
            let factors = factors(section, name, simulated, setting)?;
            warnings.extend(out_of_range(name, &factors));
            (factors.product(), Some(factors))
        }
    };
    Ok(PartRate {
        name: name.into(),
        count,
        failures_per_million_hours: each * count as f64,
        share: 0.0,
        capacitor,
    })
}

fn factors(
    section: &Section,
    name: &str,
    simulated: Option<&HandbookEntry>,
    setting: &Setting,
) -> Result<Factors, Fault> {
    // Only electrolytic capacitors are given a rating.
    let usual_style = simulated
        .and_then(|entry| entry.rated_voltage)
        .map(|_| "CU");
    let style = section.text("style").or(usual_style).ok_or_else(|| {
        Fault::missing(
            section.path_of("style"),
            "give a capacitor's `style`, or the `failure_rate` of another part",
        )
    })?;
    let row = Style::named(style).ok_or_else(|| {
        Fault::unknown(
            section.path_of("style"),
            "style",
            style,
            STYLES.iter().copied(),
        )
    })?;
    let quality = section.required_text("quality")?;
    let number = |key, usual: Option<f64>| {
        section
            .number(key)
            .or(usual)
            .ok_or_else(|| section.missing(key))
    };
    let capacitance_f = number("capacitance", simulated.map(|entry| entry.capacitance_f))?;
    let rated = number(
        "rated_voltage",
        simulated.and_then(|entry| entry.rated_voltage),
    )?;
    let applied = number(
        "applied_voltage",
        simulated.map(|entry| entry.applied_voltage.evaluate(setting.values)),
    )?;
    let stress = applied / rated;
    if stress > 1.0 + 1e-9 {
        let reason = format!(
            "{name} sees {} and is rated for {}; the handbook has no rate for an overstressed part",
            figure(applied, "V"),
            figure(rated, "V")
        );
        return Err(section.invalid("rated_voltage", reason));
    }
    let temperature_c = number("temperature", Some(setting.ambient_c))?;
    Ok(Factors {
        style: style.into(),
        quality: quality.into(),
        temperature_c,
        capacitance_f,
        stress,
        base_rate: row.base_rate(),
        pi_t: row.pi_t(temperature_c),
        pi_c: row.pi_c(capacitance_f),
        pi_v: row.pi_v(stress),
        pi_sr: if row.is_solid_tantalum {
            series_resistance_factor(number("circuit_resistance", None)? / applied)
        } else {
            1.0
        },
        pi_q: quality_factor(quality).ok_or_else(|| {
            Fault::unknown(
                section.path_of("quality"),
                "quality",
                quality,
                QUALITIES.iter().copied(),
            )
        })?,
        pi_e: setting.pi_e,
        row,
    })
}

fn out_of_range(name: &str, factors: &Factors) -> impl Iterator<Item = String> {
    let ranges = [
        (factors.temperature_c, 20.0, 150.0, "°C"),
        (factors.capacitance_f, 1e-12, 0.12, "F"),
    ];
    let outside = ranges
        .into_iter()
        .filter(|&(value, low, high, _)| !(low..=high).contains(&value));
    outside.map(move |(value, low, high, unit)| {
        let [value, low, high] = [value, low, high].map(|number| figure(number, unit));
        format!("{name}: {value} is outside the handbook's table, which runs from {low} to {high}.")
    })
}
