//! Why the checker reached no verdict.

use uniterp_syntax::{Expired, LanguageError};

/// Why the checker reached no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The time limit was reached, or the deadline was cancelled.
    #[error("the time limit was reached")]
    Timeout,
    /// The proof search outgrew the memory limit.
    #[error("the memory limit of {bytes} bytes was reached")]
    MemoryLimit {
        /// The limit.
        bytes: u64,
    },
    /// The formula is not in the logic's language.
    #[error(transparent)]
    Language(#[from] LanguageError),
    /// The formula has a quantifier, which only the engine can remove.
    #[error("the checker takes formulas without quantifiers; remove them first with eval")]
    Quantified,
    /// A prover's result failed its own confirmation. This is a bug in the checker.
    #[error("internal error: {0}")]
    Unconfirmed(String),
}

impl Error {
    /// Whether more time or memory might help.
    pub fn is_limit(&self) -> bool {
        matches!(self, Error::Timeout | Error::MemoryLimit { .. })
    }
}

impl From<Expired> for Error {
    fn from(_: Expired) -> Self {
        Error::Timeout
    }
}
