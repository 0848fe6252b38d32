//! What surrounds the data of a plot: its title, legend, ticks and grid.

use super::axis::Scale;
use super::svg::{END, MIDDLE, Point, START, Svg, outline, stroke, text_width};

pub(super) const RIGHT_MARGIN: f64 = 22.0;
pub(super) const BOTTOM_MARGIN: f64 = 44.0;
const LEGEND_ROW: f64 = 17.0;
const MOST_LEGEND_ROWS: f64 = 4.0;

/// Writes the title, and returns the height at which the rest may start.
pub(super) fn title(svg: &mut Svg, title: &str) -> f64 {
    let room = (svg.width - 8.0) * 0.8;
    svg.text(
        (4.0, 12.0),
        title,
        room,
        r#"font-size="14" font-weight="bold""#,
    );
    26.0
}

/// Draws a sample about a given point.
type Sample<'a> = Box<dyn Fn(&mut Svg, Point) + 'a>;

/// An entry of a legend.
pub(super) struct Key<'a> {
    pub label: &'a str,
    pub sample: Sample<'a>,
}

/// Sets `keys` in rows from the height `top`, and returns the height at which the rest may start.
pub(super) fn legend(svg: &mut Svg, top: f64, keys: &[Key]) -> f64 {
    const MORE: f64 = 90.0;
    let (mut x, mut row) = (4.0, 0.0);
    for (index, key) in keys.iter().enumerate() {
        let room = (text_width(key.label) + 1.0).min(svg.width - MORE - 50.0);
        let is_last_row = row + 1.0 == MOST_LEGEND_ROWS;
        if is_last_row && x + 26.0 + room + 14.0 + MORE > svg.width {
            let more = format!("and {} more", keys.len() - index);
            svg.text((x, top + (row + 0.5) * LEGEND_ROW), &more, MORE, START);
            break;
        }
        if x + 26.0 + room > svg.width {
            (x, row) = (4.0, row + 1.0);
        }
        let y = top + (row + 0.5) * LEGEND_ROW;
        (key.sample)(svg, (x + 10.0, y));
        svg.text((x + 26.0, y), key.label, room, START);
        x += 26.0 + room + 14.0;
    }
    top + (row + f64::from(!keys.is_empty())) * LEGEND_ROW + 8.0
}

/// The room that the ticks and the title of an upright axis need.
pub(super) fn left_margin(y: &Scale) -> f64 {
    let widths = y.ticks.iter().map(|(_, label)| text_width(label));
    widths.fold(28.0, f64::max).ceil() + 30.0
}

/// The rectangle that holds the data, with its axes.
pub(super) struct Frame {
    /// The top left corner.
    pub corner: Point,
    pub x: Scale,
    pub y: Scale,
}

impl Frame {
    /// The bottom right corner.
    pub fn far_corner(&self) -> Point {
        (self.corner.0 + self.x.length, self.corner.1 + self.y.length)
    }

    pub fn place(&self, x: f64, y: f64) -> Point {
        (
            self.corner.0 + self.x.offset(x),
            self.far_corner().1 - self.y.offset(y),
        )
    }

    /// The line across the frame at a value of the upright axis, or else up it at one of the level.
    pub fn line_at(&self, value: f64, is_level: bool) -> [Point; 2] {
        let (x, y) = (self.x.range, self.y.range);
        match is_level {
            true => [self.place(x.0, value), self.place(x.1, value)],
            false => [self.place(value, y.0), self.place(value, y.1)],
        }
    }

    pub fn draw_grid(&self, svg: &mut Svg) {
        let (mut minor, mut major) = (String::new(), String::new());
        for (scale, is_level) in [(&self.x, false), (&self.y, true)] {
            let line = |value| outline(&self.line_at(value, is_level));
            minor.extend(scale.minor_ticks().into_iter().map(line));
            major.extend(scale.ticks.iter().map(|tick| line(tick.0)));
        }
        svg.path(&minor, &stroke("#f1f3f5", 1.0));
        svg.path(&major, &stroke("#dfe3e7", 1.0));
    }

    /// Draws the axes with their ticks and titles, and ends the drawing below them.
    pub fn draw_axes(&self, svg: &mut Svg) {
        let ((left, top), (right, bottom)) = (self.corner, self.far_corner());
        let mut lines = outline(&[(left, top), (left, bottom), (right, bottom)]);
        for (value, label) in &self.x.ticks {
            let x = left + self.x.offset(*value);
            lines += &outline(&[(x, bottom), (x, bottom + 4.0)]);
            let x = x.min(svg.width - text_width(label) / 2.0);
            svg.text((x, bottom + 14.0), label, f64::INFINITY, MIDDLE);
        }
        for (value, label) in &self.y.ticks {
            let y = bottom - self.y.offset(*value);
            lines += &outline(&[(left - 4.0, y), (left, y)]);
            svg.text((left - 7.0, y), label, f64::INFINITY, END);
        }
        svg.path(&lines, &stroke("#6b737c", 1.0));
        let middle = ((left + right) / 2.0, (top + bottom) / 2.0);
        svg.text(
            (middle.0, bottom + 33.0),
            &self.x.title,
            self.x.length,
            MIDDLE,
        );
        svg.upright_text((10.0, middle.1), &self.y.title, self.y.length + 40.0);
        svg.height = bottom + BOTTOM_MARGIN;
    }
}
