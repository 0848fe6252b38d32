//! The slow states of sixteen units over their lives, as one quartic for each step.
//!
//! Each unit has its own clock, which is integrated with its states, so a step ends at a different
//! age in each lane.

use wearout_bondgraph::Real;

use crate::lanes::{LANES, Lane, Lanes, Mask, simd};

/// A component over a step from 0 to 1, lowest power first.
#[derive(Clone, Copy, Default)]
pub(super) struct Quartic([Lanes; 5]);

impl Quartic {
    /// From its values at five even points.
    pub fn through(y: [Lanes; 5]) -> Self {
        let d = [y[1] - y[0], y[2] - y[0], y[3] - y[0], y[4] - y[0]];
        let thirds =
            |w: [f64; 4]| (0..4).fold(Lanes::zero(), |sum, i| sum + d[i].times(w[i] / 3.0));
        Self([
            y[0],
            thirds([48.0, -36.0, 16.0, -3.0]),
            thirds([-208.0, 228.0, -112.0, 22.0]),
            thirds([288.0, -384.0, 224.0, -48.0]),
            thirds([-128.0, 192.0, -128.0, 32.0]),
        ])
    }

    #[inline(always)]
    pub fn at(&self, x: Lanes) -> Lanes {
        let c = &self.0;
        c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))
    }

    /// Where, up to `end`, this rising quartic has `value`.
    #[inline(always)]
    pub fn invert(&self, value: Lanes, end: Lanes) -> Lanes {
        let c = &self.0;
        let within = |x: Lanes| end.least(x).greatest(Lanes::zero());
        let mut x = within((value - c[0]) / (c[1] + c[2] + c[3] + c[4]));
        for _ in 0..12 {
            let slope = c[1] + x * (c[2].times(2.0) + x * (c[3].times(3.0) + x * c[4].times(4.0)));
            let before = x;
            x = within(before - (self.at(before) - value) / slope);
            if !(x - before).abs().any_above(Lanes::splat(1e-6)) {
                break;
            }
        }
        x
    }
}

#[derive(Default)]
pub(super) struct Track {
    /// For each step, the quartic of each state and then of the clock.
    quartics: Vec<Quartic>,
    components: usize,
    /// For each step, where each lane left it, and its clock there.
    ends: Vec<(Lanes, Lanes)>,
    /// How many steps each lane took, and which it was last read from.
    counts: [usize; LANES],
    cursors: [usize; LANES],
}

impl Track {
    pub fn clear(&mut self, states: usize) {
        self.quartics.clear();
        self.ends.clear();
        (self.components, self.counts, self.cursors) = (states + 1, [0; LANES], [0; LANES]);
    }

    /// Adds a step that these lanes followed as far as `end`.
    pub fn push(&mut self, quartics: &[Quartic], end: Lanes, lanes: Mask) {
        self.quartics.extend_from_slice(quartics);
        self.ends.push((end, quartics[self.components - 1].at(end)));
        lanes
            .lanes()
            .for_each(|lane| self.counts[lane] = self.ends.len());
    }

    /// Overwrites `states` with those from index `first` on. Past its last step a lane stands
    /// still.
    pub fn read(&mut self, clock: Lanes, first: usize, states: &mut [Lanes]) {
        if !self.ends.is_empty() {
            read(self, clock, first, states);
        }
    }

    /// Each lane's quartic in its own step, of which the lanes share a few.
    #[inline(always)]
    fn gather(&self, component: usize, steps: Lanes, (first, last): (usize, usize)) -> Quartic {
        let mut quartic = self.quartics[first * self.components + component];
        for step in first + 1..last + 1 {
            let other = &self.quartics[step * self.components + component];
            for power in 0..quartic.0.len() {
                quartic.0[power] = steps.if_above(
                    Lanes::splat(step as f64 - 0.5),
                    other.0[power],
                    quartic.0[power],
                );
            }
        }
        quartic
    }
}

simd! {
    fn read(track: &mut Track, clock: Lanes, first: usize, states: &mut [Lanes]) {
        for (lane, cursor) in track.cursors.iter_mut().enumerate() {
            let ends_before = |step: usize| track.ends[step].1.0[lane] < clock.0[lane];
            while *cursor + 1 < track.counts[lane] && ends_before(*cursor) {
                *cursor += 1;
            }
            while *cursor > 0 && !ends_before(*cursor - 1) {
                *cursor -= 1;
            }
        }
        let end = Lanes::from_fn(|lane| track.ends[track.cursors[lane]].0.0[lane]);
        let steps = Lanes::from_fn(|lane| track.cursors[lane] as f64);
        let taken = track
            .cursors
            .iter()
            .zip(track.counts)
            .filter(|(_, count)| *count > 0);
        let span = taken.fold((track.ends.len() - 1, 0), |(first, last), (&step, _)| {
            (first.min(step), last.max(step))
        });
        let place = track
            .gather(track.components - 1, steps, span)
            .invert(clock, end);
        for (index, state) in states.iter_mut().enumerate() {
            *state = track.gather(first + index, steps, span).at(place);
        }
    }
}
