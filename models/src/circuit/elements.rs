//! The elements of a user's bond graph.

use wearout_bondgraph::{Drive, Element, SwitchId, Waveform};

use crate::assembly::Builder;
use crate::input::{Entry, Section, find_name};
use crate::{Dimension, Fault, Key, Kind, Range, Variant, waveform};

/// The graph's switches. Each diode adds its own.
pub(super) type Switches = Vec<(String, Drive)>;

type Build = fn(&mut Builder, &Section, &mut Switches) -> Result<Element, Fault>;

const SIGNED: Range = Range::signed(Dimension::Any);
const POSITIVE: Range = Range::positive(Dimension::Any);
const NON_NEGATIVE: Range = Range::non_negative(Dimension::Any);
const SWITCH: Key = Key::new(
    "switch",
    Kind::Text,
    "which of the graph's `switches` it follows",
);
const SOURCE: &[Key] = &[
    Key::quantity(
        "value",
        SIGNED,
        "the source's constant value; or give a `source` that varies",
    )
    .optional(),
    Key::new(
        "source",
        Kind::Section(waveform::WAVEFORM_KEYS),
        "a waveform, in place of `value`",
    )
    .optional(),
];

const fn entry(
    name: &'static str,
    doc: &'static str,
    keys: &'static [Key],
    build: Build,
) -> Entry<Build> {
    Entry {
        variant: Variant::new(name, doc, keys),
        build,
    }
}

pub(crate) const ELEMENTS: &[Entry<Build>] = &[
    entry("Se", "a source of effort", SOURCE, |builder, section, _| {
        source(builder, section).map(Element::EffortSource)
    }),
    entry("Sf", "a source of flow", SOURCE, |builder, section, _| {
        source(builder, section).map(Element::FlowSource)
    }),
    entry(
        "R",
        "a resistance",
        &[Key::quantity("value", NON_NEGATIVE, "effort over flow")],
        |builder, section, _| builder.quantity(section, "value").map(Element::Resistor),
    ),
    entry(
        "C",
        "a capacitance or compliance",
        &[
            Key::quantity("value", POSITIVE, "flow over the rate of effort"),
            Key::quantity("initial", SIGNED, "the effort at the start of a transient").or(0.0),
        ],
        |builder, section, _| {
            Ok(Element::Capacitor {
                capacitance: builder.quantity(section, "value")?,
                initial: builder.quantity(section, "initial")?,
            })
        },
    ),
    entry(
        "I",
        "an inductance or inertia",
        &[
            Key::quantity("value", POSITIVE, "effort over the rate of flow"),
            Key::quantity("initial", SIGNED, "the flow at the start of a transient").or(0.0),
        ],
        |builder, section, _| {
            Ok(Element::Inertia {
                inertance: builder.quantity(section, "value")?,
                initial: builder.quantity(section, "initial")?,
            })
        },
    ),
    entry(
        "TF",
        "a transformer",
        &[Key::quantity(
            "value",
            SIGNED,
            "the effort in over the effort out",
        )],
        |builder, section, _| builder.quantity(section, "value").map(Element::Transformer),
    ),
    entry(
        "GY",
        "a gyrator",
        &[Key::quantity(
            "value",
            SIGNED,
            "the effort on each side over the flow on the other",
        )],
        |builder, section, _| builder.quantity(section, "value").map(Element::Gyrator),
    ),
    entry(
        "MTF",
        "a transformer whose ratio follows a switch",
        &[
            SWITCH,
            Key::quantity("on", SIGNED, "the ratio while the switch is on").or(1.0),
            Key::quantity("off", SIGNED, "the ratio while it is off").or(0.0),
            Key::new(
                "reversed",
                Kind::Flag,
                "the ratio is the effort out over the effort in, as for a switch after a supply",
            )
            .optional(),
        ],
        |builder, section, switches| {
            Ok(Element::ModulatedTransformer {
                switch: switch(section, switches)?,
                on: builder.quantity(section, "on")?,
                off: builder.quantity(section, "off")?,
            })
        },
    ),
    entry(
        "MR",
        "a resistance that follows a switch",
        &[
            SWITCH,
            Key::quantity("on", POSITIVE, "the resistance while the switch is on"),
            Key::quantity("off", POSITIVE, "the resistance while it is off"),
        ],
        |builder, section, switches| {
            Ok(Element::SwitchedResistor {
                switch: switch(section, switches)?,
                on: builder.quantity(section, "on")?,
                off: builder.quantity(section, "off")?,
            })
        },
    ),
    entry(
        "D",
        "a diode or check valve",
        &[
            Key::quantity("on", POSITIVE, "the slope resistance while it conducts"),
            Key::quantity("off", POSITIVE, "the resistance while it blocks"),
            Key::quantity(
                "forward",
                NON_NEGATIVE,
                "the effort at which it starts to conduct",
            )
            .or(0.0),
        ],
        diode,
    ),
    entry("0", "a junction of one effort", &[], |_, _, _| {
        Ok(Element::Zero)
    }),
    entry("1", "a junction of one flow", &[], |_, _, _| {
        Ok(Element::One)
    }),
];

fn source(builder: &mut Builder, section: &Section) -> Result<Waveform, Fault> {
    match (section.has("value"), section.has("source")) {
        (true, true) => Err(section.invalid("source", "give a `value` or a `source`, not both")),
        (_, true) => waveform::read(builder, &section.section("source"), waveform::WAVEFORMS),
        _ => builder.quantity(section, "value").map(Waveform::Constant),
    }
}

fn switch(section: &Section, switches: &Switches) -> Result<SwitchId, Fault> {
    let name = section.required_text("switch")?;
    let names = switches.iter().map(|switch| switch.0.as_str());
    find_name(names.clone(), name)
        .map(SwitchId)
        .ok_or_else(|| Fault::unknown(section.path_of("switch"), "switch", name, names))
}

fn diode(
    builder: &mut Builder,
    section: &Section,
    switches: &mut Switches,
) -> Result<Element, Fault> {
    let name = section.path().rsplit('.').next().unwrap_or_default();
    switches.push((name.into(), Drive::Natural));
    Ok(Element::Diode {
        switch: SwitchId(switches.len() - 1),
        on: builder.quantity(section, "on")?,
        off: builder.quantity(section, "off")?,
        forward: builder.quantity(section, "forward")?,
    })
}
