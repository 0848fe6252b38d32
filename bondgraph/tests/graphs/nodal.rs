//! Modified nodal analysis in the Laplace domain, sharing nothing with the compiler.

use wearout_bondgraph::{Expr, Network, Part, Waveform};

use crate::wide::{Wide, solve};

/// The transforms at `s` of the voltage of each node, then of the current of each branch.
///
/// Nodes are named by their numbers. Each source that is not constant has the transform `drive`.
/// Without `from_initial`, stores start empty and constant sources are zero.
pub struct Problem<'a> {
    pub network: &'a Network,
    pub nodes: usize,
    pub values: &'a [f64],
    pub s: f64,
    pub drive: Wide,
    pub from_initial: bool,
}

impl Problem<'_> {
    pub fn solve(&self) -> Vec<Wide> {
        let branches = &self.network.branches;
        let size = self.nodes + branches.len();
        let (one, s) = (Wide::from(1.0), Wide::from(self.s));
        let value = |formula: &Expr| Wide::from(formula.evaluate(self.values));
        let start = |formula: &Expr| value(formula) * f64::from(self.from_initial).into();
        let source = |waveform: &Waveform| match waveform {
            Waveform::Constant(level) => start(level) / s,
            _ => self.drive,
        };
        let mut rows = vec![vec![Wide::default(); size + 1]; size];
        let mut stamp =
            |row: usize, column: usize, entry: Wide| rows[row][column] = rows[row][column] + entry;
        for (index, branch) in branches.iter().enumerate() {
            let own = self.nodes + index;
            let (by_voltage, by_current, right) = match &branch.part {
                Part::Resistor(resistance) => (one, -value(resistance), Wide::default()),
                Part::Capacitor {
                    capacitance,
                    initial,
                } => (
                    s * value(capacitance),
                    -one,
                    value(capacitance) * start(initial),
                ),
                Part::Inductor { .. } => (one, Wide::default(), Wide::default()),
                Part::VoltageSource(waveform) => (one, Wide::default(), source(waveform)),
                Part::CurrentSource(waveform) => (Wide::default(), one, source(waveform)),
                other => unreachable!("{other:?} is not linear"),
            };
            for (node, sign) in [(&branch.plus, one), (&branch.minus, -one)] {
                let node: usize = node.parse().unwrap();
                stamp(node, own, sign);
                stamp(own, node, sign * by_voltage);
            }
            stamp(
                own,
                own,
                by_current
                    - branch
                        .series_resistance
                        .as_ref()
                        .map_or(Wide::default(), value),
            );
            stamp(own, size, right);
            for (other, partner) in branches.iter().enumerate() {
                if let (
                    Part::Inductor { inductance: a, .. },
                    Part::Inductor {
                        inductance: b,
                        initial,
                    },
                ) = (&branch.part, &partner.part)
                {
                    let mutual = root(value(a) * value(b))
                        * self.coupling(&branch.name, &partner.name).into();
                    stamp(own, self.nodes + other, -s * mutual);
                    stamp(own, size, -mutual * start(initial));
                }
            }
        }
        rows[0].fill(Wide::default());
        rows[0][0] = one;
        solve(rows)
    }

    fn coupling(&self, a: &String, b: &String) -> f64 {
        let mut couplings = self.network.couplings.iter();
        match couplings.find(|k| k.inductors.contains(a) && k.inductors.contains(b)) {
            _ if a == b => 1.0,
            Some(coupling) => coupling.coefficient.evaluate(self.values),
            None => 0.0,
        }
    }
}

fn root(square: Wide) -> Wide {
    let guess = Wide::from(square.0.sqrt());
    (guess + square / guess) * 0.5.into()
}
