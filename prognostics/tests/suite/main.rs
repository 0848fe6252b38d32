//! Fits and forecasts against closed forms and seeded synthetic data.

mod aging;
mod fleet;
mod impedance;
