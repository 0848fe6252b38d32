//! Independent sources: DC, PULSE and SIN.

use std::f64::consts::PI;

use wearout_bondgraph::{Expr, Part, Waveform};

use super::expand::{Circuit, Line};
use super::fields::Fields;
use super::passive::uncharged;
use super::scope::{Scope, not_negative};
use super::value::Value;
use crate::input::Fault;

const FORM: &str = "node node, then [DC] value, PULSE(v1 v2 delay rise fall width period) or SIN(offset amplitude frequency delay damping phase)";
const SUPPORTED: [&str; 5] = ["dc", "ac", "pulse", "sin", "sine"];
const UNSUPPORTED: [&str; 7] = ["pwl", "exp", "sffm", "am", "trnoise", "trrandom", "table"];
/// A source that stops after this many cycles is taken to stop only because the simulation does.
const MANY_CYCLES: f64 = 20.0;

#[derive(Clone)]
pub(super) enum Wave {
    Constant(Value),
    Pulse(Box<Pulse>),
    Sine(Box<Sine>),
}

#[derive(Clone)]
pub(super) struct Pulse {
    pub low: Value,
    pub high: Value,
    pub delay: Value,
    pub rise: Value,
    pub width: Value,
    pub fall: Value,
    pub period: Option<Value>,
}

#[derive(Clone)]
pub(super) struct Sine {
    pub offset: Value,
    pub amplitude: Value,
    pub frequency: Value,
    pub delay: Value,
    pub phase_rad: Value,
}

impl From<Wave> for Waveform {
    fn from(wave: Wave) -> Self {
        match wave {
            Wave::Constant(level) => Self::Constant(level.into()),
            Wave::Pulse(pulse) => {
                let Pulse {
                    low,
                    high,
                    delay,
                    rise,
                    width,
                    fall,
                    period,
                } = *pulse;
                let [low, high, delay, rise, width, fall] =
                    [low, high, delay, rise, width, fall].map(Expr::from);
                match period.map(Expr::from) {
                    Some(period) => Self::Pulse {
                        low,
                        high,
                        delay,
                        rise,
                        width,
                        fall,
                        period,
                    },
                    None => Self::Single {
                        low,
                        high,
                        delay,
                        rise,
                        width,
                        fall,
                    },
                }
            }
            Wave::Sine(sine) => Self::Sine {
                offset: sine.offset.into(),
                amplitude: sine.amplitude.into(),
                frequency: sine.frequency.into(),
                delay: sine.delay.into(),
                phase: sine.phase_rad.into(),
            },
        }
    }
}

pub(super) fn source(circuit: &mut Circuit, line: &Line, is_voltage: bool) -> Result<(), Fault> {
    let scope = line.instance.scope;
    let (nodes, mut fields) = circuit.terminals(line, FORM)?;
    fields.ignore(&["load"]);
    fields.take("ac");
    let wave = wave(&mut fields, scope)?;
    if is_voltage {
        circuit
            .sources
            .insert(circuit.network.branches.len(), wave.clone());
        let series = scope
            .magnitude(&mut fields, "rser")?
            .filter(|series| series.formula.as_constant() != Some(0.0));
        circuit
            .add(&line.name, &nodes, Part::VoltageSource(wave.into()))
            .series_resistance = series.map(Expr::from);
        if let Some(capacitance) = scope
            .magnitude(&mut fields, "cpar")?
            .filter(|value| value.central > 0.0)
        {
            circuit.add(
                format!("{}.Cpar", line.name),
                &nodes,
                uncharged(capacitance),
            );
        }
    } else {
        circuit.add(&line.name, &nodes, Part::CurrentSource(wave.into()));
    }
    fields.finish(FORM)
}

/// A waveform counts before a DC value, which SPICE uses only in other analyses.
fn wave(fields: &mut Fields, scope: &Scope) -> Result<Wave, Fault> {
    let is_keyword = |word: &str| {
        SUPPORTED
            .iter()
            .chain(&UNSUPPORTED)
            .any(|keyword| keyword.eq_ignore_ascii_case(word))
    };
    let (mut level, mut shape) = (scope.setting(fields, "dc")?, None);
    let words = std::mem::take(&mut fields.words);
    for group in words.chunk_by(|_, next| !is_keyword(next)) {
        let (keyword, arguments) = if is_keyword(group[0]) {
            (group[0].to_lowercase(), &group[1..])
        } else {
            ("dc".into(), group)
        };
        match (keyword.as_str(), arguments) {
            ("dc", []) => {}
            ("dc", [value, extra @ ..]) => {
                level = Some(scope.evaluate(value)?);
                fields.words.extend(extra);
            }
            // LTspice leaves an empty `SINE()` on a source that is used only for AC.
            ("ac", _) | ("sin" | "sine", []) => {}
            ("pulse", _) if shape.is_none() => {
                shape = Some(pulse(&list(arguments, scope)?, scope)?)
            }
            ("sin" | "sine", _) if shape.is_none() => {
                shape = Some(sine(&list(arguments, scope)?, scope)?)
            }
            _ if shape.is_some() => {
                return Err(Fault::new(
                    "a source has one waveform; put two sources in series",
                ));
            }
            _ => {
                let hint =
                    "use PULSE, whose edges may be slow, or SIN; sources in series add".to_owned();
                return Err(Fault::new(format!("{} is not supported", group[0])).with_hint(hint));
            }
        }
    }
    if shape.is_none() && level.is_none() {
        scope.run.warn(Fault::new(
            "this source has no DC value and no waveform, so it is zero",
        ));
    }
    Ok(shape.unwrap_or(Wave::Constant(level.unwrap_or(0.0.into()))))
}

