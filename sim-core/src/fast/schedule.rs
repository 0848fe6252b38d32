//! Cuts time into intervals in which no timed switch moves and no source has a corner.

use super::circuit::Circuit;
use super::timing::{Numbers, Piece, Shape, Target};
use crate::Error;
use crate::lanes::{Lane, Machine, simd};

/// The most cycles of any source in the common period.
const MOST_CYCLES: usize = 5000;
/// Periods whose ratio is this near to a fraction count as exact, as they are typed to few digits.
const PERIOD_TOLERANCE: f64 = 1e-6;
/// Edges this near, as a share of the span, are one edge: rounding must not open a dead time.
const EDGE_TOLERANCE: f64 = 1e-11;

#[derive(Clone)]
pub(super) struct Interval<T> {
    pub start: T,
    pub length: T,
    /// Untimed switches are given as off.
    pub on: Vec<bool>,
    pub sources: Vec<Piece<T>>,
}

pub(super) struct Schedule<'a, T> {
    circuit: &'a Circuit,
    machine: Machine<'a, T>,
    /// The variables that the timing reads, with the values for which the period was last cut.
    read: Vec<(usize, T)>,
    current: bool,
    numbers: Vec<Numbers<T>>,
    edges: Vec<T>,
    /// Only the first `count` are in use; the rest keep their memory.
    intervals: Vec<Interval<T>>,
    count: usize,
    /// `None` if nothing repeats.
    pub period: Option<T>,
    /// Rises whenever the sequence of switch states changes.
    pub revision: u64,
}

impl<'a, T: Lane> Schedule<'a, T> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let program = &circuit.timing.program;
        Self {
            circuit,
            machine: Machine::new(program),
            read: program.vars().map(|var| (var.0, T::zero())).collect(),
            current: false,
            numbers: Vec::new(),
            edges: Vec::new(),
            intervals: Vec::new(),
            count: 0,
            period: None,
            revision: 0,
        }
    }

    #[inline(always)]
    pub fn intervals(&self) -> &[Interval<T>] {
        &self.intervals[..self.count]
    }

    /// Cuts one period, long after everything that happens once. With no period, it gives a single
    /// interval. It fails if the lanes do not switch in the same order.
    pub fn steady(&mut self, vars: &[T]) -> Result<(), Error> {
        if !self.current || self.read.iter().any(|&(var, value)| vars[var] != value) {
            self.current = false;
            cut_period(self, vars)?;
            self.read
                .iter_mut()
                .for_each(|(var, value)| *value = vars[*var]);
            self.current = true;
        }
        Ok(())
    }

    #[inline(always)]
    fn evaluate(&mut self, vars: &[T]) -> Result<(), Error> {
        self.machine.run(vars);
        self.numbers.clear();
        for clock in &self.circuit.timing.clocks {
            let n = clock.numbers(&self.machine);
            let mut shortest = n.rise.least(n.fall);
            if !matches!(clock.shape, Shape::Sine(_)) {
                shortest = shortest.least(n.width);
            }
            let finite = (n.period + n.delay + n.rise + n.fall).times(0.0)
                + n.width.least(T::zero()).times(0.0);
            if T::zero().any_above(shortest.least(n.period - T::splat(f64::MIN_POSITIVE)))
                || finite != T::zero()
            {
                return Err(Error::Timing(clock.name.clone()));
            }
            self.numbers.push(n);
        }
        Ok(())
    }

    /// The common period. Each source's own is adjusted to divide it exactly.
    #[inline(always)]
    fn common_period(&mut self) -> Result<Option<T>, Error> {
        let clocks = &self.circuit.timing.clocks;
        let periods = || {
            clocks
                .iter()
                .zip(&self.numbers)
                .filter(|c| c.0.repeats())
                .map(|c| c.1.period)
        };
        let Some(first) = periods().next() else {
            return Ok(None);
        };
        if periods().all(|period| period == first) {
            return Ok(Some(first));
        }
        let longest = periods().fold(first, T::greatest);
        let cycles = |common: T, period: T| (common.first() / period.first()).round();
        let mut candidates = (1..)
            .map(|count| longest.times(f64::from(count)))
            .take_while(|&common| {
                periods().all(|period| cycles(common, period) <= MOST_CYCLES as f64)
            });
        let fits = |common: T, period: T| {
            let miss = (period.times(cycles(common, period)) - common).abs();
            !miss.any_above(common.times(PERIOD_TOLERANCE))
        };
        let Some(common) = candidates.find(|&common| periods().all(|period| fits(common, period)))
        else {
            return Err(self.no_common_period());
        };
        for (_, numbers) in clocks
            .iter()
            .zip(&mut self.numbers)
            .filter(|c| c.0.repeats())
        {
            numbers.period = common / T::splat(cycles(common, numbers.period));
        }
        Ok(Some(common))
    }

    #[cold]
    fn no_common_period(&self) -> Error {
        let clocks = self.circuit.timing.clocks.iter().zip(&self.numbers);
        let named = clocks.filter(|c| c.0.repeats()).map(|(clock, numbers)| {
            let hertz: f64 = format!("{:.6e}", numbers.period.first().recip())
                .parse()
                .unwrap_or(f64::NAN);
            format!("{} ({hertz} Hz)", clock.name)
        });
        Error::NoCommonPeriod {
            sources: named.collect::<Vec<_>>().join(" and "),
            most_cycles: MOST_CYCLES,
        }
    }

    /// Makes the intervals between the edges. Unless `steady`, sources wait for their delay.
    #[inline(always)]
    fn cut(&mut self, from: T, to: T, steady: bool) -> Result<(), Error> {
        self.edges
            .sort_unstable_by(|a, b| a.first().total_cmp(&b.first()));
        self.edges.push(to);
        let tolerance = (to - from).times(EDGE_TOLERANCE) + to.times(4.0 * f64::EPSILON);
        let (mut start, mut count) = (from, 0);
        for index in 0..self.edges.len() {
            let length = self.edges[index] - start;
            if length.abs().any_above(tolerance) {
                if tolerance.any_above(length) {
                    return Err(lanes_differ());
                }
                self.describe(count, start, length, steady)?;
                (start, count) = (self.edges[index], count + 1);
            }
        }
        self.revision += u64::from(count != self.count);
        self.count = count;
        Ok(())
    }

    #[inline(always)]
    fn describe(&mut self, index: usize, start: T, length: T, steady: bool) -> Result<(), Error> {
        if index == self.intervals.len() {
            let on = vec![false; self.circuit.switches()];
            self.intervals.push(Interval {
                start,
                length,
                on,
                sources: Vec::new(),
            });
        }
        let interval = &mut self.intervals[index];
        (interval.start, interval.length) = (start, length);
        interval.sources.clear();
        let half = length.times(0.5);
        for (clock, numbers) in self.circuit.timing.clocks.iter().zip(&self.numbers) {
            let since = start + half - numbers.delay;
            let running = steady || since.first() > 0.0;
            let piece = match clock.shape {
                Shape::Sine(generator) => numbers.sine(start, running, generator),
                Shape::Pulse { repeats: true } if running => {
                    numbers.pulse(numbers.wrap(since), half)
                }
                Shape::Pulse { .. } if steady => numbers.pulse(T::splat(1e200), half),
                Shape::Pulse { .. } => numbers.pulse(since, half),
            };
            match clock.target {
                Target::Source => interval.sources.push(piece),
                Target::Switch(switch) => {
                    if piece.level != T::splat(piece.level.first()) {
                        return Err(lanes_differ());
                    }
                    let on = piece.level.first() > 0.5;
                    self.revision += u64::from(interval.on[switch] != on);
                    interval.on[switch] = on;
                }
            }
        }
        Ok(())
    }
}

