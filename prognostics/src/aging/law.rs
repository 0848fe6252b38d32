//! The ageing laws at a constant stress, in closed form.
//!
//! A law's own parameters are scaled to the test: time runs from 0 to about 1, so the first is
//! the rate times the test's length.

use wearout_models::constants::{
    ARRHENIUS_ESR_ZERO_K, DRY_ESR_RATIO, ENDURANCE_CAPACITANCE_LOSS, ENDURANCE_ESR_RATIO,
    ZERO_CELSIUS_K,
};

/// What a level measures, in percent of the value when new.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Signal {
    CapacitanceLoss,
    EsrIncrease,
}

impl Signal {
    /// Its name in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::CapacitanceLoss => "capacitance_loss",
            Self::EsrIncrease => "esr_increase",
        }
    }

    /// The level at which a value is `ratio` times what it was when new.
    pub fn level_pct(self, ratio: f64) -> f64 {
        match self {
            Self::CapacitanceLoss => 100.0 * (1.0 - ratio),
            Self::EsrIncrease => 100.0 * (ratio - 1.0),
        }
    }

    /// The inverse of [`Self::level_pct`].
    pub fn ratio(self, level_pct: f64) -> f64 {
        match self {
            Self::CapacitanceLoss => 1.0 - level_pct / 100.0,
            Self::EsrIncrease => 1.0 + level_pct / 100.0,
        }
    }
}

/// A law that can be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Law {
    ArrheniusEsr,
    Evaporation,
    VolumePolynomial,
    CapacitanceLoss,
    Datasheet,
}

impl Law {
    /// Every law.
    pub const ALL: &[Self] = &[
        Self::ArrheniusEsr,
        Self::Evaporation,
        Self::VolumePolynomial,
        Self::CapacitanceLoss,
        Self::Datasheet,
    ];

    /// Its name in a scenario.
    pub fn name(self) -> &'static str {
        match self {
            Self::ArrheniusEsr => "arrhenius-esr",
            Self::Evaporation => "evaporation",
            Self::VolumePolynomial => "volume-polynomial",
            Self::CapacitanceLoss => "capacitance-loss",
            Self::Datasheet => "datasheet",
        }
    }

    /// The signals that it changes, the one that is measured more precisely first.
    pub fn signals(self) -> &'static [Signal] {
        match self {
            Self::ArrheniusEsr => &[Signal::EsrIncrease],
            Self::CapacitanceLoss => &[Signal::CapacitanceLoss],
            _ => &[Signal::CapacitanceLoss, Signal::EsrIncrease],
        }
    }

    pub(super) fn kelvin(self, temperature_c: f64) -> f64 {
        match self {
            Self::ArrheniusEsr => temperature_c + ARRHENIUS_ESR_ZERO_K,
            _ => temperature_c + ZERO_CELSIUS_K,
        }
    }

    /// Own parameters with this rate, and any other at a value that starts the level at 0.
    pub(super) fn with_rate(self, rate: f64) -> Vec<f64> {
        match self {
            Self::VolumePolynomial => vec![rate, 0.0],
            Self::CapacitanceLoss => vec![rate, -1.0],
            _ => vec![rate],
        }
    }

    /// The response of a unit that ages `pace` times as fast as `own` says.
    pub(super) fn response(self, signal: Signal, own: &[f64], pace: f64, time: f64) -> f64 {
        let used = pace * own[0] * time;
        let of_volume = |volume: f64| match signal {
            Signal::CapacitanceLoss => signal.level_pct(volume),
            Signal::EsrIncrease => esr_increase_pct(volume.max(0.0).powi(2)),
        };
        match (self, signal) {
            (Self::ArrheniusEsr, _) => used,
            (Self::Evaporation, _) => of_volume((-used).exp()),
            (Self::VolumePolynomial, _) => {
                let turns = own[0] > 0.0 && own[1] > 0.0;
                let time = if turns {
                    time.min(0.5 * own[0] / own[1])
                } else {
                    time
                };
                of_volume(1.0 - pace * (own[0] - own[1] * time) * time)
            }
            (Self::CapacitanceLoss, _) => used.exp() + own[1],
            (Self::Datasheet, Signal::CapacitanceLoss) => 100.0 * ENDURANCE_CAPACITANCE_LOSS * used,
            (Self::Datasheet, Signal::EsrIncrease) => {
                esr_increase_pct(1.0 - used * (1.0 - ENDURANCE_ESR_RATIO.recip()))
            }
        }
    }

    /// What is fitted: the level, except that `arrhenius-esr` is a straight line in 1 − ESR₀/ESR.
    pub(super) fn response_at(self, level_pct: f64) -> f64 {
        match self {
            Self::ArrheniusEsr => level_pct / (100.0 + level_pct),
            _ => level_pct,
        }
    }

    /// The inverse of [`Self::response_at`].
    pub(super) fn level_at(self, response: f64) -> f64 {
        match self {
            Self::ArrheniusEsr => esr_increase_pct(1.0 - response),
            _ => response,
        }
    }
}

/// From the ratio of the conductance to that when new.
fn esr_increase_pct(conductance: f64) -> f64 {
    Signal::EsrIncrease.level_pct(conductance.max(DRY_ESR_RATIO.recip()).recip())
}
