//! The limits that end life: the user's, or else those usual for each ageing capacitor.

use wearout_bondgraph::Expr;
use wearout_sim_core::Limit;

use super::Builder;
use crate::figure::figure;
use crate::input::{Section, find_name};
use crate::{Dimension, Fault, signal_dimension};

/// `usual` names the signals that end life where the user gives no limits, with their maxima.
pub(super) fn add(
    builder: &mut Builder,
    root: &Section,
    usual: Vec<(String, Expr)>,
) -> Result<(), Fault> {
    if root.has("limits") {
        for (name, bounds) in root.entries("limits") {
            let limit = read(builder, name, &bounds)?;
            builder.system.limits.push(limit);
        }
        return Ok(());
    }
    for (name, max) in usual {
        let most = figure(builder.central(&max), "");
        builder.assume(format!(
            "No limits are given, so life ends when {name} passes {most}."
        ));
        let signal = find_signal(builder, &name, "limits")?;
        builder.system.limits.push(Limit {
            signal,
            min: None,
            max: Some(max),
        });
    }
    Ok(())
}

fn read(builder: &mut Builder, name: &str, bounds: &Section) -> Result<Limit, Fault> {
    let signal = find_signal(builder, name, bounds.path())?;
    let found = &builder.system.signals[signal];
    let is_drift = found.name.ends_with(".drift");
    if signal_dimension(&found.name) == Dimension::Any {
        for key in ["min", "max"] {
            check_unit(bounds, key, &found.name, &found.unit)?;
        }
    }
    let (mut min, max) = (
        builder.optional(bounds, "min"),
        builder.optional(bounds, "max"),
    );
    match (&min, &max) {
        (None, None) => {
            return Err(Fault::missing(
                bounds.path_of("max"),
                "a limit needs `min` or `max`",
            ));
        }
        (Some(min), Some(max)) if builder.central(min) > builder.central(max) => {
            return Err(bounds.invalid("min", "this is above `max`, so no value could pass"));
        }
        // Outputs mostly sag, so a lone maximum that was read literally would never be reached.
        (None, Some(max)) if is_drift && builder.central(max) > 0.0 => {
            builder.assume(format!(
                "The limit on {name} holds in both directions, since it has no `min`."
            ));
            min = Some(-max);
        }
        _ => {}
    }
    Ok(Limit { signal, min, max })
}

/// Refuses a quantity whose written unit is not that of the signal it is compared with.
pub(crate) fn check_unit(
    section: &Section,
    key: &str,
    signal: &str,
    unit: &str,
) -> Result<(), Fault> {
    let written = section.range(key).dimension;
    if written == Dimension::Any || written.unit() == unit || unit.is_empty() {
        return Ok(());
    }
    let written = match written.unit() {
        "" => "a pure number".to_owned(),
        unit => format!("in {unit}"),
    };
    Err(section.invalid(key, format!("{signal} is in {unit}, but this is {written}")))
}

fn find_signal(builder: &Builder, name: &str, path: &str) -> Result<usize, Fault> {
    let names = builder
        .system
        .signals
        .iter()
        .map(|signal| signal.name.as_str());
    find_name(names.clone(), name).ok_or_else(|| {
        match find_name(builder.averaged_away.iter().map(String::as_str), name) {
            Some(_) => Fault::invalid(
                path,
                format!(
                    "an averaged circuit has no ripple, so it has no {name}; remove this limit or \
                     `averaged: true`"
                ),
            ),
            None => Fault::unknown(path, "signal", name, names),
        }
    })
}
