//! From values as they were written to levels: the loss or the rise since new, in percent.

use wearout_prognostics::aging::Signal;
use wearout_prognostics::{History, median};

use super::series::Series;
use super::words::{self, has};
use super::{Readings, Source, Unit, Values, quantity_name};
use crate::input::Fault;
use crate::table::Header;

/// A part that has changed ten thousand times over was misread.
const LARGEST_PCT: f64 = 1e6;
/// Capacitance may creep up by this much, but a larger gain is a loss written with the other sign.
const LARGEST_GAIN_PCT: f64 = 2.0;
/// A slip of the decimal mark or of a prefix is at least tenfold.
const LARGEST_STEP: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// Relative to the unit's first reading.
    Absolute,
    /// The value over this is its ratio to that when new.
    Ratio(f64),
    /// The value times this is the level.
    Change(f64),
}

/// The typical first and last values of the units, and the largest size of any.
struct Course {
    first: f64,
    last: f64,
    largest: f64,
}

impl Course {
    fn of(all: &[Series]) -> Self {
        let typical =
            |pick: fn(&Series) -> f64| median(all.iter().map(pick).collect()).unwrap_or(0.0);
        let sizes = all
            .iter()
            .flat_map(|series| &series.readings)
            .map(|r| r.value.abs());
        Self {
            first: typical(|series| series.readings[0].value),
            last: typical(|series| series.readings[series.readings.len() - 1].value),
            largest: sizes.fold(0.0, f64::max),
        }
    }

    fn starts_near(&self, value: f64) -> bool {
        (self.first / value - 1.0).abs() < 0.25
    }

    /// No capacitance doubles, and no ESR of a part that is still measured grows twenty times.
    fn starts_from_zero(&self, signal: Option<Signal>) -> bool {
        let growth = if signal == Some(Signal::CapacitanceLoss) {
            2.0
        } else {
            20.0
        };
        self.first <= 0.0 || self.last > growth * self.first
    }
}

/// Fills in the units, and the signal too if no heading names it.
pub(super) fn convert(
    source: &Source,
    all: Vec<Series>,
    is_named: bool,
    allowed: &[Signal],
    readings: &mut Readings,
) -> Result<(), Fault> {
    let table = &source.table;
    let course = Course::of(&all);
    let corner = &table.headers()[0].text;
    let title = Header::new(&format!(
        "{} {}",
        table.title(),
        if source.columns.time.is_none() {
            corner
        } else {
            ""
        }
    ));
    let own = &table.headers()[all[0].column];
    let is_described = is_named || words::is_change(own);
    let header = if is_described { own } else { &title };
    let stated = match is_named || source.args.signal.is_some() {
        true => Some(readings.signal),
        false => words::signal_of(&title).or(match all[0].unit {
            "F" => Some(Signal::CapacitanceLoss),
            "Ω" => Some(Signal::EsrIncrease),
            _ => None,
        }),
    };
    if let Some(other) = all.iter().find(|series| series.unit != all[0].unit) {
        let other = &table.headers()[other.column].text;
        let message = format!(
            "`{}` and `{other}` are not in units of the same kind",
            own.text
        );
        return Err(table
            .header_fault(message)
            .with_hint("choose columns with --column".to_owned()));
    }
    let unit = if all[0].unit.is_empty() && header.is_in("%") {
        "%"
    } else {
        all[0].unit
    };
    let form = form(source, header, unit, stated, &course)?;
    let falls = course.last < course.first;
    let shown = match form {
        _ if falls => Some(Signal::CapacitanceLoss),
        Form::Change(_) => None,
        _ => Some(Signal::EsrIncrease),
    };
    readings.signal = stated.or(shown).unwrap_or(allowed[0]);
    let name = quantity_name(readings.signal);
    if !allowed.contains(&readings.signal) {
        let message = format!(
            "the readings seem to be of {name}, and those of {} are needed",
            quantity_name(allowed[0])
        );
        return Err(table
            .header_fault(message)
            .with_hint("if they are not, say so with --signal".to_owned()));
    }
    if stated.is_none() {
        let guess = format!(
            "no heading says what was measured, so it is taken to be {name}; --signal settles it"
        );
        readings.warnings.push(guess);
    }
    let form = match form {
        Form::Change(scale) if readings.signal == Signal::CapacitanceLoss => {
            let is_signed = has(header, words::CHANGE) && !has(header, words::WORSENING);
            let scale = if is_signed { -scale } else { scale };
            let is_reversed = scale * course.last < -LARGEST_GAIN_PCT;
            if is_reversed {
                let sign = if course.last < 0.0 {
                    "negative"
                } else {
                    "positive"
                };
                readings
                    .warnings
                    .push(format!("{sign} values are read as losses of capacitance"));
            }
            Form::Change(if is_reversed { -scale } else { scale })
        }
        other => other,
    };
    let late = all.iter().find(|series| series.readings[0].time_h > 0.0);
    if let Some(late) = late.filter(|_| form == Form::Absolute) {
        readings.warnings.push(format!(
            "unit `{}` has no reading at time 0, so its first is taken as its value when new, which understates its ageing",
            late.id
        ));
    }
    if let Some(row) = all.iter().find_map(leap).filter(|_| form == Form::Absolute) {
        readings.warnings.push(format!(
            "the reading on line {} is over {LARGEST_STEP} times above or below the one before; check its unit and its decimal mark (--decimal)",
            table.line(row)
        ));
    }
    let units = all
        .into_iter()
        .map(|series| to_unit(source, series, form, readings.signal));
    readings.units = units.collect::<Result<_, _>>()?;
    Ok(())
}

