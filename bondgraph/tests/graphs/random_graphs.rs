//! Random bond graphs, with loops of junctions, gyrators and switches, against conservation laws.

use nalgebra::DMatrix;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_bondgraph::{
    BondGraph, Column, Drive, Element, ElementId, Error, Expr, Kind, Probe, Row, Var, Variable,
    Waveform,
};

use crate::matrices::Matrices;

/// The sign that counts its power into a junction, and its effort and flow.
type Bond = (f64, [Probe; 2]);

struct Case {
    graph: BondGraph,
    values: Vec<f64>,
    junctions: Vec<(Kind, Vec<Bond>)>,
    sizes: Vec<f64>,
    rng: ChaCha8Rng,
}

impl Case {
    /// Junctions meet only through two-ports, so that every bond can be probed.
    fn draw(seed: u64, sources: bool) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut graph, mut values, mut sizes) = (BondGraph::default(), Vec::new(), Vec::new());
        let switch = graph.add_switch(
            "gate",
            Drive::Timed {
                delay: 0.0.into(),
                width: 1.0.into(),
                period: None,
                inverted: false,
            },
        );
        let count = rng.random_range(1..7);
        let kinds: Vec<_> = (0..count)
            .map(|_| {
                if rng.random() {
                    Element::Zero
                } else {
                    Element::One
                }
            })
            .collect();
        let mut junctions: Vec<_> = kinds
            .iter()
            .map(|junction| (junction.kind(), Vec::new()))
            .collect();
        let ids: Vec<_> = kinds
            .into_iter()
            .map(|junction| graph.add("junction", junction))
            .collect();
        let pair = |id: ElementId, variables: [Variable; 2]| {
            variables.map(|variable| Probe(vec![(1.0, variable, id)]))
        };
        for index in 0..count + rng.random_range(2..14) {
            values.push(rng.random_range(0.3..3.0));
            let (value, initial) = (Expr::from(Var(index)), Expr::from(0.0));
            let element = match rng.random_range(
                0..if index < count {
                    3
                } else {
                    7 + usize::from(sources)
                },
            ) {
                0 => Element::Resistor(value),
                1 => Element::Capacitor {
                    capacitance: value,
                    initial,
                },
                2 => Element::Inertia {
                    inertance: value,
                    initial,
                },
                3 => Element::Transformer(1.0.into()),
                4 => Element::Transformer(value),
                5 => Element::Gyrator(value),
                6 => Element::ModulatedTransformer {
                    switch,
                    on: value,
                    off: initial,
                },
                _ if rng.random() => Element::EffortSource(Waveform::Constant(value)),
                _ => Element::FlowSource(Waveform::Constant(value)),
            };
            let kind = element.kind();
            let id = graph.add(format!("{}{index}", kind.symbol()), element);
            let from = if index < count {
                index
            } else {
                rng.random_range(0..count)
            };
            graph.bond(ids[from], id);
            junctions[from]
                .1
                .push((-1.0, pair(id, [Variable::Effort, Variable::Flow])));
            if matches!(
                kind,
                Kind::Transformer | Kind::Gyrator | Kind::ModulatedTransformer
            ) {
                let to = rng.random_range(0..count);
                graph.bond(id, ids[to]);
                junctions[to].1.push((
                    1.0,
                    pair(id, [Variable::SecondEffort, Variable::SecondFlow]),
                ));
            } else if matches!(kind, Kind::Capacitor | Kind::Inertia) {
                sizes.push(values[index]);
            }
        }
        Self {
            graph,
            values,
            junctions,
            sizes,
            rng,
        }
    }

    fn states(&mut self) -> Vec<f64> {
        self.sizes
            .iter()
            .map(|_| self.rng.random_range(-1.0..1.0))
            .collect()
    }
}