/// Values between spaces or between commas.
fn list(words: &[&str], scope: &Scope) -> Result<Vec<Value>, Fault> {
    let mut values = Vec::new();
    for word in words {
        let mut pieces = Vec::new();
        let (mut depth, mut start) = (0, 0);
        for (at, c) in word.char_indices() {
            depth += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
            if c == ',' && depth == 0 {
                pieces.push(&word[std::mem::replace(&mut start, at + 1)..at]);
            }
        }
        if let [whole] = pieces[..]
            && whole
                .trim_start_matches('-')
                .bytes()
                .all(|byte| byte.is_ascii_digit())
            && !words.iter().any(|word| word.matches(',').count() > 1)
            && words.len() > 1
        {
            let fault = Fault::new(format!(
                "`{word}` is ambiguous: the comma may mark decimals or separate two values"
            ));
            return Err(
                fault.with_hint("use a decimal point, or a space between values".to_owned())
            );
        }
        for piece in pieces.into_iter().chain([&word[start..]]) {
            values.push(scope.evaluate(piece)?);
        }
    }
    Ok(values)
}

fn pulse(values: &[Value], scope: &Scope) -> Result<Wave, Fault> {
    let ([low, high, ..], ..=8) = (values, values.len()) else {
        return Err(Fault::new(
            "expected PULSE(v1 v2 [delay rise fall width period cycles])",
        ));
    };
    let time = |index: usize, what: &str, default: f64| {
        not_negative(what, values.get(index).cloned().unwrap_or(default.into()))
    };
    let period = time(6, "the period", 0.0)?;
    let repeats = match values.get(7).map(|cycles| cycles.central) {
        None | Some(0.0) => period.central > 0.0,
        Some(1.0) => false,
        Some(cycles @ MANY_CYCLES..) => {
            scope.run.warn(endless(cycles));
            period.central > 0.0
        }
        Some(_) => {
            return Err(Fault::new(
                "a burst of a few cycles is not supported; a pulse comes once or repeats for ever",
            ));
        }
    };
    let mut pulse = Pulse {
        low: low.clone(),
        high: high.clone(),
        delay: values.get(2).cloned().unwrap_or(0.0.into()),
        rise: time(3, "the rise time", 0.0)?,
        fall: time(4, "the fall time", 0.0)?,
        width: time(5, "the width", f64::INFINITY)?.max(0.0),
        period: repeats.then(|| period.clone()),
    };
    if repeats {
        let excess = (&pulse.rise + &pulse.width + &pulse.fall - &period).central / period.central;
        if excess > 1e-3 {
            scope.run.warn(Fault::new(
                "the pulse with its edges is longer than its period, and is cut short",
            ));
        }
        pulse.rise = pulse.rise.min(&period);
        pulse.width = pulse.width.min(&period - &pulse.rise);
        if excess > 0.0 || !pulse.width.is_constant() {
            pulse.fall = pulse
                .fall
                .min(&period - &pulse.rise - &pulse.width)
                .max(0.0);
        }
    }
    Ok(Wave::Pulse(pulse.into()))
}

fn endless(cycles: f64) -> Fault {
    Fault::new(format!(
        "the source repeats for ever, and does not stop after {cycles} cycles"
    ))
}

fn sine(values: &[Value], scope: &Scope) -> Result<Wave, Fault> {
    let ([offset, amplitude, frequency, ..], ..=7) = (values, values.len()) else {
        return Err(Fault::new(
            "expected SIN(offset amplitude frequency [delay damping phase])",
        ));
    };
    let optional = |index: usize| values.get(index).cloned().unwrap_or(0.0.into());
    if amplitude.formula.as_constant() == Some(0.0) {
        return Ok(Wave::Constant(offset.clone()));
    }
    if frequency.central <= 0.0 {
        return Err(Fault::new("the frequency must be above zero"));
    }
    let cycles = optional(6).central;
    if cycles >= MANY_CYCLES {
        scope.run.warn(endless(cycles));
    }
    if optional(4).central != 0.0 || (cycles != 0.0 && cycles < MANY_CYCLES) {
        return Err(Fault::new(
            "a sine that dies away is not supported; make its damping and its number of cycles 0",
        ));
    }
    let [offset, amplitude, frequency] = [offset, amplitude, frequency].map(Value::clone);
    Ok(Wave::Sine(
        Sine {
            offset,
            amplitude,
            frequency,
            delay: optional(3),
            phase_rad: optional(5) * (PI / 180.0),
        }
        .into(),
    ))
}
