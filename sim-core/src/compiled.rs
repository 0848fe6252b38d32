//! A system turned into flat programs, shared by all threads.

use std::collections::BTreeSet;
use std::ops::Range;

use wearout_bondgraph::{Element, Expr, Probe, Program};

use crate::fast::{Circuit, Demand};
use crate::fold::{Assignments, Constants};
use crate::system::Role;
use crate::{Error, Limit, System, Worst};

/// Even far from any pole, a runaway rate must not carry a state far in one step.
const LEAST_STEEPNESS: f64 = 0.5;

pub(crate) struct Regulator {
    pub var: usize,
    pub range: (f64, f64),
    pub error: Program,
}

/// Where each kind of output is in [`Compiled::report`]. The signals come first.
pub(crate) struct ReportLayout {
    pub signals: usize,
    /// For each limit: below zero when it is broken.
    pub margins: Range<usize>,
    pub watches: Range<usize>,
    /// Under a profile, for each signal: highest in the condition at which it is reported.
    pub severities: Range<usize>,
}

pub(crate) struct Compiled {
    pub circuit: Circuit,
    /// The variables that the circuit reads, and those among them that are defined by formulas.
    pub parameters: Vec<usize>,
    pub settings: Assignments,
    /// The size of each changing resistor and store, signed so that the nominal one is positive.
    pub sizes: (Vec<String>, Program),
    pub balances: Assignments,
    pub regulator: Option<Regulator>,
    pub when_new: Assignments,
    /// The slow states and their values when new.
    pub states: Assignments,
    /// The part of each slow state.
    pub owners: Vec<usize>,
    /// Each state's rate, and then its steepness: one over the distance in which it
    /// could change the circuit beyond recognition.
    pub rates: Program,
    pub reserves: Program,
    pub parts: usize,
    pub report: Program,
    pub layout: ReportLayout,
    pub signal_names: Vec<String>,
    /// What the rates need measured, unless they can do without the circuit.
    pub ageing_demand: Option<Demand>,
    pub full_demand: Demand,
}

impl Compiled {
    pub fn new(system: &System, typical: &[f64]) -> Result<Self, Error> {
        let constants = Constants::of(system);
        let expand = |formulas: Vec<Expr>| constants.expand(system, &formulas);
        let assign = |pairs: Vec<(usize, &Expr)>| constants.assignments(system, pairs);
        let balances = assign(
            system
                .balances
                .iter()
                .map(|b| (b.var.0, &b.equals))
                .collect(),
        );
        let regulator = system.control.as_ref().map(|control| Regulator {
            var: control.var.0,
            range: control.range,
            error: expand(vec![control.error.clone()]),
        });
        let steepness = system.slow_states().map(|state| {
            let to_pole = |pole| 1.0 / (Expr::from(state.var) - pole).abs().max(1e-9);
            state.pole.as_ref().map_or(0.0.into(), to_pole) + LEAST_STEEPNESS
        });
        let rates = expand(
            system
                .slow_states()
                .map(|state| state.rate.clone())
                .chain(steepness)
                .collect(),
        );

        let solved = |var: usize| {
            matches!(system.variables[var].1, Role::Measured(..))
                || balances.vars.contains(&var)
                || regulator
                    .as_ref()
                    .is_some_and(|regulator| regulator.var == var)
        };
        let ageing_needs_circuit = rates.vars().any(|var| solved(var.0));
        let ageing_programs = [&rates, &balances.program]
            .into_iter()
            .chain(regulator.iter().map(|r| &r.error));
        let ageing_reads: BTreeSet<usize> = ageing_programs
            .flat_map(Program::vars)
            .map(|var| var.0)
            .collect();
        let (probes, ageing_demand, full_demand) = demands(system, &ageing_reads);

        let circuit = Circuit::new(
            &system.graph,
            system.averaged,
            probes,
            typical,
            constants.clone(),
        )?;
        let parameters = circuit.parameters();
        let (report, layout) = report(system);
        let when_new = system.roles().filter_map(|(var, role)| match role {
            Role::WhenNew(formula) => Some((var, formula)),
            _ => None,
        });
        let owners = system
            .parts
            .iter()
            .enumerate()
            .flat_map(|(index, part)| part.states.iter().map(move |_| index));
        Ok(Self {
            circuit,
            settings: assign(
                system
                    .definitions()
                    .filter(|(var, _)| parameters.contains(var))
                    .collect(),
            ),
            parameters,
            sizes: sizes(system, &constants, typical),
            balances,
            regulator,
            when_new: assign(when_new.collect()),
            states: assign(
                system
                    .slow_states()
                    .map(|state| (state.var.0, &state.initial))
                    .collect(),
            ),
            owners: owners.collect(),
            rates,
            reserves: expand(
                system
                    .parts
                    .iter()
                    .map(|part| part.reserve.clone())
                    .collect(),
            ),
            parts: system.parts.len(),
            report: expand(report),
            layout,
            signal_names: system
                .signals
                .iter()
                .map(|signal| signal.name.clone())
                .collect(),
            ageing_demand: ageing_needs_circuit.then_some(ageing_demand),
            full_demand,
        })
    }
}

