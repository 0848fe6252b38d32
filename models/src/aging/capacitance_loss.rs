//! `capacitance-loss`: the loss in percent is exp(α·t) + β, with t in hours.
//!
//! An empirical fit with no temperature term, so it holds only under the stress at which it was
//! measured. After Celaya and others, Towards Prognostics of Electrolytic Capacitors.

use super::{Ageing, Effect, Law};
use crate::{Dimension, Fault, Key, Range, Variant, sources};

const KEYS: &[Key] = &[
    Key::quantity(
        "alpha",
        Range::signed(Dimension::PerHour),
        "the growth rate of the loss",
    )
    .or(0.0163),
    Key::quantity(
        "beta",
        Range::signed(Dimension::Percent).up_to(90.0),
        "the offset of the loss, in percent",
    )
    .or(-0.5653),
    Key::quantity(
        "acceleration",
        Range::non_negative(Dimension::Number),
        "the hours of the test that one hour in use is worth",
    )
    .or(1.0),
];

/// Far past the loss of everything, and far short of overflow.
const LARGEST_EXPONENT: f64 = 50.0;

pub(super) struct CapacitanceLoss;

impl Law for CapacitanceLoss {
    fn variant(&self) -> Variant {
        Variant::new(
            "capacitance-loss",
            "a fitted exponential loss of capacitance, with no temperature term",
            KEYS,
        )
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        ageing.cite(sources::TOWARDS_PROGNOSTICS);
        let name = ageing.subject.capacitor;
        ageing.builder.assume(format!(
            "The capacitance-loss law of {name} ignores temperature and ripple, so it holds only \
             under the stress at which it was fitted."
        ));
        if !ageing.section.has("alpha") {
            ageing.builder.warn(format!(
                "{name} has no `alpha`, so it loses capacitance as the papers' 10 V parts did \
                 under 12 V: 20 % in 185 h."
            ));
        }
        let rate = ageing.quantity("alpha")? * ageing.quantity("acceleration")?;
        let beta = ageing.quantity("beta")?;
        let exponent = ageing.state_with_pole((100.0 - &beta).ln(), move |_, _| Ok(rate));
        let loss_percent = exponent.min(LARGEST_EXPONENT).exp() + beta;
        Ok(Effect::default().capacitance(1.0 - 0.01 * loss_percent))
    }
}
