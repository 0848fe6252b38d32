//! A design as the user describes it.

use std::sync::Arc;

use wearout_bondgraph::{Expr, Network};

use crate::input::Section;
use crate::{Dimension, Key, Kind, Range, Values, capacitor, circuit, handbook};

/// The keys of a scenario that describe the design.
pub const SECTIONS: &[Key] = &[
    Key::new(
        "circuit",
        Kind::Section(circuit::KEYS),
        "the circuit: a template, a netlist or a bond graph",
    )
    .optional(),
    Key::new(
        "capacitors",
        Kind::Map(&Kind::Section(capacitor::KEYS)),
        "models that replace the circuit's ideal capacitors of the same names",
    )
    .optional(),
    Key::new(
        "environment",
        Kind::Section(ENVIRONMENT),
        "the air around the circuit",
    )
    .optional(),
    Key::new(
        "limits",
        Kind::Map(&Kind::Bounds),
        "bounds on signals; life ends when one is broken",
    )
    .optional(),
    Key::new(
        "handbook",
        Kind::Section(handbook::KEYS),
        "the parts list for MIL-HDBK-217F",
    )
    .optional(),
];

const ENVIRONMENT: &[Key] = &[
    Key::quantity(
        "ambient",
        Range::TEMPERATURE,
        "the temperature outside the enclosure",
    )
    .or(25.0),
    Key::quantity(
        "enclosure_rise",
        Range::signed(Dimension::TemperatureDifference).usually(-30.0, 120.0),
        "how much warmer the air around the capacitors is",
    )
    .or(0.0),
];

/// A netlist that has been read, but whose parameters may still be given other values.
pub trait Netlist: Send + Sync {
    /// The top-level parameters, with the values that the netlist gives them.
    fn parameters(&self) -> Vec<(String, f64)>;

    /// The circuit and any warnings, when the named parameters are these formulas, whose values
    /// in the nominal unit are also given.
    fn network(&self, overrides: &[(String, Expr, f64)]) -> Result<(Network, Vec<String>), String>;
}

/// Operating conditions that repeat over life.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conditions {
    /// The length of each row.
    pub durations_h: Vec<f64>,
    /// Dotted paths, each with its value in every row, or `None` where it keeps its usual one.
    pub columns: Vec<(String, Vec<Option<f64>>)>,
    /// False for the rows in which the circuit is off.
    pub powered: Vec<bool>,
}

/// Everything that [`Design::assemble`] needs.
#[derive(Clone, Default)]
pub struct Design {
    /// The values of [`SECTIONS`].
    pub values: Values,
    /// Part numbers with the values of [`PART`](crate::PART). A later one hides an earlier one.
    pub parts: Values,
    /// What `circuit.netlist` holds.
    pub netlist: Option<Arc<dyn Netlist>>,
    /// The mission profile.
    pub profile: Option<Conditions>,
    /// A law that replaces those of every capacitor with an endurance rating.
    pub law: Option<String>,
    /// Capacitors whose laws each get the input `pace`: a log-normal factor on the rate, with
    /// median 1 and this standard deviation of its logarithm.
    pub paced: Vec<(String, f64)>,
}

impl Design {
    /// False for a design that is only a parts list.
    pub fn has_circuit(&self) -> bool {
        self.root().has("circuit")
    }

    pub(crate) fn root(&self) -> Section<'_> {
        Section::new("", &self.values, SECTIONS)
    }
}
