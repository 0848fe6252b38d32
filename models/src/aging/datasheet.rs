//! `datasheet`: the makers' life formulas, summed over changing stress.
//!
//! L = L0·2^((T0 − Ta)/10)·K, where K credits a core rise ΔT = ΔT0·(I/I0)² below the rated ΔT0.
//! The life used is D = max(∫dt/L, t/15 years). C and 1/ESR fall linearly in D, to the rating's
//! limits at D = 1; the makers give only those end points, so the path is our assumption.

use std::f64::consts::LN_2;

use wearout_bondgraph::Expr;

use super::{Ageing, Effect, Law, Stress};
use crate::constants::{ENDURANCE_CAPACITANCE_LOSS, ENDURANCE_ESR_RATIO};
use crate::{Fault, Key, Variant};

pub(super) const NAME: &str = "datasheet";

const KEYS: &[Key] = &[
    Key::choice(
        "formula",
        &["ten-degree", "chemi-con", "rubycon", "jianghai"],
        "how ripple heating counts",
    )
    .or_word("ten-degree"),
    Key::choice(
        "voltage_factor",
        &["none", "jianghai", "cornell-dubilier"],
        "the credit for voltage derating, for large cans only; none unless the formula is \
         jianghai and the can at least 22 mm across",
    )
    .optional(),
];

/// Makers promise no more than 15 years, and give no credit below 40 °C.
const LONGEST_H: f64 = 131_400.0;
const COOLEST_C: f64 = 40.0;
/// The smallest snap-in cans.
const LARGE_CAN_M: f64 = 0.022;
/// A life of nanoseconds: more would only risk overflow.
const MOST_HALVINGS: f64 = 50.0;

/// The base-2 logarithm of K, from the rated and the present core rise and the rated temperature.
type Formula = fn(&Expr, &Expr, &Expr) -> Expr;
/// A factor on life, from the applied over the rated voltage.
type VoltageFactor = fn(Expr) -> Expr;

pub(super) struct Datasheet;

impl Law for Datasheet {
    fn variant(&self) -> Variant {
        Variant::new(NAME, "the maker's life formula, from the rating", KEYS)
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        let rating = ageing.subject.rating;
        let rated = |value: &Option<Expr>, key| {
            let reason = "the datasheet law needs it; give it, or a `part`";
            value
                .clone()
                .ok_or_else(|| Fault::missing(format!("{}.{key}", rating.path), reason))
        };
        let (rated_c, endurance_h) = (
            rated(&rating.temperature_c, "temperature")?,
            rated(&rating.endurance_h, "endurance")?,
        );
        let formula = formula(ageing);
        let voltage_factor = voltage_factor(ageing)
            .map(|factor| rated(&rating.voltage, "voltage").map(|volts| (factor, volts)))
            .transpose()?;
        explain(ageing);

        let esr_ratio = rating
            .end_esr_ratio
            .clone()
            .unwrap_or(ENDURANCE_ESR_RATIO.into());
        let capacitance_lost = rating
            .end_capacitance_loss
            .clone()
            .unwrap_or(ENDURANCE_CAPACITANCE_LOSS.into());
        let conductance_lost = 1.0 - 1.0 / esr_ratio;
        let pole = 1.0 / conductance_lost.max(&capacitance_lost);
        let by_stress = ageing.state_with_pole(pole.clone(), move |_, stress| {
            let credit = voltage_factor.map_or(1.0.into(), |(factor, volts)| {
                factor(stress.voltage() / volts)
            });
            Ok(speed_up(stress, formula, &rated_c)? / (endurance_h * credit))
        });
        let by_calendar = ageing.state_with_pole(pole, |_, _| Ok(LONGEST_H.recip().into()));
        let used = by_stress.max(by_calendar);
        let effect = Effect::default().conductance(1.0 - conductance_lost * &used);
        Ok(effect
            .capacitance(1.0 - capacitance_lost * &used)
            .life_used(used))
    }
}

/// How many times faster than in the endurance test the part ages.
fn speed_up(stress: &mut Stress, formula: Formula, rated_c: &Expr) -> Result<Expr, Fault> {
    let mut halvings = (stress.ambient_c().max(COOLEST_C) - rated_c) * 0.1;
    if let Some(load) = stress.ripple_load()? {
        let rated_rise_k = &stress.rating.ripple_rise_k;
        halvings = halvings - formula(rated_rise_k, &(rated_rise_k * load), rated_c);
    }
    Ok((LN_2 * halvings.min(MOST_HALVINGS)).exp())
}

fn formula(ageing: &mut Ageing) -> Formula {
    let (source, formula): (_, Formula) = match ageing.text("formula") {
        Some("chemi-con") => (
            "After Nippon Chemi-Con's life formula, from second-hand sources",
            |rated, rise, _| (rated - rise) * 0.2,
        ),
        Some("rubycon") => (
            "After Rubycon's life formula, from an old and partly legible sheet",
            |rated, rise, _| {
                // The maker's divisor reaches zero at 40 K, so it is held from 20 K.
                let halvings = |rise: &Expr| rise / (10.0 - 0.25 * rise).max(5.0);
                halvings(rated) - halvings(rise)
            },
        ),
        Some("jianghai") => (
            "After Jianghai's life formula, from a second-hand source",
            |rated, rise, rated_c| {
                let is_penalised =
                    (rise - rated).is_positive() * (1.0 - (105.0 - rated_c).is_positive());
                (rated - rise) * 0.1 * (1.0 + is_penalised)
            },
        ),
        _ => (
            "The makers' ten-degree rule, applied to the core",
            |rated, rise, _| (rated - rise) * 0.1,
        ),
    };
    ageing.cite(source);
    formula
}

fn voltage_factor(ageing: &mut Ageing) -> Option<VoltageFactor> {
    let diameter_m = ageing.subject.rating.diameter_m;
    let is_large = diameter_m.is_some_and(|diameter_m| diameter_m >= LARGE_CAN_M);
    let usual = ageing.text("formula").filter(|_| is_large);
    let (source, factor): (_, VoltageFactor) = match ageing.text("voltage_factor").or(usual)? {
        "jianghai" => (
            "After Jianghai's voltage factor, from a second-hand source",
            |ratio| (-2.5 * ratio.max(0.6).ln()).exp(),
        ),
        // The line would reach zero at 1.3 times the rated voltage.
        "cornell-dubilier" => (
            "After Cornell Dubilier's voltage factor, from a second-hand source",
            |ratio| (4.3 - 3.3 * ratio).max(0.01),
        ),
        _ => return None,
    };
    ageing.cite(source);
    if diameter_m.is_some() && !is_large {
        let name = ageing.subject.capacitor;
        ageing.builder.warn(format!(
            "{name} is a small can, on which voltage derating buys no life; its `voltage_factor` \
             overstates it."
        ));
    }
    Some(factor)
}

fn explain(ageing: &mut Ageing) {
    let name = ageing.subject.capacitor;
    ageing.builder.assume(
        "An endurance rating is a guaranteed bound, not a median, so most parts outlast the \
         datasheet law. It gives no credit below 40 °C or beyond 15 years.",
    );
    ageing.builder.assume(
        "Under the datasheet law, C and 1/ESR fall linearly to the limits of the endurance test.",
    );
    if ageing.subject.rating.ripple.is_none() {
        ageing.builder.assume(format!(
            "{name} has no rated ripple, so ripple does not shorten its datasheet life."
        ));
    }
}
