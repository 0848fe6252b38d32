//! Real capacitors: their equivalent circuits, ratings, heating and banks.

mod bank;
mod can;
mod chain;
mod circuits;
mod geometry;
mod heating;
mod impedance;
mod overstress;
mod part;
mod rating;
mod signals;
mod spectrum;

use wearout_bondgraph::Expr;

pub(crate) use bank::Bank;
pub(crate) use circuits::MODELS;
pub(crate) use geometry::Geometry;
pub(crate) use impedance::Bench;
pub use impedance::Impedance;
pub use part::{BUILT_IN_PARTS, PART};
pub(crate) use rating::Rating;
pub(crate) use signals::{HandbookEntry, add_ideal};

use crate::circuit::Rhythm;
use crate::{Catalogue, Design, Dimension, Family, Key, Kind, Range, aging};

/// The most cans in one bank.
const MOST_CANS: usize = 64;

const CAPACITANCE: Key = Key::quantity(
    "capacitance",
    Range::CAPACITANCE,
    "the capacitance of one can when new",
)
.optional();
const ESR: Key = Key::quantity(
    "esr",
    Range::PARASITIC,
    "the equivalent series resistance of one can when new",
)
.optional();
const ESR_FREQUENCY: Key = Key::new(
    "esr_frequency",
    Kind::Exact(Range::FREQUENCY),
    "where `esr` holds, if the rating has multipliers; the rated ripple's frequency unless given",
)
.optional();
const ESL: Key = Key::quantity(
    "esl",
    Range::non_negative(Dimension::Inductance).usually(1e-11, 1e-5),
    "the equivalent series inductance",
)
.optional();
const THERMAL_RESISTANCE: Key = Key::quantity(
    "thermal_resistance",
    Range::non_negative(Dimension::ThermalResistance).usually(0.1, 1000.0),
    "from the core to the air; derived from the rating unless given",
)
.optional();
const RATING: Key = Key::new(
    "rating",
    Kind::Section(rating::KEYS),
    "the datasheet's figures",
)
.optional();

pub(crate) const KEYS: &[Key] = &[
    Key::new(
        "part",
        Kind::Text,
        "a part number, which fills in whatever is not given here",
    )
    .optional(),
    Key::new(
        "model",
        Kind::Variant(Family::CapacitorModel),
        "the equivalent circuit",
    )
    .or_word("m3"),
    CAPACITANCE,
    ESR,
    ESR_FREQUENCY,
    ESL,
    Key::quantity(
        "esr_temperature_scale",
        Range::positive(Dimension::TemperatureDifference).usually(10.0, 300.0),
        "the warming that divides the electrolyte's resistance by e",
    )
    .optional(),
    Key::quantity(
        "reference_temperature",
        Range::TEMPERATURE,
        "where `esr` holds, and where limits on it are judged",
    )
    .or(20.0),
    THERMAL_RESISTANCE,
    RATING,
    Key::new(
        "geometry",
        Kind::Section(geometry::KEYS),
        "the winding's dimensions and materials",
    )
    .optional(),
    Key::new(
        "aging",
        Kind::List(&Kind::Section(aging::KEYS)),
        "the laws that age it; `datasheet` if left out of a part with an endurance",
    )
    .optional(),
    Key::new(
        "parallel",
        Kind::Count(MOST_CANS),
        "strings of cans side by side",
    )
    .or(1.0),
    Key::new("series", Kind::Count(MOST_CANS), "cans in each string").or(1.0),
    Key::quantity(
        "balancing_resistance",
        Range::RESISTANCE,
        "a resistor across each can",
    )
    .optional(),
];

/// What all the capacitors of a design have in common.
pub(crate) struct Surroundings<'a> {
    pub design: &'a Design,
    pub catalogue: &'a Catalogue,
    /// With the enclosure's rise.
    pub ambient_c: Expr,
    pub rhythm: Option<Rhythm>,
}
