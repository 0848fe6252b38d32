//! The report of `sweep`.

use indexmap::IndexSet;

use super::grid::{self, Grid};
use super::{say_if_fewer, spread, time_headline};
use crate::analysis::results::{Case, Requirement, Sweep};
use crate::report::Reported;
use crate::report::csv::{Cell, Csv, heading};
use crate::report::number::{count, hours, life};
use crate::report::page::{Page, Tone};
use crate::report::plot::{Axis, Level, extent};
use crate::summary;

const MOST_MAPS: usize = 4;

impl Reported for Sweep {
    fn page(&self) -> Page {
        Page::new("Sweep", &self.about, |page| {
            self.add_verdict(page);
            if let Some(grid) = Grid::new(&self.axes, self.cases.len()) {
                page.section("Life");
                self.add_maps(page, &grid);
                self.add_lives(page, &grid);
                page.section("Stress on the nominal unit");
                self.add_stresses(page, &grid);
            }
            page.section("Cases");
            page.table(self.table());
            page.csv("cases", self.csv());
        })
    }
}

impl Sweep {
    /// The first requirement, if it is the same in every case. The plots are of its life.
    fn requirement(&self) -> Option<&Requirement> {
        let mut firsts = self
            .cases
            .iter()
            .filter_map(|case| case.requirements.first());
        let first = firsts.next()?;
        firsts
            .all(|other| other.required_h == first.required_h)
            .then_some(first)
    }

    fn life_label(&self) -> String {
        let result = self.cases.iter().find_map(|case| case.life.as_ref());
        match self.requirement() {
            Some(required) if result.is_some_and(|life| life.samples > 1) => {
                format!("{} life", required.life.to_uppercase())
            }
            _ => result.map_or("Life", summary::life::label).into(),
        }
    }

    fn level(&self, case: &Case) -> Level {
        let Some(result) = &case.life else {
            return Level {
                life_h: f64::NAN,
                is_lower_bound: false,
            };
        };
        let judged = self.requirement().and(case.requirements.first());
        let life_h = judged.map_or(result.b10_h, |judged| judged.predicted_h);
        Level {
            life_h: life_h.unwrap_or(result.duration_h),
            is_lower_bound: life_h.is_none(),
        }
    }

    fn add_verdict(&self, page: &mut Page) {
        let all = count(self.cases.len());
        if self.cases.iter().any(|case| !case.requirements.is_empty()) {
            let met = self
                .cases
                .iter()
                .filter(|case| case.meets_requirements())
                .count();
            let tone = if met == 0 || met == self.cases.len() {
                Tone::of(met > 0)
            } else {
                Tone::Neutral
            };
            page.verdict(
                tone,
                format!("The required life is met in {} of {all} cases.", count(met)),
            );
        }
        let levels = self.cases.iter().map(|case| (self.level(case), case));
        let solved: Vec<_> = levels.filter(|(level, _)| !level.life_h.is_nan()).collect();
        let by_life = |a: &&(Level, _), b: &&(Level, _)| a.0.life_h.total_cmp(&b.0.life_h);
        for (which, extreme) in [
            ("shortest", solved.iter().min_by(by_life)),
            ("longest", solved.iter().max_by(by_life)),
        ] {
            let Some((level, case)) = extreme else {
                continue;
            };
            let label = format!("{}, {which}", self.life_label());
            if level.is_lower_bound {
                let some = count(
                    solved
                        .iter()
                        .filter(|(level, _)| level.is_lower_bound)
                        .count(),
                );
                page.headline(
                    &label,
                    format!("> {}", hours(level.life_h)),
                    format!("not reached in {some} of the cases"),
                );
            } else {
                let settings = self.axes.iter().zip(case.set.values());
                let settings: Vec<_> = settings
                    .map(|(axis, value)| value.shown(&axis.unit))
                    .collect();
                time_headline(
                    page,
                    &label,
                    level.life_h,
                    Some(format!("with {}", settings.join(", "))),
                );
            }
        }
        let unsolved = self.cases.len() - solved.len();
        let note = if unsolved > 0 {
            format!("{} with no result", count(unsolved))
        } else {
            String::new()
        };
        page.headline("Cases", all, note);
    }

