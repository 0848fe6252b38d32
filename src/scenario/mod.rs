//! Scenario files: read, checked, overridden and resolved.
//!
//! YAML becomes a tree whose values know their lines. Overrides change the tree, so that any key
//! can be set or swept, and the tree is then checked against tables of keys, from which the JSON
//! Schema is made too.

mod distribution;
mod files;
mod keys;
mod loader;
mod misplaced;
mod node;
mod path;
mod plan;
mod profile;
mod quantities;
mod reader;
mod resolve;
mod resolved;
mod schema;
mod sweep;
mod variation;
mod yaml;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wearout_models::{Conditions, Design, Model, Problem, Values};

use self::files::Loaded;
pub use self::loader::Loader;
use self::node::Node;
use self::plan::Plan;
pub(crate) use self::plan::{Life, MonteCarlo, Requirement, b_life_fraction};
use self::resolve::Origin;
pub(crate) use self::schema::schema;
pub(crate) use self::sweep::Axis;
use crate::error::{Error, Result};
use crate::input::{Fault, did_you_mean};
use crate::netlist::Netlist;

/// A checked scenario: a circuit, its capacitors, its conditions and its limits.
#[derive(Clone)]
pub struct Scenario {
    origin: Arc<Origin>,
    root: Node,
    name: String,
    design: Design,
    plan: Plan,
    sweep: Vec<Axis>,
    netlist: Option<Arc<Loaded<Netlist>>>,
    parts: Arc<Loaded<Values>>,
    profile: Option<Arc<Loaded<Conditions>>>,
    warnings: Vec<Fault>,
}

impl Scenario {
    /// Reads a scenario file. [`Loader`] does so with overrides or further ageing laws.
    pub fn load(file: impl AsRef<Path>) -> Result<Self> {
        Loader::new().load(file)
    }

    /// Reads a scenario from YAML text. The paths in it are relative to the working folder.
    pub fn from_text(yaml: &str) -> Result<Self> {
        Loader::new().parse(yaml)
    }

    /// Its `name`, or else that of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What is doubtful in the files as they are written.
    pub fn warnings(&self) -> Vec<String> {
        let of_profile = self.profile.iter().flat_map(|profile| &profile.warnings);
        let all = self
            .warnings
            .iter()
            .chain(&self.parts.warnings)
            .chain(of_profile);
        all.map(Fault::on_one_line).collect()
    }

    /// Every file that was read.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let netlists = self.netlist.iter().flat_map(|netlist| &netlist.files);
        let profiles = self.profile.iter().flat_map(|profile| &profile.files);
        self.origin
            .file
            .iter()
            .chain(netlists)
            .chain(&self.parts.files)
            .chain(profiles)
            .cloned()
            .collect()
    }

    pub(crate) fn design(&self) -> &Design {
        &self.design
    }

    pub(crate) fn life(&self) -> Life {
        self.plan.life
    }

    pub(crate) fn monte_carlo(&self) -> Option<MonteCarlo> {
        self.plan.monte_carlo
    }

    pub(crate) fn require(&self) -> &[Requirement] {
        &self.plan.require
    }

    pub(crate) fn model(&self) -> Result<Model> {
        self.assemble(&self.design)
    }

    /// Assembles a changed copy of [`Self::design`].
    pub(crate) fn assemble(&self, design: &Design) -> Result<Model> {
        design
            .assemble(&self.origin.catalogue)
            .map_err(|fault| self.locate(fault))
    }

    /// Finds the line, or the override, that a fault of the design comes from.
    pub(crate) fn locate(&self, fault: wearout_models::Fault) -> Error {
        let worded = match fault.problem {
            Problem::Unknown { what, name, known } => {
                Fault::new(format!("there is no {what} `{name}`"))
                    .with_hint(did_you_mean(&name, known))
            }
            problem => Fault::new(problem.to_string()),
        };
        self.place(&fault.path, worded)
    }

    pub(crate) fn fault_at(&self, path: &str, message: impl Into<String>) -> Error {
        self.place(path, Fault::new(message))
    }

    fn place(&self, path: &str, fault: Fault) -> Error {
        // A value that only the profile gives is written there.
        let profile = self.root.nearest("profile");
        let mut rows = profile
            .nearest("steps")
            .items()
            .iter()
            .chain(profile.get("columns"));
        let in_profile = rows
            .find_map(|row| row.get(path))
            .filter(|_| resolve::at(&self.root, path).is_none());
        let node = in_profile.unwrap_or_else(|| self.root.nearest(path));
        // A key that is missing from the top level has no line.
        if std::ptr::eq(node, &self.root) {
            return fault.at_key(path).in_origin(node.place.origin()).into();
        }
        node.place.mark(fault.at_key(path)).into()
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scenario")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
