//! The claims that the recursion makes, each with its reason.
//!
//! A lemma says that every tree model whose root meets `given` has a variant whose root meets
//! `goal`. A *variant* satisfies the same formulas without the removed variables. Like the memo
//! entry that it belongs to, a lemma speaks of the pivot, and so serves for any variable.

use uniterp_syntax::Quantifier;
use uniterp_syntax::certificate::Reach;

use crate::arena::{Agent, Id, Ids, Var};

/// A lemma's position in its job. It depends on how threads were scheduled, and must not show in a
/// certificate.
#[derive(Clone, Copy, Default)]
pub struct LemmaId(u32);

/// An interpolant, with the lemma that it is uniform. The lemma means nothing unless a certificate
/// is to be written.
#[derive(Clone, Copy)]
pub struct Found {
    pub formula: Id,
    pub lemma: LemmaId,
}

/// A condition on the root world: one formula holds there, and another fails.
#[derive(Clone, Copy)]
pub struct Side {
    pub holds: Id,
    pub fails: Id,
}

pub struct Lemma {
    pub given: Side,
    pub goal: Side,
    pub by: Reason,
}

/// Why a lemma holds. Most variants are the certificate's rules of the same name.
pub enum Reason {
    Cases(Vec<LemmaId>),
    Instance {
        values: Ids,
        after: Option<LemmaId>,
    },
    Mark {
        guard: Id,
        reach: Reach<Id>,
    },
    Chain(Vec<LemmaId>),
    /// The rule Reduce. Its premise must say [which variables it removes](Reason::About).
    Reduce(LemmaId),
    Glue(Vec<Family>),
    Later(LemmaId),
    /// The rule Graft, whose variant of the whole tree comes from the *pending* entry: the one that
    /// is still being computed further up.
    Graft(Vec<Witness>),
    /// The lemma `inner`, with the lemma `tree` as its pending entry. It may assume what `tree` is
    /// given.
    Under {
        tree: LemmaId,
        inner: LemmaId,
    },
    /// One of the `cases` applies, or else the rule Regrow does, with this very lemma for the
    /// children. This lemma is also the pending entry of the witnesses.
    Induction {
        cases: Vec<LemmaId>,
        modal_children: Option<LemmaId>,
        witnesses: Vec<Witness>,
    },
    /// The lemma within has [`Var::SURFACE`] for the pivot at the root, and is used twice: with ⊤
    /// and with ⊥ for that.
    EitherValue(LemmaId),
    /// The lemma within removes these variables. If there is just one, the pivot stands for it.
    About(Vec<Var>, LemmaId),
}

pub struct Family {
    pub agent: Agent,
    pub children: Children,
    pub witnesses: Vec<LemmaId>,
}

pub enum Children {
    Unchanged,
    /// Each child is replaced by its variant under this lemma. In GL, the lemmas under it and under
    /// the witnesses may refer back to it.
    By(Found),
    /// Each child is replaced by its variant under the nearest [`Children::By`] above.
    Pending,
}

#[derive(Clone, Copy)]
pub struct Witness {
    pub lemma: LemmaId,
    pub refutes: Id,
    pub modal: bool,
}

impl Found {
    /// A result of the textbook construction, which gives no reasons.
    pub fn unexplained(formula: Id) -> Self {
        Self { formula, lemma: LemmaId::default() }
    }
}

impl Side {
    /// The condition on `formula` that a lemma for this `quantifier` speaks of: for ∃ that it
    /// holds, and for ∀ that it fails.
    pub fn of(quantifier: Quantifier, formula: Id) -> Self {
        match quantifier {
            Quantifier::Exists => Self { holds: formula, fails: Id::FALSE },
            Quantifier::Forall => Self { holds: Id::TRUE, fails: formula },
        }
    }
}

impl Reason {
    /// The reason for a lemma whose `given` implies its goal, so that the tree is its own variant.
    pub const EVIDENT: Reason = Reason::Cases(Vec::new());

    pub fn cases<'a>(cases: impl IntoIterator<Item = &'a Found>) -> Self {
        Reason::Cases(cases.into_iter().map(|case| case.lemma).collect())
    }

    /// The reason that the pivot is given the values of the formula `value`, at all worlds.
    pub fn instance(value: Id) -> Self {
        Reason::Instance { values: Ids::from_slice(&[value]), after: None }
    }

    pub fn premise_count(&self) -> usize {
        match self {
            Reason::Cases(lemmas) | Reason::Chain(lemmas) => lemmas.len(),
            Reason::Glue(families) => families.iter().map(|f| 1 + f.witnesses.len()).sum(),
            Reason::Graft(witnesses) => 1 + witnesses.len(),
            Reason::Induction { cases, witnesses, .. } => cases.len() + witnesses.len(),
            _ => 1,
        }
    }
}

/// The lemmas of one job, each with whether it rests on an entry that was still being computed.
#[derive(Default)]
pub struct Lemmas(boxcar::Vec<(Lemma, bool)>);

impl Lemmas {
    pub fn add(&self, mut lemma: Lemma) -> LemmaId {
        // A tree is its own variant, which Cases and Instance allow for.
        let is_evident =
            |id: &LemmaId| matches!(&self.get(*id).by, Reason::Cases(c) if c.is_empty());
        match &mut lemma.by {
            Reason::Cases(cases) | Reason::Induction { cases, .. } => {
                cases.retain(|c| !is_evident(c))
            }
            Reason::Instance { after, .. } => drop(after.take_if(|after| is_evident(after))),
            _ => {}
        }
        let is_open = match &lemma.by {
            Reason::Cases(cases) => cases.iter().any(|&case| self.is_open(case)),
            Reason::Instance { after: Some(premise), .. }
            | Reason::EitherValue(premise)
            | Reason::Later(premise) => self.is_open(*premise),
            Reason::Graft(_) => true,
            Reason::Glue(families) => {
                families.iter().any(|f| matches!(f.children, Children::Pending))
            }
            _ => false,
        };
        let index = self.0.push((lemma, is_open));
        LemmaId(u32::try_from(index).expect("the memory limit keeps the lemmas below 2^32"))
    }

    pub fn get(&self, id: LemmaId) -> &Lemma {
        &self.0[id.0 as usize].0
    }

    /// Whether the lemma rests on an entry that was still being computed. It must then also be
    /// given that entry's value; in GL, the box of that.
    pub fn is_open(&self, id: LemmaId) -> bool {
        self.0[id.0 as usize].1
    }
}
