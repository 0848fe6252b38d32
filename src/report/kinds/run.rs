//! The report of `run` and `merge`.

use super::waveforms::{self, Record};
use super::{over_life, time_headline};
use crate::analysis::results::{Prediction, Remaining};
use crate::report::Reported;
use crate::report::csv::{Csv, heading};
use crate::report::number::{count, hours, life, percent, range, signal};
use crate::report::page::{Page, Tone};
use crate::report::plot::{Axis, BLUE, Bar, Chart, Figure, INK, Series, bars};
use crate::summary;

impl Reported for Prediction {
    fn page(&self) -> Page {
        Page::new("Life prediction", &self.about, |page| {
            self.add_verdict(page);
            page.section("Ageing laws compared");
            page.table(self.laws_table());
            page.section("Over life");
            over_life::add(page, self);
            page.csv("signals", self.signals_csv());
            page.section("Failures");
            self.add_failures(page);
            page.list(&summary::life::mishaps(&self.life));
            page.section("New and worn");
            let records: Vec<_> = self.waveforms.iter().map(Record::from).collect();
            waveforms::add(page, &records);
            page.table(self.unit_table());
            page.section("Draws of this sample");
            page.table(self.draws_table());
        })
    }
}

impl Prediction {
    fn add_verdict(&self, page: &mut Page) {
        let result = &self.life;
        let sentences = [summary::life::headline(result)]
            .into_iter()
            .chain(self.ended_by());
        let sentences: Vec<_> = sentences.collect();
        page.verdict(Tone::Neutral, sentences.join(". ") + ".");
        for requirement in &self.requirements {
            let verdict = summary::life::verdict(requirement, result.duration_h);
            page.verdict(Tone::of(requirement.met), verdict + ".");
        }

        if result.unfinished > 0 {
            let lost = count(result.unfinished);
            page.verdict(
                Tone::Missed,
                format!("Samples that the solver did not finish: {lost}."),
            );
        }

        if let Some(remaining) = &self.remaining {
            self.add_remaining(page, remaining);
        }
        let label = summary::life::label(result);
        let interval = summary::life::interval(result.b10_interval_h);
        match result.b10_h {
            Some(time_h) => time_headline(
                page,
                label,
                time_h,
                interval.map(|ends| format!("{ends} (95 %)")),
            ),
            None => page.headline(
                label,
                format!("> {}", hours(result.duration_h)),
                "not reached in the time simulated",
            ),
        }
        if result.samples > 1 {
            let label = format!("Failed by {}", hours(result.duration_h));
            let finished = count(result.samples - result.unfinished);
            page.headline(
                &label,
                percent(result.failed_fraction),
                format!("of {finished} samples"),
            );
        }
        let Some(unit) = &self.unit else { return };
        for (name, label) in [("output.ripple_pp", "Ripple"), ("output.mean", "Output")] {
            if let Some(change) = unit.signals.get(name).filter(|change| change.new != 0.0) {
                let shown = |value| signal(name, value, &change.unit);
                let note = format!("when new\n{} at {}", shown(change.end), hours(unit.end_h));
                page.headline(label, shown(change.new), note);
            }
        }
    }

    fn add_remaining(&self, page: &mut Page, remaining: &Remaining) {
        let label = format!("Life left at {}", hours(remaining.age_h));
        let interval = remaining.rul_p05_h.zip(remaining.rul_p95_h);
        let interval = interval.map(|(low, high)| format!("{} (90 %)", range(low, high, "h")));
        match remaining.rul_h {
            Some(time_h) => time_headline(page, &label, time_h, interval),
            None => {
                let horizon = hours(self.life.duration_h - remaining.age_h);
                page.headline(
                    &label,
                    format!("> {horizon}"),
                    "not reached in the time simulated",
                );
            }
        }
    }

    fn add_failures(&self, page: &mut Page) {
        let result = &self.life;
        if result.samples < 2 {
            return;
        }
        let failures: usize = result.causes.values().sum();
        if failures == 0 {
            let (samples, duration) = (
                count(result.samples - result.unfinished),
                life(result.duration_h),
            );
            return page.text(format!(
                "None of the {samples} samples fails within {duration}."
            ));
        }
        page.figure(self.failure_figure());
        page.table(self.lives_table());

        let causes = result.causes.iter().map(|(cause, &some)| {
            let share = some as f64 / failures as f64;
            Bar {
                name: self.broken(cause),
                value: share,
                text: percent(share),
            }
        });
        page.figure(bars(
            "causes",
            "Causes of failure",
            ["cause", "share of failures"],
            causes.collect(),
        ));
        let inputs = self.ranking.iter().map(|input| Bar {
            name: input.path.clone(),
            value: input.correlation,
            text: format!("{:+.2}", input.correlation),
        });
        if !self.ranking.is_empty() {
            let figure = bars(
                "ranking",
                "What matters most",
                ["input", "rank correlation"],
                inputs.collect(),
            );
            let chance = format!(
                "Rank correlation with life: negative if more shortens it. Chance alone can give \
                 ±{:.2}.",
                self.chance_correlation().max(0.01)
            );
            let notes: Vec<_> = [chance].into_iter().chain(self.narrow_spread()).collect();
            page.figure(figure.note(notes.join(" ")));
        }
    }

    fn failure_figure(&self) -> Figure {
        let y = Axis::new("Failed", "%").including(0.0);
        let mut chart = Chart::new("Fraction failed", over_life::age_axis(self), y).wide(true);
        let (curve, result) = (&self.failures, &self.life);
        chart.add(Series::line("Failed", BLUE, &curve.time_h, &curve.fraction));
        let lives = [
            ("B1", result.b1_h, 0.01),
            ("B10", result.b10_h, 0.1),
            ("B50", result.b50_h, 0.5),
        ];
        for (shape, (name, time_h, fraction)) in lives.into_iter().enumerate() {
            if let Some(time_h) = time_h {
                let point = Series::line(name, INK, &[time_h], &[fraction]).points(shape);
                chart.add(point.keyed(format!("{name} {}", hours(time_h))));
            }
        }
        for required in &self.requirements {
            let label = format!(
                "Required {}: {}",
                required.life.to_uppercase(),
                hours(required.required_h)
            );
            chart.deadline(required.required_h, label);
        }
        chart.figure("failures")
    }

    fn signals_csv(&self) -> Csv {
        let mut columns = vec![("time_h".to_string(), &self.time_h[..])];
        for (name, band) in &self.signals {
            let all = [
                ("mean", &band.mean),
                ("sd", &band.sd),
                ("p05", &band.p05),
                ("p50", &band.p50),
                ("p95", &band.p95),
            ];
            columns.extend(all.map(|(what, values)| {
                (heading(&format!("{name} {what}"), &band.unit), &values[..])
            }));
        }
        Csv::of_columns(&columns)
    }
}
