//! Random networks against nodal analysis.

use nalgebra::DMatrix;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use wearout_bondgraph::{
    BondGraph, Column, Coupling, Element, Error, Expr, Network, Part, Probe, Row, Var, Waveform,
};

use crate::matrices::{Matrices, varying};
use crate::nodal::Problem;
use crate::strokes::assert_lawful;
use crate::wide::{Wide, solve};

#[derive(Clone)]
struct Case {
    network: Network,
    nodes: usize,
    values: Vec<f64>,
}

impl Case {
    /// A connected network with values within `decades` of 1, of the kinds that `letters` lists.
    fn draw(seed: u64, letters: &str, decades: f64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let nodes = rng.random_range(2..9);
        let (mut network, mut values) = (Network::default(), Vec::new());
        for index in 1..nodes + rng.random_range(1..9) {
            let first = if index < nodes {
                index
            } else {
                rng.random_range(0..nodes)
            };
            let mut ends = [first, rng.random_range(0..index.min(nodes))];
            ends.rotate_left(rng.random_range(0..2));
            values.push(10f64.powf(rng.random_range(-decades..decades)));
            let value = Expr::from(Var(values.len() - 1));
            let initial = rng.random_range(-1.0..1.0).into();
            let letter = letters.as_bytes()[rng.random_range(0..letters.len())] as char;
            let part = match letter {
                'R' => Part::Resistor(value),
                'C' => Part::Capacitor {
                    capacitance: value,
                    initial,
                },
                'L' | 'K' => Part::Inductor {
                    inductance: value,
                    initial,
                },
                'V' => Part::VoltageSource(varying()),
                'I' => Part::CurrentSource(varying()),
                _ => Part::VoltageSource(Waveform::Constant(initial)),
            };
            network.add(
                format!("{letter}{index}"),
                ends[0].to_string(),
                ends[1].to_string(),
                part,
            );
        }
        let names = network.branches.iter().map(|branch| branch.name.clone());
        let coefficient = [1.0, 0.9, 0.3][rng.random_range(0..3)];
        values.push(coefficient);
        network.couplings.push(Coupling {
            name: "K".into(),
            inductors: names.filter(|name| name.starts_with('K')).collect(),
            coefficient: if coefficient == 1.0 || rng.random() {
                coefficient.into()
            } else {
                Var(values.len() - 1).into()
            },
        });
        // Perfectly coupled windings in parallel would otherwise share their current in any way.
        for winding in network
            .branches
            .iter_mut()
            .filter(|branch| branch.name.starts_with('K'))
        {
            winding.series_resistance = (coefficient == 1.0).then(|| 0.1.into());
        }
        Self {
            network,
            nodes,
            values,
        }
    }

    /// The graph, and its equations with a probe for each of the nodal unknowns.
    fn compile(&self) -> Option<(BondGraph, Matrices)> {
        let (graph, probes) = self.network.to_graph().unwrap();
        let voltages = (0..self.nodes).map(|node| probes.voltage(&node.to_string(), "0"));
        let currents = self
            .network
            .branches
            .iter()
            .map(|branch| probes.current(&branch.name));
        let probes: Vec<Probe> = voltages.chain(currents).map(Result::unwrap).collect();
        match graph.compile(&[], &probes, &self.values) {
            Ok(equations) => Some((graph, Matrices::new(&equations, &self.values))),
            Err(Error::EffortConflict { .. } | Error::FlowConflict { .. }) => None,
            Err(error) => panic!("{error}"),
        }
    }

