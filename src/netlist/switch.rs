//! Voltage-controlled switches, and how each comes by its gate.
//!
//! Where sources alone set the control voltage, and at most one of them varies, the switch follows
//! a schedule and those sources leave the circuit. Any other control voltage is sensed.

use std::collections::{HashMap, HashSet};

use wearout_bondgraph::{GROUND, Gate, Network, Part, SwitchId};

use super::cards::Card;
use super::expand::{Circuit, Line};
use super::fields::Fields;
use super::schedule::{Schedule, Thresholds};
use super::scope::{Run, Scope};
use super::source::Wave;
use super::value::Value;
use super::wiring::Wiring;
use crate::input::Fault;

const FORM: &str = "Sname node node control+ control- model";
const MAX_SWITCHES: usize = 1000;

/// SPICE's own 1 TΩ would cost three more digits and change no answer.
pub(super) const DEFAULT_OFF_OHM: f64 = 1e9;
/// Stands for zero, with which two that conduct together for an instant would have no solution.
pub(super) const LEAST_ON_OHM: f64 = 1e-6;

pub(super) struct Resistances {
    pub on: Value,
    pub off: Value,
}

pub(super) fn resistances(fields: &mut Fields, scope: &Scope) -> Result<Resistances, Fault> {
    let on = scope.magnitude(fields, "ron")?.unwrap_or(1.0.into());
    let off = scope
        .magnitude(fields, "roff")?
        .unwrap_or(DEFAULT_OFF_OHM.into());
    let [on, off] = [on, off].map(|value| {
        if value.central == 0.0 {
            value.max(LEAST_ON_OHM)
        } else {
            value
        }
    });
    Ok(Resistances { on, off })
}

/// A switch that waits for the rest of the circuit. Until then its branch has no gate.
pub(super) struct Switch {
    branch: usize,
    control: [String; 2],
    resistances: Resistances,
    thresholds: Thresholds,
    card: Card,
}

pub(super) fn switch(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    let ([plus, minus, above, below], mut fields) = circuit.terminals(line, FORM)?;
    let model = fields
        .take_word()
        .ok_or_else(|| Fault::new(format!("a node or the model is missing; expected {FORM}")))?;
    fields.ignore(&["on", "off"]);
    let (resistances, thresholds) = line.instance.scope.model(
        model,
        "SW(Ron=20m Vt=0.5)",
        |kind, fields, scope| match kind {
            "sw" | "vswitch" => read_model(fields, scope, kind == "vswitch"),
            _ => Err(line
                .card
                .fault(format!("{model} is a model of type `{kind}`; expected SW"))
                .at_key(&line.name)),
        },
    )?;
    if circuit.switches.len() == MAX_SWITCHES {
        return Err(Fault::new(format!(
            "the circuit passes the limit of {MAX_SWITCHES} switches"
        )));
    }
    let branch = circuit.network.branches.len();
    circuit.add(
        &line.name,
        &[plus, minus],
        Part::Switch {
            gate: SwitchId(0),
            inverted: false,
            on: 0.0.into(),
            off: None,
        },
    );
    circuit.switches.push(Switch {
        branch,
        control: [above, below],
        resistances,
        thresholds,
        card: line.card.clone(),
    });
    fields.finish(FORM)
}

/// A smooth change, from `Voff` to `Von` or by a negative `Vh`, becomes a step at its middle.
fn read_model(
    mut fields: Fields,
    scope: &Scope,
    is_smooth: bool,
) -> Result<(Resistances, Thresholds), Fault> {
    let mut resistances = resistances(&mut fields, scope)?;
    let (on, off) = (
        scope.setting(&mut fields, "von")?,
        scope.setting(&mut fields, "voff")?,
    );
    let middle = match scope.setting(&mut fields, "vt")? {
        None if is_smooth || on.is_some() || off.is_some() => {
            let (on, off) = (on.unwrap_or(1.0.into()), off.unwrap_or(0.0.into()));
            if on.central < off.central {
                std::mem::swap(&mut resistances.on, &mut resistances.off);
            }
            (on + off) / 2.0
        }
        given => given.unwrap_or(0.0.into()),
    };
    let hysteresis = scope
        .setting(&mut fields, "vh")?
        .unwrap_or(0.0.into())
        .max(0.0);
    for key in ["vser", "lser"] {
        if scope
            .setting(&mut fields, key)?
            .is_some_and(|value| value.central != 0.0)
        {
            return Err(Fault::new(format!(
                "`{key}` is not supported; put a part in series with the switch"
            )));
        }
    }
    fields.ignore(&["level", "noiseless"]);
    fields.finish("SW(Ron= Roff= Vt= Vh=)")?;
    Ok((
        resistances,
        Thresholds {
            on_above: &middle + &hysteresis,
            off_below: middle - hysteresis,
        },
    ))
}

