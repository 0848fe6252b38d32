//! Causality: which variable each one-port gives the junction structure, and what it gets back.
//!
//! The junctions and two-ports make one linear relation between the variables of the ports. Ports
//! choose in order of rank, and a port has its way unless earlier choices have already fixed that
//! variable. Rank is tested by elimination, so loops of junctions need no special care. Since the
//! structure conserves power, a port that is refused depends only on ports of higher rank.

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use super::algebra::{Algebra, Symbol};
use super::elimination::{Elimination, Halt};
use super::form::{Form, Term};
use super::laws::{Law, Laws, Side, Subject};
use crate::{Element, Error, Probe, Variable};

/// The last rank.
const RESISTIVE: u8 = 3;

/// Resistances within this ratio may choose in any order, at a cost of at most two digits.
const ALIKE: f64 = 100.0;

/// The solved junction structure. The unknowns of its forms are the inputs of the ports.
pub(super) struct Causality<'a> {
    pub subject: Subject<'a>,
    pub laws: Laws,
    /// For each port, the variable that it gives.
    pub gives: Vec<Side>,
    /// For each port, the variable that it gets.
    pub outputs: Vec<Form>,
    /// Over two variables for each bond, then two for each port.
    structure: Elimination,
}

impl Law {
    /// What it would rather give: a store its state, and a resistance its effort, with no division.
    pub fn prefers(&self) -> Side {
        match self {
            Self::Fixed { side, .. } | Self::Store { side, .. } => *side,
            Self::Resistive { .. } => Side::Effort,
        }
    }

    /// Large stores and small resistances come first, which keeps every later division benign.
    fn rank(&self, algebra: &Algebra) -> (u8, f64) {
        match self {
            Self::Fixed { value, .. } => (u8::from(!value.is_zero()), 0.0),
            Self::Store { size, .. } => (2, -algebra.typical(*size)),
            Self::Resistive { resistance, .. } => (RESISTIVE, algebra.typical(*resistance).abs()),
        }
    }
}

impl<'a> Causality<'a> {
    pub fn assign(subject: Subject<'a>, algebra: &mut Algebra, on: &[bool]) -> Result<Self, Error> {
        let laws = subject.laws(algebra, on)?;
        let variables = 2 * (subject.graph.graph.edge_count() + laws.ports.len());
        let structure = Elimination::new(structure_rows(&subject, algebra, &laws), variables);
        let gives = laws.ports.iter().map(|port| port.law.prefers()).collect();
        let mut causality = Self {
            subject,
            laws,
            gives,
            outputs: Vec::new(),
            structure,
        };
        causality
            .choose(algebra)
            .map_err(|halt| halt.blame(|_| causality.two_ports()))?;
        let gets = |port| causality.port_variable(port, causality.gives[port].other());
        let outputs: Vec<_> = (0..causality.gives.len())
            .map(|port| Form::unknown(Symbol::ONE, gets(port)))
            .collect();
        causality.outputs = causality.in_inputs(algebra, &outputs)?;
        for (index, port) in causality.laws.ports.iter().enumerate() {
            // Shorts in a loop, or open ends in a row, agree with each other.
            if matches!(&port.law, Law::Fixed { value, .. } if !value.is_zero())
                && !causality.has_its_way(index)
            {
                return Err(causality.conflict(algebra, index)?);
            }
        }
        Ok(causality)
    }

    pub fn has_its_way(&self, port: usize) -> bool {
        self.gives[port] == self.laws.ports[port].law.prefers()
    }

    pub fn port_name(&self, port: usize) -> String {
        self.subject.name(self.laws.ports[port].element).into()
    }

    /// Each probe in terms of the ports' inputs.
    pub fn read(&self, algebra: &mut Algebra, probes: &[Probe]) -> Result<Vec<Form>, Error> {
        let mut sums = vec![Form::default(); probes.len()];
        for (sum, probe) in sums.iter_mut().zip(probes) {
            for &(weight, variable, element) in &probe.0 {
                let weight = algebra.number(weight);
                sum.add_term(
                    algebra,
                    weight,
                    Term::Unknown(self.variable(variable, element.0)?),
                );
            }
        }
        self.in_inputs(algebra, &sums)
    }

