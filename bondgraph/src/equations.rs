//! The state equations of one switch state, as a program from parameters to matrix entries.

use crate::Program;

/// What a row of the equations gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// The time derivative of a state. The states are all C and I elements, in the graph's order.
    Rate(usize),
    /// What is added to a state when this switch state begins or a source steps, so that dependent
    /// storage agrees with the rest while charge and flux are conserved. It has no `Slope` column.
    Jump(usize),
    /// A probe, by its place in the list that was compiled.
    Probe(usize),
    /// For a switch that is not timed, by its index: positive while it keeps its state.
    Guard(usize),
}

/// What a column of the equations multiplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Column {
    /// A state.
    State(usize),
    /// The number 1: constant sources, forward voltages and thresholds.
    One,
    /// The value of a source, counting in the graph's order those that are not constant.
    Source(usize),
    /// The time derivative of such a source.
    Slope(usize),
}

/// A sparse matrix whose entries depend on the graph's parameters.
#[derive(Clone, Debug)]
pub struct Equations {
    /// The place of each output of `program`. Entries that are always zero are left out.
    pub entries: Vec<(Row, Column)>,
    /// Computes the entries from the variables of the elements' formulas.
    pub program: Program,
}

/// Weighted sums of the states that never change, such as the charge of a floating node.
#[derive(Clone, Debug, Default)]
pub struct Invariants {
    /// For each sum, a state whose own equation follows from those of the others.
    pub redundant: Vec<usize>,
    /// Output `k·states + i` is the weight of state `i` in sum `k`.
    pub weights: Program,
}
