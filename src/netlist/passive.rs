//! Resistors, capacitors, inductors and their coupling, with LTspice's parasitics.

use std::collections::HashMap;

use wearout_bondgraph::{Coupling, Expr, Part};

use super::expand::{Circuit, Line};
use super::fields::Fields;
use super::scope::not_negative;
use super::value::Value;
use crate::input::{Fault, Faults, did_you_mean};

/// What schematic editors note about a part.
const NOTES: [&str; 11] = [
    "tol",
    "pwr",
    "mfg",
    "pn",
    "type",
    "v",
    "irms",
    "ipk",
    "noiseless",
    "noisy",
    "ac",
];
const TEMPERATURE: [&str; 5] = ["tc", "tc1", "tc2", "temp", "dtemp"];

/// Where a coupling that is drawn or varied is cut off. Its leakage is a state, so it must stay.
const TIGHTEST: f64 = 0.999_999;

/// What R, C and L have in common.
struct Passive<'a> {
    line: &'a Line<'a>,
    nodes: [String; 2],
    fields: Fields<'a>,
    value: Value,
    /// How many are in parallel.
    count: Value,
}

impl<'a> Passive<'a> {
    fn read(
        circuit: &mut Circuit,
        line: &'a Line<'a>,
        key: &str,
        form: &str,
    ) -> Result<Self, Fault> {
        let scope = line.instance.scope;
        let (nodes, mut fields) = circuit.terminals(line, form)?;
        let value = fields.take(key).or_else(|| fields.take_word());
        let value =
            scope
                .evaluate(value.ok_or_else(|| {
                    Fault::new(format!("the value is missing; expected {form}"))
                })?)?;
        if fields
            .settings
            .iter()
            .any(|(key, _)| TEMPERATURE.contains(&key.as_str()))
        {
            scope
                .run
                .warn(Fault::new("temperature coefficients are ignored").at_key(&line.name));
        }
        fields.ignore(&TEMPERATURE);
        fields.ignore(&NOTES);
        let count = multiplier(line, &mut fields, "m")?;
        Ok(Self {
            line,
            nodes,
            fields,
            value,
            count,
        })
    }

    /// LTspice writes 0 for one that is absent.
    fn parasitic(&mut self, key: &str) -> Result<Option<Value>, Fault> {
        let value = self.line.instance.scope.magnitude(&mut self.fields, key)?;
        Ok(value.filter(|value| value.formula.as_constant() != Some(0.0)))
    }

    /// Adds a store between `nodes`, and what lies in parallel with the whole part.
    fn add_store(
        mut self,
        circuit: &mut Circuit,
        nodes: &[String; 2],
        part: impl FnOnce(Expr) -> Part,
        form: &str,
    ) -> Result<(), Fault> {
        let name = &self.line.name;
        let initial = self.line.instance.scope.setting(&mut self.fields, "ic")?;
        circuit
            .started
            .extend(initial.is_some().then_some(circuit.network.branches.len()));
        let series = self
            .parasitic("rser")?
            .map(|resistance| (resistance / &self.count).into());
        circuit
            .add(name, nodes, part(initial.map_or(0.0.into(), Expr::from)))
            .series_resistance = series;
        if let Some(resistance) = self.parasitic("rpar")? {
            circuit.add(
                format!("{name}.Rpar"),
                &self.nodes,
                Part::Resistor((resistance / &self.count).into()),
            );
        }
        if let Some(capacitance) = self.parasitic("cpar")? {
            circuit.add(
                format!("{name}.Cpar"),
                &self.nodes,
                uncharged(capacitance * &self.count),
            );
        }
        self.fields.finish(form)
    }
}

pub(super) fn uncharged(capacitance: Value) -> Part {
    Part::Capacitor {
        capacitance: capacitance.into(),
        initial: 0.0.into(),
    }
}

/// A setting that counts like parts, and is 1 unless it is given.
pub(super) fn multiplier(line: &Line, fields: &mut Fields, key: &str) -> Result<Value, Fault> {
    match line.instance.scope.setting(fields, key)? {
        Some(count) if count.central <= 0.0 => Err(Fault::new(format!("{key} must be above zero"))),
        count => Ok(count.unwrap_or(1.0.into())),
    }
}

