//! Two-terminal circuits of parts in series and in parallel, which fit any host circuit.

use wearout_bondgraph::{Element, Expr, Network, Part};

#[derive(Clone, Debug)]
pub(crate) enum Passive {
    Resistor(Expr),
    Capacitor { capacitance: Expr, initial: Expr },
    Inductor(Expr),
}

/// A junction has a name, after which the nodes inside it are called. It is never empty.
#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Leaf(String, Passive),
    Series(String, Vec<Tree>),
    Parallel(String, Vec<Tree>),
}

impl Tree {
    pub fn series(name: String, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::Series(name, parts)
        }
    }

    pub fn parallel(name: String, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::Parallel(name, parts)
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Leaf(name, _) | Self::Series(name, _) | Self::Parallel(name, _) => name,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Leaf(..) => &[],
            Self::Series(_, parts) | Self::Parallel(_, parts) => parts,
        }
    }

    /// The names of the resistors, capacitors and inductors.
    pub fn leaves(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match self {
            Self::Leaf(name, _) => Box::new(std::iter::once(name.as_str())),
            _ => Box::new(self.parts().iter().flat_map(Self::leaves)),
        }
    }

    /// Adds the parts to a network, between two of its nodes.
    pub fn wire(&self, network: &mut Network, plus: &str, minus: &str) {
        match self {
            Self::Leaf(name, passive) => {
                let part = match passive.clone() {
                    Passive::Resistor(resistance) => Part::Resistor(resistance),
                    Passive::Capacitor {
                        capacitance,
                        initial,
                    } => Part::Capacitor {
                        capacitance,
                        initial,
                    },
                    Passive::Inductor(inductance) => Part::Inductor {
                        inductance,
                        initial: 0.0.into(),
                    },
                };
                network.add(name, plus, minus, part);
            }
            Self::Parallel(_, parts) => parts
                .iter()
                .for_each(|part| part.wire(network, plus, minus)),
            Self::Series(name, parts) => {
                let node = |place: usize| match place {
                    0 => plus.to_owned(),
                    _ if place == parts.len() => minus.to_owned(),
                    _ => format!("{name}.n{place}"),
                };
                for (place, part) in parts.iter().enumerate() {
                    part.wire(network, &node(place), &node(place + 1));
                }
            }
        }
    }

    /// What stands for the root in a bond graph.
    pub fn element(&self) -> Element {
        match self {
            Self::Series(..) => Element::One,
            Self::Parallel(..) => Element::Zero,
            Self::Leaf(_, passive) => match passive.clone() {
                Passive::Resistor(resistance) => Element::Resistor(resistance),
                Passive::Capacitor {
                    capacitance,
                    initial,
                } => Element::Capacitor {
                    capacitance,
                    initial,
                },
                Passive::Inductor(inertance) => Element::Inertia {
                    inertance,
                    initial: 0.0.into(),
                },
            },
        }
    }
}
