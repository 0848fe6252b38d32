//! A network at given values, as a netlist that ngspice runs.

use wearout_bondgraph::{Branch, Error, Expr, GROUND, Gate, Network, Part, Probe, Waveform};

use super::spelling::{Names, comment, number};
use super::switch::{DEFAULT_OFF_OHM, LEAST_ON_OHM};
use super::wiring::Wiring;

const PERIODS: usize = 200;
const STEPS_PER_CYCLE: f64 = 500.0;
/// An instant edge, as a part of the period. ngspice would make it a whole time step.
const EDGE: f64 = 1e-5;
/// Longer than any transient, in seconds.
const FOR_EVER_S: f64 = 1e9;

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

/// An output, in the network's own spelling.
enum Reading<'a> {
    Voltage([&'a str; 2]),
    Current(&'a str),
}

impl<'a> Reading<'a> {
    fn parse(text: &str, network: &'a Network) -> Option<Self> {
        let (function, arguments) = text.trim().strip_suffix(')')?.split_once('(')?;
        let node = |name: &str| {
            let mut nodes = network
                .branches
                .iter()
                .flat_map(|branch| [branch.plus.as_str(), branch.minus.as_str()]);
            let is_ground = name == GROUND || name.eq_ignore_ascii_case("gnd");
            nodes
                .find(|node| node.to_lowercase() == name.to_lowercase())
                .or(is_ground.then_some(GROUND))
        };
        let arguments: Vec<_> = arguments.split(',').map(str::trim).collect();
        match (function.trim().to_lowercase().as_str(), &arguments[..]) {
            ("v", &[plus]) => Some(Self::Voltage([node(plus)?, GROUND])),
            ("v", &[plus, minus]) => Some(Self::Voltage([node(plus)?, node(minus)?])),
            ("effort", &[part]) => network
                .branch(part)
                .map(|branch| Self::Voltage([&branch.plus, &branch.minus])),
            ("i" | "flow", &[part]) => network
                .branch(part)
                .map(|branch| Self::Current(&branch.name)),
            _ => None,
        }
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

    /// Time zero is the start of a steady period, long after any delay.
    fn waveform(&mut self, waveform: &Waveform) -> String {
        let list = |values: &[f64]| {
            values
                .iter()
                .copied()
                .map(number)
                .collect::<Vec<_>>()
                .join(" ")
        };
        match waveform {
            Waveform::Constant(level) => format!("DC {}", number(self.value(level))),
            Waveform::Pulse {
                low,
                high,
                delay,
                rise,
                width,
                fall,
                period,
            } => {
                let [low, high, delay, rise, width, fall, period] =
                    [low, high, delay, rise, width, fall, period].map(|x| self.value(x));
                self.shortest_period_s = self.shortest_period_s.min(period);
                let (at_half_height, edge) = (width + (rise + fall) / 2.0, EDGE * period);
                if at_half_height < edge || at_half_height > period - edge {
                    return format!(
                        "DC {}",
                        number(if at_half_height < edge { low } else { high })
                    );
                }
                let (rise, fall) = (rise.max(edge), fall.max(edge));
                let width = (at_half_height - (rise + fall) / 2.0).max(edge / 1e3);
                let delay = delay.rem_euclid(period);
                let delay = if delay + rise + width > period + edge {
                    delay - period
                } else {
                    delay
                };
                format!(
                    "PULSE({})",
                    list(&[low, high, delay, rise, fall, width, period])
                )
            }
            Waveform::Single {
                low,
                high,
                delay,
                rise,
                width,
                fall,
            } => {
                let [low, high, delay, rise, width, fall] =
                    [low, high, delay, rise, width, fall].map(|x| self.value(x));
                let last = number(if width.is_finite() { low } else { high });
                match self.export.period_s {
                    Some(_) => format!("DC {last}"),
                    None => format!(
                        "DC {last} PULSE({})",
                        list(&[low, high, delay, rise, fall, width.min(FOR_EVER_S)])
                    ),
                }
            }
            Waveform::Sine {
                offset,
                amplitude,
                frequency,
                delay,
                phase,
            } => {
                let [offset, amplitude, frequency, delay, phase] =
                    [offset, amplitude, frequency, delay, phase].map(|x| self.value(x));
                self.shortest_period_s = self.shortest_period_s.min(1.0 / frequency);
                let phase_deg = phase.to_degrees() - 360.0 * frequency * delay;
                format!(
                    "SIN({})",
                    list(&[offset, amplitude, frequency, 0.0, 0.0, phase_deg])
                )
            }
        }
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

    fn analysis(&mut self, readings: &[(&String, Option<Reading>)]) {
        let Some(period_s) = self.export.period_s else {
            return self.lines.push(".op".into());
        };
        let step = number(self.shortest_period_s / STEPS_PER_CYCLE);
        self.lines.extend([
            format!(".param period={} periods={PERIODS}", number(period_s)),
            ".options method=gear reltol=1e-5".into(),
            format!(".tran {step} {{(periods+0.25)*period}} {{(periods-2)*period}} {step} uic"),
        ]);
        for (name, reading) in readings {
            let signal = match reading {
                Some(Reading::Voltage([plus, GROUND])) => format!("v({})", self.names.node(plus)),
                Some(Reading::Voltage([plus, minus])) => format!(
                    "par('v({})-v({})')",
                    self.names.node(plus),
                    self.names.node(minus)
                ),
                Some(Reading::Current(part)) => {
                    format!("i({})", self.names.part('V', &format!("{part}.i")))
                }
                None => {
                    self.lines.push(comment(&format!(
                        "{name} is not measured, as it reads a part made of several"
                    )));
                    continue;
                }
            };
            for (statistic, function) in [("mean", "AVG"), ("ripple_pp", "PP"), ("rms", "RMS")] {
                let result = self.names.own_node(&format!("{name}.{statistic}"));
                self.lines.push(format!(".meas tran {result} {function} {signal} from={{(periods-1)*period}} to={{periods*period}}"));
            }
        }
    }
}
