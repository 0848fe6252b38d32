//! Plots of signals over life: median, band and limits, on axes that dry capacitors cannot flatten.

use indexmap::IndexMap;

use super::say_if_fewer;
use crate::analysis::results::{Band, Prediction};
use crate::report::number::{count, life, plain, signal, signal_unit};
use crate::report::page::Page;
use crate::report::plot::{Axis, BLUE, Chart, Figure, INK, PALETTE, Series, colour, extent};

const MOST_PLOTS: usize = 18;
/// Past this many times its new ESR, or half as much again as its limit, a capacitor is worn out.
const WORN_OUT_RATIO: f64 = 5.0;

/// Each kind of signal in the order of the plots: its title, its axis, and whether it is plotted
/// even when it has no limit.
const KINDS: [(&str, &str, &str, bool); 14] = [
    ("ripple_pp", "ripple", "Peak to peak", true),
    ("mean", "mean", "Mean", true),
    ("drift", "drift", "Change since new", false),
    ("ripple_rms", "ripple, RMS", "RMS", false),
    ("duty", "Duty", "Duty", true),
    ("esr", "ESR", "ESR", true),
    ("capacitance", "capacitance", "Capacitance", true),
    ("core_temperature", "core temperature", "Temperature", true),
    ("current_rms", "ripple current", "RMS current", true),
    ("esr_ratio", "ESR ratio", "Times the new ESR", false),
    ("capacitance_loss", "capacitance loss", "Loss", false),
    ("life_used", "life used", "Life used", false),
    ("voltage_peak", "peak voltage", "Voltage", false),
    ("power", "dissipation", "Power", false),
];

/// A signal, or the same signal of each can of a bank.
struct Group<'a> {
    /// The output, capacitor or bank.
    owner: &'a str,
    kind: &'a str,
    members: Vec<(&'a str, &'a Band)>,
}

pub(super) fn add(page: &mut Page, run: &Prediction) {
    let mut groups = groups(run);
    groups.retain(|group| group.is_plotted(run));
    let all = groups.len();
    // If there are too many, keep the outputs and whatever ends a life.
    if all > MOST_PLOTS {
        let is_cause = |group: &Group| {
            group
                .members
                .iter()
                .any(|(name, _)| run.life.causes.contains_key(*name))
        };
        let owners: Vec<_> = groups
            .iter()
            .filter(|group| is_cause(group))
            .map(|group| group.owner)
            .collect();
        groups.sort_by_key(|group| (group.owner != "output", !owners.contains(&group.owner)));
        groups.truncate(MOST_PLOTS);
    }
    let view = View::new(run);
    for group in &groups {
        page.figure(group.figure(run, &view));
    }
    if view.until_h < run.life.duration_h {
        let simulated = life(run.life.duration_h);
        page.text(format!("The plots end early, since all units have failed; their data cover the whole {simulated}."));
    }
    say_if_fewer(page, groups.len(), all, "signals");
}

fn groups(run: &Prediction) -> Vec<Group<'_>> {
    let mut owners: IndexMap<&str, IndexMap<(&str, bool), Vec<_>>> = IndexMap::new();
    for (name, band) in &run.signals {
        let (part, kind) = name.rsplit_once('.').unwrap_or(("", name));
        let owner = part.split('[').next().unwrap_or(part);
        let members = owners
            .entry(owner)
            .or_default()
            .entry((kind, owner != part));
        members.or_default().push((name.as_str(), band));
    }
    let mut groups = Vec::new();
    for (owner, mut kinds) in owners {
        kinds.sort_by_cached_key(|(kind, _), _| KINDS.iter().position(|known| known.0 == *kind));
        groups.extend(kinds.into_iter().map(|((kind, _), members)| Group {
            owner,
            kind,
            members,
        }));
    }
    groups
}

/// The ages that the plots cover.
pub(super) fn age_axis(run: &Prediction) -> Axis {
    Axis::age().within(0.0, last_age_h(run))
}

/// The duration, unless every unit fails in the first third of it.
fn last_age_h(run: &Prediction) -> f64 {
    let curve = run.failures.time_h.iter().zip(&run.failures.fraction);
    let all_failed_h = curve
        .filter(|(_, fraction)| **fraction >= 1.0)
        .map(|(&time_h, _)| time_h)
        .next();
    let wanted_h =
        all_failed_h.filter(|&time_h| time_h > 0.0 && 3.0 * time_h < run.life.duration_h);
    let times = || run.time_h.iter().copied().skip(8);
    let last_h = wanted_h.and_then(|time_h| times().find(|&report_h| report_h >= 2.0 * time_h));
    last_h.unwrap_or(run.life.duration_h)
}

