//! The report of `fit impedance`.

use super::bode::{self, Locus, Trace};
use super::{age_label, parameter_headlines, say_if_fewer, spread};
use crate::measure::results::{FittedSweep, ImpedanceFit, Spectrum};
use crate::report::Reported;
use crate::report::csv::{Cell, Csv};
use crate::report::number::{count, percent};
use crate::report::page::Page;
use crate::report::plot::PALETTE;

impl Reported for ImpedanceFit {
    fn page(&self) -> Page {
        Page::new(
            &format!("Impedance fit of model {}", self.model),
            &self.about,
            |page| {
                parameter_headlines(page, &self.parameters);
                if let Some(first) = self.sweeps.first() {
                    page.headline(
                        "RMS error",
                        percent(first.relative_error),
                        "of the measured impedance",
                    );
                    if self.sweeps.len() > 1 {
                        let all = count(self.sweeps.len());
                        page.text(format!(
                            "These figures are of the first of {all} sweeps, {}.",
                            first.label
                        ));
                    }
                }

                page.section("Measurements and fit");
                let traces = spread(&self.sweeps, PALETTE.len())
                    .into_iter()
                    .map(|sweep| Trace {
                        label: if self.sweeps.len() > 1 {
                            label(sweep)
                        } else {
                            "Measured".into()
                        },
                        model: locus(&sweep.curve),
                        measured: Some(locus(&sweep.measured)),
                    });
                let traces: Vec<_> = traces.collect();
                if traces.len() > 1 {
                    page.text("Markers are measurements, and lines are the fits.");
                }
                bode::add(page, "", &traces);
                say_if_fewer(page, traces.len(), self.sweeps.len(), "sweeps");
                page.section("Parameters");
                page.table(self.table());

                let mut csv = Csv::new(&["sweep", "kind", "frequency_hz", "real_ohm", "imag_ohm"]);
                for sweep in &self.sweeps {
                    for (kind, spectrum) in
                        [("measured", &sweep.measured), ("fitted", &sweep.fitted)]
                    {
                        locus(spectrum)
                            .tabulate(&mut csv, &[(&sweep.label).into(), Cell::Text(kind)]);
                    }
                }
                page.csv("spectra", csv);
                if let Some(readings) = &self.readings_csv {
                    page.attach("readings", "csv", readings.clone());
                }
            },
        )
    }
}

fn label(sweep: &FittedSweep) -> String {
    match (&sweep.unit, sweep.age_h) {
        (Some(unit), Some(age_h)) => format!("{unit}: {}", age_label(age_h).to_lowercase()),
        (None, Some(age_h)) => age_label(age_h),
        (_, None) => sweep.label.clone(),
    }
}

fn locus(spectrum: &Spectrum) -> Locus<'_> {
    Locus {
        frequency_hz: &spectrum.frequency_hz,
        real_ohm: &spectrum.real_ohm,
        imag_ohm: &spectrum.imag_ohm,
    }
}
