//! The summary of `run` and `merge`.

use std::fmt::{self, Display, Formatter};

use super::{Table, one_line};
use super::{bounds, life, unit};
use crate::analysis::results::{Prediction, Remaining, bank_of};
use crate::report::number::{self, count, hours, percent, quantity_to, signal};
use crate::report::terminal_plot;

/// Shown for every run that has them, besides the signals that have a limit.
const MAIN_SIGNALS: [&str; 6] = [
    ".mean",
    ".ripple_pp",
    ".esr",
    ".capacitance",
    ".current_rms",
    ".core_temperature",
];
const PLOTTED: &str = "output.ripple_pp";
const RANKED_INPUTS: usize = 6;
const NARROW_SPREAD: f64 = 0.01;
const BAR_WIDTH: f64 = 20.0;

/// The summary that `wearout run` prints.
impl Display for Prediction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.answer(f)?;
        f.write_str(&self.unit_table().under(""))?;
        if self.life.samples > 1 {
            self.population(f)?;
        }
        f.write_str(&self.draws_table().under("Draws"))?;
        let laws = "Each ageing law, calibrated to the same rating";
        f.write_str(&self.laws_table().under(laws))?;
        self.plot(f)
    }
}

impl Prediction {
    fn answer(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        if let Some(remaining) = &self.remaining {
            writeln!(f, "{}", remaining_life(remaining, self.life.duration_h))?;
        }
        writeln!(f, "{}", life::headline(&self.life))?;
        if let Some(ended_by) = self.ended_by() {
            writeln!(f, "{ended_by}")?;
        }
        for requirement in &self.requirements {
            writeln!(f, "{}", life::verdict(requirement, self.life.duration_h))?;
        }
        let mishaps = life::mishaps(&self.life);
        mishaps.iter().try_for_each(|line| writeln!(f, "{line}"))
    }

    /// The commonest cause of failure, as a sentence.
    pub(crate) fn ended_by(&self) -> Option<String> {
        let cause = self.broken(self.life.causes.keys().next()?);
        Some(match (self.life.b10_h, self.life.causes.len()) {
            (Some(_), 1) => format!("Ended by {cause}"),
            (Some(_), _) => format!("Ended most often by {cause}"),
            (None, _) => format!(
                "{} fail, most often by {cause}",
                percent(self.life.failed_fraction)
            ),
        })
    }

    /// A cause of failure, with the limit that is broken.
    pub(crate) fn broken(&self, cause: &str) -> String {
        let (Some(limit), Some(band)) = (self.limits.get(cause), self.signals.get(cause)) else {
            return format!("loss of {cause}");
        };
        let shown = |value| signal(cause, value, &band.unit);
        match (limit.min, limit.max) {
            (None, Some(max)) => format!("{cause} above {}", shown(max)),
            (Some(min), None) => format!("{cause} below {}", shown(min)),
            _ => format!("{cause} outside {}", bounds(cause, &band.unit, limit)),
        }
    }

    pub(crate) fn unit_table(&self) -> Table {
        let Some(unit) = &self.unit else {
            return Table::default();
        };
        let which = match (&self.replay, &self.remaining) {
            (Some(replay), _) => format!("Sample {}", replay.sample),
            (None, Some(_)) => "Measured unit".into(),
            (None, None) => "Nominal unit".into(),
        };
        let end = match unit.cause {
            Some(_) => format!("at failure, {}", hours(unit.end_h)),
            None => format!("at {}", hours(unit.end_h)),
        };
        let is_main = |name: &str| MAIN_SIGNALS.iter().any(|main| name.ends_with(main));
        // The cans of a nominal bank are alike, so the first stands for all.
        let is_nominal = self.replay.is_none() && self.remaining.is_none();
        let is_repeat = |name: &str| {
            let capacitor = name.rsplit_once('.').map_or(name, |parts| parts.0);
            is_nominal && bank_of(capacitor).is_some() && !capacitor.ends_with(".1")
        };
        let rows = unit.signals.iter().filter_map(|(name, change)| {
            let limit = self.limits.get(name);
            ((is_main(name) && !is_repeat(name)) || name == "duty" || limit.is_some()).then(|| {
                vec![
                    name.clone(),
                    signal(name, change.new, &change.unit),
                    signal(name, change.end, &change.unit),
                    limit.map_or_else(String::new, |limit| bounds(name, &change.unit, limit)),
                ]
            })
        });
        let limit = if self.limits.is_empty() { "" } else { "limit" };
        Table::new(&[&which, "new", &end, limit], rows)
    }

