//! Capacitor circuits, converters, controllers, ageing laws, parts and the handbook.
#![allow(dead_code)]

mod fault;
mod input;

pub use fault::{Fault, Problem};
pub use input::{Absent, Dimension, Family, Key, Kind, Range, Value, Values, Variant};
