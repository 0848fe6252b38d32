//! The waveforms of sources.

use wearout_bondgraph::{Expr, Waveform};

use crate::assembly::Builder;
use crate::input::{Entry, Section};
use crate::{Dimension, Family, Fault, Key, Kind, Range, Variant};

type Build = fn(&mut Builder, &Section) -> Result<Waveform, Fault>;

/// The same waveforms serve as voltages, and as efforts and flows of any domain.
macro_rules! waveforms {
    ($level:expr) => {
        &[
            Entry {
                variant: Variant::new(
                    "square",
                    "a square wave that starts high",
                    &[
                        Key::quantity("low", $level, "the lower level").or(0.0),
                        Key::quantity("high", $level, "the upper level"),
                        FREQUENCY,
                        Key::quantity("duty", Range::FRACTION, "the share of a period spent high")
                            .or(0.5),
                    ],
                ),
                build: square,
            },
            Entry {
                variant: Variant::new(
                    "sine",
                    "a sine wave that starts rising from its offset",
                    &[
                        Key::quantity("amplitude", $level, "the peak above the offset"),
                        Key::quantity("offset", $level, "the mean").or(0.0),
                        FREQUENCY,
                    ],
                ),
                build: sine,
            },
            Entry {
                variant: Variant::new(
                    "step",
                    "one step, after which the level stays",
                    &[
                        Key::quantity("low", $level, "the level before the step").or(0.0),
                        Key::quantity("high", $level, "the level after the step"),
                        DELAY,
                    ],
                ),
                build: step,
            },
            Entry {
                variant: Variant::new(
                    "dc",
                    "a constant",
                    &[Key::quantity("value", $level, "the level")],
                ),
                build: constant,
            },
        ]
    };
}

pub(crate) const FREQUENCY: Key =
    Key::quantity("frequency", Range::FREQUENCY, "periods per second");
pub(crate) const DELAY: Key = Key::quantity(
    "delay",
    Range::non_negative(Dimension::Seconds),
    "the time of the first rising edge",
)
.or(0.0);

pub(crate) const VOLTAGES: &[Entry<Build>] = waveforms!(Range::signed(Dimension::Voltage));
pub(crate) const WAVEFORMS: &[Entry<Build>] = waveforms!(Range::signed(Dimension::Any));

pub(crate) const VOLTAGE_KEYS: &[Key] = &[Key::new(
    "type",
    Kind::Variant(Family::Source),
    "the waveform",
)];
pub(crate) const WAVEFORM_KEYS: &[Key] = &[Key::new(
    "type",
    Kind::Variant(Family::Waveform),
    "the waveform",
)];

pub(crate) fn read(
    builder: &mut Builder,
    section: &Section,
    family: &[Entry<Build>],
) -> Result<Waveform, Fault> {
    let (entry, section) = section.select("type", "waveform", family)?;
    (entry.build)(builder, &section)
}

/// The period of a waveform that repeats.
pub(crate) fn period_s(waveform: &Waveform) -> Option<Expr> {
    match waveform {
        Waveform::Pulse { period, .. } => Some(period.clone()),
        Waveform::Sine { frequency, .. } => Some(1.0 / frequency),
        Waveform::Constant(_) | Waveform::Single { .. } => None,
    }
}

fn square(builder: &mut Builder, section: &Section) -> Result<Waveform, Fault> {
    let period = 1.0 / builder.quantity(section, "frequency")?;
    Ok(Waveform::Pulse {
        low: builder.quantity(section, "low")?,
        high: builder.quantity(section, "high")?,
        delay: 0.0.into(),
        rise: 0.0.into(),
        width: builder.quantity(section, "duty")? * &period,
        fall: 0.0.into(),
        period,
    })
}

fn sine(builder: &mut Builder, section: &Section) -> Result<Waveform, Fault> {
    Ok(Waveform::Sine {
        offset: builder.quantity(section, "offset")?,
        amplitude: builder.quantity(section, "amplitude")?,
        frequency: builder.quantity(section, "frequency")?,
        delay: 0.0.into(),
        phase: 0.0.into(),
    })
}

fn step(builder: &mut Builder, section: &Section) -> Result<Waveform, Fault> {
    Ok(Waveform::Single {
        low: builder.quantity(section, "low")?,
        high: builder.quantity(section, "high")?,
        delay: builder.quantity(section, "delay")?,
        rise: 0.0.into(),
        width: f64::INFINITY.into(),
        fall: 0.0.into(),
    })
}

fn constant(builder: &mut Builder, section: &Section) -> Result<Waveform, Fault> {
    builder.quantity(section, "value").map(Waveform::Constant)
}
