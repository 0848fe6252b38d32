//! Integrates and finds the peaks of the probes' waveforms over a period.

use super::circuit::Circuit;
use super::harmonics;
use super::march::{Panel, is_smooth};
use super::panel::{self, NODES, Polynomial, STEPS, Samples};
use super::stage::Stage;
use crate::lanes::{Lane, simd, sized};
use crate::{Error, Statistic};

/// The statistics that are wanted, grouped by probe.
#[derive(Clone, Default)]
pub(crate) struct Demand {
    channels: Vec<Channel>,
    /// The variable that receives each, its channel, and what it is.
    pub(super) wanted: Vec<(usize, usize, Statistic)>,
}

#[derive(Clone, Default)]
struct Channel {
    probe: usize,
    min: bool,
    max: bool,
    recorded: bool,
}

impl Demand {
    pub fn add(&mut self, var: usize, probe: usize, statistic: &Statistic) {
        let known = self
            .channels
            .iter()
            .position(|channel| channel.probe == probe);
        let index = known.unwrap_or_else(|| {
            self.channels.push(Channel {
                probe,
                ..Channel::default()
            });
            self.channels.len() - 1
        });
        let channel = &mut self.channels[index];
        channel.min |= *statistic == Statistic::Min;
        channel.max |= *statistic == Statistic::Max;
        channel.recorded |= matches!(statistic, Statistic::Weighted(_));
        self.wanted.push((var, index, statistic.clone()));
    }

    /// The whole waveform of each of the first `probes`.
    pub fn waveforms(probes: usize) -> Self {
        let recorded = |probe| Channel {
            probe,
            recorded: true,
            ..Channel::default()
        };
        Self {
            channels: (0..probes).map(recorded).collect(),
            wanted: Vec::new(),
        }
    }

    /// The variables that are filled.
    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.wanted.iter().map(|wanted| wanted.0)
    }
}

/// A panel of one waveform.
pub(super) struct Stretch<T> {
    pub start: T,
    pub length: T,
    pub samples: Samples<T>,
}

pub(super) struct Reading<T> {
    /// The first sample. Integrals are taken about it, to keep a small ripple's digits.
    origin: T,
    integral: T,
    square_integral: T,
    min: T,
    max: T,
    pub stretches: Vec<Stretch<T>>,
}

pub(super) struct Meter<T> {
    pub readings: Vec<Reading<T>>,
    panel: Panel<T>,
    started: bool,
    time: T,
    spectrum: harmonics::Spectrum,
}

impl<T: Lane> Meter<T> {
    pub fn new(circuit: &Circuit) -> Self {
        Self {
            readings: Vec::new(),
            panel: Panel::new(circuit.size()),
            started: false,
            time: T::zero(),
            spectrum: harmonics::Spectrum::default(),
        }
    }

    #[inline(always)]
    pub fn reset(&mut self, demand: &Demand) {
        let zero = T::zero();
        while self.readings.len() < demand.channels.len() {
            let stretches = Vec::new();
            self.readings.push(Reading {
                origin: zero,
                integral: zero,
                square_integral: zero,
                min: zero,
                max: zero,
                stretches,
            });
        }
        (self.started, self.time) = (false, zero);
    }

    /// Adds the waveforms of a stage whose ladder is built.
    pub fn follow(
        &mut self,
        circuit: &Circuit,
        demand: &Demand,
        stage: &Stage<T>,
    ) -> Result<(), Error> {
        follow(self, circuit, demand, stage)
    }

    /// Adds a stage over which the state stands still.
    pub fn hold(&mut self, circuit: &Circuit, demand: &Demand, stage: &Stage<T>) {
        for (channel, reading) in demand.channels.iter().zip(&mut self.readings) {
            let value = super::dense::apply(
                circuit.size(),
                stage.row(circuit.probe_row(channel.probe)),
                &stage.z,
            );
            reading.add(
                channel,
                self.started,
                stage.start,
                stage.length,
                &[value; NODES],
            );
        }
        (self.started, self.time) = (true, self.time + stage.length);
    }

    #[inline(always)]
    fn follow_sized(
        &mut self,
        size: usize,
        circuit: &Circuit,
        demand: &Demand,
        stage: &Stage<T>,
    ) -> Result<(), Error> {
        let panel = &mut self.panel;
        self.time = self.time + stage.length;
        stage.first_panel(size, panel);
        loop {
            let last = stage.ends_with(panel);
            if !last {
                panel.gauge(size, stage);
            }
            let mut smooth = !last;
            for (channel, reading) in demand.channels.iter().zip(&mut self.readings) {
                let row = &stage.matrix[(size + channel.probe) * (size + 1)..];
                let samples = panel.read(size, row);
                reading.add(
                    channel,
                    self.started,
                    stage.start + panel.start,
                    panel.length,
                    &samples,
                );
                smooth = smooth
                    && is_smooth(
                        &samples,
                        reading.max - reading.min,
                        panel.rounding(size, row),
                    );
            }
            self.started = true;
            if last {
                return stage.check_rounding(circuit, &panel.states[STEPS * size..]);
            }
            stage.next_panel(size, panel, smooth)?;
        }
    }

    /// Stores the statistics of all that was added since the reset.
    #[inline(always)]
    pub fn store(&mut self, demand: &Demand, vars: &mut [T]) {
        let rate = T::splat(1.0) / self.time;
        for (var, channel, statistic) in &demand.wanted {
            let reading = &self.readings[*channel];
            let shift = reading.integral * rate;
            let variance = (reading.square_integral * rate - shift * shift).greatest(T::zero());
            vars[*var] = match statistic {
                Statistic::Mean => reading.origin + shift,
                Statistic::Variance => variance,
                Statistic::Min => reading.min,
                Statistic::Max => reading.max,
                Statistic::Weighted(weights) => harmonics::weighted(
                    &mut self.spectrum,
                    &reading.stretches,
                    rate,
                    variance,
                    weights,
                ),
            };
        }
    }
}

impl<T: Lane> Reading<T> {
    #[inline(always)]
    fn add(&mut self, channel: &Channel, started: bool, start: T, length: T, samples: &Samples<T>) {
        if !started {
            (self.origin, self.min, self.max) = (samples[0], samples[0], samples[0]);
            (self.integral, self.square_integral) = (T::zero(), T::zero());
            self.stretches.clear();
        }
        let (mean, square) = panel::means(samples, self.origin);
        self.integral = self.integral + mean * length;
        self.square_integral = self.square_integral + square * length;
        self.min = self.min.least(samples[0].least(samples[STEPS]));
        self.max = self.max.greatest(samples[0].greatest(samples[STEPS]));
        if (channel.min || channel.max)
            && panel::may_turn(samples).any_above((self.max - self.min).times(1e-10))
        {
            let polynomial = Polynomial::through(samples);
            if channel.min {
                self.min = self.min.least(polynomial.peak(samples, -1.0).1);
            }
            if channel.max {
                self.max = self.max.greatest(polynomial.peak(samples, 1.0).1);
            }
        }
        if channel.recorded {
            self.stretches.push(Stretch {
                start,
                length,
                samples: *samples,
            });
        }
    }
}

simd! {
    fn follow<T: Lane>(
        meter: &mut Meter<T>,
        circuit: &Circuit,
        demand: &Demand,
        stage: &Stage<T>,
    ) -> Result<(), Error> {
        let size = circuit.size();
        sized!(size => meter.follow_sized(size, circuit, demand, stage))
    }
}
