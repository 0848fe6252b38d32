//! The analyses that start from measurements.
