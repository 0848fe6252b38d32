//! Puts a solved switch state into words.

use super::algebra::Algebra;
use super::dynamics::Dynamics;
use super::form::Form;
use super::laws::Law;
use super::{strokes, text};
use crate::{BondGraph, Column, DescribedElement, Description, Element, Error};

impl BondGraph {
    /// The causality and the state equations that [`compile`](Self::compile) finds.
    ///
    /// # Panics
    /// As `compile`.
    pub fn describe(&self, on: &[bool], typical: &[f64]) -> Result<Description, Error> {
        let (mut algebra, dynamics) = self.solve(on, typical)?;
        let causality = &dynamics.causality;
        let described = |(_, name, element): (_, &str, &Element)| DescribedElement {
            name: name.into(),
            kind: element.kind(),
            dependent: false,
        };
        let mut elements: Vec<_> = self.elements().map(described).collect();
        let mut equations = Vec::new();
        for (index, port) in causality.laws.ports.iter().enumerate() {
            let Law::Store { state, .. } = port.law else {
                continue;
            };
            let name = dynamics.column_name(Column::State(state));
            equations.push(if causality.has_its_way(index) {
                format!(
                    "d {name}/dt = {}",
                    dynamics.text(&algebra, &dynamics.rates[state])
                )
            } else {
                elements[port.element.index()].dependent = true;
                let value = dynamics.evaluate(&mut algebra, &causality.outputs[index]);
                format!("{name} = {}", dynamics.text(&algebra, &value))
            });
        }
        let names = |ports: &Vec<usize>| {
            ports
                .iter()
                .map(|&port| causality.port_name(port))
                .collect()
        };
        Ok(Description {
            switches: self
                .switches()
                .iter()
                .zip(on)
                .map(|(switch, on)| (switch.name.clone(), *on))
                .collect(),
            elements,
            bonds: strokes::bonds(causality),
            loops: dynamics.loops.iter().map(names).collect(),
            equations,
        })
    }
}

impl Dynamics<'_> {
    fn text(&self, algebra: &Algebra, form: &Form) -> String {
        let terms = form
            .knowns()
            .map(|(column, coefficient)| (coefficient, self.column_name(column)));
        text::sum(algebra, &terms.collect::<Vec<_>>())
    }

    fn column_name(&self, column: Column) -> String {
        let (subject, laws) = (&self.causality.subject, &self.causality.laws);
        match column {
            Column::State(state) => match &subject.graph.graph[laws.states[state]] {
                (name, Element::Capacitor { .. }) => format!("e({name})"),
                (name, _) => format!("f({name})"),
            },
            Column::One => String::new(),
            Column::Source(source) => format!("{}(t)", subject.name(laws.sources[source])),
            Column::Slope(source) => format!("{}'(t)", subject.name(laws.sources[source])),
        }
    }
}
