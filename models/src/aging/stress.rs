//! What the circuit and the air do to a capacitor.

use wearout_bondgraph::Expr;

use crate::Fault;
use crate::assembly::Builder;
use crate::capacitor::Rating;
use crate::circuit::Reading;

/// The stress on one capacitor at its present age, as formulas.
pub struct Stress<'a, 'b> {
    pub(crate) builder: &'a mut Builder<'b>,
    pub(crate) reading: Reading,
    pub(crate) rating: &'a Rating,
    pub(crate) ambient_c: Expr,
    pub(crate) core_c: Expr,
    pub(crate) current_rms: Expr,
}

impl Stress<'_, '_> {
    /// The temperature of the air around it, with the enclosure's rise.
    pub fn ambient_c(&self) -> Expr {
        self.ambient_c.clone()
    }

    /// The temperature of its core in °C, with self-heating.
    pub fn core_temperature_c(&self) -> Expr {
        self.core_c.clone()
    }

    /// The size of the mean voltage across it, in volts.
    pub fn voltage(&mut self) -> Expr {
        self.builder.mean(&self.reading.voltage).abs()
    }

    /// The RMS current through it, in amperes. An averaged circuit has none.
    pub fn current_rms(&self) -> Result<Expr, Fault> {
        if self.builder.system.averaged {
            let reason = "an averaged circuit has no ripple, and an ageing law here needs the \
                          ripple current; remove `averaged`";
            return Err(Fault::invalid("circuit.averaged", reason));
        }
        Ok(self.current_rms.clone())
    }

    /// The square of its ripple current over the rated one, if there is a rated one.
    pub(super) fn ripple_load(&mut self) -> Result<Option<Expr>, Fault> {
        if self.rating.ripple.is_some() {
            self.current_rms()?;
        }
        Ok(self.rating.ripple_load(self.builder, &self.reading.current))
    }
}
