//! The analysis and the measurements that end an export.

use wearout_bondgraph::{GROUND, Network};

use super::Writer;
use super::spelling::{comment, number};

const PERIODS: usize = 200;
const STEPS_PER_CYCLE: f64 = 1000.0;

/// An output, in the network's own spelling.
pub(super) enum Reading<'a> {
    Voltage([&'a str; 2]),
    Current(&'a str),
}

impl<'a> Reading<'a> {
    pub fn parse(text: &str, network: &'a Network) -> Option<Self> {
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

impl Writer<'_> {
    pub(super) fn analysis(&mut self, readings: &[(&String, Option<Reading>)]) {
        let Some(period_s) = self.export.period_s else {
            return self.lines.push(".op".into());
        };
        let step = number(self.shortest_period_s / STEPS_PER_CYCLE);
        self.lines.extend([
            format!(".param period={} periods={PERIODS}", number(period_s)),
            // With its own absolute tolerances ngspice stalls at the edges of ideal switches.
            ".options method=gear reltol=1e-5 abstol=1e-7 chgtol=1e-10".into(),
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
