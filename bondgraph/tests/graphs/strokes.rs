//! Causal strokes against the textbook's rules.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_bondgraph::{BondGraph, Description, Element, Expr, Kind};

pub fn assert_lawful(description: &Description) {
    for (index, element) in description.elements.iter().enumerate() {
        let bonds = description
            .bonds
            .iter()
            .filter(|bond| bond.from == index || bond.to == index);
        let (given, giving): (Vec<&_>, Vec<_>) = bonds.partition(|bond| bond.stroke == index);
        let lawful = match element.kind {
            Kind::Zero | Kind::Transformer | Kind::FlowSource => given.len() == 1,
            Kind::One | Kind::EffortSource => giving.len() == 1,
            Kind::Gyrator => given.len() != 1,
            Kind::Capacitor => given.is_empty() != element.dependent,
            Kind::Inertia => giving.is_empty() != element.dependent,
            _ => true,
        };
        assert!(lawful, "{element}\n{description}");
    }
}

#[test]
fn strokes_are_lawful_through_transformers_and_gyrators() {
    for seed in 0..300 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut graph, mut junctions) = (BondGraph::default(), Vec::new());
        for index in 0..8 {
            let (value, initial) = (Expr::from(rng.random_range(0.5..2.0)), Expr::from(0.0));
            let junction = graph.add(
                index.to_string(),
                if rng.random() {
                    Element::Zero
                } else {
                    Element::One
                },
            );
            if index > 0 {
                let link = if rng.random() {
                    Element::Transformer
                } else {
                    Element::Gyrator
                };
                let link = graph.add("link", link(value.clone()));
                graph.bond(junctions[rng.random_range(0..index)], link);
                graph.bond(link, junction);
            }
            let load = graph.add(
                "load",
                match rng.random_range(0..3) {
                    0 => Element::Resistor(value),
                    1 => Element::Capacitor {
                        capacitance: value,
                        initial,
                    },
                    _ => Element::Inertia {
                        inertance: value,
                        initial,
                    },
                },
            );
            graph.bond(junction, load);
            junctions.push(junction);
        }
        assert_lawful(&graph.describe(&[], &[]).unwrap());
    }
}
