//! Plots, as SVG.
//!
//! The SVG is written here rather than by `plotters`, which rounds every point to a whole pixel,
//! cannot clip a curve that leaves its axes, and draws legends over the data.

mod axis;
mod bars;
mod bond_graph;
mod chart;
mod colour;
mod contour;
mod draw;
mod frame;
mod layout;
mod map;
mod series;
mod svg;
mod thin;
mod ticks;

pub(super) use axis::{Axis, extent};
pub(super) use bars::{Bar, bars};
pub(super) use bond_graph::BondGraph;
pub(super) use chart::Chart;
pub(super) use colour::{BLUE, GREY, INK, ORANGE, PALETTE, RED, colour};
pub(super) use map::{Level, Map, MapAxis};
pub(super) use series::Series;
pub(super) use thin::evenly;

use super::csv::Csv;

/// The width of a plot that shares its row with another, in pixels.
const WIDTH: f64 = 460.0;
/// The width of a plot that has a row to itself.
const FULL_WIDTH: f64 = 944.0;

/// A finished plot with its data.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    /// What its files are called, before that is made safe and unique.
    pub name: String,
    pub caption: String,
    pub svg: String,
    pub data: Csv,
    pub is_wide: bool,
    /// Some of its data lie above or below the plot.
    pub is_cut: bool,
}

impl Figure {
    fn new(name: &str, svg: svg::Svg, title: &str, data: Csv) -> Self {
        Self {
            name: name.into(),
            caption: String::new(),
            is_wide: svg.width > WIDTH,
            svg: svg.finish(title),
            data,
            is_cut: false,
        }
    }

    /// Adds a sentence to the caption.
    pub fn note(mut self, sentence: impl AsRef<str>) -> Self {
        self.caption = format!("{} {}", self.caption, sentence.as_ref())
            .trim()
            .into();
        self
    }

    /// Adds a sentence to the caption if some of the data lie above or below the plot.
    pub fn note_if_cut(self, sentence: &str) -> Self {
        if self.is_cut {
            self.note(sentence)
        } else {
            self
        }
    }
}
