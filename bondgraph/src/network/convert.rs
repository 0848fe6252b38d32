//! From a network to a bond graph: a 0-junction for each node and a 1-junction for each branch.

use std::collections::HashMap;

use petgraph::stable_graph::NodeIndex;

use super::draft::{Draft, Junction};
use super::probes::{Nodes, Probes, Reading};
use super::{Branch, Gate, Network, Part, coupling};
use crate::{BondGraph, Drive, Element, Error, Expr, Probe, SwitchId, Variable};

impl Network {
    /// The simplified bond graph, and the probes that read the network's voltages and currents
    /// from it. Elements have the names of their branches.
    pub fn to_graph(&self) -> Result<(BondGraph, Probes), Error> {
        let nodes = Nodes::of(self);
        let groups = coupling::groups(self)?;
        let mut conversion = Conversion {
            gates: self.gates.len(),
            ..Conversion::default()
        };
        let potentials = conversion.potentials(&nodes);
        let reversed = self.reversed(&nodes);
        let mut ports = Vec::new();
        let mut readings = Vec::new();
        for (index, branch) in self.branches.iter().enumerate() {
            let port = conversion.draft.junction(Junction::One, &branch.name);
            let [plus, minus] = nodes.ends[index].map(|node| potentials[node]);
            let (tail, head) = if reversed[index] {
                (minus, plus)
            } else {
                (plus, minus)
            };
            if let Some(tail) = tail.filter(|_| plus != minus) {
                conversion.draft.bond(tail, port);
            }
            if let Some(head) = head.filter(|_| plus != minus) {
                conversion.draft.bond(port, head);
            }
            let coupled = groups.iter().any(|group| group.branches.contains(&index));
            readings.push(if coupled {
                Reading::default()
            } else {
                conversion.attach(branch, port)
            });
            ports.push(port);
        }
        for group in &groups {
            let ports: Vec<_> = group.branches.iter().map(|&branch| ports[branch]).collect();
            for (&branch, reading) in group
                .branches
                .iter()
                .zip(group.attach(&mut conversion.draft, &ports))
            {
                readings[branch] = reading;
            }
        }
        let mut branches = Vec::new();
        for (index, (branch, mut reading)) in self.branches.iter().zip(readings).enumerate() {
            if let Some(resistance) = &branch.series_resistance {
                let name = format!("{}.Rser", branch.name);
                let element = Element::Resistor(resistance.clone());
                reading.voltage += conversion.load(&name, element, ports[index]).voltage;
            }
            if reversed[index] {
                reading = Reading {
                    voltage: -reading.voltage,
                    current: -reading.current,
                };
            }
            branches.push((branch.name.clone(), reading));
        }
        let probes = Probes { nodes, branches };
        let mut graph = conversion.draft.finish();
        for (name, gate) in &self.gates {
            graph.add_switch(name, gate.drive(&probes)?);
        }
        for name in conversion.diodes {
            graph.add_switch(name, Drive::Natural);
        }
        Ok((graph, probes))
    }

    /// Whether each branch's flow is counted from minus to plus. A voltage source's is, so that it
    /// gives out power; parts with no polarity are turned to make chains that simplify.
    fn reversed(&self, nodes: &Nodes) -> Vec<bool> {
        let turnable = |index: usize| {
            matches!(
                self.branches[index].part,
                Part::Resistor(_) | Part::Switch { .. }
            )
        };
        let is_source = |branch: &Branch| matches!(branch.part, Part::VoltageSource(_));
        let mut reversed: Vec<_> = self.branches.iter().map(is_source).collect();
        let mut settled: Vec<_> = (0..reversed.len()).map(|index| !turnable(index)).collect();
        for index in (0..reversed.len()).filter(|&index| turnable(index)) {
            let follow = |side: usize| {
                let node = nodes.ends[index][side];
                let &[a, b] = &nodes.branches[node][..] else {
                    return None;
                };
                let other = if a == index { b } else { a };
                let enters = (nodes.ends[other][1] == node) != reversed[other];
                (node != 0 && settled[other]).then_some(enters == (side == 1))
            };
            reversed[index] = follow(0).or(follow(1)).unwrap_or(nodes.ends[index][0] == 0);
            settled[index] = true;
        }
        reversed
    }
}

impl Gate {
    fn drive(&self, probes: &Probes) -> Result<Drive, Error> {
        Ok(match self.clone() {
            Self::Timed {
                delay,
                width,
                period,
            } => Drive::Timed {
                delay,
                width,
                period,
                inverted: false,
            },
            Self::Sensed {
                plus,
                minus,
                on_above,
                off_below,
            } => Drive::Sensed {
                probe: probes.voltage(&plus, &minus)?,
                on_above,
                off_below,
            },
        })
    }
}

