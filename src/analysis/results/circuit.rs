//! The results of the commands that look at the circuit at one age.

use indexmap::IndexMap;
use serde::Serialize;

use super::{About, Limit, Period};

/// The result of `steady`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Steady {
    pub age_h: f64,
    /// `None` for a DC operating point.
    pub period_s: Option<f64>,
    pub signals: IndexMap<String, f64>,
    pub units: IndexMap<String, String>,
    pub limits: IndexMap<String, Limit>,
    /// `None` for a DC operating point.
    pub waveforms: Option<Period>,
    #[serde(flatten)]
    pub about: About,
}

/// The result of `transient`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Transient {
    pub age_h: f64,
    pub time_s: Vec<f64>,
    /// `output` comes first.
    pub signals: IndexMap<String, Vec<f64>>,
    pub units: IndexMap<String, String>,
    #[serde(flatten)]
    pub about: About,
}

/// The result of `impedance`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Impedance {
    pub frequency_hz: Vec<f64>,
    /// The first of `ages` again, which is all that most readers need.
    pub capacitors: IndexMap<String, Spectrum>,
    pub ages: Vec<SpectraAtAge>,
    #[serde(flatten)]
    pub about: About,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct SpectraAtAge {
    pub age_h: f64,
    pub capacitors: IndexMap<String, Spectrum>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Spectrum {
    pub real_ohm: Vec<f64>,
    pub imag_ohm: Vec<f64>,
}

/// The result of `explain`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Explanation {
    pub elements: Vec<GraphElement>,
    /// The switch states that occur; one, with no switches, for a circuit that has none.
    pub switch_states: Vec<SwitchState>,
    #[serde(flatten)]
    pub about: About,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct GraphElement {
    pub name: String,
    /// `R`, `C`, `I`, `Se`, `Sf`, `TF`, `GY`, `MTF`, `0`, `1` and so on.
    #[serde(rename = "type")]
    pub kind: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct SwitchState {
    /// Whether each switch is on.
    pub switches: IndexMap<String, bool>,
    pub bonds: Vec<CausalBond>,
    /// The storage elements in derivative causality.
    pub dependent: Vec<String>,
    /// The resistances in each algebraic loop.
    pub loops: Vec<Vec<String>>,
    /// One line for each state, in the user's names.
    pub equations: Vec<String>,
    /// The graph in Graphviz's language.
    pub dot: String,
    /// All of this as the terminal shows it.
    #[serde(skip)]
    pub text: String,
}

/// A bond between two places in `Explanation::elements`. Its half-arrow is at `to`.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct CausalBond {
    pub from: usize,
    pub to: usize,
    /// The end that is given its effort, which has the causal stroke: `from` or `to`.
    pub stroke: usize,
}

/// The result of `export`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Exported {
    pub age_h: f64,
    pub netlist: String,
    #[serde(flatten)]
    pub about: About,
}

/// The result of `check`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Checked {
    /// The names that a limit may use.
    pub signals: Vec<String>,
    pub limits: IndexMap<String, Limit>,
    pub units: IndexMap<String, String>,
    pub uncertain_inputs: Vec<String>,
    pub sweep_cases: usize,
    #[serde(flatten)]
    pub about: About,
}
