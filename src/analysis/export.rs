//! The aged circuit as a netlist.

use wearout_sim_core::Trace;

use super::circuit::Assembled;
use super::results::Exported;
use crate::Scenario;
use crate::error::Result;
use crate::netlist::Export;
use crate::summary::age;

pub(crate) fn export(scenario: &Scenario, age_h: f64) -> Result<Exported> {
    let mut about = super::about("export", scenario);
    let mut circuit = Assembled::new(scenario, scenario.design(), &mut about)?;
    let Some(network) = circuit.model.network().cloned() else {
        let message = "`export` needs a template or a netlist, since a bond graph has no nodes";
        return Err(scenario.fault_at("circuit.bond_graph", message));
    };
    // The netlist starts in the steady state, so that ngspice need not settle.
    let stores = Export::stores(&network).map_err(|error| circuit.error(error.into()))?;
    let traces = stores.into_iter().map(|probe| Trace {
        name: String::new(),
        unit: String::new(),
        probe,
    });
    circuit.model.system.traces = traces.collect();
    let simulator = if age_h > 0.0 || circuit.system().control.is_some() {
        Some(circuit.simulator()?)
    } else {
        circuit.try_simulator("the netlist starts from its initial conditions", &mut about)?
    };
    let (mut values, mut start, mut period_s) = (circuit.system().central_values(), vec![], None);
    if let Some(simulator) = simulator {
        let point = circuit.point_at(&simulator, age_h, &mut about)?;
        if point.period_s.is_some() {
            let period = simulator.period(&point);
            let traces = period.map_err(|error| circuit.error(error))?.traces;
            start = traces.iter().map(|trace| trace[0]).collect();
        }
        (values, period_s) = (point.values, point.period_s);
    }
    let heading = [
        format!("{}, {}", about.name, age(age_h)),
        format!("The nominal unit, from wearout {}", about.wearout_version),
    ];
    let export = Export {
        heading: &heading,
        network: &network,
        values: &values,
        start: &start,
        outputs: circuit.model.outputs(),
        period_s,
    };
    Ok(Exported {
        age_h,
        netlist: export.netlist(),
        about,
    })
}
