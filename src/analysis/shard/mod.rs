//! Splitting a run or a sweep into shards, which separate machines compute and `merge` joins.

mod file;
mod merge;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wearout_sim_core::Tally;

use super::results::{Prediction, Sweep};
use super::sweep::{self, Row};
use super::{Progress, Run};
use crate::Scenario;
use crate::error::Result;

pub(crate) use merge::{Merged, merge};

const MOST_SHARDS: usize = 100_000;

/// Which of how many shards. Both count from 1, as a scheduler's job array does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Slice {
    pub number: usize,
    pub count: usize,
}

impl Slice {
    pub(super) const WHOLE: Self = Self {
        number: 1,
        count: 1,
    };

    fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.number) && self.count <= MOST_SHARDS
    }

    pub fn file_name(self) -> String {
        format!("shard-{}-of-{}.json", self.number, self.count)
    }
}

impl FromStr for Slice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let slice = text.split_once('/').and_then(|(number, count)| {
            let (number, count) = (number.trim().parse().ok()?, count.trim().parse().ok()?);
            Some(Self { number, count })
        });
        slice.filter(|slice| slice.is_valid()).ok_or_else(|| {
            format!("expected I/N, such as 3/8, with I from 1 to N and N at most {MOST_SHARDS}")
        })
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

/// Work that can be split.
pub(crate) enum Job<'a> {
    Run(&'a Run<'a>),
    Sweep { scenario: &'a Scenario, exact: bool },
}

/// One slice of a job, computed.
#[derive(Serialize, Deserialize)]
pub(crate) struct Shard {
    wearout_version: String,
    /// A digest of all that decides the result.
    job: String,
    slice: Slice,
    /// For the report, since a draft does not serialise it.
    readable_scenario: Value,
    content: Content,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Content {
    Run(Box<RunPart>),
    Sweep(Box<SweepPart>),
}

#[derive(Serialize, Deserialize)]
struct RunPart {
    /// In the first shard only.
    draft: Option<Prediction>,
    tally: Tally,
    /// For each watched value that passes its rating here, its largest and the warning.
    overloads: Vec<Option<(f64, String)>>,
}

#[derive(Serialize, Deserialize)]
struct SweepPart {
    /// In the first shard only.
    draft: Option<Sweep>,
    rows: Vec<Row>,
}

impl Job<'_> {
    fn scenario(&self) -> &Scenario {
        match self {
            Self::Run(run) => run.solved.circuit.scenario,
            Self::Sweep { scenario, .. } => scenario,
        }
    }

    /// Only inputs go in, since computed figures may differ in their last digit between machines.
    fn digest(&self) -> String {
        file::digest(&match self {
            Self::Run(run) => json!(["run", run.about.scenario, run.plan.exact, run.remaining]),
            Self::Sweep { scenario, exact } => json!(["sweep", scenario.resolved(), exact]),
        })
    }

    /// Whether `shard` is this slice of this job, so that it need not be computed again.
    pub fn has_made(&self, shard: &Shard, slice: Slice) -> bool {
        shard.wearout_version == env!("CARGO_PKG_VERSION")
            && shard.slice == slice
            && shard.job == self.digest()
    }

    pub fn compute(&self, slice: Slice, progress: Progress) -> Result<Shard> {
        let is_first = slice.number == 1;
        let content = match *self {
            Self::Run(run) => {
                let tally = run.tally(slice, progress)?;
                let warnings = run.solved.circuit.rating_warnings(tally.watches());
                let overloads = warnings.zip(tally.watches());
                let overloads = overloads
                    .map(|(warning, &largest)| Some((largest.min(f64::MAX), warning?)))
                    .collect();
                Content::Run(Box::new(RunPart {
                    draft: is_first.then(|| run.draft_with_waveforms()),
                    tally,
                    overloads,
                }))
            }
            Self::Sweep { scenario, exact } => Content::Sweep(Box::new(SweepPart {
                draft: Some(sweep::draft(scenario)?).filter(|_| is_first),
                rows: sweep::rows(scenario, slice, exact, progress)?,
            })),
        };
        Ok(Shard {
            wearout_version: env!("CARGO_PKG_VERSION").into(),
            job: self.digest(),
            slice,
            readable_scenario: self.scenario().resolved_for_reading(),
            content,
        })
    }
}
