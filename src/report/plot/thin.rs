//! Leaving out the points that would not change a plot.

use std::collections::HashSet;

use super::svg::Point;

/// At most `most` indices below `all`, evenly spaced from the first to the last.
pub fn evenly(all: usize, most: usize) -> Vec<usize> {
    let kept = all.min(most);
    (0..kept)
        .map(|n| n * (all - 1) / (kept - 1).max(1))
        .collect()
}

/// Of each run of points in one column of pixels, keeps the first, lowest, highest and last, so
/// that no peak is lost. Then drops those that lie on the line between their neighbours.
pub(super) fn curve(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for run in points.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        let by_height = |a: &usize, b: &usize| run[*a].1.total_cmp(&run[*b].1);
        let mut chosen = vec![0, run.len() - 1];
        chosen.extend((0..run.len()).min_by(by_height));
        chosen.extend((0..run.len()).max_by(by_height));
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|index| run[index]));
    }
    straightened(&kept)
}

fn straightened(points: &[Point]) -> Vec<Point> {
    const TOLERANCE: f64 = 0.1;
    const LONGEST_SKIP: usize = 64;
    let mut kept = Vec::from_iter(points.first().copied());
    let mut anchor = 0;
    for next in 2..points.len() {
        let strays = |point: &Point| distance(*point, points[anchor], points[next]) > TOLERANCE;
        if next - anchor > LONGEST_SKIP || points[anchor + 1..next].iter().any(strays) {
            anchor = next - 1;
            kept.push(points[anchor]);
        }
    }
    kept.extend(points.last().filter(|_| points.len() > 1));
    kept
}

/// The distance of `point` from the segment between `from` and `to`.
pub(super) fn distance(point: Point, from: Point, to: Point) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let (px, py) = (point.0 - from.0, point.1 - from.1);
    let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
    let (ex, ey) = (px - along * dx, py - along * dy);
    (ex * ex + ey * ey).sqrt()
}

/// Keeps one marker in each square of a grid, which grows coarser until at most `most` are left.
/// A point far from the others is therefore always kept.
pub(super) fn markers(points: &[Point], most: usize) -> Vec<Point> {
    let mut kept = points.to_vec();
    let mut square = 0.5;
    loop {
        let mut taken = HashSet::new();
        kept.retain(|(x, y)| taken.insert(((x / square) as i64, (y / square) as i64)));
        if kept.len() <= most.max(1) {
            return kept;
        }
        square *= 1.5;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spike_one_point_wide_survives() {
        let mut points: Vec<Point> = (0..100_000)
            .map(|n| (f64::from(n) / 250.0, f64::from(n % 7)))
            .collect();
        points[54_321].1 = 200.0;
        points[777].1 = -50.0;
        for thinned in [curve(&points), markers(&points, 1600)] {
            assert!(thinned.len() <= 1600);
            assert!(thinned.contains(&points[54_321]) && thinned.contains(&points[777]));
        }
    }

    #[test]
    fn a_straight_line_needs_only_its_ends() {
        let points: Vec<Point> = (0..50).map(|n| (f64::from(n), f64::from(n))).collect();
        assert_eq!(curve(&points), [points[0], points[49]]);
    }
}
