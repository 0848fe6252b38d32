//! Reports, plots and result folders.
