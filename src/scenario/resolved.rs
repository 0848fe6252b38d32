//! A scenario as results record it, with its defaults and its parts filled in.

use serde_json::{Map, Value as Json, json};
use sha2::{Digest, Sha256};
use wearout_models::{Absent, Conditions, Key, Kind, SECTIONS, Value, Values};
use wearout_sim_core::Distribution;

use super::Scenario;
use super::keys::{VERSION, with_variants};
use crate::report::number::{quantity_to, signal_unit};

impl Scenario {
    /// In base units. Files are recorded by digests of what they hold, so that a copy elsewhere
    /// resolves alike.
    pub(crate) fn resolved(&self) -> Json {
        Writer {
            scenario: self,
            number: |value, _| value.into(),
        }
        .document()
    }

    /// The same, with each quantity as text in engineering units.
    pub(crate) fn resolved_for_reading(&self) -> Json {
        Writer {
            scenario: self,
            number: |value, unit| quantity_to(value, unit, 6).into(),
        }
        .document()
    }
}

struct Writer<'a> {
    scenario: &'a Scenario,
    /// Writes a value, given its unit.
    number: fn(f64, &str) -> Json,
}

impl Writer<'_> {
    fn document(&self) -> Json {
        let Scenario {
            name,
            design,
            plan,
            netlist,
            profile,
            sweep,
            ..
        } = self.scenario;
        let mut document = Map::new();
        document.insert("version".into(), VERSION.into());
        document.insert("name".into(), name.as_str().into());
        document.extend(self.section(&design.values_with_parts(), SECTIONS));
        let mut document = Json::Object(document);
        if let Some(netlist) = netlist {
            let digest = Sha256::new_with_prefix(netlist.value.content());
            document["circuit"]["netlist"] = json!({ "sha256": hex(digest) });
        }
        let duration = (self.number)(plan.life.duration_h, "h");
        document["life"] = json!({ "duration": duration, "points": plan.life.points });
        if let Some(monte_carlo) = plan.monte_carlo {
            document["monte_carlo"] =
                json!({ "samples": monte_carlo.samples, "seed": monte_carlo.seed });
        }
        if let Some(profile) = profile {
            document["profile"] = self.profile(&profile.value);
        }
        for axis in sweep {
            let values = axis.values.iter().map(|value| match value.number {
                Some(number) => (self.number)(number, axis.unit),
                None => value.text.as_str().into(),
            });
            document["sweep"][&axis.path] = values.collect();
        }
        for wanted in &plan.require {
            document["require"][&wanted.name] = (self.number)(wanted.hours, "h");
        }
        document
    }

    fn section(&self, values: &Values, keys: &[Key]) -> Map<String, Json> {
        let word = |name: &str| match values.get(name)? {
            Value::Text(text) => Some(text.as_str()),
            _ => None,
        };
        let entry = |key: Key| {
            let value = match (values.get(key.name), key.absent, key.kind) {
                (Some(value), ..) => self.value(value, key.kind, key.name),
                (None, Absent::Number(number), Kind::Quantity(range) | Kind::Exact(range)) => {
                    (self.number)(number, range.dimension.unit())
                }
                (None, Absent::Number(count), _) => (count as usize).into(),
                (None, Absent::Word(word), _) => word.into(),
                // A design has an environment whether or not one is written.
                (None, _, Kind::Section(keys)) if key.name == "environment" => {
                    self.section(&Values::default(), keys).into()
                }
                _ => return None,
            };
            Some((key.name.to_owned(), value))
        };
        with_variants(keys, &self.scenario.origin.catalogue, word)
            .into_iter()
            .filter_map(entry)
            .collect()
    }

    /// `name` is that of the key or, in a limit, of the signal.
    fn value(&self, value: &Value, kind: Kind, name: &str) -> Json {
        match (value, kind) {
            (Value::Quantity(distribution, dimension), _) => {
                self.drawn(*distribution, signal_unit(name, dimension.unit()))
            }
            (Value::Text(text), _) => text.as_str().into(),
            (Value::Flag(flag), _) => (*flag).into(),
            (Value::Count(count), _) => (*count).into(),
            (Value::Section(values), Kind::Section(keys)) => self.section(values, keys).into(),
            (Value::Section(values), Kind::Map(item)) => values
                .0
                .iter()
                .map(|(name, value)| (name.as_str(), self.value(value, *item, name)))
                .collect(),
            (Value::Section(bounds), _) => bounds
                .0
                .iter()
                .map(|(bound, value)| (bound.as_str(), self.value(value, kind, name)))
                .collect(),
            (Value::List(items), Kind::List(item)) => items
                .iter()
                .map(|value| self.value(value, *item, name))
                .collect(),
            (Value::Curve(points), Kind::Curve(across, up)) => {
                let point = |&(x, y): &(f64, f64)| {
                    let key = match (self.number)(x, across.dimension.unit()) {
                        Json::String(text) => text,
                        _ => x.to_string(),
                    };
                    (key, (self.number)(y, up.dimension.unit()))
                };
                points.iter().map(point).collect()
            }
            (other, _) => format!("{other:?}").into(),
        }
    }

    fn drawn(&self, distribution: Distribution, unit: &str) -> Json {
        let number = |value| (self.number)(value, unit);
        let plain = |value| (self.number)(value, "");
        match distribution {
            Distribution::Uniform { min, max } => json!({ "min": number(min), "max": number(max) }),
            Distribution::Normal { mean, sd, .. } => {
                json!({ "mean": number(mean), "sd": number(sd) })
            }
            Distribution::LogNormal { median, log_sd } => {
                json!({ "median": number(median), "log_sd": plain(log_sd) })
            }
            Distribution::Weibull { scale, shape } => {
                json!({ "weibull_scale": number(scale), "weibull_shape": plain(shape) })
            }
            _ => number(distribution.central()),
        }
    }

    fn profile(&self, profile: &Conditions) -> Json {
        let rows = profile.durations_h.iter().zip(&profile.powered);
        let mut digest = Sha256::new();
        for (duration_h, powered) in rows.clone() {
            digest.update(duration_h.to_le_bytes());
            digest.update([u8::from(*powered)]);
        }
        let mut columns = Map::new();
        for (path, values) in &profile.columns {
            for value in values {
                digest.update(value.unwrap_or(f64::INFINITY).to_le_bytes());
            }
            let unit = self.scenario.unit_of(path).unwrap_or_default();
            let extreme = |pick: fn(f64, f64) -> f64| {
                values
                    .iter()
                    .flatten()
                    .copied()
                    .reduce(pick)
                    .map(|value| (self.number)(value, unit))
            };
            columns.insert(
                path.clone(),
                json!({ "min": extreme(f64::min), "max": extreme(f64::max) }),
            );
        }
        let powered_h = rows.filter(|row| *row.1).fold(0.0, |sum, row| sum + row.0);
        json!({
            "rows": profile.durations_h.len(),
            "period": (self.number)(profile.durations_h.iter().sum(), "h"),
            "powered": (self.number)(powered_h, "h"),
            "columns": columns,
            "sha256": hex(digest),
        })
    }
}

fn hex(digest: Sha256) -> String {
    format!("{:x}", digest.finalize())
}
