//! Finds where a regulator settles: the lowest value of its variable at which its error vanishes.

use wearout_bondgraph::Real;

use super::{Batch, Need, PointSolver};
use crate::bracket::Bracket;
use crate::compiled::Regulator;
use crate::lanes::{Lane, Lanes, Mask};

const TOLERANCE: f64 = 1e-9;
/// What is accepted once the first few steps have not done it, as rounding is then to blame.
const NOISY_TOLERANCE: f64 = 1e-6;
/// A change of sign with a larger error than this is a pole or a jump, not a root.
const ROUGH_TOLERANCE: f64 = 1e-4;
const MOST_SECANTS: usize = 10;
const SCAN_STEPS: usize = 32;
const GOLDEN_STEPS: usize = 30;

impl PointSolver<'_> {
    /// Secant steps from the last answer, for all lanes together. A lane that they do not serve is
    /// searched afresh.
    pub(super) fn regulate(
        &mut self,
        regulator: &Regulator,
        batch: &mut Batch,
        need: Need,
        lanes: Mask,
    ) {
        let (low, high) = regulator.range;
        let mut open = lanes
            .without(batch.saturated)
            .filter(|lane| batch.slopes.0[lane] != 0.0);
        let mut afresh = lanes;
        let (mut values_before, mut errors_before) = (Lanes::zero(), Lanes::zero());
        for round in 0..MOST_SECANTS {
            if open.is_empty() {
                break;
            }
            let (values, errors) = (batch.vars[regulator.var], self.error(batch, need, open));
            open = open.without(batch.faulty).filter(|lane| {
                let (value, error, slope) =
                    (values.0[lane], errors.0[lane], &mut batch.slopes.0[lane]);
                if error.abs()
                    <= if round < 4 {
                        TOLERANCE
                    } else {
                        NOISY_TOLERANCE
                    }
                {
                    afresh.set(lane, false);
                    return false;
                }
                let secant = (error - errors_before.0[lane]) / (value - values_before.0[lane]);
                // Past the peak of the output the slope turns, and a root there is not the lowest.
                let (agrees, tiny) = (secant * *slope > 0.0, error.abs() <= NOISY_TOLERANCE);
                let same_side = round == 0 || agrees || tiny;
                if round > 0 && agrees && !tiny {
                    *slope = secant;
                }
                let next = value - error / *slope;
                let usable = same_side
                    && (low..=high).contains(&next)
                    && (next - value).abs() < 0.25 * (high - low);
                if usable {
                    batch.vars[regulator.var].0[lane] = next;
                }
                usable
            });
            (values_before, errors_before) = (values, errors);
        }
        for lane in afresh.lanes() {
            let (saturated, held) = (batch.saturated.has(lane), batch.vars[regulator.var].0[lane]);
            let mut error = |value| {
                batch.vars[regulator.var].0[lane] = value;
                let error = self.error(batch, need, Mask::only(lane)).0[lane];
                if batch.faulty.has(lane) {
                    f64::NAN
                } else {
                    error
                }
            };
            if saturated && follow_peak(regulator.range, held, &mut error) {
                continue;
            }
            let slope = search(regulator.range, error);
            batch.slopes.0[lane] = slope.unwrap_or(0.0);
            batch.saturated.set(lane, slope.is_none());
        }
    }

    fn error(&mut self, batch: &mut Batch, need: Need, lanes: Mask) -> Lanes {
        self.balance(batch, need, lanes);
        self.error
            .as_mut()
            .map_or(Lanes::splat(f64::NAN), |machine| {
                machine.run(&batch.vars);
                machine.output(0)
            })
    }
}

/// Moves from where a regulator last fell short to where it now comes nearest, by parabolas, and
/// ends with a call of `error` there. It gives up at any doubt, as when the target may be in reach.
fn follow_peak(
    (low, high): (f64, f64),
    mut value: f64,
    error: &mut impl FnMut(f64) -> f64,
) -> bool {
    let gap = 3e-4 * (high - low);
    for _ in 0..4 {
        let middle = value.max(low + gap).min(high - gap);
        let errors = [middle - gap, middle + gap, middle].map(&mut *error);
        let [left, right, centre] = errors.map(|each| each * errors[2].signum());
        let vertex = middle + 0.5 * gap * (left - right) / (left + right - 2.0 * centre);
        let next = match value {
            _ if value <= low && left < centre => low,
            _ if value >= high && right < centre => high,
            _ if left + right > 2.0 * centre && (vertex - value).abs() < 100.0 * gap => {
                vertex.clamp(low, high)
            }
            _ => return false,
        };
        if (next - value).abs() < gap {
            return left.min(right) > 0.0 && error(next) * errors[2].signum() > ROUGH_TOLERANCE;
        }
        value = next;
    }
    false
}

