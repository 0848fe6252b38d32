//! What a result looks like: numbers as text, plots, the HTML report and the result folder.

mod atomic;
mod folder;
pub(crate) mod number;
mod pending;
mod terminal;

pub(crate) use atomic::{WriteError, abandon_writes, write_file};
pub(crate) use folder::{Reported, write_folder};
pub(crate) use terminal::terminal_plot;
