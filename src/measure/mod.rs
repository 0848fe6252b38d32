//! From measurements to predictions: `fit aging`, `fit impedance`, `rul` and `run --measured`.

pub(crate) mod results;
