//! Diodes and sensed switches: which state agrees with the circuit, and when that next changes.

use super::circuit::Circuit;
use super::dense;
use super::march::{Panel, ROUNDING, is_smooth};
use super::modes::Modes;
use super::panel::{self, NODES, Polynomial, STEPS, Samples};
use super::stage::Stage;
use super::timing::Piece;
use crate::Error;
use crate::bracket::Bracket;
use crate::lanes::sized;

/// A guard's fall through zero.
#[derive(Clone, Copy)]
pub(super) struct Event {
    /// Its place among the untimed switches.
    pub guard: usize,
    /// From the start of the stage.
    time: f64,
    /// Where in the panel it is.
    place: f64,
    /// The guard's change per second.
    pub slope: f64,
}

pub(super) struct Events {
    panel: Panel<f64>,
    /// For each guard: its value at the start if that is below zero, and its swing so far.
    guards: Vec<(f64, f64)>,
    /// The rate of the extended state just before the last event.
    pub rate: Vec<f64>,
    before: Vec<f64>,
    /// Counts the panels that are searched, and each stage as some more.
    pub effort: usize,
}

pub(super) fn most_flips(circuit: &Circuit) -> usize {
    16 + 4 * circuit.untimed.len().pow(2)
}

#[cold]
fn undecided(circuit: &Circuit) -> Error {
    let names: Vec<_> = circuit
        .untimed
        .iter()
        .map(|u| circuit.switch_name(u.0))
        .collect();
    Error::NotFound(format!(
        "no state of {} agrees with the circuit for any length of time; a switch that the circuit \
         drives needs hysteresis",
        names.join(", ")
    ))
}

/// The first switch whose guard is below zero by more than `slack` times its rounding error.
pub(super) fn first_to_disagree(
    circuit: &Circuit,
    stage: &Stage<f64>,
    slack: f64,
) -> Option<usize> {
    let size = circuit.size();
    circuit
        .untimed
        .iter()
        .enumerate()
        .find_map(|(guard, &(switch, _))| {
            let row = stage.row(circuit.guard_row(guard));
            let rounding = 0.25 * ROUNDING * dense::magnitude(size, row, &stage.z);
            (dense::apply(size, row, &stage.z) < -slack * rounding).then_some(switch)
        })
}

impl Events {
    pub fn new(circuit: &Circuit) -> Self {
        Self {
            panel: Panel::new(circuit.size()),
            guards: vec![(0.0, 0.0); circuit.untimed.len()],
            rate: vec![0.0; circuit.size()],
            effort: 0,
            before: vec![0.0; circuit.states()],
        }
    }

    /// Enters `stage`, whose generators are set, with the states `x` and in the switch state that
    /// agrees with them. Flipping the first that disagrees always ends for diodes (Murty's rule).
    pub fn settle(
        &mut self,
        (circuit, modes): (&Circuit, &mut Modes<f64>),
        (vars, sources): (&[f64], &[Piece<f64>]),
        stage: &mut Stage<f64>,
        on: &mut [bool],
        x: &[f64],
    ) -> Result<usize, Error> {
        // Rounding can set two nearly equal states against each other; more slack breaks the tie.
        for slack in [1.0, 1e3, 1e6] {
            for _ in 0..most_flips(circuit) {
                let mode = modes.find(on, vars)?;
                stage.fill(circuit, modes.get(mode), sources);
                self.before.copy_from_slice(x);
                stage.enter(circuit, &mut self.before);
                match first_to_disagree(circuit, stage, slack) {
                    Some(switch) => on[switch] ^= true,
                    None => return Ok(mode),
                }
            }
        }
        Err(undecided(circuit))
    }

