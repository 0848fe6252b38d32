//! What the DC-DC converters share: a supply on node `in`, a switch, a rectifier and a load.

use wearout_bondgraph::{Expr, GROUND, Gate, Part, Waveform};

use super::{OFF_OHM, Schematic, diode};
use crate::assembly::Builder;
use crate::input::Section;
use crate::{Fault, Key, Range};

pub(super) const INPUT_VOLTAGE: Key =
    Key::quantity("input_voltage", Range::VOLTAGE, "the DC supply");
pub(super) const SWITCHING_FREQUENCY: Key = Key::quantity(
    "switching_frequency",
    Range::FREQUENCY.usually(100.0, 1e8),
    "periods per second",
);
pub(super) const INDUCTANCE: Key =
    Key::quantity("inductance", Range::INDUCTANCE, "the inductance of L1");
pub(super) const INDUCTOR_RESISTANCE: Key = Key::quantity(
    "inductor_resistance",
    Range::PARASITIC,
    "the resistance in series with L1",
)
.or(0.0);
pub(super) const SWITCH_RESISTANCE: Key = Key::quantity(
    "switch_resistance",
    Range::PARASITIC,
    "the resistance of each closed switch",
)
.or(0.0);
pub(super) const RECTIFIER: Key = Key::choice(
    "rectifier",
    &["synchronous", "diode"],
    "what conducts while the main switch is open",
)
.or_word("synchronous");

/// The keys of every converter, followed by a template's own.
macro_rules! keys {
    ($($own:expr),*) => {{
        use $crate::template::{self, converter};
        &[
            converter::INPUT_VOLTAGE,
            converter::SWITCHING_FREQUENCY,
            converter::INDUCTANCE,
            converter::INDUCTOR_RESISTANCE,
            converter::SWITCH_RESISTANCE,
            template::LOAD,
            converter::RECTIFIER,
            template::DIODE_DROP.or(0.5),
            template::DIODE_RESISTANCE,
            $($own),*
        ]
    }};
}
pub(super) use keys;

/// An event is located by the voltage that a current makes, so a switch beside a diode needs this.
const LEAST_ON_OHM: f64 = 1e-6;

pub(super) struct Converter {
    pub schematic: Schematic,
    pub inductance: Expr,
    pub inductor_resistance: Expr,
    pub load: Expr,
    switch: Part,
    rectifier: (&'static str, Part),
}

impl Converter {
    pub fn new(
        builder: &mut Builder,
        section: &Section,
        duty: Option<&Expr>,
        output: &'static str,
    ) -> Result<Self, Fault> {
        let duty = duty.ok_or_else(|| {
            Fault::missing(
                section.path_of("control"),
                "a converter needs one, such as `{type: regulated, output: 5 V}` or `{type: \
                 fixed-duty, duty: 0.4}`",
            )
        })?;
        let mut schematic = Schematic::with_output(output);
        let supply = Waveform::Constant(builder.quantity(section, "input_voltage")?);
        schematic
            .network
            .add("Vin", "in", GROUND, Part::VoltageSource(supply));
        let period = 1.0 / builder.quantity(section, "switching_frequency")?;
        let timing = Gate::Timed {
            delay: 0.0.into(),
            width: duty * &period,
            period: Some(period),
        };
        let gate = schematic.network.add_gate("gate", timing);
        let on = builder.quantity(section, "switch_resistance")?;
        let switch = |inverted, on, off| Part::Switch {
            gate,
            inverted,
            on,
            off,
        };
        let (switch, rectifier) = if section.text("rectifier") == Some("diode") {
            (
                switch(false, on.max(LEAST_ON_OHM), Some(OFF_OHM.into())),
                ("D1", diode(builder, section)?),
            )
        } else {
            for key in ["diode_drop", "diode_resistance"]
                .into_iter()
                .filter(|key| section.has(key))
            {
                builder.warn(format!(
                    "{} has no effect without `rectifier: diode`.",
                    section.path_of(key)
                ));
            }
            (
                switch(false, on.clone(), None),
                ("S2", switch(true, on, None)),
            )
        };
        Ok(Self {
            schematic,
            inductance: builder.quantity(section, "inductance")?,
            inductor_resistance: builder.quantity(section, "inductor_resistance")?,
            load: builder.quantity(section, "load")?,
            switch,
            rectifier,
        })
    }

    pub fn switch(&mut self, plus: &str, minus: &str) {
        self.schematic
            .network
            .add("S1", plus, minus, self.switch.clone());
    }

    pub fn rectifier(&mut self, anode: &str, cathode: &str) {
        self.schematic
            .network
            .add(self.rectifier.0, anode, cathode, self.rectifier.1.clone());
    }

    /// `L1` with its resistance.
    pub fn main_inductor(&mut self, plus: &str, minus: &str) {
        self.inductor(
            "L1",
            plus,
            minus,
            self.inductance.clone(),
            self.inductor_resistance.clone(),
        );
    }

    pub fn inductor(
        &mut self,
        name: &str,
        plus: &str,
        minus: &str,
        inductance: Expr,
        resistance: Expr,
    ) {
        let part = Part::Inductor {
            inductance,
            initial: 0.0.into(),
        };
        let branch = self.schematic.network.add(name, plus, minus, part);
        branch.series_resistance = Some(resistance).filter(|ohm| ohm.as_constant() != Some(0.0));
    }

    /// Ends the drawing with `C1` and the load.
    pub fn output_stage(mut self, plus: &str, minus: &str) -> Schematic {
        self.schematic.output_stage(plus, minus, self.load);
        self.schematic
    }
}