    /// The transforms of the nodal unknowns from the state equations, and from nodal analysis.
    /// Sources step to 1 if `from_initial`; otherwise they rise from zero with a transform of 1.
    fn transforms(&self, s: f64, from_initial: bool) -> Option<(Vec<f64>, Vec<f64>)> {
        let (graph, matrices) = self.compile()?;
        let initial = graph.elements().filter_map(|(.., element)| match element {
            Element::Capacitor { initial, .. } | Element::Inertia { initial, .. } => {
                Some(initial.evaluate(&self.values))
            }
            _ => None,
        });
        let initial: Vec<f64> = initial.collect();
        let drive = Wide::from(1.0) / if from_initial { s } else { 1.0 }.into();
        let sum = |row: Row, of: &dyn Fn(Column) -> Wide| {
            let entries = matrices.0.iter().filter(|((own, _), _)| *own == row);
            entries.fold(Wide::default(), |sum, ((_, column), entry)| {
                sum + of(*column) * (*entry).into()
            })
        };
        let input = |column| match column {
            Column::Source(_) => drive,
            Column::One if from_initial => drive,
            Column::Slope(_) if !from_initial => s.into(),
            _ => Wide::default(),
        };
        let before = |column| match column {
            Column::State(state) if from_initial => initial[state].into(),
            _ => f64::from(from_initial).into(),
        };
        let rows = (0..initial.len()).map(|state| {
            let entry = |other| {
                Wide::from(s * f64::from(other == state))
                    - matrices.at(Row::Rate(state), Column::State(other)).into()
            };
            let start = before(Column::State(state)) + sum(Row::Jump(state), &before);
            (0..initial.len())
                .map(entry)
                .chain([start + sum(Row::Rate(state), &input)])
                .collect()
        });
        let states = solve(rows.collect());
        let after = |column| {
            if let Column::State(state) = column {
                states[state]
            } else {
                input(column)
            }
        };
        let Self {
            network,
            nodes,
            values,
        } = self;
        let nodal = Problem {
            network,
            nodes: *nodes,
            values,
            s,
            drive,
            from_initial,
        }
        .solve();
        let compiled = (0..nodal.len()).map(|probe| sum(Row::Probe(probe), &after).0);
        Some((
            compiled.collect(),
            nodal.iter().map(|value| value.0).collect(),
        ))
    }
}

fn largest(values: &[f64]) -> f64 {
    values
        .iter()
        .fold(0.0, |largest, value| value.abs().max(largest))
}

/// Runs `check`, which says whether the network was well posed, and most must be.
fn for_networks(letters: &str, decades: f64, check: impl Fn(&Case, u64) -> Option<()>) {
    let solved = (0..600).filter_map(|seed| check(&Case::draw(seed, letters, decades), seed));
    assert!(solved.count() > 300);
}

#[test]
fn every_voltage_and_current_agrees() {
    for letters in ["RRRCCLLVIB", "RCCCCLLLV", "RRRRCCLKKKVI"] {
        for_networks(letters, 1.0, |case, seed| {
            let (compiled, nodal) = case.transforms(0.7, false)?;
            for (found, expected) in compiled.iter().zip(&nodal) {
                assert!(
                    (found - expected).abs() <= 1e-11 * largest(&nodal),
                    "{letters} {seed}: {compiled:?} {nodal:?}"
                );
            }
            Some(())
        });
    }
}

#[test]
fn only_networks_without_a_nodal_solution_are_refused() {
    let refused = (0..600).map(|seed| Case::draw(seed, "RCLVVII", 1.0));
    let refused: Vec<_> = refused.filter(|case| case.compile().is_none()).collect();
    assert!(refused.len() > 100);
    for Case {
        network,
        nodes,
        values,
    } in &refused
    {
        let joins = |a: usize, b: usize, wanted: &dyn Fn(&Part) -> bool| {
            let ends = |branch: &wearout_bondgraph::Branch| {
                [&branch.plus, &branch.minus].map(|node| node.parse::<usize>().unwrap())
            };
            let branch = &network.branches[b];
            f64::from(wanted(&branch.part))
                * (f64::from(ends(branch)[0] == a) - f64::from(ends(branch)[1] == a))
        };
        let rank = |wanted: &dyn Fn(&Part) -> bool| {
            DMatrix::from_fn(*nodes, network.branches.len(), |a, b| joins(a, b, wanted)).rank(1e-9)
        };
        let is_battery = |part: &Part| matches!(part, Part::VoltageSource(_));
        let has_loop = rank(&is_battery)
            < network
                .branches
                .iter()
                .filter(|branch| is_battery(&branch.part))
                .count();
        let has_cut = rank(&|part| !matches!(part, Part::CurrentSource(_))) < nodes - 1;
        assert!(has_loop || has_cut, "{network:?} {values:?}");
    }
}

