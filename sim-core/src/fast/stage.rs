//! One stretch of time in one switch state: its matrix and its exponential.
//!
//! The exponential is a Taylor series over a short step, squared again and again up to the whole
//! stretch. Every rung of that ladder is kept, for following the waveform.

use wearout_bondgraph::Column;

use super::circuit::Circuit;
use super::dense;
use super::modes::Evaluated;
use super::panel::STEPS;
use super::timing::Piece;
use crate::Error;
use crate::lanes::{INVERSE_FACTORIALS, Lane, simd, sized};

/// The ladder's lowest rung that spans a whole panel.
pub(super) const PANEL_RUNG: usize = STEPS.ilog2() as usize;
const HIGHEST_RUNG: usize = 62;
/// A ladder no higher than this loses less than 10⁻¹⁰ to rounding.
const HARMLESS_RUNGS: usize = 20;
const MOST_ROUNDING: f64 = 1e-3;

pub(super) struct Stage<T> {
    size: usize,
    /// The rows listed at [`Circuit`].
    pub matrix: Vec<T>,
    /// The switch state that the matrix is of.
    pub filled: Option<usize>,
    pub jumps: bool,
    pub start: T,
    pub length: T,
    /// The extended state at the start, after any jump.
    pub z: Vec<T>,
    /// The change over 1, 2, 4 and up to `2^top` steps, as maps.
    pub rungs: Vec<T>,
    pub top: usize,
}

impl<T: Lane> Stage<T> {
    pub fn new(circuit: &Circuit) -> Self {
        let size = circuit.size();
        Self {
            size,
            matrix: vec![T::zero(); circuit.jump_row(circuit.states()) * (size + 1)],
            filled: None,
            jumps: false,
            start: T::zero(),
            length: T::zero(),
            z: vec![T::zero(); size],
            rungs: Vec::new(),
            top: 0,
        }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.matrix[row * (self.size + 1)..][..=self.size]
    }

    /// Writes the matrix of a switch state with these sources.
    #[inline(always)]
    pub fn fill(&mut self, circuit: &Circuit, evaluated: &Evaluated<T>, sources: &[Piece<T>]) {
        let (states, size) = (circuit.states(), self.size);
        let matrix = &mut self.matrix[..];
        // In the same switch state, the plain entries overwrite all that is not zero.
        if self.filled.replace(evaluated.index) != Some(evaluated.index) || !sources.is_empty() {
            matrix.fill(T::zero());
        }
        self.jumps = evaluated.mode.jumps;
        for &(output, at) in &evaluated.mode.plain {
            matrix[at] = evaluated.entry(output);
        }
        for &(output, row, column) in &evaluated.mode.driven {
            let entry = evaluated.entry(output);
            let mut add = |column: usize, factor: T| {
                matrix[row + column] = matrix[row + column] + entry * factor
            };
            match column {
                Column::Source(source) => {
                    let piece = &sources[source];
                    add(size, piece.level);
                    match piece.sine {
                        Some(sine) => add(states + sine, piece.amplitude),
                        None if circuit.timing.ramps => add(size - 1, piece.slope),
                        None => {}
                    }
                }
                Column::Slope(source) => match sources[source].sine {
                    Some(sine) => add(
                        states + sine + 1,
                        sources[source].amplitude * sources[source].speed,
                    ),
                    None => add(size, sources[source].slope),
                },
                Column::State(_) | Column::One => {}
            }
        }
        for piece in sources {
            if let Some(sine) = piece.sine.map(|sine| states + sine) {
                matrix[sine * (size + 1) + sine + 1] = piece.speed;
                matrix[(sine + 1) * (size + 1) + sine] = -piece.speed;
            }
        }
        if circuit.timing.ramps {
            matrix[size * (size + 1) - 1] = T::splat(1.0);
        }
    }

    /// Sets the generators to their values at the start of an interval.
    #[inline(always)]
    pub fn start_generators(&mut self, circuit: &Circuit, sources: &[Piece<T>]) {
        let generators = &mut self.z[circuit.states()..];
        generators.fill(T::zero());
        for piece in sources {
            if let Some(sine) = piece.sine {
                generators[sine] = piece.angle.map_shared(f64::sin);
                generators[sine + 1] = piece.angle.map_shared(f64::cos);
            }
        }
    }

    /// Takes the states `x`, and lets dependent storage jump to agree with the rest.
    #[inline(always)]
    pub fn enter(&mut self, circuit: &Circuit, x: &mut [T]) {
        self.z[..x.len()].copy_from_slice(x);
        if self.jumps {
            for (state, x) in x.iter_mut().enumerate() {
                *x = *x + dense::apply(self.size, self.row(circuit.jump_row(state)), &self.z);
            }
            self.z[..x.len()].copy_from_slice(x);
        }
    }

    /// The change of the extended state over the whole stage, as a map.
    #[inline(always)]
    pub fn change(&self) -> &[T] {
        let all = self.size * (self.size + 1);
        &self.rungs[self.top * all..][..all]
    }

