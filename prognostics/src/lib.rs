//! From measurements to predictions: fits of ageing laws and of impedance, and remaining life.
//!
//! Times are in hours. A level is a degradation in percent, such as the loss of capacitance.

#![warn(missing_docs)]

pub mod aging;
mod fleet;
mod history;
mod holdout;
pub mod impedance;
mod kalman;
mod least_squares;
pub mod metrics;
pub mod posterior;
mod prediction;
mod statistics;

pub use fleet::{Fleet, Lone};
pub use history::History;
pub use holdout::holdout_groups;
pub use kalman::Kalman;
pub use least_squares::Estimate;
pub use nalgebra::Complex;
pub use prediction::{Prediction, Predictor};
pub use statistics::{mean, median};

/// Why the data give no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The readings of a unit are not a history.
    #[error("readings must be finite, at times that rise from 0 or later")]
    BadHistory,
    /// The points are not a sweep.
    #[error("a sweep needs rising frequencies above 0, and impedances that are finite and not 0")]
    BadSweep,
    /// There are more unknowns than data.
    #[error("the fit needs at least {needed} usable readings, and there are {found}")]
    #[allow(missing_docs)]
    TooFewReadings { found: usize, needed: usize },
    /// The law's parameters have no meaning without one.
    #[error("this law needs the temperature of the test")]
    NoTemperature,
    /// There is no curve to learn.
    #[error("the training units show no degradation to learn from")]
    NoDegradation,
    /// No capacitor circuit can be like the data.
    #[error("the reactance is not negative at any frequency, so this is not a capacitor's sweep")]
    NotACapacitor,
    /// The name is not one of [`impedance::Circuit::MODELS`].
    #[error("the model `{0}` cannot be fitted")]
    UnknownModel(String),
    /// The data are beyond the range of the arithmetic.
    #[error("no finite fit was found: check the values and their units")]
    NoFit,
}
