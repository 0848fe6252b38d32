//! Reads the signals of aged units, and locates the hour at which each first breaks a limit.

use wearout_bondgraph::Real;

use super::Worker;
use crate::Error;
use crate::bracket::{Bracket, MOST_NARROWINGS};
use crate::compiled::Compiled;
use crate::lanes::{LANES, Lane, Lanes, Machine, Mask, widely};
use crate::point::Need;

/// Limits are checked at least this often in a life, however few the report times.
const FEWEST_CHECKS: usize = 24;
const LIFE_TOLERANCE: f64 = 1e-7;

pub(super) struct Judge<'a> {
    report: Machine<'a, Lanes>,
    when_new: Machine<'a, Lanes>,
    states: Vec<Lanes>,
    /// Each signal in its worst condition, and how bad that is.
    signals: Vec<Lanes>,
    severities: Vec<Lanes>,
    /// The index of the limit with the least margin.
    causes: Lanes,
    watches: Vec<Lanes>,
    /// One report time's values: for each signal, those of each group.
    table: Vec<Lanes>,
    searches: Vec<Search>,
}

/// A group's search for its ends of life.
#[derive(Clone, Default)]
struct Search {
    sound: Mask,
    /// The last check that each lane passed, and the first that it failed: hour and margin.
    passed: (Lanes, Lanes),
    failed: (Lanes, Lanes),
}

impl<'a> Judge<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let zeros = |count| vec![Lanes::zero(); count];
        Self {
            report: Machine::new(&compiled.report),
            when_new: Machine::new(&compiled.when_new.program),
            states: zeros(compiled.owners.len()),
            signals: zeros(compiled.layout.signals),
            severities: zeros(compiled.layout.severities.len()),
            causes: Lanes::zero(),
            watches: zeros(compiled.layout.watches.len()),
            table: Vec::new(),
            searches: Vec::new(),
        }
    }
}

