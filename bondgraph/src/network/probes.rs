//! A network's voltages and currents, as sums over the elements of its bond graph.

use std::collections::{HashMap, VecDeque};

use super::{GROUND, Network, find_name};
use crate::{Error, Probe};

/// The nodes of a network by number, with the ground first.
#[derive(Clone, Debug)]
pub(super) struct Nodes {
    pub names: Vec<String>,
    /// The plus and minus node of each branch.
    pub ends: Vec<[usize; 2]>,
    /// The branches at each node.
    pub branches: Vec<Vec<usize>>,
}

impl Nodes {
    pub fn of(network: &Network) -> Self {
        let mut numbers = HashMap::from([(GROUND, 0)]);
        let (mut names, mut branches) = (vec![GROUND.to_owned()], vec![Vec::new()]);
        let mut ends = Vec::new();
        for (index, branch) in network.branches.iter().enumerate() {
            ends.push([&branch.plus, &branch.minus].map(|name| {
                let node = *numbers.entry(name).or_insert_with(|| {
                    names.push(name.clone());
                    branches.push(Vec::new());
                    names.len() - 1
                });
                branches[node].push(index);
                node
            }));
        }
        Self {
            names,
            ends,
            branches,
        }
    }

    /// Each node that `start` leads to, with the last branch of a shortest way there.
    pub fn reach(&self, start: usize) -> HashMap<usize, Option<usize>> {
        let mut reached = HashMap::from([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            for &branch in &self.branches[node] {
                for end in self.ends[branch] {
                    reached.entry(end).or_insert_with(|| {
                        queue.push_back(end);
                        Some(branch)
                    });
                }
            }
        }
        reached
    }
}

/// How one branch is observed.
#[derive(Clone, Debug, Default)]
pub(super) struct Reading {
    pub voltage: Probe,
    pub current: Probe,
}

/// Probes for the bond graph of a [`Network`], signed as in SPICE. Names match in any letter case.
#[derive(Clone, Debug)]
pub struct Probes {
    pub(super) nodes: Nodes,
    pub(super) branches: Vec<(String, Reading)>,
}

impl Probes {
    /// The voltage of node `plus` over node `minus`.
    pub fn voltage(&self, plus: &str, minus: &str) -> Result<Probe, Error> {
        let mut node = self.node(plus)?;
        let reached = self.nodes.reach(self.node(minus)?);
        if !reached.contains_key(&node) {
            let (plus, minus) = (plus.into(), minus.into());
            return Err(Error::Isolated { plus, minus });
        }
        let mut sum = Probe::default();
        while let Some(branch) = reached[&node] {
            let [from, to] = self.nodes.ends[branch];
            let drop = self.branches[branch].1.voltage.clone();
            (sum, node) = if from == node {
                (sum + drop, to)
            } else {
                (sum - drop, from)
            };
        }
        Ok(sum)
    }

    /// The voltage across a branch: that of its plus node over its minus node.
    pub fn across(&self, branch: &str) -> Result<Probe, Error> {
        Ok(self.reading(branch)?.voltage.clone())
    }

    /// The current through a branch, from its plus node to its minus node.
    pub fn current(&self, branch: &str) -> Result<Probe, Error> {
        Ok(self.reading(branch)?.current.clone())
    }

    /// The names of the nodes.
    pub fn nodes(&self) -> &[String] {
        &self.nodes.names
    }

    fn node(&self, name: &str) -> Result<usize, Error> {
        find_name(self.nodes.names.iter().map(String::as_str), name)
            .or(name.eq_ignore_ascii_case("gnd").then_some(0))
            .ok_or_else(|| Error::UnknownNode { name: name.into() })
    }

    fn reading(&self, name: &str) -> Result<&Reading, Error> {
        find_name(self.branches.iter().map(|(name, _)| name.as_str()), name)
            .map(|index| &self.branches[index].1)
            .ok_or_else(|| Error::UnknownPart { name: name.into() })
    }
}
