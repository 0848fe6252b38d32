//! A network at given values, as a netlist that ngspice runs.

mod analysis;
mod spelling;
mod waveform;

use wearout_bondgraph::{Branch, Error, Expr, GROUND, Gate, Network, Part, Probe, Waveform};

use super::switch::{DEFAULT_OFF_OHM, LEAST_ON_OHM};
use super::wiring::Wiring;
use analysis::Reading;
use spelling::{Names, comment, number};

/// What is exported.
pub(crate) struct Export<'a> {
    /// The title and the comments below it.
    pub heading: &'a [String],
    pub network: &'a Network,
    /// Of the variables of the network's formulas.
    pub values: &'a [f64],
    /// The value of each of [`Export::stores`] at the start of a steady period. Empty to start as
    /// the network says.
    pub start: &'a [f64],
    /// Each name with its `v(node)`, `v(a,b)`, `i(part)`, `effort(part)` or `flow(part)`.
    pub outputs: &'a [(String, String)],
    /// Without one, the analysis is `.op`.
    pub period_s: Option<f64>,
}

impl Export<'_> {
    /// The voltage of each capacitor and the current of each inductor, for the network's graph.
    pub fn stores(network: &Network) -> Result<Vec<Probe>, Error> {
        let (_, probes) = network.to_graph()?;
        let mut stores = Vec::new();
        for branch in &network.branches {
            let (across, current) = (probes.across(&branch.name)?, probes.current(&branch.name)?);
            match branch.part {
                // Without the second term, which is that of a series resistance.
                Part::Capacitor { .. } => stores.push(Probe(across.0[..1].to_vec())),
                Part::Inductor { .. } => stores.push(current),
                _ => {}
            }
        }
        Ok(stores)
    }

    pub fn netlist(&self) -> String {
        let mut writer = Writer {
            export: self,
            lines: self.heading.iter().map(|line| comment(line)).collect(),
            names: Names::of(self.network),
            start: self.start.iter(),
            shortest_period_s: self.period_s.unwrap_or(f64::INFINITY),
        };
        if writer.lines.is_empty() {
            writer.lines.push(comment(""));
        }
        let readings: Vec<_> = self
            .outputs
            .iter()
            .map(|(name, text)| (name, Reading::parse(text, self.network)))
            .collect();
        for branch in &self.network.branches {
            let is_metered = |(_, reading): &(_, Option<Reading>)| matches!(reading, Some(Reading::Current(name)) if *name == branch.name);
            writer.branch(branch, readings.iter().any(is_metered));
        }
        writer.couplings();
        writer.gates();
        writer.ground_isolated_sections();
        writer.analysis(&readings);
        writer.lines.join("\n") + "\n.end\n"
    }
}

struct Writer<'a> {
    export: &'a Export<'a>,
    lines: Vec<String>,
    names: Names,
    start: std::slice::Iter<'a, f64>,
    shortest_period_s: f64,
}