    fn choose(&mut self, algebra: &mut Algebra) -> Result<(), Halt> {
        self.structure
            .eliminate_all(algebra, 0..self.port_variable(0, Side::Effort))?;
        let ranks: Vec<_> = self
            .laws
            .ports
            .iter()
            .map(|port| port.law.rank(algebra))
            .collect();
        let mut order: Vec<_> = (0..ranks.len()).collect();
        order.sort_by(|&a, &b| {
            ranks[a]
                .0
                .cmp(&ranks[b].0)
                .then(ranks[a].1.total_cmp(&ranks[b].1))
        });
        let (strict, mut resistances) =
            order.split_at(order.partition_point(|&port| ranks[port].0 < RESISTIVE));
        for &port in strict {
            self.offer(algebra, port)?;
        }
        while let Some(&least) = resistances.first() {
            let alike =
                resistances.partition_point(|&port| ranks[port].1 <= ALIKE * ranks[least].1);
            let mut waiting = resistances[..alike].to_vec();
            resistances = &resistances[alike..];
            // Those next to what is settled go first. That keeps loops short, and a ladder sparse.
            while !waiting.is_empty() {
                let distance = |&port: &usize| {
                    self.structure
                        .rows_with(self.port_variable(port, Side::Flow))
                        .max(1)
                };
                let nearest = waiting.iter().map(distance).min();
                for port in waiting
                    .extract_if(.., |port| Some(distance(port)) == nearest)
                    .collect::<Vec<_>>()
                {
                    self.offer(algebra, port)?;
                }
            }
        }
        Ok(())
    }

    /// Lets a port give the variable that it prefers, or else the other.
    fn offer(&mut self, algebra: &mut Algebra, port: usize) -> Result<(), Halt> {
        let wanted = self.gives[port];
        if !self
            .structure
            .eliminate(algebra, self.port_variable(port, wanted.other()))?
        {
            self.structure
                .eliminate(algebra, self.port_variable(port, wanted))?;
            self.gives[port] = wanted.other();
        }
        Ok(())
    }

    fn port_variable(&self, port: usize, side: Side) -> usize {
        2 * (self.subject.graph.graph.edge_count() + port) + side as usize
    }

    fn variable(&self, variable: Variable, element: NodeIndex) -> Result<usize, Error> {
        let graph = &self.subject.graph.graph;
        let (side, second) = match variable {
            Variable::Effort => (Side::Effort, false),
            Variable::Flow => (Side::Flow, false),
            Variable::SecondEffort => (Side::Effort, true),
            Variable::SecondFlow => (Side::Flow, true),
        };
        let bond = |direction| {
            graph
                .first_edge(element, direction)
                .map(|bond| 2 * bond.index() + side as usize)
        };
        let port = self
            .laws
            .ports
            .binary_search_by_key(&element, |port| port.element);
        let found = match (&graph[element].1, variable) {
            (Element::Zero, Variable::Effort) | (Element::One, Variable::Flow) => {
                bond(Incoming).or(bond(Outgoing))
            }
            _ if self.laws.ratios.contains_key(&element) => {
                bond(if second { Outgoing } else { Incoming })
            }
            _ => port
                .ok()
                .filter(|_| !second)
                .map(|port| self.port_variable(port, side)),
        };
        found.ok_or_else(|| Error::Bonds {
            element: self.subject.name(element).into(),
            fault: "has no such variable: a 0-junction has only an effort of its own, and a \
                    1-junction only a flow"
                .into(),
        })
    }

    /// Sums of the structure's variables as sums of the ports' inputs. What the structure leaves
    /// free, such as the potential of a section cut off by open switches, is taken to be zero.
    fn in_inputs(&self, algebra: &mut Algebra, sums: &[Form]) -> Result<Vec<Form>, Error> {
        let values = self
            .structure
            .values(algebra, sums.iter().flat_map(Form::unknowns))?;
        let first = self.port_variable(0, Side::Effort);
        let convert = |sum: &Form| {
            let free = sum.substituted(algebra, |variable| values[variable].as_ref());
            let mut inputs = Form::default();
            for variable in free.unknowns().filter(|&variable| variable >= first) {
                inputs.add_term(
                    algebra,
                    free.coefficient(variable),
                    Term::Unknown((variable - first) / 2),
                );
            }
            inputs
        };
        Ok(sums.iter().map(convert).collect())
    }

