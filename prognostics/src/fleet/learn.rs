//! Learning a fleet's curve and scatter: a nonlinear mixed-effects model, fitted by turns in the
//! manner of Lindstrom and Bates (1990). A censored unit counts for as long as it was read.

use super::curve::Curve;
use super::filter::{Filter, Place, Scatter, Update};
use super::passage::LEAST_LOG_WEIGHT;
use super::scatter::{self, Logs};
use super::smoothing::{first_curve, refit_curve};
use crate::statistics::median;

const ROUNDS: usize = 12;
/// Units scatter as Student's t with these degrees of freedom, the usual choice for a robust fit
/// (Lange, Little and Taylor, 1989), so that one odd unit does not bend the curve.
const FREEDOM: f64 = 4.0;
/// The most that a unit's log speed moves in one round, for the linearisation to hold.
const LARGEST_SHIFT: f64 = 0.25;

/// A training unit, with the present estimate of how it follows the curve.
#[derive(Clone)]
pub(super) struct Member<'a> {
    pub readings: &'a [(f64, f64)],
    log_speed: f64,
    pub gain: f64,
    places: Vec<Place>,
    /// Below 1 for a unit that is more erratic than the rest.
    weight: f64,
}

impl Member<'_> {
    /// Filters the readings, and hands over what each did.
    pub fn follow(&self, scatter: &Scatter, mut each: impl FnMut(Update)) -> Filter {
        let mut filter = Filter::new(
            scatter,
            self.log_speed,
            -self.log_speed,
            scatter.speed.powi(2),
        );
        for (place, reading) in self.places.iter().zip(self.readings) {
            let mut update = filter.read(scatter, *place, self.gain, reading.1);
            update.variance /= self.weight;
            each(update);
        }
        filter
    }

    /// Moves its speed and its weight to the most probable.
    fn revise(&mut self, scatter: &Scatter) {
        let mut misfit = 0.0;
        let add = |update: Update| misfit += update.surprise.powi(2) / update.variance;
        let shift = self.follow(scatter, add).mean[2];
        self.log_speed += shift.clamp(-LARGEST_SHIFT, LARGEST_SHIFT);
        self.weight = (FREEDOM + self.readings.len() as f64) / (FREEDOM + misfit / self.weight);
    }

    fn place_on(&mut self, curve: &Curve) {
        let speed = self.log_speed.exp();
        let places = self.readings.iter().map(|r| Place::on(curve, speed, r.0));
        self.places = places.collect();
        let pairs = || self.places.iter().zip(self.readings);
        let along: f64 = pairs()
            .map(|(place, reading)| place.level * reading.1)
            .sum();
        let squares: f64 = pairs().map(|(place, _)| place.level.powi(2)).sum();
        self.gain = (along / squares).clamp(0.2, 5.0);
    }

    /// The times on the curve at which it was read.
    pub fn curve_times(&self) -> impl Iterator<Item = f64> {
        let speed = self.log_speed.exp();
        self.readings.iter().map(move |reading| speed * reading.0)
    }
}

/// One account of a fleet.
#[derive(Clone, Debug)]
pub(super) struct Learnt {
    pub curve: Curve,
    pub scatter: Scatter,
    pub log_posterior: f64,
}

/// The accounts that are credible, likeliest first, with log posteriors relative to the first.
/// Every unit must have a reading after time 0. There are none if the arithmetic breaks down.
pub(super) fn learn(units: &[Vec<(f64, f64)>], threshold: f64) -> Vec<Learnt> {
    // Units may keep step with the calendar, as when they share an oven's history, or each have its
    // own speed. The second has two more parameters, which must earn their place by Schwarz's rule.
    let in_step = learn_from(units, &vec![0.0; units.len()], Logs::start(units));
    let log_speeds = log_speeds_to_a_level(units, threshold);
    let at_own_speeds = learn_from(
        units,
        &log_speeds,
        Logs::start(units).with_speeds(&log_speeds),
    );
    let price = (units.iter().map(Vec::len).sum::<usize>() as f64).ln();
    let priced = at_own_speeds.map(|learnt| Learnt {
        log_posterior: learnt.log_posterior - price,
        ..learnt
    });
    let mut accounts: Vec<Learnt> = in_step.into_iter().chain(priced).collect();
    accounts.sort_by(|a, b| b.log_posterior.total_cmp(&a.log_posterior));
    let best = accounts.first().map_or(0.0, |learnt| learnt.log_posterior);
    accounts
        .iter_mut()
        .for_each(|learnt| learnt.log_posterior -= best);
    accounts.retain(|learnt| learnt.log_posterior > LEAST_LOG_WEIGHT);
    accounts
}

/// The speeds that would bring all units to a level at once: one that most of them reach.
fn log_speeds_to_a_level(units: &[Vec<(f64, f64)>], threshold: f64) -> Vec<f64> {
    let top = |unit: &Vec<(f64, f64)>| unit.iter().map(|r| r.1).fold(f64::MIN, f64::max);
    let mut tops: Vec<f64> = units.iter().map(top).collect();
    tops.sort_by(f64::total_cmp);
    let level = tops[tops.len() / 4].min(threshold);
    let log_time = |unit: &Vec<(f64, f64)>| {
        let after = unit.iter().position(|r| r.0 > 0.0 && r.1 >= level);
        let to = unit[after.unwrap_or(unit.len() - 1)];
        let from = after.filter(|k| *k > 0).map_or((0.0, 0.0), |k| unit[k - 1]);
        let share = ((level - from.1) / (to.1 - from.1)).clamp(1e-3, 2.0);
        (from.0 + share * (to.0 - from.0)).ln()
    };
    let log_times: Vec<f64> = units.iter().map(log_time).collect();
    let typical = median(log_times.clone()).unwrap_or(0.0);
    log_times.iter().map(|own| typical - own).collect()
}

fn learn_from(units: &[Vec<(f64, f64)>], log_speeds: &[f64], mut logs: Logs) -> Option<Learnt> {
    let mut members: Vec<Member> = (units.iter().zip(log_speeds))
        .map(|(readings, &log_speed)| Member {
            readings,
            log_speed,
            gain: 1.0,
            places: Vec::new(),
            weight: 1.0,
        })
        .collect();
    let mut curve = first_curve(&members)?;
    let mut log_posterior = f64::NAN;
    for round in 0..ROUNDS {
        members
            .iter_mut()
            .for_each(|member| member.place_on(&curve));
        curve = refit_curve(&members, &curve, &logs.scatter())?;
        members
            .iter_mut()
            .for_each(|member| member.place_on(&curve));
        (logs, log_posterior) = scatter::improve(logs, &members);
        if round + 1 < ROUNDS {
            for member in &mut members {
                member.revise(&logs.scatter());
            }
        }
    }
    let log_prior = |member: &Member| FREEDOM / 2.0 * (member.weight.ln() - member.weight);
    log_posterior += members.iter().map(log_prior).sum::<f64>();
    let ends: Vec<f64> = members
        .iter()
        .filter_map(|m| m.curve_times().last())
        .collect();
    curve.extend(|time| 1.0 + ends.iter().filter(|end| **end >= time).count() as f64);
    log_posterior.is_finite().then(|| Learnt {
        curve,
        scatter: logs.scatter(),
        log_posterior,
    })
}
