//! A bond graph as the user writes it, held open so that capacitor models can be put in.

use wearout_bondgraph::{BondGraph, Drive, Element, Expr};

use super::Tree;
use super::elements::{ELEMENTS, Switches};
use crate::assembly::Builder;
use crate::control::Handle;
use crate::input::{Section, find_name};
use crate::{Family, Fault, Key, Kind, Range, Value, waveform};

pub(super) const KEYS: &[Key] = &[
    Key::new(
        "elements",
        Kind::Map(&Kind::Section(ELEMENT)),
        "the elements, by name",
    ),
    Key::new(
        "bonds",
        Kind::List(&Kind::Text),
        "bonds as `from -> to`, the way of positive power; `a -> b -> c` makes two",
    ),
    Key::new(
        "switches",
        Kind::Map(&Kind::Section(SWITCH)),
        "on-off schedules, by name, for MTF and MR elements to follow",
    )
    .optional(),
];

const ELEMENT: &[Key] = &[Key::new(
    "type",
    Kind::Variant(Family::Element),
    "the kind of element",
)];

const SWITCH: &[Key] = &[
    waveform::FREQUENCY,
    Key::quantity(
        "duty",
        Range::FRACTION,
        "the share of a period for which it is on; left out, `control` sets it",
    )
    .optional(),
    waveform::DELAY,
];

#[derive(Default)]
pub(super) struct UserGraph {
    pub elements: Vec<(String, Element)>,
    bonds: Vec<[usize; 2]>,
    switches: Switches,
}

impl UserGraph {
    pub fn read(
        builder: &mut Builder,
        circuit: &Section,
        handle: Option<&Handle>,
    ) -> Result<Self, Fault> {
        let section = circuit.section("bond_graph");
        let mut graph = Self::default();
        let switches = section.entries("switches");
        if handle.is_some() && switches.iter().all(|switch| switch.1.has("duty")) {
            return Err(circuit.invalid(
                "control",
                "there is nothing to control: leave `duty` out of one of the graph's `switches`",
            ));
        }
        for (name, switch) in switches {
            let duty = builder
                .optional(&switch, "duty")
                .or(handle.map(|handle| handle.value.clone()));
            let period = 1.0 / builder.quantity(&switch, "frequency")?;
            let drive = Drive::Timed {
                delay: builder.quantity(&switch, "delay")?,
                width: duty.ok_or_else(|| switch.missing("duty"))? * &period,
                period: Some(period),
                inverted: false,
            };
            graph.switches.push((name.into(), drive));
        }
        for (name, element) in section.entries("elements") {
            let (entry, element) = element.select("type", "kind of element", ELEMENTS)?;
            let element = (entry.build)(builder, &element, &mut graph.switches)?;
            graph.elements.push((name.into(), element));
        }
        for (index, bond) in section.list("bonds").iter().enumerate() {
            graph.add_bonds(bond, &section.path_of(&format!("bonds.{index}")))?;
        }
        for (index, (_, element)) in section.entries("elements").iter().enumerate() {
            if element.flag("reversed") {
                graph.reverse(index);
            }
        }
        Ok(graph)
    }

    /// Puts `tree` on the bond of the capacitor called `name`.
    pub fn replace(&mut self, name: &str, tree: &Tree) -> Result<(), String> {
        if let Some(taken) = tree.leaves().find(|leaf| self.find(leaf).is_some()) {
            return Err(format!("the graph already has an element called {taken}"));
        }
        let ends = |index| self.bonds.iter().filter(move |bond| bond.contains(&index));
        match self.find(name) {
            Some(index) if ends(index).count() == 1 && ends(index).all(|bond| bond[0] != index) => {
                self.elements[index] = (tree.name().into(), tree.element());
                self.add_parts(index, tree);
                Ok(())
            }
            _ => Err(format!(
                "{name} must have exactly one bond, which points into it"
            )),
        }
    }

    pub fn to_graph(&self) -> BondGraph {
        let mut graph = BondGraph::default();
        for (name, drive) in &self.switches {
            graph.add_switch(name, drive.clone());
        }
        let ids: Vec<_> = self
            .elements
            .iter()
            .map(|(name, element)| graph.add(name, element.clone()))
            .collect();
        for &[from, to] in &self.bonds {
            graph.bond(ids[from], ids[to]);
        }
        graph
    }

    pub fn periods_s(&self) -> Vec<Expr> {
        let switches = self.switches.iter().filter_map(|(_, drive)| match drive {
            Drive::Timed { period, .. } => period.clone(),
            _ => None,
        });
        let sources = self
            .elements
            .iter()
            .filter_map(|(_, element)| match element {
                Element::EffortSource(source) | Element::FlowSource(source) => {
                    waveform::period_s(source)
                }
                _ => None,
            });
        switches.chain(sources).collect()
    }

    pub fn diode(&self) -> Option<&String> {
        self.switches
            .iter()
            .find(|switch| matches!(switch.1, Drive::Natural))
            .map(|switch| &switch.0)
    }

    pub fn has_switch(&self) -> bool {
        !self.switches.is_empty()
    }

    fn add_bonds(&mut self, bond: &Value, path: &str) -> Result<(), Fault> {
        let text = match bond {
            Value::Text(text) => text.replace('→', "->"),
            _ => String::new(),
        };
        if !text.contains("->") {
            return Err(Fault::invalid(path, "expected a bond as `from -> to`"));
        }
        let known = || self.elements.iter().map(|element| &element.0);
        let find = |name| {
            self.find(name)
                .ok_or_else(|| Fault::unknown(path, "element", name, known()))
        };
        let chain = text
            .split("->")
            .map(str::trim)
            .map(find)
            .collect::<Result<Vec<_>, _>>()?;
        self.bonds
            .extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
        Ok(())
    }

    /// Swaps the ports of a two-port. A 0-junction in each bond keeps the signs that were written.
    fn reverse(&mut self, index: usize) {
        for place in 0..self.bonds.len() {
            let Some(end) = self.bonds[place]
                .iter()
                .position(|&element| element == index)
            else {
                continue;
            };
            let junction = self.elements.len();
            let name = format!("{}.{}", self.elements[index].0, ["out", "in"][end]);
            self.elements.push((name, Element::Zero));
            self.bonds[place][end] = junction;
            self.bonds.push([[junction, index], [index, junction]][end]);
        }
    }

    fn add_parts(&mut self, junction: usize, tree: &Tree) {
        for part in tree.parts() {
            let index = self.elements.len();
            self.elements.push((part.name().into(), part.element()));
            self.bonds.push([junction, index]);
            self.add_parts(index, part);
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        find_name(self.elements.iter().map(|element| element.0.as_str()), name)
    }
}
