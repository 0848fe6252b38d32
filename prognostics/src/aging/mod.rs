//! Fitting an ageing law to the pooled readings of an oven test.

mod block;
mod law;
mod review;

use wearout_models::constants::{ARRHENIUS_ESR_SLOPE_K, BOLTZMANN_EV_PER_K};

use crate::least_squares::{Estimate, Solution, cost, make_robust, minimise};
use crate::statistics::{sample_variance, thinned};
use crate::{Error, History};
pub use law::{Law, Signal};
pub use review::{Errors, Review};

/// Temperatures closer than this are one oven's.
pub const SAME_TEMPERATURE_K: f64 = 5.0;

/// A unit in a test.
#[derive(Clone, Copy, Debug)]
pub struct Tested<'a> {
    /// Its readings.
    pub history: &'a History,
    /// Its core's temperature throughout. Give it for all units or for none.
    pub temperature_c: Option<f64>,
}

/// What to fit, and how.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Method {
    /// The law.
    pub law: Law,
    /// What the levels are. It must be one of the law's signals.
    pub signal: Signal,
    /// Whether outliers are given less weight.
    pub robust: bool,
}

/// A law with its clock: the level as a function of parameters, time and temperature.
#[derive(Clone, Copy, Debug)]
struct Model {
    method: Method,
    span_h: f64,
    reference_c: Option<f64>,
    /// If so, the last parameter is the activation energy in eV.
    accelerated: bool,
}

impl Model {
    /// The time at the reference temperature that ages as much, in spans.
    fn time(&self, parameters: &[f64], time_h: f64, temperature_c: Option<f64>) -> f64 {
        let coldness = |celsius| (BOLTZMANN_EV_PER_K * self.method.law.kelvin(celsius)).recip();
        let factor = match (temperature_c, self.reference_c, parameters.last()) {
            (Some(own), Some(reference), Some(energy_ev)) if self.accelerated => {
                (energy_ev * (coldness(reference) - coldness(own))).exp()
            }
            _ => 1.0,
        };
        factor * time_h / self.span_h
    }

    fn response(&self, parameters: &[f64], pace: f64, time: f64) -> f64 {
        self.method
            .law
            .response(self.method.signal, parameters, pace, time)
    }

    fn residuals(&self, parameters: &[f64], pace: f64, units: &[Tested]) -> Vec<f64> {
        let mut residuals = Vec::new();
        for unit in units {
            let hour = self.time(parameters, 1.0, unit.temperature_c);
            residuals.extend(unit.history.readings().map(|(time_h, level_pct)| {
                self.method.law.response_at(level_pct)
                    - self.response(parameters, pace, hour * time_h)
            }));
        }
        residuals
    }
}

/// A fitted law.
#[derive(Clone, Debug)]
pub struct LawFit {
    model: Model,
    solution: Solution,
}

impl Method {
    /// An ordinary or a robust fit of `law` to levels of `signal`.
    pub fn new(law: Law, signal: Signal, robust: bool) -> Self {
        Self {
            law,
            signal,
            robust,
        }
    }

    /// Fits all readings, those at time 0 included. If the temperatures differ, an activation energy
    /// is fitted too, and the other parameters hold at the highest.
    pub fn fit(self, units: &[Tested]) -> Result<LawFit, Error> {
        let temperatures = || units.iter().filter_map(|unit| unit.temperature_c);
        let (coolest, hottest) = (
            temperatures().reduce(f64::min),
            temperatures().reduce(f64::max),
        );
        if hottest.is_none() && self.law == Law::ArrheniusEsr {
            return Err(Error::NoTemperature);
        }
        let accelerated = hottest
            .zip(coolest)
            .is_some_and(|(h, c)| h - c >= SAME_TEMPERATURE_K);
        let mean = crate::mean(&temperatures().collect::<Vec<_>>());
        let reference_c = if accelerated { hottest } else { mean };
        let model = Model {
            method: self,
            span_h: units
                .iter()
                .map(|unit| unit.history.last_h())
                .fold(0.0, f64::max),
            // To a hundredth of a degree, so that it can be printed exactly.
            reference_c: reference_c.map(|celsius| (100.0 * celsius).round() / 100.0),
            accelerated,
        };
        let start = start(&model, units);
        let aged = units
            .iter()
            .flat_map(|unit| unit.history.time_h())
            .filter(|t| **t > 0.0);
        let (found, needed) = (aged.count(), start.len());
        if found < needed {
            return Err(Error::TooFewReadings { found, needed });
        }
        let residuals = |parameters: &[f64]| model.residuals(parameters, 1.0, units);
        let solution = self.solve(&residuals, &start).ok_or(Error::NoFit)?;
        let fit = LawFit { model, solution };
        let is_finite = fit.parameters().iter().all(|p| p.value.is_finite());
        is_finite.then_some(fit).ok_or(Error::NoFit)
    }

    fn solve(self, residuals: &impl Fn(&[f64]) -> Vec<f64>, start: &[f64]) -> Option<Solution> {
        let ordinary = minimise(residuals, start)?;
        match self.robust {
            true => make_robust(residuals, ordinary),
            false => Some(ordinary),
        }
    }
}

