//! The report of `impedance`.

use super::bode::{self, Locus, Trace};
use super::{age_label, say_if_fewer, spread};
use crate::analysis::results::{Impedance, Spectrum};
use crate::report::Reported;
use crate::report::csv::Csv;
use crate::report::number::quantity;
use crate::report::page::Page;
use crate::report::plot::PALETTE;

const MOST_CAPACITORS: usize = 6;
const MOST_HEADLINES: usize = 4;

impl Reported for Impedance {
    fn page(&self) -> Page {
        Page::new("Impedance", &self.about, |page| {
            let all = || {
                self.ages
                    .iter()
                    .flat_map(|at| at.capacitors.iter().map(|each| (at.age_h, each)))
            };
            for (age_h, (name, spectrum)) in spread(all(), MOST_HEADLINES) {
                let points = spectrum.real_ohm.iter().zip(&spectrum.imag_ohm);
                let sizes = points.map(|(real, imag)| real.hypot(*imag));
                if let Some((least, &at_hz)) = sizes
                    .zip(&self.frequency_hz)
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                {
                    let label = format!("Least |Z| of {name}, {}", age_label(age_h).to_lowercase());
                    page.headline(
                        &label,
                        quantity(least, "Ω"),
                        format!("at {}", quantity(at_hz, "Hz")),
                    );
                }
            }

            let ages = spread(&self.ages, PALETTE.len());
            let names: Vec<_> = self.capacitors.keys().take(MOST_CAPACITORS).collect();
            say_if_fewer(page, ages.len(), self.ages.len(), "ages");
            say_if_fewer(page, names.len(), self.capacitors.len(), "capacitors");
            for name in names {
                let traces = ages.iter().filter_map(|at| {
                    let model = self.locus(at.capacitors.get(name)?);
                    Some(Trace {
                        label: age_label(at.age_h),
                        model,
                        measured: None,
                    })
                });
                page.section(name);
                bode::add(page, name, &traces.collect::<Vec<_>>());
            }

            let mut csv = Csv::new(&["capacitor", "age_h", "frequency_hz", "real_ohm", "imag_ohm"]);
            for (age_h, (name, spectrum)) in all() {
                self.locus(spectrum)
                    .tabulate(&mut csv, &[name.into(), age_h.into()]);
            }
            page.csv("impedance", csv);
        })
    }
}

impl Impedance {
    fn locus<'a>(&'a self, spectrum: &'a Spectrum) -> Locus<'a> {
        Locus {
            frequency_hz: &self.frequency_hz,
            real_ohm: &spectrum.real_ohm,
            imag_ohm: &spectrum.imag_ohm,
        }
    }
}
