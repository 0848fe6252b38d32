//! What the user wrote, once it has been checked against the tables of keys.

use wearout_sim_core::Distribution;

use super::Dimension;

/// The value of one key.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A quantity with its dimension. Where the key allows any, that is the dimension of the unit
    /// that was written, or `Any` for a bare number.
    Quantity(Distribution, Dimension),
    /// Text, a choice or a variant's name.
    Text(String),
    /// True or false.
    Flag(bool),
    /// A whole number.
    Count(usize),
    /// A section, a map or a pair of bounds.
    Section(Values),
    /// A list.
    List(Vec<Value>),
    /// The points of a curve, in any order.
    Curve(Vec<(f64, f64)>),
}

/// Keys and their values, in the order written. Defaults need not be filled in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(pub Vec<(String, Value)>);

impl Values {
    /// The value of a key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0
            .iter()
            .find(|entry| entry.0 == key)
            .map(|entry| &entry.1)
    }

    /// Gives a key its value, in place of any that it had.
    pub fn set(&mut self, key: &str, value: Value) {
        match self.0.iter_mut().find(|entry| entry.0 == key) {
            Some(entry) => entry.1 = value,
            None => self.0.push((key.to_owned(), value)),
        }
    }
}
