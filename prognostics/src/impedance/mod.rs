//! Fitting a capacitor's equivalent circuit to a sweep of its impedance.
//!
//! The circuit is evaluated by its compiled bond graph. Each point's error is taken relative to
//! the measured magnitude and the unknowns are logarithms, so no scale is special.

mod full;
mod guess;

use nalgebra::Complex;
use wearout_models::Impedance;

use crate::Error;
use crate::least_squares::{Estimate, Solution, cost, minimise};
use crate::statistics::thinned;
use guess::{Guess, Has, guesses};

/// A frequency in hertz, and the impedance there in ohms.
pub type Point = (f64, Complex<f64>);

/// The search for the best start uses no more points than this, and follows this many starts.
const SEARCH_POINTS: usize = 120;
const FOLLOWED_STARTS: usize = 4;
/// An element that the data do not see is kept within e to this power of 1 in SI units.
const LARGEST_LOG: f64 = 60.0;
/// An element whose standard error is this share of its value is not determined.
const LARGEST_RELATIVE_ERROR: f64 = 0.5;
/// No instrument is better than this, so a smaller error proves nothing more.
const FINEST_ERROR: f64 = 1e-7;
const POOR_ERROR: f64 = 0.05;

/// An equivalent circuit, ready to be fitted to any number of sweeps.
pub struct Circuit {
    model: String,
    esl: bool,
    impedance: Impedance,
}

/// A circuit fitted to one sweep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CircuitFit {
    /// Under their keys in a scenario. `esr` and `capacitance` come first.
    pub parameters: Vec<Estimate>,
    /// The root mean square of |measured − fitted| / |measured|.
    pub relative_error: f64,
    /// Reasons for doubt, in plain words.
    pub doubts: Vec<String>,
    elements: Vec<f64>,
}

/// From the values of the unknowns to those of the circuit's elements.
type Expand<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

fn values(logs: &[f64]) -> Vec<f64> {
    logs.iter()
        .map(|log| log.clamp(-LARGEST_LOG, LARGEST_LOG).exp())
        .collect()
}

impl Circuit {
    /// The models that can be fitted.
    pub const MODELS: &[&str] = &["m3", "leaky", "oxide", "m1"];

    /// Compiles one of [`Self::MODELS`], with or without a series inductance.
    pub fn new(model: &str, esl: bool) -> Result<Self, Error> {
        let compiled = Impedance::new(model, esl)
            .ok()
            .filter(|_| Self::MODELS.contains(&model));
        Ok(Self {
            model: model.to_owned(),
            esl,
            impedance: compiled.ok_or_else(|| Error::UnknownModel(model.to_owned()))?,
        })
    }

    /// The impedance of a fit that this circuit made.
    pub fn impedance(&self, fit: &CircuitFit, frequencies_hz: &[f64]) -> Vec<Complex<f64>> {
        self.impedance.at(&fit.elements, frequencies_hz)
    }

    /// Fits points whose frequencies are positive and rise. It needs no starting values.
    pub fn fit(&self, points: &[Point]) -> Result<CircuitFit, Error> {
        let is_sound =
            |(hertz, ohms): &Point| *hertz > 0.0 && (hertz * ohms.norm_sqr()).is_normal();
        if !points.iter().all(is_sound) || !points.is_sorted_by(|a, b| a.0 <= b.0) {
            return Err(Error::BadSweep);
        }
        let unknowns = match self.model.as_str() {
            "m1" => 2 + usize::from(self.esl),
            _ => self.impedance.elements().len(),
        };
        let (found, needed) = (points.len(), unknowns.div_ceil(2));
        if found < needed {
            return Err(Error::TooFewReadings { found, needed });
        }
        if points.iter().all(|point| point.1.im >= 0.0) {
            return Err(Error::NotACapacitor);
        }
        let fit = match self.model.as_str() {
            "m1" => full::fit(self, points),
            _ => self.fit_each_element(points),
        };
        let mut fit = fit.ok_or(Error::NoFit)?;
        self.add_doubts(&mut fit, points);
        Ok(fit)
    }

