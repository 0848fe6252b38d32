//! The equivalent circuits of a capacitor.

mod leaky;
mod m1;
mod m2;
mod m3;
mod oxide;

use wearout_bondgraph::Expr;

use super::chain::{Chain, Role};
use crate::Fault;
use crate::assembly::Builder;
use crate::input::{Entry, Section};

pub(crate) struct Circuit {
    /// The share of `esr` that is the electrolyte's.
    pub(super) electrolyte_share: f64,
    /// The keys that between them set every element.
    pub(super) elements: &'static [&'static str],
    draw: fn(&mut Builder, &Section, &Totals) -> Result<Chain, Fault>,
}

pub(crate) const MODELS: &[Entry<Circuit>] =
    &[m1::MODEL, m2::MODEL, m3::MODEL, leaky::MODEL, oxide::MODEL];

/// What the elements add up to, or the fault of needing a total that is not known.
pub(super) struct Totals {
    pub esr: Result<Expr, Fault>,
    pub capacitance: Result<Expr, Fault>,
}

impl Circuit {
    /// The circuit when new, with its series inductance if it has one.
    pub(super) fn chain(
        &self,
        builder: &mut Builder,
        section: &Section,
        totals: &Totals,
    ) -> Result<Chain, Fault> {
        let mut chain = (self.draw)(builder, section, totals)?;
        if let Some(esl) = builder
            .optional(section, "esl")
            .filter(|esl| esl.as_constant() != Some(0.0))
        {
            builder.assume(if builder.system.averaged {
                "The averaged circuit leaves out each capacitor's `esl`, which shapes only the \
                 ripple."
            } else {
                "Switches change over in no time, so the spikes that a capacitor's ESL makes are \
                 higher than real edges would give."
            });
            chain.0.push(vec![Role::Inductance.piece("ESL", esl)]);
        }
        Ok(chain)
    }
}

/// An element as the user gives it, or else a multiple of a total.
fn given_or(
    builder: &mut Builder,
    section: &Section,
    key: &str,
    multiple: f64,
    total: &Result<Expr, Fault>,
) -> Result<Expr, Fault> {
    match builder.optional(section, key) {
        Some(value) => Ok(value),
        None => total.clone().map(|total| multiple * total),
    }
}
