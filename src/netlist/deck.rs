//! Cards sorted into parts and definitions, for the circuit and for each subcircuit.

use std::sync::Arc;

use indexmap::map::Entry;
use indexmap::{IndexMap, IndexSet};

use super::cards::{Card, Files, first_word};
use super::fields::{Fields, assignments};
use crate::input::{Fault, Faults, did_you_mean};

pub(super) const MAX_SUBCIRCUIT_DEPTH: usize = 32;

/// Directives that ask for an analysis or tune a simulator. The scenario does their job.
const IGNORED: [&str; 30] = [
    ".ac",
    ".backanno",
    ".csparam",
    ".dc",
    ".disto",
    ".four",
    ".fourier",
    ".loadbias",
    ".meas",
    ".measure",
    ".net",
    ".nodeset",
    ".noise",
    ".op",
    ".opt",
    ".option",
    ".options",
    ".plot",
    ".print",
    ".probe",
    ".pz",
    ".save",
    ".savebias",
    ".sens",
    ".temp",
    ".tf",
    ".title",
    ".tran",
    ".wave",
    ".width",
];
const READ: [&str; 10] = [
    ".param", ".func", ".model", ".subckt", ".ends", ".global", ".ic", ".include", ".lib", ".end",
];

/// A parameter or a function.
pub(super) struct Definition {
    pub name: String,
    pub arguments: Vec<String>,
    pub body: String,
    pub card: Arc<Card>,
}

/// The circuit, or the inside of a subcircuit. Its keys are in lower case.
#[derive(Default)]
pub(super) struct Block {
    pub ports: Vec<String>,
    pub parts: Vec<Arc<Card>>,
    pub initial_conditions: Vec<Arc<Card>>,
    pub parameters: IndexMap<String, Definition>,
    pub functions: IndexMap<String, Definition>,
    pub models: IndexMap<String, Arc<Card>>,
    pub subcircuits: IndexMap<String, Block>,
}

pub(super) struct Deck {
    pub files: Files,
    pub circuit: Block,
    /// Nodes that are the same in every subcircuit, in lower case.
    pub globals: IndexSet<String>,
    /// The subcircuits that are being defined, outermost first.
    open: Vec<(Arc<Card>, Block)>,
}

impl Deck {
    pub fn sort(mut files: Files) -> Result<Self, Faults> {
        let cards = std::mem::take(&mut files.cards);
        let mut deck = Self {
            files,
            circuit: Block::default(),
            globals: Default::default(),
            open: Vec::new(),
        };
        let mut faults = Vec::new();
        for card in cards.into_iter().map(Arc::new) {
            faults.extend(deck.add(&card).err().map(|fault| card.place(fault)));
        }
        faults.extend(
            deck.open
                .iter()
                .map(|(card, _)| card.fault("this .subckt has no .ends")),
        );
        Faults::check(faults).map(|()| deck)
    }

    fn block(&mut self) -> &mut Block {
        self.open
            .last_mut()
            .map_or(&mut self.circuit, |(_, block)| block)
    }

    fn add(&mut self, card: &Arc<Card>) -> Result<(), Fault> {
        let (head, rest) = card.split();
        let define = |name: &str, arguments, body: &str| {
            let definition = Definition {
                name: name.into(),
                arguments,
                body: body.into(),
                card: card.clone(),
            };
            (name.to_lowercase(), definition)
        };
        match head.to_lowercase().as_str() {
            ".param" | ".params" => {
                for (name, body) in assignments(rest)? {
                    let (key, definition) = define(name, Vec::new(), body);
                    if self
                        .block()
                        .parameters
                        .insert(key, definition)
                        .is_some_and(|earlier| earlier.body != body)
                    {
                        self.files.warnings.push(
                            card.fault(format!("{name} is set again; the last value counts")),
                        );
                    }
                }
            }
            ".func" => {
                let parts = rest
                    .split_once('(')
                    .and_then(|(name, rest)| Some((name, rest.split_once(')')?)));
                let (name, (arguments, body)) = parts
                    .ok_or_else(|| Fault::new("expected .func name(arguments) {expression}"))?;
                let arguments = arguments
                    .split(',')
                    .map(|name| name.trim().to_lowercase())
                    .filter(|name| !name.is_empty());
                let body = body.trim_start().trim_start_matches('=');
                self.block()
                    .functions
                    .extend([define(name.trim(), arguments.collect(), body)]);
            }
            ".model" => match self.block().models.entry(first_word(rest).0.to_lowercase()) {
                Entry::Vacant(entry) => drop(entry.insert(card.clone())),
                Entry::Occupied(entry) if entry.get().text.eq_ignore_ascii_case(&card.text) => {}
                Entry::Occupied(_) => self
                    .files
                    .warnings
                    .push(card.fault("this model is defined again; the first counts")),
            },
            ".subckt" if self.open.len() == MAX_SUBCIRCUIT_DEPTH => return Err(too_deep()),
            ".subckt" => {
                self.open.push((card.clone(), Block::default()));
                let fields = Fields::parse(first_word(rest).1)?;
                self.block().ports = fields
                    .words
                    .iter()
                    .map(|port| port.to_lowercase())
                    .collect();
                self.block().parameters.extend(
                    fields
                        .settings
                        .iter()
                        .map(|(name, body)| define(name, Vec::new(), body)),
                );
            }
            ".ends" => {
                let (card, block) = self
                    .open
                    .pop()
                    .ok_or_else(|| Fault::new("this .ends has no .subckt"))?;
                self.block()
                    .subcircuits
                    .entry(first_word(card.split().1).0.to_lowercase())
                    .or_insert(block);
            }
            ".global" => self
                .globals
                .extend(rest.split_whitespace().map(str::to_lowercase)),
            ".ic" => self.block().initial_conditions.push(card.clone()),
            ".step" => {
                if let Some((name, first)) = stepped(rest) {
                    let (key, definition) = define(name, Vec::new(), first);
                    self.block().parameters.entry(key).or_insert(definition);
                }
                let hint = "sweep the parameter in the scenario".to_owned();
                self.files
                    .warnings
                    .push(card.fault(".step is ignored").with_hint(hint));
            }
            directive if IGNORED.contains(&directive) => {}
            // Like a part, it is refused only where it is used: a library holds much that is not.
            _ => self.block().parts.push(card.clone()),
        }
        Ok(())
    }
}

/// The parameter of a `.step` and its first value. LTspice needs no `.param` for it.
fn stepped(text: &str) -> Option<(&str, &str)> {
    let mut words = text
        .split([' ', '\t', '=', ','])
        .filter(|word| !word.is_empty());
    words.find(|word| word.eq_ignore_ascii_case("param"))?;
    Some((
        words.next()?,
        words.find(|word| !word.eq_ignore_ascii_case("list"))?,
    ))
}

pub(super) fn too_deep() -> Fault {
    Fault::new(format!(
        "subcircuits pass the limit of {MAX_SUBCIRCUIT_DEPTH} levels; does one contain itself?"
    ))
}

pub(super) fn unknown_directive(directive: &str) -> Fault {
    let hint = did_you_mean(&directive.to_lowercase(), READ.into_iter().chain(IGNORED));
    Fault::new("this directive is not supported").with_hint(hint)
}
