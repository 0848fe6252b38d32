//! The bond graph: elements joined by bonds, each carrying an effort and a flow.
//!
//! A bond points the way of positive power. It points into R, C and I, out of sources, and through
//! transformers and gyrators from port 1 to port 2. A bond out of R, C or I is read as if it
//! pointed in; one into a source counts the power that the source takes.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Drive, Expr, Kind, Switch, SwitchId, Waveform};

/// An element of a [`BondGraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ElementId(pub(crate) NodeIndex);

/// What an element does with its effort `e` and flow `f`.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Element {
    /// R: `e = resistance·f`.
    Resistor(Expr),
    /// C: `capacitance·e' = f`. Its state is the effort.
    Capacitor { capacitance: Expr, initial: Expr },
    /// I: `inertance·f' = e`. Its state is the flow.
    Inertia { inertance: Expr, initial: Expr },
    /// Se.
    EffortSource(Waveform),
    /// Sf.
    FlowSource(Waveform),
    /// TF: `e1 = ratio·e2` and `f2 = ratio·f1`.
    Transformer(Expr),
    /// GY: `e1 = ratio·f2` and `e2 = ratio·f1`.
    Gyrator(Expr),
    /// MTF: a transformer whose ratio follows a switch. Ratios 1 and 0 make an ideal switch.
    ModulatedTransformer {
        switch: SwitchId,
        on: Expr,
        off: Expr,
    },
    /// A resistance that follows a switch.
    SwitchedResistor {
        switch: SwitchId,
        on: Expr,
        off: Expr,
    },
    /// Resistance `off` below the forward effort, and slope resistance `on` above it.
    Diode {
        switch: SwitchId,
        on: Expr,
        off: Expr,
        forward: Expr,
    },
    /// A junction of one effort, whose flows sum to zero.
    Zero,
    /// A junction of one flow, whose efforts sum to zero.
    One,
}

impl Element {
    /// What it is, without its values.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Resistor(_) => Kind::Resistor,
            Self::Capacitor { .. } => Kind::Capacitor,
            Self::Inertia { .. } => Kind::Inertia,
            Self::EffortSource(_) => Kind::EffortSource,
            Self::FlowSource(_) => Kind::FlowSource,
            Self::Transformer(_) => Kind::Transformer,
            Self::Gyrator(_) => Kind::Gyrator,
            Self::ModulatedTransformer { .. } => Kind::ModulatedTransformer,
            Self::SwitchedResistor { .. } => Kind::SwitchedResistor,
            Self::Diode { .. } => Kind::Diode,
            Self::Zero => Kind::Zero,
            Self::One => Kind::One,
        }
    }
}

/// A variable of an element's bond. A two-port's first is at port 1, and its second at port 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Variable {
    Effort,
    Flow,
    SecondEffort,
    SecondFlow,
}

/// A weighted sum of efforts and flows, to be observed. Probes add, subtract and scale.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Probe(pub Vec<(f64, Variable, ElementId)>);

impl Probe {
    pub(crate) fn of(variable: Variable, element: ElementId) -> Self {
        Self(vec![(1.0, variable, element)])
    }

    /// The effort on an element.
    pub fn effort(element: ElementId) -> Self {
        Self::of(Variable::Effort, element)
    }

    /// The flow through an element.
    pub fn flow(element: ElementId) -> Self {
        Self::of(Variable::Flow, element)
    }
}

impl AddAssign for Probe {
    fn add_assign(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}

impl Add for Probe {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Mul<f64> for Probe {
    type Output = Self;
    fn mul(mut self, factor: f64) -> Self {
        self.0.iter_mut().for_each(|term| term.0 *= factor);
        self
    }
}

impl Neg for Probe {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Sub for Probe {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// Named elements and the bonds between them.
#[derive(Clone, Debug, Default)]
pub struct BondGraph {
    pub(crate) graph: DiGraph<(String, Element), ()>,
    switches: Vec<Switch>,
}

impl BondGraph {
    /// Adds an element, as yet with no bond.
    pub fn add(&mut self, name: impl Into<String>, element: Element) -> ElementId {
        ElementId(self.graph.add_node((name.into(), element)))
    }

    /// Adds a bond whose positive power goes from `from` to `to`.
    pub fn bond(&mut self, from: ElementId, to: ElementId) {
        self.graph.add_edge(from.0, to.0, ());
    }

    /// Adds a switch for elements to depend on.
    pub fn add_switch(&mut self, name: impl Into<String>, drive: Drive) -> SwitchId {
        let name = name.into();
        self.switches.push(Switch { name, drive });
        SwitchId(self.switches.len() - 1)
    }

    /// The switches, in the order in which they were added.
    pub fn switches(&self) -> &[Switch] {
        &self.switches
    }

    /// Each element with its name, in the order in which they were added.
    pub fn elements(&self) -> impl Iterator<Item = (ElementId, &str, &Element)> {
        self.graph.node_indices().map(|node| {
            let (name, element) = &self.graph[node];
            (ElementId(node), name.as_str(), element)
        })
    }
}
