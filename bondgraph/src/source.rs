//! What drives a graph: the waveforms of its sources and the states of its switches.

use crate::{Expr, Probe};

/// The value of a source over time, in seconds.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Waveform {
    Constant(Expr),
    /// As in SPICE: `low` until `delay`, then each `period` a rise, `width` at `high` and a fall.
    /// The rise and fall may take no time.
    Pulse {
        low: Expr,
        high: Expr,
        delay: Expr,
        rise: Expr,
        width: Expr,
        fall: Expr,
        period: Expr,
    },
    /// A pulse that does not repeat. An infinite `width` makes it a step.
    Single {
        low: Expr,
        high: Expr,
        delay: Expr,
        rise: Expr,
        width: Expr,
        fall: Expr,
    },
    /// `offset + amplitude·sin(2π·frequency·(t − delay) + phase)`, held at its first value until
    /// `delay`. The phase is in radians.
    Sine {
        offset: Expr,
        amplitude: Expr,
        frequency: Expr,
        delay: Expr,
        phase: Expr,
    },
}

/// A switch of a graph, by its place in `BondGraph::switches`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SwitchId(pub usize);

/// What decides whether a switch is on.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Drive {
    /// On for `width` in each `period`, from `delay`; the other way round if `inverted`.
    /// With no period it acts once.
    Timed {
        delay: Expr,
        width: Expr,
        period: Option<Expr>,
        inverted: bool,
    },
    /// Turns on when `probe` rises above `on_above`, and off when it falls below `off_below`.
    Sensed {
        probe: Probe,
        on_above: Expr,
        off_below: Expr,
    },
    /// A diode, which follows its own voltage and current.
    Natural,
}

/// A named two-state condition, on which any number of elements may depend.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Switch {
    pub name: String,
    pub drive: Drive,
}
