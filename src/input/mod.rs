//! Text, quantities and faults: what every reader of users' files shares.

mod fault;
mod number;
mod quantity;
mod suggest;
mod text;
mod unit;

pub(crate) use fault::{Fault, Faults, MAX_FAULTS};
pub(crate) use quantity::{is_written_in, parse_any_quantity, parse_quantity};
pub(crate) use suggest::{did_you_mean, nearest};
pub(crate) use text::{Text, read_bytes};
pub(crate) use unit::YEAR_H;
