//! The literature, as a result cites it.

pub(crate) const PHYSICS_OF_FAILURE: &str = "C. Kulkarni, G. Biswas, X. Koutsoukos, K. Goebel and J. Celaya, Physics of Failure Models for Capacitor Degradation in DC-DC Converters";
pub(crate) const THERMAL_OVERSTRESS: &str = "C. Kulkarni and others, physics-based degradation models of electrolytic capacitors under thermal overstress";
pub(crate) const TOWARDS_PROGNOSTICS: &str = "J. Celaya, C. Kulkarni, G. Biswas and K. Goebel, Towards Prognostics of Electrolytic Capacitors";
