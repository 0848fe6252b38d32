//! The analyses of a scenario, one for each command. They print nothing and write no file.

mod check;
mod circuit;
mod crossing;
mod explain;
mod export;
mod grid;
mod impedance;
mod laws;
mod life;
mod measured;
mod mtbf;
pub(crate) mod results;
mod run;
mod shard;
mod solve;
mod steady;
mod sweep;
mod transient;

pub(crate) use check::check;
pub(crate) use explain::explain;
pub(crate) use export::export;
pub(crate) use impedance::impedance;
pub(crate) use laws::compare_laws;
pub(crate) use mtbf::mtbf;
pub(crate) use run::Run;
pub(crate) use shard::{Job, Merged, Shard, Slice, merge};
pub(crate) use solve::{Goal, solve};
pub(crate) use steady::steady;
pub(crate) use sweep::sweep;
pub(crate) use transient::transient;

use crate::Scenario;
use results::About;

/// Is told each fraction of the whole work as it is done.
pub(crate) type Progress<'a> = &'a (dyn Fn(f64) + Sync);

fn about(command: &str, scenario: &Scenario) -> About {
    let mut about = About::new(command, scenario.name());
    about.seed = scenario.monte_carlo().map(|plan| plan.seed);
    about.scenario = scenario.resolved();
    about.readable_scenario = scenario.resolved_for_reading();
    about.warn(scenario.warnings());
    about
}
