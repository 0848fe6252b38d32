//! The same scenario with other values: overrides, the cases of a sweep, the trials of a search.

use std::sync::Arc;

use wearout_models::Range;

use super::node::{Body, Node, Place};
use super::path::Target;
use super::quantities::parse_in_range;
use super::reader::Reader;
use super::resolve::Override;
use super::{Axis, Scenario, sweep};
use crate::error::Result;

impl Scenario {
    /// A copy with another value at a dotted path, as `--set PATH=VALUE` gives.
    pub fn with(&self, path: &str, value: &str) -> Result<Self> {
        self.varied(self.root.clone(), vec![Override::argument(path, value)?])
    }

    /// Empty if the scenario has no `sweep`.
    pub(crate) fn sweep(&self) -> &[Axis] {
        &self.sweep
    }

    /// Each case as the place of its value on every axis. The first axis changes slowest.
    pub(crate) fn sweep_cases(&self) -> Vec<Vec<usize>> {
        self.sweep.iter().fold(vec![Vec::new()], |cases, axis| {
            let longer = |case: &Vec<usize>| -> Vec<Vec<usize>> {
                (0..axis.values.len())
                    .map(|index| [case, &[index][..]].concat())
                    .collect()
            };
            cases.iter().flat_map(longer).collect()
        })
    }

    /// One of [`Self::sweep_cases`], with no sweep of its own.
    pub(crate) fn sweep_case(&self, case: &[usize]) -> Result<Self> {
        let overrides = self.sweep.iter().zip(case).map(|(axis, &index)| Override {
            path: axis.path.clone(),
            value: axis.values[index].node.clone(),
        });
        self.varied(self.root_without_sweep(), overrides.collect())
    }

    /// The unit of the quantity at a path.
    pub(crate) fn unit_of(&self, path: &str) -> Result<&'static str> {
        Ok(self.quantity_at(path)?.1.dimension.unit())
    }

    /// Reads a value for the quantity at a path, in its unit and within its bounds.
    pub(crate) fn parse_value(&self, path: &str, text: &str) -> Result<f64> {
        Ok(parse_in_range(text, self.quantity_at(path)?.1).map_err(|fault| fault.at_key(path))?)
    }

    /// A copy, with no sweep, in which the quantity at a path has this value.
    pub(crate) fn with_number(&self, path: &str, number: f64) -> Result<Self> {
        let (target, range) = self.quantity_at(path)?;
        let value = Node {
            place: Place::Argument("--for".into()),
            body: Body::Scalar(sweep::written(number, range)),
        };
        let mut reader = Reader::new(&self.origin.catalogue);
        reader.warn_of_lost_spread(&self.root, &target, &value, path);
        let overrides = vec![Override {
            path: path.to_owned(),
            value,
        }];
        let mut varied = self.varied(self.root_without_sweep(), overrides)?;
        varied.warnings.append(&mut reader.warnings);
        Ok(varied)
    }

    fn quantity_at(&self, path: &str) -> Result<(Target, Range)> {
        let target = Target::find(&self.root, path, &self.origin.catalogue)?;
        let range = target.range()?;
        Ok((target, range))
    }

    fn root_without_sweep(&self) -> Node {
        let entries = self
            .root
            .entries()
            .into_iter()
            .flatten()
            .filter(|entry| entry.0 != "sweep");
        self.root.holding(Body::Map(
            entries
                .map(|(key, node)| (key.clone(), node.clone()))
                .collect(),
        ))
    }

    fn varied(&self, root: Node, overrides: Vec<Override>) -> Result<Self> {
        Ok(Self::resolve(
            Arc::clone(&self.origin),
            root,
            overrides,
            Vec::new(),
            Some(self),
        )?)
    }
}
