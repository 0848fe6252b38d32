//! Drawing a [`Chart`].

use super::axis::Axis;
use super::chart::{Chart, Rule};
use super::frame::{self, Frame, Key, RIGHT_MARGIN};
use super::series::{ARROW, Mark, Series};
use super::svg::{Point, Svg, fill, outline, rectangle, stroke};
use super::thin;

/// The height of the title, the legend and the data together, so that neighbours line up.
const HEIGHT: f64 = 262.0;
const MOST_MARKERS: usize = 2400;

/// The drawing, and whether some of the data lie above or below it.
pub(super) fn chart(chart: &Chart) -> (Svg, bool) {
    let mut svg = Svg::new(chart.width, 0.0);
    let top = frame::title(&mut svg, &chart.title);
    let top = frame::legend(&mut svg, top, &keys(chart));
    let frame = fit_frame(chart, top);
    frame.draw_grid(&mut svg);
    frame.draw_axes(&mut svg);

    let mut curves: Vec<_> = chart.series.iter().collect();
    curves.retain(|series| !matches!(series.mark, Mark::Points(_)));
    curves.sort_by_key(|series| !matches!(series.mark, Mark::Band(_)));
    let ((left, top), (right, bottom)) = (frame.corner, frame.far_corner());
    svg.clipped((left, top - 1.0), (right + 1.0, bottom + 1.0), |svg| {
        for series in curves {
            svg.path(&curve(chart, &frame, series), &style(series));
        }
        for rule in chart.rules.iter().filter(|rule| is_shown(chart, rule)) {
            svg.line(&frame.line_at(rule.value, rule.is_level), &rule_style(rule));
        }
    });
    draw_markers(&mut svg, chart, &frame);
    let (low, high) = frame.y.range;
    let is_cut = heights(chart, frame.x.range).any(|y| y < low || y > high);
    (svg, is_cut)
}

/// Markers are not clipped, so that one on the frame is whole.
fn draw_markers(svg: &mut Svg, chart: &Chart, frame: &Frame) {
    let ((left, top), (right, bottom)) = (frame.corner, frame.far_corner());
    let is_inside = |(x, y): &Point| {
        (left - 0.5..=right + 0.5).contains(x) && (top - 0.5..=bottom + 0.5).contains(y)
    };
    for series in &chart.series {
        let (Mark::Points(shape) | Mark::Marked(shape)) = series.mark else {
            continue;
        };
        let mut places = runs(chart, frame, &series.points).concat();
        places.retain(is_inside);
        let places = thin::markers(&places, (MOST_MARKERS / chart.series.len()).max(20));
        let markers: String = places.iter().map(|&at| marker(shape, at)).collect();
        svg.path(&markers, &stroke(series.colour, 1.2));
    }
}

/// The upright values of the points within a range of the level axis.
fn heights(chart: &Chart, (from, to): (f64, f64)) -> impl Iterator<Item = f64> {
    let within = points(chart).filter(move |(x, _)| (from..=to).contains(x));
    within.map(|(_, y)| y)
}

fn points(chart: &Chart) -> impl Iterator<Item = Point> {
    let edges = chart.series.iter().flat_map(Series::edges);
    edges.flat_map(|(_, points)| points).copied()
}

fn is_shown(chart: &Chart, rule: &Rule) -> bool {
    if rule.is_level { &chart.y } else { &chart.x }.can_show(rule.value)
}

fn keys(chart: &Chart) -> Vec<Key<'_>> {
    let series = chart.series.iter().filter_map(|series| {
        Some(Key {
            label: series.key.as_deref()?,
            sample: Box::new(|svg, at| svg.path(&sample(series, at), &style(series))),
        })
    });
    let rules = chart.rules.iter().filter(|rule| !rule.label.is_empty());
    let rules = rules.filter(|rule| is_shown(chart, rule)).map(|rule| Key {
        label: &rule.label,
        sample: Box::new(|svg, (x, y)| {
            svg.line(&[(x - 10.0, y), (x + 10.0, y)], &rule_style(rule))
        }),
    });
    series.chain(rules).collect()
}

fn fit_frame(chart: &Chart, top: f64) -> Frame {
    let rules = |is_level| {
        let rules = chart
            .rules
            .iter()
            .filter(move |rule| rule.is_level == is_level);
        rules.map(|rule| rule.value)
    };
    let mut x_range = chart
        .x
        .range(points(chart).map(|(x, _)| x).chain(rules(false)));
    let mut y_range = chart.y.range(heights(chart, x_range).chain(rules(true)));

    let height = HEIGHT - top;
    if chart
        .series
        .iter()
        .any(|series| series.mark == Mark::Points(ARROW))
    {
        // The arrows stand on the highest values.
        y_range.1 += 0.08 * (y_range.1 - y_range.0);
    }
    let mut left = frame::left_margin(&chart.y.scale(y_range, height, false));
    if chart.has_equal_axes {
        // The ticks are not yet known, so leave room for wider ones.
        left += 8.0;
        let width = chart.width - left - RIGHT_MARGIN;
        let per_pixel = f64::max(
            (x_range.1 - x_range.0) / width,
            (y_range.1 - y_range.0) / height,
        );
        x_range = widened(x_range, per_pixel * width);
        y_range = widened(y_range, per_pixel * height);
    }
    Frame {
        corner: (left, top),
        x: chart
            .x
            .scale(x_range, chart.width - left - RIGHT_MARGIN, true),
        y: chart.y.scale(y_range, height, false),
    }
}

