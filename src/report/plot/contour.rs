//! The line along which a grid of values crosses zero, by marching squares.

use super::svg::Point;

/// The pieces of the line, in units of cells: `values[row][column]` holds at the middle of its
/// cell, which is `(column + 0.5, row + 0.5)`. The outer values hold out to the edge of the grid.
pub(super) fn crossings(values: &[Vec<f64>]) -> Vec<[Point; 2]> {
    let (rows, columns) = (values.len(), values.first().map_or(0, Vec::len));
    if columns == 0 {
        return Vec::new();
    }
    let along = |index: usize, count: usize| {
        let place = (index as f64 - 0.5).clamp(0.0, count as f64);
        (place, index.clamp(1, count) - 1)
    };
    let corner = |i: usize, j: usize| {
        let ((x, column), (y, row)) = (along(i, columns), along(j, rows));
        ((x, y), values[row][column])
    };
    let mut pieces = Vec::new();
    for (i, j) in (0..=columns).flat_map(|i| (0..=rows).map(move |j| (i, j))) {
        let corners = [
            corner(i, j),
            corner(i + 1, j),
            corner(i + 1, j + 1),
            corner(i, j + 1),
        ];
        if corners.iter().any(|corner| !corner.1.is_finite()) {
            continue;
        }
        let cuts: Vec<Point> = (0..4)
            .map(|side| (corners[side], corners[(side + 1) % 4]))
            .filter(|((_, a), (_, b))| (*a >= 0.0) != (*b >= 0.0))
            .map(|((from, a), (to, b))| {
                let share = a / (a - b);
                (
                    from.0 + share * (to.0 - from.0),
                    from.1 + share * (to.1 - from.1),
                )
            })
            .collect();
        pieces.extend(cuts.chunks_exact(2).map(|ends| [ends[0], ends[1]]));
    }
    pieces
}

/// As [`crossings`], but along the borders of cells, for grids with nothing between their values.
pub(super) fn borders(values: &[Vec<f64>]) -> Vec<[Point; 2]> {
    let mut pieces = Vec::new();
    for (row, line) in values.iter().enumerate() {
        for (column, value) in line.iter().enumerate() {
            let differs = |other: Option<&f64>| {
                other.is_some_and(|other| value.min(*other) < 0.0 && value.max(*other) >= 0.0)
            };
            let (x, y) = (column as f64 + 1.0, row as f64 + 1.0);
            if differs(line.get(column + 1)) {
                pieces.push([(x, y - 1.0), (x, y)]);
            }
            if differs(values.get(row + 1).and_then(|next| next.get(column))) {
                pieces.push([(x - 1.0, y), (x, y)]);
            }
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_contour_of_a_plane_is_its_straight_line() {
        let plane = |x: f64, y: f64| 2.0 * x + y - 7.3;
        let middles = [0.5, 1.5, 2.5, 3.5, 4.5];
        let values = middles.map(|y| middles.map(|x| plane(x, y)).to_vec());
        let ends = crossings(&values).concat();
        let inner: Vec<_> = ends
            .iter()
            .filter(|(_, y)| (0.5..=4.5).contains(y))
            .collect();
        assert!(inner.len() >= 10 && inner.len() == ends.len() - 2);
        assert!(inner.iter().all(|&&(x, y)| plane(x, y).abs() < 1e-12));
    }

    #[test]
    fn borders_part_cells_of_unlike_sign_and_skip_unknown_ones() {
        let values = [vec![1.0, -1.0], vec![1.0, f64::NAN]];
        assert_eq!(borders(&values), [[(1.0, 0.0), (1.0, 1.0)]]);
    }
}
