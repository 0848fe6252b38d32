//! Averages ageing rates over windows of a profile, and restores the timing within each.
//!
//! Averaging is exact if wear speeds up all rows alike. Otherwise their order matters, and a window
//! ends when that has biased it too much. Each state is then read at the hour by which the average
//! has done as much as the true rates have.

/// The change of a slow state that ends a window in any case.
const LARGEST_CHANGE: f64 = 0.05;
/// A change that is too small to matter, and the share of a larger one by which it may be biased:
/// for a whole repetition, and for a window within one.
const REPETITION: (f64, f64) = (0.004, 5e-4);
const WINDOW: (f64, f64) = (0.001, 1e-4);
/// The change after which a state's part is taken to be spent, and needs no more windows.
const WHOLE_CHANGE: f64 = 5.0;
const MOST_WINDOWS: usize = 10_000;

/// A row of the profile, with the rates of the nominal unit.
pub(super) struct Step<'a> {
    pub hours: f64,
    pub group: usize,
    pub new: &'a [f64],
    pub worn: &'a [f64],
}

#[derive(Clone)]
pub(super) struct Window {
    start_h: f64,
    pub end_h: f64,
    /// For each group of rows and each state, the share of the group's rate in the average.
    pub weights: Vec<f64>,
    /// Each state's average rate in the new nominal unit.
    rates: Vec<f64>,
}

/// A window that is being filled.
struct Sums<'a> {
    /// The rates of each group's representative, and the distance of the worn unit from the new.
    centres: &'a [&'a [f64]],
    distance: f64,
    hours: f64,
    weights: Vec<f64>,
    /// The way to the worn unit, as a share of it.
    wear: f64,
    states: Vec<StateSums>,
}

#[derive(Clone, Copy, Default)]
struct StateSums {
    change: f64,
    /// What the worn unit's rates would add to that.
    extra: f64,
    /// The true change less the averaged one, to second order.
    bias: f64,
}

impl<'a> Sums<'a> {
    fn new(centres: &'a [&'a [f64]], distance: f64) -> Self {
        let states = vec![StateSums::default(); centres[0].len()];
        Self {
            centres,
            distance,
            hours: 0.0,
            weights: vec![0.0; centres.len() * states.len()],
            wear: 0.0,
            states,
        }
    }

    fn wear_of(&self, step: &Step) -> f64 {
        step.hours * step.new.iter().map(|rate| rate.abs()).sum::<f64>() / self.distance
    }

    fn state_after(&self, step: &Step, state: usize) -> StateSums {
        let StateSums {
            change,
            extra,
            bias,
        } = self.states[state];
        let more = step.hours * (step.worn[state].abs() - step.new[state].abs());
        StateSums {
            change: change + step.hours * step.new[state].abs(),
            extra: extra + more,
            bias: bias + 0.5 * (self.wear * more - extra * self.wear_of(step)),
        }
    }

    fn add(&mut self, step: &Step) {
        for (state, &centre) in self.centres[step.group].iter().enumerate() {
            self.states[state] = self.state_after(step, state);
            let ratio = if centre == 0.0 {
                1.0
            } else {
                step.new[state] / centre
            };
            self.weights[step.group * self.states.len() + state] += step.hours * ratio;
        }
        (self.hours, self.wear) = (self.hours + step.hours, self.wear + self.wear_of(step));
    }

    fn window(&self, start_h: f64) -> Window {
        Window {
            start_h,
            end_h: start_h + self.hours,
            weights: self
                .weights
                .iter()
                .map(|weight| weight / self.hours)
                .collect(),
            rates: self
                .states
                .iter()
                .map(|state| state.change / self.hours)
                .collect(),
        }
    }
}

impl StateSums {
    /// Whether this is too much for one window.
    fn overflows(&self, (harmless, bias): (f64, f64)) -> bool {
        let largest = self.change + self.extra.max(0.0);
        largest > LARGEST_CHANGE || largest > harmless && self.bias.abs() > bias * self.change
    }
}

pub(super) struct Windows {
    pub list: Vec<Window>,
    /// The start of each row, and then the period.
    starts_h: Vec<f64>,
    /// At each of those hours, how far each state of the new nominal unit would have moved.
    changes: Vec<f64>,
    states: usize,
}

