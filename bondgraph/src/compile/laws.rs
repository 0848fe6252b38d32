//! What each element imposes in one switch state.

use std::collections::HashMap;

use petgraph::graph::NodeIndex;

use super::algebra::{Algebra, Symbol};
use super::fingerprint::Fingerprint;
use super::form::Form;
use crate::{BondGraph, Column, Element, Error, Expr, Waveform};

/// Effort or flow. As a number, its place among the two variables of a bond or port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Effort = 0,
    Flow = 1,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Effort => Self::Flow,
            Self::Flow => Self::Effort,
        }
    }
}

/// The law of a one-port.
#[derive(Clone, Debug)]
pub(super) enum Law {
    /// A source, or with a value of zero a short or an open end.
    Fixed { side: Side, value: Form },
    /// `e = resistance·f + offset`.
    Resistive { resistance: Symbol, offset: Symbol },
    /// `size` times the rate of `side` is the other variable.
    Store {
        side: Side,
        size: Symbol,
        state: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Port {
    pub element: NodeIndex,
    pub law: Law,
}

/// The laws of a graph in one switch state.
#[derive(Default)]
pub(super) struct Laws {
    pub ports: Vec<Port>,
    pub ratios: HashMap<NodeIndex, Symbol>,
    /// The element of each state. One of no size is a short or an open end, with its state at zero.
    pub states: Vec<NodeIndex>,
    /// The sources that are not constant.
    pub sources: Vec<NodeIndex>,
}

/// What to make of a resistance or ratio that is a variable, but is zero at the typical values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Zeros {
    MayVary,
    Literal,
}

/// A graph at its typical values.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub graph: &'a BondGraph,
    pub typical: &'a [f64],
    pub zeros: Zeros,
}

impl Subject<'_> {
    pub fn name(&self, element: NodeIndex) -> &str {
        &self.graph.graph[element].0
    }

    pub fn laws(&self, algebra: &mut Algebra, on: &[bool]) -> Result<Laws, Error> {
        let mut laws = Laws::default();
        for (id, _, element) in self.graph.elements() {
            let mut reader = Reader {
                subject: self,
                algebra,
                element: id.0,
            };
            let law = match element {
                Element::Zero | Element::One => continue,
                Element::Transformer(ratio) | Element::Gyrator(ratio) => {
                    laws.ratios.insert(id.0, reader.ratio(ratio)?);
                    continue;
                }
                Element::ModulatedTransformer {
                    switch,
                    on: closed,
                    off,
                } => {
                    laws.ratios
                        .insert(id.0, reader.ratio(if on[switch.0] { closed } else { off })?);
                    continue;
                }
                Element::Resistor(resistance) => reader.resistive("", resistance, Symbol::ZERO)?,
                Element::SwitchedResistor {
                    switch, on: closed, ..
                } if on[switch.0] => reader.resistive(".Ron", closed, Symbol::ZERO)?,
                Element::Diode {
                    switch,
                    on: slope,
                    off,
                    forward,
                } if on[switch.0] => {
                    // The two lines meet at the forward effort, so the current has no step there.
                    let offset = reader.finite(".Vfwd", &(forward * (1.0 - slope / off)))?;
                    reader.resistive(".Ron", slope, offset)?
                }
                Element::SwitchedResistor { off, .. } | Element::Diode { off, .. } => {
                    reader.resistive(".Roff", off, Symbol::ZERO)?
                }
                Element::Capacitor { capacitance, .. } => {
                    reader.store(Side::Effort, capacitance, &mut laws.states)?
                }
                Element::Inertia { inertance, .. } => {
                    reader.store(Side::Flow, inertance, &mut laws.states)?
                }
                Element::EffortSource(waveform) => {
                    reader.source(Side::Effort, waveform, &mut laws.sources)?
                }
                Element::FlowSource(waveform) => {
                    reader.source(Side::Flow, waveform, &mut laws.sources)?
                }
            };
            laws.ports.push(Port { element: id.0, law });
        }
        Ok(laws)
    }
}

/// Turns the formulas of one element into symbols.
struct Reader<'a> {
    subject: &'a Subject<'a>,
    algebra: &'a mut Algebra,
    element: NodeIndex,
}

impl Reader<'_> {
    fn typical(&self, formula: &Expr) -> f64 {
        formula
            .as_constant()
            .unwrap_or_else(|| formula.evaluate(self.subject.typical))
    }

    fn is_zero(&self, formula: &Expr) -> bool {
        match self.subject.zeros {
            Zeros::MayVary => formula.as_constant() == Some(0.0),
            Zeros::Literal => self.typical(formula) == 0.0,
        }
    }

    fn refuse(&self, fault: String) -> Error {
        Error::Value {
            element: self.subject.name(self.element).into(),
            fault,
        }
    }

    fn leaf(&mut self, suffix: &str, formula: &Expr, print: Fingerprint) -> Result<Symbol, Error> {
        let typical = self.typical(formula);
        if !typical.is_finite() {
            return Err(self.refuse("has a value that is not a finite number".into()));
        }
        let name = format!("{}{suffix}", self.subject.name(self.element));
        Ok(self.algebra.leaf(name, formula, typical, print))
    }

    /// A value that is taken to have no relation with any other.
    fn finite(&mut self, suffix: &str, formula: &Expr) -> Result<Symbol, Error> {
        if formula.as_constant() == Some(0.0) {
            return Ok(Symbol::ZERO);
        }
        let role = suffix
            .bytes()
            .fold(0, |role, byte| role << 8 | u64::from(byte));
        self.leaf(
            suffix,
            formula,
            Fingerprint::arbitrary([self.element.index() as u64, role, 0]),
        )
    }

    /// Ratios keep their relations, on which the rank of a loop of transformers depends.
    fn ratio(&mut self, formula: &Expr) -> Result<Symbol, Error> {
        if self.is_zero(formula) {
            return Ok(Symbol::ZERO);
        }
        self.leaf(
            "",
            formula,
            Fingerprint::of_formula(formula, &mut HashMap::new()),
        )
    }

    fn resistive(&mut self, suffix: &str, resistance: &Expr, offset: Symbol) -> Result<Law, Error> {
        Ok(if self.is_zero(resistance) {
            Law::Fixed {
                side: Side::Effort,
                value: Form::known(offset, Column::One),
            }
        } else if self.typical(resistance).is_infinite() {
            Law::Fixed {
                side: Side::Flow,
                value: Form::default(),
            }
        } else {
            Law::Resistive {
                resistance: self.finite(suffix, resistance)?,
                offset,
            }
        })
    }

    fn store(
        &mut self,
        side: Side,
        size: &Expr,
        states: &mut Vec<NodeIndex>,
    ) -> Result<Law, Error> {
        states.push(self.element);
        match self.typical(size) {
            0.0 => Ok(Law::Fixed {
                side: side.other(),
                value: Form::default(),
            }),
            size @ ..0.0 => Err(self.refuse(format!(
                "is {size:e}, but what stores energy cannot be negative"
            ))),
            _ => Ok(Law::Store {
                side,
                size: self.finite("", size)?,
                state: states.len() - 1,
            }),
        }
    }

    fn source(
        &mut self,
        side: Side,
        waveform: &Waveform,
        sources: &mut Vec<NodeIndex>,
    ) -> Result<Law, Error> {
        let value = if let Waveform::Constant(value) = waveform {
            Form::known(self.finite("", value)?, Column::One)
        } else {
            sources.push(self.element);
            Form::known(Symbol::ONE, Column::Source(sources.len() - 1))
        };
        Ok(Law::Fixed { side, value })
    }
}
