//! Circuit-level degradation simulator.

mod analysis;
mod cli;
mod error;
mod input;
mod instrument;
mod measure;
mod netlist;
mod report;
mod scenario;
mod summary;
mod table;

pub use error::Error;
