//! Part numbers, whose figures fill in whatever a capacitor's own keys leave out.

use super::{CAPACITANCE, ESL, ESR, ESR_FREQUENCY, RATING, THERMAL_RESISTANCE};
use crate::assembly::Builder;
use crate::figure::figure;
use crate::input::Section;
use crate::{Design, Fault, Key, Kind, Value, Values};

/// The keys of one part. A part file maps part numbers to these.
pub const PART: &[Key] = &[
    Key::new("source", Kind::Text, "where the figures come from").optional(),
    CAPACITANCE,
    ESR,
    ESR_FREQUENCY,
    ESL,
    THERMAL_RESISTANCE,
    RATING,
];

/// A capacitance further than this share from its part's is that of some other part.
const WIDEST_TOLERANCE: f64 = 0.3;

/// The built-in part file.
pub const BUILT_IN_PARTS: &str = include_str!("../../data/parts.yaml");

/// The capacitor's values over those of its part.
pub(super) fn resolve(
    builder: &mut Builder,
    capacitor: &Section,
    parts: &Values,
) -> Result<Values, Fault> {
    let Some(name) = capacitor.text("part") else {
        return Ok(capacitor.values().clone());
    };
    let known = parts.0.iter().map(|part| &part.0);
    let part = find(parts, name)
        .ok_or_else(|| Fault::unknown(capacitor.path_of("part"), "part", name, known))?;
    if let Some(Value::Text(source)) = part.get("source") {
        builder.cite(format!("{name}: {source}"));
    }
    let own = overrides(capacitor);
    if !own.is_empty() {
        builder.assume(format!(
            "What {} gives for `{}` overrides its part, whichever that is.",
            capacitor.path(),
            own.join("`, `")
        ));
    }
    let listed = Section::new(name, part, PART);
    if let (Some(given), Some(listed)) = (
        capacitor.number("capacitance"),
        listed.number("capacitance"),
    ) && (given / listed - 1.0).abs() > WIDEST_TOLERANCE
    {
        builder.warn(format!(
            "{} is {}, which overrides the {} of part {name}.",
            capacitor.path_of("capacitance"),
            figure(given, "F"),
            figure(listed, "F")
        ));
    }
    Ok(overlay(part, capacitor.values()))
}

impl Design {
    /// The keys of a part that the capacitor of this name gives for itself.
    pub fn part_overrides(&self, capacitor: &str) -> Vec<&'static str> {
        let entries = self.root().entries("capacitors");
        let entry = entries.iter().find(|entry| entry.0 == capacitor);
        entry.map_or_else(Vec::new, |entry| overrides(&entry.1))
    }

    /// The design's values, with those of each capacitor's part filled in.
    pub fn values_with_parts(&self) -> Values {
        let filled =
            self.root()
                .entries("capacitors")
                .into_iter()
                .filter_map(|(name, capacitor)| {
                    let part = find(&self.parts, capacitor.text("part")?)?;
                    Some((
                        name.to_owned(),
                        Value::Section(overlay(part, capacitor.values())),
                    ))
                });
        let filled = Values(filled.collect());
        if filled.0.is_empty() {
            return self.values.clone();
        }
        overlay(
            &self.values,
            &Values(vec![("capacitors".into(), Value::Section(filled))]),
        )
    }
}

fn overrides(capacitor: &Section) -> Vec<&'static str> {
    let keys = PART.iter().map(|key| key.name);
    keys.filter(|key| capacitor.has(key)).collect()
}

fn find<'a>(parts: &'a Values, name: &str) -> Option<&'a Values> {
    match parts.0.iter().rev().find(|part| matches(&part.0, name))? {
        (_, Value::Section(part)) => Some(part),
        _ => None,
    }
}

/// In a listed number, `?` stands for any character, as a lead-forming code does. Distributors
/// differ in where they put hyphens and spaces.
fn matches(listed: &str, wanted: &str) -> bool {
    let same = |(a, b): (char, char)| a == '?' || a.eq_ignore_ascii_case(&b);
    let [listed, wanted] = [listed, wanted].map(|number| number.replace(['-', ' '], ""));
    listed.chars().count() == wanted.chars().count() && listed.chars().zip(wanted.chars()).all(same)
}

fn overlay(under: &Values, over: &Values) -> Values {
    let mut merged = under.clone();
    for (key, value) in &over.0 {
        merged.set(
            key,
            match (under.get(key), value) {
                (Some(Value::Section(under)), Value::Section(over)) => {
                    Value::Section(overlay(under, over))
                }
                _ => value.clone(),
            },
        );
    }
    merged
}
