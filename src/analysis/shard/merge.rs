//! Joining shards into the result that one unsharded command would give.

use std::path::PathBuf;

use wearout_sim_core::Tally;

use super::{Content, RunPart, Shard, SweepPart};
use crate::analysis::results::{Prediction, Sweep};
use crate::analysis::{run, sweep};
use crate::error::{Error, Result};

/// Further missing shards are counted, not listed.
const LISTED_MISSING: usize = 20;

pub(crate) enum Merged {
    Run(Box<Prediction>),
    Sweep(Box<Sweep>),
}

/// Takes the shards in any order, each with the file that it came from.
pub(crate) fn merge(mut shards: Vec<(PathBuf, Shard)>) -> Result<Merged> {
    shards.sort_by_key(|(_, shard)| shard.slice.number);
    check_set(&shards)?;
    let readable_scenario = shards[0].1.readable_scenario.take();
    let (mut runs, mut sweeps) = (Vec::new(), Vec::new());
    for (_, shard) in shards {
        match shard.content {
            Content::Run(part) => runs.push(*part),
            Content::Sweep(part) => sweeps.push(*part),
        }
    }
    let mut merged = match (runs.is_empty(), sweeps.is_empty()) {
        (false, true) => Merged::Run(Box::new(merge_run(runs)?)),
        (true, false) => Merged::Sweep(Box::new(merge_sweep(sweeps)?)),
        _ => return Err(inconsistent()),
    };
    let about = match &mut merged {
        Merged::Run(prediction) => &mut prediction.about,
        Merged::Sweep(sweep) => &mut sweep.about,
    };
    about.readable_scenario = readable_scenario;
    Ok(merged)
}

fn inconsistent() -> Error {
    Error::input("the shards do not fit together; compute them again")
}

/// Refuses all but one whole set of shards, which are given in order.
fn check_set(shards: &[(PathBuf, Shard)]) -> Result<()> {
    for pair in shards.windows(2) {
        if let Some(clash) = clash(&pair[0].1, &pair[1].1) {
            let (one, other) = (pair[0].0.display(), pair[1].0.display());
            return Err(Error::input(format!("{one} and {other} {clash}")));
        }
    }
    let count = shards.first().map_or(1, |(_, first)| first.slice.count);
    let is_missing = |number: &usize| {
        let found = shards.binary_search_by_key(number, |(_, shard)| shard.slice.number);
        found.is_err()
    };
    let missing: Vec<_> = (1..=count).filter(is_missing).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let listed = missing.iter().take(LISTED_MISSING).map(usize::to_string);
    let more = (missing.len() > LISTED_MISSING).then(|| "…".to_owned());
    Err(Error::input(format!(
        "missing {} of the {count} shards: {}",
        missing.len(),
        listed.chain(more).collect::<Vec<_>>().join(",")
    )))
}

fn clash(one: &Shard, other: &Shard) -> Option<String> {
    let mismatch = if one.wearout_version != other.wearout_version {
        let versions = [one, other].map(|shard| shard.wearout_version.as_str());
        format!("they come from wearout {}", versions.join(" and "))
    } else if one.job != other.job {
        "they come from different commands, scenarios, seeds or options".into()
    } else if one.slice.count != other.slice.count {
        format!("they are shards {} and {}", one.slice, other.slice)
    } else if one.slice == other.slice {
        return Some(format!("are both shard {}, which is repeated", one.slice));
    } else {
        return None;
    };
    Some(format!("do not match: {mismatch}"))
}

fn merge_run(mut parts: Vec<RunPart>) -> Result<Prediction> {
    let draft = parts[0].draft.take().ok_or_else(inconsistent)?;
    let mut worst = parts[0].overloads.clone();
    for part in &parts {
        for (worst, overload) in worst.iter_mut().zip(&part.overloads) {
            if overload > worst {
                worst.clone_from(overload);
            }
        }
    }
    let tallies = parts.into_iter().map(|part| part.tally).collect();
    let tally = Tally::merge(tallies).map_err(Error::input)?;
    let summary = tally.summary().map_err(Error::solver)?;
    let warnings = worst.into_iter().flatten().map(|(_, warning)| warning);
    Ok(run::complete(draft, &summary, warnings))
}

fn merge_sweep(mut parts: Vec<SweepPart>) -> Result<Sweep> {
    let draft = parts[0].draft.take().ok_or_else(inconsistent)?;
    sweep::complete(
        draft,
        parts.into_iter().flat_map(|part| part.rows).collect(),
    )
}