fn sizes(system: &System, constants: &Constants, typical: &[f64]) -> (Vec<String>, Program) {
    let (mut builder, mut names, mut formulas) = (constants.builder(), Vec::new(), Vec::new());
    for (_, name, element) in system.graph.elements() {
        let sizes = match element {
            Element::Resistor(size)
            | Element::Capacitor {
                capacitance: size, ..
            }
            | Element::Inertia {
                inertance: size, ..
            } => vec![size],
            Element::SwitchedResistor { on, off, .. } | Element::Diode { on, off, .. } => {
                vec![on, off]
            }
            _ => continue,
        };
        for size in sizes {
            let value = builder.lower(size);
            if builder.as_constant(value).is_none() {
                names.push(name.to_owned());
                formulas.push(if size.evaluate(typical) < 0.0 {
                    -size
                } else {
                    size.clone()
                });
            }
        }
    }
    (names, constants.compile(&formulas))
}

/// The distinct probes, the statistics among `ageing_reads`, and all statistics.
fn demands(system: &System, ageing_reads: &BTreeSet<usize>) -> (Vec<Probe>, Demand, Demand) {
    let (mut probes, mut ageing, mut full) = (Vec::new(), Demand::default(), Demand::default());
    for (var, role) in system.roles() {
        let Role::Measured(probe, statistic) = role else {
            continue;
        };
        let index = probes
            .iter()
            .position(|known| known == probe)
            .unwrap_or_else(|| {
                probes.push(probe.clone());
                probes.len() - 1
            });
        full.add(var, index, statistic);
        if ageing_reads.contains(&var) {
            ageing.add(var, index, statistic);
        }
    }
    (probes, ageing, full)
}

fn report(system: &System) -> (Vec<Expr>, ReportLayout) {
    let mut formulas: Vec<Expr> = system
        .signals
        .iter()
        .map(|signal| signal.value.clone())
        .collect();
    let mut append = |more: Vec<Expr>| {
        formulas.extend_from_slice(&more);
        formulas.len() - more.len()..formulas.len()
    };
    let margins = append(
        system
            .limits
            .iter()
            .map(|limit| margin(system, limit))
            .collect(),
    );
    let watches = append(
        system
            .watches
            .iter()
            .map(|watch| watch.value.clone())
            .collect(),
    );
    let severities = system
        .signals
        .iter()
        .enumerate()
        .filter(|_| system.profile.is_some())
        .map(|(index, signal)| {
            let limits = system.limits.iter().filter(|limit| limit.signal == index);
            let broken = limits
                .map(|limit| -margin(system, limit))
                .reduce(|a, b| a.max(b));
            broken.unwrap_or_else(|| match signal.worst {
                Worst::Highest => signal.value.clone(),
                Worst::Lowest => -&signal.value,
                Worst::FarthestFromZero => signal.value.abs(),
                Worst::NearestToZero => -signal.value.abs(),
            })
        });
    let severities = append(severities.collect());
    (
        formulas,
        ReportLayout {
            signals: system.signals.len(),
            margins,
            watches,
            severities,
        },
    )
}

/// How far a signal is inside its limit, as a share of the bound.
fn margin(system: &System, limit: &Limit) -> Expr {
    let value = &system.signals[limit.signal].value;
    let share = |room: Expr, bound: &Expr| room * (1.0 / (bound.abs() + 1e-12));
    let above = limit.min.iter().map(|min| share(value - min, min));
    let below = limit.max.iter().map(|max| share(max - value, max));
    above
        .chain(below)
        .reduce(|a, b| a.min(b))
        .unwrap_or_else(|| 1.0.into())
}