    fn two_ports(&self) -> Vec<String> {
        let elements = self.subject.graph.elements();
        let two_ports = elements.filter(|(id, ..)| self.laws.ratios.contains_key(&id.0));
        two_ports.map(|(_, name, _)| name.into()).collect()
    }

    /// Names the elements that the undetermined variable of a refused source passes through.
    fn conflict(&self, algebra: &mut Algebra, port: usize) -> Result<Error, Error> {
        let graph = &self.subject.graph.graph;
        let variables: Vec<_> = (0..2 * graph.edge_count())
            .map(|v| Form::unknown(Symbol::ONE, v))
            .collect();
        let mut involved = vec![false; graph.node_count()];
        for (bond, pair) in graph
            .edge_references()
            .zip(self.in_inputs(algebra, &variables)?.chunks(2))
        {
            if pair.iter().any(|form| !form.coefficient(port).is_zero()) {
                involved[bond.source().index()] = true;
                involved[bond.target().index()] = true;
            }
        }
        let elements = self.subject.graph.elements();
        let elements = elements
            .filter(|(id, _, element)| involved[id.0.index()] && !element.kind().is_junction());
        let elements = elements.map(|(_, name, _)| name.into()).collect();
        Ok(match self.laws.ports[port].law.prefers() {
            Side::Effort => Error::EffortConflict { elements },
            Side::Flow => Error::FlowConflict { elements },
        })
    }
}

/// The equations of the junctions and two-ports, and those that tie each port to its bond.
fn structure_rows(subject: &Subject, algebra: &mut Algebra, laws: &Laws) -> Vec<Form> {
    use Side::{Effort, Flow};
    const ONE: Symbol = Symbol::ONE;
    let graph = &subject.graph.graph;
    let mut rows = Vec::new();
    let mut equate = |terms: &[(Symbol, usize, Side)]| {
        let row: &mut Form = rows.push_mut(Form::default());
        for &(coefficient, pair, side) in terms {
            row.add_term(
                algebra,
                coefficient,
                Term::Unknown(2 * pair + side as usize),
            );
        }
    };
    let mut port = graph.edge_count();
    for (id, _, element) in subject.graph.elements() {
        let inward = graph
            .edges_directed(id.0, Incoming)
            .map(|bond| (ONE, bond.id().index()));
        let outward = graph
            .edges_directed(id.0, Outgoing)
            .map(|bond| (-ONE, bond.id().index()));
        let bonds: Vec<_> = inward.chain(outward).collect();
        let (sign, first) = bonds[0];
        if element.kind().is_junction() {
            let common = if matches!(element, Element::Zero) {
                Effort
            } else {
                Flow
            };
            for &(_, bond) in &bonds[1..] {
                equate(&[(ONE, first, common), (-ONE, bond, common)]);
            }
            equate(
                &bonds
                    .iter()
                    .map(|&(sign, bond)| (sign, bond, common.other()))
                    .collect::<Vec<_>>(),
            );
        } else if let Some(&ratio) = laws.ratios.get(&id.0) {
            let image = if matches!(element, Element::Gyrator(_)) {
                Flow
            } else {
                Effort
            };
            equate(&[(ONE, first, Effort), (-ratio, bonds[1].1, image)]);
            equate(&[(ONE, bonds[1].1, image.other()), (-ratio, first, Flow)]);
        } else {
            // A bond out of a passive element is read as if it pointed in.
            let is_source = matches!(element, Element::EffortSource(_) | Element::FlowSource(_));
            let on_one = graph
                .neighbors(id.0)
                .any(|next| matches!(graph[next].1, Element::One));
            let turned = if on_one { Effort } else { Flow };
            for side in [Effort, Flow] {
                let sign = if side == turned && !is_source {
                    sign
                } else {
                    ONE
                };
                equate(&[(sign, first, side), (-ONE, port, side)]);
            }
            port += 1;
        }
    }
    rows
}
