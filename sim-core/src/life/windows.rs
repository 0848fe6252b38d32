//! Averages ageing rates over windows of a profile, and restores the timing within each.
//!
//! A window is short enough to use a small part of any life. Its rates are averaged, and each
//! state is then read at the hour by which the average has done as much as the true rates have.
//! When a whole repetition ages the unit little, there is one endless window.

/// The change of a slow state in one repetition, below which all repetitions are one window.
const SLOW: f64 = 0.05;
/// Otherwise, the change that ends a window.
const WINDOW_CHANGE: f64 = 0.02;
/// The change after which a state's part is taken to be spent, and needs no more windows.
const WHOLE_CHANGE: f64 = 5.0;

pub(super) struct Window {
    start_h: f64,
    pub end_h: f64,
    /// For each group of rows and each state, the share of the group's rate in the average.
    pub weights: Vec<f64>,
    /// Each state's average nominal rate.
    rates: Vec<f64>,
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

    /// `row` gives a row's group and its nominal rates; `centres` gives those of each group.
    pub fn of<'a>(
        durations_h: &[f64],
        row: impl Fn(usize) -> (usize, &'a [f64]),
        centres: &[&[f64]],
    ) -> Self {
        let states = centres[0].len();
        let open = |start_h: f64| Window {
            start_h,
            end_h: start_h,
            weights: vec![0.0; centres.len() * states],
            rates: vec![0.0; states],
        };
        let extend = |window: &mut Window, index: usize| {
            let ((group, rates), hours) = (row(index), durations_h[index]);
            window.end_h += hours;
            for (state, (rate, &centre)) in rates.iter().zip(centres[group]).enumerate() {
                window.weights[group * states + state] +=
                    hours * if centre == 0.0 { 1.0 } else { rate / centre };
                window.rates[state] += hours * rate.abs();
            }
        };
        let close = |mut window: Window| {
            let hours = window.end_h - window.start_h;
            window
                .weights
                .iter_mut()
                .chain(&mut window.rates)
                .for_each(|sum| *sum /= hours);
            window
        };

        let (mut whole, mut starts_h, mut changes) = (open(0.0), vec![0.0], vec![0.0; states]);
        for index in 0..durations_h.len() {
            extend(&mut whole, index);
            starts_h.push(whole.end_h);
            changes.extend_from_slice(&whole.rates);
        }
        let mut left: Vec<f64> = whole
            .rates
            .iter()
            .map(|&change| if change > SLOW { WHOLE_CHANGE } else { 0.0 })
            .collect();
        let (mut list, mut window) = (Vec::new(), open(0.0));
        for index in (0..durations_h.len()).cycle() {
            let would_pass = |state: usize| {
                window.rates[state] + durations_h[index] * row(index).1[state].abs() > WINDOW_CHANGE
            };
            if window.end_h > window.start_h
                && (0..states).any(|state| left[state] > 0.0 && would_pass(state))
            {
                left.iter_mut()
                    .zip(&window.rates)
                    .for_each(|(left, change)| *left -= change);
                let next = open(window.end_h);
                list.push(close(std::mem::replace(&mut window, next)));
            }
            if left.iter().all(|&left| left <= 0.0) {
                break;
            }
            extend(&mut window, index);
        }
        list.push(Window {
            start_h: window.start_h,
            end_h: f64::INFINITY,
            ..close(whole)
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
