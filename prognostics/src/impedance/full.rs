//! Fitting `m1`, whose twelve elements no sweep can all tell apart.
//!
//! The fit starts from the totals and frees more only while each addition earns its place by
//! Schwarz's criterion. What stays tied is said.

use std::f64::consts::TAU;

use super::guess::{Has, guesses, time_constants};
use super::{Circuit, CircuitFit, Point, estimate, values};
use crate::least_squares::Solution;

/// As in a scenario's `m1`.
const CATHODE_OVER_ANODE: f64 = 10.0;
/// An element that is left out is this many times too large or too small to be seen.
const UNSEEN: f64 = 1e9;

#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    /// The sum of the six plain resistors, and of `re` too until that is freed.
    Series,
    Capacitance,
    Inductance,
    AnodeLeak,
    Electrolyte,
    Stray,
    CathodeLeak,
    FoilRatio,
}
use Unknown::*;

/// The unknowns that are free, in order.
#[derive(Clone)]
struct Form<'a> {
    free: Vec<Unknown>,
    circuit: &'a Circuit,
    /// Values that hide a parallel resistor and a parallel capacitor.
    open_ohms: f64,
    open_farads: f64,
}

impl Form<'_> {
    fn element(&self, values: &[f64], name: &str) -> f64 {
        let get = |unknown| Some(values[self.free.iter().position(|free| *free == unknown)?]);
        let (series, capacitance) = (values[0], values[1]);
        let ratio = get(FoilRatio).unwrap_or(CATHODE_OVER_ANODE);
        let anode_leak = get(AnodeLeak).unwrap_or(self.open_ohms);
        let in_series = if get(Electrolyte).is_some() { 6.0 } else { 7.0 };
        match name {
            "esr" => series + get(Electrolyte).unwrap_or(0.0),
            "capacitance" => capacitance,
            "caf" => capacitance * (1.0 + ratio.recip()),
            "ccf" => capacitance * (1.0 + ratio),
            "rafp" => anode_leak,
            "rcfp" => get(CathodeLeak).unwrap_or(anode_leak),
            "re" => get(Electrolyte).unwrap_or(series / in_series),
            "ce" => get(Stray).unwrap_or(self.open_farads),
            "esl" => get(Inductance).unwrap_or(0.0),
            _ => series / in_series,
        }
    }

    fn elements(&self, values: &[f64]) -> Vec<f64> {
        let names = self.circuit.impedance.elements().iter();
        names.map(|name| self.element(values, name)).collect()
    }

    fn solve(&self, points: &[Point], starts: Vec<Vec<f64>>) -> Option<Solution> {
        self.circuit
            .solve(points, &|values| self.elements(values), starts)
    }

    /// Starts for one addition: the values found so far, followed by trials of the new ones.
    fn starts(&self, added: Unknown, found: &[f64], points: &[Point]) -> Vec<Vec<f64>> {
        let with = |new: &[f64]| [found, new].concat();
        let constants = time_constants(points);
        match added {
            AnodeLeak => constants.map(|tau| with(&[tau / found[1]])).collect(),
            Electrolyte => {
                let half = found[0] / 2.0;
                let halved = |tau: f64| [&[half], &found[1..], &[half, tau / half]].concat();
                constants.map(halved).collect()
            }
            _ => {
                let leak = self.element(found, "rafp");
                let trials = [(0.1, 2.0), (1.0, 2.0), (0.1, 30.0), (10.0, 10.0)];
                trials
                    .map(|(factor, ratio)| with(&[factor * leak, ratio]))
                    .into()
            }
        }
    }
}

pub(super) fn fit(circuit: &Circuit, points: &[Point]) -> Option<CircuitFit> {
    let largest_ohms = points
        .iter()
        .map(|point| point.1.norm())
        .fold(0.0, f64::max);
    let mut form = Form {
        free: [Series, Capacitance]
            .into_iter()
            .chain(circuit.esl.then_some(Inductance))
            .collect(),
        circuit,
        open_ohms: UNSEEN * largest_ohms,
        open_farads: (UNSEEN * TAU * points[points.len() - 1].0 * largest_ohms).recip(),
    };
    let has = Has {
        capacitor: true,
        inductor: circuit.esl,
        pair: false,
    };
    let totals = guesses(points, has).into_iter().map(|guess| {
        [guess.resistance, guess.capacitance, guess.inductance][..form.free.len()].to_vec()
    });
    let mut solution = form.solve(points, totals.collect())?;
    // A strong leak hides the totals from a fit without it, so it has starts of its own.
    let leaky = guesses(
        points,
        Has {
            capacitor: false,
            pair: true,
            ..has
        },
    );
    let leaky = leaky.iter().map(|guess| {
        let totals = [guess.resistance, guess.pair_capacitance, guess.inductance];
        [&totals[..form.free.len()], &[guess.pair_resistance / 2.0]].concat()
    });
    let mut leaky: Vec<Vec<f64>> = leaky.collect();
    let count = 2.0 * points.len() as f64;
    for added in [
        &[AnodeLeak][..],
        &[Electrolyte, Stray],
        &[CathodeLeak, FoilRatio],
    ] {
        if (added[0] == CathodeLeak && !form.free.contains(&AnodeLeak))
            || solution.freedom <= added.len()
        {
            continue;
        }
        let mut starts = form.starts(added[0], &values(&solution.parameters), points);
        starts.append(&mut leaky);
        let mut richer = form.clone();
        richer.free.extend(added);
        let price = added.len() as f64 * count.ln();
        let pays = |new: &Solution| count * (solution.cost / new.cost).ln() > price;
        if let Some(better) = richer.solve(points, starts).filter(pays) {
            (form, solution) = (richer, better);
        }
    }
    Some(describe(&form, &solution, points))
}

fn describe(form: &Form, solution: &Solution, points: &[Point]) -> CircuitFit {
    let is_free = |unknown| form.free.contains(&unknown);
    let mut names = vec!["esr", "capacitance"];
    let mut doubts = Vec::new();
    if is_free(Electrolyte) {
        names.extend(["re", "ce"]);
        doubts.push("ral, raf, raot, rcot, rcf and rcl are in series and cannot be told apart: their sum is esr less re");
    } else {
        doubts.push("ral, raf, raot, re, rcot, rcf and rcl cannot be told apart: esr is their sum, and ce is not seen");
    }
    if is_free(FoilRatio) {
        names.extend(["caf", "rafp", "ccf", "rcfp"]);
        doubts.push("which of the two foils is the anode cannot be told from a sweep");
    } else if is_free(AnodeLeak) {
        names.extend(["rafp", "rcfp"]);
        doubts.push("caf and ccf cannot be told apart, nor can rafp and rcfp: capacitance is the foils' in series, with ccf taken as 10 caf and rcfp as rafp");
    } else {
        doubts.push("caf and ccf cannot be told apart: capacitance is theirs in series, and rafp and rcfp are too large to be seen");
    }
    names.extend(is_free(Inductance).then_some("esl"));
    let parameter = |name| estimate(solution, name, |values| form.element(values, name));
    let elements = form.elements(&values(&solution.parameters));
    let mut fit = CircuitFit::new(
        names.into_iter().map(parameter).collect(),
        solution,
        elements,
        points,
    );
    fit.doubts = doubts.into_iter().map(str::to_owned).collect();
    fit
}