#[derive(Default)]
struct Conversion {
    draft: Draft,
    gates: usize,
    diodes: Vec<String>,
    /// The junction of each ideal transformer's voltage per turn.
    cores: HashMap<String, NodeIndex>,
}

impl Conversion {
    /// A junction for each node but one in each isolated section: the ground, or the busiest.
    fn potentials(&mut self, nodes: &Nodes) -> Vec<Option<NodeIndex>> {
        let mut order: Vec<_> = (0..nodes.names.len()).collect();
        order[1..].sort_by_key(|&node| std::cmp::Reverse(nodes.branches[node].len()));
        let mut has_junction = vec![false; order.len()];
        for reference in order {
            if !has_junction[reference] {
                for node in nodes.reach(reference).into_keys() {
                    has_junction[node] = node != reference;
                }
            }
        }
        let named = nodes.names.iter().zip(has_junction);
        named
            .map(|(name, has)| has.then(|| self.draft.junction(Junction::Zero, name)))
            .collect()
    }

    /// Bonds a part to the junction of its current. The reading is along that current.
    fn attach(&mut self, branch: &Branch, port: NodeIndex) -> Reading {
        let name = &branch.name;
        let element = match branch.part.clone() {
            Part::Resistor(resistance) => Element::Resistor(resistance),
            Part::Capacitor {
                capacitance,
                initial,
            } => Element::Capacitor {
                capacitance,
                initial,
            },
            Part::Inductor {
                inductance,
                initial,
            } => Element::Inertia {
                inertance: inductance,
                initial,
            },
            Part::VoltageSource(waveform) => {
                return self.source(name, Element::EffortSource(waveform), port);
            }
            Part::CurrentSource(waveform) => {
                return self.source(name, Element::FlowSource(waveform), port);
            }
            Part::Switch {
                gate,
                inverted,
                on,
                off: None,
            } => return self.ideal_switch(name, gate, inverted, on, port),
            Part::Switch {
                gate,
                inverted,
                on,
                off: Some(off),
            } => {
                let (on, off) = if inverted { (off, on) } else { (on, off) };
                Element::SwitchedResistor {
                    switch: gate,
                    on,
                    off,
                }
            }
            Part::Diode { on, off, forward } => {
                let switch = SwitchId(self.gates + self.diodes.len());
                self.diodes.push(name.clone());
                Element::Diode {
                    switch,
                    on,
                    off,
                    forward,
                }
            }
            Part::Winding { core, turns } => {
                let new = |core: &String| self.draft.junction(Junction::Zero, core);
                let core = *self.cores.entry(core).or_insert_with_key(new);
                let (vertex, id) = self.draft.add(name, Element::Transformer(turns));
                self.draft.bond(port, vertex);
                self.draft.bond(vertex, core);
                return Reading {
                    voltage: Probe::effort(id),
                    current: Probe::flow(id),
                };
            }
        };
        self.load(name, element, port)
    }

    fn load(&mut self, name: &str, element: Element, port: NodeIndex) -> Reading {
        let (vertex, id) = self.draft.add(name, element);
        self.draft.bond(port, vertex);
        Reading {
            voltage: Probe::effort(id),
            current: Probe::flow(id),
        }
    }

    fn source(&mut self, name: &str, element: Element, port: NodeIndex) -> Reading {
        let (vertex, id) = self.draft.add(name, element);
        self.draft.bond(vertex, port);
        Reading {
            voltage: -Probe::effort(id),
            current: Probe::flow(id),
        }
    }

    /// A ratio of 0 stops the flow at port 2, so that port faces the circuit.
    fn ideal_switch(
        &mut self,
        name: &str,
        switch: SwitchId,
        inverted: bool,
        resistance: Expr,
        port: NodeIndex,
    ) -> Reading {
        let [on, off] = [!inverted, inverted].map(|closed| Expr::from(f64::from(closed)));
        let (vertex, id) = self
            .draft
            .add(name, Element::ModulatedTransformer { switch, on, off });
        let contact = self.draft.junction(Junction::One, &format!("{name}.Ron"));
        self.draft.bond(contact, vertex);
        self.draft.bond(vertex, port);
        if resistance.as_constant() != Some(0.0) {
            self.load(
                &format!("{name}.Ron"),
                Element::Resistor(resistance),
                contact,
            );
        }
        Reading {
            voltage: -Probe::of(Variable::SecondEffort, id),
            current: Probe::of(Variable::SecondFlow, id),
        }
    }
}
