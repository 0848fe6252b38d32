//! The report of `steady`.

use super::waveforms::{self, Record};
use crate::analysis::results::Steady;
use crate::report::Reported;
use crate::report::csv::{Cell, Csv};
use crate::report::number::{quantity, signal};
use crate::report::page::Page;
use crate::summary::age;

impl Reported for Steady {
    fn page(&self) -> Page {
        let unit = |name: &str| self.units.get(name).map_or("", String::as_str);
        Page::new("Steady state", &self.about, |page| {
            for (name, label, note) in [
                (
                    "output.mean",
                    "Output",
                    format!("mean, {}", age(self.age_h)),
                ),
                ("output.ripple_pp", "Ripple", "peak to peak".into()),
                ("duty", "Duty", String::new()),
            ] {
                if let Some(&value) = self.signals.get(name) {
                    page.headline(label, signal(name, value, unit(name)), note);
                }
            }
            if let Some(period_s) = self.period_s {
                page.headline(
                    "Period",
                    quantity(period_s, "s"),
                    quantity(1.0 / period_s, "Hz"),
                );
            }
            page.section("Waveforms over one period");
            if let Some(period) = &self.waveforms {
                let record = Record::from(period);
                page.csv("waveforms", record.csv());
                waveforms::add(page, &[record]);
            }
            page.section("Operating point");
            if self.waveforms.is_none() {
                page.text("Nothing varies with time, so there are no waveforms.");
            }
            page.table(self.table());

            let mut csv = Csv::new(&["signal", "value", "unit"]);
            for (name, &value) in &self.signals {
                csv.row([name.into(), value.into(), Cell::Text(unit(name))]);
            }
            page.csv("signals", csv);
        })
    }
}
