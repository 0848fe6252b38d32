//! All the laws of one can, acting together.

use wearout_bondgraph::Expr;
use wearout_sim_core::{AgeingPart, Distribution, SlowState};

use super::Stress;
use super::law::{Ageing, Effect, EndOfLife, State};
use crate::Fault;
use crate::assembly::{Builder, is_worn_out};
use crate::capacitor::{Geometry, Rating, Surroundings};
use crate::constants::DRY_ESR_RATIO;
use crate::input::{Section, find_name};

/// Keeps elements finite when a trial step overshoots. It lies far past dryness.
const LEAST_SHARE: f64 = 1e-6;

/// What a law may know of the can that it ages.
pub(crate) struct Subject<'a> {
    /// The name in the scenario, which the cans of a bank share.
    pub capacitor: &'a str,
    pub rating: &'a Rating,
    pub geometry: Option<&'a Geometry>,
    /// Of the ESR when new.
    pub electrolyte_share: Expr,
}

pub(crate) struct Wear {
    /// The new ESR over the present one.
    pub conductance: Expr,
    /// The present capacitance over the new one.
    pub capacitance: Expr,
    /// From the laws that measure life themselves.
    life_used: Option<Expr>,
    /// For the other laws, if there are any.
    end_of_life: Option<EndOfLife>,
    /// Each with the factor on its rate.
    states: Vec<(State, Expr)>,
}

impl Wear {
    pub fn read(
        builder: &mut Builder,
        capacitor: &Section,
        subject: &Subject,
        surroundings: &Surroundings,
    ) -> Result<Self, Fault> {
        let paced = &surroundings.design.paced;
        let pace = find_name(
            paced.iter().map(|paced| paced.0.as_str()),
            subject.capacitor,
        )
        .map(|index| Distribution::LogNormal {
            median: 1.0,
            log_sd: paced[index].1,
        });
        let entries = capacitor.items("aging");
        if pace.is_some() && entries.is_empty() {
            return Err(Fault::missing(
                capacitor.path_of("aging"),
                "readings can only adjust a law, and this capacitor has none",
            ));
        }
        let (mut effects, mut states, mut end_of_life) = (Vec::new(), Vec::new(), None);
        for entry in entries {
            let (law, section) = entry.select("law", "ageing law", &surroundings.catalogue.laws)?;
            let pace = pace.map_or(1.0.into(), |pace| builder.input(&section, "pace", pace));
            let mut ageing = Ageing {
                builder,
                section: &section,
                subject,
                states: Vec::new(),
                end_of_life: None,
            };
            let effect = law.build.apply(&mut ageing)?;
            if effect.life_used.is_none() {
                end_of_life = Some(ageing.end_of_life.or(end_of_life).unwrap_or_default());
            }
            states.extend(ageing.states.into_iter().map(|state| (state, pace.clone())));
            effects.push(effect);
        }
        let product = |share: fn(&Effect) -> &Option<Expr>| {
            effects
                .iter()
                .filter_map(|effect| share(effect).as_ref())
                .map(|share| share.max(LEAST_SHARE))
                .reduce(|a, b| a * b)
        };
        let share = &subject.electrolyte_share;
        let of_whole = |electrolyte: Expr| match share.as_constant() {
            Some(1.0) => electrolyte,
            _ => 1.0 / (1.0 - share + share / electrolyte),
        };
        let conductances = [
            product(|effect| &effect.conductance),
            product(|effect| &effect.electrolyte_conductance).map(of_whole),
        ];
        Ok(Self {
            conductance: conductances
                .into_iter()
                .flatten()
                .reduce(|a, b| a * b)
                .unwrap_or(1.0.into()),
            capacitance: product(|effect| &effect.capacitance).unwrap_or(1.0.into()),
            life_used: effects
                .iter()
                .filter_map(|effect| effect.life_used.clone())
                .reduce(|a, b| a.max(b)),
            end_of_life,
            states,
        })
    }

    /// Where no law measures life itself, this is how far 1/ESR or the capacitance has gone
    /// towards the end of life.
    pub fn life_used(&self) -> Expr {
        let used = self
            .life_used
            .clone()
            .or_else(|| self.towards_end_of_life());
        used.unwrap_or(0.0.into())
    }

    /// The share of life used by each kind of law that acts.
    pub fn shares_used(&self) -> impl Iterator<Item = Expr> {
        [self.life_used.clone(), self.towards_end_of_life()]
            .into_iter()
            .flatten()
    }

    fn towards_end_of_life(&self) -> Option<Expr> {
        let end = self.end_of_life.as_ref()?;
        let by_esr = (1.0 - &self.conductance) * (&end.esr_ratio / (&end.esr_ratio - 1.0));
        Some(by_esr.max((1.0 - &self.capacitance) / &end.capacitance_loss))
    }

    /// 1 past the end of life by the laws that measure life themselves, and otherwise 0.
    pub fn is_past_rated_life(&self) -> Expr {
        self.life_used.as_ref().map_or(0.0.into(), is_worn_out)
    }

    /// The signals that end its life where the scenario has no limits, with their maxima.
    pub fn endings(&self) -> Vec<(&'static str, Expr)> {
        let mut endings = Vec::new();
        if self.life_used.is_some() {
            endings.push(("life_used", 1.0.into()));
        }
        if let Some(end) = self.end_of_life.clone() {
            endings.extend([
                ("esr_ratio", end.esr_ratio),
                ("capacitance_loss", end.capacitance_loss),
            ]);
        }
        endings
    }

    /// Gives the system the can's slow states, now that the stress is known.
    pub fn finish(self, name: &str, mut stress: Stress) -> Result<(), Fault> {
        let mut states = Vec::new();
        for (State { var, pole, rate }, pace) in self.states {
            let rate = rate(&var.into(), &mut stress)? * pace;
            states.push(SlowState {
                var,
                initial: 0.0.into(),
                rate,
                pole,
            });
        }
        if !states.is_empty() {
            if stress.builder.system.averaged {
                stress.builder.warn(
                    "Averaging leaves out the heat of the inductors' ripple current, so life may \
                     be overstated.",
                );
            }
            let reserve = self.conductance.min(self.capacitance) - DRY_ESR_RATIO.recip();
            stress.builder.system.parts.push(AgeingPart {
                name: name.into(),
                states,
                reserve,
            });
        }
        Ok(())
    }
}
