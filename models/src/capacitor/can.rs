//! One physical capacitor: its values when new, aged, and in operation.

use std::f64::consts::TAU;

use wearout_bondgraph::Expr;

use super::chain::{Chain, Role};
use super::circuits::{MODELS, Totals};
use super::heating::Heating;
use super::signals::Condition;
use super::{Geometry, Rating, Surroundings};
use crate::Fault;
use crate::aging::{Stress, Subject, Wear};
use crate::assembly::Builder;
use crate::circuit::{Ideal, Meter, Reading};
use crate::figure::figure;
use crate::input::Section;

const IMPEDANCE_HZ: f64 = 1e5;
const TAN_DELTA_HZ: f64 = 120.0;
/// More than any heating.
const EXCUSED_K: f64 = 1e30;

pub(super) struct Can {
    pub name: String,
    pub rating: Rating,
    pub new: Chain,
    /// As a meter reads it at the present age.
    pub aged: Chain,
    /// As the circuit sees it.
    pub operating: Chain,
    differs_in_operation: bool,
    heating: Heating,
    pub wear: Wear,
}

impl Can {
    /// `names` are those of the capacitor and of this can of it.
    pub fn read(
        builder: &mut Builder,
        names: [&str; 2],
        section: &Section,
        ideal: &Ideal,
        surroundings: &Surroundings,
    ) -> Result<Self, Fault> {
        let [capacitor, name] = names;
        let (model, section) = section.select("model", "capacitor model", MODELS)?;
        let rating = Rating::read(builder, capacitor, &section, surroundings.rhythm)?;
        let geometry = Geometry::read(builder, &section)?;

        let capacitance = builder.optional(&section, "capacitance");
        let capacitance = capacitance
            .or(geometry
                .as_ref()
                .and_then(|geometry| geometry.capacitance.clone()))
            .or(ideal.capacitance.clone());
        let from_geometry = geometry
            .as_ref()
            .and_then(|geometry| geometry.electrolyte_resistance.as_ref());
        let esr = builder
            .optional(&section, "esr")
            .or(from_geometry.map(|resistance| resistance / model.build.electrolyte_share));
        let (esr, stated_hz) = match esr {
            Some(esr) => (Some(esr), section.number("esr_frequency")),
            None => esr_from_elsewhere(builder, capacitor, &section, ideal, capacitance.as_ref()),
        };
        let totals = Totals {
            esr: esr.ok_or_else(|| {
                Fault::missing(
                    section.path_of("esr"),
                    "give an `esr`, a `part`, or a `rating` with an `impedance` or a `tan_delta`",
                )
            }),
            capacitance: capacitance.ok_or_else(|| section.missing("capacitance")),
        };
        let new = model.build.chain(builder, &section, &totals)?;
        if !builder.central(&new.electrolyte_share()).is_normal() {
            return Err(
                section.invalid("esr", "this model shares the ESR out, so it cannot be zero")
            );
        }

        let subject = Subject {
            capacitor,
            rating: &rating,
            geometry: geometry.as_ref(),
            electrolyte_share: new.electrolyte_share(),
        };
        let wear = Wear::read(builder, &section, &subject, surroundings)?;
        let used = builder
            .most_worn
            .take()
            .into_iter()
            .chain(wear.shares_used());
        builder.most_worn = used.reduce(|a, b| a.max(b));
        let aged = age(&new, &wear);
        let heating = Heating::read(
            builder,
            names,
            &section,
            (&new, stated_hz),
            &rating,
            surroundings,
        )?;
        let changed = heating.in_operation(&aged);
        let mut operating = changed
            .as_ref()
            .unwrap_or(&aged)
            .map(|piece| Some(builder.define(&piece.name_in(name), piece.value.clone())));
        let differs_in_operation = changed.is_some();
        let aged = if differs_in_operation {
            aged
        } else {
            operating.clone()
        };
        if builder.system.averaged {
            // Averaging would hold its current still, though that follows every edge.
            operating
                .0
                .retain(|stage| stage.iter().all(|piece| piece.role != Role::Inductance));
        }
        Ok(Self {
            name: name.into(),
            rating,
            new,
            aged,
            operating,
            differs_in_operation,
            heating,
            wear,
        })
    }

