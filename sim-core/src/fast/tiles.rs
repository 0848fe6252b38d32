//! Interpolates the statistics of a costly circuit over its few changing parameters.
//!
//! The logarithms of the parameters are covered by tiles, each a Chebyshev polynomial made when a
//! sample first enters it. A tile is checked against solves between its nodes; one that misses is
//! split, and in the smallest that miss, as around a change of conduction mode, samples are solved.
//! A tile depends on the nominal circuit alone, so results do not depend on who made it.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{Circuit, Demand, Solver, WarmStart};
use crate::Statistic;

const MOST_AXES: usize = 4;
const NODES: usize = 6;
/// The width of the largest tiles: a factor of two.
const WIDTH: f64 = std::f64::consts::LN_2;
const MOST_SPLITS: u8 = 3;
/// The error allowed in each statistic at the checked points.
const BOUND: f64 = 1e-5;
/// A diagonal is longer than an edge, so even a smooth statistic errs more along it.
const DIAGONAL_BOUND: f64 = 1e-4;

/// The number of splits, and the position along each axis.
type Key = (u8, [i32; MOST_AXES]);
/// The statistics at each node, or `None` if they do not interpolate well.
type Tile = Arc<OnceLock<Option<Vec<f64>>>>;

pub(crate) struct Tiles {
    axes: Vec<usize>,
    nominal: Vec<f64>,
    warm: WarmStart,
    demand: Demand,
    made: Mutex<HashMap<Key, Tile>>,
    solves: AtomicU64,
}

impl Tiles {
    /// `None` if the circuit is cheap, or has too many changing parameters.
    pub fn new(
        circuit: &Circuit,
        demand: &Demand,
        nominal: &[f64],
        warm: &WarmStart,
    ) -> Option<Self> {
        let axes = circuit.parameters();
        let suits = circuit.commutates()
            && axes.len() <= MOST_AXES
            && axes.iter().all(|&var| nominal[var] != 0.0);
        suits.then(|| Self {
            axes,
            nominal: nominal.to_vec(),
            warm: warm.clone(),
            demand: demand.clone(),
            made: Mutex::default(),
            solves: AtomicU64::new(0),
        })
    }

    /// Whether this many plain lifetimes would take more solves than their tiles.
    pub fn pay_for(&self, lifetimes: usize) -> bool {
        lifetimes >= 8_usize.pow(self.axes.len() as u32)
    }

    /// The solves spent on making and checking tiles.
    pub fn solves(&self) -> u64 {
        self.solves.load(Ordering::Relaxed)
    }

    fn make(&self, circuit: &Circuit, (splits, position): Key) -> Option<Vec<f64>> {
        let (mut solver, mut warm, mut vars) = (
            Solver::new(circuit),
            self.warm.clone(),
            self.nominal.clone(),
        );
        let mut solve = |place: &[f64], into: &mut Vec<f64>| {
            for (axis, &var) in self.axes.iter().enumerate() {
                let along = (f64::from(position[axis]) + 0.5 * (place[axis] + 1.0))
                    / f64::from(1 << splits);
                vars[var] = self.nominal[var] * ((along - 0.5) * WIDTH).exp();
            }
            self.solves.fetch_add(1, Ordering::Relaxed);
            solver.solve(&self.demand, &mut vars, &mut warm).ok()?;
            into.extend(self.demand.vars().map(|var| vars[var]));
            Some(())
        };
        let axes = self.axes.len();
        let (mut values, mut solved, mut interpolated) = (Vec::new(), Vec::new(), Vec::new());
        let corners =
            (0..1 << axes).map(|index| digits(index, 2).map(|digit| 2.0 * digit as f64 - 1.0));
        // A kink crosses some diagonal, where it is found at a fraction of a large tile's cost.
        for corner in corners
            .clone()
            .take(if axes > 2 { 1 << (axes - 1) } else { 0 })
        {
            values.clear();
            for along in (0..NODES).map(node) {
                solve(&corner.map(|x| x * along), &mut values)?;
            }
            solved.clear();
            solve(&corner, &mut solved)?;
            interpolate(&values, &[1.0], &mut interpolated);
            if !self.agree(&solved, &interpolated, DIAGONAL_BOUND) {
                return None;
            }
        }
        values.clear();
        for index in 0..NODES.pow(axes as u32) {
            solve(&digits(index, NODES).map(node), &mut values)?;
        }
        // The error of Chebyshev interpolation peaks at the ends, at ±½ and in the middle.
        let places = corners.flat_map(|corner| [corner, corner.map(|x| 0.5 * x)]);
        for place in places.chain([[0.0; MOST_AXES]]) {
            solved.clear();
            solve(&place, &mut solved)?;
            interpolate(&values, &place[..axes], &mut interpolated);
            if !self.agree(&solved, &interpolated, BOUND) {
                return None;
            }
        }
        Some(values)
    }

