//! A scenario as results record it: in base units, with its defaults and its parts filled in.

use serde_json::{Map, Value as Json, json};
use sha2::{Digest, Sha256};
use wearout_models::{Absent, Catalogue, Conditions, Key, Kind, SECTIONS, Value, Values};
use wearout_sim_core::Distribution;

use super::Scenario;
use super::keys::{VERSION, with_variants};
use super::plan::section;

impl Scenario {
    /// Files are recorded by digests of what they hold, so that a copy elsewhere resolves alike.
    pub(crate) fn resolved(&self) -> Json {
        let writer = Writer {
            catalogue: &self.origin.catalogue,
            parts: &self.design.parts,
        };
        let mut document = Map::new();
        document.insert("version".into(), VERSION.into());
        document.insert("name".into(), self.name.as_str().into());
        document.extend(writer.section(&self.design.values, SECTIONS));
        let mut document = Json::Object(document);
        if let Some(netlist) = &self.netlist {
            document["circuit"]["netlist"] =
                json!({ "sha256": hex(Sha256::new_with_prefix(netlist.value.content())) });
        }
        let life = self.plan.life;
        document["life"] = json!({ "duration": life.duration_h, "points": life.points });
        if let Some(monte_carlo) = self.plan.monte_carlo {
            document["monte_carlo"] =
                json!({ "samples": monte_carlo.samples, "seed": monte_carlo.seed });
        }
        if let Some(profile) = &self.profile {
            document["profile"] = summary(&profile.value);
        }
        for axis in &self.sweep {
            let values = axis
                .values
                .iter()
                .map(|value| value.number.map_or_else(|| json!(value.text), Json::from));
            document["sweep"][&axis.path] = values.collect();
        }
        for wanted in &self.plan.require {
            document["require"][&wanted.name] = wanted.hours.into();
        }
        document
    }
}

struct Writer<'a> {
    catalogue: &'a Catalogue,
    parts: &'a Values,
}

impl Writer<'_> {
    fn section(&self, written: &Values, keys: &[Key]) -> Map<String, Json> {
        let mut values = written.clone();
        if let Some(part) = word(written, "part").and_then(|name| self.part(name)) {
            fill(&mut values, part);
        }
        let keys = with_variants(keys, self.catalogue, |name| word(&values, name));
        let mut object = Map::new();
        for key in &keys {
            let value = match (values.get(key.name), key.absent, key.kind) {
                (Some(value), ..) => self.value(value, key.kind),
                (None, Absent::Number(count), Kind::Count(_)) => (count as usize).into(),
                (None, Absent::Number(number), _) => number.into(),
                (None, Absent::Word(word), _) => word.into(),
                // The design always has an environment, whether or not one is written.
                (None, _, kind) if key.name == "environment" => {
                    self.value(&Value::Section(Values::default()), kind)
                }
                _ => continue,
            };
            object.insert(key.name.into(), value);
        }
        for (name, value) in &values.0 {
            object
                .entry(name)
                .or_insert_with(|| self.value(value, Kind::Text));
        }
        object
    }

    fn part(&self, name: &str) -> Option<&Values> {
        let alike = || {
            self.parts
                .0
                .iter()
                .rfind(|part| part.0.eq_ignore_ascii_case(name))
        };
        section(self.parts, name).or_else(|| section(self.parts, &alike()?.0))
    }

    fn value(&self, value: &Value, kind: Kind) -> Json {
        let item = match kind {
            Kind::List(item) | Kind::Map(item) => *item,
            _ => Kind::Text,
        };
        match (value, kind) {
            (Value::Quantity(distribution, _), _) => drawn(*distribution),
            (Value::Text(text), _) => text.as_str().into(),
            (Value::Flag(flag), _) => (*flag).into(),
            (Value::Count(count), _) => (*count).into(),
            (Value::Section(values), Kind::Section(keys)) => self.section(values, keys).into(),
            (Value::Section(values), _) => values
                .0
                .iter()
                .map(|(name, value)| (name.as_str(), self.value(value, item)))
                .collect(),
            (Value::List(items), _) => items.iter().map(|value| self.value(value, item)).collect(),
            (Value::Curve(points), _) => points.iter().map(|(x, y)| (x.to_string(), *y)).collect(),
            (other, _) => format!("{other:?}").into(),
        }
    }
}

fn word<'v>(values: &'v Values, key: &str) -> Option<&'v str> {
    match values.get(key)? {
        Value::Text(text) => Some(text),
        _ => None,
    }
}

/// Adds what `values` leaves out from `others`, section by section.
fn fill(values: &mut Values, others: &Values) {
    for (name, other) in &others.0 {
        match (values.0.iter_mut().find(|entry| entry.0 == *name), other) {
            (Some((_, Value::Section(own))), Value::Section(other)) => fill(own, other),
            (Some(_), _) => {}
            (None, _) => values.set(name, other.clone()),
        }
    }
}

fn drawn(distribution: Distribution) -> Json {
    match distribution {
        Distribution::Uniform { min, max } => json!({ "min": min, "max": max }),
        Distribution::Normal { mean, sd, .. } => json!({ "mean": mean, "sd": sd }),
        Distribution::LogNormal { median, log_sd } => json!({ "median": median, "log_sd": log_sd }),
        Distribution::Weibull { scale, shape } => {
            json!({ "weibull_scale": scale, "weibull_shape": shape })
        }
        _ => distribution.central().into(),
    }
}

fn summary(profile: &Conditions) -> Json {
    let mut digest = Sha256::new();
    for (duration_h, powered) in profile.durations_h.iter().zip(&profile.powered) {
        digest.update(duration_h.to_le_bytes());
        digest.update([u8::from(*powered)]);
    }
    let mut columns = Map::new();
    for (path, rows) in &profile.columns {
        rows.iter()
            .for_each(|row| digest.update(row.unwrap_or(f64::INFINITY).to_le_bytes()));
        let extreme = |pick: fn(f64, f64) -> f64| rows.iter().flatten().copied().reduce(pick);
        columns.insert(
            path.clone(),
            json!({ "min": extreme(f64::min), "max": extreme(f64::max) }),
        );
    }
    let rows = profile.durations_h.iter().zip(&profile.powered);
    json!({
        "rows": profile.durations_h.len(),
        "period_h": profile.durations_h.iter().sum::<f64>(),
        "powered_h": rows.filter(|row| *row.1).fold(0.0, |sum, row| sum + row.0),
        "columns": columns,
        "sha256": hex(digest),
    })
}

fn hex(digest: Sha256) -> String {
    format!("{:x}", digest.finalize())
}
