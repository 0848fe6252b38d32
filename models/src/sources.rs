//! The literature, as a result cites it.

pub(crate) const PHYSICS_OF_FAILURE: &str = "\
    C. Kulkarni, G. Biswas, X. Koutsoukos, K. Goebel and J. Celaya, \
    Physics of Failure Models for Capacitor Degradation in DC-DC Converters";
pub(crate) const THERMAL_OVERSTRESS: &str = "\
    C. Kulkarni, J. Celaya, K. Goebel and G. Biswas, Physics Based Electrolytic Capacitor \
    Degradation Models for Prognostic Studies under Thermal Overstress";
pub(crate) const TOWARDS_PROGNOSTICS: &str = "\
    J. Celaya, C. Kulkarni, G. Biswas and K. Goebel, \
    Towards Prognostics of Electrolytic Capacitors";
