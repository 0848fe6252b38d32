//! Physical constants, and the published figures of the ageing laws.

/// Boltzmann's constant.
pub const BOLTZMANN_EV_PER_K: f64 = 8.617_333_262e-5;
/// 0 °C.
pub const ZERO_CELSIUS_K: f64 = 273.15;
/// The activation energy of `arrhenius-esr` over Boltzmann's constant.
pub const ARRHENIUS_ESR_SLOPE_K: f64 = 4700.0;
/// 0 °C as `arrhenius-esr` was published with it.
pub const ARRHENIUS_ESR_ZERO_K: f64 = 273.0;
/// An Arrhenius fit, over 40 to 105 °C, to the vapour pressure of ethylene glycol.
pub const EVAPORATION_ENERGY_EV: f64 = 0.65;
/// The ESR, over its new value, that the `datasheet` law reaches at the end of the rated life.
pub const ENDURANCE_ESR_RATIO: f64 = 2.0;
/// The share of capacitance that the `datasheet` law has lost by then.
pub const ENDURANCE_CAPACITANCE_LOSS: f64 = 0.2;
/// The ESR, over its new value, at which a capacitor is taken to have failed.
pub const END_OF_LIFE_ESR_RATIO: f64 = 2.8;
/// The loss of capacitance at which it is taken to have failed.
pub const END_OF_LIFE_CAPACITANCE_LOSS: f64 = 0.2;
/// The ESR, over its new value, at which it is dry and stops ageing.
pub const DRY_ESR_RATIO: f64 = 1000.0;
