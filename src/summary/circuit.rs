//! The summaries of `steady`, `transient`, `impedance`, `explain` and `check`.

use std::f64::consts::TAU;
use std::fmt::{self, Display, Formatter};

use super::{Table, one_line};
use super::{age, bounds, unit};
use crate::analysis::results::{
    Checked, Explanation, Impedance, Spectrum, Steady, SwitchState, Transient,
};
use crate::report::number::{MISSING, quantity, quantity_to, signal};

/// A longer table is thinned.
const TABLE_ROWS: usize = 21;

/// At most `TABLE_ROWS` evenly spaced indices, with the first and the last.
fn thinned(length: usize) -> impl Iterator<Item = usize> {
    let last = length.saturating_sub(1);
    let stride = last.div_ceil(TABLE_ROWS - 1).max(1);
    (0..length).filter(move |index| index % stride == 0 || *index == last)
}

fn say_if_thinned(length: usize, f: &mut Formatter<'_>) -> fmt::Result {
    if length > TABLE_ROWS {
        writeln!(f, "\n--json and --out give all {length} points")?;
    }
    Ok(())
}

impl Display for Steady {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        let shown = |name| {
            Some(signal(
                name,
                *self.signals.get(name)?,
                unit(&self.units, name),
            ))
        };
        let kind = match self.period_s {
            Some(period_s) => format!("Steady state with a period of {}", quantity(period_s, "s")),
            None => "DC operating point".into(),
        };
        writeln!(f, "{kind}, {}", age(self.age_h))?;
        match (
            shown("output.mean"),
            self.period_s.and(shown("output.ripple_pp")),
        ) {
            (Some(mean), Some(ripple)) => writeln!(f, "Output: {mean}, with {ripple} of ripple")?,
            (Some(mean), None) => writeln!(f, "Output: {mean}")?,
            (None, _) => {}
        }
        f.write_str(&self.table().under(""))
    }
}

impl Steady {
    pub fn table(&self) -> Table {
        let rows = self.signals.iter().map(|(name, &value)| {
            let unit = unit(&self.units, name);
            let limit = self.limits.get(name).map_or_else(String::new, |limit| {
                let broken = limit.min.is_some_and(|min| value < min)
                    || limit.max.is_some_and(|max| value > max);
                bounds(name, unit, limit) + if broken { ": BROKEN" } else { "" }
            });
            vec![name.clone(), signal(name, value, unit), limit]
        });
        let limit = if self.limits.is_empty() { "" } else { "limit" };
        Table::new(&["signal", "value", limit], rows)
    }
}

impl Display for Transient {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        let duration = quantity(self.time_s.last().copied().unwrap_or(0.0), "s");
        writeln!(f, "The first {duration}, {}", age(self.age_h))?;
        f.write_str(&self.extremes_table().under(""))?;
        let Some((name, values)) = self.signals.first() else {
            return Ok(());
        };
        let rows = thinned(self.time_s.len()).map(|index| {
            let time = quantity_to(self.time_s[index], "s", 4);
            vec![time, self.shown(name, values.get(index).copied())]
        });
        f.write_str(&Table::new(&["time", name], rows).under(""))?;
        say_if_thinned(self.time_s.len(), f)
    }
}

impl Transient {
    fn shown(&self, name: &str, value: Option<f64>) -> String {
        let unit = unit(&self.units, name);
        value.map_or_else(|| MISSING.into(), |value| quantity_to(value, unit, 4))
    }

    pub fn extremes_table(&self) -> Table {
        let rows = self.signals.iter().map(|(name, values)| {
            let all = || values.iter().copied();
            let figures = [
                all().reduce(f64::min),
                all().reduce(f64::max),
                values.last().copied(),
            ];
            let cells = figures.map(|value| self.shown(name, value));
            [name.clone()].into_iter().chain(cells).collect()
        });
        Table::new(
            &["signal", "lowest point", "highest point", "last point"],
            rows,
        )
    }
}

impl Display for Impedance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        for at_age in &self.ages {
            for (name, spectrum) in &at_age.capacitors {
                writeln!(f, "\nImpedance of {name} {}", age(at_age.age_h))?;
                let header = ["frequency", "|Z|", "phase", "ESR", "reactance", "acts as"];
                let rows = thinned(self.frequency_hz.len())
                    .map(|index| impedance_row(self.frequency_hz[index], spectrum, index));
                Table::new(&header, rows).fmt(f)?;
            }
        }
        say_if_thinned(self.frequency_hz.len(), f)
    }
}

fn impedance_row(frequency_hz: f64, spectrum: &Spectrum, index: usize) -> Vec<String> {
    let (real, imag) = (spectrum.real_ohm[index], spectrum.imag_ohm[index]);
    let omega = TAU * frequency_hz;
    let storage = if imag < 0.0 {
        quantity(-1.0 / (omega * imag), "F")
    } else {
        quantity(imag / omega, "H")
    };
    vec![
        quantity(frequency_hz, "Hz"),
        quantity(real.hypot(imag), "Ω"),
        format!("{:.1}°", imag.atan2(real).to_degrees()),
        quantity(real, "Ω"),
        quantity(imag, "Ω"),
        storage,
    ]
}

impl Display for Explanation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        write!(f, "A bond graph of {} elements", self.elements.len())?;
        match self.switch_states.len() {
            1 => writeln!(f)?,
            states => writeln!(f, ", in {states} switch states")?,
        }
        for state in &self.switch_states {
            if !state.switches.is_empty() {
                writeln!(f, "\nWith {}", state.label())?;
            }
            write!(f, "\n{}", state.text)?;
        }
        Ok(())
    }
}

impl SwitchState {
    /// Such as `S1 on, D1 off`.
    pub fn label(&self) -> String {
        let switches = self.switches.iter();
        let switches =
            switches.map(|(name, &on)| format!("{name} {}", if on { "on" } else { "off" }));
        switches.collect::<Vec<_>>().join(", ")
    }
}

impl Display for Checked {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", one_line(&self.about.name))?;
        match self.about.warnings.len() {
            0 => writeln!(f, "The scenario is valid")?,
            1 => writeln!(f, "The scenario is valid, with 1 warning")?,
            many => writeln!(f, "The scenario is valid, with {many} warnings")?,
        }
        let limits = self.limits.iter();
        let limits = limits.map(|(name, limit)| {
            format!("{name}: {}", bounds(name, unit(&self.units, name), limit))
        });
        for (heading, lines) in [
            ("Limits", &limits.collect()),
            ("Uncertain inputs", &self.uncertain_inputs),
            ("Assumptions", &self.about.assumptions),
        ] {
            let rows = lines.iter().map(|line| vec![line.clone()]);
            f.write_str(&Table::new(&[], rows).under(heading))?;
        }
        if self.sweep_cases > 0 {
            writeln!(f, "\nCases in the sweep: {}", self.sweep_cases)?;
        }
        Ok(())
    }
}
