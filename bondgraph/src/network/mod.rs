//! Electrical networks of nodes and branches, and their conversion to bond graphs.

mod convert;
mod coupling;
mod draft;
mod probes;

pub use probes::Probes;

use crate::{Expr, SwitchId, Waveform};

/// The name of the node from which voltages are measured.
pub const GROUND: &str = "0";

/// What lies between the two nodes of a branch.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Part {
    /// The constant 0 makes a wire.
    Resistor(Expr),
    Capacitor {
        capacitance: Expr,
        initial: Expr,
    },
    Inductor {
        inductance: Expr,
        initial: Expr,
    },
    /// Holds `plus` above `minus`.
    VoltageSource(Waveform),
    /// Drives its current from `plus`, through itself, to `minus`.
    CurrentSource(Waveform),
    /// Closed while `gate` is on, or while it is off if `inverted`. With no `off` resistance it
    /// is ideal, and becomes a modulated transformer.
    Switch {
        gate: SwitchId,
        inverted: bool,
        on: Expr,
        off: Option<Expr>,
    },
    /// Conducts from `plus` to `minus`: see [`Element::Diode`](crate::Element::Diode).
    Diode {
        on: Expr,
        off: Expr,
        forward: Expr,
    },
    /// A winding, dotted at `plus`, of the ideal transformer called `core`. An inductor across one
    /// winding gives it a magnetising inductance.
    Winding {
        core: String,
        turns: Expr,
    },
}

/// A named part between two nodes. As in SPICE, its current is positive from `plus` to `minus`.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Branch {
    pub name: String,
    pub plus: String,
    pub minus: String,
    pub part: Part,
    /// A resistance inside the part, such as a netlist's `Rser`.
    pub series_resistance: Option<Expr>,
}

/// Magnetic coupling between each pair of some inductors, which are dotted at `plus`.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Coupling {
    pub name: String,
    pub inductors: Vec<String>,
    /// From −1 to 1, both included. Give a perfect coupling as a constant, since it changes the
    /// structure of the equations.
    pub coefficient: Expr,
}

/// What opens and closes switches: a [`Drive`](crate::Drive) in terms of nodes.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Gate {
    /// On for `width` in each `period`, from `delay`. With no period it acts once.
    Timed {
        delay: Expr,
        width: Expr,
        period: Option<Expr>,
    },
    /// Follows the voltage of `plus` over `minus`.
    Sensed {
        plus: String,
        minus: String,
        on_above: Expr,
        off_below: Expr,
    },
}

/// A circuit as a netlist gives it. A node exists once a branch names it.
///
/// ```
/// use wearout_bondgraph::{GROUND, Network, Part, Waveform};
///
/// let mut network = Network::default();
/// network.add("V1", "in", GROUND, Part::VoltageSource(Waveform::Constant(9.0.into())));
/// network.add("R1", "in", "out", Part::Resistor(2.0.into()));
/// network.add("R2", "out", GROUND, Part::Resistor(1.0.into()));
/// let (graph, probes) = network.to_graph()?;
/// let equations = graph.compile(&[], &[probes.voltage("out", GROUND)?], &[])?;
/// assert!((equations.program.evaluate(&[])[0] - 3.0).abs() < 1e-12);
/// # Ok::<(), wearout_bondgraph::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Network {
    pub branches: Vec<Branch>,
    pub couplings: Vec<Coupling>,
    /// Named gates. They keep their numbers in the bond graph, where the diodes follow them.
    pub gates: Vec<(String, Gate)>,
}

impl Network {
    /// Adds a branch.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        plus: impl Into<String>,
        minus: impl Into<String>,
        part: Part,
    ) -> &mut Branch {
        self.branches.push_mut(Branch {
            name: name.into(),
            plus: plus.into(),
            minus: minus.into(),
            part,
            series_resistance: None,
        })
    }

    /// Adds a gate for any number of switches to follow.
    pub fn add_gate(&mut self, name: impl Into<String>, gate: Gate) -> SwitchId {
        self.gates.push((name.into(), gate));
        SwitchId(self.gates.len() - 1)
    }

    /// The branch of this name, in any letter case.
    pub fn branch(&self, name: &str) -> Option<&Branch> {
        self.position(name).map(|index| &self.branches[index])
    }

    /// Takes out the branch of this name, in any letter case, so that others can take its place.
    pub fn remove(&mut self, name: &str) -> Option<Branch> {
        self.position(name).map(|index| self.branches.remove(index))
    }

    fn position(&self, name: &str) -> Option<usize> {
        find_name(
            self.branches.iter().map(|branch| branch.name.as_str()),
            name,
        )
    }
}

/// The place of a name: as it is written or, failing that, in any case.
pub fn find_name<'a>(
    mut names: impl Iterator<Item = &'a str> + Clone,
    wanted: &str,
) -> Option<usize> {
    let lower = wanted.to_lowercase();
    let exact = names.clone().position(|name| name == wanted);
    exact.or_else(|| names.position(|name| name.to_lowercase() == lower))
}
