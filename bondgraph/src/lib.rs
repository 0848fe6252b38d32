//! Bond graphs, their causality, and their compilation to state equations.

mod equations;
mod expr;
mod graph;
mod program;
mod real;
mod source;

pub use equations::{Column, Equations, Invariants, Row};
pub use expr::{Binary, Expr, Unary, Var};
pub use graph::{BondGraph, Element, ElementId, Probe, Variable};
pub use program::{Program, ProgramBuilder, Value};
pub use real::Real;
pub use source::{Drive, Switch, SwitchId, Waveform};
