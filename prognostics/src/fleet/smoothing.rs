//! The curve that best fits a fleet, once each unit's speed and gain and the scatter are given.

use nalgebra::{DMatrix, DVector};

use super::curve::{Curve, locate};
use super::filter::Scatter;
use super::learn::Member;
use crate::statistics::median;

/// The stretches into which the curve is cut, besides shorter ones near its start.
const STRETCHES: usize = 24;
/// The curve must rise for it to have an inverse: at least by this share of its mean slope.
const LEAST_SLOPE: f64 = 1e-3;
/// A relative change of slope that is no knee, however straight the rest of the curve is.
const SLIGHT_BEND: f64 = 0.1;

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
pub(super) fn first_curve(members: &[Member]) -> Option<Curve> {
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
        kink: 0.0,
    }
}

/// One Gauss-Newton step of generalised least squares on the levels at the knots, with a penalty on
/// changes of slope whose strength has the greatest evidence.
pub(super) fn refit_curve(members: &[Member], old: &Curve, scatter: &Scatter) -> Option<Curve> {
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
