//! From a tree and its overrides to a checked scenario.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use wearout_models::{Catalogue, Conditions, Design, SECTIONS, Values};

use super::files::Loaded;
use super::keys::{SCENARIO, VERSION};
use super::node::{Body, Node, Place};
use super::path::Target;
use super::reader::Reader;
use super::{Axis, Scenario, yaml};
use crate::input::{Fault, Faults};

/// What a scenario and all its variations share.
pub(super) struct Origin {
    pub file: Option<PathBuf>,
    pub catalogue: Catalogue,
}

/// A value for a dotted path.
pub(super) struct Override {
    pub path: String,
    pub value: Node,
}

impl Override {
    pub fn argument(path: &str, value: &str) -> Result<Self, Fault> {
        let value = yaml::parse_argument(
            value,
            Place::Argument(format!("--set {path}={value}").into()),
        )?;
        Ok(Self {
            path: path.to_owned(),
            value,
        })
    }
}

impl Scenario {
    /// Files that `previous` has read are not read again, unless the keys that name them differ.
    pub(super) fn resolve(
        origin: Arc<Origin>,
        mut root: Node,
        overrides: Vec<Override>,
        faults: Vec<Fault>,
        previous: Option<&Self>,
    ) -> Result<Self, Faults> {
        check_outline(&root)?;
        let mut reader = Reader {
            faults,
            ..Reader::new(&origin.catalogue)
        };
        let mut overridden = Vec::new();
        for Override { path, value } in overrides {
            match Target::find(&root, &path, &origin.catalogue) {
                Ok(target) => {
                    overridden.push((target.path.clone(), value.holding(Body::Empty)));
                    target.set(&mut root, value);
                }
                Err(fault) => reader.faults.push(value.place.mark(fault)),
            }
        }

        let values = reader.top_level(&root);
        let plan = reader.plan(&root, &values);
        let sweep = root
            .get("sweep")
            .and_then(|sweep| reader.sweep(&root, sweep))
            .unwrap_or_default();

        let folder = origin
            .file
            .as_deref()
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        let unchanged =
            |path: &str| previous.filter(|previous| at(&previous.root, path) == at(&root, path));
        let netlist = match unchanged("circuit.netlist") {
            Some(previous) => previous.netlist.clone(),
            None => at(&root, "circuit.netlist")
                .and_then(|node| reader.netlist(node, folder))
                .map(Arc::new),
        };
        let parts = match unchanged("part_files") {
            Some(previous) => Arc::clone(&previous.parts),
            None => Arc::new(
                reader
                    .parts(root.get("part_files"), folder)
                    .unwrap_or_default(),
            ),
        };
        let profile = match unchanged("profile") {
            Some(previous) => previous.profile.clone(),
            None => root
                .get("profile")
                .and_then(|node| reader.profile(&root, node, folder))
                .map(Arc::new),
        };
        if let Some(profile) = &profile {
            reader.warn_of_masked(&profile.value, overridden, &sweep);
        }
        let warnings = reader.finish(&root)?;

        let is_design = |entry: &&(String, _)| SECTIONS.iter().any(|key| key.name == entry.0);
        let design = Design {
            values: Values(values.0.iter().filter(is_design).cloned().collect()),
            parts: parts.value.clone(),
            netlist: netlist
                .as_ref()
                .map(|loaded: &Arc<Loaded<_>>| Arc::new(loaded.value.clone()) as _),
            profile: profile.as_ref().map(|loaded| loaded.value.clone()),
            ..Design::default()
        };
        let name = name(&root, origin.file.as_deref());
        Ok(Self {
            origin,
            root,
            name,
            design,
            plan,
            sweep,
            netlist,
            parts,
            profile,
            warnings,
        })
    }
}

impl Reader<'_> {
    /// Every top-level key but `profile` and `sweep`, whose own keys are paths.
    fn top_level(&mut self, root: &Node) -> Values {
        self.check_keys(root, "", &SCENARIO);
        let tabled = SCENARIO
            .iter()
            .filter(|key| !["profile", "sweep"].contains(&key.name));
        let read = tabled.filter_map(|key| {
            Some((
                key.name.to_owned(),
                self.value(root.get(key.name)?, key.name, key.kind)?,
            ))
        });
        Values(read.collect())
    }

    /// Warns of each overridden or swept value that the profile always replaces.
    fn warn_of_masked(
        &mut self,
        profile: &Conditions,
        overridden: Vec<(String, Node)>,
        sweep: &[Axis],
    ) {
        let first_value =
            |axis: &Axis| Some((axis.path.clone(), axis.values.first()?.node.clone()));
        let swept = sweep.iter().filter_map(first_value);
        for (path, node) in overridden.into_iter().chain(swept) {
            let mut columns = profile.columns.iter();
            if columns.any(|(varied, rows)| *varied == path && rows.iter().all(Option::is_some)) {
                let message = "the profile gives this value at all times, so changing it does not change life";
                self.warn(&node, &path, message);
            }
        }
    }

    /// The warnings, or else the faults by file and line, with the scenario's own first.
    fn finish(mut self, root: &Node) -> Result<Vec<Fault>, Faults> {
        let own_file = root.place.origin();
        self.faults.sort_by_key(|fault| {
            let file = fault.origin();
            (
                file != Some(own_file),
                file.map(str::to_owned),
                fault.line(),
            )
        });
        Faults::check(self.faults)?;
        Ok(self.warnings)
    }
}

fn name(root: &Node, file: Option<&Path>) -> String {
    let stem = file.and_then(Path::file_stem).map(OsStr::to_string_lossy);
    let written = root.get("name").and_then(Node::text);
    written
        .or(stem.as_deref())
        .unwrap_or("scenario")
        .trim()
        .to_owned()
}

pub(super) fn at<'n>(root: &'n Node, path: &str) -> Option<&'n Node> {
    path.split('.').try_fold(root, Node::get)
}

/// Refuses what is no scenario of this version, since its other faults would only mislead.
fn check_outline(root: &Node) -> Result<(), Fault> {
    if root.entries().is_none() {
        let found = if root.body == Body::Empty {
            "the file is empty"
        } else {
            "this is not a scenario"
        };
        let fault = Fault::new(format!(
            "{found}; expected keys such as `version: 1` and `circuit:`"
        ));
        return Err(root
            .place
            .mark(fault.with_hint("`wearout init` writes an example".to_owned())));
    }
    let version = root.nearest("version");
    match version
        .text()
        .and_then(|text| text.trim().parse::<f64>().ok())
    {
        Some(number) if number > VERSION as f64 => {
            let fault = Fault::new(format!(
                "the file is of version {number}, and this wearout reads version {VERSION}"
            ));
            Err(version.place.mark(
                fault
                    .at_key("version")
                    .with_hint("install a newer wearout".to_owned()),
            ))
        }
        _ => Ok(()),
    }
}
