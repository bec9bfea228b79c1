//! Why the checker reached no verdict.

use uniterp_syntax::{Expired, LanguageError, Logic};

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
        /// The memory limit, in bytes.
        bytes: u64,
    },
    /// The formula is not in the logic's language.
    #[error(transparent)]
    Language(#[from] LanguageError),
    /// The formula has a quantifier, which only the engine can remove.
    #[error("the checker takes formulas without quantifiers; remove them first with eval")]
    Quantified,
    /// A derivation was asked for in a logic that the paper has no calculus for.
    #[error(
        "derivations are in the paper's calculi for K, GL, IL and iSL, and it has none for {0}; a certificate can be written instead"
    )]
    NoCalculus(Logic),
    /// Axioms that hold at every world were given in KD or KT, where no formula can say that they
    /// do.
    #[error(
        "axioms that hold at every world are not supported in {0}, where no formula says that they do"
    )]
    NoGlobalAxioms(Logic),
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