pub(super) fn resistor(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    const FORM: &str = "Rname node node resistance [m=]";
    let Passive {
        nodes,
        fields,
        value,
        count,
        ..
    } = Passive::read(circuit, line, "r", FORM)?;
    if value.central < 0.0 {
        line.instance
            .scope
            .run
            .warn(Fault::new("a negative resistance gives out power").at_key(&line.name));
    }
    circuit.add(&line.name, &nodes, Part::Resistor((value / count).into()));
    fields.finish(FORM)
}

pub(super) fn capacitor(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    const FORM: &str = "Cname node node capacitance [ic= Rser= Lser= Rpar= Cpar= RLshunt= m=]";
    let mut passive = Passive::read(circuit, line, "c", FORM)?;
    let capacitance = not_negative("the capacitance", &passive.value * &passive.count)?.into();
    let mut nodes = passive.nodes.clone();
    let shunt = passive.parasitic("rlshunt")?;
    if let Some(inductance) = passive.parasitic("lser")? {
        let name = format!("{}.Lser", line.name);
        let lead = [name.clone(), std::mem::replace(&mut nodes[1], name.clone())];
        circuit.add(
            name,
            &lead,
            Part::Inductor {
                inductance: (inductance / &passive.count).into(),
                initial: 0.0.into(),
            },
        );
        if let Some(shunt) = shunt {
            circuit.add(
                format!("{}.RLshunt", line.name),
                &lead,
                Part::Resistor((shunt / &passive.count).into()),
            );
        }
    }
    passive.add_store(
        circuit,
        &nodes,
        |initial| Part::Capacitor {
            capacitance,
            initial,
        },
        FORM,
    )
}

pub(super) fn inductor(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    const FORM: &str = "Lname node node inductance [ic= Rser= Rpar= Cpar= m=]";
    let passive = Passive::read(circuit, line, "l", FORM)?;
    let inductance = not_negative("the inductance", &passive.value / &passive.count)?.into();
    let nodes = passive.nodes.clone();
    passive.add_store(
        circuit,
        &nodes,
        |initial| Part::Inductor {
            inductance,
            initial,
        },
        FORM,
    )
}

pub(super) fn coupling(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    const FORM: &str = "Kname inductor inductor [more inductors] coefficient";
    let mut fields = Fields::parse(line.text)?;
    let words = std::mem::take(&mut fields.words);
    let [inductors @ .., _, _, coefficient] = &words[..] else {
        return Err(Fault::new(format!("expected {FORM}")));
    };
    let coefficient = line.instance.scope.evaluate(coefficient)?;
    if coefficient.central.abs() > 1.0 {
        return Err(Fault::new(format!(
            "the coupling is {}; expected -1 to 1",
            coefficient.central
        )));
    }
    let coefficient = if coefficient.is_constant() || coefficient.central.abs() == 1.0 {
        coefficient.central.into()
    } else {
        coefficient.min(TIGHTEST).max(-TIGHTEST).into()
    };
    circuit.network.couplings.push(Coupling {
        name: line.name.clone(),
        inductors: words[..inductors.len() + 2]
            .iter()
            .map(|name| format!("{}{name}", line.instance.prefix))
            .collect(),
        coefficient,
    });
    circuit.couplings.push(line.card.clone());
    fields.finish(FORM)
}

/// Gives each coupled inductor the spelling of its own card, which may come after the coupling's.
pub(super) fn check_couplings(circuit: &mut Circuit) -> Result<(), Faults> {
    let inductors = circuit
        .network
        .branches
        .iter()
        .filter(|branch| matches!(branch.part, Part::Inductor { .. }));
    let names: HashMap<_, _> = inductors
        .clone()
        .map(|branch| (branch.name.to_lowercase(), &branch.name))
        .collect();
    for (coupling, card) in circuit.network.couplings.iter_mut().zip(&circuit.couplings) {
        for name in &mut coupling.inductors {
            let Some(&spelling) = names.get(&name.to_lowercase()) else {
                let fault = card
                    .fault(format!("there is no inductor {name}"))
                    .at_key(&coupling.name);
                return Err(fault
                    .with_hint(did_you_mean(name, inductors.map(|branch| &branch.name)))
                    .into());
            };
            name.clone_from(spelling);
        }
    }
    Ok(())
}
