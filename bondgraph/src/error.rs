//! Why a graph or a network has no state equations.

/// A fault of the circuit itself. Each names the parts concerned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// An element with too few or too many bonds, or with bonds that point the wrong way.
    #[error("{element} {fault}")]
    Bonds { element: String, fault: String },
    /// An element whose value cannot be simulated.
    #[error("{element} {fault}")]
    Value { element: String, fault: String },
    /// Sources, shorts or closed switches that all set one effort.
    #[error(
        "causal conflict: a voltage (effort) is set twice, by a loop of {} with no resistance in \
         it; add a series resistance or remove a source",
        list(elements)
    )]
    EffortConflict { elements: Vec<String> },
    /// Sources, open ends or open switches that all set one flow.
    #[error(
        "causal conflict: the current (flow) through {} has no other path; add a parallel \
         resistance or remove a source",
        list(elements)
    )]
    FlowConflict { elements: Vec<String> },
    /// Values that cancel, so that the equations have no single solution.
    #[error(
        "the equations of {} have no single solution with these values",
        list(elements)
    )]
    Singular { elements: Vec<String> },
    /// More parts coupled through resistances than can be solved as formulas.
    #[error(
        "the circuit is too large: its equations need more than the limit of {operations} \
         operations"
    )]
    TooLarge { operations: usize },
    /// Coupling coefficients that no real windings have.
    #[error("the coupling of {} {fault}", list(inductors))]
    Coupling {
        inductors: Vec<String>,
        fault: String,
    },
    #[error("the circuit has no node {name}")]
    UnknownNode { name: String },
    #[error("the circuit has no part {name}")]
    UnknownPart { name: String },
    /// A voltage between sections that no part joins.
    #[error(
        "nothing joins nodes {plus} and {minus}, so the voltage between them has no value; \
         measure between two nodes of one section, as in v(a,b)"
    )]
    Isolated { plus: String, minus: String },
}

/// Names as a sentence lists them.
fn list(names: &[String]) -> String {
    const SHOWN: usize = 12;
    match names {
        [] => "junctions".into(),
        [only] => only.clone(),
        [first @ .., last] if names.len() <= SHOWN => format!("{} and {last}", first.join(", ")),
        _ => format!(
            "{} and {} more",
            names[..SHOWN].join(", "),
            names.len() - SHOWN
        ),
    }
}
