//! Bar charts, each bar with its name and its value written beside it.

use super::axis::extent;
use super::colour::{BLUE, GREY, ORANGE};
use super::svg::{END, START, Svg, fill, rectangle, stroke, text_width};
use super::{Figure, WIDTH, frame};
use crate::report::csv::Csv;
use crate::report::number::count;

const ROW: f64 = 22.0;
const MOST_BARS: usize = 20;

/// One bar.
pub struct Bar {
    pub name: String,
    pub value: f64,
    /// The value, as it is shown.
    pub text: String,
}

/// Draws the longest of `bars`, longest first. In the data, `headings` head the names and values.
pub fn bars(name: &str, title: &str, headings: [&str; 2], mut bars: Vec<Bar>) -> Figure {
    bars.retain(|bar| bar.value.is_finite());
    bars.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    let mut data = Csv::new(&headings);
    for bar in &bars {
        data.row([(&bar.name).into(), bar.value.into()]);
    }
    let all = bars.len();
    bars.truncate(MOST_BARS);

    let mut svg = Svg::new(WIDTH, 0.0);
    let top = frame::title(&mut svg, title) + 4.0;
    let widest = |text: fn(&Bar) -> &str| extent(bars.iter().map(|bar| text_width(text(bar)))).1;
    let names = (widest(|bar| &bar.name) + 1.0).clamp(0.0, 0.5 * WIDTH);
    let texts = (widest(|bar| &bar.text) + 1.0).clamp(0.0, 0.3 * WIDTH);
    let (low, high) = extent(bars.iter().map(|bar| bar.value).chain([0.0]));
    let per_unit = (WIDTH - names - texts - 26.0) / (high - low).max(1e-300);
    let zero = names + 12.0 - low * per_unit;
    for (row, bar) in bars.iter().enumerate() {
        let (end, y) = (zero + bar.value * per_unit, top + (row as f64 + 0.5) * ROW);
        let colour = if bar.value < 0.0 { ORANGE } else { BLUE };
        svg.text((names + 4.0, y), &bar.name, names, END);
        svg.path(&rectangle((zero, y - 7.0), (end, y + 7.0)), &fill(colour));
        svg.text((end.max(zero) + 6.0, y), &bar.text, texts, START);
    }
    let bottom = top + bars.len() as f64 * ROW;
    svg.line(&[(zero, top), (zero, bottom)], &stroke(GREY, 1.0));
    svg.height = bottom + 6.0;

    let figure = Figure::new(name, svg, title, data);
    if all > MOST_BARS {
        return figure.note(format!("The largest {MOST_BARS} of {}.", count(all)));
    }
    figure
}
