//! Steady state, transients, frequency response, the life loop and Monte Carlo.

mod distribution;
mod system;

pub use distribution::Distribution;
pub use system::{
    AgeingPart, Balance, Control, Dynamics, Limit, Profile, Signal, SlowState, Statistic, System,
    Trace, Watch, Worst,
};
