//! The keys of the memo table.

use crate::arena::Ids;

/// The function whose value a memo entry holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Task {
    /// `∃p ⋀Γ`. In GL, `right` holds the boxes whose own entry is still being computed.
    Exists,
    /// `∀p (⋀Γ → φ)`.
    Forall,
    /// The paper's E, A and N, on sequents in the job's verbatim arena.
    PaperE,
    PaperA,
    PaperN,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub task: Task,
    pub left: Ids,
    pub right: Ids,
}
