//! Finding where a margin, dear to compute and sometimes only known in sign, passes through zero.

/// The values that are tried across the range, ends included, before a crossing is refined.
const SCANNED: usize = 9;
/// The search stops at a bracket of this share of the range.
const TOLERANCE: f64 = 1e-6;
/// A bound on the evaluations for one crossing: its bracket at least halves in every two steps.
pub(super) const MOST_TRIALS: usize = SCANNED + 2 * 17;

/// How the values between two ends are spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    Logarithmic,
    /// Linear, and rounded to whole numbers.
    Whole,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub low: f64,
    pub high: f64,
    pub scale: Scale,
}

impl Span {
    /// The value a share of the way from `low` to `high`, which are given exactly.
    pub fn at(self, share: f64) -> f64 {
        let linear = self.low * (1.0 - share) + self.high * share;
        match self.scale {
            Scale::Logarithmic if 0.0 < share && share < 1.0 => {
                10_f64.powf(self.low.log10() * (1.0 - share) + self.high.log10() * share)
            }
            Scale::Whole => linear.round(),
            _ => linear,
        }
    }

    /// `points` evenly spaced values from `low` to `high`.
    pub fn grid(self, points: usize) -> Vec<f64> {
        shares(points).map(|share| self.at(share)).collect()
    }

    /// The values that [`find`] tries first.
    pub fn scan(self) -> Vec<f64> {
        self.grid(SCANNED)
    }
}

fn shares(points: usize) -> impl Iterator<Item = f64> {
    (0..points).map(move |index| index as f64 / (points - 1).max(1) as f64)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Crossing {
    /// On the side where the margin is zero or more.
    pub value: f64,
    /// Whether that is the upper side.
    pub met_above: bool,
}

/// The crossings of `margin` that a scan shows, rising. The margin may be infinite, and may be
/// asked for a value twice.
pub(super) fn find(span: Span, mut margin: impl FnMut(f64) -> f64) -> Vec<Crossing> {
    let mut margin_at = |share| margin(span.at(share));
    let scan: Vec<_> = shares(SCANNED)
        .map(|share| (share, margin_at(share)))
        .collect();
    let brackets = scan
        .windows(2)
        .filter(|pair| (pair[0].1 >= 0.0) != (pair[1].1 >= 0.0));
    let crossings = brackets.map(|pair| {
        let met_above = pair[1].1 >= 0.0;
        let (met, missed) = if met_above { (1, 0) } else { (0, 1) };
        let value = span.at(refine(pair[met], pair[missed], &mut margin_at));
        Crossing { value, met_above }
    });
    crossings.collect()
}

/// Takes a secant step if the last step halved the bracket, and otherwise bisects.
fn refine(mut met: (f64, f64), mut missed: (f64, f64), mut margin: impl FnMut(f64) -> f64) -> f64 {
    let mut last_width = f64::INFINITY;
    loop {
        let width = (missed.0 - met.0).abs();
        if width <= TOLERANCE {
            return met.0;
        }
        let smooth = met.1.is_finite() && missed.1.is_finite() && width <= 0.51 * last_width;
        let share = if smooth {
            // Kept off the ends, so that a step that lands on the root closes the bracket next.
            let least = 0.5 * TOLERANCE / width;
            (met.1 / (met.1 - missed.1)).clamp(least, 1.0 - least)
        } else {
            0.5
        };
        last_width = width;
        let place = met.0 + share * (missed.0 - met.0);
        let point = (place, margin(place));
        *(if point.1 >= 0.0 {
            &mut met
        } else {
            &mut missed
        }) = point;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(low: f64, high: f64, scale: Scale) -> Span {
        Span { low, high, scale }
    }

    #[test]
    fn a_smooth_root_is_found_from_the_side_that_is_met() {
        let mut trials = 0;
        let found = find(span(0.0, 3.0, Scale::Linear), |x| {
            trials += 1;
            2.0 - x * x
        });
        let found = found[0];
        assert!((0.0..3e-6).contains(&(2_f64.sqrt() - found.value)));
        assert!(!found.met_above && trials < 22, "{trials}");
    }

    #[test]
    fn a_jump_or_a_plateau_ends_within_the_bound() {
        for (below, above) in [
            (f64::NEG_INFINITY, f64::INFINITY),
            (-1e9, 1e-9),
            (-1.0, 0.0),
        ] {
            let mut trials = 0;
            let found = find(span(1e-6, 1.0, Scale::Logarithmic), |x| {
                trials += 1;
                if x < 2.2e-4 { below } else { above }
            });
            assert!((0.0..2e-5).contains(&(found[0].value / 2.2e-4 - 1.0)));
            assert!(trials <= MOST_TRIALS, "{trials}");
        }
    }

    #[test]
    fn ends_that_agree_do_not_hide_a_window() {
        let found = find(span(-20.0, 60.0, Scale::Linear), |x| {
            15.0 - (x - 22.0).abs()
        });
        assert!((found[0].value - 7.0).abs() < 1e-4 && found[0].met_above);
        assert!((found[1].value - 37.0).abs() < 1e-4 && !found[1].met_above);
        assert_eq!(find(span(0.0, 1.0, Scale::Linear), |_| -1.0), []);
    }
}
