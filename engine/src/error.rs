//! Why the engine gave no answer.

use uniterp_syntax::{LanguageError, Logic, Name};

/// Why the engine gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The time limit was reached, or the deadline was cancelled.
    #[error("the time limit was reached")]
    Timeout,
    /// The job's formulas and tables outgrew the memory limit.
    #[error("the memory limit of {bytes} bytes was reached")]
    MemoryLimit {
        /// The memory limit, in bytes.
        bytes: u64,
    },
    /// The formula is not in the logic's language.
    #[error(transparent)]
    Language(#[from] LanguageError),
    /// A Craig interpolant was asked for an implication that does not hold.
    #[error("the first formula does not imply the second, so there is no interpolant")]
    NotImplied,
    /// Unfolding the helpers of a view would give more than can be written within the limits.
    #[error("the unfolding to depth {depth} is too large for the limits; choose a smaller depth")]
    #[non_exhaustive]
    UnfoldingTooLarge {
        /// The depth to which they were to be unfolded.
        depth: usize,
    },
    /// An axiom of a theory has a quantifier.
    #[error("an axiom has a quantifier; remove it first with eval")]
    QuantifiedAxiom,
    /// A fixed point was asked in a logic without Löb's axiom.
    #[error(
        "{0} lacks Löb's axiom, so fixed points need not exist or be unique; use KM, GL or iSL"
    )]
    NoFixedPoints(Logic),
    /// The textbook construction was asked for in a logic that the paper has no tables for.
    #[error(
        "the textbook construction follows the paper's tables for K, GL, IL and iSL, and it has none for {0}; use the fast construction"
    )]
    NoTables(Logic),
    /// Axioms that hold at every world were given in KD or KT, where no formula can say that they
    /// do.
    #[error(
        "axioms that hold at every world are not supported in {0}, where no formula says that they do"
    )]
    NoGlobalAxioms(Logic),
    /// A fixed point was asked for a variable that occurs outside every box.
    #[error(
        "{0} occurs outside every box; a fixed point is guaranteed only if each {0} is under one"
    )]
    Unguarded(Name),
}