    fn fit_each_element(&self, points: &[Point]) -> Option<CircuitFit> {
        let names = self.impedance.elements();
        let is_leaky = self.model == "leaky";
        let has = Has {
            capacitor: !is_leaky,
            inductor: self.esl,
            pair: self.model != "m3",
        };
        let start = |guess: &Guess| {
            let value = |name: &&str| match *name {
                "esr" => guess.resistance,
                "esl" => guess.inductance,
                "capacitance" if !is_leaky => guess.capacitance,
                "capacitance" | "oxide_capacitance" => guess.pair_capacitance,
                _ => guess.pair_resistance,
            };
            names.iter().map(value).collect()
        };
        let starts = guesses(points, has).iter().map(start).collect();
        let solution = self.solve(points, &<[f64]>::to_vec, starts)?;
        let each = names.iter().enumerate();
        let parameters = each.map(|(k, name)| estimate(&solution, name, |values| values[k]));
        Some(CircuitFit::new(
            parameters.collect(),
            &solution,
            values(&solution.parameters),
            points,
        ))
    }

    /// Follows the most promising starts on a sample of the points, and the best of them on all.
    fn solve(&self, points: &[Point], expand: Expand, starts: Vec<Vec<f64>>) -> Option<Solution> {
        let residuals = |points: &[Point], logs: &[f64]| -> Vec<f64> {
            let hertz: Vec<f64> = points.iter().map(|point| point.0).collect();
            let fitted = self.impedance.at(&expand(&values(logs)), &hertz);
            let errors = points
                .iter()
                .zip(fitted)
                .map(|((_, z), fit)| (z - fit) / z.norm());
            errors.flat_map(|error| [error.re, error.im]).collect()
        };
        let sample = thinned(points, SEARCH_POINTS);
        let on_sample = |logs: &[f64]| residuals(&sample, logs);
        let logs = starts
            .iter()
            .map(|start| start.iter().map(|v| v.ln()).collect::<Vec<_>>());
        let mut ranked: Vec<_> = logs.map(|logs| (cost(&on_sample(&logs)), logs)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let followed = ranked.iter().take(FOLLOWED_STARTS);
        let found = followed.filter_map(|start| minimise(&on_sample, &start.1));
        let best = found.min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        let mut solution = minimise(&|logs| residuals(points, logs), &best.parameters)?;
        solution.cost = solution
            .cost
            .max(FINEST_ERROR.powi(2) * points.len() as f64);
        Some(solution)
    }

    fn add_doubts(&self, fit: &mut CircuitFit, points: &[Point]) {
        if fit.relative_error > POOR_ERROR {
            let resonates = points[points.len() - 1].1.im > 0.0;
            let remedy = match resonates && !self.esl {
                true => "the part turns inductive, so add a series inductance (--esl)",
                false => "try another model, or a narrower band (--from, --to)",
            };
            let error_pct = 100.0 * fit.relative_error;
            let model = &self.model;
            fit.doubts.push(format!(
                "poor fit: {model} is {error_pct:.0} % off on average; {remedy}"
            ));
        }
        for unknown in fit
            .parameters
            .iter()
            .filter(|parameter| parameter.se.is_none())
        {
            let name = unknown.name;
            fit.doubts.push(format!(
                "{name} is not determined by this sweep: do not rely on its value"
            ));
        }
    }
}

impl CircuitFit {
    fn new(
        parameters: Vec<Estimate>,
        solution: &Solution,
        elements: Vec<f64>,
        points: &[Point],
    ) -> Self {
        Self {
            parameters,
            relative_error: (solution.cost / points.len() as f64).sqrt(),
            doubts: Vec::new(),
            elements,
        }
    }
}

/// A function of the unknowns' values, under an element's name.
fn estimate(solution: &Solution, name: &'static str, function: impl Fn(&[f64]) -> f64) -> Estimate {
    let unit = match name {
        "esl" => "H",
        _ if name.starts_with('c') || name.ends_with("capacitance") => "F",
        _ => "Ω",
    };
    let mut estimate = solution.estimate((name, unit), true, |logs| function(&values(logs)));
    // At a bound nothing moves it, so its error comes out as zero.
    if !estimate
        .se
        .is_some_and(|se| se > 0.0 && se < LARGEST_RELATIVE_ERROR * estimate.value)
    {
        (estimate.se, estimate.interval) = (None, None);
    }
    estimate
}
