//! The fast scale: one period of a circuit whose parameters stand still.
//!
//! Between two switching events the circuit is linear, and so are its sources once a ramp and each
//! sine are counted as states. That extended state `z` obeys `z' = M·[z; 1]`, and every matrix
//! here is stored row by row with that last column.

mod circuit;
mod conserved;
mod dense;
mod events;
mod harmonics;
mod march;
mod meter;
mod modes;
mod newton;
mod panel;
mod periodic;
mod schedule;
mod shooting;
mod solver;
mod stage;
mod still;
mod tiles;
mod timing;
mod transient;

pub(crate) use circuit::Circuit;
pub use harmonics::weight_at;
pub(crate) use meter::Demand;
pub(crate) use shooting::WarmStart;
pub(crate) use solver::Solver;
pub(crate) use tiles::{TileReader, Tiles};
pub use transient::transient;

/// Waveforms over time.
#[derive(Clone, Debug, Default)]
pub struct Waveforms {
    /// The times.
    pub time_s: Vec<f64>,
    /// The values at those times, for each of `System::traces`.
    pub traces: Vec<Vec<f64>>,
}
