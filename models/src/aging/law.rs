//! What an ageing law is.

use wearout_bondgraph::{Expr, Var};

use super::{Stress, Subject};
use crate::assembly::Builder;
use crate::constants::{END_OF_LIFE_CAPACITANCE_LOSS, END_OF_LIFE_ESR_RATIO};
use crate::input::Section;
use crate::{Fault, Variant};

/// How a capacitor wears. A law writes formulas, which are compiled along with the circuit.
///
/// ```
/// # use wearout_models::{Ageing, Dimension, Effect, Fault, Key, Law, Range, Variant};
/// /// Capacitance is lost at a rate that doubles with every 10 K.
/// struct Fade;
///
/// impl Law for Fade {
///     fn variant(&self) -> Variant {
///         const RATE: Range = Range::positive(Dimension::PerHour);
///         const KEYS: &[Key] = &[Key::quantity("rate", RATE, "the loss per hour at 85 °C")];
///         Variant::new("fade", "a steady loss of capacitance", KEYS)
///     }
///
///     fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
///         let rate = ageing.quantity("rate")?;
///         let lost = ageing.state(move |_, stress| {
///             let doublings = (stress.core_temperature_c() - 85.0) / 10.0;
///             Ok(rate * (doublings * std::f64::consts::LN_2).exp())
///         });
///         Ok(Effect::default().capacitance(1.0 - lost))
///     }
/// }
/// ```
pub trait Law: Send + Sync {
    /// Its name in a scenario, and its keys.
    fn variant(&self) -> Variant;

    /// Declares the law's states for one capacitor, and says what they do to it.
    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault>;
}

/// What a law leaves of a capacitor. Each share is 1 when new, and a formula of the law's states
/// and keys. Where several laws act, their shares multiply. A part is dry at a thousandth.
#[derive(Clone, Debug, Default)]
pub struct Effect {
    pub(super) conductance: Option<Expr>,
    pub(super) electrolyte_conductance: Option<Expr>,
    pub(super) capacitance: Option<Expr>,
    pub(super) life_used: Option<Expr>,
}

impl Effect {
    /// The new ESR over the present one.
    pub fn conductance(self, share: Expr) -> Self {
        Self {
            conductance: Some(share),
            ..self
        }
    }

    /// The same for the electrolyte's part of the ESR alone.
    pub fn electrolyte_conductance(self, share: Expr) -> Self {
        Self {
            electrolyte_conductance: Some(share),
            ..self
        }
    }

    /// The present capacitance over the new one.
    pub fn capacitance(self, share: Expr) -> Self {
        Self {
            capacitance: Some(share),
            ..self
        }
    }

    /// The law's own measure of life, which then ends at 1 unless the scenario has limits.
    pub fn life_used(self, share: Expr) -> Self {
        Self {
            life_used: Some(share),
            ..self
        }
    }
}

pub(super) type Rate = Box<dyn FnOnce(&Expr, &mut Stress) -> Result<Expr, Fault>>;

/// A state whose rate waits for the circuit.
pub(super) struct State {
    pub var: Var,
    pub pole: Option<Expr>,
    pub rate: Rate,
}

/// One law being applied to one capacitor.
pub struct Ageing<'a, 'b> {
    pub(super) builder: &'a mut Builder<'b>,
    pub(super) section: &'a Section<'a>,
    pub(super) subject: &'a Subject<'a>,
    pub(super) states: Vec<State>,
    /// The end points that the law has been calibrated to.
    pub(super) end_of_life: Option<EndOfLife>,
}

/// Where a capacitor is taken to have failed.
#[derive(Clone)]
pub(super) struct EndOfLife {
    pub esr_ratio: Expr,
    pub capacitance_loss: Expr,
}

impl Default for EndOfLife {
    fn default() -> Self {
        Self {
            esr_ratio: END_OF_LIFE_ESR_RATIO.into(),
            capacitance_loss: END_OF_LIFE_CAPACITANCE_LOSS.into(),
        }
    }
}

/// The test that a rating describes.
pub(super) struct Endurance {
    pub duration_h: Expr,
    pub core_c: Expr,
    pub end: EndOfLife,
}

impl Ageing<'_, '_> {
    /// The value of one of the law's quantities, which may differ from sample to sample.
    pub fn quantity(&mut self, key: &str) -> Result<Expr, Fault> {
        self.builder.quantity(self.section, key)
    }

    /// The same for a quantity that may be left out.
    pub fn optional(&mut self, key: &str) -> Option<Expr> {
        self.builder.optional(self.section, key)
    }

    /// The value of one of the law's choices.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.section.text(key)
    }

    /// A fault of one of the law's keys, which is reported at that key's line in the scenario.
    pub fn invalid(&self, key: &str, reason: impl Into<String>) -> Fault {
        self.section.invalid(key, reason)
    }

    /// A state that starts at 0 and changes by `rate(state, stress)` in an hour. Scale it so that
    /// a life takes it to about 0.1 to 1.
    pub fn state(
        &mut self,
        rate: impl FnOnce(&Expr, &mut Stress) -> Result<Expr, Fault> + 'static,
    ) -> Expr {
        self.add_state(None, Box::new(rate))
    }

    /// A state that would leave nothing of the conductance or capacitance on reaching `pole`.
    pub fn state_with_pole(
        &mut self,
        pole: Expr,
        rate: impl FnOnce(&Expr, &mut Stress) -> Result<Expr, Fault> + 'static,
    ) -> Expr {
        self.add_state(Some(pole), Box::new(rate))
    }

    /// Lists a source in the results of each run that uses the law.
    pub fn cite(&mut self, source: &str) {
        self.builder.cite(source);
    }

    /// The endurance test, for a law that lacks `key` and calibrates itself instead.
    pub(super) fn calibration(&mut self, key: &str) -> Result<Endurance, Fault> {
        let rating = self.subject.rating;
        let Some((duration_h, core_c)) = rating.endurance_h.clone().zip(rating.test_core_c())
        else {
            let reason = format!(
                "give `{key}`, or a `part` or a `rating` with `temperature` and `endurance` to \
                 calibrate it from"
            );
            return Err(Fault::missing(self.section.path_of(key), reason));
        };
        let usual = EndOfLife::default();
        let end = EndOfLife {
            esr_ratio: rating.end_esr_ratio.clone().unwrap_or(usual.esr_ratio),
            capacitance_loss: rating
                .end_capacitance_loss
                .clone()
                .unwrap_or(usual.capacitance_loss),
        };
        let (law, name) = (self.section.required_text("law")?, self.subject.capacitor);
        self.builder.assume(format!(
            "The {law} law of {name} is calibrated to reach the end of life just as its endurance \
             test ends."
        ));
        self.end_of_life = Some(end.clone());
        Ok(Endurance {
            duration_h,
            core_c,
            end,
        })
    }

    fn add_state(&mut self, pole: Option<Expr>, rate: Rate) -> Expr {
        let var = self.builder.system.unknown(
            self.section
                .drawn_path_of(&format!("state{}", self.states.len())),
        );
        self.states.push(State { var, pole, rate });
        var.into()
    }
}