    pub(crate) fn lives_table(&self) -> Table {
        let result = &self.life;
        if result.samples == 1 || result.causes.is_empty() {
            return Table::default();
        }
        let rows = [
            ("B1", result.b1_h, result.b1_interval_h),
            ("B10", result.b10_h, result.b10_interval_h),
            ("B50", result.b50_h, result.b50_interval_h),
        ]
        .map(|(name, time_h, interval)| {
            let time = time_h.map_or_else(|| "not reached".into(), number::life);
            let interval = life::interval(interval).unwrap_or_default();
            vec![name.into(), time, interval]
        });
        Table::new(&["", "life", "95 % interval"], rows)
    }

    pub(crate) fn laws_table(&self) -> Table {
        let rows = self.laws.iter().map(|(law, row)| match &row.life {
            Some(result) => vec![
                law.clone(),
                life::cell(result.b10_h, result.duration_h),
                life::main_cause(result),
                life::remark(result),
            ],
            None => {
                let error = row.error.clone().unwrap_or_default();
                vec![law.clone(), "no result".into(), String::new(), error]
            }
        });
        Table::new(&["law", life::label(&self.life), "ended by", ""], rows)
    }

    pub(crate) fn draws_table(&self) -> Table {
        let rows = self.replay.iter().flat_map(|replay| {
            replay.draws.iter().map(|(path, &value)| {
                vec![
                    path.clone(),
                    quantity_to(value, unit(&replay.units, path), 5),
                ]
            })
        });
        Table::new(&[], rows)
    }

    fn population(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let result = &self.life;
        writeln!(
            f,
            "\n{} samples, of which {} fail within {}",
            count(result.samples),
            percent(result.failed_fraction),
            hours(result.duration_h)
        )?;
        if result.causes.is_empty() {
            return Ok(());
        }
        self.lives_table().fmt(f)?;
        let failures: usize = result.causes.values().sum();
        let rows = result
            .causes
            .iter()
            .map(|(cause, &some)| vec![self.broken(cause), percent(some as f64 / failures as f64)]);
        f.write_str(&Table::new(&[], rows).under("Causes of failure"))?;
        self.influences(f)
    }

    fn influences(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let noise = self.chance_correlation();
        let rows = self.ranking.iter().take(RANKED_INPUTS).map(|input| {
            let effect = match input.correlation {
                correlation if correlation.abs() <= noise => "no clear effect",
                ..0.0 => "more shortens life",
                _ => "more lengthens life",
            };
            vec![
                input.path.clone(),
                format!("{:+.2}", input.correlation),
                "█".repeat((input.correlation.abs() * BAR_WIDTH).round() as usize),
                effect.into(),
            ]
        });
        let heading = "What matters most, by rank correlation with life";
        f.write_str(&Table::new(&[], rows).under(heading))?;
        if let rest @ 1.. = self.ranking.len().saturating_sub(RANKED_INPUTS) {
            writeln!(f, "  and {rest} more, in --json")?;
        }
        self.narrow_spread()
            .iter()
            .try_for_each(|note| writeln!(f, "  {note}"))
    }

    /// A rank correlation is as strong for lives that differ by an hour as by a decade.
    pub(crate) fn narrow_spread(&self) -> Option<String> {
        let curve = &self.failures;
        let first_h = |reached: fn(f64) -> bool| {
            let place = curve.fraction.iter().position(|&share| reached(share))?;
            curve.time_h.get(place).copied()
        };
        let (shortest_h, longest_h) = (
            first_h(|share| share > 0.0)?,
            first_h(|share| share >= 1.0)?,
        );
        (!self.ranking.is_empty() && longest_h < (1.0 + NARROW_SPREAD) * shortest_h).then(|| {
            let spread = percent(NARROW_SPREAD);
            format!("All lives lie within {spread} of each other, so none of these matters much.")
        })
    }

    fn plot(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(band) = self.signals.get(PLOTTED) else {
            return Ok(());
        };
        let limit = self.limits.get(PLOTTED).and_then(|limit| limit.max);
        let plot = terminal_plot(&self.time_h, &band.p50, &band.unit, limit);
        if plot.is_empty() {
            return Ok(());
        }
        let which = if self.life.samples > 1 {
            ", median"
        } else {
            ""
        };
        write!(f, "\nOutput ripple over life, peak to peak{which}\n{plot}")
    }
}

pub(crate) fn remaining_life(remaining: &Remaining, duration_h: f64) -> String {
    let horizon_h = duration_h - remaining.age_h;
    let mut text = format!(
        "Remaining life after {}: {}",
        hours(remaining.age_h),
        life::cell(remaining.rul_h, horizon_h)
    );
    match (remaining.rul_p05_h, remaining.rul_p95_h) {
        (Some(low), Some(high)) => {
            text += &format!(", 90 % interval {}", number::range(low, high, "h"));
        }
        (Some(low), None) => text += &format!(", 90 % interval from {}", hours(low)),
        (None, _) => {}
    }
    if remaining.failed_fraction > 0.0 {
        let chance = percent(remaining.failed_fraction);
        text += &format!("\nChance that it has already broken a limit: {chance}");
    }
    text
}