/// The part of life that sets the range of the upright axes.
struct View {
    until_h: f64,
    /// Where the median and the worse edge of the band wear out, counted in report times.
    median_end: Option<f64>,
    band_end: Option<f64>,
}

impl View {
    fn new(run: &Prediction) -> Self {
        let end = |of: fn(&Band) -> &[f64]| {
            let ratios = run
                .signals
                .iter()
                .filter(|(name, _)| name.ends_with(".esr_ratio"));
            let ends = ratios.filter_map(|(name, band)| {
                let limit = run.limits.get(name).and_then(|limit| limit.max);
                let worn = WORN_OUT_RATIO.max(1.5 * limit.unwrap_or(0.0));
                let ratios = of(band);
                let step = ratios.windows(2).position(|pair| pair[1] > worn)?;
                Some(step as f64 + (worn - ratios[step]) / (ratios[step + 1] - ratios[step]))
            });
            ends.reduce(f64::min)
        };
        Self {
            until_h: last_age_h(run),
            median_end: end(|band| &band.p50),
            band_end: end(|band| &band.p95),
        }
    }

    /// The values that must be on the plot, or `None` if nothing wears out and so all must.
    fn values(&self, band: &Band) -> Option<Vec<f64>> {
        let band_end = self.band_end?;
        let until = |values: &[f64], end: f64| {
            let step = end as usize;
            let last = values
                .get(step..=step.saturating_add(1))
                .map(|pair| pair[0] + end.fract() * (pair[1] - pair[0]));
            values
                .iter()
                .copied()
                .take(step.saturating_add(1))
                .chain(last)
                .collect::<Vec<_>>()
        };
        let median = until(&band.p50, self.median_end.unwrap_or(f64::MAX));
        Some(
            [
                median,
                until(&band.p05, band_end),
                until(&band.p95, band_end),
            ]
            .concat(),
        )
    }
}

