//! Follows a stage's waveform panel by panel, in steps that start short enough for the fastest mode
//! and double as each mode dies away.

use super::dense;
use super::panel::{self, NODES, STEPS, Samples};
use super::stage::{PANEL_RUNG, Stage};
use crate::Error;
use crate::lanes::Lane;

const MOST_PANELS: usize = 1_000_000;
/// The roughness, as a share of a waveform's swing, below which the step doubles.
const SMOOTH: f64 = 1e-8;
/// The rounding error of a sample, as a share of the terms that make it, with a wide margin.
pub(super) const ROUNDING: f64 = 1e-12;

/// Nine even samples of the extended state.
pub(super) struct Panel<T> {
    pub states: Vec<T>,
    /// From the start of the stage.
    pub start: T,
    pub length: T,
    /// The size of each state, for judging rounding errors.
    sizes: Vec<T>,
    rung: usize,
    position: u64,
    count: usize,
}

impl<T: Lane> Stage<T> {
    /// Moves `panel` to the first stretch of the stage.
    #[inline(always)]
    pub fn first_panel(&self, size: usize, panel: &mut Panel<T>) {
        (panel.rung, panel.position, panel.count) = (0, 0, 0);
        panel.states[..size].copy_from_slice(&self.z[..size]);
        self.sample(size, panel);
    }

    /// Whether `panel` reaches the end of the stage.
    #[inline(always)]
    pub fn ends_with(&self, panel: &Panel<T>) -> bool {
        panel.position == 1 << self.top
    }

    /// Moves `panel` on. It grows if everything that was read from it was `smooth`.
    #[inline(always)]
    pub fn next_panel(&self, size: usize, panel: &mut Panel<T>, smooth: bool) -> Result<(), Error> {
        if smooth
            && panel
                .position
                .is_multiple_of(2 << (panel.rung + PANEL_RUNG))
        {
            panel.rung += 1;
        }
        panel.count += 1;
        if panel.count == MOST_PANELS {
            return Err(Error::NotFound(
                "the circuit rings too fast and too long to follow; give its resonances some loss"
                    .into(),
            ));
        }
        panel.states.copy_within(STEPS * size..NODES * size, 0);
        self.sample(size, panel);
        Ok(())
    }

    #[inline(always)]
    fn sample(&self, size: usize, panel: &mut Panel<T>) {
        let all = size * (size + 1);
        let change = &self.rungs[panel.rung * all..][..all];
        let states = &mut panel.states[..NODES * size];
        dense::advance(size, change, states);
        let (unit, steps) = (
            1.0 / (1_u64 << self.top) as f64,
            1 << (panel.rung + PANEL_RUNG),
        );
        panel.start = self.length.times(panel.position as f64 * unit);
        panel.length = self.length.times(steps as f64 * unit);
        panel.position += steps;
    }
}

impl<T: Lane> Panel<T> {
    pub fn new(size: usize) -> Self {
        Self {
            states: vec![T::zero(); NODES * size],
            start: T::zero(),
            length: T::zero(),
            sizes: vec![T::zero(); size],
            rung: 0,
            position: 0,
            count: 0,
        }
    }

    /// The samples of a row of the stage's matrix.
    #[inline(always)]
    pub fn read(&self, size: usize, row: &[T]) -> Samples<T> {
        let states = &self.states[..NODES * size];
        macro_rules! at {
            ($($node:literal)*) => { [$(dense::apply(size, row, &states[$node * size..])),*] };
        }
        at!(0 1 2 3 4 5 6 7 8)
    }

    /// Prepares [`rounding`](Self::rounding). A state counts as large as the terms of its step,
    /// since one that is zero by symmetry still carries their rounding.
    #[inline(always)]
    pub fn gauge(&mut self, size: usize, stage: &Stage<T>) {
        let (change, z) = (
            &stage.rungs[self.rung * size * (size + 1)..],
            &self.states[..NODES * size],
        );
        for (state, gauge) in self.sizes[..size].iter_mut().enumerate() {
            let ends = z[state].abs().greatest(z[STEPS * size + state].abs());
            *gauge = ends + dense::magnitude(size, &change[state * (size + 1)..], z);
        }
    }

    /// A bound on the rounding error in the samples of a row.
    #[inline(always)]
    pub fn rounding(&self, size: usize, row: &[T]) -> T {
        dense::magnitude(size, row, &self.sizes).times(ROUNDING)
    }
}

/// Whether samples with this `swing` and `rounding` would be followed well by a panel twice as
/// long.
#[inline(always)]
pub(super) fn is_smooth<T: Lane>(samples: &Samples<T>, swing: T, rounding: T) -> bool {
    !panel::roughness(samples).any_above(swing.times(SMOOTH) + rounding)
}
