//! The report of `explain`.

use super::say_if_fewer;
use crate::analysis::results::{Explanation, SwitchState};
use crate::report::Reported;
use crate::report::number::count;
use crate::report::page::Page;
use crate::report::plot::BondGraph;

const MOST_STATES: usize = 8;
const HOW_TO_READ: &str = "A half-arrow points the way of positive power. The causal stroke, in \
    blue, is at the end that is given the effort; the other end is given the flow. \
    MTF is a switched transformer, MR a switched resistance, and D a diode.";

impl Reported for Explanation {
    fn page(&self) -> Page {
        Page::new("Bond graph", &self.about, |page| {
            let Some(first) = self.switch_states.first() else {
                return;
            };
            let is_storage = |kind: &str| matches!(kind, "C" | "I");
            let storage = self
                .elements
                .iter()
                .filter(|element| is_storage(&element.kind));
            page.headline("Elements", count(self.elements.len()), "junctions included");
            page.headline("Bonds", count(first.bonds.len()), "");
            page.headline(
                "Stores of energy",
                count(storage.count()),
                "C and I elements",
            );
            page.headline("Switch states", count(self.switch_states.len()), "");
            page.text(HOW_TO_READ);
            let shown = self.switch_states.len().min(MOST_STATES);
            say_if_fewer(page, shown, self.switch_states.len(), "switch states");

            let graph = BondGraph::new(&self.elements, &first.bonds);
            for (index, state) in self.switch_states.iter().enumerate() {
                let name = if index == 0 {
                    "graph".into()
                } else {
                    format!("graph {}", index + 1)
                };
                page.attach(&name, "dot", state.dot.clone());
                if index < shown {
                    add_state(page, &graph, state, &format!("bond {name}"));
                }
            }
        })
    }
}

fn add_state(page: &mut Page, graph: &BondGraph, state: &SwitchState, name: &str) {
    if state.switches.is_empty() {
        page.section("Graph and state equations");
    } else {
        page.section(format!("With {}", state.label()));
    }
    let mut figure = graph.figure(name, "Bond graph with causality", &state.bonds);
    if !state.dependent.is_empty() {
        figure = figure.note(format!(
            "In derivative causality: {}.",
            state.dependent.join(", ")
        ));
    }
    for resistances in &state.loops {
        figure = figure.note(format!("Algebraic loop: {}.", resistances.join(", ")));
    }
    page.figure(figure);
    page.code(&state.equations);
}
