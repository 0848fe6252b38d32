//! SPICE netlists, read and written.
