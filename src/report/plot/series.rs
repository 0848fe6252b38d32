//! One curve, band or set of points of a chart.

use super::svg::Point;

/// The marker of a value that is known only to be higher.
pub(super) const ARROW: usize = 6;

/// How a series is drawn.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Mark {
    Line,
    Dashed,
    /// A line that stands back, as one of many.
    Faint,
    /// Markers of the shape with this number.
    Points(usize),
    /// A line with such markers.
    Marked(usize),
    /// The area between the series' points and these.
    Band(Vec<Point>),
}

/// A curve, a band or a set of points. A value that is not finite leaves a gap.
#[derive(Clone, Debug)]
pub struct Series {
    /// What the data call it.
    pub(super) name: String,
    /// What the legend calls it, if it is there.
    pub(super) key: Option<String>,
    pub(super) colour: &'static str,
    pub(super) mark: Mark,
    pub(super) points: Vec<Point>,
}

impl Series {
    pub fn line(name: impl Into<String>, colour: &'static str, x: &[f64], y: &[f64]) -> Self {
        let name = name.into();
        Self {
            key: Some(name.clone()),
            name,
            colour,
            mark: Mark::Line,
            points: x.iter().copied().zip(y.iter().copied()).collect(),
        }
    }

    fn drawn_as(self, mark: Mark) -> Self {
        Self { mark, ..self }
    }

    pub fn dashed(self) -> Self {
        self.drawn_as(Mark::Dashed)
    }

    pub fn faint(self) -> Self {
        self.drawn_as(Mark::Faint)
    }

    /// Markers instead of a line. Each `shape` differs from the five after it.
    pub fn points(self, shape: usize) -> Self {
        self.drawn_as(Mark::Points(shape % ARROW))
    }

    /// Markers on the line, unless there are so many that they would hide it.
    pub fn marked(self, shape: usize) -> Self {
        if self.points.iter().filter(|at| at.1.is_finite()).count() > 40 {
            return self;
        }
        self.drawn_as(Mark::Marked(shape % ARROW))
    }

    /// Arrows that point up from values known only to be higher.
    pub fn lower_bounds(self) -> Self {
        self.drawn_as(Mark::Points(ARROW))
    }

    /// The area from this line up to `high`.
    pub fn band_to(self, high: &[f64]) -> Self {
        let edge = self
            .points
            .iter()
            .zip(high)
            .map(|(at, &y)| (at.0, y))
            .collect();
        self.drawn_as(Mark::Band(edge))
    }

    /// The area from this line rightwards to `far`.
    pub fn band_across_to(self, far: &[f64]) -> Self {
        let edge = self
            .points
            .iter()
            .zip(far)
            .map(|(at, &x)| (x, at.1))
            .collect();
        self.drawn_as(Mark::Band(edge))
    }

    pub fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// Gives it another name in the legend.
    pub fn keyed(self, key: impl Into<String>) -> Self {
        Self {
            key: Some(key.into()),
            ..self
        }
    }

    pub fn in_legend(mut self, is_in_legend: bool) -> Self {
        self.key = self.key.filter(|_| is_in_legend);
        self
    }

    /// Its points under its name, or the two edges of a band under theirs.
    pub(super) fn edges(&self) -> Vec<(String, &[Point])> {
        let name = &self.name;
        match &self.mark {
            Mark::Band(far) => vec![
                (format!("{name} low"), &self.points),
                (format!("{name} high"), far),
            ],
            _ => vec![(name.clone(), &self.points)],
        }
    }
}
