//! Steps that repeat within a longer record, such as a night's lighting within a year's weather.

use wearout_models::Conditions;

use super::check_size;
use crate::input::Fault;

/// The record, cut wherever a step ends, with the steps' values beside its own.
pub(super) fn overlay(record: &Conditions, steps: &Conditions) -> Result<Conditions, Fault> {
    let is_recorded = |path: &str| record.columns.iter().any(|column| column.0 == path);
    if let Some((path, _)) = steps.columns.iter().find(|column| is_recorded(&column.0)) {
        return Err(Fault::new(format!("`{path}` is varied by the file too")));
    }
    let total_h = |conditions: &Conditions| conditions.durations_h.iter().sum::<f64>();
    if total_h(steps) > total_h(record) * (1.0 + 1e-9) {
        let message = format!(
            "the steps last {} h, longer than the file's {} h",
            total_h(steps),
            total_h(record)
        );
        return Err(Fault::new(message));
    }

    let mut durations_h = Vec::new();
    let (mut rows, mut step_rows) = (Vec::new(), Vec::new());
    let (mut step, mut step_left_h) = (0, steps.durations_h[0]);
    for (row, &duration_h) in record.durations_h.iter().enumerate() {
        let mut left_h = duration_h;
        // Rounding must not leave slivers where a row and a step end together.
        while left_h > 1e-9 * duration_h {
            let taken_h = left_h.min(step_left_h);
            durations_h.push(taken_h);
            rows.push(row);
            step_rows.push(step);
            check_size(rows.len(), record.columns.len() + steps.columns.len())?;
            left_h -= taken_h;
            step_left_h -= taken_h;
            if step_left_h <= 1e-9 * steps.durations_h[step] {
                step = (step + 1) % steps.durations_h.len();
                step_left_h = steps.durations_h[step];
            }
        }
    }

    let mut columns = Vec::new();
    for (source, rows) in [(record, &rows), (steps, &step_rows)] {
        for (path, values) in &source.columns {
            columns.push((path.clone(), rows.iter().map(|&row| values[row]).collect()));
        }
    }
    let is_on = |(&row, &step): (&usize, &usize)| record.powered[row] && steps.powered[step];
    let powered = rows.iter().zip(&step_rows).map(is_on).collect();
    Ok(Conditions {
        durations_h,
        columns,
        powered,
    })
}
