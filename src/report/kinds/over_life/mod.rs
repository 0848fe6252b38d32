//! Plots of signals over life: median, band and limits, on axes that dry capacitors cannot flatten.

mod limits;
mod view;

use indexmap::IndexMap;

use self::view::View;
pub(super) use self::view::age_axis;
use super::say_if_fewer;
use crate::analysis::results::{Band, Prediction};
use crate::report::number::{count, life, signal_unit};
use crate::report::page::Page;
use crate::report::plot::{Axis, BLUE, Chart, Figure, INK, PALETTE, Series, colour, extent};

const MOST_PLOTS: usize = 18;
const COARSE: &str = "A capacitor wears out within the first few report times, so the straight \
                      lines between them are only a rough guide. The lives do not depend on them. \
                      For true curves, raise life.points or shorten life.duration.";
const RUNS_OFF: &str = "Failed units stay in the statistics, and run off the plots as they wear \
                        out. A dry capacitor carries little current, so its core cools again.";

/// Each kind of signal in the order of the plots, with the titles of its plot and its axis.
const KINDS: [(&str, &str, &str); 16] = [
    ("ripple_pp", "ripple", "Peak to peak"),
    ("mean", "mean", "Mean"),
    ("drift", "drift", "Change since new"),
    ("ripple_rms", "ripple, RMS", "RMS"),
    ("duty", "Duty", "Duty"),
    ("control", "Regulated parameter", "Value"),
    ("esr", "ESR", "ESR"),
    ("capacitance", "capacitance", "Capacitance"),
    ("core_temperature", "core temperature", "Temperature"),
    ("current_rms", "ripple current", "RMS current"),
    ("esr_operating", "ESR in operation", "ESR"),
    ("esr_ratio", "ESR ratio", "Times the new ESR"),
    ("capacitance_loss", "capacitance loss", "Loss"),
    ("life_used", "life used", "Life used"),
    ("voltage_peak", "peak voltage", "Voltage"),
    ("power", "dissipation", "Power"),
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
    if view.is_coarse() {
        page.text(COARSE);
    }
    let mut is_cut = false;
    for (index, group) in groups.iter().enumerate() {
        let figure = group.figure(run, &view, index == 0 && groups.len() % 2 == 1);
        is_cut |= figure.is_cut;
        page.figure(figure);
    }
    if is_cut {
        page.text(RUNS_OFF);
    }
    if view.until_h < run.life.duration_h {
        let simulated = life(run.life.duration_h);
        page.text(format!(
            "The plots end early, since all units have failed; their data cover the whole \
             {simulated}."
        ));
    }
    say_if_fewer(page, groups.len(), all, "signals");
}

fn groups(run: &Prediction) -> Vec<Group<'_>> {
    let mut owners: IndexMap<&str, IndexMap<(&str, bool), Vec<_>>> = IndexMap::new();
    for (name, band) in &run.signals {
        let (part, kind) = name.rsplit_once('.').unwrap_or(("", name));
        let can = part
            .rsplit_once('.')
            .filter(|(_, number)| number.parse::<usize>().is_ok());
        let owner = can.map_or(part, |(bank, _)| bank);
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

impl Group<'_> {
    fn is_plotted(&self, run: &Prediction) -> bool {
        let (name, band) = self.members[0];
        let is_bank = self.members.len() > 1;
        if run
            .remaining
            .iter()
            .any(|unit| unit.readings.contains_key(name))
        {
            return true;
        }
        if self
            .members
            .iter()
            .any(|(name, _)| run.limits.contains_key(*name))
        {
            return is_bank || !limits::is_shown_elsewhere(run, name);
        }
        let has = |signal| {
            run.signals
                .contains_key(&format!("{}.{signal}", self.owner))
        };
        let (low, high) = extent(band.p05.iter().chain(&band.p95).copied());
        match self.kind {
            "duty" | "control" => high > low,
            // The cans of a bank show how unequally they share these. Ideal capacitors have no
            // core.
            "current_rms" | "core_temperature" if is_bank => high != 0.0,
            "current_rms" | "core_temperature" => {
                high != 0.0 && has("core_temperature") && !has("2.esr")
            }
            "esr" => true,
            "mean" | "capacitance" | "esr_operating" => !is_bank,
            "ripple_pp" => high > 0.0,
            _ => false,
        }
    }

    fn figure(&self, run: &Prediction, view: &View, is_wide: bool) -> Figure {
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

        let limits = limits::of(run, &self.members);
        let least_span = if self.kind == "core_temperature" {
            0.05
        } else {
            0.01
        };
        let mut y = Axis::new(label, signal_unit(name, &first.unit)).least_span(least_span);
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
        if self.kind.starts_with("ripple") {
            y = y.including(0.0);
        }
        let mut chart = Chart::new(title.trim(), age_axis(run), y).wide(is_wide);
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
        chart.figure(&format!("life {} {}{each}", self.owner, self.kind))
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
            chart.add(Series::line(
                name,
                BLUE,
                &run.time_h,
                &self.members[0].1.p50,
            ));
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
