//! The gates and time-varying sources of a graph, as pulses and sines whose numbers are computed.

use std::f64::consts::TAU;

use wearout_bondgraph::{BondGraph, Drive, Element, Expr, Program, Waveform};

use crate::fold::Constants;
use crate::lanes::{Lane, Machine};

/// What a clock moves.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A switch, which is on while the pulse is high.
    Switch(usize),
    Source,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Pulse {
        repeats: bool,
    },
    /// With the place of its sine among the generators; its cosine follows.
    Sine(usize),
}

pub(super) struct Clock {
    pub name: String,
    pub target: Target,
    pub shape: Shape,
    /// The first of its outputs in the program.
    first: usize,
}

pub(super) struct Timing {
    pub clocks: Vec<Clock>,
    pub program: Program,
    sines: usize,
    /// Whether any source has a slope, so that the time within an interval is the last generator.
    pub ramps: bool,
}

/// The numbers of a clock. A sine swings by `high` about `low`, and `width` is its phase.
#[derive(Clone, Copy)]
pub(super) struct Numbers<T> {
    pub low: T,
    pub high: T,
    pub delay: T,
    pub rise: T,
    pub width: T,
    pub fall: T,
    pub period: T,
}

/// A source within one interval: `level + slope·t + amplitude·sin(angle + speed·t)`.
#[derive(Clone, Copy)]
pub(super) struct Piece<T> {
    pub level: T,
    pub slope: T,
    pub amplitude: T,
    pub angle: T,
    pub speed: T,
    /// The place of its sine among the generators.
    pub sine: Option<usize>,
}

impl Timing {
    pub fn new(graph: &BondGraph, constants: &Constants) -> Self {
        let (zero, one) = (Expr::from(0.0), Expr::from(1.0));
        let (mut clocks, mut formulas) = (Vec::new(), Vec::<Expr>::new());
        let mut add = |name: &str, target, shape, numbers: [&Expr; 7]| {
            clocks.push(Clock {
                name: name.to_owned(),
                target,
                shape,
                first: formulas.len(),
            });
            formulas.extend(numbers.map(Expr::clone));
        };
        for (index, switch) in graph.switches().iter().enumerate() {
            if let Drive::Timed {
                delay,
                width,
                period,
                inverted,
            } = &switch.drive
            {
                let (low, high) = if *inverted {
                    (&one, &zero)
                } else {
                    (&zero, &one)
                };
                let shape = Shape::Pulse {
                    repeats: period.is_some(),
                };
                let (width, period) = (&width.max(0.0), period.as_ref().unwrap_or(&one));
                add(
                    &switch.name,
                    Target::Switch(index),
                    shape,
                    [low, high, delay, &zero, width, &zero, period],
                );
            }
        }
        let (mut sines, mut slopes) = (0, Vec::new());
        for (_, name, element) in graph.elements() {
            let (Element::EffortSource(waveform) | Element::FlowSource(waveform)) = element else {
                continue;
            };
            let target = Target::Source;
            match waveform {
                Waveform::Constant(_) => continue,
                Waveform::Pulse {
                    low,
                    high,
                    delay,
                    rise,
                    width,
                    fall,
                    period,
                } => {
                    slopes.push(rise + fall);
                    add(
                        name,
                        target,
                        Shape::Pulse { repeats: true },
                        [low, high, delay, rise, width, fall, period],
                    );
                }
                Waveform::Single {
                    low,
                    high,
                    delay,
                    rise,
                    width,
                    fall,
                } => {
                    slopes.push(rise + fall);
                    add(
                        name,
                        target,
                        Shape::Pulse { repeats: false },
                        [low, high, delay, rise, width, fall, &one],
                    );
                }
                Waveform::Sine {
                    offset,
                    amplitude,
                    frequency,
                    delay,
                    phase,
                } => {
                    let numbers = [
                        offset,
                        amplitude,
                        delay,
                        &zero,
                        phase,
                        &zero,
                        &(1.0 / frequency),
                    ];
                    add(name, target, Shape::Sine(2 * sines), numbers);
                    sines += 1;
                }
            }
        }
        let mut builder = constants.builder();
        let ramps = slopes.iter().any(|time| {
            let time = builder.lower(time);
            builder.as_constant(time) != Some(0.0)
        });
        Self {
            clocks,
            program: constants.compile(&formulas),
            sines,
            ramps,
        }
    }

    /// The number of states that generate the sources.
    pub fn generators(&self) -> usize {
        2 * self.sines + usize::from(self.ramps)
    }
}

impl Clock {
    pub fn repeats(&self) -> bool {
        self.shape != Shape::Pulse { repeats: false }
    }

    #[inline(always)]
    pub fn numbers<T: Lane>(&self, machine: &Machine<T>) -> Numbers<T> {
        let output = |index| machine.output(self.first + index);
        Numbers {
            low: output(0),
            high: output(1),
            delay: output(2),
            rise: output(3),
            width: output(4),
            fall: output(5),
            period: output(6),
        }
    }
}

impl<T: Lane> Numbers<T> {
    /// The corners of a pulse, from its start.
    #[inline(always)]
    pub fn corners(&self) -> [T; 4] {
        let top_end = self.rise + self.width;
        [T::zero(), self.rise, top_end, top_end + self.fall]
    }

    /// `time` reduced to one period.
    #[inline(always)]
    pub fn wrap(&self, time: T) -> T {
        time - (time / self.period).map(f64::floor) * self.period
    }

    /// A pulse over the interval that extends `half` to either side of `phase`.
    #[inline(always)]
    pub fn pulse(&self, phase: T, half: T) -> Piece<T> {
        let [zero, top_start, top_end, end] = self.corners();
        let (up, down) = (
            (self.high - self.low) / self.rise,
            (self.low - self.high) / self.fall,
        );
        let choose = |rising: T, top: T, falling: T, rest: T| {
            let late = phase.if_above(top_end, phase.if_above(end, rest, falling), top);
            phase.if_above(zero, phase.if_above(top_start, late, rising), rest)
        };
        let start = phase - half;
        Piece {
            level: choose(
                self.low + up * start,
                self.high,
                self.high + down * (start - top_end),
                self.low,
            ),
            slope: choose(up, zero, down, zero),
            amplitude: zero,
            angle: zero,
            speed: zero,
            sine: None,
        }
    }

    /// A sine from `start`. It stands still unless it is `running`.
    #[inline(always)]
    pub fn sine(&self, start: T, running: bool, generator: usize) -> Piece<T> {
        let speed = if running {
            T::splat(TAU) / self.period
        } else {
            T::zero()
        };
        Piece {
            level: self.low,
            slope: T::zero(),
            amplitude: self.high,
            angle: self.width + speed * self.wrap(start - self.delay),
            speed,
            sine: Some(generator),
        }
    }
}
