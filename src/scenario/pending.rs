//! Stands in for the netlist reader until it lands.
use crate::input::{Fault, Faults, Text};
use std::path::{Path, PathBuf};
use wearout_bondgraph::{Expr, Network};
#[derive(Clone, Debug)]
pub(crate) struct Netlist;
impl Netlist {
    pub fn read(_: &Path) -> Result<Self, Faults> {
        Err(Fault::new("netlists cannot be read yet").into())
    }
    pub fn parse(_: Text, _: usize, folder: &Path) -> Result<Self, Faults> {
        Self::read(folder)
    }
    pub fn files(&self) -> &[PathBuf] {
        &[]
    }
    pub fn content(&self) -> &str {
        ""
    }
}
impl wearout_models::Netlist for Netlist {
    fn parameters(&self) -> Vec<(String, f64)> {
        Vec::new()
    }
    fn network(&self, _: &[(String, Expr, f64)]) -> Result<(Network, Vec<String>), String> {
        Err(String::new())
    }
}
