//! The solvers against closed forms, conservation laws and each other.

mod commutation;
mod life;
mod population;
mod profile;
mod random_circuits;
mod random_converters;
mod rig;
mod steady;
