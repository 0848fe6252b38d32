//! Where a unit leaves a step of the slow scale early, and what changes for it there.

use wearout_bondgraph::Real;

use super::ageing::{Ageing, Progress};
use super::{Group, Worker};
use crate::bracket::{Bracket, MOST_NARROWINGS};
use crate::lanes::{LANES, Lane, Lanes, Mask};

impl Ageing<'_, '_> {
    /// Acts on each lane's first event in the step: the end of its window or of the run, or a part
    /// being spent. Gives where each lane leaves the step, and the lanes that leave it early.
    pub(super) fn handle_events(&mut self, index: usize) -> (Lanes, Mask) {
        let (mission, horizon_h) = (self.worker.mission, self.worker.horizon_h);
        let Progress {
            running, windows, ..
        } = self.progress[index];
        let (clock, whole) = (self.quartics[self.y.len() - 1], Lanes::splat(1.0));
        let boundary =
            Lanes::from_fn(|lane| (mission.windows.list[windows[lane]].end_h / horizon_h).min(1.0));
        let mut end = clock
            .at(whole)
            .if_above(boundary, clock.invert(boundary, whole), whole);
        let mut interrupted = running.filter(|lane| clock.at(whole).0[lane] >= boundary.0[lane]);

        let reserve = self.reserve_at(index, end);
        let spending = running.filter(|lane| reserve.0[lane] <= 0.0);
        if !spending.is_empty() {
            end = self.locate_spending(index, end, reserve, spending);
        }
        for lane in running.lanes() {
            if spending.has(lane) {
                self.spend(index, lane);
                interrupted.set(lane, true);
            } else if !interrupted.has(lane) {
                continue;
            } else if boundary.0[lane] < 1.0 {
                self.progress[index].windows[lane] += 1;
            } else {
                self.progress[index].running.set(lane, false);
            }
            self.reweigh(index, lane);
        }
        (end, interrupted)
    }

    /// Stops the part whose reserve was last found least, with any other that has none.
    fn spend(&mut self, index: usize, lane: usize) {
        let spent = &mut self.worker.groups[index].spent;
        let reserve = |part: usize| self.reserves.output(part).0[lane];
        let unspent = (0..spent.len()).filter(|&part| !spent[part].has(lane));
        let least = unspent.map(reserve).fold(f64::MAX, f64::min).max(0.0);
        for (part, spent) in spent.iter_mut().enumerate() {
            spent.set(lane, spent.has(lane) || reserve(part) <= least);
        }
        let any_left = spent.iter().any(|spent| !spent.has(lane));
        self.progress[index].running.set(lane, any_left);
    }

    /// Gives a lane the weights of its window, but for its spent parts.
    fn reweigh(&mut self, index: usize, lane: usize) {
        let (worker, progress) = (&self.worker, &mut self.progress[index]);
        let weights = &worker.mission.windows.list[progress.windows[lane]].weights;
        let owners = worker.compiled.owners.iter().cycle();
        for ((into, &weight), &part) in progress.weights.iter_mut().zip(weights).zip(owners) {
            let is_spent = worker.groups[index].spent[part].has(lane);
            into.0[lane] = if is_spent { 0.0 } else { weight };
        }
    }

    /// The least reserve of the parts that are not yet spent.
    fn reserve_at(&mut self, index: usize, place: Lanes) -> Lanes {
        let Worker {
            compiled, groups, ..
        } = &mut *self.worker;
        let Group { batches, spent, .. } = &mut groups[index];
        for (value, quartic) in self.y.iter_mut().zip(&self.quartics) {
            *value = quartic.at(place);
        }
        batches[0].set_states(compiled, &self.y);
        self.reserves.run(&batches[0].vars);
        spent
            .iter()
            .enumerate()
            .fold(Lanes::splat(f64::MAX), |least, (part, spent)| {
                let reserve = self.reserves.output(part);
                least.least(spent.choose(least, reserve))
            })
    }

    fn locate_spending(
        &mut self,
        index: usize,
        mut end: Lanes,
        at_end: Lanes,
        mut open: Mask,
    ) -> Lanes {
        let at_start = self.reserve_at(index, Lanes::zero());
        let mut brackets: [Bracket; LANES] = std::array::from_fn(|lane| {
            Bracket::new(
                (0.0, at_start.0[lane].max(0.0)),
                (end.0[lane], at_end.0[lane]),
            )
        });
        for _ in 0..MOST_NARROWINGS {
            open.lanes()
                .for_each(|lane| end.0[lane] = brackets[lane].next());
            let reserve = self.reserve_at(index, end);
            open = open.filter(|lane| {
                brackets[lane].update(end.0[lane], reserve.0[lane]);
                reserve.0[lane].abs() > 1e-10 * at_start.0[lane] && brackets[lane].width() > 1e-12
            });
            if open.is_empty() {
                break;
            }
        }
        end
    }
}
