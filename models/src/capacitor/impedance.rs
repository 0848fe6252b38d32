//! A capacitor's impedance, from the frequency response of its own bond graph.

use nalgebra::Complex;
use wearout_bondgraph::{GROUND, Network, Part, Waveform};
use wearout_sim_core::{Distribution, Error, FrequencyResponse};

use super::KEYS;
use super::circuits::{MODELS, Totals};
use crate::assembly::Builder;
use crate::circuit::Tree;
use crate::input::Section;
use crate::{Dimension, Fault, Value, Values};

/// A capacitor on its own, ready for a test current.
#[derive(Clone)]
pub(crate) struct Bench {
    pub name: String,
    pub(super) tree: Tree,
}

impl Bench {
    /// The voltage that answers one ampere.
    pub fn compile(&self, typical: &[f64]) -> Result<FrequencyResponse, Error> {
        let [offset, amplitude, frequency, delay, phase] =
            [0.0, 1.0, 1.0, 0.0, 0.0].map(Into::into);
        let current = Part::CurrentSource(Waveform::Sine {
            offset,
            amplitude,
            frequency,
            delay,
            phase,
        });
        let mut network = Network::default();
        network.add("meter", GROUND, "terminal", current);
        self.tree.wire(&mut network, "terminal", GROUND);
        let (graph, probes) = network.to_graph()?;
        FrequencyResponse::new(&graph, &probes.voltage("terminal", GROUND)?, typical)
    }
}

/// One of the equivalent circuits, compiled once to be evaluated for many element values.
pub struct Impedance {
    elements: Vec<&'static str>,
    response: FrequencyResponse,
}

impl Impedance {
    /// The circuit of the capacitor model with this name.
    pub fn new(model: &str, with_esl: bool) -> Result<Self, Fault> {
        let choice = Values(vec![("model".into(), Value::Text(model.into()))]);
        let (model, _) =
            Section::new("", &choice, KEYS).select("model", "capacitor model", MODELS)?;
        let mut elements = model.build.elements.to_vec();
        elements.extend(with_esl.then_some("esl"));
        let one = Value::Quantity(Distribution::Fixed(1.0), Dimension::Any);
        let values = Values(
            elements
                .iter()
                .map(|&key| (key.into(), one.clone()))
                .collect(),
        );
        let section = Section::new("", &values, KEYS).with_keys(model.variant.keys);

        // Declared first, element `i` is variable `i`.
        let builder = &mut Builder::default();
        for key in &elements {
            builder.quantity(&section, key)?;
        }
        let totals = Totals {
            esr: builder.quantity(&section, "esr"),
            capacitance: builder.quantity(&section, "capacitance"),
        };
        let tree = model
            .build
            .chain(builder, &section, &totals)?
            .tree("C", &0.0.into());
        let response = Bench {
            name: "C".into(),
            tree,
        }
        .compile(&vec![1.0; elements.len()]);
        let response = response.map_err(|error| Fault::invalid("model", error.to_string()))?;
        Ok(Self { elements, response })
    }

    /// The scenario keys of the elements, in the order in which [`at`](Self::at) takes them.
    pub fn elements(&self) -> &[&'static str] {
        &self.elements
    }

    /// The impedance in ohms at each frequency, when the elements have these values in SI units.
    pub fn at(&self, values: &[f64], frequencies_hz: &[f64]) -> Vec<Complex<f64>> {
        self.response.at(values, frequencies_hz)
    }
}