/// Impulses pass through other variables, but not through those that a store holds.
#[test]
fn stores_that_start_at_odds_share_their_charge_and_flux() {
    for letters in ["RCCCLLLVIB", "RRCCCLKKV"] {
        for_networks(letters, 1.0, |case, seed| {
            let (compiled, nodal) = case.transforms(0.7, true)?;
            for (index, branch) in case.network.branches.iter().enumerate() {
                let [plus, minus] =
                    [&branch.plus, &branch.minus].map(|node| node.parse::<usize>().unwrap());
                let held = |all: &[f64]| match &branch.name[..1] {
                    "C" | "R" => all[plus] - all[minus],
                    "L" => all[case.nodes + index],
                    _ => 0.0,
                };
                assert!(
                    (held(&compiled) - held(&nodal)).abs() <= 1e-11 * largest(&nodal).max(1.0),
                    "{letters} {seed} {}",
                    branch.name
                );
            }
            Some(())
        });
    }
}

/// The ratio of an off to an on resistance reaches 10¹², yet each current keeps its own digits.
#[test]
fn resistances_twelve_decades_apart_lose_no_accuracy() {
    for_networks("R", 6.0, |case, seed| {
        let mut case = case.clone();
        case.network.branches[0].part = Part::VoltageSource(varying());
        let (compiled, nodal) = case.transforms(1.0, false)?;
        let (voltages, currents) = nodal.split_at(case.nodes);
        for (index, (found, expected)) in compiled.iter().zip(&nodal).enumerate() {
            // Resistances within a ratio of 100 are taken in any order.
            let scale = match index.checked_sub(case.nodes) {
                Some(branch @ 1..) => {
                    largest(currents).min(largest(voltages) / case.values[branch])
                }
                Some(_) => largest(currents),
                None => largest(voltages),
            };
            assert!(
                (found - expected).abs() <= 100.0 * 4.0 * f64::EPSILON * scale + 1e-22,
                "{seed}: {found} is not {expected}"
            );
        }
        Some(())
    });
}

#[test]
fn stores_and_resistances_of_any_size_agree() {
    for_networks("RRRRCCCLLV", 4.0, |case, seed| {
        let (compiled, nodal) = case.transforms(1.0, false)?;
        for (found, expected) in compiled.iter().zip(&nodal) {
            // Rounding an entry by ε can move the answer by ε times the ratio of the values.
            assert!(
                (found - expected).abs() <= 1e8 * f64::EPSILON * largest(&nodal),
                "{seed}: {found} is not {expected}"
            );
        }
        Some(())
    });
}

#[test]
fn invariants_are_all_the_sums_that_rates_and_jumps_leave_alone() {
    for_networks("RCCCLLLKKV", 0.5, |case, seed| {
        let (graph, matrices) = case.compile()?;
        let states = graph
            .elements()
            .filter(|(.., e)| matches!(e, Element::Capacitor { .. } | Element::Inertia { .. }))
            .count();
        let changes = DMatrix::from_fn(states, 2 * states, |row, column| {
            let row = if column < states {
                Row::Rate(row)
            } else {
                Row::Jump(row)
            };
            matrices.at(row, Column::State(column % states))
        });
        let invariants = graph.invariants(&[vec![]], &case.values).unwrap();
        let count = invariants.redundant.len();
        let weights =
            DMatrix::from_row_slice(count, states, &invariants.weights.evaluate(&case.values));
        assert!(
            (&weights * &changes).norm() <= 1e-11 * (1.0 + changes.norm()),
            "{seed}"
        );
        assert_eq!(
            weights.select_columns(&invariants.redundant),
            DMatrix::identity(count, count)
        );
        assert!(
            states == 0 || changes.rank(1e-9) == states - count,
            "{seed}"
        );
        Some(())
    });
}

#[test]
fn strokes_are_lawful_around_loops_of_junctions() {
    for_networks("RRRCCLLVI", 1.0, |case, _| {
        assert_lawful(&case.compile()?.0.describe(&[], &case.values).unwrap());
        Some(())
    });
}
