//! Probes by the names that the user knows, whatever form the circuit has.

use wearout_bondgraph::{BondGraph, ElementId, Error, GROUND, Network, Probe, Probes};

use super::Tree;
use crate::Fault;
use crate::assembly::Output;
use crate::input::find_name;

/// The effort on a part, and the flow through it.
#[derive(Clone)]
pub(crate) struct Reading {
    pub voltage: Probe,
    pub current: Probe,
}

enum Target {
    /// With the two nodes of each branch.
    Network(Probes, Vec<[String; 2]>),
    Graph(Vec<ElementId>),
}

pub(crate) struct Meter {
    /// The key that holds the circuit.
    path: String,
    target: Target,
    names: Vec<String>,
    /// Capacitors that are made of several parts.
    composites: Vec<(String, Reading)>,
}

impl Meter {
    pub(super) fn of_network(path: &str, network: &Network, probes: Probes) -> Self {
        let branches = network.branches.iter();
        let (names, ends) = branches
            .map(|branch| {
                (
                    branch.name.clone(),
                    [branch.plus.clone(), branch.minus.clone()],
                )
            })
            .unzip();
        Self {
            path: path.into(),
            target: Target::Network(probes, ends),
            names,
            composites: Vec::new(),
        }
    }

    pub(super) fn of_graph(path: &str, graph: &BondGraph) -> Self {
        let (names, ids) = graph
            .elements()
            .map(|(id, name, _)| (name.to_owned(), id))
            .unzip();
        Self {
            path: path.into(),
            target: Target::Graph(ids),
            names,
            composites: Vec::new(),
        }
    }

    /// Lets the parts of `tree` be read as one.
    pub fn add_composite(&mut self, name: &str, tree: &Tree) -> Result<(), Fault> {
        let mut reading = self.tree(tree)?;
        // Read between the nodes, the voltage shares its statistics with an output on those nodes.
        if let Target::Network(probes, ends) = &self.target
            && let (Some(first), Some(last)) = (tree.leaves().next(), tree.leaves().last())
        {
            let (plus, minus) = (
                &ends[self.index(first, &self.path)?][0],
                &ends[self.index(last, &self.path)?][1],
            );
            reading.voltage = probes
                .voltage(plus, minus)
                .map_err(|error| self.fault(error, &self.path))?;
        }
        self.composites.push((name.into(), reading));
        Ok(())
    }

    pub fn part(&self, name: &str) -> Result<Reading, Fault> {
        self.part_at(name, &self.path)
    }

    /// What `v(a)`, `v(a,b)`, `i(part)`, `effort(element)` or `flow(element)` means.
    pub fn observe(&self, text: &str, path: &str) -> Result<Output, Fault> {
        let call = text
            .trim()
            .strip_suffix(')')
            .and_then(|text| text.split_once('('));
        let (function, arguments) = call.unwrap_or_default();
        let arguments: Vec<_> = arguments.split(',').map(str::trim).collect();
        let between = |probes: &Probes, plus, minus| {
            probes
                .voltage(plus, minus)
                .map_err(|error| self.fault(error, path))
        };
        let (probe, unit) = match (
            function.trim().to_lowercase().as_str(),
            &arguments[..],
            &self.target,
        ) {
            ("v", &[node], Target::Network(probes, _)) => (between(probes, node, GROUND)?, "V"),
            ("v", &[plus, minus], Target::Network(probes, _)) => {
                (between(probes, plus, minus)?, "V")
            }
            ("v", &[name], _) => (self.part_at(name, path)?.voltage, "V"),
            ("i", &[name], _) => (self.part_at(name, path)?.current, "A"),
            ("effort", &[name], _) => (self.part_at(name, path)?.voltage, self.voltage_unit()),
            ("flow", &[name], _) => (self.part_at(name, path)?.current, self.current_unit()),
            (_, _, Target::Network(..)) => {
                return Err(Fault::invalid(
                    path,
                    format!("expected v(node), v(a,b) or i(part), not `{text}`"),
                ));
            }
            _ => {
                return Err(Fault::invalid(
                    path,
                    format!("expected effort(element) or flow(element), not `{text}`"),
                ));
            }
        };
        Ok(Output {
            probe,
            unit: unit.into(),
        })
    }

    /// Empty in a bond graph, whose domain is not known.
    pub fn voltage_unit(&self) -> &'static str {
        if matches!(self.target, Target::Network(..)) {
            "V"
        } else {
            ""
        }
    }

    pub fn current_unit(&self) -> &'static str {
        if matches!(self.target, Target::Network(..)) {
            "A"
        } else {
            ""
        }
    }

    fn part_at(&self, name: &str, path: &str) -> Result<Reading, Fault> {
        if let Some(index) = find_name(self.composites.iter().map(|known| known.0.as_str()), name) {
            return Ok(self.composites[index].1.clone());
        }
        let index = self.index(name, path)?;
        Ok(match &self.target {
            Target::Graph(ids) => Reading {
                voltage: Probe::effort(ids[index]),
                current: Probe::flow(ids[index]),
            },
            Target::Network(probes, _) => Reading {
                voltage: probes
                    .across(name)
                    .map_err(|error| self.fault(error, path))?,
                current: probes
                    .current(name)
                    .map_err(|error| self.fault(error, path))?,
            },
        })
    }

    fn tree(&self, tree: &Tree) -> Result<Reading, Fault> {
        let Some((first, others)) = tree.parts().split_first() else {
            return self.part(tree.name());
        };
        let mut sum = self.tree(first)?;
        for part in others {
            let reading = self.tree(part)?;
            match tree {
                Tree::Series(..) => sum.voltage += reading.voltage,
                _ => sum.current += reading.current,
            }
        }
        Ok(sum)
    }

    fn index(&self, name: &str, path: &str) -> Result<usize, Fault> {
        let what = if matches!(self.target, Target::Network(..)) {
            "part"
        } else {
            "element"
        };
        find_name(self.names.iter().map(String::as_str), name)
            .ok_or_else(|| Fault::unknown(path, what, name, &self.names))
    }

    fn fault(&self, error: Error, path: &str) -> Fault {
        match (&error, &self.target) {
            (Error::UnknownNode { name }, Target::Network(probes, _)) => {
                Fault::unknown(path, "node", name, probes.nodes())
            }
            _ => Fault::invalid(path, error.to_string()),
        }
    }
}
