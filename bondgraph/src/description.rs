//! One switch state of a graph as people read it: causality, algebraic loops and state equations.

use std::fmt::{self, Write};

/// The kind of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Kind {
    Resistor,
    Capacitor,
    Inertia,
    EffortSource,
    FlowSource,
    Transformer,
    Gyrator,
    ModulatedTransformer,
    SwitchedResistor,
    Diode,
    Zero,
    One,
}

impl Kind {
    /// The usual symbol, such as `Se`, `TF` or `0`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Resistor => "R",
            Self::Capacitor => "C",
            Self::Inertia => "I",
            Self::EffortSource => "Se",
            Self::FlowSource => "Sf",
            Self::Transformer => "TF",
            Self::Gyrator => "GY",
            Self::ModulatedTransformer => "MTF",
            Self::SwitchedResistor => "MR",
            Self::Diode => "D",
            Self::Zero => "0",
            Self::One => "1",
        }
    }

    /// Whether it is a 0- or 1-junction.
    pub fn is_junction(self) -> bool {
        matches!(self, Self::Zero | Self::One)
    }
}

/// An element of a [`Description`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct DescribedElement {
    pub name: String,
    pub kind: Kind,
    /// True for storage in derivative causality, whose state follows from the others.
    pub dependent: bool,
}

/// A bond of a [`Description`], between places in its list of elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DescribedBond {
    /// Where positive power comes from.
    pub from: usize,
    /// Where the half-arrow points.
    pub to: usize,
    /// `from` or `to`: the end with the causal stroke, which is given the effort.
    pub stroke: usize,
}

/// What `BondGraph::describe` finds. `Display` gives it as text.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// Each switch's name, and whether it is on.
    pub switches: Vec<(String, bool)>,
    /// In the graph's order, and the same in every switch state.
    pub elements: Vec<DescribedElement>,
    /// In the graph's order. Only their strokes change with the switch state.
    pub bonds: Vec<DescribedBond>,
    /// The names of the resistances in each algebraic loop.
    pub loops: Vec<Vec<String>>,
    /// One for each state, such as `d e(C1)/dt = (f(L1) - e(C1)/R1)/C1`.
    pub equations: Vec<String>,
}

impl Description {
    /// The graph in Graphviz's DOT language, with half-arrows and causal strokes.
    pub fn dot(&self) -> String {
        let mut dot =
            String::from("digraph bond_graph {\n  rankdir=LR;\n  node [shape=plaintext];\n");
        for (index, element) in self.elements.iter().enumerate() {
            let colour = if element.dependent {
                ", fontcolor=red"
            } else {
                ""
            };
            let _ = writeln!(
                dot,
                "  n{index} [label=\"{}\"{colour}];",
                dot_text(&element.to_string())
            );
        }
        for DescribedBond { from, to, stroke } in &self.bonds {
            let (head, tail) = if stroke == to {
                ("teelvee", "none")
            } else {
                ("lvee", "tee")
            };
            let _ = writeln!(
                dot,
                "  n{from} -> n{to} [dir=both, arrowhead={head}, arrowtail={tail}];"
            );
        }
        dot + "}\n"
    }
}

/// Text for a quoted label, in which Graphviz would read escapes and entities.
fn dot_text(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('&', "&amp;");
    text.replace('\\', "\\\\").replace('"', "\\\"")
}

impl fmt::Display for DescribedElement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.kind.symbol(), self.name)
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "Bonds (> is the way of positive power, | the end that is given the effort)"
        )?;
        let label = |index: usize| self.elements[index].to_string();
        let widths = self
            .bonds
            .iter()
            .map(|bond| label(bond.from).chars().count());
        let width = widths.max().unwrap_or(0).min(40);
        for bond in &self.bonds {
            let arrow = if bond.stroke == bond.to {
                " -->|"
            } else {
                "|--> "
            };
            writeln!(
                f,
                "  {:>width$} {arrow} {}",
                label(bond.from),
                label(bond.to)
            )?;
        }
        let dependent = self.elements.iter().filter(|element| element.dependent);
        let dependent: Vec<_> = dependent.map(|element| element.name.as_str()).collect();
        if !dependent.is_empty() {
            writeln!(f, "Derivative causality: {}", dependent.join(", "))?;
        }
        for names in &self.loops {
            writeln!(f, "Algebraic loop, solved exactly: {}", names.join(", "))?;
        }
        if self.equations.is_empty() {
            return writeln!(f, "No state equations: nothing stores energy");
        }
        writeln!(
            f,
            "State equations (e is effort or voltage, f is flow or current)"
        )?;
        self.equations
            .iter()
            .try_for_each(|equation| writeln!(f, "  {equation}"))
    }
}
