//! Joining shards into the result that one unsharded command would give.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use wearout_sim_core::Tally;

use super::{Content, RunPart, Shard};
use crate::analysis::results::{Prediction, Sweep};
use crate::analysis::{run, sweep};
use crate::error::{Error, Result};

/// Further missing shards are counted, not listed.
const LISTED_MISSING: usize = 20;

pub(crate) enum Merged {
    Run(Box<Prediction>),
    Sweep(Box<Sweep>),
}

/// Takes one whole set of shard files in any order. Only two are in memory at a time.
pub(crate) fn merge(files: &[PathBuf]) -> Result<Merged> {
    let (first, rest) = files.split_first().ok_or_else(inconsistent)?;
    let mut whole = Shard::read(first)?;
    let mut seen = BTreeMap::from([(whole.slice.number, first.as_path())]);
    for file in rest {
        let shard = Shard::read(file)?;
        let refusal = |other: &Path, reason: String| {
            Error::input(format!(
                "{} and {} {reason}",
                other.display(),
                file.display()
            ))
        };
        if let Some(mismatch) = mismatch(&whole, &shard) {
            return Err(refusal(first, format!("do not match: {mismatch}")));
        }
        if let Some(twin) = seen.insert(shard.slice.number, file) {
            let reason = format!("are both shard {}, which is repeated", shard.slice);
            return Err(refusal(twin, reason));
        }
        whole.content = join(whole.content, shard.content)?;
    }
    let count = whole.slice.count;
    let missing = (1..=count).filter(|number| !seen.contains_key(number));
    refuse_missing(&missing.collect::<Vec<_>>(), count)?;
    complete(whole)
}

fn inconsistent() -> Error {
    Error::input("the shards do not fit together; compute them again")
}

fn mismatch(one: &Shard, other: &Shard) -> Option<String> {
    if one.wearout_version != other.wearout_version {
        let versions = [one, other].map(|shard| shard.wearout_version.as_str());
        Some(format!("they come from wearout {}", versions.join(" and ")))
    } else if one.job != other.job {
        Some("they come from different commands, scenarios, seeds or options".into())
    } else if one.slice.count != other.slice.count {
        Some(format!("they are shards {} and {}", one.slice, other.slice))
    } else {
        None
    }
}

fn refuse_missing(missing: &[usize], count: usize) -> Result<()> {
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

fn join(one: Content, other: Content) -> Result<Content> {
    match (one, other) {
        (Content::Run(one), Content::Run(other)) => {
            let overloads = one.overloads.into_iter().zip(other.overloads);
            let worst = overloads.map(|(one, other)| if other > one { other } else { one });
            Ok(Content::Run(Box::new(RunPart {
                draft: one.draft.or(other.draft),
                tally: Tally::merge(vec![one.tally, other.tally]).map_err(Error::input)?,
                overloads: worst.collect(),
            })))
        }
        (Content::Sweep(mut one), Content::Sweep(other)) => {
            one.draft = one.draft.or(other.draft);
            one.rows.extend(other.rows);
            Ok(Content::Sweep(one))
        }
        _ => Err(inconsistent()),
    }
}

fn complete(whole: Shard) -> Result<Merged> {
    match whole.content {
        Content::Run(part) => {
            let mut draft = part.draft.ok_or_else(inconsistent)?;
            draft.about.readable_scenario = whole.readable_scenario;
            // A tally is checked when it is merged, which a lone shard has not been.
            let tally = Tally::merge(vec![part.tally]).map_err(Error::input)?;
            let summary = tally.summary().map_err(Error::of_simulation)?;
            let warnings = part.overloads.into_iter().flatten();
            let prediction = run::complete(draft, &summary, warnings.map(|worst| worst.1));
            Ok(Merged::Run(Box::new(prediction)))
        }
        Content::Sweep(part) => {
            let mut draft = part.draft.ok_or_else(inconsistent)?;
            draft.about.readable_scenario = whole.readable_scenario;
            Ok(Merged::Sweep(Box::new(sweep::complete(draft, part.rows)?)))
        }
    }
}
