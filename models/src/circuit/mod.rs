//! The circuit around the capacitors, from a template, a netlist or a bond graph.

mod elements;
mod form;
mod meter;
mod netlist;
mod tree;
mod user_graph;

use wearout_bondgraph::{Expr, Network};

pub(crate) use elements::ELEMENTS;
use form::Form;
pub(crate) use meter::{Meter, Reading};
pub(crate) use netlist::find_parameter;
pub(crate) use tree::{Passive, Tree};
use user_graph::UserGraph;

use crate::assembly::Builder;
use crate::capacitor::Bank;
use crate::control::{self, Handle};
use crate::input::{Section, find_name};
use crate::template::{Schematic, TEMPLATES};
use crate::{Dimension, Family, Fault, Key, Kind, Netlist, Range};

pub(crate) const KEYS: &[Key] = &[
    Key::new(
        "template",
        Kind::Variant(Family::Template),
        "a built-in circuit",
    )
    .optional(),
    Key::new(
        "netlist",
        Kind::Text,
        "a SPICE netlist: its file, or its text if that has several lines",
    )
    .optional(),
    Key::new(
        "bond_graph",
        Kind::Section(user_graph::KEYS),
        "a bond graph of any physical domain",
    )
    .optional(),
    Key::new(
        "parameters",
        Kind::Map(&Kind::Quantity(Range::signed(Dimension::Any))),
        "values for the netlist's .param names",
    )
    .optional(),
    Key::new(
        "control",
        Kind::Section(control::KEYS),
        "what sets the duty ratio",
    )
    .optional(),
    Key::new(
        "output",
        Kind::Text,
        "what to observe: v(node), v(a,b), i(part), effort(element) or flow(element)",
    )
    .optional(),
    Key::new("probes", Kind::Map(&Kind::Text), "further outputs, by name").optional(),
    Key::new(
        "averaged",
        Kind::Flag,
        "average over the switch states, which leaves out the ripple",
    )
    .optional(),
];

const FORMS: [&str; 3] = ["template", "netlist", "bond_graph"];

/// The `circuit` section, with the keys of its template.
pub(crate) fn section<'a>(root: &Section<'a>) -> Result<Section<'a>, Fault> {
    let section = root.section("circuit");
    let forms: Vec<_> = FORMS.into_iter().filter(|form| section.has(form)).collect();
    match forms[..] {
        [] => Err(Fault::missing(
            section.path_of("template"),
            "a circuit needs a `template`, a `netlist` or a `bond_graph`",
        )),
        [first, second, ..] => Err(section.invalid(
            second,
            format!("the circuit is already given by `{first}`; keep one of the two"),
        )),
        [form] if form != "netlist" && section.has("parameters") => {
            Err(section.invalid("parameters", "only a netlist has parameters"))
        }
        ["template"] => Ok(section.select("template", "template", TEMPLATES)?.1),
        _ => Ok(section),
    }
}

/// A capacitor as the circuit gives it.
pub(crate) struct Ideal {
    pub name: String,
    pub capacitance: Option<Expr>,
    pub series_resistance: Option<Expr>,
    pub initial: Expr,
}

/// How the circuit repeats, which tells the frequencies in its currents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rhythm {
    /// The lowest frequency of any source or switch in the nominal unit.
    pub frequency_hz: f64,
    /// Whether every harmonic, in every sample, is a multiple of that frequency.
    pub is_only: bool,
}

pub(crate) struct Circuit {
    form: Form,
    /// The key that holds it.
    path: String,
    /// The capacitors that models have replaced.
    replaced: Vec<String>,
    /// The capacitors that no model has replaced, and the inductors.
    capacitors: Vec<Ideal>,
    inductors: Vec<String>,
}

impl Circuit {
    pub fn read(
        builder: &mut Builder,
        section: &Section,
        netlist: Option<&dyn Netlist>,
        handle: Option<&Handle>,
    ) -> Result<Self, Fault> {
        let (key, form) = if section.has("template") {
            let (template, _) = section.select("template", "template", TEMPLATES)?;
            let duty = handle.map(|handle| &handle.value);
            (
                "template",
                Form::Network((template.build)(builder, section, duty)?),
            )
        } else if section.has("netlist") {
            let netlist = netlist.ok_or_else(|| section.missing("netlist"))?;
            (
                "netlist",
                Form::Network(netlist::read(builder, section, netlist, handle)?.into()),
            )
        } else {
            (
                "bond_graph",
                Form::Graph(UserGraph::read(builder, section, handle)?),
            )
        };
        let (capacitors, inductors) = form.storage();
        let circuit = Self {
            form,
            path: section.path_of(key),
            replaced: Vec::new(),
            capacitors,
            inductors,
        };
        if builder.system.averaged {
            circuit
                .form
                .check_averaging()
                .map_err(|reason| section.invalid("averaged", reason))?;
        }
        Ok(circuit)
    }