#[test]
fn power_balances_at_every_junction() {
    let mut solved = 0;
    for seed in 0..1000 {
        let mut case = Case::draw(seed, true);
        let bonds = case.junctions.iter().flat_map(|(_, bonds)| bonds);
        let probes: Vec<_> = bonds.flat_map(|(_, pair)| pair.clone()).collect();
        let matrices = match case.graph.compile(&[seed % 2 == 0], &probes, &case.values) {
            Ok(equations) => Matrices::new(&equations, &case.values),
            Err(Error::EffortConflict { .. } | Error::FlowConflict { .. }) => continue,
            Err(error) => panic!("{seed}: {error}"),
        };
        let states = case.states();
        let read: Vec<_> = (0..probes.len())
            .map(|probe| matrices.apply(Row::Probe(probe), &states))
            .collect();
        let scale = read
            .iter()
            .fold(1.0, |largest: f64, value| largest.max(value.abs()));
        let mut pairs = read.chunks(2);
        for (kind, bonds) in &case.junctions {
            let bonds: Vec<_> = bonds
                .iter()
                .map(|(sign, _)| (sign, pairs.next().unwrap()))
                .collect();
            let power: f64 = bonds
                .iter()
                .map(|(sign, pair)| *sign * pair[0] * pair[1])
                .sum();
            assert!(power.abs() < 1e-10 * scale * scale, "{seed}: {power}");
            let common = usize::from(*kind == Kind::One);
            assert!(
                bonds
                    .iter()
                    .all(|(_, pair)| (pair[common] - bonds[0].1[common]).abs() < 1e-10 * scale),
                "{seed}"
            );
        }
        solved += 1;
    }
    assert!(solved > 600);
}

#[test]
fn a_passive_graph_loses_exactly_what_its_resistances_take() {
    for seed in 0..1000 {
        let mut case = Case::draw(seed, false);
        let resistors = case
            .graph
            .elements()
            .filter_map(|(id, _, element)| match element {
                Element::Resistor(resistance) => {
                    Some((Probe::flow(id), resistance.evaluate(&case.values)))
                }
                _ => None,
            });
        let (flows, resistances): (Vec<_>, Vec<_>) = resistors.unzip();
        let matrices = Matrices::of(&case.graph, &[seed % 2 == 0], &flows, &case.values);
        let before = case.states();
        let after = matrices.enter(&before);
        let energy = |states: &[f64]| {
            states
                .iter()
                .zip(&case.sizes)
                .map(|(x, size)| size * x * x / 2.0)
                .sum::<f64>()
        };
        assert!(energy(&after) <= energy(&before) + 1e-10, "{seed}");
        assert!(
            after
                .iter()
                .zip(matrices.enter(&after))
                .all(|(x, again)| (x - again).abs() < 1e-10),
            "{seed}"
        );
        let gain: f64 = (0..after.len())
            .map(|i| case.sizes[i] * after[i] * matrices.apply(Row::Rate(i), &after))
            .sum();
        let loss: f64 = resistances
            .iter()
            .enumerate()
            .map(|(i, r)| r * matrices.apply(Row::Probe(i), &after).powi(2))
            .sum();
        assert!(
            (gain + loss).abs() < 1e-9 * (1.0 + loss),
            "{seed}: {gain} {loss}"
        );
    }
}

#[test]
fn invariants_hold_in_both_switch_states() {
    let mut found = 0;
    for seed in 0..500 {
        let case = Case::draw(seed, false);
        let (modes, states) = ([vec![true], vec![false]], case.sizes.len());
        let invariants = case.graph.invariants(&modes, &case.values).unwrap();
        let weights = DMatrix::from_row_slice(
            invariants.redundant.len(),
            states,
            &invariants.weights.evaluate(&case.values),
        );
        for on in &modes {
            let matrices = Matrices::of(&case.graph, on, &[], &case.values);
            for row in [Row::Rate, Row::Jump] {
                let matrix =
                    DMatrix::from_fn(states, states, |i, j| matrices.at(row(i), Column::State(j)));
                assert!(
                    (&weights * &matrix).norm() <= 1e-10 * (1.0 + matrix.norm()),
                    "{seed}"
                );
            }
        }
        found += invariants.redundant.len();
    }
    assert!(found > 50);
}
