//! SPICE netlists, read and written.
//!
//! Files become `cards`, and cards a `deck` of definitions. `expand` then walks the deck with the
//! scenario's values for its parameters, and builds the network part by part.

mod cards;
mod deck;
mod diode;
mod expand;
mod export;
mod fields;
mod formula;
mod functions;
mod initial;
mod number;
mod passive;
mod schedule;
mod scope;
mod source;
mod switch;
#[cfg(test)]
mod tests;
mod value;
mod wiring;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use wearout_bondgraph::{Expr, Network};

use crate::input::{Fault, Faults, Text};
use cards::Files;
use deck::Deck;
pub(crate) use export::Export;

/// A netlist that has been read, and that gives a network at its own parameter values.
#[derive(Clone)]
pub(crate) struct Netlist {
    deck: Arc<Deck>,
    parameters: Vec<(String, f64)>,
}

impl Netlist {
    pub fn read(path: &Path) -> Result<Self, Faults> {
        let text = Text::read(path, cards::MAX_BYTES)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::check(Files::gather(text, 1, folder, vec![path.into()])?)
    }

    /// Reads text whose title stands on `first_line` of its file, and that includes from `folder`.
    pub fn parse(text: Text, first_line: usize, folder: &Path) -> Result<Self, Faults> {
        Self::check(Files::gather(text, first_line, folder, Vec::new())?)
    }

    /// Every file that was read.
    pub fn files(&self) -> &[PathBuf] {
        &self.deck.files.paths
    }

    /// All the text that was read.
    pub fn content(&self) -> &str {
        &self.deck.files.content
    }

    fn check(files: Files) -> Result<Self, Faults> {
        let deck = Arc::new(Deck::sort(files)?);
        let parameters = expand::expand(&deck, &[])?.parameters;
        Ok(Self { deck, parameters })
    }
}

impl wearout_models::Netlist for Netlist {
    fn parameters(&self) -> Vec<(String, f64)> {
        self.parameters.clone()
    }

    fn network(&self, overrides: &[(String, Expr, f64)]) -> Result<(Network, Vec<String>), String> {
        let expanded =
            expand::expand(&self.deck, overrides).map_err(|faults| faults.to_string())?;
        Ok((
            expanded.network,
            expanded.warnings.iter().map(Fault::on_one_line).collect(),
        ))
    }
}
