//! A bond graph under construction, whose junctions can still be simplified.

use std::collections::HashMap;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::stable_graph::{NodeIndex, StableDiGraph};
use petgraph::visit::{EdgeRef, IntoEdgeReferences};

use crate::{BondGraph, Element, ElementId};

/// Elements keep the numbers that `add` gives them. Junctions come and go, and are numbered last.
#[derive(Default)]
pub(super) struct Draft {
    elements: BondGraph,
    graph: StableDiGraph<Vertex, ()>,
}

#[derive(Clone)]
enum Vertex {
    Element(ElementId),
    /// With the name of its node or part.
    Junction(Junction, String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Junction {
    Zero,
    One,
}

impl Draft {
    pub fn add(&mut self, name: &str, element: Element) -> (NodeIndex, ElementId) {
        let id = self.elements.add(name, element);
        (self.graph.add_node(Vertex::Element(id)), id)
    }

    pub fn junction(&mut self, kind: Junction, name: &str) -> NodeIndex {
        self.graph.add_node(Vertex::Junction(kind, name.into()))
    }

    pub fn bond(&mut self, from: NodeIndex, to: NodeIndex) {
        self.graph.add_edge(from, to, ());
    }

    pub fn finish(mut self) -> BondGraph {
        loop {
            let mut changed = false;
            for rule in [Self::bypass, Self::absorb, Self::share_difference] {
                for vertex in self.graph.node_indices().collect::<Vec<_>>() {
                    changed |= self.kind(vertex).is_some() && rule(&mut self, vertex);
                }
            }
            if !changed {
                break;
            }
        }
        let mut ids = HashMap::new();
        for vertex in self.graph.node_indices() {
            let id = match &self.graph[vertex] {
                Vertex::Element(id) => *id,
                Vertex::Junction(..) if self.graph.neighbors_undirected(vertex).count() == 0 => {
                    continue;
                }
                Vertex::Junction(Junction::Zero, name) => {
                    self.elements.add(format!("v({name})"), Element::Zero)
                }
                Vertex::Junction(Junction::One, name) => {
                    self.elements.add(format!("i({name})"), Element::One)
                }
            };
            ids.insert(vertex, id);
        }
        for bond in self.graph.edge_references() {
            self.elements.bond(ids[&bond.source()], ids[&bond.target()]);
        }
        self.elements
    }

    fn kind(&self, vertex: NodeIndex) -> Option<Junction> {
        match self.graph.node_weight(vertex)? {
            Vertex::Junction(kind, _) => Some(*kind),
            Vertex::Element(_) => None,
        }
    }

    fn sides(&self, vertex: NodeIndex) -> [Vec<NodeIndex>; 2] {
        [Incoming, Outgoing].map(|side| self.graph.neighbors_directed(vertex, side).collect())
    }

    /// Removes a junction that only passes power on.
    fn bypass(&mut self, junction: NodeIndex) -> bool {
        let [before, after] = self.sides(junction);
        let (&[from], &[to]) = (&before[..], &after[..]) else {
            return false;
        };
        if from == to {
            return false;
        }
        self.graph.remove_node(junction);
        self.bond(from, to);
        true
    }

    /// Merges into a junction the next one of its kind.
    fn absorb(&mut self, junction: NodeIndex) -> bool {
        let mut next = self.graph.neighbors_directed(junction, Outgoing);
        let Some(other) = next.find(|&other| self.kind(other) == self.kind(junction)) else {
            return false;
        };
        let [before, after] = self.sides(other);
        self.graph.remove_node(other);
        for from in before.into_iter().filter(|&from| from != junction) {
            self.bond(from, junction);
        }
        for to in after.into_iter().filter(|&to| to != junction) {
            self.bond(junction, to);
        }
        true
    }

    /// Gives branches in parallel between two nodes one junction for their common voltage.
    fn share_difference(&mut self, tail: NodeIndex) -> bool {
        if self.kind(tail) != Some(Junction::Zero) {
            return false;
        }
        let mut ways: Vec<(NodeIndex, NodeIndex)> = Vec::new();
        for branch in self
            .graph
            .neighbors(tail)
            .filter(|&v| self.kind(v) == Some(Junction::One))
        {
            let heads = self.graph.neighbors(branch);
            let heads = heads.filter(|&v| v != tail && self.kind(v) == Some(Junction::Zero));
            ways.extend(heads.map(|head| (head, branch)));
        }
        ways.sort();
        ways.dedup();
        let Some(parallel) = ways
            .chunk_by(|a, b| a.0 == b.0)
            .find(|group| group.len() > 1)
        else {
            return false;
        };
        let head = parallel[0].0;
        let name = |vertex| match &self.graph[vertex] {
            Vertex::Junction(_, name) => name.as_str(),
            Vertex::Element(_) => "",
        };
        let name = format!("{},{}", name(tail), name(head));
        let through = self.junction(Junction::One, &name);
        let across = self.junction(Junction::Zero, &name);
        for (from, to) in [(tail, through), (through, head), (through, across)] {
            self.bond(from, to);
        }
        for &(_, branch) in parallel {
            for (from, to) in [(tail, branch), (branch, head)] {
                if let Some(bond) = self.graph.find_edge(from, to) {
                    self.graph.remove_edge(bond);
                }
            }
            self.bond(across, branch);
        }
        true
    }
}