pub(super) fn connect_gates(circuit: &mut Circuit, run: &Run) -> Result<(), Fault> {
    let wiring = Wiring::of(&circuit.network.branches);
    let unloaded = wiring.dead_ends(|_| true, &HashSet::new());
    let (mut gate_drive, mut sensed_nodes) = (HashSet::new(), HashSet::new());
    let (mut gates, mut parts) = (Network::default(), Vec::new());
    for switch in &circuit.switches {
        let name = &circuit.network.branches[switch.branch].name;
        let [plus, minus] = &switch.control;
        if let Some(node) = switch
            .control
            .iter()
            .find(|node| *node != GROUND && !wiring.at.contains_key(node.as_str()))
        {
            return Err(switch
                .card
                .fault(format!("nothing is connected to its control node {node}"))
                .at_key(name));
        }
        let path = wiring.fixed_path(plus, minus, &unloaded);
        let schedule = path
            .as_ref()
            .and_then(|path| schedule(path, &circuit.sources, &switch.thresholds));
        let Resistances { on, off } = &switch.resistances;
        let (gate, inverted) = match schedule {
            None => {
                sensed_nodes.extend([plus.as_str(), minus.as_str()]);
                let Thresholds {
                    on_above,
                    off_below,
                } = switch.thresholds.clone();
                (
                    Gate::Sensed {
                        plus: plus.clone(),
                        minus: minus.clone(),
                        on_above: on_above.into(),
                        off_below: off_below.into(),
                    },
                    false,
                )
            }
            Some(schedule) => {
                gate_drive.extend(path.into_iter().flatten().map(|(branch, _)| branch));
                match schedule {
                    Schedule::Timed { gate, inverted } => (gate, inverted),
                    Schedule::Steady { closed, is_driven } => {
                        if is_driven {
                            let state = if closed.central > 0.0 {
                                "opens"
                            } else {
                                "closes"
                            };
                            let warning = switch.card.fault(format!(
                                "it never {state}, as its control voltage does not cross Vt ± Vh"
                            ));
                            run.warnings.borrow_mut().insert(warning.at_key(name));
                        }
                        parts.push(Part::Resistor(closed.choose(on, off).into()));
                        continue;
                    }
                }
            }
        };
        // Switches that share a gate change at the very same instant, and make fewer switch states.
        let shared = gates
            .gates
            .iter()
            .position(|(_, other)| *other == gate)
            .map(SwitchId);
        let gate = shared.unwrap_or_else(|| gates.add_gate(name, gate));
        parts.push(Part::Switch {
            gate,
            inverted,
            on: on.clone().into(),
            off: Some(off.clone().into()),
        });
    }
    let leaving = wiring.dead_ends(|branch| gate_drive.contains(&branch), &sensed_nodes);
    for (switch, part) in circuit.switches.iter().zip(parts) {
        circuit.network.branches[switch.branch].part = part;
    }
    let branches = std::mem::take(&mut circuit.network.branches)
        .into_iter()
        .enumerate();
    circuit.network.branches = branches
        .filter(|(index, _)| !leaving.contains(index))
        .map(|(_, branch)| branch)
        .collect();
    circuit.network.gates = gates.gates;
    Ok(())
}

/// The schedule that the sources along a path give, unless more than one of them varies.
fn schedule(
    path: &[(usize, f64)],
    sources: &HashMap<usize, Wave>,
    thresholds: &Thresholds,
) -> Option<Schedule> {
    let (mut offset, mut varying) = (Value::from(0.0), None);
    for (wave, sign) in path
        .iter()
        .filter_map(|(branch, sign)| Some((sources.get(branch)?, *sign)))
    {
        match wave {
            Wave::Constant(level) => offset = offset + level * sign,
            _ if varying.replace((wave, sign)).is_some() => return None,
            _ => {}
        }
    }
    let none = Wave::Constant(0.0.into());
    let (wave, sign) = varying.unwrap_or((&none, 1.0));
    Some(Schedule::of(wave, sign, &offset, thresholds))
}
