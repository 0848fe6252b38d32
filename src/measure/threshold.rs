//! The level at which a unit's life ends.

use wearout_models::constants::{END_OF_LIFE_CAPACITANCE_LOSS, END_OF_LIFE_ESR_RATIO};
use wearout_prognostics::aging::Signal;

use super::readings::{BOTH, rounded};
use crate::input::{Fault, parse_quantity};

/// A bare number from 1 up to this is as likely a ratio of ESR as a percentage of capacitance.
const LARGEST_USUAL_RATIO: f64 = 5.0;
const LARGEST_PCT: f64 = 1e6;

/// `--threshold` as it was written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Threshold {
    #[default]
    Usual,
    Percent(f64),
    Times(f64),
    Bare(f64),
}

impl Threshold {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let text = text.trim();
        let times = text.trim_matches(['x', 'X', '×']);
        Ok(match text {
            _ if times != text => Self::Times(parse_quantity(times, "")?),
            _ if text.ends_with('%') => Self::Percent(parse_quantity(text, "%")?),
            _ => Self::Bare(parse_quantity(text, "")?),
        })
    }

    /// The signals that it may be of.
    pub fn signals(self) -> &'static [Signal] {
        match self {
            Self::Times(_) => &[Signal::EsrIncrease],
            _ => BOTH,
        }
    }

    /// `either` says that the table has both signals, and that the user chose neither.
    pub fn level_pct(self, signal: Signal, either: bool) -> Result<f64, Fault> {
        let fault = |message: &str| {
            let hint = "write a loss of capacitance as 20%, or a ratio of ESR as 2.8x".to_owned();
            Err(Fault::new(message).in_origin("--threshold").with_hint(hint))
        };
        let level_pct = match (self, signal) {
            (Self::Usual, Signal::CapacitanceLoss) => 100.0 * END_OF_LIFE_CAPACITANCE_LOSS,
            (Self::Usual, Signal::EsrIncrease) => signal.level_pct(END_OF_LIFE_ESR_RATIO),
            (Self::Percent(percent), _) => percent,
            (Self::Bare(1.0..LARGEST_USUAL_RATIO), _) if either => {
                return fault("this may be a percentage of capacitance or a ratio of ESR");
            }
            (Self::Bare(fraction @ ..1.0), Signal::CapacitanceLoss) => 100.0 * fraction,
            (Self::Bare(percent), Signal::CapacitanceLoss) => percent,
            (Self::Times(ratio) | Self::Bare(ratio), _) => signal.level_pct(ratio),
        };
        let level_pct = rounded(level_pct);
        if !(level_pct > 0.0 && level_pct < LARGEST_PCT && signal.ratio(level_pct) > 0.0) {
            return fault("a part cannot age to this level");
        }
        Ok(level_pct)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_gives_its_level() {
        let level = |text, signal, either| Threshold::parse(text)?.level_pct(signal, either);
        for text in ["10%", "10 %", "10", "0.1"] {
            assert_eq!(level(text, Signal::CapacitanceLoss, true), Ok(10.0));
        }
        for text in ["2.8x", "×2,8", "2.8", "180%"] {
            assert_eq!(level(text, Signal::EsrIncrease, false), Ok(180.0));
        }
        for text in ["2.8", "0", "-5%", "100%", "soon"] {
            assert!(
                level(text, Signal::CapacitanceLoss, true).is_err(),
                "{text}"
            );
        }
    }
}
