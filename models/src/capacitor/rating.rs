//! A datasheet's figures.

use wearout_bondgraph::{Expr, Probe};

use super::spectrum::Spectrum;
use crate::assembly::Builder;
use crate::circuit::Rhythm;
use crate::figure::figure;
use crate::input::Section;
use crate::{Dimension, Fault, Key, Kind, Range};

const MULTIPLIER: Range = Range::positive(Dimension::Number).usually(0.05, 10.0);

pub(super) const KEYS: &[Key] = &[
    Key::quantity("voltage", Range::VOLTAGE, "the rated voltage").optional(),
    Key::quantity(
        "reverse_voltage",
        Range::non_negative(Dimension::Voltage),
        "the reverse voltage that it may see",
    )
    .or(0.0),
    Key::quantity(
        "temperature",
        Range::TEMPERATURE.usually(60.0, 200.0),
        "the ambient of the endurance test",
    )
    .optional(),
    Key::quantity(
        "endurance",
        Range::positive(Dimension::Hours).usually(100.0, 1e6),
        "the hours that it lasts at the rated temperature and ripple",
    )
    .optional(),
    Key::quantity(
        "ripple",
        Range::positive(Dimension::Current).usually(1e-3, 300.0),
        "the rated RMS ripple current",
    )
    .optional(),
    Key::new(
        "ripple_frequency",
        Kind::Exact(Range::FREQUENCY),
        "the frequency of the rated ripple",
    )
    .optional(),
    Key::quantity(
        "ripple_rise",
        Range::non_negative(Dimension::TemperatureDifference).usually(1.0, 30.0),
        "the core's rise at the rated ripple; 5 K unless given, or 10 K for a part rated below \
         105 °C",
    )
    .optional(),
    Key::new(
        "frequency_multipliers",
        Kind::Curve(Range::FREQUENCY, MULTIPLIER),
        "the catalogue's factor on the rated ripple at each frequency",
    )
    .optional(),
    Key::quantity(
        "tan_delta",
        Range::positive(Dimension::Number).usually(1e-4, 2.0),
        "the dissipation factor at 120 Hz, which gives the ESR if nothing else does",
    )
    .optional(),
    Key::quantity(
        "impedance",
        Range::RESISTANCE,
        "the impedance at 100 kHz and 20 °C, which is taken as the ESR unless that is given",
    )
    .optional(),
    Key::new(
        "cold_impedance",
        Kind::Exact(Range::RESISTANCE),
        "the same at −10 °C, which makes the ESR rise in the cold",
    )
    .optional(),
    Key::new("diameter", Kind::Exact(Range::LENGTH), "the can's diameter").optional(),
    Key::new("length", Kind::Exact(Range::LENGTH), "the can's length").optional(),
    Key::new(
        "end_of_life",
        Kind::Section(END_OF_LIFE),
        "the limits of the endurance test",
    )
    .optional(),
];

const END_OF_LIFE: &[Key] = &[
    Key::quantity(
        "capacitance_loss",
        Range::positive(Dimension::Number).up_to(0.99),
        "the share of capacitance that may be lost",
    )
    .optional(),
    Key::quantity(
        "esr_ratio",
        Range::above(Dimension::Number, 1.0).up_to(100.0),
        "the ESR, over its new value, that may be reached",
    )
    .optional(),
];

pub(crate) struct Rating {
    /// Where it is, or would be, written.
    pub path: String,
    pub voltage: Option<Expr>,
    pub(super) reverse_voltage: Option<Expr>,
    pub temperature_c: Option<Expr>,
    pub endurance_h: Option<Expr>,
    pub ripple: Option<Expr>,
    pub ripple_rise_k: Expr,
    pub diameter_m: Option<f64>,
    pub length_m: Option<f64>,
    pub end_esr_ratio: Option<Expr>,
    pub end_capacitance_loss: Option<Expr>,
    pub(super) spectrum: Spectrum,
}

impl Rating {
    pub(super) fn read(
        builder: &mut Builder,
        name: &str,
        capacitor: &Section,
        rhythm: Option<Rhythm>,
    ) -> Result<Self, Fault> {
        let section = capacitor.section("rating");
        let end_of_life = section.section("end_of_life");
        let ripple_rise_k = builder
            .optional(&section, "ripple_rise")
            .unwrap_or_else(|| usual_rise_k(builder, name, &section).into());
        Ok(Self {
            path: section.path().into(),
            voltage: builder.optional(&section, "voltage"),
            reverse_voltage: capacitor
                .has("rating")
                .then(|| builder.quantity(&section, "reverse_voltage"))
                .transpose()?,
            temperature_c: builder.optional(&section, "temperature"),
            endurance_h: builder.optional(&section, "endurance"),
            ripple: builder.optional(&section, "ripple"),
            ripple_rise_k,
            diameter_m: section.number("diameter"),
            length_m: section.number("length"),
            end_esr_ratio: builder.optional(&end_of_life, "esr_ratio"),
            end_capacitance_loss: builder.optional(&end_of_life, "capacitance_loss"),
            spectrum: spectrum(builder, name, &section, rhythm)?,
        })
    }

    /// The core's temperature in the endurance test.
    pub fn test_core_c(&self) -> Option<Expr> {
        let rise_k = self
            .ripple
            .as_ref()
            .map_or(0.0.into(), |_| self.ripple_rise_k.clone());
        Some(self.temperature_c.as_ref()? + rise_k)
    }

    /// The square of `current` over the rated ripple, weighted harmonic by harmonic.
    pub fn ripple_load(&self, builder: &mut Builder, current: &Probe) -> Option<Expr> {
        let rated = self.ripple.as_ref()?;
        Some(self.spectrum.rated_square(builder, current) / rated.squared())
    }
}

/// How far the rated ripple warms the core, where the rating does not say.
fn usual_rise_k(builder: &mut Builder, name: &str, rating: &Section) -> f64 {
    let rise_k = match rating.number("temperature") {
        Some(rated_c) if rated_c < 105.0 => 10.0,
        _ => 5.0,
    };
    if rating.has("ripple") {
        builder.assume(format!(
            "The rated ripple of {name} is taken to warm its core by {rise_k} K, as is usual for \
             its temperature class."
        ));
    }
    rise_k
}

fn spectrum(
    builder: &mut Builder,
    name: &str,
    section: &Section,
    rhythm: Option<Rhythm>,
) -> Result<Spectrum, Fault> {
    let mut multipliers = section.curve("frequency_multipliers").to_vec();
    multipliers.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some(pair) = multipliers.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(section.invalid(
            "frequency_multipliers",
            format!("{} is listed twice", figure(pair[0].0, "Hz")),
        ));
    }
    let rated_hz = section.number("ripple_frequency");
    // A rectifier's ripple is at twice the frequency of its source, and 100 Hz passes for 120 Hz.
    if let (Some(rhythm), Some(lowest_hz)) = (
        rhythm,
        multipliers.first().map(|point| point.0).or(rated_hz),
    ) && 2.5 * rhythm.frequency_hz < lowest_hz
    {
        builder.warn(format!(
            "The circuit runs at {}, but the ripple rating of {name} goes down only to {}. Slower \
             ripple heats more, so its life may be overstated; extend `frequency_multipliers`.",
            figure(rhythm.frequency_hz, "Hz"),
            figure(lowest_hz, "Hz"),
        ));
    }
    Ok(Spectrum::new(
        &multipliers,
        rated_hz,
        rhythm,
        builder.system.averaged,
    ))
}
