//! What can be learnt of a circuit before it is connected, whether it is a network or a graph.

use wearout_bondgraph::{Element, Expr, Gate, Part};

use super::{Ideal, UserGraph};
use crate::template::{Schematic, Socket};
use crate::waveform;

pub(super) enum Form {
    Network(Schematic),
    Graph(UserGraph),
}

impl Form {
    /// The capacitor of this name, if it waits for a model.
    pub fn socket(&self, name: &str) -> Option<&Socket> {
        match self {
            Self::Network(schematic) => schematic.sockets.iter().find(|socket| socket.name == name),
            Self::Graph(_) => None,
        }
    }

    /// The capacitors and the inductors.
    pub fn storage(&self) -> (Vec<Ideal>, Vec<String>) {
        let (mut capacitors, mut inductors) = (Vec::new(), Vec::new());
        let ideal =
            |name: &String, capacitance: Option<&Expr>, series_resistance, initial: &Expr| Ideal {
                name: name.clone(),
                capacitance: capacitance.cloned(),
                series_resistance,
                initial: initial.clone(),
            };
        match self {
            Self::Network(schematic) => {
                for branch in &schematic.network.branches {
                    match &branch.part {
                        Part::Capacitor {
                            capacitance,
                            initial,
                        } => {
                            let capacitance =
                                Some(capacitance).filter(|_| self.socket(&branch.name).is_none());
                            capacitors.push(ideal(
                                &branch.name,
                                capacitance,
                                branch.series_resistance.clone(),
                                initial,
                            ));
                        }
                        Part::Inductor { .. } => inductors.push(branch.name.clone()),
                        _ => {}
                    }
                }
            }
            Self::Graph(graph) => {
                for (name, element) in &graph.elements {
                    match element {
                        Element::Capacitor {
                            capacitance,
                            initial,
                        } => capacitors.push(ideal(name, Some(capacitance), None, initial)),
                        Element::Inertia { .. } => inductors.push(name.clone()),
                        _ => {}
                    }
                }
            }
        }
        (capacitors, inductors)
    }

    pub fn periods_s(&self) -> Vec<Expr> {
        let network = match self {
            Self::Network(schematic) => &schematic.network,
            Self::Graph(graph) => return graph.periods_s(),
        };
        let gates = network.gates.iter().filter_map(|(_, gate)| match gate {
            Gate::Timed { period, .. } => period.clone(),
            Gate::Sensed { .. } => None,
        });
        let sources = network
            .branches
            .iter()
            .filter_map(|branch| match &branch.part {
                Part::VoltageSource(source) | Part::CurrentSource(source) => {
                    waveform::period_s(source)
                }
                _ => None,
            });
        gates.chain(sources).collect()
    }

    pub fn check_averaging(&self) -> Result<(), String> {
        let (untimed, has_switch) = match self {
            Self::Network(Schematic { network, .. }) => {
                let diode = network
                    .branches
                    .iter()
                    .find(|branch| matches!(branch.part, Part::Diode { .. }));
                let sensed = network
                    .gates
                    .iter()
                    .find(|gate| matches!(gate.1, Gate::Sensed { .. }));
                (
                    diode
                        .map(|diode| &diode.name)
                        .or(sensed.map(|gate| &gate.0)),
                    !network.gates.is_empty(),
                )
            }
            Self::Graph(graph) => (graph.diode(), graph.has_switch()),
        };
        match untimed {
            Some(name) => Err(format!(
                "{name} switches by itself, so the time in each switch state is not known in \
                 advance and cannot be averaged; use synchronous switches, or remove `averaged`"
            )),
            None if has_switch => Ok(()),
            None => Err("this circuit has no switch states to average; remove `averaged`".into()),
        }
    }
}
