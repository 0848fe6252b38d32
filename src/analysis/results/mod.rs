//! What the analyses return. Each result serialises to its command's JSON document. A name that
//! carries no unit holds an SI value, °C or a fraction. Nothing depends on threads or the clock.

mod about;
mod circuit;
mod life;
mod mtbf;
mod run;
mod study;

pub use about::*;
pub(crate) use circuit::*;
pub use life::*;
pub(crate) use mtbf::*;
pub use run::*;
pub(crate) use study::*;
