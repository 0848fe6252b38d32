//! A set of lanes.

use super::Lanes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mask(u16);

impl Mask {
    pub fn first(count: usize) -> Self {
        Self(((1_u32 << count) - 1) as u16)
    }

    pub fn only(lane: usize) -> Self {
        Self(1 << lane)
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn has(self, lane: usize) -> bool {
        self.0 & (1 << lane) != 0
    }

    pub fn set(&mut self, lane: usize, member: bool) {
        self.0 = self.0 & !(1 << lane) | u16::from(member) << lane;
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// `inside` in the lanes of this set, and `outside` in the others.
    #[inline(always)]
    pub fn choose(self, inside: Lanes, outside: Lanes) -> Lanes {
        if self.0 == u16::MAX {
            return inside;
        }
        Lanes::from_fn(|lane| {
            if self.has(lane) {
                inside.0[lane]
            } else {
                outside.0[lane]
            }
        })
    }

    pub fn lanes(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lane = (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lane)
        })
    }

    /// The lanes of this set that pass a test.
    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        Self(
            self.lanes()
                .filter(|&lane| keep(lane))
                .fold(0, |bits, lane| bits | 1 << lane),
        )
    }
}
