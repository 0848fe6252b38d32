//! The resolved scenario as a list of paths and values.

use serde_json::Value;

use super::number::significant;

/// A path and a value for each input. A distribution or a list of plain values is one row.
pub(super) fn rows(scenario: &Value) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    collect("", scenario, &mut rows);
    rows
}

fn collect(path: &str, value: &Value, rows: &mut Vec<Vec<String>>) {
    let below = |key: &str| format!("{path}.{key}").trim_start_matches('.').to_string();
    match (on_one_line(value), value) {
        (_, Value::Null) => {}
        (Some(text), _) => rows.push(vec![path.into(), text]),
        (None, Value::Object(entries)) => {
            for (key, value) in entries {
                collect(&below(key), value, rows);
            }
        }
        (None, value) => {
            for (index, item) in value.as_array().into_iter().flatten().enumerate() {
                collect(&below(&index.to_string()), item, rows);
            }
        }
    }
}

fn on_one_line(value: &Value) -> Option<String> {
    const SPREADS: [&str; 6] = ["nominal", "min", "max", "mean", "median", "weibull_scale"];
    let parts: Option<Vec<String>> = match value {
        Value::Array(items) => items.iter().map(scalar).collect(),
        Value::Object(entries) if SPREADS.iter().any(|key| entries.contains_key(*key)) => entries
            .iter()
            .map(|(key, value)| Some(format!("{key} {}", scalar(value)?)))
            .collect(),
        _ => return scalar(value),
    };
    Some(parts.filter(|parts| !parts.is_empty())?.join(", "))
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) if number.is_f64() => Some(significant(number.as_f64()?, 6)),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distribution_is_one_row() {
        let law = serde_json::json!({"k": {"mean": "3 /h", "sd": 0.1 + 0.2}, "unset": null});
        let rows = rows(&serde_json::json!({"C1": {"aging": [law]}}));
        assert_eq!(rows, [["C1.aging.0.k", "mean 3 /h, sd 0.3"]]);
    }
}