impl Schedule<'_, f64> {
    /// The shortest period of any source.
    pub fn shortest_period(&mut self, vars: &[f64]) -> Result<Option<f64>, Error> {
        self.current = false;
        self.evaluate(vars)?;
        let clocks = self.circuit.timing.clocks.iter().zip(&self.numbers);
        Ok(clocks
            .filter(|c| c.0.repeats())
            .map(|c| c.1.period)
            .reduce(f64::min))
    }

    /// Cuts a span of a transient that is no longer than the shortest period.
    pub fn span(&mut self, vars: &[f64], from: f64, to: f64) -> Result<(), Error> {
        self.current = false;
        self.evaluate(vars)?;
        self.edges.clear();
        for (clock, numbers) in self.circuit.timing.clocks.iter().zip(&self.numbers) {
            self.edges.push(numbers.delay);
            if let Shape::Pulse { repeats } = clock.shape {
                let cycle = if repeats {
                    ((from - numbers.delay) / numbers.period).floor()
                } else {
                    0.0
                };
                for cycle in [cycle, cycle + 1.0]
                    .into_iter()
                    .take(1 + usize::from(repeats))
                {
                    let start = numbers.delay + cycle * numbers.period;
                    self.edges
                        .extend(numbers.corners().map(|corner| start + corner));
                }
            }
        }
        self.edges.retain(|&edge| from < edge && edge < to);
        self.cut(from, to, false)
    }
}

simd! {
    fn cut_period<T: Lane>(schedule: &mut Schedule<T>, vars: &[T]) -> Result<(), Error> {
        schedule.evaluate(vars)?;
        schedule.period = schedule.common_period()?;
        let period = schedule.period.unwrap_or(T::splat(1.0));
        schedule.edges.clear();
        for (clock, numbers) in schedule.circuit.timing.clocks.iter().zip(&schedule.numbers) {
            if clock.shape != (Shape::Pulse { repeats: true }) {
                continue;
            }
            let cycles = (period.first() / numbers.period.first()).round() as usize;
            let step = if matches!(clock.target, Target::Switch(_)) {
                2
            } else {
                1
            };
            for corner in numbers.corners().into_iter().step_by(step) {
                let first = numbers.wrap(numbers.delay + corner.least(numbers.period));
                for cycle in 0..cycles {
                    schedule
                        .edges
                        .push(first + numbers.period.times(cycle as f64));
                }
            }
        }
        schedule.cut(T::zero(), period, true)
    }
}

/// Never seen by a user: the lanes are then solved one by one.
#[cold]
fn lanes_differ() -> Error {
    Error::NotFound("the samples of a batch switch in different orders".into())
}
