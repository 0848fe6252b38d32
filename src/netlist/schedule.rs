//! When a known control voltage crosses a switch's thresholds.

use std::f64::consts::{PI, TAU};

use wearout_bondgraph::{Expr, Gate, Unary};

use super::source::{Pulse, Sine, Wave};
use super::value::Value;

#[derive(Clone)]
pub(super) struct Thresholds {
    pub on_above: Value,
    pub off_below: Value,
}

pub(super) enum Schedule {
    /// `closed` is 1 or 0. `is_driven` if the control voltage does vary.
    Steady {
        closed: Value,
        is_driven: bool,
    },
    Timed {
        gate: Gate,
        inverted: bool,
    },
}

/// The thresholds as parts of the way from the control voltage's resting level to its other one.
struct Crossings {
    out: Value,
    back: Value,
    /// Whether the switch is closed at rest.
    inverted: bool,
    /// 1 if it closes at all, and 1 if it opens at all.
    closes: Value,
    opens: Value,
}

impl Crossings {
    fn new(
        rest: &Value,
        other: &Value,
        Thresholds {
            on_above,
            off_below,
        }: &Thresholds,
    ) -> Self {
        let inverted = other.central < rest.central;
        let share = |level: &Value| {
            Value::from(0.0)
                .max((level - rest) / (other - rest))
                .min(1.0)
        };
        let [out, back] = if inverted {
            [off_below, on_above]
        } else {
            [on_above, off_below]
        }
        .map(share);
        // At the threshold itself a switch is open, so that 0 V opens one whose Vt is left at 0.
        let opens = -rest.min(other).above(off_below) + 1.0;
        Self {
            out,
            back,
            inverted,
            closes: rest.max(other).above(on_above),
            opens,
        }
    }

    /// The gate for the stretch in which the switch is not at rest.
    fn schedule(self, start: Value, length: Value, period: Option<Value>) -> Schedule {
        let crosses = &self.closes * &self.opens;
        if crosses.central == 0.0 && (crosses.is_constant() || period.is_none()) {
            return Schedule::Steady {
                closed: self.closes,
                is_driven: true,
            };
        }
        let length = match &period {
            Some(period) if self.inverted => {
                crosses.choose(length, self.closes.choose(0.0, period))
            }
            Some(period) => crosses.choose(length, self.closes.choose(period, 0.0)),
            None => length,
        };
        let gate = Gate::Timed {
            delay: start.into(),
            width: length.into(),
            period: period.map(Expr::from),
        };
        Schedule::Timed {
            gate,
            inverted: self.inverted,
        }
    }
}

impl Schedule {
    /// For a control voltage of `offset + sign·wave`.
    pub fn of(wave: &Wave, sign: f64, offset: &Value, thresholds: &Thresholds) -> Self {
        let level = |value: &Value| offset + value * sign;
        match wave {
            Wave::Constant(value) => Self::Steady {
                closed: level(value).above(&thresholds.on_above),
                is_driven: false,
            },
            Wave::Pulse(pulse) => Self::of_pulse(
                pulse,
                Crossings::new(&level(&pulse.low), &level(&pulse.high), thresholds),
            ),
            Wave::Sine(sine) => {
                let [trough, crest] = [
                    &sine.offset - &sine.amplitude,
                    &sine.offset + &sine.amplitude,
                ];
                Self::of_sine(
                    sine,
                    Crossings::new(&level(&trough), &level(&crest), thresholds),
                )
            }
        }
    }

    fn of_pulse(pulse: &Pulse, crossings: Crossings) -> Self {
        let start = &pulse.delay + &pulse.rise * &crossings.out;
        let edges = &pulse.rise * (-&crossings.out + 1.0) + &pulse.fall * (-&crossings.back + 1.0);
        crossings.schedule(start, &pulse.width + edges, pulse.period.clone())
    }

    fn of_sine(sine: &Sine, mut crossings: Crossings) -> Self {
        let angle = |share: &Value| (share * 2.0 - 1.0).unary(Unary::Asin);
        let (out, back) = (angle(&crossings.out), -angle(&crossings.back) + PI);
        let (mut start, mut length) = ((&out - &sine.phase_rad) / TAU, (back - out) / TAU);
        start = &start - start.central.floor();
        // A transient must begin in the right state, so take the stretch that does not span its start.
        if start.central + length.central > 1.0 {
            (start, length) = (start + &length - 1.0, -length + 1.0);
            crossings.inverted = !crossings.inverted;
        }
        let period = Value::from(1.0) / &sine.frequency;
        crossings.schedule(
            &sine.delay + start * &period,
            length * &period,
            Some(period),
        )
    }
}
