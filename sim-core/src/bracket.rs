//! A root finder that asks for one value at a time, so that several can share an evaluation.

/// An interval over which a function changes sign, narrowed by the Anderson–Björck rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    kept: (f64, f64),
    latest: (f64, f64),
    /// The widths of the last three steps, to fall back on bisection when it stops shrinking.
    widths: [f64; 3],
}

impl Bracket {
    /// From two `(x, f(x))` of opposite signs.
    pub fn new(a: (f64, f64), b: (f64, f64)) -> Self {
        Self {
            kept: a,
            latest: b,
            widths: [f64::INFINITY; 3],
        }
    }

    pub fn width(&self) -> f64 {
        (self.latest.0 - self.kept.0).abs()
    }

    /// Where to evaluate next.
    pub fn next(&self) -> f64 {
        let ((a, at_a), (b, at_b)) = (self.kept, self.latest);
        let share = at_b / (at_b - at_a);
        let usable = (0.0..=1.0).contains(&share) && self.width() < 0.5 * self.widths[0];
        b + (a - b) * if usable { share } else { 0.5 }
    }

    pub fn update(&mut self, x: f64, value: f64) {
        self.widths = [self.widths[1], self.widths[2], self.width()];
        if (value < 0.0) == (self.latest.1 < 0.0) {
            let factor = 1.0 - value / self.latest.1;
            self.kept.1 *= if factor > 0.0 { factor } else { 0.5 };
        } else {
            self.kept = self.latest;
        }
        self.latest = (x, value);
    }

    /// Narrows until the value is within `value_tolerance` or the width within `width_tolerance`.
    /// The result is the last point at which `f` was called.
    pub fn solve(
        mut self,
        value_tolerance: f64,
        width_tolerance: f64,
        mut f: impl FnMut(f64) -> f64,
    ) -> f64 {
        for _ in 0..MOST_NARROWINGS {
            let x = self.next();
            self.update(x, f(x));
            if self.latest.1.abs() <= value_tolerance || self.width() <= width_tolerance {
                break;
            }
        }
        self.latest.0
    }
}

/// Enough for the bisections alone to exhaust the precision of `f64`.
pub(crate) const MOST_NARROWINGS: usize = 220;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_smooth_root_takes_few_steps_and_a_jump_is_still_found() {
        let mut calls = 0;
        let root = Bracket::new((1.0, -1.0), (2.0, 2.0)).solve(1e-13, 0.0, |x| {
            calls += 1;
            x * x - 2.0
        });
        assert!(
            (root - 2.0_f64.sqrt()).abs() < 1e-13 && calls <= 8,
            "{calls}"
        );
        let step = |x: f64| if x < 0.3 { 1e-6 } else { -1.0 };
        let jump = Bracket::new((0.0, 1e-6), (1.0, -1.0)).solve(0.0, 1e-10, step);
        assert!((jump - 0.3).abs() < 1e-10);
    }
}
