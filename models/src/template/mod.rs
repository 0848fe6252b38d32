//! Built-in circuits. Each is drawn as a network, and goes through the same compiler as a netlist.

mod boost;
mod bridge_rectifier;
mod buck;
mod buck_boost;
mod converter;
mod flyback;
mod low_pass;
mod sepic;

use wearout_bondgraph::{Expr, Network, Part};

use crate::assembly::Builder;
use crate::input::{Entry, Section};
use crate::{Dimension, Fault, Key, Range};

/// Draws the circuit, given the duty ratio if the design has a `control`.
type Template = Entry<fn(&mut Builder, &Section, Option<&Expr>) -> Result<Schematic, Fault>>;

pub(crate) const TEMPLATES: &[Template] = &[
    buck_boost::TEMPLATE,
    buck::TEMPLATE,
    boost::TEMPLATE,
    sepic::TEMPLATE,
    flyback::TEMPLATE,
    bridge_rectifier::TEMPLATE,
    low_pass::TEMPLATE,
];

const LOAD: Key = Key::quantity("load", Range::RESISTANCE, "the load's resistance");
const DIODE_DROP: Key = Key::quantity(
    "diode_drop",
    Range::non_negative(Dimension::Voltage).usually(0.05, 5.0),
    "the voltage at which a diode starts to conduct",
);
const DIODE_RESISTANCE: Key = Key::quantity(
    "diode_resistance",
    Range::RESISTANCE,
    "a conducting diode's slope resistance",
)
.or(0.01);

/// The resistance of a blocking diode, and of an open switch beside one.
const OFF_OHM: f64 = 1e8;

#[derive(Default)]
pub(crate) struct Schematic {
    pub network: Network,
    /// Oriented to be positive.
    pub output: Option<&'static str>,
    pub sockets: Vec<Socket>,
}

/// A capacitor that has no value until a model replaces it.
pub(crate) struct Socket {
    pub name: &'static str,
    /// The template's key that would have given it a value instead.
    pub key: Option<&'static str>,
}

impl From<Network> for Schematic {
    fn from(network: Network) -> Self {
        Self {
            network,
            ..Self::default()
        }
    }
}

impl Schematic {
    fn with_output(output: &'static str) -> Self {
        Self {
            output: Some(output),
            ..Self::default()
        }
    }

    fn socket(&mut self, name: &'static str, plus: &str, minus: &str, key: Option<&'static str>) {
        self.sockets.push(Socket { name, key });
        self.capacitor(name, plus, minus, 0.0.into());
    }

    fn capacitor(&mut self, name: &str, plus: &str, minus: &str, capacitance: Expr) {
        self.network.add(
            name,
            plus,
            minus,
            Part::Capacitor {
                capacitance,
                initial: 0.0.into(),
            },
        );
    }

    /// The socket `C1`, with the load across it.
    fn output_stage(&mut self, plus: &str, minus: &str, load: Expr) {
        self.socket("C1", plus, minus, None);
        self.network.add("Rload", plus, minus, Part::Resistor(load));
    }
}

fn diode(builder: &mut Builder, section: &Section) -> Result<Part, Fault> {
    Ok(Part::Diode {
        on: builder.quantity(section, "diode_resistance")?,
        off: OFF_OHM.into(),
        forward: builder.quantity(section, "diode_drop")?,
    })
}

fn refuse_control(section: &Section, duty: Option<&Expr>) -> Result<(), Fault> {
    match duty {
        Some(_) => Err(section.invalid("control", "this template has no switch to control")),
        None => Ok(()),
    }
}
