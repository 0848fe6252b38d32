//! A map of life over two swept values, with the required life as a contour.

use super::axis::{Axis, Scale, extent, unit_for};
use super::colour::{INK, RED, shade};
use super::frame::{self, Frame, Key, RIGHT_MARGIN};
use super::svg::{MIDDLE, Svg, fill, outline, rectangle, stroke, text_width};
use super::{FULL_WIDTH, Figure, contour, evenly};
use crate::report::csv::{Cell, Csv, heading};
use crate::report::number::{MISSING, life, plain};

/// A finer grid is drawn from a selection of its rows and columns.
const MOST_CELLS: usize = 100;
const SHADES: usize = 24;
const BAR_ROOM: f64 = 96.0;

/// The values along one side of a map, in the order in which they are drawn.
pub struct MapAxis {
    pub title: String,
    pub labels: Vec<String>,
    pub unit: String,
    /// `None` for such things as parts, which have nothing between them.
    pub numbers: Option<Vec<f64>>,
}

/// The life in one cell.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// Not a number where there is no answer.
    pub life_h: f64,
    /// The life is known only to be longer than this.
    pub is_lower_bound: bool,
}

/// A map of life.
pub struct Map {
    pub x: MapAxis,
    pub y: MapAxis,
    /// By row from the bottom, then by column.
    pub cells: Vec<Vec<Level>>,
}

impl MapAxis {
    /// The indices of the values that are drawn.
    fn selection(&self) -> Vec<usize> {
        evenly(self.labels.len(), MOST_CELLS)
    }

    /// A scale on which each cell is one unit long.
    fn scale(&self, length: f64, is_level: bool) -> Scale {
        let labels: Vec<_> = self
            .selection()
            .iter()
            .map(|&index| self.labels[index].clone())
            .collect();
        let range = (0.0, labels.len() as f64);
        let mut scale = Axis::named(&self.title, labels).scale(range, length, is_level);
        scale.ticks.iter_mut().for_each(|tick| tick.0 += 0.5);
        scale
    }

    fn cell(&self, index: usize) -> Cell<'_> {
        let number = self.numbers.as_ref().map(|numbers| numbers[index].into());
        number.unwrap_or(Cell::Text(&self.labels[index]))
    }
}

impl Map {
    /// Draws the map, for files called `name`.
    pub fn figure(&self, name: &str, title: &str, required_h: Option<f64>) -> Figure {
        let columns = self.x.selection();
        let row = |row: usize| {
            columns
                .iter()
                .map(|&column| self.cells[row][column])
                .collect()
        };
        let cells: Vec<Vec<Level>> = self.y.selection().into_iter().map(row).collect();
        let contour = required_h.map_or_else(Vec::new, |life_h| self.contour(&cells, life_h));

        let mut svg = Svg::new(FULL_WIDTH, 0.0);
        let shading = Shading::new(&cells);
        let unit = unit_for(shading.range_h.1, "h").symbol;
        let top = frame::title(&mut svg, &format!("{title} ({unit})"));
        let label = required_h.map(|life_h| format!("Required: {}", life(life_h)));
        let key = label
            .as_deref()
            .filter(|_| !contour.is_empty())
            .map(|label| Key {
                label,
                sample: Box::new(|svg, (x, y)| {
                    svg.line(&[(x - 10.0, y), (x + 10.0, y)], &stroke(RED, 3.0))
                }),
            });
        let top = frame::legend(&mut svg, top, key.as_slice());
        let y = self
            .y
            .scale((cells.len() as f64 * 44.0).clamp(200.0, 380.0), false);
        let left = frame::left_margin(&y);
        let x = self
            .x
            .scale(FULL_WIDTH - left - RIGHT_MARGIN - BAR_ROOM, true);
        let frame = Frame {
            corner: (left, top),
            x,
            y,
        };

        shading.draw_cells(&mut svg, &frame, &cells);
        let piece = |ends: &[(f64, f64); 2]| outline(&ends.map(|(x, y)| frame.place(x, y)));
        let contour: String = contour.iter().map(piece).collect();
        for (colour, width) in [("#fff", 5.0), (RED, 3.0)] {
            svg.path(
                &contour,
                &(stroke(colour, width) + r#" stroke-linecap="round""#),
            );
        }
        shading.draw_lives(&mut svg, &frame, &cells);
        shading.draw_bar(&mut svg, &frame);
        frame.draw_axes(&mut svg);
        Figure::new(name, svg, title, self.data())
    }

    /// Interpolates the logarithm of life, which is nearly linear in temperature.
    fn contour(&self, cells: &[Vec<Level>], required_h: f64) -> Vec<[(f64, f64); 2]> {
        let margin = |cell: &Level| match (cell.life_h / required_h).clamp(1e-3, 1e3).ln() {
            margin if margin < 0.0 && cell.is_lower_bound => f64::NAN,
            margin => margin,
        };
        let margins: Vec<Vec<f64>> = cells
            .iter()
            .map(|row| row.iter().map(margin).collect())
            .collect();
        if self.x.numbers.is_some() && self.y.numbers.is_some() {
            contour::crossings(&margins)
        } else {
            contour::borders(&margins)
        }
    }

    fn data(&self) -> Csv {
        let [x, y] = [&self.x, &self.y].map(|axis| heading(&axis.title, &axis.unit));
        let mut csv = Csv::new(&[&x, &y, "Life (h)", "Longer than (h)"]);
        for (y, row) in self.cells.iter().enumerate() {
            for (x, cell) in row.iter().enumerate() {
                let life = |is_bound| (cell.is_lower_bound == is_bound).then_some(cell.life_h);
                csv.row([
                    self.x.cell(x),
                    self.y.cell(y),
                    life(false).into(),
                    life(true).into(),
                ]);
            }
        }
        csv
    }
}

/// A logarithmic scale of shades, from the shortest life to the longest.
struct Shading {
    range_h: (f64, f64),
}

impl Shading {
    fn new(cells: &[Vec<Level>]) -> Self {
        let lives = cells.iter().flatten().map(|cell| cell.life_h);
        let (low, high) = extent(lives.filter(|&life_h| life_h > 0.0));
        let high = high.max(1.0);
        Self {
            range_h: (low.min(high / 2.0), high),
        }
    }