impl Worker<'_> {
    /// Judges the block that was last aged. `record` gets the index of a time and of a signal, and
    /// the units' values, which are NaN where there is no unit or no answer.
    pub fn judge(&mut self, time_h: &[f64], mut record: impl FnMut(usize, usize, &[Lanes])) {
        let (groups, signals) = (self.groups.len(), self.compiled.layout.signals);
        self.judge.watches.fill(Lanes::splat(f64::MIN));
        self.judge.table.resize(groups * signals, Lanes::zero());
        self.judge.searches.clear();
        let searches = self.groups.iter().map(|group| Search {
            sound: group.members,
            ..Search::default()
        });
        self.judge.searches.extend(searches);

        let duration_h = time_h.last().copied().unwrap_or(0.0);
        if time_h.first() != Some(&0.0) {
            (0..groups).for_each(|group| _ = self.check(group, 0.0));
        }
        let mut before_h = 0.0;
        for (time, &now_h) in time_h.iter().enumerate() {
            let checks = ((now_h - before_h) / duration_h * FEWEST_CHECKS as f64).ceil();
            for group in 0..groups {
                for check in 1..checks as usize {
                    self.check(group, before_h + (now_h - before_h) * check as f64 / checks);
                }
                let missing = Mask::first(LANES)
                    .without(self.check(group, now_h).and(self.groups[group].reported));
                for (signal, value) in self.judge.signals.iter().enumerate() {
                    let into = &mut self.judge.table[signal * groups + group];
                    *into = *value;
                    missing.lanes().for_each(|lane| into.0[lane] = f64::NAN);
                }
            }
            for (signal, values) in self.judge.table.chunks_exact(groups).enumerate() {
                record(time, signal, values);
            }
            before_h = now_h;
        }
        (0..groups).for_each(|group| self.locate(group));
    }

    /// The largest value of each watch in the block that was last judged.
    pub fn watches(&self) -> impl Iterator<Item = f64> {
        self.judge
            .watches
            .iter()
            .map(|watch| watch.0.into_iter().fold(f64::MIN, f64::max))
    }

    /// Assesses a group at one age and notes who fails. Gives the lanes that have an answer.
    fn check(&mut self, index: usize, age_h: f64) -> Mask {
        let group = &self.groups[index];
        let followed = group.members.filter(|lane| {
            group.fates[lane]
                .fault
                .as_ref()
                .is_none_or(|fault| age_h < fault.0)
        });
        let (margins, answered) = self.assess(index, Lanes::splat(age_h), followed, age_h == 0.0);
        let search = &mut self.judge.searches[index];
        search.sound = search.sound.and(answered);
        for lane in search.sound.lanes() {
            let broken = margins.0[lane] < 0.0;
            let noted = if broken {
                &mut search.failed
            } else {
                &mut search.passed
            };
            (noted.0.0[lane], noted.1.0[lane]) = (age_h, margins.0[lane]);
            if broken {
                search.sound.set(lane, false);
                self.groups[index].fates[lane].failure =
                    Some((age_h, self.judge.causes.0[lane] as usize));
            }
        }
        answered
    }

    fn locate(&mut self, index: usize) {
        let Search { passed, failed, .. } = self.judge.searches[index];
        // Near a pole a margin is huge, which would stall the secants.
        let bounded = |margin: f64| margin / (1.0 + margin.abs());
        let end = |check: (Lanes, Lanes), lane: usize| (check.0.0[lane], bounded(check.1.0[lane]));
        let mut brackets: [Bracket; LANES] =
            std::array::from_fn(|lane| Bracket::new(end(passed, lane), end(failed, lane)));
        let mut open = self.groups[index]
            .members
            .filter(|lane| failed.0.0[lane] > 0.0);
        let mut age_h = failed.0;
        for _ in 0..MOST_NARROWINGS {
            if open.is_empty() {
                break;
            }
            open.lanes()
                .for_each(|lane| age_h.0[lane] = brackets[lane].next());
            let (margins, answered) = self.assess(index, age_h, open, false);
            open = answered.filter(|lane| {
                let (bracket, age_h, margin) =
                    (&mut brackets[lane], age_h.0[lane], margins.0[lane]);
                bracket.update(age_h, bounded(margin));
                let next_h = bracket.next();
                // A margin can rest at zero, as a signal that sits on its bound, without failing.
                let found = margin.abs() < LIFE_TOLERANCE
                    && (next_h - age_h).abs() <= LIFE_TOLERANCE * age_h;
                let found = found && passed.1.0[lane] > 0.0;
                if let Some((hour, cause)) = &mut self.groups[index].fates[lane].failure {
                    *hour = next_h;
                    if found || margin < 0.0 {
                        *cause = self.judge.causes.0[lane] as usize;
                    }
                }
                !found && bracket.width() > LIFE_TOLERANCE * age_h
            });
        }
    }

    fn assess(&mut self, index: usize, age_h: Lanes, lanes: Mask, new: bool) -> (Lanes, Mask) {
        widely(
            #[inline(always)]
            || self.least_margins(index, age_h, lanes, new),
        )
    }

    /// The least margin over the limits and the judged conditions, and the lanes that have one.
    #[inline(always)]
    fn least_margins(
        &mut self,
        index: usize,
        age_h: Lanes,
        mut lanes: Mask,
        new: bool,
    ) -> (Lanes, Mask) {
        let (compiled, judge, group) = (self.compiled, &mut self.judge, &mut self.groups[index]);
        let (layout, mut least) = (&compiled.layout, Lanes::splat(1e300));
        group.states_at(self.mission, self.horizon_h, age_h, &mut judge.states);
        for (order, &condition) in self.mission.judged.iter().enumerate() {
            if lanes.is_empty() {
                break;
            }
            let batch = &mut group.batches[condition];
            batch.set_states(compiled, &judge.states);
            self.solver.solve(batch, Need::Everything, lanes);
            if new {
                judge
                    .when_new
                    .store(&compiled.when_new.vars, &mut batch.vars);
            }
            judge.report.run(&batch.vars);
            let output = |index: usize| judge.report.output(index);
            if !(0..layout.signals)
                .fold(Lanes::zero(), |sum, signal| sum + output(signal))
                .sum()
                .is_finite()
            {
                for lane in lanes.without(batch.faulty).lanes() {
                    if let Some(signal) =
                        (0..layout.signals).find(|&signal| !output(signal).0[lane].is_finite())
                    {
                        batch.fail(
                            lane,
                            Error::NotFinite(compiled.signal_names[signal].clone()),
                        );
                    }
                }
            }
            for (cause, margin) in layout.margins.clone().map(output).enumerate() {
                judge.causes = least.if_above(margin, Lanes::splat(cause as f64), judge.causes);
                least = least.least(margin);
            }
            for lane in batch.saturated.filter(|lane| least.0[lane] > -1.0).lanes() {
                (least.0[lane], judge.causes.0[lane]) = (-1.0, layout.margins.len() as f64);
            }
            if order == 0 {
                judge
                    .signals
                    .iter_mut()
                    .enumerate()
                    .for_each(|(signal, value)| *value = output(signal));
            }
            for (signal, (worst, severity)) in judge
                .severities
                .iter_mut()
                .zip(layout.severities.clone().map(output))
                .enumerate()
            {
                if order > 0 {
                    judge.signals[signal] =
                        severity.if_above(*worst, output(signal), judge.signals[signal]);
                }
                *worst = if order == 0 {
                    severity
                } else {
                    worst.greatest(severity)
                };
            }
            lanes = group.absorb_faults(condition, age_h, lanes);
            let counted = lanes.and(group.reported);
            for (largest, value) in judge
                .watches
                .iter_mut()
                .zip(layout.watches.clone().map(output))
            {
                *largest = counted.choose(
                    largest.greatest(value.least(Lanes::splat(f64::MAX))),
                    *largest,
                );
            }
        }
        (least, lanes)
    }
}