    /// Runs `stage` for its length or up to the first event, which shortens it, and leaves the
    /// extended state at its end in `z`.
    pub fn run(
        &mut self,
        circuit: &Circuit,
        stage: &mut Stage<f64>,
        z: &mut [f64],
    ) -> Result<Option<Event>, Error> {
        stage.exponentiate(circuit)?;
        self.effort += 10;
        let size = circuit.size();
        let Some(mut event) = sized!(size => self.search(size, circuit, stage))? else {
            stage.leave(z);
            return Ok(None);
        };
        stage.length = event.time;
        stage.exponentiate(circuit)?;
        stage.leave(z);

        // The panel's slopes are free of the fast modes' rounding, unlike `M·z`. A last step along
        // them puts the guard just past zero, where the flipped switch agrees with the circuit.
        for (state, rate) in self.rate.iter_mut().enumerate() {
            let samples: Samples<f64> =
                std::array::from_fn(|node| self.panel.states[node * size + state]);
            *rate = Polynomial::through(&samples).at(event.place).1 * 2.0 / self.panel.length;
        }
        let row = stage.row(circuit.guard_row(event.guard));
        event.slope = row
            .iter()
            .zip(&self.rate)
            .map(|(entry, rate)| entry * rate)
            .sum();
        let level = self.guards[event.guard].0 - ROUNDING * dense::magnitude(size, row, z);
        let late = (level - dense::apply(size, row, z)) / event.slope;
        if late.abs() < 1e-3 * self.panel.length {
            z.iter_mut()
                .zip(&self.rate)
                .for_each(|(z, rate)| *z += rate * late);
        }
        Ok(Some(event))
    }

    #[inline(always)]
    fn search(
        &mut self,
        size: usize,
        circuit: &Circuit,
        stage: &Stage<f64>,
    ) -> Result<Option<Event>, Error> {
        let row = |guard| stage.row(circuit.guard_row(guard));
        for (guard, state) in self.guards.iter_mut().enumerate() {
            *state = (dense::apply(size, row(guard), &stage.z).min(0.0), 0.0);
        }
        let panel = &mut self.panel;
        stage.first_panel(size, panel);
        loop {
            self.effort += 1;
            panel.gauge(size, stage);
            let (mut smooth, mut first) = (true, None::<Event>);
            for (guard, (floor, swing)) in self.guards.iter_mut().enumerate() {
                let (samples, rounding) = (
                    panel.read(size, row(guard)),
                    panel.rounding(size, row(guard)),
                );
                *swing = swing.max(samples[0].abs()).max(samples[STEPS].abs());
                smooth = smooth && is_smooth(&samples, *swing, rounding);
                let level = *floor - rounding;
                if let Some(place) = fall(&samples, level)
                    && first.is_none_or(|first| place < first.place)
                {
                    let time = panel.start + 0.5 * (place + 1.0) * panel.length;
                    first = Some(Event {
                        guard,
                        time,
                        place,
                        slope: 0.0,
                    });
                }
            }
            if first.is_some() || stage.ends_with(panel) {
                return Ok(first);
            }
            stage.next_panel(size, panel, smooth)?;
        }
    }
}

/// Where a panel first falls below `level`, be it only between two samples.
#[inline(always)]
fn fall(samples: &Samples<f64>, level: f64) -> Option<f64> {
    let (lowest, highest) =
        samples
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &y| {
                (
                    if y < low { y } else { low },
                    if y > high { y } else { high },
                )
            });
    if lowest - level > highest - lowest {
        return None;
    }
    let below = samples.iter().position(|&sample| sample < level);
    if below.is_none() && panel::may_turn(samples) <= 0.0 {
        return None;
    }
    let polynomial = Polynomial::through(samples);
    let (end, depth) = match below {
        Some(0) => return Some(-1.0),
        Some(node) => (panel::node(node), samples[node]),
        None => Some(polynomial.peak(samples, -1.0)).filter(|dip| dip.1 < level)?,
    };
    let before = (0..NODES).rfind(|&node| panel::node(node) < end)?;
    let bracket = Bracket::new(
        (panel::node(before), samples[before] - level),
        (end, depth - level),
    );
    Some(bracket.solve(1e-14 * (highest - lowest), 1e-14, |place| {
        polynomial.at(place).0 - level
    }))
}
