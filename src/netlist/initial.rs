//! `.ic v(node)=… i(inductor)=…`: where a transient starts.

use std::collections::HashMap;

use wearout_bondgraph::{Expr, Part};

use super::expand::{Circuit, Instance};
use super::fields::Fields;
use crate::input::Fault;

/// Starts an instance's stores, from branch `first` on, unless they have their own `ic=`. As in
/// SPICE, a node that is not named is at zero.
pub(super) fn apply(circuit: &mut Circuit, instance: &Instance, first: usize) -> Result<(), Fault> {
    let scope = instance.scope;
    let (mut voltages, mut currents) = (HashMap::new(), HashMap::new());
    for card in &scope.block.initial_conditions {
        scope.run.on_card(card, || {
            let malformed = || Fault::new("expected .ic v(node)=voltage i(inductor)=current");
            let fields = Fields::parse(card.split().1)?;
            scope
                .run
                .charge(card.text.len() + fields.words.len() * circuit.network.branches.len())?;
            if fields.words.len() != fields.settings.len() {
                return Err(malformed());
            }
            for (kind, (name, value)) in fields.words.iter().zip(&fields.settings) {
                let value = Expr::from(scope.evaluate(value)?);
                let is_known = if kind.eq_ignore_ascii_case("v") {
                    let node = circuit.node(instance, name);
                    voltages.insert(node.clone(), value);
                    circuit
                        .network
                        .branches
                        .iter()
                        .any(|branch| branch.plus == node || branch.minus == node)
                } else if kind.eq_ignore_ascii_case("i") {
                    let branch = circuit
                        .network
                        .branch(&format!("{}{name}", instance.prefix));
                    let inductor =
                        branch.filter(|branch| matches!(branch.part, Part::Inductor { .. }));
                    inductor
                        .map(|branch| currents.insert(branch.name.clone(), value))
                        .is_some()
                } else {
                    return Err(malformed());
                };
                if !is_known {
                    return Err(Fault::new(format!(
                        "the circuit has no {kind}({name}) to start"
                    )));
                }
            }
            Ok(())
        })?;
    }
    for (index, branch) in circuit.network.branches.iter_mut().enumerate().skip(first) {
        let (initial, given) = match &mut branch.part {
            Part::Capacitor { initial, .. } => {
                let [plus, minus] =
                    [&branch.plus, &branch.minus].map(|node| voltages.get(node).cloned());
                let zero = || Expr::from(0.0);
                (
                    initial,
                    (plus.is_some() || minus.is_some())
                        .then(|| plus.unwrap_or_else(zero) - minus.unwrap_or_else(zero)),
                )
            }
            Part::Inductor { initial, .. } => {
                // A capacitor's Lser comes just before it, and leads to a node of its own name.
                if branch.plus == branch.name {
                    voltages.extend(
                        voltages
                            .get(&branch.minus)
                            .cloned()
                            .map(|voltage| (branch.plus.clone(), voltage)),
                    );
                }
                (initial, currents.remove(&branch.name))
            }
            _ => continue,
        };
        if let Some(given) = given.filter(|_| circuit.started.insert(index)) {
            *initial = given;
        }
    }
    Ok(())
}