/// Ends with a call of `error` at its lowest root, and gives about its slope there. With no root,
/// the last call is where it comes nearest to zero.
fn search((low, high): (f64, f64), mut error: impl FnMut(f64) -> f64) -> Option<f64> {
    let place = |step: usize| {
        let share = step.min(SCAN_STEPS) as f64 / SCAN_STEPS as f64;
        if low > 0.0 && high > 1.0 {
            low * (high / low).powf(share)
        } else {
            low + (high - low) * share
        }
    };
    let (mut before, mut best) = (None::<(f64, f64)>, None::<(usize, f64)>);
    for step in 0..=SCAN_STEPS {
        let here = (place(step), error(place(step)));
        if !here.1.is_finite() {
            continue;
        }
        if let Some(before) = before.filter(|before| before.1 * here.1 <= 0.0)
            && let Some(slope) = root(before, here, &mut error)
        {
            return Some(slope);
        }
        before = Some(here);
        if best.is_none_or(|best| here.1.abs() < best.1.abs()) {
            best = Some((step, here.1));
        }
    }
    // With no solution anywhere, the fault to report is that of an ordinary value.
    let Some((step, nearest)) = best else {
        error(place(SCAN_STEPS / 2));
        return None;
    };

    // Two roots may hide between the steps, around the peak.
    const SHORT: f64 = 0.381_966_011_250_105_1;
    let (start, sign) = (place(step.saturating_sub(1)), nearest.signum());
    let (mut left, mut right, mut best) = (start, place(step + 1), (place(step), nearest));
    for _ in 0..GOLDEN_STEPS {
        let far = if right - best.0 > best.0 - left {
            right
        } else {
            left
        };
        let trial = best.0 + SHORT * (far - best.0);
        let trial = (trial, error(trial));
        if sign * trial.1 < 0.0 {
            let below = if best.0 < trial.0 {
                best
            } else {
                (start, error(start))
            };
            return root(
                if below.1.is_finite() { below } else { best },
                trial,
                &mut error,
            );
        }
        let beaten = if sign * trial.1 < sign * best.1 {
            std::mem::replace(&mut best, trial)
        } else {
            trial
        };
        *(if beaten.0 < best.0 {
            &mut left
        } else {
            &mut right
        }) = beaten.0;
    }
    error(best.0);
    None
}

fn root(a: (f64, f64), b: (f64, f64), error: &mut impl FnMut(f64) -> f64) -> Option<f64> {
    let mut last = f64::NAN;
    Bracket::new(a, b).solve(TOLERANCE, 1e-12 * (b.0 - a.0).abs(), |value| {
        last = error(value);
        // A value that cannot be solved ends the search.
        if last.is_finite() { last } else { 0.0 }
    });
    (last.abs() <= ROUGH_TOLERANCE).then(|| (b.1 - a.1) / (b.0 - a.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settles(error: impl Fn(f64) -> f64) -> (f64, bool) {
        let mut last = f64::NAN;
        let slope = search((0.0, 1.0), |value| {
            last = value;
            error(value)
        });
        (last, slope.is_some())
    }

    #[test]
    fn the_lower_of_two_roots_is_taken_even_between_the_steps() {
        for half_width in [0.2, 0.002] {
            let (value, regulating) =
                settles(|x| half_width * half_width - (x - 0.61) * (x - 0.61));
            assert!(
                regulating && (value - (0.61 - half_width)).abs() < 1e-6,
                "{value}"
            );
        }
    }

    #[test]
    fn a_peak_is_followed_only_while_it_falls_short() {
        for (height, follows) in [(-0.1, true), (1e-5, false)] {
            let mut last = f64::NAN;
            let followed = follow_peak((0.0, 1.0), 0.6, &mut |x| {
                last = x;
                height + (3.0 * (x - 0.61)).cos() - 1.0
            });
            assert_eq!(followed, follows);
            assert!(!followed || (last - 0.61).abs() < 1e-6, "{last}");
        }
    }

    #[test]
    fn with_no_root_the_peak_is_held() {
        let (value, regulating) = settles(|x| -0.1 - (x - 0.61) * (x - 0.61));
        assert!(!regulating && (value - 0.61).abs() < 1e-6, "{value}");
    }
}
