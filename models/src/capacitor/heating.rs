//! Self-heating, and what makes the ESR in the circuit differ from the ESR on a meter.
//!
//! T_core = T_ambient + Rth·P. Where the ESR depends on T_core, or on the spectrum of a current
//! that it shapes itself, the dependence is closed through a balance.

use std::f64::consts::FRAC_PI_4;

use wearout_bondgraph::{Expr, Probe, Var};
use wearout_sim_core::Balance;

use super::chain::{Chain, Role};
use super::{Rating, Surroundings};
use crate::Fault;
use crate::assembly::Builder;
use crate::figure::figure;
use crate::input::Section;

/// From 20 °C to −10 °C, the two temperatures at which catalogues give an impedance.
const CATALOGUE_SPAN_K: f64 = 30.0;

/// The electrolyte's resistance goes as exp((reference − T)/scale).
struct Cooling {
    reference_c: Expr,
    scale_k: Expr,
    /// A scale from the cold impedance says nothing about heat.
    cold_only: bool,
}

impl Cooling {
    fn read(
        builder: &mut Builder,
        name: &str,
        section: &Section,
        chain: &Chain,
        ambient_c: &Expr,
    ) -> Result<Option<Self>, Fault> {
        let reference_c = builder.quantity(section, "reference_temperature")?;
        if let Some(scale_k) = builder.optional(section, "esr_temperature_scale") {
            if chain.electrolyte_share().as_constant() == Some(1.0) {
                builder.warn(format!(
                    "All the ESR of {name} falls as it warms, which understates it when hot; \
                     `model: m2` keeps a constant part."
                ));
            }
            return Ok(Some(Self {
                reference_c,
                scale_k,
                cold_only: false,
            }));
        }
        let rating = section.section("rating");
        let Some(cold) = rating.number("cold_impedance") else {
            return Ok(None);
        };
        let ratio = cold
            / rating
                .number("impedance")
                .ok_or_else(|| rating.missing("impedance"))?;
        if ratio <= 1.0 {
            return Err(rating.invalid("cold_impedance", "this must be above `impedance`"));
        }
        if builder.lowest(ambient_c) >= builder.central(&reference_c) {
            return Ok(None);
        }
        builder.assume(format!(
            "Below its reference temperature the ESR of {name} rises exponentially, through its \
             rated impedance at −10 °C."
        ));
        let electrolyte_ratio = 1.0 + (ratio - 1.0) / builder.central(&chain.electrolyte_share());
        Ok(Some(Self {
            reference_c,
            scale_k: (CATALOGUE_SPAN_K / electrolyte_ratio.ln()).into(),
            cold_only: true,
        }))
    }

    fn factor(&self, core_c: &Expr) -> Expr {
        // The bounds keep a wild trial temperature from giving an infinite or zero resistance.
        let least = if self.cold_only { 0.0 } else { -20.0 };
        ((&self.reference_c - core_c) / &self.scale_k)
            .max(least)
            .min(20.0)
            .exp()
    }
}

pub(super) struct Heating {
    pub ambient_c: Expr,
    thermal_resistance: Expr,
    /// On the electrolyte's resistance, and on the whole ESR.
    temperature_factor: Option<Expr>,
    frequency_factor: Option<Expr>,
    /// The unknowns of those factors that need a balance.
    core: Option<Var>,
    weight: Option<Var>,
    /// The weight of the frequency at which the ESR is stated.
    stated_weight: f64,
}

impl Heating {
    /// `names` are those of the capacitor and of this can; `stated_hz` is where its ESR holds.
    pub fn read(
        builder: &mut Builder,
        [name, can]: [&str; 2],
        section: &Section,
        (chain, stated_hz): (&Chain, Option<f64>),
        rating: &Rating,
        surroundings: &Surroundings,
    ) -> Result<Self, Fault> {
        let ambient_c = surroundings.ambient_c.clone();
        let cooling = Cooling::read(builder, name, section, chain, &ambient_c)?;
        let stated_weight = stated_hz.map_or(1.0, |hz| rating.spectrum.weight_at(hz));
        let test_factor = cooling
            .as_ref()
            .zip(rating.test_core_c())
            .map_or(1.0.into(), |(cooling, core_c)| cooling.factor(&core_c));
        let test_esr = chain.total(Role::Contact) + chain.total(Role::Electrolyte) * test_factor;
        let test_esr = builder.central(&test_esr) / stated_weight;
        let thermal_resistance = builder
            .optional(section, "thermal_resistance")
            .unwrap_or_else(|| derive_thermal_resistance(builder, name, rating, test_esr));

        let heats = thermal_resistance.as_constant() != Some(0.0);
        let core = (cooling.is_some() && heats)
            .then(|| builder.system.unknown(format!("{can}.core_temperature")));
        let temperature_factor =
            cooling.map(|cooling| cooling.factor(&core.map_or(ambient_c.clone(), Expr::from)));

        let (mut weight, mut frequency_factor) = (None, None);
        if rating.spectrum.has_multipliers()
            && surroundings.rhythm.is_some()
            && rating.spectrum.flat != Some(stated_weight)
        {
            builder.assume(format!(
                "The ESR of {name} follows its frequency multipliers: the circuit sees the one \
                 resistance that loses as much as all the harmonics do."
            ));
            let factor = rating.spectrum.flat.map_or_else(
                || (*weight.insert(builder.system.unknown(format!("{can}.ripple_weight")))).into(),
                Expr::from,
            );
            frequency_factor = Some(factor / stated_weight);
        }
        Ok(Self {
            ambient_c,
            thermal_resistance,
            temperature_factor,
            frequency_factor,
            core,
            weight,
            stated_weight,
        })
    }

