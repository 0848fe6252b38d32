//! Walks a deck, through its subcircuits, and builds the network.

use std::collections::HashMap;

use indexmap::IndexSet;
use wearout_bondgraph::{Branch, Expr, GROUND, Network, Part};

use super::cards::Card;
use super::deck::{self, Deck, MAX_SUBCIRCUIT_DEPTH};
use super::fields::{self, Fields};
use super::scope::{Run, Scope};
use super::source::Wave;
use super::switch::Switch;
use super::value::Value;
use super::{diode, initial, number, passive, source, switch};
use crate::input::{Fault, Faults};

const MAX_PARTS: usize = 10_000;
const MAX_FAULTS: usize = 100;

pub(super) struct Expanded {
    pub network: Network,
    pub warnings: Vec<Fault>,
    pub parameters: Vec<(String, f64)>,
}

/// The network so far, and what can be settled only once it is whole.
#[derive(Default)]
pub(super) struct Circuit {
    pub network: Network,
    /// The voltage sources, by their place among the branches.
    pub sources: HashMap<usize, Wave>,
    pub switches: Vec<Switch>,
    /// The card of each of the network's couplings.
    pub couplings: Vec<Card>,
    /// The branches that have their own `ic=`.
    pub started: IndexSet<usize>,
    /// The first spelling of each node, by its name in lower case.
    nodes: HashMap<String, String>,
    /// The parts' names in lower case.
    names: IndexSet<String>,
    faults: IndexSet<Fault>,
}

/// The circuit or one use of a subcircuit.
pub(super) struct Instance<'a> {
    pub scope: &'a Scope<'a>,
    deck: &'a Deck,
    /// Such as `X1:`.
    pub prefix: String,
    ports: HashMap<&'a str, String>,
    depth: usize,
}

/// The card of one part.
pub(super) struct Line<'a> {
    pub instance: &'a Instance<'a>,
    pub card: &'a Card,
    /// With the prefix.
    pub name: String,
    /// All after the name.
    pub text: &'a str,
}

pub(super) fn expand(deck: &Deck, overrides: &[(String, Expr, f64)]) -> Result<Expanded, Faults> {
    let run = Run::default();
    let given = overrides
        .iter()
        .map(|(name, formula, central)| (name.clone(), Value::new(formula.clone(), *central)));
    let scope = Scope::new(&run, &deck.circuit, None, given);
    // One that has no value is a fault only where it is used.
    let names = deck
        .circuit
        .parameters
        .values()
        .map(|definition| &definition.name);
    let parameters = names
        .filter_map(|name| Some((name.clone(), scope.parameter(name).ok()?.central)))
        .collect();
    let top = Instance {
        scope: &scope,
        deck,
        prefix: String::new(),
        ports: HashMap::new(),
        depth: 0,
    };
    let mut circuit = Circuit::default();
    circuit.add_block(&top);
    let title = &deck.files.title;
    Faults::check(circuit.faults.drain(..).collect())?;
    if circuit.network.branches.is_empty() {
        return Err(title
            .fault("the netlist has no parts; its first line is only a title")
            .into());
    }
    if circuit.would_fit(title) {
        let hint = "put a title above it".to_owned();
        run.warnings.borrow_mut().insert(
            title
                .fault("the first line is the title, so it is not read")
                .with_hint(hint),
        );
    }
    passive::check_couplings(&mut circuit)?;
    switch::connect_gates(&mut circuit, &run)?;
    let warnings = deck
        .files
        .warnings
        .iter()
        .cloned()
        .chain(run.warnings.take())
        .collect();
    Ok(Expanded {
        network: circuit.network,
        warnings,
        parameters,
    })
}

impl Circuit {
    /// The network's name for a node of an instance.
    pub fn node(&mut self, instance: &Instance, name: &str) -> String {
        let key = name.to_lowercase();
        if let Some(outside) = instance.ports.get(key.as_str()) {
            return outside.clone();
        }
        if key == GROUND || key == "gnd" {
            return GROUND.into();
        }
        let is_global = key.starts_with("$g_") || instance.deck.globals.contains(&key);
        let name = if is_global {
            name.into()
        } else {
            format!("{}{name}", instance.prefix)
        };
        self.nodes
            .entry(name.to_lowercase())
            .or_insert(name)
            .clone()
    }

