//! Learning a fleet's curve and scatter: a nonlinear mixed-effects model, fitted by turns in the
//! manner of Lindstrom and Bates (1990). A censored unit counts for as long as it was read.

use nalgebra::{DMatrix, DVector};

use super::curve::{Curve, locate};
use super::filter::{Filter, Place, Scatter, Update};
use super::passage::LEAST_LOG_WEIGHT;
use super::scatter::{self, Logs};
use crate::statistics::median;

const ROUNDS: usize = 12;
/// The stretches into which the curve is cut, besides shorter ones near its start.
const STRETCHES: usize = 24;
/// The curve must rise for it to have an inverse: at least by this share of its mean slope.
const LEAST_SLOPE: f64 = 1e-3;
/// A relative change of slope that is no knee, however straight the rest of the curve is.
const SLIGHT_BEND: f64 = 0.1;
/// The most that a unit's log speed moves in one round, for the linearisation to hold.
const LARGEST_SHIFT: f64 = 0.25;

/// A training unit, with the present estimate of how it follows the curve.
#[derive(Clone)]
pub(super) struct Member<'a> {
    readings: &'a [(f64, f64)],
    log_speed: f64,
    gain: f64,
    places: Vec<Place>,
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
            each(filter.read(scatter, *place, self.gain, reading.1));
        }
        filter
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
    fn curve_times(&self) -> impl Iterator<Item = f64> {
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
                let shift = member.follow(&logs.scatter(), |_| ()).mean[2];
                member.log_speed += shift.clamp(-LARGEST_SHIFT, LARGEST_SHIFT);
            }
        }
    }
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

/// Knots at the times of the readings, if units share them, and wherever else there are data.
fn knots(members: &[Member]) -> Option<Vec<f64>> {
    let sorted = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times
    };
    let read = members.iter().flat_map(|m| m.readings.iter().map(|r| r.0));
    let read = sorted(read.collect());
    let on_curve = sorted(members.iter().flat_map(Member::curve_times).collect());
    let end = on_curve.last().copied().filter(|end| end.is_normal())?;
    let widest = end / STRETCHES.min(read.len().div_ceil(2)) as f64;
    let mut knots = vec![0.0];
    for time in read.into_iter().filter(|time| *time <= end).chain(on_curve) {
        // Closer near the start, where a concave curve bends most.
        let room = (time / 3.0).clamp(widest / 32.0, widest);
        let right = knots.partition_point(|knot| *knot < time);
        let near = &knots[right.saturating_sub(1)..knots.len().min(right + 1)];
        if near.iter().all(|knot| (knot - time).abs() >= room) {
            knots.insert(right, time);
        }
    }
    (knots.len() > 1).then_some(knots)
}

/// The mean of the readings about each knot.
fn first_curve(members: &[Member]) -> Option<Curve> {
    let time = knots(members)?;
    let mut sums = vec![(0.0, f64::MIN_POSITIVE); time.len()];
    for member in members {
        for (at, reading) in member.curve_times().zip(member.readings) {
            let (left, share) = locate(&time, at);
            let nearest = &mut sums[left + usize::from(share > 0.5)];
            *nearest = (nearest.0 + reading.1, nearest.1 + 1.0);
        }
    }
    let level = sums.iter().map(|(sum, count)| sum / count).collect();
    Some(rising(time, level))
}

fn rising(time: Vec<f64>, mut level: Vec<f64>) -> Curve {
    let known_until = time[time.len() - 1];
    level[0] = 0.0;
    for k in 1..time.len() {
        let least = level[k - 1] + LEAST_SLOPE * (time[k] - time[k - 1]) / known_until;
        level[k] = level[k].max(least);
    }
    Curve {
        time,
        level,
        known_until,
    }
}

