//! The analyses of a scenario, one for each command. They print nothing and write no file.

pub(crate) mod results;
