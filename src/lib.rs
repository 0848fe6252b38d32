//! Predicts how long a circuit meets its specification as its capacitors wear.
//!
//! Load a [`Scenario`], [`run`] it, and read the [`Prediction`]:
//!
//! ```
//! let scenario = wearout::Scenario::from_text(
//!     "
//! version: 1
//! circuit:
//!   template: low-pass
//!   resistance: 100 Ohm
//!   source: {type: square, low: 0 V, high: 5 V, frequency: 1 kHz}
//! capacitors:
//!   C1:
//!     capacitance: 470 uF
//!     esr: 80 mOhm
//!     rating: {temperature: 105 C, endurance: 2000 h}
//!     aging: [{law: datasheet}]
//! ",
//! )?;
//! let prediction = wearout::run(&scenario.with("environment.ambient", "85 C")?)?;
//! assert_eq!(prediction.life.b50_h.map(f64::round), Some(8000.0));
//! # Ok::<(), wearout::Error>(())
//! ```
//!
//! [`aging`] adds an ageing law of your own, and [`bondgraph`] builds a model element by element.
#![warn(missing_docs)]

mod analysis;
pub mod bondgraph;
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

pub use analysis::results::{
    About, Band, FailureCurve, Influence, Interval, Life, Limit, Prediction, Requirement,
};
#[doc(hidden)]
pub use cli::main as command_line;
pub use error::Error;
pub use scenario::{Loader, Scenario};

/// An ageing law of your own: implement [`Law`](aging::Law), and give it to [`Loader::law`].
pub mod aging {
    pub use wearout_bondgraph::Expr;
    pub use wearout_models::{Ageing, Dimension, Effect, Fault, Key, Law, Range, Stress, Variant};
}

/// Predicts the life of a scenario, as `wearout run` does.
///
/// It prints nothing: look at [`About::warnings`]. The samples run on the current rayon pool, and
/// the result is the same for any number of threads.
///
/// # Errors
///
/// [`Error::Input`] if the scenario cannot be assembled or its circuit is ill-posed, and
/// [`Error::Solver`] if the new circuit has no steady state or no sample can be finished.
pub fn run(scenario: &Scenario) -> Result<Prediction, Error> {
    analysis::Run::new(scenario, false)?.predict(&|_| {})
}

/// For this repository's benchmarks. Like `command_line`, it is no part of the stable API.
#[doc(hidden)]
pub fn system(scenario: &Scenario) -> Result<wearout_sim_core::System, Error> {
    Ok(scenario.model()?.system)
}