    /// A part's nodes, and the fields after them.
    pub fn terminals<'a, const N: usize>(
        &mut self,
        line: &Line<'a>,
        form: &str,
    ) -> Result<([String; N], Fields<'a>), Fault> {
        let (nodes, rest) = fields::nodes(line.text, form)?;
        Ok((
            nodes.map(|name| self.node(line.instance, name)),
            Fields::parse(rest)?,
        ))
    }

    pub fn add(
        &mut self,
        name: impl Into<String>,
        [plus, minus]: &[String; 2],
        part: Part,
    ) -> &mut Branch {
        self.network.add(name, plus, minus, part)
    }

    fn add_block(&mut self, instance: &Instance) {
        let Scope { run, block, .. } = instance.scope;
        let first = self.network.branches.len();
        for card in &block.parts {
            let (name, text) = card.split();
            let line = Line {
                instance,
                card,
                name: format!("{}{name}", instance.prefix),
                text,
            };
            let added = run.on_card(card, || {
                self.add_part(&line).map_err(|fault| named(fault, &line))
            });
            self.faults.extend(added.err());
            if self.faults.len() >= MAX_FAULTS || self.names.len() > MAX_PARTS || run.is_spent() {
                return;
            }
        }
        let started = initial::apply(self, instance, first);
        self.faults.extend(started.err());
    }

    fn add_part(&mut self, line: &Line) -> Result<(), Fault> {
        line.instance
            .scope
            .run
            .charge(line.card.text.len() + line.name.len())?;
        if line.card.text.starts_with('.') {
            return Err(deck::unknown_directive(line.card.split().0));
        }
        if !self.names.insert(line.name.to_lowercase()) {
            return Err(Fault::new("an earlier part has this name"));
        }
        if self.names.len() > MAX_PARTS {
            return Err(Fault::new(format!(
                "the circuit passes the limit of {MAX_PARTS} parts"
            )));
        }
        if line.text.strip_prefix("__") == Some(line.card.split().0) {
            return without_model(line);
        }
        match line
            .card
            .text
            .chars()
            .next()
            .unwrap_or_default()
            .to_ascii_uppercase()
        {
            'R' => passive::resistor(self, line),
            'C' => passive::capacitor(self, line),
            'L' => passive::inductor(self, line),
            'K' => passive::coupling(self, line),
            letter @ ('V' | 'I') => source::source(self, line, letter == 'V'),
            'S' => switch::switch(self, line),
            'D' => diode::diode(self, line),
            'A' if line.text.split_whitespace().count() == 3 => diode::diode(self, line),
            'X' => self.add_subcircuit(line),
            letter => Err(unsupported(letter)),
        }
    }

    fn add_subcircuit(&mut self, line: &Line) -> Result<(), Fault> {
        const FORM: &str = "Xname nodes subcircuit [parameter=value]";
        let outer = line.instance;
        if outer.depth == MAX_SUBCIRCUIT_DEPTH {
            return Err(deck::too_deep());
        }
        let (nodes, mut fields) = Fields::after_nodes(line.text)?;
        let name = fields
            .take_word()
            .ok_or_else(|| Fault::new(format!("expected {FORM}")))?;
        let Some((block, _)) = outer.scope.find(name, |block| &block.subcircuits) else {
            let hint = outer.scope.suggest(name, |block| &block.subcircuits);
            return Err(Fault::new(format!("there is no .subckt {name}")).with_hint(hint));
        };
        if nodes.len() != block.ports.len() {
            return Err(Fault::new(format!(
                "{name} has {} nodes, but {} are given",
                block.ports.len(),
                nodes.len()
            )));
        }
        let mut given = Vec::new();
        for (key, text) in std::mem::take(&mut fields.settings) {
            if key == "m" && !block.parameters.contains_key(&key) {
                return Err(Fault::new(
                    "m= is not supported on a subcircuit; repeat the line instead",
                ));
            }
            if !block.parameters.contains_key(&key) {
                outer
                    .scope
                    .run
                    .warn(Fault::new(format!("{name} declares no parameter {key}")));
            }
            given.push((key, outer.scope.evaluate(text)?));
        }
        fields.finish(FORM)?;
        let ports = block
            .ports
            .iter()
            .zip(nodes)
            .map(|(port, node)| (port.as_str(), self.node(outer, node)))
            .collect();
        let scope = Scope::new(outer.scope.run, block, Some(outer.scope), given);
        self.add_block(&Instance {
            scope: &scope,
            deck: outer.deck,
            prefix: format!("{}:", line.name),
            ports,
            depth: outer.depth + 1,
        });
        Ok(())
    }

    /// Whether a title looks like a statement of this circuit.
    fn would_fit(&self, title: &Card) -> bool {
        let words: Vec<_> = title
            .text
            .split_whitespace()
            .map(str::to_lowercase)
            .collect();
        let is_node =
            |name: &String| name == GROUND || name == "gnd" || self.nodes.contains_key(name);
        match &words[..] {
            [head, ..] if head.starts_with('.') => head != ".title",
            [head, plus, minus, value, ..]
                if head.starts_with(['r', 'l', 'c', 'v', 'i', 'd', 's']) =>
            {
                is_node(plus) && is_node(minus)
                    || (is_node(plus) || is_node(minus)) && number::leading(value).is_ok()
            }
            _ => false,
        }
    }
}

