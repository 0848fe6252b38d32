//! How models declare their keys and receive their values.

mod dimension;
mod key;
mod range;
mod section;
mod value;

pub use dimension::{Dimension, signal_dimension};
pub use key::{Absent, Family, Key, Kind, Variant};
pub use range::Range;
pub(crate) use section::{Entry, Section, variants};
pub use value::{Value, Values};
pub(crate) use wearout_bondgraph::find_name;
