//! Coupled inductors as independent inductances behind ideal transformers.
//!
//! The matrix of coupling coefficients is factored as `T·D·Tᵀ`. The first winding then carries the
//! core's inductance and each later one a leakage inductance, which a coupling of 1 leaves out.

use std::collections::BTreeMap;

use petgraph::stable_graph::NodeIndex;
use petgraph::unionfind::UnionFind;

use super::draft::{Draft, Junction};
use super::probes::Reading;
use super::{Network, Part};
use crate::{Element, Error, Expr, Probe, Variable};

/// A leakage of less than this part of the inductance is the rounding of a perfect coupling.
const ROUNDING: f64 = 1e-13;

/// The work of factoring, and the size of the graph, grow with powers of this.
const MAX_WINDINGS: usize = 32;

/// Inductors that share flux.
pub(super) struct Group {
    /// Their places among the branches.
    pub branches: Vec<usize>,
    windings: Vec<Winding>,
}

struct Winding {
    name: String,
    inductance: Expr,
    initial: Expr,
    /// Its row of `T`, left of the diagonal.
    shares: Vec<Expr>,
    /// Its entry of `D`.
    own: Expr,
}

/// The coefficient of each coupled pair of branches, the later one first.
type Pairs = BTreeMap<(usize, usize), Expr>;

pub(super) fn groups(network: &Network) -> Result<Vec<Group>, Error> {
    let pairs = pairs(network)?;
    let mut sets = UnionFind::new(network.branches.len());
    for &(a, b) in pairs.keys() {
        sets.union(a, b);
    }
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (branch, set) in sets.into_labeling().into_iter().enumerate() {
        members.entry(set).or_default().push(branch);
    }
    let coupled = members.into_values().filter(|branches| branches.len() > 1);
    coupled
        .map(|branches| Group::factor(network, branches, &pairs))
        .collect()
}

fn pairs(network: &Network) -> Result<Pairs, Error> {
    let mut pairs = Pairs::new();
    for coupling in &network.couplings {
        let refuse = |fault: String| Error::Coupling {
            inductors: coupling.inductors.clone(),
            fault,
        };
        if coupling
            .coefficient
            .as_constant()
            .is_some_and(|k| !(-1.0..=1.0).contains(&k))
        {
            return Err(refuse("must lie between -1 and 1".into()));
        }
        if coupling.inductors.len() > MAX_WINDINGS {
            return Err(refuse(too_many()));
        }
        let mut earlier: Vec<usize> = Vec::new();
        for name in &coupling.inductors {
            let branch = network
                .position(name)
                .filter(|&branch| matches!(network.branches[branch].part, Part::Inductor { .. }))
                .ok_or_else(|| {
                    refuse(format!(
                        "needs inductors, and the circuit has none called {name}"
                    ))
                })?;
            for &other in &earlier {
                let pair = (branch.max(other), branch.min(other));
                if branch == other || pairs.insert(pair, coupling.coefficient.clone()).is_some() {
                    return Err(refuse("is given twice".into()));
                }
            }
            earlier.push(branch);
        }
    }
    Ok(pairs)
}

fn too_many() -> String {
    format!("joins more than the limit of {MAX_WINDINGS} windings")
}

fn is_nil(value: &Expr) -> bool {
    value
        .as_constant()
        .is_some_and(|value| value.abs() < ROUNDING)
}

impl Group {
    fn factor(network: &Network, branches: Vec<usize>, pairs: &Pairs) -> Result<Self, Error> {
        let refuse = |fault: String| Error::Coupling {
            inductors: branches
                .iter()
                .map(|&b| network.branches[b].name.clone())
                .collect(),
            fault,
        };
        let impossible = || {
            refuse(
                "is impossible, as it could store negative energy; give a coefficient for every \
                 pair"
                    .into(),
            )
        };
        if branches.len() > MAX_WINDINGS {
            return Err(refuse(too_many()));
        }
        let mut windings: Vec<Winding> = Vec::new();
        for &branch in &branches {
            let Part::Inductor {
                inductance,
                initial,
            } = &network.branches[branch].part
            else {
                continue;
            };
            let (mut shares, mut own) = (Vec::<Expr>::new(), Expr::from(1.0));
            for (earlier, &other) in windings.iter().zip(&branches) {
                let mut rest = pairs.get(&(branch, other)).cloned().unwrap_or(0.0.into());
                for ((mine, theirs), first) in shares.iter().zip(&earlier.shares).zip(&windings) {
                    rest = rest - mine * theirs * &first.own;
                }
                if is_nil(&rest) {
                    shares.push(0.0.into());
                    continue;
                }
                if is_nil(&earlier.own) {
                    return Err(impossible());
                }
                // A variable coupling may be 1, which would make this 0/0.
                let share = &rest / earlier.own.max(ROUNDING);
                own = own - &share * rest;
                shares.push(share);
            }
            if is_nil(&own) {
                own = 0.0.into();
            } else if own.as_constant().is_some_and(|own| own < 0.0) {
                return Err(impossible());
            }
            let name = network.branches[branch].name.clone();
            let (inductance, initial) = (inductance.clone(), initial.clone());
            windings.push(Winding {
                name,
                inductance,
                initial,
                shares,
                own,
            });
        }
        Ok(Self { branches, windings })
    }

    /// Adds the elements behind `ports`, the 1-junctions of the windings' currents.
    pub fn attach(&self, draft: &mut Draft, ports: &[NodeIndex]) -> Vec<Reading> {
        let mut readings = vec![Reading::default(); ports.len()];
        for (index, winding) in self.windings.iter().enumerate() {
            if is_nil(&winding.own) {
                continue;
            }
            let flux = draft.junction(Junction::Zero, &winding.name);
            draft.bond(ports[index], flux);
            let mut initial = winding.initial.clone();
            let mut referred = Probe::default();
            for (later, other) in self.windings.iter().enumerate().skip(index + 1) {
                if is_nil(&other.shares[index]) {
                    continue;
                }
                let ratio =
                    &other.shares[index] * (other.inductance.sqrt() / winding.inductance.sqrt());
                initial = initial + &ratio * &other.initial;
                let name = format!("{}:{}", other.name, winding.name);
                let (vertex, id) = draft.add(&name, Element::Transformer(ratio));
                draft.bond(ports[later], vertex);
                draft.bond(vertex, flux);
                referred += Probe::of(Variable::SecondFlow, id);
                readings[later].voltage += Probe::effort(id);
                readings[later].current = Probe::flow(id);
            }
            let role = if index == 0 { "core" } else { "leakage" };
            let inertance = &winding.own * &winding.inductance;
            let name = format!("{}.{role}", winding.name);
            let (vertex, id) = draft.add(&name, Element::Inertia { inertance, initial });
            draft.bond(flux, vertex);
            readings[index].voltage += Probe::effort(id);
            readings[index].current = Probe::flow(id) - referred;
        }
        readings
    }
}
