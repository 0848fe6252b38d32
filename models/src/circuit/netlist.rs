//! A netlist, with the parameters that the scenario sets, varies or controls.

use wearout_bondgraph::Network;
use wearout_sim_core::Distribution;

use crate::assembly::Builder;
use crate::control::Handle;
use crate::input::{Section, find_name};
use crate::{Fault, Netlist};

/// The netlist's own spelling and value of the parameter that is named at `path`.
pub(crate) fn find_parameter(
    netlist: &dyn Netlist,
    name: &str,
    path: &str,
) -> Result<(String, f64), Fault> {
    let parameters = netlist.parameters();
    let names = parameters.iter().map(|parameter| parameter.0.as_str());
    match find_name(names.clone(), name) {
        Some(index) => Ok(parameters[index].clone()),
        None => Err(Fault::unknown(path, "netlist parameter", name, names)),
    }
}

pub(super) fn read(
    builder: &mut Builder,
    circuit: &Section,
    netlist: &dyn Netlist,
    handle: Option<&Handle>,
) -> Result<Network, Fault> {
    let section = circuit.section("parameters");
    let mut names: Vec<_> = section
        .values()
        .0
        .iter()
        .map(|entry| entry.0.as_str())
        .collect();
    let columns = builder
        .profile
        .into_iter()
        .flat_map(|profile| &profile.columns);
    let varied = columns.filter_map(|column| column.0.strip_prefix(&section.path_of("")));
    names.extend(varied.filter(|name| !section.has(name)));

    let mut overrides = Vec::new();
    if let Some(Handle {
        parameter: Some(name),
        value,
        typical,
    }) = handle
    {
        overrides.push((name.clone(), value.clone(), *typical));
    }
    for name in names {
        let (spelling, own_value) = find_parameter(netlist, name, &section.path_of(name))?;
        if overrides.iter().any(|set| set.0 == spelling) {
            return Err(section.invalid(
                name,
                "this parameter is already set, by `control` or in another letter case",
            ));
        }
        let distribution = section
            .quantity(name)
            .unwrap_or(Distribution::Fixed(own_value));
        overrides.push((
            spelling,
            builder.input(&section, name, distribution),
            distribution.central(),
        ));
    }
    let (network, warnings) = netlist
        .network(&overrides)
        .map_err(|reason| circuit.invalid("netlist", reason))?;
    warnings
        .into_iter()
        .for_each(|warning| builder.warn(warning));
    Ok(network)
}