/// Names the part, unless the fault lies in a definition that it uses.
fn named(fault: Fault, line: &Line) -> Fault {
    if fault.line().is_some() {
        fault
    } else {
        fault.at_key(&line.name)
    }
}

/// KiCad writes a symbol that has no model as `J1 __J1`, without its nodes.
fn without_model(line: &Line) -> Result<(), Fault> {
    const MECHANICAL: [&str; 7] = ["J", "P", "CN", "TP", "H", "MH", "FID"];
    let kind = line
        .card
        .split()
        .0
        .trim_end_matches(|c: char| c.is_ascii_digit());
    if !MECHANICAL.contains(&kind) {
        let hint = "give it one in KiCad, or exclude it from simulation".to_owned();
        return Err(Fault::new("this symbol has no simulation model").with_hint(hint));
    }
    let warning = Fault::new("this symbol has no simulation model, and is left out");
    line.instance.scope.run.warn(warning.at_key(&line.name));
    Ok(())
}

fn unsupported(letter: char) -> Fault {
    const SWITCH: &str = "use a switch S with .model name SW(Ron=… Vt=…), and a diode D across it if it conducts backwards";
    const SOURCE: &str = "use a V or I source; for a transformer, coupled inductors with K; for feedback, control: {type: regulated} in the scenario";
    let (device, hint) = match letter {
        'Q' => ("a bipolar transistor", SWITCH),
        'M' => ("a MOSFET", SWITCH),
        'J' | 'Z' => ("a JFET, MESFET or IGBT", SWITCH),
        'W' => (
            "a current-controlled switch",
            "use a switch S that senses the voltage on a small resistor",
        ),
        'B' => ("a behavioural source", SOURCE),
        'E' | 'F' | 'G' | 'H' => ("a controlled source", SOURCE),
        'T' | 'O' | 'Y' | 'P' => ("a transmission line", "use a ladder of L and C"),
        'A' | 'U' | 'N' => (
            "an integrated circuit or code model",
            "drive switches S from PULSE sources, and regulate in the scenario",
        ),
        _ => {
            return Fault::new(
                "this is no part; expected a name that starts with R, L, C, K, V, I, S, D or X, or * for a comment",
            );
        }
    };
    Fault::new(format!("{device} is not supported")).with_hint(hint.to_owned())
}
