//! The command line.

mod text;

pub(crate) use text::table;