    /// `None` if nothing in the circuit repeats.
    pub fn rhythm(&self, builder: &Builder) -> Option<Rhythm> {
        let periods = self.form.periods_s();
        let longest_s = periods
            .iter()
            .map(|period| builder.central(period))
            .reduce(f64::max)?;
        let is_only = periods
            .iter()
            .all(|period| builder.constant(period) == Some(longest_s));
        Some(Rhythm {
            frequency_hz: longest_s.recip(),
            is_only,
        })
    }

    /// Takes the capacitor that the model at `path` is to replace.
    pub fn ideal_capacitor(&mut self, name: &str, path: &str) -> Result<Ideal, Fault> {
        let names = self
            .capacitors
            .iter()
            .map(|capacitor| capacitor.name.as_str());
        let Some(index) = find_name(names.clone(), name) else {
            let replaced = self.replaced.iter().map(String::as_str);
            return Err(match find_name(replaced.clone(), name) {
                Some(index) => {
                    let other = &self.replaced[index];
                    Fault::invalid(
                        path,
                        format!("`{other}` is already described, in another letter case"),
                    )
                }
                None => Fault::unknown(
                    path,
                    "capacitor in the circuit called",
                    name,
                    replaced.chain(names),
                ),
            });
        };
        self.replaced.push(self.capacitors[index].name.clone());
        Ok(self.capacitors.remove(index))
    }

    pub fn replace(&mut self, name: &str, tree: &Tree, path: &str) -> Result<(), Fault> {
        match &mut self.form {
            Form::Network(Schematic { network, .. }) => {
                if let Some(taken) = tree.leaves().find(|leaf| network.branch(leaf).is_some()) {
                    return Err(Fault::invalid(
                        path,
                        format!("the circuit already has a part called {taken}"),
                    ));
                }
                if let Some(branch) = network.remove(name) {
                    tree.wire(network, &branch.plus, &branch.minus);
                }
                Ok(())
            }
            Form::Graph(graph) => graph
                .replace(name, tree)
                .map_err(|reason| Fault::invalid(path, reason)),
        }
    }

    /// Gives the system its graph.
    pub fn connect(&self, builder: &mut Builder, banks: &[Bank]) -> Result<Meter, Fault> {
        if let Some(open) = self
            .capacitors
            .iter()
            .find(|capacitor| capacitor.capacitance.is_none())
        {
            if let Some(key) = self.form.socket(&open.name).and_then(|socket| socket.key) {
                let reason = format!("give it, or give {} a model under `capacitors`", open.name);
                return Err(Fault::missing(format!("circuit.{key}"), reason));
            }
            let reason = format!(
                "the template's capacitor {} needs a `part`, or a `capacitance` and an `esr`",
                open.name
            );
            return Err(Fault::missing(format!("capacitors.{}", open.name), reason));
        }
        let (graph, mut meter) = match &self.form {
            Form::Network(schematic) => {
                let (graph, probes) = schematic
                    .network
                    .to_graph()
                    .map_err(|error| Fault::invalid(&self.path, error.to_string()))?;
                (
                    graph,
                    Meter::of_network(&self.path, &schematic.network, probes),
                )
            }
            Form::Graph(user) => {
                let graph = user.to_graph();
                let meter = Meter::of_graph(&self.path, &graph);
                (graph, meter)
            }
        };
        for bank in banks {
            bank.connect(&mut meter)?;
        }
        builder.system.graph = graph;
        Ok(meter)
    }

    pub fn own_output(&self) -> Option<&'static str> {
        match &self.form {
            Form::Network(schematic) => schematic.output,
            Form::Graph(_) => None,
        }
    }

    pub fn ideal_capacitors(&self) -> impl Iterator<Item = (String, Expr)> {
        self.capacitors
            .iter()
            .filter_map(|ideal| Some((ideal.name.clone(), ideal.capacitance.clone()?)))
    }

    pub fn inductors(&self) -> &[String] {
        &self.inductors
    }

    pub fn into_network(self) -> Option<Network> {
        match self.form {
            Form::Network(schematic) => Some(schematic.network),
            Form::Graph(_) => None,
        }
    }
}
