//! Diodes as two straight lines: LTspice's idealised model, ngspice's `sidiode`, or a tangent to
//! the exponential one.

use wearout_bondgraph::{Part, Unary};

use super::expand::{Circuit, Line};
use super::fields::Fields;
use super::passive::multiplier;
use super::scope::Scope;
use super::switch::{DEFAULT_OFF_OHM, Resistances, resistances};
use super::value::Value;
use crate::input::Fault;
use crate::report::number::quantity;

const FORM: &str = "Dname anode cathode model [area= m= n=]";
const EXAMPLE: &str = "D(Ron=50m Vfwd=0.7)";
const IDEALISED: [&str; 5] = ["ron", "roff", "vfwd", "vrev", "rrev"];

/// kT/q at SPICE's 27 °C.
const THERMAL_VOLTAGE_V: f64 = 0.025_864_9;
/// Where the tangent is taken, unless the model gives its rated current.
const TANGENT_CURRENT_A: f64 = 1.0;

struct Diode {
    resistances: Resistances,
    forward: Value,
    /// The voltage and the slope resistance of reverse breakdown.
    breakdown: Option<(Value, Value)>,
}

pub(super) fn diode(circuit: &mut Circuit, line: &Line) -> Result<(), Fault> {
    let scope = line.instance.scope;
    let (nodes, mut fields) = circuit.terminals(line, FORM)?;
    let model = fields
        .take_word()
        .ok_or_else(|| Fault::new(format!("the model is missing; expected {FORM}")))?;
    fields.ignore(&["off", "ic", "temp"]);
    if let Some(area) = fields.take_word() {
        fields.settings.push(("area".into(), area));
    }
    let in_series = multiplier(line, &mut fields, "n")?;
    let scale =
        &in_series / multiplier(line, &mut fields, "area")? / multiplier(line, &mut fields, "m")?;
    let Diode {
        resistances,
        forward,
        breakdown,
    } = scope.model(model, EXAMPLE, |kind, fields, scope| {
        let is_idealised = fields
            .settings
            .iter()
            .any(|(key, _)| IDEALISED.contains(&key.as_str()));
        match kind {
            "d" if !is_idealised => linearised(model, fields, scope),
            "d" | "sidiode" => idealised(fields, scope),
            _ => Err(line
                .card
                .fault(format!(
                    "{model} is a model of type `{kind}`; expected D or sidiode"
                ))
                .at_key(&line.name)),
        }
    })?;
    let [on, off] =
        [resistances.on, resistances.off].map(|resistance| (resistance * &scale).into());
    circuit.add(
        &line.name,
        &nodes,
        Part::Diode {
            on,
            off,
            forward: (forward * &in_series).into(),
        },
    );
    if let Some((voltage, slope)) = breakdown {
        let [anode, cathode] = nodes;
        let part = Part::Diode {
            on: (slope * scale).into(),
            off: f64::INFINITY.into(),
            forward: (voltage * in_series).into(),
        };
        circuit.add(format!("{}.breakdown", line.name), &[cathode, anode], part);
    }
    fields.finish(FORM)
}

fn idealised(mut fields: Fields, scope: &Scope) -> Result<Diode, Fault> {
    let resistances = resistances(&mut fields, scope)?;
    let forward = scope.setting(&mut fields, "vfwd")?.unwrap_or(0.0.into());
    let slope = scope
        .magnitude(&mut fields, "rrev")?
        .filter(|slope| slope.central > 0.0)
        .unwrap_or(resistances.on.clone());
    let breakdown = scope
        .setting(&mut fields, "vrev")?
        .map(|voltage| (voltage.unary(Unary::Abs), slope));
    fields.ignore(&["mfg", "type", "iave", "vpk", "ipk", "diss"]);
    let rounding: Vec<_> = ["epsilon", "revepsilon", "cjo"]
        .into_iter()
        .filter(|key| fields.take(key).is_some())
        .collect();
    if !rounding.is_empty() {
        scope.run.warn(Fault::new(format!(
            "the diode is two straight lines, so it has no {}",
            rounding.join(" and no ")
        )));
    }
    fields.finish("D(Ron= Roff= Vfwd= Vrev= Rrev=)")?;
    Ok(Diode {
        resistances,
        forward,
        breakdown,
    })
}

fn linearised(name: &str, mut fields: Fields, scope: &Scope) -> Result<Diode, Fault> {
    let mut setting = |key: &str, default: f64| {
        let given = scope
            .magnitude(&mut fields, key)?
            .filter(|value| value.central > 0.0);
        Ok::<_, Fault>(given.unwrap_or(default.into()))
    };
    let (saturation, series) = (setting("is", 1e-14)?, setting("rs", 0.0)?);
    let (slope_voltage, current) = (
        setting("n", 1.0)? * THERMAL_VOLTAGE_V,
        setting("iave", TANGENT_CURRENT_A)?,
    );
    let on = series + &slope_voltage / &current;
    let forward = (slope_voltage * ((&current / saturation + 1.0).unary(Unary::Ln) - 1.0)).max(0.0);
    let breakdown = scope
        .setting(&mut fields, "bv")?
        .map(|voltage| (voltage.unary(Unary::Abs), on.clone()));
    let warning = Fault::new(format!(
        "the exponential diode {name} is linearised at {}, to Vfwd = {} and Ron = {}, with no capacitance or recovery",
        quantity(current.central, "A"),
        quantity(forward.central, "V"),
        quantity(on.central, "Ω"),
    ));
    scope.run.warn(
        warning.with_hint("give Vfwd and Ron in the model to choose them yourself".to_owned()),
    );
    Ok(Diode {
        resistances: Resistances {
            on,
            off: DEFAULT_OFF_OHM.into(),
        },
        forward,
        breakdown,
    })
}
