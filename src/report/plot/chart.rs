//! What a chart of one value against another holds, and its data as a table.

use super::axis::Axis;
use super::colour::{INK, RED};
use super::series::Series;
use super::svg::Point;
use super::{FULL_WIDTH, Figure, WIDTH, draw};
use crate::report::csv::{Csv, heading};

/// A line across a chart. Its label goes in the legend, where it can hide nothing.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub value: f64,
    pub label: String,
    pub colour: &'static str,
    pub is_level: bool,
}

/// A chart of one value against another.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(super) title: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) series: Vec<Series>,
    pub(super) rules: Vec<Rule>,
    pub(super) width: f64,
    pub(super) has_equal_axes: bool,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            series: Vec::new(),
            rules: Vec::new(),
            width: WIDTH,
            has_equal_axes: false,
        }
    }

    pub fn wide(self, is_wide: bool) -> Self {
        let width = if is_wide { FULL_WIDTH } else { WIDTH };
        Self { width, ..self }
    }

    /// Gives both axes one scale, so that a circle looks like one.
    pub fn equal_axes(mut self) -> Self {
        self.has_equal_axes = true;
        self
    }

    /// Adds a series, unless it has nothing to show.
    pub fn add(&mut self, series: Series) {
        if series
            .points
            .iter()
            .any(|(x, y)| x.is_finite() && y.is_finite())
        {
            self.series.push(series);
        }
    }

    /// Marks a value on the upright axis.
    pub fn level(&mut self, value: f64, label: &str) {
        self.rule(value, label.into(), INK, true);
    }

    /// Draws a limit or a requirement on the upright axis.
    pub fn limit(&mut self, value: f64, label: impl Into<String>) {
        self.rule(value, label.into(), RED, true);
    }

    /// Draws a requirement on the level axis.
    pub fn deadline(&mut self, value: f64, label: impl Into<String>) {
        self.rule(value, label.into(), RED, false);
    }

    /// Marks a place on the level axis.
    pub fn event(&mut self, value: f64, label: impl Into<String>) {
        self.rule(value, label.into(), INK, false);
    }

    fn rule(&mut self, value: f64, label: String, colour: &'static str, is_level: bool) {
        self.rules.push(Rule {
            value,
            label,
            colour,
            is_level,
        });
    }

    /// Draws the chart, for files called `name`.
    pub fn figure(&self, name: &str) -> Figure {
        let (svg, is_cut) = draw::chart(self);
        Figure {
            is_cut,
            ..Figure::new(name, svg, &self.title, self.data())
        }
    }

    /// Every point: a column for each series if they share their abscissae, or else a row for each.
    fn data(&self) -> Csv {
        let edges: Vec<_> = self.series.iter().flat_map(Series::edges).collect();
        let first = edges.first().map_or(&[][..], |edge| edge.1);
        let is_shared =
            |points: &[Point]| points.iter().map(|at| at.0).eq(first.iter().map(|at| at.0));
        let x_heading = heading(&self.x.label, &self.x.unit);
        if edges.iter().all(|edge| is_shared(edge.1)) {
            let mut headings = vec![x_heading];
            headings.extend(edges.iter().map(|edge| heading(&edge.0, &self.y.unit)));
            let mut csv = Csv::new(&headings);
            for (row, at) in first.iter().enumerate() {
                let values = edges.iter().map(|edge| edge.1[row].1.into());
                csv.row([self.x.cell(at.0)].into_iter().chain(values));
            }
            return csv;
        }
        let mut csv = Csv::new(&["Series", &x_heading, &heading(&self.y.label, &self.y.unit)]);
        for (name, points) in &edges {
            for &(x, y) in *points {
                csv.row([name.into(), self.x.cell(x), y.into()]);
            }
        }
        csv
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_data_keep_every_point_that_the_plot_drops() {
        let x: Vec<f64> = (0..50_000).map(f64::from).collect();
        let y: Vec<f64> = x.iter().map(|x| x.sin()).collect();
        let mut chart = Chart::new("", Axis::age(), Axis::new("Ripple", "V"));
        chart.add(Series::line("=median", INK, &x, &y));
        let figure = chart.figure("");
        assert!(figure.svg.len() < 25_000, "{}", figure.svg.len());
        let data = String::from(figure.data);
        assert!(data.starts_with("Age (h),'=median (V)\n0,0\n"));
        assert_eq!(data.lines().count(), 50_001);
    }

    #[test]
    fn series_read_at_different_times_get_a_row_for_each_point() {
        let mut chart = Chart::new("", Axis::age(), Axis::new("Loss", "%"));
        chart.add(Series::line("a", INK, &[1.0], &[0.5]));
        chart.add(Series::line("b", INK, &[2.0], &[0.1]).band_to(&[0.2]));
        let expected = "Series,Age (h),Loss (fraction)\na,1,0.5\nb low,2,0.1\nb high,2,0.2\n";
        assert_eq!(String::from(chart.data()), expected);
    }
}
