//! What a result looks like: numbers as text, plots, the HTML report and the result folder.
//!
//! Each file of `kinds` turns one kind of result into a [`page::Page`], which `folder` writes.

mod atomic;
mod csv;
mod folder;
mod html;
mod inputs;
mod kinds;
pub(crate) mod number;
mod page;
mod plot;
mod terminal;

pub(crate) use atomic::{WriteError, abandon_writes, write_file};
pub(crate) use csv::Csv;
pub(crate) use folder::{Reported, write_folder};
pub(crate) use terminal::terminal_plot;
