//! Plots of a figure over the cases of a sweep.

use indexmap::IndexMap;

use super::spread;
use crate::analysis::results::{Axis as Swept, Setting};
use crate::report::csv::{Cell, Csv, heading};
use crate::report::plot::{Axis, Chart, Level, Map, MapAxis, PALETTE, Series, colour, extent};

/// The whole grid of cases, first axis slowest.
pub(super) struct Grid<'a> {
    axes: &'a [Swept],
}

/// Cases that differ only along certain axes.
pub(super) struct Slice {
    /// The values of the other axes.
    pub label: String,
    /// Its first case.
    start: usize,
}

impl<'a> Grid<'a> {
    /// `None` unless there is a case for each point of a grid.
    pub fn new(axes: &'a [Swept], cases: usize) -> Option<Self> {
        let points: usize = axes.iter().map(|axis| axis.values.len()).product();
        (!axes.is_empty() && cases > 0 && cases == points).then_some(Self { axes })
    }

    /// The axes, those best suited to the level axis of a plot first.
    pub fn ranked(&self) -> Vec<usize> {
        let mut axes: Vec<_> = (0..self.axes.len()).collect();
        axes.sort_by_key(|&axis| {
            let values = self.axes[axis].values.len();
            (
                values < 2,
                self.numbers(axis).is_none(),
                usize::MAX - values,
            )
        });
        axes
    }

    pub fn varies(&self, axis: usize) -> bool {
        self.axes[axis].values.len() > 1
    }

    fn numbers(&self, axis: usize) -> Option<Vec<f64>> {
        let number = |setting: &Setting| match setting {
            Setting::Number(value) => Some(*value),
            Setting::Text(_) => None,
        };
        self.axes[axis].values.iter().map(number).collect()
    }

    fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..]
            .iter()
            .map(|axis| axis.values.len())
            .product()
    }

    /// The places along an axis, in rising order if it holds numbers.
    fn order(&self, axis: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.axes[axis].values.len()).collect();
        if let Some(numbers) = self.numbers(axis) {
            order.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        }
        order
    }

    fn label(&self, axis: usize, place: usize) -> String {
        self.axes[axis].values[place].shown(&self.axes[axis].unit)
    }

    /// A slice along the `free` axes for each combination of the others.
    pub fn slices(&self, free: &[usize]) -> Vec<Slice> {
        let mut slices = vec![(Vec::new(), 0)];
        for axis in (0..self.axes.len()).filter(|axis| !free.contains(axis)) {
            let (order, stride) = (self.order(axis), self.stride(axis));
            let key = self.axes[axis].path.rsplit('.').next().unwrap_or_default();
            let extended = |(labels, start): &(Vec<String>, usize), place: usize| {
                let label = match &self.axes[axis].values[place] {
                    Setting::Text(name) if self.axes.len() == 2 => name.clone(),
                    _ => format!("{key} {}", self.label(axis, place)),
                };
                ([&labels[..], &[label]].concat(), start + place * stride)
            };
            let pairs = slices
                .iter()
                .flat_map(|slice| order.iter().map(move |&place| (slice, place)));
            slices = pairs.map(|(slice, place)| extended(slice, place)).collect();
        }
        let slice = |(labels, start): (Vec<String>, _)| Slice {
            label: labels.join(", "),
            start,
        };
        slices.into_iter().map(slice).collect()
    }

    /// An empty chart against the best axis.
    pub fn chart(&self, title: &str, y: Axis) -> Chart {
        let axis = self.ranked()[0];
        let swept = &self.axes[axis];
        let x = match self.numbers(axis).map(extent) {
            Some((low, high)) => {
                Axis::new(&swept.path, &swept.unit).log(low > 0.0 && high > 50.0 * low)
            }
            None => Axis::named(&swept.path, self.map_axis(axis).labels),
        };
        Chart::new(title, x, y)
    }

    /// The slices that a chart has colours for, and how many there are in all.
    pub fn curves(&self) -> (Vec<Slice>, usize) {
        let slices = self.slices(&self.ranked()[..1]);
        let all = slices.len();
        (spread(slices, PALETTE.len()), all)
    }

    /// The `value` of each case of a slice along the best axis, as the series numbered `index`.
    pub fn series(
        &self,
        slice: &Slice,
        name: &str,
        index: usize,
        value: impl Fn(usize) -> Option<f64>,
    ) -> Series {
        let axis = self.ranked()[0];
        let (order, numbers, stride) = (self.order(axis), self.numbers(axis), self.stride(axis));
        let x = |&place: &usize| {
            numbers
                .as_ref()
                .map_or(place as f64, |numbers| numbers[place])
        };
        let y = |&place: &usize| value(slice.start + place * stride).unwrap_or(f64::NAN);
        let (x, y): (Vec<_>, Vec<_>) = order.iter().map(|place| (x(place), y(place))).unzip();
        let series = Series::line(name, colour(index), &x, &y);
        // There is nothing between one part and the next.
        if numbers.is_some() {
            series.marked(index)
        } else {
            series.points(index)
        }
    }

    /// A chart of one `value` of each case, with a curve for each slice.
    pub fn chart_of(&self, title: &str, y: Axis, value: impl Fn(usize) -> Option<f64>) -> Chart {
        let mut chart = self.chart(title, y);
        for (index, slice) in self.curves().0.iter().enumerate() {
            let name = if slice.label.is_empty() {
                title
            } else {
                &slice.label
            };
            chart.add(
                self.series(slice, name, index, &value)
                    .in_legend(!slice.label.is_empty()),
            );
        }
        chart
    }

    fn map_axis(&self, axis: usize) -> MapAxis {
        let (order, numbers) = (self.order(axis), self.numbers(axis));
        MapAxis {
            title: self.axes[axis].path.clone(),
            unit: self.axes[axis].unit.clone(),
            labels: order.iter().map(|&place| self.label(axis, place)).collect(),
            numbers: numbers.map(|numbers| order.iter().map(|&place| numbers[place]).collect()),
        }
    }

    /// The map of a slice along the axes `x` and `y`.
    pub fn map(&self, slice: &Slice, [x, y]: [usize; 2], level: impl Fn(usize) -> Level) -> Map {
        let columns = self.order(x);
        let row = |row: usize| {
            let start = slice.start + row * self.stride(y);
            columns
                .iter()
                .map(|column| level(start + column * self.stride(x)))
                .collect()
        };
        Map {
            x: self.map_axis(x),
            y: self.map_axis(y),
            cells: self.order(y).into_iter().map(row).collect(),
        }
    }
}

/// An empty table of cases, with a column for each axis and then `headings`.
pub(super) fn table(axes: &[Swept], headings: &[impl AsRef<str>]) -> Csv {
    let swept = axes.iter().map(|axis| heading(&axis.path, &axis.unit));
    let rest = headings.iter().map(|heading| heading.as_ref().into());
    Csv::new(&swept.chain(rest).collect::<Vec<_>>())
}

/// The cells that start the row of a case.
pub(super) fn settings(set: &IndexMap<String, Setting>) -> Vec<Cell<'_>> {
    let cells = set.values().map(|setting| match setting {
        Setting::Number(value) => Cell::Number(*value),
        Setting::Text(text) => Cell::Text(text),
    });
    cells.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_finds_each_case_whatever_the_order_of_the_values() {
        let axis = |path: &str, values: &[f64]| Swept {
            path: path.into(),
            unit: String::new(),
            values: values.iter().copied().map(Setting::Number).collect(),
        };
        let axes = [
            axis("a", &[2.0, 1.0]),
            axis("x.b", &[5.0, 6.0]),
            axis("c", &[9.0, 7.0, 8.0]),
        ];
        let grid = Grid::new(&axes, 12).unwrap();
        assert_eq!(grid.ranked(), [2, 0, 1]);
        let slice = &grid.slices(&[2, 0])[1];
        assert_eq!(slice.label, "b 6");
        let map = grid.map(slice, [2, 0], |case| Level {
            life_h: case as f64,
            is_lower_bound: false,
        });
        let cases: Vec<_> = map.cells.concat().iter().map(|cell| cell.life_h).collect();
        assert_eq!(cases, [10.0, 11.0, 9.0, 4.0, 5.0, 3.0]);
    }
}
