//! Results whose report is still to be written.
