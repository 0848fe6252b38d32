//! Bode and Nyquist plots of impedance.

use crate::report::csv::{Cell, Csv};
use crate::report::page::Page;
use crate::report::plot::{Axis, Chart, Series, colour};

/// Impedance against frequency.
#[derive(Clone, Copy)]
pub(super) struct Locus<'a> {
    pub frequency_hz: &'a [f64],
    pub real_ohm: &'a [f64],
    pub imag_ohm: &'a [f64],
}

impl Locus<'_> {
    fn map(&self, of: fn(f64, f64) -> f64) -> Vec<f64> {
        let points = self.real_ohm.iter().zip(self.imag_ohm);
        points.map(|(&real, &imag)| of(real, imag)).collect()
    }

    /// Adds a row for each frequency, which starts with `lead`.
    pub fn tabulate(&self, csv: &mut Csv, lead: &[Cell]) {
        for ((&frequency_hz, &real), &imag) in self
            .frequency_hz
            .iter()
            .zip(self.real_ohm)
            .zip(self.imag_ohm)
        {
            csv.row(
                lead.iter()
                    .copied()
                    .chain([frequency_hz, real, imag].map(Cell::from)),
            );
        }
    }
}

/// A model's impedance, with the measurements that it was fitted to.
pub(super) struct Trace<'a> {
    pub label: String,
    pub model: Locus<'a>,
    pub measured: Option<Locus<'a>>,
}

/// Four plots of `traces`, in files named after `part`.
pub(super) fn add(page: &mut Page, part: &str, traces: &[Trace]) {
    let against_frequency = |title, y, of| {
        let chart = Chart::new(title, Axis::new("Frequency", "Hz").log(true).tight(), y);
        filled(chart, traces, |locus| {
            (locus.frequency_hz.into(), locus.map(of))
        })
    };
    let ohms = |label| Axis::new(label, "Ω");
    let magnitude = against_frequency("Bode plot: magnitude", ohms("|Z|").log(true), f64::hypot);
    let phase = against_frequency(
        "Bode plot: phase",
        Axis::new("Phase", "°").including(0.0),
        |real, imag| imag.atan2(real).to_degrees(),
    );
    let esr = against_frequency("Series resistance", ohms("Re Z").log(true), |real, _| real);
    for (name, chart) in [
        ("magnitude", magnitude),
        ("phase", phase),
        ("resistance", esr),
    ] {
        page.figure(chart.figure(&format!("{name} {part}")));
    }

    let points = |locus: &Locus| (locus.real_ohm.into(), locus.map(|_, imag| -imag));
    let reach = nyquist_reach(traces);
    let y = ohms("-Im Z").including(0.0).within(-0.5 * reach, reach);
    let chart = Chart::new("Nyquist plot", ohms("Re Z").including(0.0), y).equal_axes();
    let figure = filled(chart, traces, points).figure(&format!("nyquist {part}"));
    page.figure(
        figure.note_if_cut("The reactance runs off the plot, so that the resistance shows."),
    );
}

/// A capacitor's reactance grows without end, and on equal axes would hide all else.
fn nyquist_reach(traces: &[Trace]) -> f64 {
    let loci = traces
        .iter()
        .map(|trace| trace.measured.unwrap_or(trace.model));
    let reaches = loci.map(|locus| {
        let widest = locus.real_ohm.iter().copied().fold(0.0, f64::max);
        let mut reactances = locus.map(|_, imag| imag.abs());
        reactances.sort_by(f64::total_cmp);
        // Enough for a third of the points, however small the resistance.
        let third = reactances.get(reactances.len() / 3).copied().unwrap_or(0.0);
        f64::max(2.0 * widest, 2.0 * third)
    });
    reaches.fold(0.0, f64::max)
}

fn filled(
    mut chart: Chart,
    traces: &[Trace],
    points: impl Fn(&Locus) -> (Vec<f64>, Vec<f64>),
) -> Chart {
    for (index, trace) in traces.iter().enumerate() {
        let series = |name: &str, locus| {
            let (x, y) = points(locus);
            Series::line(name, colour(index), &x, &y)
        };
        match &trace.measured {
            Some(measured) => {
                chart.add(series(&trace.label, measured).points(index));
                let is_alone = traces.len() == 1;
                let name = if is_alone {
                    "Fit".into()
                } else {
                    format!("{} fit", trace.label)
                };
                let fit = series(&name, &trace.model).in_legend(is_alone);
                chart.add(if is_alone {
                    fit.coloured(colour(1))
                } else {
                    fit
                });
            }
            None if trace.model.frequency_hz.len() == 1 => {
                chart.add(series(&trace.label, &trace.model).points(index));
            }
            None if index % 2 == 1 => chart.add(series(&trace.label, &trace.model).dashed()),
            None => chart.add(series(&trace.label, &trace.model)),
        }
    }
    chart
}