    fn step(&self, life_h: f64) -> usize {
        let (low, high) = self.range_h;
        (((life_h / low).ln() / (high / low).ln() * SHADES as f64) as usize).min(SHADES - 1)
    }

    fn colour(step: usize) -> String {
        shade(step as f64 / (SHADES - 1) as f64)
    }

    fn draw_cells(&self, svg: &mut Svg, frame: &Frame, cells: &[Vec<Level>]) {
        let mut paths = vec![String::new(); SHADES];
        for (x, y, cell) in placed(cells).filter(|(_, _, cell)| !cell.life_h.is_nan()) {
            paths[self.step(cell.life_h)] +=
                &rectangle(frame.place(x, y), frame.place(x + 1.0, y + 1.0));
        }
        for (step, path) in paths.iter().enumerate() {
            svg.path(
                path,
                &(fill(&Self::colour(step)) + r#" shape-rendering="crispEdges""#),
            );
        }
    }

    /// Writes each life in its cell, if all of them fit.
    fn draw_lives(&self, svg: &mut Svg, frame: &Frame, cells: &[Vec<Level>]) {
        let unit = unit_for(self.range_h.1, "h");
        let text = |cell: &Level| match cell.is_lower_bound {
            _ if cell.life_h.is_nan() => MISSING.into(),
            true => format!("> {}", plain(cell.life_h / unit.size)),
            false => plain(cell.life_h / unit.size),
        };
        let (width, height) = (frame.x.offset(1.0), frame.y.offset(1.0));
        if height < 18.0 || placed(cells).any(|(_, _, cell)| text_width(&text(cell)) + 6.0 > width)
        {
            return;
        }
        for (x, y, cell) in placed(cells) {
            let step = self.step(cell.life_h);
            let ink = if 3 * step >= 2 * SHADES { "#fff" } else { INK };
            // A rim of the cell's own colour keeps the figure legible where the contour passes.
            let rim = format!(
                r#"stroke="{}" stroke-width="4" paint-order="stroke""#,
                Self::colour(step)
            );
            let style = format!("{MIDDLE} {} {rim}", fill(ink));
            svg.text(frame.place(x + 0.5, y + 0.5), &text(cell), width, &style);
        }
    }

    fn draw_bar(&self, svg: &mut Svg, frame: &Frame) {
        let (right, bottom) = frame.far_corner();
        let (left, pitch) = (right + 20.0, frame.y.length / SHADES as f64);
        for step in 0..SHADES {
            let y = bottom - step as f64 * pitch;
            let block = rectangle((left, y), (left + 14.0, y - pitch - 0.5));
            svg.path(&block, &fill(&Self::colour(step)));
        }
        let axis = Axis::new("Life", "h").log(true);
        let scale = axis.scale(self.range_h, frame.y.length, false);
        for (life_h, label) in &scale.ticks {
            svg.text(
                (left + 19.0, bottom - scale.offset(*life_h)),
                label,
                60.0,
                "",
            );
        }
        let middle = bottom - frame.y.length / 2.0;
        let widest = extent(scale.ticks.iter().map(|tick| text_width(&tick.1))).1;
        svg.upright_text(
            (left + 32.0 + widest.clamp(0.0, 56.0), middle),
            &scale.title,
            frame.y.length,
        );
    }
}

fn placed(cells: &[Vec<Level>]) -> impl Iterator<Item = (f64, f64, &Level)> {
    cells.iter().enumerate().flat_map(|(y, row)| {
        row.iter()
            .enumerate()
            .map(move |(x, cell)| (x as f64, y as f64, cell))
    })
}
