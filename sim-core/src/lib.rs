//! Steady state, transients, frequency response, the life loop and Monte Carlo.
//!
//! Describe a circuit that ages as a [`System`], and compile it into a [`Simulator`]. This crate
//! serves the `wearout` crate, whose API is the one that is kept stable.

mod averaging;
mod bracket;
mod compiled;
mod distribution;
mod error;
mod fast;
mod fold;
mod lanes;
mod life;
mod ode;
mod point;
mod population;
mod response;
mod simulator;
mod system;

pub use distribution::Distribution;
pub use error::Error;
pub use fast::{Waveforms, transient, weight_at};
pub use point::Work;
pub use population::{BLife, Band, Plan, Population, Posterior, Summary, Tally};
pub use response::FrequencyResponse;
pub use simulator::{History, OperatingPoint, Simulator, Unit};
pub use system::{
    AgeingPart, Balance, Control, Dynamics, Limit, Profile, Signal, SlowState, Statistic, System,
    Trace, Watch, Worst,
};
