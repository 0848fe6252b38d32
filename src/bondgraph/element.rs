//! The elements that a graph built in code may have, and the waveforms of its sources.

use wearout_bondgraph as compiler;

/// What an element does with its effort `e` and its flow `f`. Values are in SI units.
#[derive(Clone, Debug)]
pub struct Element(pub(super) compiler::Element);

impl Element {
    /// R: `e = resistance·f`.
    pub fn resistor(resistance: f64) -> Self {
        Self(compiler::Element::Resistor(resistance.into()))
    }

    /// C: `capacitance·de/dt = f`.
    pub fn capacitor(capacitance: f64, initial_effort: f64) -> Self {
        Self(compiler::Element::Capacitor {
            capacitance: capacitance.into(),
            initial: initial_effort.into(),
        })
    }

    /// I: `inertance·df/dt = e`.
    pub fn inertia(inertance: f64, initial_flow: f64) -> Self {
        Self(compiler::Element::Inertia {
            inertance: inertance.into(),
            initial: initial_flow.into(),
        })
    }

    /// Se: sets `e`.
    pub fn effort_source(effort: Waveform) -> Self {
        Self(compiler::Element::EffortSource(effort.0))
    }

    /// Sf: sets `f`.
    pub fn flow_source(flow: Waveform) -> Self {
        Self(compiler::Element::FlowSource(flow.0))
    }

    /// TF: `e1 = ratio·e2` and `f2 = ratio·f1`.
    pub fn transformer(ratio: f64) -> Self {
        Self(compiler::Element::Transformer(ratio.into()))
    }

    /// GY: `e1 = ratio·f2` and `e2 = ratio·f1`.
    pub fn gyrator(ratio: f64) -> Self {
        Self(compiler::Element::Gyrator(ratio.into()))
    }

    /// A junction of one effort, whose flows sum to zero.
    pub fn zero_junction() -> Self {
        Self(compiler::Element::Zero)
    }

    /// A junction of one flow, whose efforts sum to zero.
    pub fn one_junction() -> Self {
        Self(compiler::Element::One)
    }
}

/// The value of a source over time.
#[derive(Clone, Debug)]
pub struct Waveform(compiler::Waveform);

impl Waveform {
    /// The same value at all times.
    pub fn constant(value: f64) -> Self {
        Self(compiler::Waveform::Constant(value.into()))
    }

    /// `before` until `time_s`, and `after` from then on.
    pub fn step(before: f64, after: f64, time_s: f64) -> Self {
        Self(compiler::Waveform::Single {
            low: before.into(),
            high: after.into(),
            delay: time_s.into(),
            rise: 0.0.into(),
            width: f64::INFINITY.into(),
            fall: 0.0.into(),
        })
    }

    /// `high` for the share `duty` of each period, and then `low`.
    pub fn square(low: f64, high: f64, frequency_hz: f64, duty: f64) -> Self {
        Self(compiler::Waveform::Pulse {
            low: low.into(),
            high: high.into(),
            delay: 0.0.into(),
            rise: 0.0.into(),
            width: (duty / frequency_hz).into(),
            fall: 0.0.into(),
            period: frequency_hz.recip().into(),
        })
    }

    /// `offset + amplitude·sin(2π·frequency_hz·t + phase_rad)`.
    pub fn sine(offset: f64, amplitude: f64, frequency_hz: f64, phase_rad: f64) -> Self {
        Self(compiler::Waveform::Sine {
            offset: offset.into(),
            amplitude: amplitude.into(),
            frequency: frequency_hz.into(),
            delay: 0.0.into(),
            phase: phase_rad.into(),
        })
    }
}
