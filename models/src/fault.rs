//! Why a design cannot be assembled.

/// Something wrong with a design, and where it was written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{path}: {problem}")]
#[non_exhaustive]
pub struct Fault {
    /// The dotted path of the key. A missing key has the path that it would have had.
    pub path: String,
    /// What is wrong there.
    #[doc(hidden)]
    pub problem: Problem,
}

/// What is wrong with a key.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// It is needed. The text says what for, or what would do instead.
    #[error("missing: {0}")]
    Missing(String),
    /// It names something that does not exist.
    #[error("there is no {what} `{name}`{}", list(known))]
    Unknown {
        /// The kind of thing, such as `node`.
        what: &'static str,
        /// As written.
        name: String,
        /// Those that exist.
        known: Vec<String>,
    },
    /// It cannot be used, for the reason given.
    #[error("{0}")]
    Invalid(String),
}

fn list(known: &[String]) -> String {
    const SHOWN: usize = 40;
    match known.len() {
        0 => String::new(),
        1..=SHOWN => format!("; expected one of {}", known.join(", ")),
        _ => format!("; expected one of {}, …", known[..SHOWN].join(", ")),
    }
}

impl Fault {
    /// A key that cannot be used.
    #[doc(hidden)]
    pub fn invalid(path: impl Into<String>, reason: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            problem: Problem::Invalid(reason.into()),
        }
    }

    /// A key that is needed.
    pub(crate) fn missing(path: impl Into<String>, reason: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            problem: Problem::Missing(reason.into()),
        }
    }

    /// A name that matches none of `known`.
    #[doc(hidden)]
    pub fn unknown(
        path: impl Into<String>,
        what: &'static str,
        name: &str,
        known: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let (name, known) = (name.to_owned(), known.into_iter().map(Into::into).collect());
        Self {
            path: path.into(),
            problem: Problem::Unknown { what, name, known },
        }
    }
}