    fn add_maps(&self, page: &mut Page, grid: &Grid) {
        let [x, y, ..] = grid.ranked()[..] else {
            return;
        };
        if !grid.varies(y) {
            return;
        }
        let slices = grid.slices(&[x, y]);
        let all = slices.len();
        let required_h = self.requirement().map(|required| required.required_h);
        for slice in spread(slices, MOST_MAPS) {
            let with = if slice.label.is_empty() { "" } else { " with " };
            let title = format!("Derating map{with}{}: {}", slice.label, self.life_label());
            let map = grid.map(&slice, [x, y], |case| self.level(&self.cases[case]));
            page.figure(map.figure("derating map", &title, required_h));
        }
        say_if_fewer(page, all.min(MOST_MAPS), all, "maps");
    }

    fn add_lives(&self, page: &mut Page, grid: &Grid) {
        let levels: Vec<_> = self.cases.iter().map(|case| self.level(case)).collect();
        let (shortest, longest) = extent(levels.iter().map(|level| level.life_h));
        if shortest > longest {
            return;
        }
        let life_where = |is_bound: bool| {
            let levels = &levels;
            move |case: usize| {
                (levels[case].is_lower_bound == is_bound).then_some(levels[case].life_h)
            }
        };
        let label = self.life_label();
        let is_log = shortest > 0.0 && longest > 8.0 * shortest;
        let y = Axis::new(&label, "h").log(is_log).including(0.0);
        let mut chart = grid.chart_of(&label, y, life_where(false)).wide(true);
        let (slices, all) = grid.curves();
        for (index, slice) in slices.iter().enumerate() {
            let name = format!("{} not reached", slice.label);
            chart.add(
                grid.series(slice, name.trim(), index, life_where(true))
                    .lower_bounds()
                    .in_legend(false),
            );
        }
        if let Some(required) = self.requirement() {
            chart.limit(
                required.required_h,
                format!("Required: {}", life(required.required_h)),
            );
        }
        let mut figure = chart.figure("life");
        if levels.iter().any(|level| level.is_lower_bound) {
            figure = figure.note("An arrow marks a life that is longer than the time simulated.");
        }
        page.figure(figure);
        say_if_fewer(page, slices.len(), all, "curves");
    }

    fn add_stresses(&self, page: &mut Page, grid: &Grid) {
        for (suffix, title, label) in [
            (
                "output.ripple_pp",
                "Output ripple when new",
                "Ripple, peak to peak",
            ),
            (".core_temperature", "Hottest core when new", "Temperature"),
        ] {
            let highest = |case: usize| {
                let signals = self.cases[case].signals.iter();
                let signals = signals.filter(|(name, _)| name.ends_with(suffix));
                signals
                    .map(|(_, change)| change)
                    .max_by(|a, b| a.new.total_cmp(&b.new))
            };
            if let Some(any) = (0..self.cases.len()).find_map(highest) {
                let y = Axis::new(label, &any.unit).least_span(0.02);
                let chart = grid.chart_of(title, y, |case| Some(highest(case)?.new));
                page.figure(chart.figure(title));
            }
        }
    }

    fn csv(&self) -> Csv {
        let signals = self.cases.iter().flat_map(|case| &case.signals);
        let signals: IndexSet<_> = signals.map(|(name, change)| (name, &change.unit)).collect();
        let fixed = [
            "b1_h",
            "b10_h",
            "b50_h",
            "failed_fraction",
            "end_h",
            "cause",
            "required",
            "error",
        ];
        let mut headings = fixed.map(String::from).to_vec();
        for (name, unit) in &signals {
            headings.extend(["new", "end"].map(|when| heading(&format!("{name} {when}"), unit)));
        }
        let mut csv = grid::table(&self.axes, &headings);
        for case in &self.cases {
            let mut row = grid::settings(&case.set);
            let result = case.life.as_ref();
            let lives = result.map(|life| {
                [
                    life.b1_h,
                    life.b10_h,
                    life.b50_h,
                    Some(life.failed_fraction),
                    case.end_h,
                ]
            });
            row.extend(lives.unwrap_or_default().map(Cell::from));
            let cause = result.and_then(|life| life.causes.keys().next());
            let verdict = if case.meets_requirements() {
                "met"
            } else {
                "missed"
            };
            let verdict = (!case.requirements.is_empty()).then_some(verdict);
            let texts = [cause.map(String::as_str), verdict, case.error.as_deref()];
            row.extend(texts.map(|text| Cell::Text(text.unwrap_or_default())));
            for (name, _) in &signals {
                let change = case.signals.get(*name);
                row.extend([change.map(|c| c.new), change.map(|c| c.end)].map(Cell::from));
            }
            csv.row(row);
        }
        csv
    }
}
