//! Capacitor circuits, converters, controllers, ageing laws, parts and the handbook.
//!
//! Each model declares its [`Key`]s. A reader checks a file against them and fills a [`Design`],
//! which assembles into a [`Model`]: a system of formulas for `wearout-sim-core` to run.

mod aging;
mod assembly;
mod capacitor;
mod catalogue;
mod circuit;
pub mod constants;
mod control;
mod fault;
mod figure;
pub mod handbook;
mod input;
mod sources;
mod template;
mod waveform;

pub use aging::{Ageing, COMPARED_LAWS, Effect, Law, Stress};
pub use assembly::{Conditions, Design, Model, Netlist, SECTIONS};
pub use capacitor::{BUILT_IN_PARTS, Impedance, PART};
pub use catalogue::Catalogue;
pub use fault::{Fault, Problem};
pub use input::{
    Absent, Dimension, Family, Key, Kind, Range, Value, Values, Variant, signal_dimension,
};