impl Group<'_> {
    fn is_plotted(&self, run: &Prediction) -> bool {
        let is_limited = self
            .members
            .iter()
            .any(|(name, _)| run.limits.contains_key(*name));
        let is_usual = KINDS.iter().any(|known| known.0 == self.kind && known.3);
        let (name, band) = self.members[0];
        let sibling = |kind| {
            run.signals
                .get(&format!("{}{kind}", name.trim_end_matches(self.kind)))
        };
        let (low, high) = extent(band.p05.iter().chain(&band.p95).copied());
        match self.kind {
            // The plot of the value itself shows such a limit, unless units differ when new.
            "esr_ratio" | "capacitance_loss" => {
                let value = sibling(if self.kind == "esr_ratio" {
                    "esr"
                } else {
                    "capacitance"
                });
                let is_alike = value.is_some_and(|value| value.p05.first() == value.p95.first());
                let is_drawn =
                    value.is_some_and(|value| relative_limit(run, name, value).is_some());
                is_limited && !(is_alike && is_drawn && self.members.len() == 1)
            }
            "duty" => is_limited || high > low,
            "current_rms" => is_limited || (high > 0.0 && sibling("core_temperature").is_some()),
            // An averaged or idle circuit has no ripple to plot.
            _ => is_limited || (is_usual && (low, high) != (0.0, 0.0)),
        }
    }

    /// Each distinct limit, with its label.
    fn limits(&self, run: &Prediction) -> Vec<(f64, String)> {
        let mut limits = Vec::new();
        for (name, band) in &self.members {
            let bounds = run
                .limits
                .get(*name)
                .into_iter()
                .flat_map(|limit| [limit.min, limit.max]);
            limits.extend(
                bounds
                    .flatten()
                    .map(|value| (value, format!("Limit {}", signal(name, value, &band.unit)))),
            );
        }
        if let [(name, band)] = self.members[..] {
            let part = name.trim_end_matches(self.kind);
            let relative = match self.kind {
                "esr" => "esr_ratio",
                "capacitance" => "capacitance_loss",
                _ => "",
            };
            limits.extend(relative_limit(run, &format!("{part}{relative}"), band));
        }
        limits.sort_by(|a, b| a.0.total_cmp(&b.0));
        limits.dedup();
        limits
    }

    fn figure(&self, run: &Prediction, view: &View) -> Figure {
        let (name, first) = self.members[0];
        let known = KINDS.iter().find(|known| known.0 == self.kind);
        let (title, label) = known.map_or((self.kind, self.kind), |known| (known.1, known.2));
        let owner = if self.owner == "output" {
            "Output"
        } else {
            self.owner
        };
        let each = if self.members.len() > 1 {
            ", each can"
        } else {
            ""
        };
        let title = match (self.kind, first.unit.as_str()) {
            ("mean", "V") => format!("{owner} voltage"),
            ("mean", "A") => format!("{owner} current"),
            _ => format!("{owner} {title}{each}"),
        };

        let limits = self.limits(run);
        let mut y = Axis::new(label, signal_unit(name, &first.unit)).least_span(0.01);
        let needed: Option<Vec<_>> = self
            .members
            .iter()
            .map(|(_, band)| view.values(band))
            .collect();
        if let Some(needed) = needed {
            let (low, high) = extent(
                needed
                    .concat()
                    .into_iter()
                    .chain(limits.iter().map(|limit| limit.0)),
            );
            let room = 0.15 * (high - low);
            y = y.within(low - room, high + room);
        }
        let mut chart = Chart::new(title.trim(), age_axis(run), y);
        self.add_series(&mut chart, run);
        for (value, label) in limits {
            chart.limit(value, label);
        }
        if let Some(readings) = run
            .remaining
            .as_ref()
            .and_then(|unit| unit.readings.get(name))
        {
            chart.add(Series::line("Measured", INK, &readings.time_h, &readings.value).points(0));
        }
        let figure = chart.figure(&format!("life {} {}", self.owner, self.kind));
        figure.note_if_cut("Worn-out units run off the plot.")
    }

    fn add_series(&self, chart: &mut Chart, run: &Prediction) {
        let cans = self.members.len();
        let edge = |of: fn(&Band) -> &[f64], pick: fn(f64, f64) -> f64| -> Vec<f64> {
            let at = |step: usize| {
                self.members
                    .iter()
                    .filter_map(|(_, band)| of(band).get(step).copied())
                    .fold(f64::NAN, pick)
            };
            (0..run.time_h.len()).map(at).collect()
        };
        let (low, high) = (
            edge(|band| &band.p05, f64::min),
            edge(|band| &band.p95, f64::max),
        );
        let is_population = run.life.samples > 1;
        if cans == 1 {
            let name = if is_population {
                "Median"
            } else {
                self.members[0].0
            };
            let has_company = !self.limits(run).is_empty() || is_population;
            chart.add(
                Series::line(name, BLUE, &run.time_h, &self.members[0].1.p50)
                    .in_legend(has_company),
            );
        }
        for (index, (name, band)) in self.members.iter().enumerate().filter(|_| cans > 1) {
            let can = name.rsplit_once('.').map_or(*name, |(can, _)| can);
            let line = |colour| Series::line(can, colour, &run.time_h, &band.p50);
            chart.add(match index {
                _ if cans <= PALETTE.len() => line(colour(index)),
                0 => line(BLUE)
                    .faint()
                    .keyed(format!("Each of {} cans", count(cans))),
                _ => line(BLUE).faint().in_legend(false),
            });
        }
        if is_population && low != high {
            chart.add(Series::line("5 to 95 %", BLUE, &run.time_h, &low).band_to(&high));
        }
    }
}

/// The limit on the ESR ratio or capacitance loss called `name`, as a value of the median unit.
fn relative_limit(run: &Prediction, name: &str, value: &Band) -> Option<(f64, String)> {
    let (max, relative) = (run.limits.get(name)?.max?, run.signals.get(name)?);
    let is_ratio = name.ends_with("esr_ratio");
    let factor = |relative: f64| if is_ratio { relative } else { 1.0 - relative };
    let new = value.p50.first()? / factor(*relative.p50.first()?);
    // The ratio is judged at a reference temperature, and the ESR may be at another.
    let mut pairs = value
        .p50
        .iter()
        .zip(&relative.p50)
        .filter(|(_, relative)| **relative <= max);
    let is_faithful =
        pairs.all(|(value, &relative)| (value / (new * factor(relative)) - 1.0).abs() < 0.05);
    let label = match is_ratio {
        true => format!("Limit {} × new", plain(max)),
        false => format!("Limit {} loss", signal(name, max, "")),
    };
    is_faithful.then_some((new * factor(max), label))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dry_capacitor_does_not_set_the_range() {
        let band = |values: [f64; 4]| Band {
            p05: values.into(),
            p50: values.into(),
            p95: values.into(),
            ..Band::default()
        };
        let mut run = Prediction::default();
        run.signals
            .insert("C1.esr_ratio".into(), band([1.0, 2.0, 1000.0, 1000.0]));
        let needed = View::new(&run)
            .values(&band([0.1, 0.2, 100.0, 100.0]))
            .unwrap();
        let (low, high) = extent(needed);
        assert!(
            low == 0.1 && (high - 0.1 * WORN_OUT_RATIO).abs() < 1e-9,
            "{high}"
        );
    }
}