    /// Heats and ages the can by what the circuit does to it.
    pub fn finish(self, builder: &mut Builder, meter: &Meter) -> Result<Condition, Fault> {
        let reading = meter.part(&self.name)?;
        let mut mean_square = builder.variance(&reading.current);
        if !self.new.blocks_dc() {
            mean_square = mean_square + builder.mean(&reading.current).squared();
        }
        let power = self.power(builder, meter, &mean_square)?;
        let core_c = self
            .heating
            .settle(builder, &self.rating, &reading.current, &power);
        // Past its rated life a part's ESR is an extrapolation, and so is the heat that it makes.
        let watched_c = &core_c - EXCUSED_K * self.wear.is_past_rated_life();
        self.rating.watch(
            builder,
            &self.name,
            &reading,
            &self.heating.ambient_c,
            &watched_c,
        );
        let condition = Condition {
            esr: self.aged.esr(),
            esr_operating: self.differs_in_operation.then(|| self.operating.esr()),
            esr_ratio: 1.0 / &self.wear.conductance,
            capacitance: self.aged.capacitance(),
            capacitance_loss: 1.0 - &self.wear.capacitance,
            current_rms: mean_square.sqrt(),
            voltages: vec![reading.voltage.clone()],
            power,
            core_c: core_c.clone(),
            life_used: self.wear.life_used(),
        };
        let ambient_c = self.heating.ambient_c;
        let stress = Stress {
            builder,
            reading,
            rating: &self.rating,
            ambient_c,
            core_c,
            current_rms: condition.current_rms.clone(),
        };
        self.wear.finish(&self.name, stress)?;
        Ok(condition)
    }

    /// Resistors alone in their stage all carry the terminal current, so they need no probe.
    fn power(
        &self,
        builder: &mut Builder,
        meter: &Meter,
        mean_square: &Expr,
    ) -> Result<Expr, Fault> {
        let (mut in_series, mut power) = (Expr::from(0.0), Expr::from(0.0));
        for stage in &self.operating.0 {
            for piece in stage.iter().filter(|piece| piece.is_resistor()) {
                if stage.len() == 1 {
                    in_series = in_series + &piece.value;
                } else {
                    let Reading { current, .. } = meter.part(&piece.name_in(&self.name))?;
                    power = power
                        + &piece.value
                            * (builder.variance(&current) + builder.mean(&current).squared());
                }
            }
        }
        Ok(power + in_series * mean_square)
    }
}

/// Ageing raises the electrolyte's resistance alone, by as much as the whole ESR is to rise.
fn age(new: &Chain, wear: &Wear) -> Chain {
    let changes = |factor: &Expr| factor.as_constant() != Some(1.0);
    new.map(|piece| match piece.role {
        Role::Electrolyte if changes(&wear.conductance) => {
            Some(new.esr() / &wear.conductance - new.total(Role::Contact))
        }
        Role::Foil if changes(&wear.capacitance) => Some(&piece.value * &wear.capacitance),
        _ => None,
    })
}

/// The ESR of a capacitor that states none, and the frequency at which it holds.
fn esr_from_elsewhere(
    builder: &mut Builder,
    name: &str,
    section: &Section,
    ideal: &Ideal,
    capacitance: Option<&Expr>,
) -> (Option<Expr>, Option<f64>) {
    let rating = section.section("rating");
    let (esr, stated_hz, origin) = if let Some(impedance) = builder.optional(&rating, "impedance") {
        (
            impedance,
            Some(IMPEDANCE_HZ),
            "its rated impedance at 100 kHz, which is a maximum",
        )
    } else if let Some(resistance) = &ideal.series_resistance {
        (
            resistance.clone(),
            section.number("esr_frequency"),
            "its Rser in the netlist",
        )
    } else if let Some((tan_delta, capacitance)) =
        builder.optional(&rating, "tan_delta").zip(capacitance)
    {
        (
            tan_delta / (TAU * TAN_DELTA_HZ * capacitance),
            Some(TAN_DELTA_HZ),
            "what its rated tan δ allows at 120 Hz, which is a maximum",
        )
    } else {
        return (None, None);
    };
    let central = figure(builder.central(&esr), "Ω");
    builder.assume(format!(
        "The ESR of {name} when new, {central}, is {origin}."
    ));
    (Some(esr), stated_hz)
}
