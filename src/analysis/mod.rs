//! The analyses that start from a scenario, and their results.
