//! A graph prepared for the solvers, with its switch states compiled as they occur.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use wearout_bondgraph::{
    BondGraph, Column, Drive, Element, Invariants, Probe, Program, Row, Waveform,
};

use super::timing::Timing;
use crate::Error;
use crate::fold::Constants;

const MOST_STATES: usize = 500;
const MOST_SWITCHES: usize = 64;
const MOST_SWITCH_STATES: usize = 4096;

/// The equations of one switch state, with the place of each entry in a stage's matrix.
pub(super) struct Mode {
    pub on: Vec<bool>,
    pub program: Program,
    /// An output of the program, and its offset in the matrix.
    pub plain: Vec<(usize, usize)>,
    /// An output, the offset of its row, and a `Source` or `Slope` column.
    pub driven: Vec<(usize, usize, Column)>,
    pub jumps: bool,
}

/// Shared by all threads. A stage's matrix has a row for each rate of the extended state, then
/// for each probe, each untimed switch's guard and each state's jump.
pub(crate) struct Circuit {
    graph: BondGraph,
    probes: Vec<Probe>,
    typical: Vec<f64>,
    constants: Constants,
    pub(super) averaged: bool,
    pub(super) timing: Timing,
    /// The names of the storage elements.
    pub(super) names: Vec<String>,
    pub(super) initial: Program,
    /// √C or √L for each state, which makes volts and amperes comparable as roots of energy.
    pub(super) scales: Vec<f64>,
    /// The weight of each entry of `M` in a norm that bounds how fast the circuit can move.
    pub(super) norm_weights: Vec<f64>,
    /// The switches that the circuit itself moves, and whether each is a diode.
    pub(super) untimed: Vec<(usize, bool)>,
    modes: Mutex<BTreeMap<Vec<bool>, Arc<Mode>>>,
    invariants: Mutex<BTreeMap<Vec<Vec<bool>>, Arc<Invariants>>>,
}

impl Circuit {
    pub fn new(
        graph: &BondGraph,
        averaged: bool,
        probes: Vec<Probe>,
        typical: &[f64],
        constants: Constants,
    ) -> Result<Self, Error> {
        let (mut names, mut sizes, mut initials) = (Vec::new(), Vec::new(), Vec::new());
        for (_, name, element) in graph.elements() {
            if let Element::Capacitor {
                capacitance: size,
                initial,
            }
            | Element::Inertia {
                inertance: size,
                initial,
            } = element
            {
                names.push(name.to_owned());
                sizes.push(size);
                initials.push(initial);
            }
        }
        for (count, what, limit) in [
            (
                names.len(),
                "the number of capacitors and inductors",
                MOST_STATES,
            ),
            (
                graph.switches().len(),
                "the number of switches and diodes",
                MOST_SWITCHES,
            ),
        ] {
            if count > limit {
                return Err(Error::TooLarge { what, limit });
            }
        }
        let sizes = constants.compile(sizes).evaluate(typical);
        let scales: Vec<f64> = sizes
            .iter()
            .map(|size| size.abs().max(1e-30).sqrt())
            .collect();
        let timing = Timing::new(graph, &constants);
        let (states, size) = (scales.len(), scales.len() + timing.generators());
        let weight = |row: usize, column: usize| match (row < states, column < states) {
            (true, true) => scales[row] / scales[column],
            (false, false) => 1.0,
            _ => 0.0,
        };
        let switches = graph.switches().iter().enumerate();
        Ok(Self {
            graph: graph.clone(),
            probes,
            typical: typical.to_vec(),
            averaged,
            timing,
            names,
            initial: constants.compile(initials),
            norm_weights: (0..size * size)
                .map(|i| weight(i / size, i % size))
                .collect(),
            scales,
            untimed: switches
                .filter(|(_, switch)| !matches!(switch.drive, Drive::Timed { .. }))
                .map(|(index, switch)| (index, matches!(switch.drive, Drive::Natural)))
                .collect(),
            constants,
            modes: Mutex::default(),
            invariants: Mutex::default(),
        })
    }

    /// Whether the circuit moves any switch itself, so that its samples cannot share a schedule.
    pub fn commutates(&self) -> bool {
        !self.untimed.is_empty()
    }

    pub fn states(&self) -> usize {
        self.scales.len()
    }

    /// The length of the extended state.
    pub(super) fn size(&self) -> usize {
        self.states() + self.timing.generators()
    }