impl Windows {
    pub fn constant(states: usize) -> Self {
        let endless = Window {
            start_h: 0.0,
            end_h: f64::INFINITY,
            weights: vec![1.0; states],
            rates: Vec::new(),
        };
        Self {
            list: vec![endless],
            starts_h: Vec::new(),
            changes: Vec::new(),
            states,
        }
    }

    /// `centres` holds each group's rates, and `distance` how far the worn unit's states have moved
    /// in all. The last window is endless, and averages whole repetitions.
    pub fn of<'a>(
        steps: impl Iterator<Item = Step<'a>> + Clone,
        centres: &[&[f64]],
        distance: f64,
    ) -> Self {
        let states = centres[0].len();
        let (mut whole, mut starts_h, mut changes) =
            (Sums::new(centres, distance), vec![0.0], vec![0.0; states]);
        for step in steps.clone() {
            whole.add(&step);
            starts_h.push(whole.hours);
            changes.extend(whole.states.iter().map(|state| state.change));
        }
        // How far each state that needs windows may yet move.
        let mut left: Vec<f64> = whole
            .states
            .iter()
            .map(|state| {
                if state.overflows(REPETITION) {
                    WHOLE_CHANGE
                } else {
                    0.0
                }
            })
            .collect();
        let (mut list, mut sums) = (Vec::<Window>::new(), Sums::new(centres, distance));
        let end_h = |list: &[Window]| list.last().map_or(0.0, |window| window.end_h);
        let append = |list: &mut Vec<Window>, left: &mut [f64], mut window: Window| {
            let hours = window.end_h - window.start_h;
            left.iter_mut()
                .zip(&window.rates)
                .for_each(|(left, rate)| *left -= rate * hours);
            (window.start_h, window.end_h) = (end_h(list), end_h(list) + hours);
            list.push(window);
        };
        if left.iter().any(|&left| left > 0.0) {
            for step in steps {
                let overflows = |state: usize| {
                    left[state] > 0.0 && sums.state_after(&step, state).overflows(WINDOW)
                };
                if sums.hours > 0.0 && (0..states).any(overflows) {
                    append(
                        &mut list,
                        &mut left,
                        std::mem::replace(&mut sums, Sums::new(centres, distance)).window(0.0),
                    );
                }
                sums.add(&step);
            }
            append(&mut list, &mut left, sums.window(0.0));
            for index in 0..MOST_WINDOWS {
                if left.iter().all(|&left| left <= 0.0) {
                    break;
                }
                let again = list[index].clone();
                append(&mut list, &mut left, again);
            }
        }
        list.push(Window {
            end_h: f64::INFINITY,
            ..whole.window(end_h(&list))
        });
        Self {
            list,
            starts_h,
            changes,
            states,
        }
    }

    pub fn warps(&self) -> bool {
        !self.starts_h.is_empty()
    }

    /// How far the averaged states must be followed to give the true ones until `duration_h`.
    pub fn horizon_h(&self, duration_h: f64) -> f64 {
        let states = if self.warps() { self.states } else { 0 };
        (0..states)
            .map(|state| self.warp(state, duration_h))
            .reduce(f64::max)
            .unwrap_or(duration_h)
    }

    /// The hour at which the averaged state is what the true one is at `age_h`.
    pub fn warp(&self, state: usize, age_h: f64) -> f64 {
        let window = &self.list[self
            .list
            .partition_point(|window| window.end_h <= age_h)
            .min(self.list.len() - 1)];
        if window.rates[state] == 0.0 {
            return age_h;
        }
        window.start_h
            + (self.change(state, age_h) - self.change(state, window.start_h)) / window.rates[state]
    }

    fn change(&self, state: usize, age_h: f64) -> f64 {
        let rows = self.starts_h.len() - 1;
        let at = |row: usize| self.changes[row * self.states + state];
        let repetitions = (age_h / self.starts_h[rows]).floor();
        let hour = age_h - repetitions * self.starts_h[rows];
        let row = self
            .starts_h
            .partition_point(|&start| start <= hour)
            .clamp(1, rows)
            - 1;
        let share = (hour - self.starts_h[row])
            / (self.starts_h[row + 1] - self.starts_h[row]).max(f64::MIN_POSITIVE);
        repetitions * at(rows) + at(row) + share.clamp(0.0, 1.0) * (at(row + 1) - at(row))
    }
}
