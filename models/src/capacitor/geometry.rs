//! A capacitor from its dimensions and materials, after Kulkarni and others.
//!
//! Ve0 = π·rc²·hc − As·(dA + dC), C0 = 2·εR·ε0·As/dC and RE0 = ρE·dC·PE/(2·As).

use std::f64::consts::PI;

use wearout_bondgraph::Expr;

use crate::assembly::Builder;
use crate::input::Section;
use crate::{Dimension, Fault, Key, Range};

const VACUUM_PERMITTIVITY_F_PER_M: f64 = 8.854_187_812_8e-12;
const THICKNESS: Range = Range::positive(Dimension::Length).usually(1e-10, 1e-3);
const FACTOR: Range = Range::positive(Dimension::Number);

pub(super) const KEYS: &[Key] = &[
    Key::quantity("radius", Range::LENGTH, "rc, the radius inside the can"),
    Key::quantity("height", Range::LENGTH, "hc, the height inside the can"),
    Key::quantity(
        "area",
        Range::positive(Dimension::Area).usually(1e-5, 1e3),
        "As, the oxide's effective surface",
    ),
    Key::quantity(
        "anode_thickness",
        THICKNESS,
        "dA, the thickness of the anode",
    ),
    Key::quantity(
        "cathode_thickness",
        THICKNESS,
        "dC, the thickness of the cathode",
    ),
    Key::quantity(
        "permittivity",
        FACTOR,
        "εR, the oxide's relative permittivity, which gives the capacitance",
    )
    .optional(),
    Key::quantity(
        "resistivity",
        Range::positive(Dimension::Resistivity),
        "ρE, the electrolyte's resistivity, which gives its resistance",
    )
    .optional(),
    Key::quantity(
        "path_factor",
        FACTOR,
        "PE, which allows for the spacer's porosity and the path through it",
    )
    .or(1.0),
];

pub(crate) struct Geometry {
    pub area_m2: Expr,
    pub electrolyte_m3: Expr,
    pub(super) capacitance: Option<Expr>,
    pub(super) electrolyte_resistance: Option<Expr>,
}

impl Geometry {
    pub(super) fn read(builder: &mut Builder, capacitor: &Section) -> Result<Option<Self>, Fault> {
        if !capacitor.has("geometry") {
            return Ok(None);
        }
        let section = capacitor.section("geometry");
        let mut value = |key| builder.quantity(&section, key);
        let (area_m2, cathode_m) = (value("area")?, value("cathode_thickness")?);
        let can_m3 = PI * value("radius")?.squared() * value("height")?;
        let electrolyte_m3 = can_m3 - &area_m2 * (value("anode_thickness")? + &cathode_m);
        let path_m = &cathode_m * value("path_factor")?;
        if builder.central(&electrolyte_m3) <= 0.0 {
            return Err(section.invalid(
                "area",
                "foils of this area and thickness fill the can, and leave no room for electrolyte",
            ));
        }
        let permittivity = builder.optional(&section, "permittivity");
        let resistivity = builder.optional(&section, "resistivity");
        Ok(Some(Self {
            capacitance: permittivity.map(|relative| {
                2.0 * VACUUM_PERMITTIVITY_F_PER_M * relative * &area_m2 / cathode_m
            }),
            electrolyte_resistance: resistivity.map(|ohm_m| ohm_m * path_m / (2.0 * &area_m2)),
            area_m2,
            electrolyte_m3,
        }))
    }
}
