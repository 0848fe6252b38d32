//! The bond graph, its causality and its state equations.

use wearout_bondgraph::Description;

use super::circuit::Assembled;
use super::results::{CausalBond, Explanation, GraphElement, SwitchState};
use crate::Scenario;
use crate::error::Result;

/// With no steady state to say which occur, this many switch states are tried.
const TRIED_STATES: usize = 16;

pub(crate) fn explain(scenario: &Scenario) -> Result<Explanation> {
    let mut about = super::about("explain", scenario);
    let circuit = Assembled::new(scenario, scenario.design(), &mut about)?;
    let (graph, values) = (&circuit.system().graph, circuit.system().central_values());
    let states = match graph.switches().len() {
        0 => vec![Vec::new()],
        switches => circuit
            .try_simulator(
                "the switch states shown may not be those that occur",
                &mut about,
            )?
            .map_or_else(|| first_states(switches), |solved| solved.switch_states()),
    };
    let (mut descriptions, mut conflict) = (Vec::new(), None);
    for state in &states {
        match graph.describe(state, &values) {
            Ok(description) => descriptions.push(description),
            Err(error) => conflict = conflict.or(Some(error)),
        }
    }
    if let (true, Some(error)) = (descriptions.is_empty(), conflict) {
        return Err(circuit.error(error.into()));
    }
    let elements = descriptions
        .iter()
        .take(1)
        .flat_map(|first| &first.elements);
    let elements = elements.map(|element| GraphElement {
        name: element.name.clone(),
        kind: element.kind.symbol().into(),
    });
    Ok(Explanation {
        elements: elements.collect(),
        switch_states: descriptions.iter().map(switch_state).collect(),
        about,
    })
}

/// The states in the order of counting in binary.
fn first_states(switches: usize) -> Vec<Vec<bool>> {
    let varied = switches.min(TRIED_STATES.ilog2() as usize);
    let state = |bits: usize| (0..switches).map(move |bit| bit < varied && bits >> bit & 1 == 1);
    (0..1 << varied).map(|bits| state(bits).collect()).collect()
}

fn switch_state(description: &Description) -> SwitchState {
    let bonds = description.bonds.iter().map(|bond| CausalBond {
        from: bond.from,
        to: bond.to,
        stroke: bond.stroke,
    });
    let elements = description.elements.iter();
    let dependent = elements.filter(|element| element.dependent);
    SwitchState {
        switches: description.switches.iter().cloned().collect(),
        bonds: bonds.collect(),
        dependent: dependent.map(|element| element.name.clone()).collect(),
        loops: description.loops.clone(),
        equations: description.equations.clone(),
        dot: description.dot(),
        text: description.to_string(),
    }
}
