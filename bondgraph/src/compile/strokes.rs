//! The causal stroke of every bond, given those of the one-ports.
//!
//! Each element has exactly one bond that decides it: the one that gives a 0-junction its effort,
//! or a 1-junction its flow. Choosing those bonds is a perfect matching. Where the structure is
//! degenerate and has none, the largest matching leaves the fewest junctions in conflict.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use super::causality::Causality;
use super::laws::Side;
use crate::{DescribedBond, Element};

pub(super) fn bonds(causality: &Causality) -> Vec<DescribedBond> {
    let graph = &causality.subject.graph.graph;
    let ports = &causality.laws.ports;
    // Whether an element is given the effort, on the bonds where it has no choice.
    let forced = |element: NodeIndex, inward: bool| match ports
        .binary_search_by_key(&element, |port| port.element)
    {
        Ok(port) => Some(causality.gives[port] == Side::Flow),
        Err(_) => causality
            .laws
            .ratios
            .get(&element)
            .filter(|ratio| ratio.is_zero())
            .map(|_| !inward && !matches!(graph[element].1, Element::Gyrator(_))),
    };
    // Whether the bond that decides an element is one that gives it the effort.
    let wants_effort = |element: NodeIndex, inward: bool| match graph[element].1 {
        Element::One => false,
        Element::Gyrator(_) => inward,
        _ => true,
    };
    let settled = |from, to| forced(to, true).or(forced(from, false).map(|at_from| !at_from));
    let mut decided = vec![false; graph.node_count()];
    for bond in graph.edge_references() {
        if let Some(at_target) = settled(bond.source(), bond.target()) {
            decided[bond.target().index()] |= at_target == wants_effort(bond.target(), true);
            decided[bond.source().index()] |= at_target != wants_effort(bond.source(), false);
        }
    }
    let mut choices = UnGraph::<(), ()>::default();
    for _ in graph.node_indices() {
        choices.add_node(());
    }
    // For each open bond, the partner with which its target is matched if the bond decides it.
    let mut partners = Vec::new();
    for bond in graph.edge_references() {
        let (from, to) = (bond.source(), bond.target());
        let is_open = settled(from, to).is_none();
        let mut partner = from;
        let mut pairs = vec![(from, to)];
        if is_open && wants_effort(from, false) == wants_effort(to, true) {
            // The bond decides exactly one of its ends.
            partner = choices.add_node(());
            decided.push(false);
            pairs = vec![(from, partner), (partner, to)];
        }
        for (a, b) in pairs
            .into_iter()
            .filter(|(a, b)| is_open && !decided[a.index()] && !decided[b.index()])
        {
            choices.add_edge(a, b, ());
        }
        partners.push(partner);
    }
    let matching = maximum_matching(&choices);
    let describe = |(bond, partner): (petgraph::graph::EdgeReference<()>, NodeIndex)| {
        let (from, to) = (bond.source(), bond.target());
        let at_target = settled(from, to).unwrap_or_else(|| {
            // Of two bonds between the same elements, only the first decides them.
            let decides = matching.mate(to) == Some(partner) && !decided[to.index()];
            decided[to.index()] |= decides;
            decided[from.index()] |= decides && partner == from;
            decides == wants_effort(to, true)
        });
        let stroke = if at_target { to } else { from };
        DescribedBond {
            from: from.index(),
            to: to.index(),
            stroke: stroke.index(),
        }
    };
    graph
        .edge_references()
        .zip(partners)
        .map(describe)
        .collect()
}
