//! Controllers. Each gives the circuit a variable, then closes its loop on what the circuit does.

mod fixed_duty;
mod passivity;
mod regulated;

use wearout_bondgraph::Expr;
use wearout_sim_core::Worst;

pub(crate) use regulated::Target;

use crate::assembly::{Builder, Output};
use crate::capacitor::Bank;
use crate::circuit::{Meter, find_parameter};
use crate::input::{Entry, Section};
use crate::{Family, Fault, Key, Kind, Netlist};

pub(crate) const KEYS: &[Key] = &[
    Key::new("type", Kind::Variant(Family::Control), "the controller"),
    Key::new(
        "parameter",
        Kind::Text,
        "the netlist's .param that it sets; `duty` unless given",
    )
    .optional(),
];

/// Closes the loop, and gives the target if there is one that could be missed.
type Close = fn(&mut Builder, &Section, &Handle, &Plant) -> Result<Option<Target>, Fault>;

pub(crate) struct Steps {
    /// The controlled variable.
    open: fn(&mut Builder, &Section) -> Result<Expr, Fault>,
    close: Close,
}

pub(crate) const CONTROLLERS: &[Entry<Steps>] = &[
    fixed_duty::CONTROLLER,
    regulated::CONTROLLER,
    passivity::CONTROLLER,
];

/// A duty ratio stays inside these, so that no switch state vanishes.
const DUTY_RANGE: (f64, f64) = (1e-4, 1.0 - 1e-4);

/// What a controller moves.
pub(crate) struct Handle {
    pub value: Expr,
    /// The netlist's name for it.
    pub parameter: Option<String>,
    /// A value at which the circuit works.
    pub typical: f64,
}

impl Handle {
    fn is_duty(&self) -> bool {
        self.parameter.as_ref().is_none_or(|name| {
            let name = name.to_lowercase();
            (name.contains("duty") || ["d", "dc", "d1"].contains(&name.as_str()))
                && self.typical <= 1.0
        })
    }
}

/// What a controller can see.
pub(crate) struct Plant<'a> {
    pub circuit: &'a Section<'a>,
    pub meter: &'a Meter,
    pub output: Option<&'a Output>,
    pub banks: &'a [Bank],
}

pub(crate) struct Controller<'a> {
    steps: &'static Steps,
    section: Section<'a>,
    handle: Handle,
}

impl<'a> Controller<'a> {
    pub fn read(
        builder: &mut Builder,
        circuit: &Section<'a>,
        netlist: Option<&dyn Netlist>,
    ) -> Result<Option<Self>, Fault> {
        if !circuit.has("control") {
            return Ok(None);
        }
        let (entry, section) =
            circuit
                .section("control")
                .select("type", "controller", CONTROLLERS)?;
        let value = (entry.build.open)(builder, &section)?;
        let (parameter, usual) = match netlist {
            Some(netlist) => {
                let name = section.text("parameter").unwrap_or("duty");
                let (name, own_value) =
                    find_parameter(netlist, name, &section.path_of("parameter"))?;
                (Some(name), own_value)
            }
            None if section.has("parameter") => {
                return Err(section.invalid("parameter", "only a netlist has parameters"));
            }
            None => (None, 0.5),
        };
        let handle = Handle {
            value,
            parameter,
            typical: section.number("duty").unwrap_or(usual),
        };
        Ok(Some(Self {
            steps: &entry.build,
            section,
            handle,
        }))
    }

    pub fn handle(&self) -> &Handle {
        &self.handle
    }

    pub fn close_loop(self, builder: &mut Builder, plant: &Plant) -> Result<Option<Target>, Fault> {
        let name = if self.handle.is_duty() {
            "duty"
        } else {
            "control"
        };
        builder.signal(name.into(), "", self.handle.value.clone(), Worst::Highest);
        (self.steps.close)(builder, &self.section, &self.handle, plant)
    }
}

/// The variable of a controller that finds its own duty ratio.
fn unknown_duty(builder: &mut Builder, _: &Section) -> Result<Expr, Fault> {
    Ok(builder.system.unknown("duty").into())
}
