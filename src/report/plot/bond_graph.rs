//! Drawing a bond graph, with half-arrows and causal strokes.

use super::colour::{BLUE, INK};
use super::layout::{self, Place};
use super::svg::{MIDDLE, Point, Svg, fitted, outline, stroke, text_width};
use super::{FULL_WIDTH, Figure, frame};
use crate::analysis::results::{CausalBond, GraphElement};
use crate::report::csv::Csv;

/// The size of a cell of the grid, in pixels.
const CELL: Point = (94.0, 80.0);
/// For text of the usual size; names are set smaller, and so fit a cell.
const NAME_ROOM: f64 = 108.0;

/// Elements laid out once, so that every switch state is drawn alike.
pub struct BondGraph<'a> {
    elements: &'a [GraphElement],
    places: Vec<Place>,
}

impl<'a> BondGraph<'a> {
    pub fn new(elements: &'a [GraphElement], bonds: &[CausalBond]) -> Self {
        let ends: Vec<_> = bonds.iter().map(|bond| (bond.from, bond.to)).collect();
        let source = elements
            .iter()
            .position(|element| element.kind.starts_with('S'));
        let is_store = |element: usize| matches!(&elements[element].kind[..], "C" | "I");
        let places = layout::places(elements.len(), &ends, source.unwrap_or(0), &is_store);
        Self { elements, places }
    }

    /// Draws the graph with the causality of `bonds`, for files called `name`.
    pub fn figure(&self, name: &str, title: &str, bonds: &[CausalBond]) -> Figure {
        let span = |along: fn(&Place) -> i32| {
            f64::from(self.places.iter().map(along).max().unwrap_or(0) + 1)
        };
        let size = (
            span(|place| place.0) * CELL.0,
            span(|place| place.1) * CELL.1,
        );
        let mut svg = Svg::new(size.0.max(FULL_WIDTH), 0.0);
        let corner = (
            (svg.width - size.0) / 2.0,
            frame::title(&mut svg, title) - 10.0,
        );
        svg.height = corner.1 + size.1 - 10.0;
        let centre = |element: usize| {
            let (column, row) = self.places[element];
            (
                corner.0 + (f64::from(column) + 0.5) * CELL.0,
                corner.1 + (f64::from(row) + 0.5) * CELL.1,
            )
        };

        let (mut arrows, mut strokes) = (String::new(), String::new());
        let mut data = Csv::new(&["From", "To", "Causal stroke at"]);
        for bond in bonds {
            let ends = [bond.from, bond.to, bond.stroke];
            data.row(ends.map(|end| (&self.elements[end].name).into()));
            let (from, to) = (centre(bond.from), centre(bond.to));
            let tail = edge_of(&self.elements[bond.from], from, to);
            let head = edge_of(&self.elements[bond.to], to, from);
            let (arrow, stroke) = marks(tail, head, bond.stroke == bond.to);
            arrows += &outline(&arrow);
            strokes += &outline(&stroke);
        }
        svg.path(&arrows, &stroke(INK, 1.4));
        svg.path(&strokes, &stroke(BLUE, 2.2));
        for (index, element) in self.elements.iter().enumerate() {
            let (x, y) = centre(index);
            let symbol = format!(r#"{MIDDLE} font-size="16" font-weight="bold""#);
            svg.text((x, y - 1.0), &element.kind, NAME_ROOM, &symbol);
            let small = format!(r##"{MIDDLE} font-size="10" fill="#565e67""##);
            svg.text((x, y + 13.0), &element.name, NAME_ROOM, &small);
        }
        Figure::new(name, svg, title, data)
    }
}

/// Where the line from an element's `centre` towards `target` leaves its symbol and its name.
fn edge_of(element: &GraphElement, centre: Point, target: Point) -> Point {
    let (dx, dy) = (target.0 - centre.0, target.1 - centre.1);
    let half_symbol = text_width(&element.kind) * 0.7 + 6.0;
    // The name lies under the symbol, so only a bond that goes down has to clear it.
    let half_name = text_width(&fitted(&element.name, NAME_ROOM)) * 0.42 + 4.0;
    let (half_width, half_height) = match dy > 0.0 {
        true => (
            half_symbol.max(half_name),
            23.0 + 3.0 * f64::from(dx != 0.0),
        ),
        false => (half_symbol, 14.0),
    };
    let share = f64::min(half_width / dx.abs(), half_height / dy.abs()).min(0.4);
    (centre.0 + share * dx, centre.1 + share * dy)
}

/// A bond's line with its half-arrow at `head`, and its causal stroke.
fn marks(tail: Point, head: Point, is_stroke_at_head: bool) -> ([Point; 3], [Point; 2]) {
    let length = (head.0 - tail.0).hypot(head.1 - tail.1).max(1.0);
    let along = ((head.0 - tail.0) / length, (head.1 - tail.1) / length);
    // The barb is above a level bond, clear of the names, and to the right of an upright one.
    let is_flipped = along.0 < 0.0 || (along.0 == 0.0 && along.1 < 0.0);
    let side = if is_flipped {
        (-along.1, along.0)
    } else {
        (along.1, -along.0)
    };
    let near = |(x, y): Point, back: f64, out: f64| {
        (
            x - back * along.0 + out * side.0,
            y - back * along.1 + out * side.1,
        )
    };
    let at = if is_stroke_at_head { head } else { tail };
    (
        [tail, head, near(head, 11.0, 6.0)],
        [near(at, 0.0, -6.5), near(at, 0.0, 6.5)],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_half_arrow_is_at_the_head_and_the_stroke_at_either_end() {
        let (tail, head) = ((0.0, 0.0), (50.0, 0.0));
        let (arrow, stroke) = marks(tail, head, true);
        assert_eq!(arrow, [tail, head, (39.0, -6.0)]);
        assert_eq!(stroke, [(50.0, 6.5), (50.0, -6.5)]);
        assert_eq!(marks(tail, head, false).1, [(0.0, 6.5), (0.0, -6.5)]);
    }
}
