//! Why a simulation gave no answer.

/// A fault of the circuit, or a failure of a solver.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    #[error(transparent)]
    Graph(#[from] wearout_bondgraph::Error),
    #[error(
        "{sources} have no practical common period: it would hold more than {most_cycles} cycles. \
         Make one frequency a small multiple of the other, or study the two stages apart"
    )]
    NoCommonPeriod { sources: String, most_cycles: usize },
    #[error(
        "the timing of {0} is not valid: its period must be positive and its times not negative"
    )]
    Timing(String),
    #[error(
        "there is no steady state: {0} grows without bound, since a source drives it and no \
         resistance limits it"
    )]
    Unbounded(String),
    #[error("the value of {0} changes its sign; narrow the distribution or the profile behind it")]
    ChangedSign(String),
    #[error(
        "averaging is wrong by {percent:.0} % in this circuit, since some state moves much within \
         one period; simulate it switched"
    )]
    Averaging { percent: f64 },
    #[error("the regulator cannot reach its target: it comes nearest at {nearest:.4}")]
    Unreachable { nearest: f64, error: f64 },
    #[error("the steady state is unstable: the circuit would oscillate or run away from it")]
    Unstable,
    #[error("no steady state was found: {0}")]
    NotFound(String),
    #[error(
        "the circuit's time constants are too far apart to compute with; lower the largest \
         resistances, such as Roff, or raise the smallest values"
    )]
    TooStiff,
    #[error("{0} is not a finite number")]
    NotFinite(String),
    #[error("the integration failed: {0}")]
    Integration(String),
    #[error("{what} is beyond the limit of {limit}")]
    TooLarge { what: &'static str, limit: usize },
    #[error("the shards do not make one run: {0}")]
    Shards(&'static str),
    #[error("no sample could be finished: {0}")]
    NoSample(String),
}

impl Error {
    /// Whether the fault lies in what was asked, and not in a solver.
    pub fn is_bad_input(&self) -> bool {
        !matches!(
            self,
            Self::Unstable
                | Self::NotFound(_)
                | Self::TooStiff
                | Self::NotFinite(_)
                | Self::Integration(_)
                | Self::NoSample(_)
        )
    }
}
