//! What every result records about how it was made.

use serde::{Deserialize, Serialize};

/// Raised only when a key of the JSON documents is removed or changes its meaning.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// How a result was made. In JSON these keys stand beside the result's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct About {
    /// The version of the product.
    pub wearout_version: String,
    /// The version of the JSON document's layout.
    pub format_version: u32,
    /// The command, such as `run` or `fit aging`.
    pub command: String,
    /// The scenario's name, or else that of the input file.
    pub name: String,
    /// The seed of the scenario's Monte Carlo, if it has one.
    pub seed: Option<u64>,
    /// Reasons to doubt the result.
    pub warnings: Vec<String>,
    /// Defaults and simplifications that the result rests on.
    pub assumptions: Vec<String>,
    /// Where the models and data that were used come from.
    pub sources: Vec<String>,
    /// The scenario with its overrides, parts and defaults resolved.
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    pub(crate) scenario: serde_json::Value,
    /// The same with each quantity as text in engineering units, for the report.
    #[serde(skip)]
    pub(crate) readable_scenario: serde_json::Value,
}

impl About {
    pub(crate) fn new(command: &str, name: &str) -> Self {
        Self {
            wearout_version: env!("CARGO_PKG_VERSION").into(),
            format_version: FORMAT_VERSION,
            command: command.into(),
            name: name.into(),
            ..Self::default()
        }
    }

    /// Adds those warnings that are not yet there.
    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        add_new(&mut self.warnings, warnings);
    }

    /// Adds the assumptions and sources of a result that this one is made from.
    pub(crate) fn rest_on(&mut self, assumptions: &[String], sources: &[String]) {
        add_new(&mut self.assumptions, assumptions.iter().cloned());
        add_new(&mut self.sources, sources.iter().cloned());
    }
}

fn add_new(list: &mut Vec<String>, items: impl IntoIterator<Item = String>) {
    for item in items {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}
