//! From measurements to predictions: fits of ageing laws and of impedance, and remaining life.
//!
//! Times are in hours. A level is a degradation in percent, such as the loss of capacitance.

#![warn(missing_docs)]

mod fleet;
mod history;
mod holdout;
pub mod metrics;
mod prediction;
mod statistics;

pub use fleet::{Fleet, Lone};
pub use history::History;
pub use holdout::holdout_groups;
pub use prediction::{Prediction, Predictor};
pub use statistics::{mean, median};

/// Why the data give no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The readings of a unit are not a history.
    #[error("readings must be finite, at times that rise from 0 or later")]
    BadHistory,
    /// There is no curve to learn.
    #[error("the training units show no degradation to learn from")]
    NoDegradation,
}