/// The best of a grid of rates and activation energies.
fn start(model: &Model, units: &[Tested]) -> Vec<f64> {
    let energies_ev: &[f64] = if model.accelerated {
        &[0.2, 0.5, 0.8, 1.2]
    } else {
        &[0.0]
    };
    let sample = thinned(units, 50);
    let mut best = (f64::INFINITY, Vec::new());
    for energy_ev in energies_ev {
        for step in -20..=6 {
            let mut trial = model
                .method
                .law
                .with_rate(2_f64.powf(f64::from(step) / 2.0));
            trial.extend(model.accelerated.then_some(energy_ev));
            let cost = cost(&model.residuals(&trial, 1.0, &sample));
            if cost < best.0 || best.1.is_empty() {
                best = (cost, trial);
            }
        }
    }
    best.1
}

impl LawFit {
    /// The temperature at which the parameters hold.
    pub fn reference_c(&self) -> Option<f64> {
        self.model.reference_c
    }

    /// The parameters, under their keys in a scenario.
    pub fn parameters(&self) -> Vec<Estimate> {
        let Model {
            span_h,
            accelerated,
            ..
        } = self.model;
        let (law, solution) = (self.model.method.law, &self.solution);
        let plain = |key, function: &dyn Fn(&[f64]) -> f64| solution.estimate(key, false, function);
        let rate = |p: &[f64]| p[0] / span_h;
        let energy_ev = |p: &[f64]| p[p.len() - 1];
        let mut estimates = match law {
            Law::ArrheniusEsr => {
                let kelvin = law.kelvin(self.reference_c().unwrap_or_default());
                let slope_k = |p: &[f64]| match accelerated {
                    true => energy_ev(p) / BOLTZMANN_EV_PER_K,
                    false => ARRHENIUS_ESR_SLOPE_K,
                };
                let k = |p: &[f64]| rate(p) * (slope_k(p) / kelvin).exp();
                vec![solution.estimate(("k", "/h"), accelerated, k)]
            }
            Law::Evaporation => vec![plain(("rate", "/h"), &rate)],
            Law::VolumePolynomial => vec![
                plain(("theta2", "/h"), &rate),
                plain(("theta3", "/h²"), &|p| p[1] / span_h.powi(2)),
            ],
            Law::CapacitanceLoss => vec![
                plain(("alpha", "/h"), &rate),
                plain(("beta", ""), &|p| p[1]),
            ],
            Law::Datasheet => {
                vec![solution.estimate(("endurance", "h"), true, |p| rate(p).recip())]
            }
        };
        estimates.extend(accelerated.then(|| plain(("activation_energy", "eV"), &energy_ev)));
        estimates
    }

    /// The fitted level.
    pub fn level_pct(&self, time_h: f64, temperature_c: Option<f64>) -> f64 {
        self.level_with(&self.solution.parameters, 1.0, time_h, temperature_c)
    }

    /// The 95 % confidence band of the fitted level at each time.
    pub fn band_pct(&self, times_h: &[f64], temperature_c: Option<f64>) -> Vec<[f64; 2]> {
        let reach = self.solution.reach();
        let band = |&time_h: &f64| {
            let level = |p: &[f64]| self.level_with(p, 1.0, time_h, temperature_c);
            let half = reach * self.solution.error_of(level).unwrap_or(0.0);
            [-half, half].map(|offset| self.level_pct(time_h, temperature_c) + offset)
        };
        times_h.iter().map(band).collect()
    }

    /// Each level that was read, less the fitted one.
    pub fn residuals_pct(&self, unit: &Tested) -> Vec<f64> {
        let residual = |(time_h, level)| level - self.level_pct(time_h, unit.temperature_c);
        unit.history.readings().map(residual).collect()
    }

    /// The sample variance of these units' residuals.
    pub fn residual_variance(&self, units: &[Tested]) -> f64 {
        let residuals: Vec<f64> = units
            .iter()
            .flat_map(|unit| self.residuals_pct(unit))
            .collect();
        sample_variance(&residuals).unwrap_or(0.0)
    }

    /// How many times faster than the fit a unit ages. `None` if it does not age.
    pub fn pace(&self, unit: &Tested) -> Option<f64> {
        self.pace_with_error(unit).map(|found| found.0)
    }

    /// The pace, and its relative standard error if the readings give one.
    fn pace_with_error(&self, unit: &Tested) -> Option<(f64, f64)> {
        let residuals = |pace: &[f64]| {
            self.model
                .residuals(&self.solution.parameters, pace[0], &[*unit])
        };
        let solution = self.model.method.solve(&residuals, &[1.0])?;
        let pace = solution.parameters[0];
        let mut error = solution.error_of(|p| p[0]).unwrap_or(0.0) / pace;
        // Where levels count from the first reading, its noise shifts them all alike.
        if unit.history.level_pct()[0] == 0.0 {
            let pairs = residuals(&[pace])
                .into_iter()
                .zip(residuals(&[1.001 * pace]));
            let slopes: Vec<f64> = pairs.map(|(at, beyond)| beyond - at).collect();
            let shared = slopes.iter().sum::<f64>().powi(2) / cost(&slopes);
            error *= (1.0 + shared.max(0.0)).sqrt();
        }
        (pace > 0.0 && unit.history.last_h() > 0.0).then_some((pace, error))
    }

    fn level_with(
        &self,
        parameters: &[f64],
        pace: f64,
        time_h: f64,
        temperature_c: Option<f64>,
    ) -> f64 {
        let time = self.model.time(parameters, time_h, temperature_c);
        self.model
            .method
            .law
            .level_at(self.model.response(parameters, pace, time))
    }
}
