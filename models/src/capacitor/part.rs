//! Part numbers, whose figures fill in whatever a capacitor's own keys leave out.

use super::{CAPACITANCE, ESL, ESR, ESR_FREQUENCY, RATING, THERMAL_RESISTANCE};
use crate::assembly::Builder;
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
    let own: Vec<_> = PART
        .iter()
        .map(|key| key.name)
        .filter(|key| capacitor.has(key))
        .collect();
    if !own.is_empty() {
        builder.assume(format!(
            "What {} gives for `{}` overrides its part, whichever that is.",
            capacitor.path(),
            own.join("`, `")
        ));
    }
    Ok(overlay(part, capacitor.values()))
}

impl Design {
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

fn find<'a>(parts: &'a Values, name: &str) -> Option<&'a Values> {
    match parts.0.iter().rev().find(|part| matches(&part.0, name))? {
        (_, Value::Section(part)) => Some(part),
        _ => None,
    }
}

/// In a listed number, `?` stands for any character, as a lead-forming code does.
fn matches(listed: &str, wanted: &str) -> bool {
    let same = |(a, b): (char, char)| a == '?' || a.eq_ignore_ascii_case(&b);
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
