//! The proofs of a certificate's side conditions, with which it needs no prover.

use std::num::NonZeroI32;

use serde::{Deserialize, Serialize};

use crate::{Agent, Name};

/// A node's number, counted from 1, for "the node is true at this world"; or the negative of that
/// number, for "it is not".
pub type Literal = NonZeroI32;

/// A position among the lemmas, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LemmaId(pub usize);

/// The proofs of a certificate's side conditions. With them the certificate *stands alone*:
/// checking it takes no prover.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Proofs {
    /// Every formula that the kernel builds while it checks the certificate, each after its own
    /// parts. The first is ⊤.
    pub nodes: Vec<Node>,
    /// Clauses that are true at every world, each after the lemmas that it rests on.
    pub lemmas: Vec<Lemma>,
    /// The lemma for each side condition, in the order in which the kernel meets them.
    pub uses: Vec<LemmaId>,
}

/// A formula as the kernel stores it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Node {
    /// A variable.
    Var(Name),
    /// A conjunction; ⊤ if it is empty.
    All(Vec<Literal>),
    /// An intuitionistic implication.
    Arrow(Literal, Literal),
    /// An agent's box.
    Box(Agent, Literal),
}

/// A clause that is valid: at every world, one of its literals is true.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma {
    /// The literals.
    pub clause: Vec<Literal>,
    /// Why the literals cannot all be false at one world.
    pub by: Reason,
    /// Whether this is a lemma of K, in a certificate of a logic that reduces to it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_k: bool,
}

/// Why a lemma's literals cannot all be false.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reason {
    /// The clause holds by the meaning of its first literal's connective at a single world, such as
    /// `¬(a ∧ b) ∨ a`.
    Meaning,
    /// By unit propagation: if all literals were false, each of these lemmas in turn would have one
    /// literal left to be true, and the last none.
    Units(Vec<LemmaId>),
    /// By a modal or implication rule: if all literals were false, the first would call for another
    /// world, at which this lemma fails.
    Successor(LemmaId),
}

impl Reason {
    /// The lemmas that this reason rests on.
    pub fn premises(&self) -> &[LemmaId] {
        match self {
            Reason::Meaning => &[],
            Reason::Units(hints) => hints,
            Reason::Successor(premise) => std::slice::from_ref(premise),
        }
    }
}
