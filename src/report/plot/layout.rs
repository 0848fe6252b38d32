//! Placing the elements of a bond graph on a grid.
//!
//! As in a textbook, the path from the first source to the farthest store of energy runs across
//! the page, here folded to its width, and the rest hangs from it. Annealing then shortens bonds
//! and undoes crossings.

use std::collections::{HashMap, VecDeque};

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::thin::distance;

/// A column and a row.
pub(super) type Place = (i32, i32);

/// The pairs of bonds that annealing may compare, which bounds its time.
const EFFORT: usize = 12_000_000;
const ROWS_PER_FOLD: i32 = 4;
/// A layout replaces another only if it costs less than this share of it.
const CLEARLY: f64 = 0.97;

/// A place for each of `count` elements, starting at column and row 0. The same graph always gets
/// the same places.
pub(super) fn places(
    count: usize,
    bonds: &[(usize, usize)],
    source: usize,
    is_store: &dyn Fn(usize) -> bool,
) -> Vec<Place> {
    let mut neighbours = vec![Vec::new(); count];
    for &(from, to) in bonds {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    let mut grid = Grid {
        bonds,
        neighbours: &neighbours,
        columns: ((1.6 * count as f64).sqrt() as i32).max(10),
        places: vec![None; count],
        taken: HashMap::new(),
    };
    for start in [source].into_iter().chain(0..count) {
        if grid.places.get(start) == Some(&None) {
            grid.lay_out_from(start, is_store);
        }
    }
    grid.anneal(source);
    let places: Vec<Place> = grid.places.into_iter().flatten().collect();
    let left = places.iter().map(|place| place.0).min().unwrap_or(0);
    let top = places.iter().map(|place| place.1).min().unwrap_or(0);
    places.iter().map(|(x, y)| (x - left, y - top)).collect()
}

#[derive(Clone)]
struct Grid<'a> {
    bonds: &'a [(usize, usize)],
    neighbours: &'a [Vec<usize>],
    columns: i32,
    places: Vec<Option<Place>>,
    taken: HashMap<Place, usize>,
}

impl Grid<'_> {
    fn put(&mut self, element: usize, place: Place) {
        self.places[element] = Some(place);
        self.taken.insert(place, element);
    }

    /// The elements joined to `starts`, nearest first, each with the one that leads to it.
    fn reach(&self, starts: &[usize]) -> Vec<(usize, usize)> {
        let mut is_seen = vec![false; self.places.len()];
        starts.iter().for_each(|&start| is_seen[start] = true);
        let (mut found, mut queue) = (Vec::new(), VecDeque::from(starts.to_vec()));
        while let Some(parent) = queue.pop_front() {
            for &element in &self.neighbours[parent] {
                if !std::mem::replace(&mut is_seen[element], true) {
                    found.push((element, parent));
                    queue.push_back(element);
                }
            }
        }
        found
    }

    /// Places the piece of the graph that holds `start`, below what is already placed.
    fn lay_out_from(&mut self, start: usize, is_store: &dyn Fn(usize) -> bool) {
        let reached = self.reach(&[start]);
        let store = reached.iter().rfind(|found| is_store(found.0));
        let mut spine = vec![store.or(reached.last()).map_or(start, |found| found.0)];
        for &(element, parent) in reached.iter().rev() {
            if spine.last() == Some(&element) {
                spine.push(parent);
            }
        }
        spine.reverse();

        let top = self
            .taken
            .keys()
            .map(|place| place.1 + 3)
            .max()
            .unwrap_or(0);
        let is_folded = spine.len() as i32 > self.columns;
        // A folded spine keeps clear of the sides, for what hangs from its turns.
        let (margin, run) = if is_folded {
            (1, self.columns - 2)
        } else {
            (0, self.columns)
        };
        for (step, &element) in (0..).zip(&spine) {
            let period = run + ROWS_PER_FOLD - 1;
            let (fold, along) = (step / period, step % period);
            let (across, down) = (along.min(run - 1), (along - run + 1).max(0));
            let across = if fold % 2 == 0 {
                across
            } else {
                run - 1 - across
            };
            self.put(
                element,
                (margin + across, top + fold * ROWS_PER_FOLD + down),
            );
        }
        for (element, parent) in self.reach(&spine) {
            self.put_near(element, self.places[parent].unwrap_or_default());
        }
    }

    fn put_near(&mut self, element: usize, (x, y): Place) {
        for reach in 2.. {
            let around =
                (-reach..=reach).flat_map(|dx| (-reach..=reach).map(move |dy| (x + dx, y + dy)));
            let free: Vec<_> = around
                .filter(|place| self.is_inside(*place) && !self.taken.contains_key(place))
                .collect();
            let costs = free.into_iter().map(|place| {
                self.places[element] = Some(place);
                (self.cost(element), place)
            });
            if let Some((_, place)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
                return self.put(element, place);
            }
        }
    }

    fn is_inside(&self, place: Place) -> bool {
        (0..self.columns).contains(&place.0)
    }

    /// How untidy the surroundings of an element are.
    fn cost(&self, element: usize) -> f64 {
        let Some(here) = self.places[element] else {
            return 0.0;
        };
        let ends = |&(from, to): &(usize, usize)| self.places[from].zip(self.places[to]);
        let others = || {
            self.bonds
                .iter()
                .filter(|(a, b)| *a != element && *b != element)
                .filter_map(ends)
        };
        let mut cost = 12.0 * others().filter(|&(from, to)| is_on(here, from, to)).count() as f64;
        for there in self.neighbours[element]
            .iter()
            .filter_map(|&other| self.places[other])
        {
            let (dx, dy) = (f64::from(there.0 - here.0), f64::from(there.1 - here.1));
            let slant = if dx == 0.0 || dy == 0.0 { 0.0 } else { 0.5 };
            let covered = self
                .places
                .iter()
                .flatten()
                .filter(|&&place| is_on(place, here, there));
            let crossed = others().filter(|&other| do_cross((here, there), other));
            cost += (dx * dx + dy * dy).sqrt() + slant;
            cost += 12.0 * covered.count() as f64 + 5.0 * crossed.count() as f64;
        }
        cost
    }

    /// The whole cost, with a little more for each element to the left of the source.
    fn total_cost(&self, source: usize) -> f64 {
        let column = self
            .places
            .get(source)
            .copied()
            .flatten()
            .map_or(0, |place| place.0);
        let behind = self.taken.keys().filter(|place| place.0 < column).count();
        let costs = (0..self.places.len()).map(|element| self.cost(element));
        costs.sum::<f64>() + 0.4 * behind.min(8) as f64
    }

    /// Exchanges whatever is at two places.
    fn exchange(&mut self, a: Place, b: Place) {
        for (element, place) in [(self.taken.remove(&a), b), (self.taken.remove(&b), a)] {
            if let Some(element) = element {
                self.put(element, place);
            }
        }
    }

    /// Keeps the tidiest of several trials, each of which must clearly beat the textbook's layout.
    fn anneal(&mut self, source: usize) {
        let count = self.places.len();
        let all_moves = EFFORT / (4 * self.bonds.len() + 1);
        let moves = all_moves.min(600 * count);
        let first = self.clone();
        let mut best = self.total_cost(source);
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for trial in 0..(all_moves / moves.max(1)).min(8) {
            // No bond is shorter than one cell, and each counts at both its ends.
            if CLEARLY * best <= 2.0 * self.bonds.len() as f64 {
                return;
            }
            let mut grid = first.clone();
            // The first trial only polishes, which is all that a large graph has time for.
            let heat = if trial == 0 { 0.15 } else { 1.2 };
            for step in 0..moves {
                grid.try_move(&mut random, heat * (1.0 - step as f64 / moves as f64));
            }
            let cost = grid.total_cost(source);
            if cost < CLEARLY * best {
                (*self, best) = (grid, cost);
            }
        }
    }

    fn try_move(&mut self, random: &mut ChaCha8Rng, heat: f64) {
        let element = random.random_range(0..self.places.len());
        let neighbours = &self.neighbours[element];
        let guide = neighbours.get(random.random_range(0..=neighbours.len()));
        let (Some(from), Some((x, y))) = (
            self.places[element],
            self.places[*guide.unwrap_or(&element)],
        ) else {
            return;
        };
        let reach = if random.random_ratio(1, 5) { 3 } else { 1 };
        let to = (
            x + random.random_range(-reach..=reach),
            y + random.random_range(-reach..=reach),
        );
        if to == from || !self.is_inside(to) {
            return;
        }
        let other = self.taken.get(&to).copied();
        let cost = |grid: &Self| grid.cost(element) + other.map_or(0.0, |other| grid.cost(other));
        let before = cost(self);
        self.exchange(from, to);
        if cost(self) - before >= -heat * random.random::<f64>().ln() {
            self.exchange(from, to);
        }
    }
}

