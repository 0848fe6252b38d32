//! From the lives of the samples to B-lives, verdicts and the curve of failures.

use wearout_sim_core::Summary;

use super::results::{FailureCurve, Interval, Life, Remaining, Requirement};
use crate::Scenario;
use crate::report::number::count;
use crate::scenario::b_life_fraction;

/// The curve of failures has a point at about this many of the lives.
const CURVE_POINTS: usize = 200;

pub(super) fn life(summary: &Summary) -> Life {
    let [b1, b10, b50] = [0.01, 0.1, 0.5].map(|fraction| summary.b_life(fraction));
    let [b1_interval_h, b10_interval_h, b50_interval_h] = [&b1, &b10, &b50].map(|life| Interval {
        // With too few samples for a lower bound, the simulator gives zero.
        low: life
            .low_h
            .filter(|&low_h| low_h > 0.0 || summary.lives_h[0] == 0.0),
        high: life.high_h,
    });
    let occurring = |counts: &[(String, usize)]| {
        let counts = counts.iter().filter(|entry| entry.1 > 0);
        counts.cloned().collect()
    };
    Life {
        b1_h: b1.hours,
        b10_h: b10.hours,
        b50_h: b50.hours,
        b1_interval_h,
        b10_interval_h,
        b50_interval_h,
        duration_h: summary.duration_h,
        failed_fraction: summary.failed_fraction(summary.duration_h),
        causes: occurring(&summary.causes),
        samples: summary.samples,
        dry: occurring(&summary.spent),
        unfinished: summary.unfinished_count,
    }
}

pub(super) fn unfinished_warning(summary: &Summary) -> Option<String> {
    let (sample, reason) = summary.unfinished.first()?;
    Some(format!(
        "the solver did not finish {} of {} samples; the first is \
         --sample {sample}: {reason}",
        count(summary.unfinished_count),
        count(summary.samples)
    ))
}

/// A B-life that such samples set is a matter of tolerances, not of wear.
pub(super) fn failed_when_new_warning(summary: &Summary) -> Option<String> {
    let some = summary.lives_h.partition_point(|&life_h| life_h == 0.0);
    (1..summary.samples).contains(&some).then(|| {
        format!(
            "{} of {} samples are outside a limit when new, and count as failing at 0 h",
            count(some),
            count(summary.samples)
        )
    })
}

/// Drying out ends no life by itself, so limits that miss it make a dead unit look sound.
pub(super) fn unnoticed_dryness_warning(summary: &Summary) -> Option<String> {
    let survivors = summary.lives_h.iter().filter(|life_h| life_h.is_infinite());
    let others = summary.samples - survivors.count();
    let (name, _) = summary.spent.iter().find(|spent| spent.1 > others)?;
    Some(format!(
        "{name} dries out in units that break no limit, and those count as working; add a limit \
         such as `{name}.esr_ratio: {{max: 2.8}}`"
    ))
}

/// Warns if less than one sample lies beyond the B10 life, or beyond one that is required.
pub(super) fn scarcity_warning(summary: &Summary, requirements: &[Requirement]) -> Option<String> {
    let required = requirements.iter().map(|required| required.life.as_str());
    let needed = required.chain(["b10"]).filter_map(|name| {
        let fraction = b_life_fraction(name)?;
        Some((fraction.min(1.0 - fraction).recip().round() as usize, name))
    });
    let (needed, name) = needed.max()?;
    (2..needed).contains(&summary.samples).then(|| {
        format!(
            "{} samples cannot show a {} life; raise monte_carlo.samples to well above {}",
            count(summary.samples),
            name.to_uppercase(),
            count(needed)
        )
    })
}

/// The scenario's requirements, none of them yet shown to be met.
pub(super) fn requirements(scenario: &Scenario) -> Vec<Requirement> {
    let required = scenario.require().iter().map(|required| Requirement {
        life: required.name.clone(),
        required_h: required.hours,
        predicted_h: None,
        met: false,
    });
    required.collect()
}

/// Samples whose life the solver lost count as having failed, so that they cannot pass a design.
pub(super) fn judge(requirement: &mut Requirement, summary: &Summary) {
    let Some(fraction) = b_life_fraction(&requirement.life) else {
        return;
    };
    requirement.predicted_h = summary.b_life(fraction).hours;
    let known = summary.lives_h.len();
    let lost_per_known = (summary.samples - known) as f64 / known as f64;
    let allowed = fraction - (1.0 - fraction) * lost_per_known;
    let at_least_h = || summary.b_life(allowed).hours.unwrap_or(summary.duration_h);
    requirement.met = allowed > 0.0 && at_least_h() >= requirement.required_h;
}

/// Fills in the life that is left after `remaining.age_h`.
pub(super) fn forecast(remaining: &mut Remaining, summary: &Summary) {
    let age_h = remaining.age_h;
    let left_h = |fraction| Some((summary.b_life(fraction).hours? - age_h).max(0.0));
    remaining.rul_p05_h = left_h(0.05);
    remaining.rul_h = left_h(0.5);
    remaining.rul_p95_h = left_h(0.95);
    remaining.failed_fraction = summary.failed_fraction(age_h);
}

pub(super) fn failure_curve(summary: &Summary) -> FailureCurve {
    let lives_h = &summary.lives_h;
    let failed = lives_h.partition_point(|life_h| life_h.is_finite());
    let stride = failed.div_ceil(CURVE_POINTS).max(1);
    let mut points = vec![(0.0, 0)];
    for index in (0..failed).filter(|index| index % stride == 0 || index + 1 == failed) {
        if stride == 1 || index == 0 {
            points.push((lives_h[index], index));
        }
        points.push((lives_h[index], index + 1));
    }
    points.push((summary.duration_h, failed));
    points.dedup();
    let share = |(time_h, some)| (time_h, some as f64 / lives_h.len() as f64);
    let (time_h, fraction) = points.into_iter().map(share).unzip();
    FailureCurve { time_h, fraction }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Run;

    #[test]
    fn lives_that_the_solver_lost_cannot_meet_a_requirement() {
        let text = include_str!("../cli/starter.yaml");
        let scenario = Scenario::from_text(text)
            .unwrap()
            .with("require.b10", "1 h")
            .unwrap();
        let scenario = scenario.with("monte_carlo.samples", "100").unwrap();
        let mut summary = Run::new(&scenario, false)
            .unwrap()
            .summary(&|_| {})
            .unwrap();
        let mut requirement = requirements(&scenario).remove(0);
        for (known, met) in [(100, true), (92, true), (88, false)] {
            summary.lives_h.truncate(known);
            judge(&mut requirement, &summary);
            assert_eq!(requirement.met, met, "{known} lives known");
        }
    }
}
