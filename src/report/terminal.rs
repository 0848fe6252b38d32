//! A small plot of a signal over life, in plain characters.

use super::number::{hours, quantity};

const COLUMNS: usize = 56;
const ROWS: usize = 7;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// Plots `values` against `time_h` with an upper `limit`, in lines that each end in a newline.
/// It holds no escape codes, so it suits pipes and `NO_COLOR`. Empty if there is nothing to plot.
pub(crate) fn terminal_plot(
    time_h: &[f64],
    values: &[f64],
    unit: &str,
    limit: Option<f64>,
) -> String {
    let points: Vec<_> = time_h.iter().copied().zip(values.iter().copied()).collect();
    let [(start_h, new), .., (end_h, _)] = points[..] else {
        return String::new();
    };
    let peak = values.iter().copied().fold(0.0, f64::max);
    // A dry capacitor would otherwise press the whole of its useful life into the lowest row.
    let ceiling = limit.map_or(10.0 * new, |limit| 2.0 * limit.max(new));
    let top = if ceiling > 0.0 {
        peak.min(ceiling)
    } else {
        peak
    };
    let limit = limit.filter(|&limit| limit > 0.0 && limit <= 4.0 * top);
    let top = top.max(limit.unwrap_or(0.0));
    if !(top > 0.0 && top.is_finite() && end_h > start_h) {
        return String::new();
    }

    // Nor is there anything to see long after the signal has left the plot.
    let off_top = points.iter().find(|point| point.1 > top);
    let end_h = off_top.map_or(end_h, |point| end_h.min(1.5 * point.0));
    let heights: Vec<f64> = (0..COLUMNS)
        .map(|column| start_h + (end_h - start_h) * column as f64 / (COLUMNS - 1) as f64)
        .map(|time_h| value_at(&points, time_h) / top * ROWS as f64)
        .collect();
    let limit_row = limit.map(|limit| ((limit / top * ROWS as f64) as usize).min(ROWS - 1));
    let top_label = quantity(top, unit);
    let margin = top_label.chars().count() + 2;
    let mut text = String::new();
    for row in (0..ROWS).rev() {
        let is_top = row == ROWS - 1;
        let limit = limit.filter(|_| limit_row == Some(row));
        let mut line = format!("{:>margin$} │", if is_top { &top_label } else { "" });
        line.extend(heights.iter().map(|height| {
            match ((height - row as f64) * 8.0).round() as usize {
                9.. if is_top => '↑',
                0 if limit.is_some() => '┄',
                eighths => EIGHTHS[eighths.min(8)],
            }
        }));
        if let Some(limit) = limit {
            line += &format!(" limit {}", quantity(limit, unit));
        }
        text += line.trim_end();
        text.push('\n');
    }
    let (start, end) = (hours(start_h), hours(end_h));
    let rest = COLUMNS.saturating_sub(start.len());
    text += &format!("{:>margin$} └{}\n", 0, "─".repeat(COLUMNS));
    text + &format!("{:margin$}  {start}{end:>rest$}\n", "")
}

/// Interpolates between two or more points in order of time.
fn value_at(points: &[(f64, f64)], time: f64) -> f64 {
    let after = points.partition_point(|point| point.0 < time);
    let after = after.clamp(1, points.len() - 1);
    let ((t0, v0), (t1, v1)) = (points[after - 1], points[after]);
    v0 + (v1 - v0) * (time - t0) / (t1 - t0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dry_capacitor_runs_off_the_top() {
        let plot = terminal_plot(&[0.0, 900.0, 1e3], &[0.1, 0.3, 90.0], "V", Some(0.25));
        let lines: Vec<_> = plot.lines().collect();
        assert!(lines[0].starts_with("  500 mV │") && lines[0].ends_with('↑'));
        assert!(lines[3].contains('┄') && lines[3].ends_with("limit 250 mV"));
        assert!(lines[8].ends_with("1000 h"));
        assert!(lines.iter().all(|line| line.chars().count() <= 80));
    }

    #[test]
    fn the_plot_ends_soon_after_the_signal_leaves_it() {
        let plot = terminal_plot(&[0.0, 2e3, 1e5], &[0.1, 9.0, 9.0], "V", Some(0.25));
        assert!(plot.ends_with(" 3000 h\n"), "{plot}");
    }

    #[test]
    fn nothing_is_drawn_of_nothing() {
        assert_eq!(terminal_plot(&[0.0], &[1.0], "V", None), "");
        assert_eq!(terminal_plot(&[0.0, 1.0], &[0.0, 0.0], "V", None), "");
    }
}