    /// The size of some states, as a root of energy.
    pub(super) fn norm(&self, x: impl Iterator<Item = f64>) -> f64 {
        x.zip(&self.scales)
            .map(|(x, scale)| (x * scale).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    pub(super) fn probe_row(&self, probe: usize) -> usize {
        self.size() + probe
    }

    pub(super) fn guard_row(&self, untimed: usize) -> usize {
        self.probe_row(self.probes.len()) + untimed
    }

    pub(super) fn jump_row(&self, state: usize) -> usize {
        self.guard_row(self.untimed.len()) + state
    }

    pub(super) fn switch_name(&self, switch: usize) -> &str {
        &self.graph.switches()[switch].name
    }

    pub(super) fn switches(&self) -> usize {
        self.graph.switches().len()
    }

    /// The variables that the elements and switches read, constants aside.
    pub fn parameters(&self) -> Vec<usize> {
        let mut formulas = Vec::new();
        for (_, _, element) in self.graph.elements() {
            match element {
                Element::Resistor(a) | Element::Transformer(a) | Element::Gyrator(a) => {
                    formulas.push(a)
                }
                Element::Capacitor {
                    capacitance: a,
                    initial: b,
                }
                | Element::Inertia {
                    inertance: a,
                    initial: b,
                }
                | Element::ModulatedTransformer { on: a, off: b, .. }
                | Element::SwitchedResistor { on: a, off: b, .. } => formulas.extend([a, b]),
                Element::Diode {
                    on, off, forward, ..
                } => formulas.extend([on, off, forward]),
                Element::EffortSource(Waveform::Constant(a))
                | Element::FlowSource(Waveform::Constant(a)) => formulas.push(a),
                _ => {}
            }
        }
        for switch in self.graph.switches() {
            if let Drive::Sensed {
                on_above,
                off_below,
                ..
            } = &switch.drive
            {
                formulas.extend([on_above, off_below]);
            }
        }
        let program = self.constants.compile(formulas);
        let vars = program.vars().chain(self.timing.program.vars());
        vars.map(|var| var.0)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    pub(super) fn mode(&self, on: &[bool]) -> Result<Arc<Mode>, Error> {
        let mut modes = self.modes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(mode) = modes.get(on) {
            return Ok(mode.clone());
        }
        if modes.len() == MOST_SWITCH_STATES {
            let what = "the number of switch states that occur";
            return Err(Error::TooLarge {
                what,
                limit: MOST_SWITCH_STATES,
            });
        }
        let mode = Arc::new(self.compile(on)?);
        modes.insert(on.to_vec(), mode.clone());
        Ok(mode)
    }

    /// The sums conserved through these states of the timed switches.
    pub(super) fn invariants<'a>(
        &self,
        timed: impl Iterator<Item = &'a [bool]>,
    ) -> Result<Arc<Invariants>, Error> {
        let mut states = BTreeSet::new();
        for on in timed {
            let mut on = on.to_vec();
            states.insert(on.clone());
            self.untimed
                .iter()
                .for_each(|&(switch, _)| on[switch] = true);
            states.insert(on);
        }
        let states: Vec<_> = states.into_iter().collect();
        let mut known = self
            .invariants
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(invariants) = known.get(&states) {
            return Ok(invariants.clone());
        }
        let invariants = Arc::new(self.graph.invariants(&states, &self.typical)?);
        known.insert(states, invariants.clone());
        Ok(invariants)
    }

    fn compile(&self, on: &[bool]) -> Result<Mode, Error> {
        let equations = self.graph.compile(on, &self.probes, &self.typical)?;
        let program = self.constants.specialise(&equations.program);
        let mut mode = Mode {
            on: on.to_vec(),
            program,
            plain: Vec::new(),
            driven: Vec::new(),
            jumps: false,
        };
        for (output, &(row, column)) in equations.entries.iter().enumerate() {
            mode.jumps |= matches!(row, Row::Jump(_));
            let row = match row {
                Row::Rate(state) => state,
                Row::Probe(probe) => self.probe_row(probe),
                Row::Guard(switch) => {
                    self.guard_row(self.untimed.partition_point(|u| u.0 < switch))
                }
                Row::Jump(state) => self.jump_row(state),
            };
            let offset = row * (self.size() + 1);
            match column {
                Column::State(state) => mode.plain.push((output, offset + state)),
                Column::One => mode.plain.push((output, offset + self.size())),
                Column::Source(_) | Column::Slope(_) => mode.driven.push((output, offset, column)),
            }
        }
        Ok(mode)
    }
}