/// The row of a reading that is too far from the one before to be ageing.
fn leap(series: &Series) -> Option<usize> {
    let usual = LARGEST_STEP.recip()..=LARGEST_STEP;
    let mut pairs = series.readings.windows(2);
    let pair = pairs.find(|pair| !usual.contains(&(pair[1].value / pair[0].value)))?;
    Some(pair[1].row)
}

fn form(
    source: &Source,
    header: &Header,
    unit: &str,
    signal: Option<Signal>,
    course: &Course,
) -> Result<Form, Fault> {
    let is_change = words::is_change(header);
    let unclear = |message: &str| {
        let hint = "say how they are written with --values percent, fraction or absolute";
        Err(source
            .table
            .header_fault(message)
            .with_hint(hint.to_owned()))
    };
    // No fraction of capacitance is above 1, and a tenfold ESR is rarely still measured.
    let largest_fraction = if signal == Some(Signal::EsrIncrease) {
        10.0
    } else {
        1.0
    };
    let is_fraction = header.text.to_lowercase().contains("fraction");
    Ok(match (source.args.values, unit) {
        (Some(Values::Absolute), _) => Form::Absolute,
        (Some(Values::Percent), _) => Form::Change(1.0),
        (Some(Values::Fraction), _) => Form::Change(100.0),
        (None, "F" | "Ω") if is_change => {
            let message = "a change in farads or ohms cannot be used without the value when new";
            let hint = "give the values themselves, or their change in percent".to_owned();
            return Err(source.table.header_fault(message).with_hint(hint));
        }
        (None, "F" | "Ω") => Form::Absolute,
        (None, "%") if !is_change && course.starts_near(100.0) => Form::Ratio(100.0),
        (None, "%") => Form::Change(1.0),
        (None, _) if is_change && is_fraction => Form::Change(100.0),
        (None, _) if !is_change && has(header, words::RATIO) && course.starts_near(1.0) => {
            Form::Ratio(1.0)
        }
        (None, _) if is_change || course.starts_from_zero(signal) => match course.largest
            > largest_fraction
        {
            true => Form::Change(1.0),
            false => {
                return unclear("the readings have no unit, and may be fractions or percentages");
            }
        },
        (None, _) if signal.is_none() && course.last > 3.0 * course.first => {
            return unclear("the readings have no unit, and may be values or changes since new");
        }
        (None, _) => Form::Absolute,
    })
}

/// Drops the last bits, so that a reading of exactly the threshold is not a hair below it.
pub(in crate::measure) fn rounded(level_pct: f64) -> f64 {
    (level_pct * 1e9).round() / 1e9 + 0.0
}

fn to_unit(source: &Source, series: Series, form: Form, signal: Signal) -> Result<Unit, Fault> {
    let first = series.readings[0];
    let mut levels = Vec::with_capacity(series.readings.len());
    for reading in &series.readings {
        let level_pct = match form {
            Form::Absolute => signal.level_pct(reading.value / first.value),
            Form::Ratio(whole) => signal.level_pct(reading.value / whole),
            Form::Change(scale) => scale * reading.value,
        };
        let is_positive =
            signal.ratio(level_pct) > 0.0 && (form != Form::Absolute || first.value > 0.0);
        if !(is_positive && level_pct.abs() < LARGEST_PCT) {
            let (value, name) = (reading.value, quantity_name(signal));
            let message = format!(
                "{value:?} would make the {name} of unit `{}` zero, negative or huge",
                series.id
            );
            let hint =
                "leave the cell empty if the part had failed, or check --signal and --values";
            return Err(source
                .table
                .fault(reading.row, message)
                .with_hint(hint.to_owned()));
        }
        levels.push((reading.time_h, rounded(level_pct)));
    }
    let is_physical = form == Form::Absolute && matches!(series.unit, "F" | "Ω");
    Ok(Unit {
        history: History::new(levels)
            .map_err(|error| source.table.fault(first.row, error.to_string()))?,
        id: series.id,
        temperature_c: series.temperature_c,
        when_new: is_physical.then_some(first.value),
    })
}