/// Whether the label at `place` would lie on the bond between two others.
fn is_on(place: Place, from: Place, to: Place) -> bool {
    let is_between = |at: i32, a: i32, b: i32| a.min(b) <= at && at <= a.max(b);
    let point = |(x, y): Place| (f64::from(x), f64::from(y));
    is_between(place.0, from.0, to.0)
        && is_between(place.1, from.1, to.1)
        && ![from, to].contains(&place)
        && distance(point(place), point(from), point(to)) < 0.4
}

fn do_cross(a: (Place, Place), b: (Place, Place)) -> bool {
    let side = |(from, to): (Place, Place), (x, y): Place| {
        ((to.0 - from.0) * (y - from.1) - (to.1 - from.1) * (x - from.0)).signum()
    };
    side(a, b.0) * side(a, b.1) < 0 && side(b, a.0) * side(b, a.1) < 0
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// Lays out a graph, checks that nothing overlaps or crosses, and returns the places.
    fn tidy(count: usize, bonds: &[(usize, usize)]) -> Vec<Place> {
        let places = places(count, bonds, 0, &|_| false);
        assert_eq!(places.iter().collect::<HashSet<_>>().len(), count);
        let ends: Vec<_> = bonds.iter().map(|&(a, b)| (places[a], places[b])).collect();
        for &bond in &ends {
            assert!(
                !ends.iter().any(|&other| do_cross(bond, other)),
                "{places:?}"
            );
            assert!(
                !places.iter().any(|&at| is_on(at, bond.0, bond.1)),
                "{places:?}"
            );
        }
        places
    }

    #[test]
    fn a_converter_runs_from_left_to_right() {
        let spine = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6)];
        let hanging = [(2, 7), (2, 8), (4, 9), (5, 10)];
        let places = tidy(11, &[&spine[..], &hanging].concat());
        assert!((0..5).all(|n| places[n + 1] == (places[n].0 + 1, places[n].1)));
    }

    #[test]
    fn a_long_ladder_is_folded_to_the_page() {
        let rungs = (0..100).flat_map(|n| [(2 * n, 2 * n + 2), (2 * n, 2 * n + 1)]);
        let places = tidy(201, &rungs.collect::<Vec<_>>());
        assert!(places.iter().all(|&(x, y)| x < 20 && y < 30));
    }

    #[test]
    fn a_loop_and_a_separate_piece_both_find_room() {
        tidy(9, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (6, 7)]);
        tidy(0, &[]);
    }
}