/// Widens a range about its middle, but not below zero unless it already is.
fn widened((low, high): (f64, f64), span: f64) -> (f64, f64) {
    let start = (low + high - span) / 2.0;
    let start = if low >= 0.0 { start.max(0.0) } else { start };
    (start, start + span)
}

/// The places of the points, in runs that have no gap.
fn runs(chart: &Chart, frame: &Frame, points: &[Point]) -> Vec<Vec<Point>> {
    points
        .split(|&(x, y)| !(chart.x.can_show(x) && chart.y.can_show(y)))
        .filter(|run| !run.is_empty())
        .map(|run| run.iter().map(|&(x, y)| frame.place(x, y)).collect())
        .collect()
}

fn curve(chart: &Chart, frame: &Frame, series: &Series) -> String {
    let Mark::Band(far) = &series.mark else {
        let runs = runs(chart, frame, &series.points);
        return runs.iter().map(|run| outline(&thin::curve(run))).collect();
    };
    // An edge that is infinite, or below a logarithmic axis, runs along the frame.
    let held = |value: f64, axis: &Axis, (low, high): (f64, f64)| match axis.can_show(value) {
        true => value,
        false => value.clamp(low, high),
    };
    let edge = |points: &[Point], other: &[Point]| {
        let shown = points.iter().zip(other).map(|(&(x, y), other)| {
            match other.0.is_nan() || other.1.is_nan() {
                true => *other,
                false => (
                    held(x, &chart.x, frame.x.range),
                    held(y, &chart.y, frame.y.range),
                ),
            }
        });
        runs(chart, frame, &shown.collect::<Vec<_>>())
    };
    let edges = edge(&series.points, far)
        .into_iter()
        .zip(edge(far, &series.points));
    edges
        .map(|(near, far)| {
            let mut around = thin::curve(&near);
            around.extend(thin::curve(&far).iter().rev());
            outline(&around) + "z"
        })
        .collect()
}

fn marker(shape: usize, at: Point) -> String {
    const SHAPES: [&str; ARROW + 1] = [
        "m-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0",
        "m-2.5-2.5h5v5h-5z",
        "m0-3.4 3.2 5.6h-6.4z",
        "m0-3.5 3.5 3.5-3.5 3.5-3.5-3.5z",
        "m0 3.4 3.2-5.6h-6.4z",
        "m-3-3 6 6m0-6-6 6",
        "m-4 0h8m-4 0v-9m-3.5 4 3.5-4 3.5 4",
    ];
    outline(&[at]) + SHAPES[shape]
}

/// What stands for a series in the legend.
fn sample(series: &Series, (x, y): Point) -> String {
    let line = outline(&[(x - 10.0, y), (x + 10.0, y)]);
    match series.mark {
        Mark::Points(shape) => marker(shape, (x, y)),
        Mark::Marked(shape) => line + &marker(shape, (x, y)),
        Mark::Band(_) => rectangle((x - 10.0, y - 5.0), (x + 10.0, y + 5.0)),
        Mark::Line | Mark::Dashed | Mark::Faint => line,
    }
}

fn style(series: &Series) -> String {
    match series.mark {
        Mark::Line => stroke(series.colour, 1.8),
        Mark::Dashed => stroke(series.colour, 1.8) + r#" stroke-dasharray="5 2.5""#,
        Mark::Faint => stroke(series.colour, 0.8),
        Mark::Points(_) | Mark::Marked(_) => stroke(series.colour, 1.4),
        Mark::Band(_) => fill(series.colour) + r#" fill-opacity=".2""#,
    }
}

fn rule_style(rule: &Rule) -> String {
    let dashes = if rule.colour == super::RED {
        "8 4"
    } else {
        "2 3"
    };
    format!(
        r#"{} stroke-dasharray="{dashes}""#,
        stroke(rule.colour, 1.4)
    )
}

#[cfg(test)]
mod tests {
    use super::super::BLUE;
    use super::*;

    #[test]
    fn equal_axes_have_one_scale() {
        let axis = Axis::new("", "Ohm");
        let mut chart = Chart::new("", axis.clone(), axis).equal_axes();
        chart.add(Series::line("", BLUE, &[0.05, 0.06], &[-0.2, 1.5]));
        let frame = fit_frame(&chart, 40.0);
        let (from, to) = (frame.place(0.0, 0.0), frame.place(1.0, 1.0));
        assert!(((to.0 - from.0) - (from.1 - to.1)).abs() < 1e-9);
    }

    #[test]
    fn a_missing_value_leaves_a_gap() {
        let mut chart = Chart::new("", Axis::age(), Axis::new("", "V").log(true));
        let y = [1.0, 2.0, f64::NAN, 2.0, 3.0, -1.0];
        chart.add(Series::line("", BLUE, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &y));
        let path = curve(&chart, &fit_frame(&chart, 40.0), &chart.series[0]);
        assert_eq!(path.matches('M').count(), 2);
        assert!(!chart.figure("").svg.contains("NaN"));
    }
}