    fn agree(&self, solved: &[f64], interpolated: &[f64], bound: f64) -> bool {
        let wanted = &self.demand.wanted;
        wanted
            .iter()
            .enumerate()
            .all(|(index, (_, channel, statistic))| {
                let beside =
                    |other: Statistic| wanted.iter().position(|w| w.1 == *channel && w.2 == other);
                let error = interpolated[index] - solved[index];
                // A mean of zero, such as a capacitor's current, is judged against the waveform's
                // size.
                let ripple = beside(Statistic::Variance).map_or(0.0, |at| solved[at].sqrt());
                let level = beside(Statistic::Mean).map_or(0.0, |at| solved[at].abs());
                let floor = match statistic {
                    Statistic::Variance | Statistic::Weighted(_) => (1e-9 * level).powi(2),
                    _ => ripple,
                };
                let swing_agrees = beside(Statistic::Min)
                    .filter(|_| *statistic == Statistic::Max)
                    .is_none_or(|min| {
                        let swing_error = error - (interpolated[min] - solved[min]);
                        swing_error.abs() <= bound * (solved[index] - solved[min] + 1e-9 * level)
                    });
                error.abs() <= bound * solved[index].abs().max(floor) && swing_agrees
            })
    }
}

fn digits(index: usize, base: usize) -> [usize; MOST_AXES] {
    std::array::from_fn(|axis| index / base.pow(axis as u32) % base)
}

fn node(index: usize) -> f64 {
    (PI * (index as f64 + 0.5) / NODES as f64).cos()
}

/// Contracts the table of values one axis at a time, the last first.
fn interpolate(values: &[f64], place: &[f64], out: &mut Vec<f64>) {
    static BASIS: OnceLock<[(f64, f64); NODES]> = OnceLock::new();
    let basis = BASIS.get_or_init(|| {
        let others = |i: usize| (0..NODES).filter(move |&j| j != i);
        std::array::from_fn(|i| {
            (
                node(i),
                others(i)
                    .map(|j| node(i) - node(j))
                    .product::<f64>()
                    .recip(),
            )
        })
    });
    let weights = |x: f64| -> [f64; NODES] {
        std::array::from_fn(|i| {
            let others = basis.iter().enumerate().filter(|(j, _)| *j != i);
            others.fold(basis[i].1, |weight, (_, other)| weight * (x - other.0))
        })
    };
    let add_layers = |sum: &mut [f64], layers: &[f64], weights: &[f64]| {
        for (layer, weight) in layers.chunks_exact(sum.len().max(1)).zip(weights) {
            sum.iter_mut()
                .zip(layer)
                .for_each(|(sum, value)| *sum += weight * value);
        }
    };
    out.clear();
    let Some((&last, earlier)) = place.split_last() else {
        return out.extend_from_slice(values);
    };
    out.resize(values.len() / NODES, 0.0);
    add_layers(out, values, &weights(last));
    for weights in earlier.iter().rev().map(|&x| weights(x)) {
        let stride = out.len() / NODES;
        let (sum, rest) = out.split_at_mut(stride);
        sum.iter_mut().for_each(|sum| *sum *= weights[0]);
        add_layers(sum, rest, &weights[1..]);
        out.truncate(stride);
    }
}

/// One thread's view of the tiles.
pub(crate) struct TileReader<'a> {
    tiles: &'a Tiles,
    circuit: &'a Circuit,
    known: HashMap<Key, Tile>,
    values: Vec<f64>,
}

impl<'a> TileReader<'a> {
    pub fn new(tiles: &'a Tiles, circuit: &'a Circuit) -> Self {
        Self {
            tiles,
            circuit,
            known: HashMap::new(),
            values: Vec::new(),
        }
    }

    /// Each statistic's variable and value, unless the circuit must be solved here.
    pub fn read(&mut self, vars: &[f64]) -> Option<impl Iterator<Item = (usize, f64)> + use<'_>> {
        let tiles = self.tiles;
        let mut along = [0.0; MOST_AXES];
        for (along, &var) in along.iter_mut().zip(&tiles.axes) {
            *along = Some((vars[var] / tiles.nominal[var]).ln() / WIDTH + 0.5)
                .filter(|x| x.is_finite())?;
        }
        for splits in 0..=MOST_SPLITS {
            let scaled = along.map(|along| along * f64::from(1 << splits));
            let key = (splits, scaled.map(|x| x.floor() as i32));
            let tile = self.known.entry(key).or_insert_with(|| {
                tiles
                    .made
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .entry(key)
                    .or_default()
                    .clone()
            });
            if let Some(values) = tile.get_or_init(|| tiles.make(self.circuit, key)) {
                let place: [f64; MOST_AXES] =
                    std::array::from_fn(|axis| 2.0 * (scaled[axis] - f64::from(key.1[axis])) - 1.0);
                interpolate(values, &place[..tiles.axes.len()], &mut self.values);
                return Some(tiles.demand.vars().zip(self.values.iter().copied()));
            }
        }
        None
    }
}