impl Writer<'_> {
    fn value(&self, formula: &Expr) -> f64 {
        formula.evaluate(self.export.values)
    }

    /// Writes a part, and returns its name.
    fn part(
        &mut self,
        letter: char,
        name: &str,
        [plus, minus]: &[String; 2],
        rest: &str,
    ) -> String {
        let name = self.names.part(letter, name);
        self.lines.push(format!("{name} {plus} {minus} {rest}"));
        name
    }

    /// Writes a part at the plus end of `ends`, which then start behind it.
    fn in_series(
        &mut self,
        letter: char,
        name: &str,
        ends: &mut [String; 2],
        rest: &str,
    ) -> String {
        let inner = self.names.own_node(name);
        let outer = std::mem::replace(&mut ends[0], inner.clone());
        self.part(letter, name, &[outer, inner], rest)
    }

    fn branch(&mut self, branch: &Branch, is_metered: bool) {
        let name = branch.name.as_str();
        let mut ends = [&branch.plus, &branch.minus].map(|node| self.names.node(node));
        let ammeter = is_metered || matches!(branch.part, Part::Winding { .. });
        let ammeter = ammeter.then(|| self.in_series('V', &format!("{name}.i"), &mut ends, "0"));
        if let Some(resistance) = branch
            .series_resistance
            .as_ref()
            .map(|r| self.value(r))
            .filter(|r| *r != 0.0)
        {
            self.in_series('R', &format!("{name}.Rser"), &mut ends, &number(resistance));
        }
        let (letter, rest) = match &branch.part {
            Part::Resistor(resistance) => match self.value(resistance) {
                // ngspice makes a resistance of zero 1 mΩ.
                0.0 => ('V', "0".into()),
                resistance => ('R', number(resistance)),
            },
            Part::Capacitor {
                capacitance,
                initial,
            } => ('C', self.store(capacitance, initial)),
            Part::Inductor {
                inductance,
                initial,
            } => ('L', self.store(inductance, initial)),
            Part::VoltageSource(waveform) => ('V', self.waveform(waveform)),
            Part::CurrentSource(waveform) => ('I', self.waveform(waveform)),
            Part::Switch {
                gate,
                inverted,
                on,
                off,
            } => {
                let (gate_name, gate) = &self.export.network.gates[gate.0];
                let (mut control, mut middle, hysteresis) = match gate {
                    Gate::Timed { .. } => (
                        [
                            self.names.own_node(&format!("gate.{gate_name}")),
                            GROUND.into(),
                        ],
                        0.5,
                        0.0,
                    ),
                    Gate::Sensed {
                        plus,
                        minus,
                        on_above,
                        off_below,
                    } => {
                        let (high, low) = (self.value(on_above), self.value(off_below));
                        (
                            [plus, minus].map(|node| self.names.node(node)),
                            (high + low) / 2.0,
                            (high - low) / 2.0,
                        )
                    }
                };
                if *inverted {
                    control.reverse();
                    middle = -middle;
                }
                let off = off.as_ref().map_or(DEFAULT_OFF_OHM, |off| self.value(off));
                let [on, off, middle, hysteresis] =
                    [self.value(on).max(LEAST_ON_OHM), off, middle, hysteresis].map(number);
                let model = self.model(
                    name,
                    &format!("SW(Ron={on} Roff={off} Vt={middle} Vh={hysteresis})"),
                );
                ('S', format!("{} {model}", control.join(" ")))
            }
            Part::Diode { on, off, forward } => {
                let [on, off, forward] = [
                    self.value(on).max(LEAST_ON_OHM),
                    self.value(off),
                    self.value(forward),
                ]
                .map(number);
                (
                    'A',
                    self.model(
                        name,
                        &format!("sidiode(Ron={on} Roff={off} Vfwd={forward})"),
                    ),
                )
            }
            Part::Winding { core, turns } => {
                // The core's node has the voltage per turn, and its ampere-turns must add up to zero.
                let flux = [self.names.own_node(&format!("core.{core}")), GROUND.into()];
                let turns = number(self.value(turns));
                self.part(
                    'F',
                    name,
                    &flux,
                    &format!("{} {turns}", ammeter.unwrap_or_default()),
                );
                ('E', format!("{} {turns}", flux.join(" ")))
            }
        };
        self.part(letter, name, &ends, &rest);
    }

    fn store(&mut self, size: &Expr, initial: &Expr) -> String {
        let start = self
            .start
            .next()
            .copied()
            .unwrap_or_else(|| self.value(initial));
        format!("{} ic={}", number(self.value(size)), number(start))
    }

    fn model(&mut self, part: &str, definition: &str) -> String {
        let name = self.names.part('m', &format!("model.{part}"));
        self.lines.push(format!(".model {name} {definition}"));
        name
    }

    fn couplings(&mut self) {
        let network = self.export.network;
        for coupling in &network.couplings {
            let branches = coupling
                .inductors
                .iter()
                .filter_map(|name| network.branch(name));
            let inductors: Vec<_> = branches
                .map(|branch| self.names.part('L', &branch.name))
                .collect();
            let coefficient = number(self.value(&coupling.coefficient));
            for (index, second) in inductors.iter().enumerate() {
                for first in &inductors[..index] {
                    let name = format!("{}.{first}.{second}", coupling.name);
                    self.part('K', &name, &[first.clone(), second.clone()], &coefficient);
                }
            }
        }
    }

    fn gates(&mut self) {
        for (name, gate) in &self.export.network.gates {
            if let Gate::Timed {
                delay,
                width,
                period,
            } = gate.clone()
            {
                let [low, high, rise, fall] = [0.0, 1.0, 0.0, 0.0].map(Expr::from);
                let waveform = self.waveform(&match period {
                    Some(period) => Waveform::Pulse {
                        low,
                        high,
                        delay,
                        rise,
                        width,
                        fall,
                        period,
                    },
                    None => Waveform::Single {
                        low,
                        high,
                        delay,
                        rise,
                        width,
                        fall,
                    },
                });
                let name = format!("gate.{name}");
                let ends = [self.names.own_node(&name), GROUND.into()];
                self.part('V', &name, &ends, &waveform);
            }
        }
    }

    /// One tie carries no current, and gives SPICE a potential for the section.
    fn ground_isolated_sections(&mut self) {
        for node in Wiring::of(&self.export.network.branches).isolated_sections() {
            let ends = [self.names.node(node), GROUND.into()];
            self.part('R', &format!("tie.{node}"), &ends, "1");
        }
    }
}
