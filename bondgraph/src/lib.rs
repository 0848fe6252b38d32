//! Bond graphs, their causality, and their compilation to state equations.

mod compile;
mod description;
mod equations;
mod error;
mod expr;
mod graph;
mod network;
mod program;
mod real;
mod source;
mod validate;

pub use description::{DescribedBond, DescribedElement, Description, Kind};
pub use equations::{Column, Equations, Invariants, Row};
pub use error::Error;
pub use expr::{Binary, Expr, Unary, Var};
pub use graph::{BondGraph, Element, ElementId, Probe, Variable};
pub use network::{Branch, Coupling, GROUND, Gate, Network, Part, Probes, find_name};
pub use program::{Program, ProgramBuilder, Value};
pub use real::Real;
pub use source::{Drive, Switch, SwitchId, Waveform};