    /// Writes the states at the end of the stage.
    #[inline(always)]
    pub fn leave(&self, z: &mut [T]) {
        for (state, (z, row)) in z
            .iter_mut()
            .zip(self.change().chunks_exact(self.size + 1))
            .enumerate()
        {
            *z = self.z[state] + dense::apply(self.size, row, &self.z);
        }
    }

    /// About how far rounding has moved the states `end`, as a root of energy. It matters where a
    /// slow mode is a small difference of fast ones, as in two inductors behind an open switch.
    #[inline(always)]
    pub fn rounding(&self, circuit: &Circuit, end: &[T]) -> T {
        let mut largest = T::zero();
        if self.top > HARMLESS_RUNGS {
            let rows = self
                .change()
                .chunks_exact(self.size + 1)
                .zip(&circuit.scales);
            for (state, (change, &scale)) in rows.enumerate() {
                // The share of an error in a rate that is still there at the end.
                let lasting = (change[state] + T::splat(1.0)).abs();
                let error = dense::magnitude(self.size, self.row(state), end) * self.length;
                largest = largest.greatest((error * lasting).times(scale * f64::EPSILON));
            }
        }
        largest
    }

    /// Fails if rounding may have spoilt the states `end`.
    #[inline(always)]
    pub fn check_rounding(&self, circuit: &Circuit, end: &[T]) -> Result<(), Error> {
        if self.top <= HARMLESS_RUNGS {
            return Ok(());
        }
        let mut extent = T::zero();
        for ((start, end), &scale) in self.z.iter().zip(end).zip(&circuit.scales) {
            extent = extent.greatest(start.abs().greatest(end.abs()).times(scale));
        }
        if self
            .rounding(circuit, end)
            .any_above(extent.times(MOST_ROUNDING))
        {
            return Err(Error::TooStiff);
        }
        Ok(())
    }

    /// A bound on the rate of the fastest mode, per second.
    #[inline(always)]
    pub fn speed(&self, size: usize, circuit: &Circuit) -> T {
        let (matrix, weights) = (
            &self.matrix[..size * (size + 1)],
            &circuit.norm_weights[..size * size],
        );
        let mut norm = T::zero();
        for i in 0..size {
            let mut sum = T::zero();
            for j in 0..size {
                sum = sum
                    + matrix[i * (size + 1) + j]
                        .abs()
                        .times(weights[i * size + j]);
            }
            norm = norm.greatest(sum);
        }
        norm
    }

    /// Builds the ladder for the stage's length.
    pub fn exponentiate(&mut self, circuit: &Circuit) -> Result<(), Error> {
        build_ladder(self, circuit)
    }

    #[inline(always)]
    fn ladder(&mut self, size: usize, circuit: &Circuit) -> Result<(), Error> {
        let all = size * (size + 1);
        let mut reach = (self.speed(size, circuit) * self.length).top();
        self.top = PANEL_RUNG;
        while reach > 1.0 {
            if self.top == HIGHEST_RUNG {
                return Err(Error::TooStiff);
            }
            (self.top, reach) = (self.top + 1, 0.5 * reach);
        }
        // The series is cut at 1e-11 of its first term. A ramp enters one term later.
        let reach = reach / STEPS as f64;
        let (mut terms, mut left) = (2, reach * reach);
        while left * INVERSE_FACTORIALS[terms + 1] > 1e-11 {
            (terms, left) = (terms + 1, left * reach);
        }
        terms += usize::from(size > circuit.states());

        if self.rungs.len() < (self.top + 1) * all {
            self.rungs.resize((self.top + 1) * all, T::zero());
        }
        let step = self.length.times(1.0 / (1_u64 << self.top) as f64);
        let (lowest, rest) = self.rungs.split_at_mut(all);
        let (spare, rest) = rest.split_at_mut(all);
        let (scaled, matrix) = (&mut rest[..all], &self.matrix[..all]);
        // Horner's rule swaps two buffers, and must end in the lowest rung.
        let (mut sum, mut next) = if terms % 2 == 1 {
            (lowest, spare)
        } else {
            (spare, lowest)
        };
        for at in 0..all {
            scaled[at] = matrix[at] * step;
            sum[at] = scaled[at].times(INVERSE_FACTORIALS[terms]);
        }
        for &factor in INVERSE_FACTORIALS[1..terms].iter().rev() {
            dense::multiply(
                size,
                scaled,
                sum,
                next,
                #[inline(always)]
                |at| scaled[at].times(factor),
            );
            (sum, next) = (next, sum);
        }
        for rung in 0..self.top {
            let (lower, upper) = self.rungs[rung * all..].split_at_mut(all);
            dense::compose(size, lower, lower, upper);
        }
        Ok(())
    }
}

simd! {
    fn build_ladder<T: Lane>(stage: &mut Stage<T>, circuit: &Circuit) -> Result<(), Error> {
        let size = stage.size;
        sized!(size => stage.ladder(size, circuit))
    }
}