/// One Gauss-Newton step of generalised least squares on the levels at the knots, with a penalty on
/// changes of slope whose strength has the greatest evidence.
fn refit_curve(members: &[Member], old: &Curve, scatter: &Scatter) -> Option<Curve> {
    let time = knots(members)?;
    let level = DVector::from_iterator(time.len(), time.iter().map(|time| old.at(*time)));
    let (information, gradient) = normal_equations(members, &time, scatter);
    let roughness = roughness(&time, level.as_slice());
    // The first knot stays at the origin.
    let free = time.len() - 1;
    let inner = |matrix: &DMatrix<f64>| matrix.view((1, 1), (free, free)).into_owned();
    let (information, roughness) = (inner(&information), inner(&roughness));
    let (gradient, level) = (gradient.rows(1, free), level.rows(1, free));
    let fits = (-1..=7).filter_map(|step| {
        let strength = 4_f64.powi(step);
        let factor = (&information + &roughness * strength).cholesky()?;
        let pull = &roughness * level * strength;
        let downhill = gradient - &pull;
        let change = factor.solve(&downhill);
        let evidence = change.dot(&downhill) - level.dot(&pull) - factor.ln_determinant()
            + (free - 1) as f64 * strength.ln();
        evidence.is_finite().then(|| (evidence, level + change))
    });
    let (_, level) = fits.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(rising(time, [&[0.0], level.as_slice()].concat()))
}

/// Passes each knot's share of every reading through the same filter as the reading itself, which
/// removes what the unit's own gain, speed and wandering could explain.
fn normal_equations(
    members: &[Member],
    knots: &[f64],
    scatter: &Scatter,
) -> (DMatrix<f64>, DVector<f64>) {
    let count = knots.len();
    let mut information = vec![0.0; count * count];
    let mut gradient = vec![0.0; count];
    let mut column = vec![0.0; count];
    for member in members {
        let mut states = vec![[0.0; 3]; count];
        let mut times = member.curve_times();
        member.follow(scatter, |update| {
            let (left, share) = locate(knots, times.next().unwrap_or(0.0));
            // Later knots have not been reached yet.
            let column = &mut column[..left + 2];
            column.fill(0.0);
            column[left] = member.gain * (1.0 - share);
            column[left + 1] = member.gain * share;
            for (entry, state) in column.iter_mut().zip(&mut states) {
                state[0] += update.step[0] * state[1] + update.step[1] * state[2];
                *entry -= state[0];
                *state = [0, 1, 2].map(|k| state[k] + update.shares[k] * *entry);
            }
            for (k, entry) in column.iter().enumerate() {
                let weighted = entry / update.variance;
                gradient[k] += weighted * update.surprise;
                let row = &mut information[k * count..=k * count + k];
                row.iter_mut()
                    .zip(&*column)
                    .for_each(|(sum, other)| *sum += weighted * other);
            }
        });
    }
    let mut information = DMatrix::from_row_slice(count, count, &information);
    information.fill_upper_triangle_with_lower_triangle();
    (information, gradient.into())
}

/// The quadratic form of the changes of slope at the knots, each relative to the slope there.
/// They are weighted as for a Cauchy prior, which smooths noise away but leaves a knee sharp.
fn roughness(time: &[f64], level: &[f64]) -> DMatrix<f64> {
    let last = time.len() - 1;
    let mut changes = DMatrix::zeros(last, time.len());
    for k in 1..last {
        let local = (level[k + 1] - level[k - 1]) / (time[k + 1] - time[k - 1]);
        let slope = local.max(level[last] / time[last]);
        let before = (slope * (time[k] - time[k - 1])).recip();
        let after = (slope * (time[k + 1] - time[k])).recip();
        changes[(k, k - 1)] = before;
        changes[(k, k)] = -before - after;
        changes[(k, k + 1)] = after;
    }
    let sizes = (&changes * DVector::from_column_slice(level)).abs();
    let usual = median(sizes.as_slice().to_vec()).map_or(SLIGHT_BEND, |m| m.max(SLIGHT_BEND));
    for (mut row, size) in changes.row_iter_mut().zip(&sizes) {
        row /= (size / usual).hypot(1.0);
    }
    changes.tr_mul(&changes)
}
