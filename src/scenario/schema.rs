//! The JSON Schema of scenario files, made from the same tables that check them.

use serde_json::{Map, Value as Json, json};
use wearout_models::{Absent, Catalogue, Dimension, Key, Kind, Range};

use super::distribution::DISTRIBUTIONS;
use super::keys::{SCENARIO, variants_of};
use super::reader::bound_keys;
use super::sweep::RANGE;

/// A draft-07 schema, which is the draft that editors know best.
pub(crate) fn schema() -> Json {
    let catalogue = Catalogue::default();
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "wearout scenario",
        "allOf": [section(&SCENARIO, &catalogue)],
    });
    let range = section(RANGE, &catalogue);
    let axis = json!({ "anyOf": [{ "type": "array", "minItems": 1 }, range] });
    schema["allOf"][0]["properties"]["sweep"]["additionalProperties"] = axis;

    let single = json!({ "$ref": "#/definitions/single" });
    let distributions = DISTRIBUTIONS.map(|[centre, width]| {
        json!({
            "type": "object",
            "properties": { centre: single, width: single },
            "required": [centre],
            "additionalProperties": false,
        })
    });
    let forms: Vec<&Json> = std::iter::once(&single).chain(&distributions).collect();
    schema["definitions"] = json!({
        "single": { "type": ["number", "string"] },
        "quantity": { "anyOf": forms },
    });
    schema
}

fn section(keys: &[Key], catalogue: &Catalogue) -> Json {
    let mut schema = keys_schema(keys, catalogue);
    schema["type"] = "object".into();
    // `additionalProperties` would not see the keys that a variant brings.
    let mut names = Vec::new();
    collect_names(keys, catalogue, &mut names);
    schema["propertyNames"] = json!({ "enum": names });
    schema
}

fn collect_names(keys: &[Key], catalogue: &Catalogue, names: &mut Vec<&'static str>) {
    for key in keys {
        if !names.contains(&key.name) {
            names.push(key.name);
        }
        for variant in variants_of(key, catalogue) {
            collect_names(variant.keys, catalogue, names);
        }
    }
}

fn keys_schema(keys: &[Key], catalogue: &Catalogue) -> Json {
    let properties: Map<_, _> = keys
        .iter()
        .map(|key| (key.name.into(), property(key, catalogue)))
        .collect();
    let mut schema = json!({ "properties": properties });
    let required: Vec<&str> = keys
        .iter()
        .filter(|key| key.absent == Absent::Required)
        .map(|key| key.name)
        .collect();
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    let mut conditions = Vec::new();
    for key in keys {
        for variant in variants_of(key, catalogue)
            .iter()
            .filter(|variant| !variant.keys.is_empty())
        {
            let mut chosen = json!({ "properties": { key.name: { "const": variant.name } } });
            if key.absent != Absent::Word(variant.name) {
                chosen["required"] = json!([key.name]);
            }
            conditions.push(json!({ "if": chosen, "then": keys_schema(variant.keys, catalogue) }));
        }
    }
    if !conditions.is_empty() {
        schema["allOf"] = conditions.into();
    }
    schema
}

fn property(key: &Key, catalogue: &Catalogue) -> Json {
    let mut schema = kind_schema(key.kind, catalogue);
    let unit = match key.kind {
        Kind::Quantity(range) | Kind::Exact(range) => range.dimension.unit(),
        _ => "",
    };
    schema["description"] = if unit.is_empty() {
        key.doc.into()
    } else {
        format!("{} [{unit}]", key.doc).into()
    };
    match (key.absent, key.kind) {
        (Absent::Number(count), Kind::Count(_)) => schema["default"] = (count as usize).into(),
        (Absent::Number(number), _) => schema["default"] = number.into(),
        (Absent::Word(word), _) => schema["default"] = word.into(),
        _ => {}
    }
    schema
}

fn kind_schema(kind: Kind, catalogue: &Catalogue) -> Json {
    // Draft 7 ignores whatever stands beside a `$ref`.
    let defined = |name: &str| json!({ "allOf": [{ "$ref": format!("#/definitions/{name}") }] });
    match kind {
        Kind::Quantity(_) => defined("quantity"),
        Kind::Exact(_) => defined("single"),
        Kind::Choice(words) => json!({ "enum": words }),
        Kind::Variant(family) => {
            let choices = catalogue.variants(family).into_iter().flat_map(|variant| {
                // An editor reads the junction `type: 1` as a number.
                let forms = [
                    Some(json!(variant.name)),
                    variant.name.parse::<u8>().ok().map(Json::from),
                ];
                forms
                    .into_iter()
                    .flatten()
                    .map(move |form| json!({ "const": form, "description": variant.doc }))
            });
            json!({ "anyOf": choices.collect::<Vec<_>>() })
        }
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Count(most) => json!({ "type": "integer", "minimum": 1, "maximum": most }),
        Kind::Section(keys) => section(keys, catalogue),
        Kind::List(item) => json!({ "type": "array", "items": kind_schema(*item, catalogue) }),
        Kind::Map(item) => {
            json!({ "type": "object", "additionalProperties": kind_schema(*item, catalogue) })
        }
        Kind::Curve(..) => json!({ "type": "object", "additionalProperties": defined("single") }),
        Kind::Bounds => section(&bound_keys(Range::signed(Dimension::Any)), catalogue),
        _ => json!({ "type": ["string", "number", "boolean"] }),
    }
}
