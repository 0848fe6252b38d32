//! Loading a scenario with overrides, or with ageing laws of one's own.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use wearout_models::{Catalogue, Law};

use super::resolve::{Origin, Override};
use super::{Scenario, yaml};
use crate::error::{Error, Result};
use crate::input::{Fault, Text};

const NETLIST_EXTENSIONS: [&str; 5] = ["cir", "net", "sp", "spice", "ckt"];

/// Loads scenarios with overrides, or with ageing laws of your own.
///
/// ```
/// let scenario = wearout::Loader::new()
///     .set("name", "Hot rail")
///     .set("environment.ambient", "85 C")
///     .parse("version: 1")?;
/// assert_eq!(scenario.name(), "Hot rail");
/// # Ok::<(), wearout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Loader {
    catalogue: Catalogue,
    overrides: Vec<(String, String)>,
}

impl Loader {
    /// A loader with the built-in laws and no overrides.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the value at a dotted path, as `--set PATH=VALUE` does.
    #[must_use]
    pub fn set(mut self, path: &str, value: &str) -> Self {
        self.overrides.push((path.to_owned(), value.to_owned()));
        self
    }

    /// Adds an ageing law that scenarios can then name.
    #[must_use]
    pub fn law(mut self, law: impl Law + 'static) -> Self {
        self.catalogue.add_law(law);
        self
    }

    /// Adds overrides written as `PATH=VALUE`.
    pub(crate) fn arguments(self, arguments: &[String]) -> Result<Self> {
        arguments.iter().try_fold(self, |loader, argument| {
            let fault = || {
                Fault::new("expected PATH=VALUE, such as environment.ambient=65C")
                    .in_origin(format!("--set {argument}"))
            };
            let (path, value) = argument
                .split_once('=')
                .ok_or_else(|| Error::input(fault()))?;
            Ok(loader.set(path, value))
        })
    }

    /// Reads a scenario file. The paths in it are relative to its folder.
    pub fn load(&self, file: impl AsRef<Path>) -> Result<Scenario> {
        let file = file.as_ref();
        let text = Text::read(file, yaml::MAX_FILE_BYTES)?;
        let is_netlist = NETLIST_EXTENSIONS.iter().any(|known| {
            file.extension()
                .is_some_and(|found| found.eq_ignore_ascii_case(known))
        });
        match self.resolve(text, Some(file.to_owned())) {
            Err(_) if is_netlist => {
                let hint = "name it in one, as in `circuit: {netlist: FILE, output: v(out)}`";
                let fault =
                    Fault::new("this is a netlist, not a scenario").with_hint(hint.to_owned());
                Err(fault.in_origin(file.display()).into())
            }
            loaded => loaded,
        }
    }

    /// Reads a scenario from YAML text. The paths in it are relative to the working folder.
    pub fn parse(&self, yaml: &str) -> Result<Scenario> {
        self.resolve(Text::new("scenario", yaml), None)
    }

    fn resolve(&self, text: Text, file: Option<PathBuf>) -> Result<Scenario> {
        let mut faults = Vec::new();
        let root = yaml::parse_file(text, &mut faults)?;
        let origin = Arc::new(Origin {
            file,
            catalogue: self.catalogue.clone(),
        });
        let overrides = self
            .overrides
            .iter()
            .map(|(path, value)| Override::argument(path, value));
        let overrides = overrides.collect::<Result<Vec<_>, _>>()?;
        Ok(Scenario::resolve(origin, root, overrides, faults, None)?)
    }
}
