//! The report of `solve`.

use super::time_headline;
use crate::analysis::results::{Outcome, Solution, Trial};
use crate::report::Reported;
use crate::report::number::{life, quantity_to, range};
use crate::report::page::{Page, Tone};
use crate::report::plot::{Axis, BLUE, Chart, Figure, Series, extent};

impl Reported for Solution {
    fn page(&self) -> Page {
        Page::new("Design limit", &self.about, |page| {
            page.verdict(
                Tone::of(self.outcome != Outcome::NoneMeets),
                self.answer() + ".",
            );
            if let Some(value) = self.value {
                page.headline(
                    &self.path,
                    quantity_to(value, &self.unit, 4),
                    "just meets the target",
                );
            }
            time_headline(
                page,
                &format!("Target {}", self.life_label()),
                self.target.required_h,
                None,
            );
            page.headline(
                "Range searched",
                range(self.between[0], self.between[1], &self.unit),
                "",
            );
            page.section("Values tried");
            page.figure(self.trials_figure());
            page.table(self.table());
        })
    }
}

impl Solution {
    fn life_label(&self) -> String {
        format!("{} life", self.target.life.to_uppercase())
    }

    fn trials_figure(&self) -> Figure {
        let values: Vec<_> = self.trials.iter().map(|trial| trial.value).collect();
        let lives = |of: &dyn Fn(&Trial) -> Option<f64>| -> Vec<f64> {
            self.trials
                .iter()
                .map(|trial| of(trial).unwrap_or(f64::NAN))
                .collect()
        };
        let reached = lives(&|trial| trial.life_h);
        let longer = lives(&|trial| {
            (trial.life_h.is_none() && trial.error.is_none()).then_some(self.duration_h)
        });
        let is_wide = |(low, high): (f64, f64), ratio: f64| low > 0.0 && high > ratio * low;
        let label = self.life_label();
        let x = Axis::new(&self.path, &self.unit).log(is_wide(extent(self.between), 50.0));
        let is_log = is_wide(extent(reached.iter().chain(&longer).copied()), 8.0);
        let y = Axis::new(&label, "h").log(is_log).including(0.0);

        let mut chart = Chart::new(format!("{label} against {}", self.path), x, y).wide(true);
        chart.add(Series::line(&label, BLUE, &values, &reached).marked(0));
        let name = "Longer than the time simulated";
        chart.add(Series::line(name, BLUE, &values, &longer).lower_bounds());
        chart.limit(
            self.target.required_h,
            format!("Target: {}", life(self.target.required_h)),
        );
        let ends = self.met_ranges.iter().flatten().copied();
        for value in ends.filter(|end| !self.between.contains(end)) {
            chart.event(
                value,
                format!("Just met at {}", quantity_to(value, &self.unit, 4)),
            );
        }
        chart.figure("trials")
    }
}
