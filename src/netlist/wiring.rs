//! Which branches carry no current, and which voltages the sources alone set.

use std::collections::{HashMap, HashSet, VecDeque};

use wearout_bondgraph::{Branch, GROUND, Part};

/// The branches at each node.
pub(super) struct Wiring<'a> {
    branches: &'a [Branch],
    pub at: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Wiring<'a> {
    pub fn of(branches: &'a [Branch]) -> Self {
        let mut at: HashMap<&str, Vec<usize>> = HashMap::new();
        for (index, branch) in branches.iter().enumerate() {
            at.entry(&branch.plus).or_default().push(index);
            at.entry(&branch.minus).or_default().push(index);
        }
        Self { branches, at }
    }

    /// One node of each section that no branch joins to the ground.
    pub fn isolated_sections(&self) -> Vec<&'a str> {
        let (mut reached, mut sections) = (self.reach(GROUND, |_| true), Vec::new());
        for Branch { minus, .. } in self.branches {
            if !reached.contains_key(minus.as_str()) {
                reached.extend(self.reach(minus, |_| true));
                sections.push(minus.as_str());
            }
        }
        sections
    }

    /// The nodes that open branches lead to, each with the last branch of a shortest way.
    fn reach(
        &self,
        start: &'a str,
        is_open: impl Fn(usize) -> bool,
    ) -> HashMap<&'a str, Option<usize>> {
        let mut reached = HashMap::from([(start, None)]);
        let mut queue = VecDeque::from([start]);
        while let Some(node) = queue.pop_front() {
            for &branch in self
                .at
                .get(node)
                .into_iter()
                .flatten()
                .filter(|branch| is_open(**branch))
            {
                reached
                    .entry(self.far_end(branch, node))
                    .or_insert_with_key(|end| {
                        queue.push_back(end);
                        Some(branch)
                    });
            }
        }
        reached
    }

    fn far_end(&self, branch: usize, node: &str) -> &'a str {
        let Branch { plus, minus, .. } = &self.branches[branch];
        if plus == node { minus } else { plus }
    }

    /// The resistors and voltage sources that `may_go` and lead nowhere, so that no current flows.
    pub fn dead_ends(
        &self,
        may_go: impl Fn(usize) -> bool,
        kept_nodes: &HashSet<&str>,
    ) -> HashSet<usize> {
        let mut gone = HashSet::new();
        let mut left: HashMap<&str, usize> = self
            .at
            .iter()
            .map(|(node, branches)| (*node, branches.len()))
            .collect();
        let mut waiting: Vec<&str> = self.at.keys().copied().collect();
        while let Some(node) = waiting.pop() {
            if left[node] == 1
                && node != GROUND
                && !kept_nodes.contains(node)
                && let Some(&branch) = self.at[node].iter().find(|branch| !gone.contains(*branch))
                && may_go(branch)
                && matches!(
                    self.branches[branch].part,
                    Part::Resistor(_) | Part::VoltageSource(_)
                )
            {
                gone.insert(branch);
                for end in [node, self.far_end(branch, node)] {
                    left.entry(end).and_modify(|count| *count -= 1);
                    waiting.push(end);
                }
            }
        }
        gone
    }

    /// Branches whose voltages, with these signs, add up to that of `plus` over `minus`, and that
    /// are either ideal sources or unloaded.
    pub fn fixed_path(
        &self,
        plus: &'a str,
        minus: &'a str,
        unloaded: &HashSet<usize>,
    ) -> Option<Vec<(usize, f64)>> {
        let is_fixed = |index: usize| {
            let branch = &self.branches[index];
            unloaded.contains(&index)
                || matches!(branch.part, Part::VoltageSource(_))
                    && branch.series_resistance.is_none()
        };
        let reached = self.reach(minus, is_fixed);
        let (mut node, mut path) = (plus, Vec::new());
        while let Some(branch) = *reached.get(node)? {
            path.push((
                branch,
                if self.branches[branch].plus == node {
                    1.0
                } else {
                    -1.0
                },
            ));
            node = self.far_end(branch, node);
        }
        Some(path)
    }
}