    /// The circuit as the current meets it, if that differs from what a meter reads.
    pub fn in_operation(&self, chain: &Chain) -> Option<Chain> {
        let (temperature, frequency) = (
            self.temperature_factor.as_ref(),
            self.frequency_factor.as_ref(),
        );
        temperature.or(frequency)?;
        Some(chain.map(|piece| {
            let factors = match piece.role {
                Role::Electrolyte => [temperature, frequency],
                Role::Contact => [None, frequency],
                _ => return None,
            };
            Some(
                factors
                    .into_iter()
                    .flatten()
                    .fold(piece.value.clone(), |value, factor| value * factor),
            )
        }))
    }

    /// Closes the balances, and gives the core's temperature.
    pub fn settle(
        &self,
        builder: &mut Builder,
        rating: &Rating,
        current: &Probe,
        power: &Expr,
    ) -> Expr {
        if let Some(var) = self.weight {
            // With no current, as when switched off, the ESR is as stated.
            const NEGLIGIBLE_A2: f64 = 1e-16;
            let weighted =
                rating.spectrum.rated_square(builder, current) + NEGLIGIBLE_A2 * self.stated_weight;
            let equals = weighted / (builder.variance(current) + NEGLIGIBLE_A2);
            builder.system.balances.push(Balance {
                var,
                guess: self.stated_weight.into(),
                equals,
            });
        }
        let core_c = &self.ambient_c + &self.thermal_resistance * power;
        if let Some(var) = self.core {
            builder.system.balances.push(Balance {
                var,
                guess: self.ambient_c.clone(),
                equals: core_c.clone(),
            });
        }
        core_c
    }
}

fn derive_thermal_resistance(
    builder: &mut Builder,
    name: &str,
    rating: &Rating,
    test_esr: f64,
) -> Expr {
    let (value, origin) = match (&rating.ripple, rating.diameter_m.zip(rating.length_m)) {
        (Some(ripple), _) if test_esr > 0.0 => (
            &rating.ripple_rise_k / (ripple.squared() * test_esr),
            "its rated ripple and rise",
        ),
        (_, Some((diameter_m, length_m))) => (
            can_thermal_resistance(diameter_m, length_m).into(),
            "the size of its can in still air",
        ),
        _ => {
            builder.warn(format!(
                "{name} has no `thermal_resistance`, and no rated ripple or can size to derive \
                 one from, so it does not heat itself."
            ));
            return 0.0.into();
        }
    };
    let central = figure(builder.central(&value), "K/W");
    builder.assume(format!(
        "The thermal resistance of {name}, {central}, follows from {origin}."
    ));
    value
}

/// α/(β·A): β is the heat that the can's surface A sheds, and α the core's rise over the can's.
fn can_thermal_resistance(diameter_m: f64, length_m: f64) -> f64 {
    const SHEDDING_W_PER_M2_K: [(f64, f64); 4] =
        [(0.010, 21.0), (0.016, 20.0), (0.022, 19.0), (0.035, 17.0)];
    const CORE_OVER_CAN: [(f64, f64); 2] = [(0.008, 1.0), (0.035, 1.6)];
    let look_up = |table: &[(f64, f64)]| {
        let steps = table.windows(2).map(|pair| {
            let along = (diameter_m - pair[0].0) / (pair[1].0 - pair[0].0);
            along.clamp(0.0, 1.0) * (pair[1].1 - pair[0].1)
        });
        table[0].1 + steps.sum::<f64>()
    };
    let surface_m2 = FRAC_PI_4 * diameter_m * (diameter_m + 4.0 * length_m);
    look_up(&CORE_OVER_CAN) / (look_up(&SHEDDING_W_PER_M2_K) * surface_m2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_large_can_sheds_heat_as_worked_by_hand() {
        // 35 by 50 mm has 64.6 cm², at 1.7 mW/(cm²·K), with the core 1.6 times as warm as the can.
        let expected = 1.6 / (1.7e-3 * 64.6);
        assert!((super::can_thermal_resistance(0.035, 0.05) / expected - 1.0).abs() < 1e-3);
    }
}
