//! A profile written in the scenario, step by step.

use indexmap::IndexMap;
use wearout_models::Conditions;

use super::{POWERED, check_size};
use crate::input::{Fault, nearest};
use crate::scenario::keys::STEP_TIME;
use crate::scenario::misplaced::full_path;
use crate::scenario::node::{Node, child_path};
use crate::scenario::reader::Reader;

const PATH: &str = "profile.steps";

impl Reader<'_> {
    pub(super) fn steps(&mut self, root: &Node, node: &Node) -> Option<Conditions> {
        let steps = self.list(node, PATH)?;
        if steps.is_empty() {
            return self.refuse(node, PATH, "expected at least one step");
        }
        let faults_before = self.faults.len();
        let mut durations_h = vec![0.0; steps.len()];
        let mut powered = vec![true; steps.len()];
        let mut columns: IndexMap<String, Vec<Option<f64>>> = IndexMap::new();
        for (row, step) in steps.iter().enumerate() {
            let step_path = child_path(PATH, row);
            let Some(entries) = self.entries(step, &step_path) else {
                continue;
            };
            if nearest("duration", entries.keys()).is_none() {
                self.refuse::<()>(
                    step,
                    &child_path(&step_path, "duration"),
                    "missing: how long the step lasts",
                );
            }
            for (key, value) in entries {
                let path = &child_path(&step_path, key);
                if key == "duration" {
                    durations_h[row] = self.exact(value, path, STEP_TIME).unwrap_or_default();
                } else if key == POWERED {
                    powered[row] = self.flag(value, path).unwrap_or_default();
                } else if !key.contains('.') {
                    let fault = Fault::new("unknown key").with_hint(self.step_hint(key, value));
                    self.report(value, path, fault);
                } else if let Some((varied, range)) = self.varied(root, value, path, key) {
                    let column = columns
                        .entry(varied)
                        .or_insert_with(|| vec![None; steps.len()]);
                    column[row] = self.exact(value, path, range);
                    self.accept(node, PATH, check_size(steps.len(), columns.len()))?;
                }
            }
        }
        let columns = columns.into_iter().collect();
        (self.faults.len() == faults_before).then_some(Conditions {
            durations_h,
            columns,
            powered,
        })
    }

    fn step_hint(&self, key: &str, value: &Node) -> String {
        let inner = value.entries().and_then(|entries| entries.keys().next());
        let path = match inner {
            Some(inner) if !inner.contains('.') => Some(child_path(key, inner)),
            Some(_) => None,
            None => full_path(key, self.catalogue).filter(|path| path.contains('.')),
        };
        match (nearest(key, [POWERED]), path) {
            (Some(_), _) => "write `powered: false` where the circuit is off".into(),
            (None, Some(path)) => format!("a step names each value by its dotted path: `{path}`"),
            (None, None) => {
                "a step takes `duration`, `powered`, and dotted paths such as environment.ambient"
                    .into()
            }
        }
    }
}
