//! From a design to the system that is simulated.
//!
//! The order is forced by what depends on what: the controller's variable, the circuit, each
//! capacitor's aged values, the bond graph, and last whatever is measured on that graph.

mod builder;
mod design;
mod limits;
mod model;
mod output;

use wearout_bondgraph::Expr;
use wearout_sim_core::Profile;

pub(crate) use builder::{Builder, is_worn_out};
pub use design::{Conditions, Design, Netlist, SECTIONS};
pub(crate) use limits::check_unit;
pub use model::Model;
pub(crate) use output::Output;

use crate::capacitor::{self, Bank, Surroundings};
use crate::circuit::{self, Circuit};
use crate::control::{Controller, Plant};
use crate::input::{Section, find_name};
use crate::{Catalogue, Fault};

impl Design {
    /// Puts the circuit, its capacitors and their laws together.
    pub fn assemble(&self, catalogue: &Catalogue) -> Result<Model, Fault> {
        let root = self.root();
        if !self.has_circuit() {
            return Err(root.missing("circuit"));
        }
        let section = circuit::section(&root)?;
        let builder = &mut Builder {
            profile: self.profile.as_ref(),
            ..Builder::default()
        };
        builder.system.averaged = section.flag("averaged");

        let controller = Controller::read(builder, &section, self.netlist.as_deref())?;
        let handle = controller.as_ref().map(Controller::handle);
        let mut circuit = Circuit::read(builder, &section, self.netlist.as_deref(), handle)?;
        let banks = self.fit_capacitors(builder, catalogue, &mut circuit)?;
        let meter = circuit.connect(builder, &banks)?;

        let outputs = output::list(&section, &circuit)?;
        let output = output::add_all(builder, &section, &outputs, &meter)?;
        let plant = Plant {
            circuit: &section,
            meter: &meter,
            output: output.as_ref(),
            banks: &banks,
        };
        let target = match controller {
            Some(controller) => controller.close_loop(builder, &plant)?,
            None => None,
        };
        let benches = banks.iter().flat_map(Bank::benches).collect();
        let mut endings = Vec::new();
        let mut handbook_entries = Vec::new();
        let listed = root.has("handbook");
        for bank in banks {
            handbook_entries.extend(bank.handbook_entry(builder, &meter, listed)?);
            endings.extend(bank.finish(builder, &meter)?);
        }
        for (name, capacitance) in circuit.ideal_capacitors() {
            handbook_entries.extend(capacitor::add_ideal(
                builder,
                &meter,
                &name,
                &capacitance,
                listed,
            )?);
        }
        output::trace_inductors(builder, &circuit, &meter)?;
        check_signals(builder, &section)?;
        limits::add(builder, &root, endings)?;
        builder.system.profile = self
            .profile
            .as_ref()
            .map(|rows| profile(builder, rows))
            .transpose()?;

        let Builder {
            system,
            inputs,
            cautions,
            warnings,
            assumptions,
            sources,
            ..
        } = std::mem::take(builder);
        let network = circuit.into_network();
        Ok(Model {
            system,
            warnings,
            assumptions,
            sources,
            inputs,
            cautions,
            network,
            outputs,
            benches,
            target,
            handbook_entries,
        })
    }

    fn fit_capacitors(
        &self,
        builder: &mut Builder,
        catalogue: &Catalogue,
        circuit: &mut Circuit,
    ) -> Result<Vec<Bank>, Fault> {
        let root = self.root();
        let surroundings = Surroundings {
            design: self,
            catalogue,
            ambient_c: ambient_c(builder, &root)?,
            rhythm: circuit.rhythm(builder),
        };
        let entries = root.entries("capacitors");
        let names = entries.iter().map(|entry| entry.0);
        if let Some((name, _)) = self
            .paced
            .iter()
            .find(|paced| find_name(names.clone(), &paced.0).is_none())
        {
            return Err(Fault::unknown(
                "capacitors",
                "modelled capacitor",
                name,
                names,
            ));
        }
        let mut banks = Vec::new();
        for (name, section) in &entries {
            let ideal = circuit.ideal_capacitor(name, section.path())?;
            if section.has("esl")
                && circuit
                    .inductors()
                    .contains(&format!("{}.Lser", ideal.name))
            {
                builder.warn(format!(
                    "The `esl` of {name} adds to its Lser in the netlist; keep one of the two."
                ));
            }
            let bank = Bank::read(builder, name, section, &ideal, &surroundings)?;
            circuit.replace(&ideal.name, bank.tree(), section.path())?;
            banks.push(bank);
        }
        if self.law.is_some() && !banks.iter().any(Bank::has_endurance) {
            let reason = "laws are compared by calibrating each from an endurance rating, and no \
                          capacitor has one; give a `part`, or a `rating` with `temperature` and \
                          `endurance`";
            return Err(root.invalid("capacitors", reason));
        }
        Ok(banks)
    }
}

/// The temperature of the air around the capacitors.
pub(crate) fn ambient_c(builder: &mut Builder, root: &Section) -> Result<Expr, Fault> {
    let environment = root.section("environment");
    let ambient_c = builder.quantity(&environment, "ambient")?
        + builder.quantity(&environment, "enclosure_rise")?;
    if crate::Range::TEMPERATURE.contains(builder.central(&ambient_c)) {
        Ok(ambient_c)
    } else {
        Err(environment.invalid(
            "enclosure_rise",
            "this takes the ambient below absolute zero",
        ))
    }
}

fn check_signals(builder: &Builder, circuit: &Section) -> Result<(), Fault> {
    let signals = &builder.system.signals;
    if signals.is_empty() {
        return Err(circuit.missing("output"));
    }
    let mut names: Vec<_> = signals.iter().map(|signal| &signal.name).collect();
    names.sort();
    match names.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Fault::invalid(
            circuit.path(),
            format!(
                "two signals would be called {}; rename a probe or a capacitor",
                pair[0]
            ),
        )),
        None => Ok(()),
    }
}

fn profile(builder: &Builder, conditions: &Conditions) -> Result<Profile, Fault> {
    let mut columns = Vec::new();
    for (path, rows) in &conditions.columns {
        let drawn_as = builder.system.find_input(path);
        let inputs = builder
            .inputs
            .iter()
            .filter(|input| input.path == *path || Some(input.var) == drawn_as);
        let before = columns.len();
        columns.extend(inputs.map(|input| (input.var, rows.clone())));
        if columns.len() == before {
            let reason = format!(
                "`{path}` cannot vary over a profile: it must be a quantity that this design \
                 uses, with a usual value of its own in the scenario"
            );
            return Err(Fault::invalid("profile", reason));
        }
    }
    Ok(Profile {
        durations_h: conditions.durations_h.clone(),
        columns,
        powered: conditions.powered.clone(),
    })
}
