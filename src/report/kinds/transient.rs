//! The report of `transient`.

use super::age_label;
use super::waveforms::{self, Record};
use crate::analysis::results::Transient;
use crate::report::Reported;
use crate::report::number::{quantity, quantity_to};
use crate::report::page::Page;

impl Reported for Transient {
    fn page(&self) -> Page {
        Page::new("Transient", &self.about, |page| {
            let output = self.signals.get("output").map_or(&[][..], Vec::as_slice);
            let unit = self.units.get("output").map_or("", String::as_str);
            let points = || self.time_s.iter().zip(output);
            let peak = points().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            for (label, point) in [
                ("Output at the end", points().next_back()),
                ("Largest output", peak),
            ] {
                if let Some((&time_s, &value)) = point {
                    let when = format!("at {}", quantity(time_s, "s"));
                    page.headline(label, quantity_to(value, unit, 4), when);
                }
            }
            page.headline("Capacitors", age_label(self.age_h), "");

            page.section("Waveforms");
            let record = Record {
                age_h: self.age_h,
                time_s: &self.time_s,
                signals: &self.signals,
                units: &self.units,
            };
            page.csv("waveforms", record.csv());
            waveforms::add(page, &[record]);
            page.section("Extremes");
            page.table(self.extremes_table());
        })
    }
}
