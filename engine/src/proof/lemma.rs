//! The claims that the recursion makes, each with its reason.
//!
//! A lemma says that every tree which meets `given` has a variant that meets `goal`. Like the memo
//! entry that it belongs to, it speaks of the pivot, and serves for any variable.

use uniterp_syntax::Quantifier;
use uniterp_syntax::certificate::Reach;

use crate::arena::{Agent, Id, Ids, Var};

/// Ids depend on how threads were scheduled, and must not show in a certificate.
#[derive(Clone, Copy, Default)]
pub struct LemmaId(u32);

/// An interpolant, with the lemma that it is uniform. That means nothing unless lemmas are kept.
#[derive(Clone, Copy)]
pub struct Found {
    pub formula: Id,
    pub lemma: LemmaId,
}

/// That at the root one formula holds and another does not.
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

/// Most are the certificate's rules of the same name.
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
    /// The premise must say [what it is about](Reason::About).
    Reduce(LemmaId),
    Glue(Vec<Family>),
    Later(LemmaId),
    /// With the pending entry for the tree.
    Graft(Vec<Witness>),
    /// The lemma `inner` has the entry `tree` pending, and is given what that is given.
    Under {
        tree: LemmaId,
        inner: LemmaId,
    },
    /// One of the `cases` applies, or else Regrow does, with this very lemma for the children.
    /// It is also the pending entry of the witnesses.
    Induction {
        cases: Vec<LemmaId>,
        modal_children: Option<LemmaId>,
        witnesses: Vec<Witness>,
    },
    /// This lemma has [`Var::SURFACE`] for the pivot at the root. It is used for both its values.
    EitherValue(LemmaId),
    /// This lemma removes these variables. If there is one, the pivot stands for it.
    About(Vec<Var>, LemmaId),
}

pub struct Family {
    pub agent: Agent,
    pub children: Children,
    pub witnesses: Vec<LemmaId>,
}

pub enum Children {
    Unchanged,
    /// In GL, the lemmas under this one and under the witnesses may refer back to it.
    By(Found),
    /// The nearest [`Children::By`] above.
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
    /// ∃ speaks of the trees where formulas hold, and ∀ of those where they fail.
    pub fn of(quantifier: Quantifier, formula: Id) -> Self {
        match quantifier {
            Quantifier::Exists => Self { holds: formula, fails: Id::FALSE },
            Quantifier::Forall => Self { holds: Id::TRUE, fails: formula },
        }
    }
}

impl Reason {
    /// What is given implies the goal.
    pub const EVIDENT: Reason = Reason::Cases(Vec::new());

    pub fn cases<'a>(cases: impl IntoIterator<Item = &'a Found>) -> Self {
        Reason::Cases(cases.into_iter().map(|case| case.lemma).collect())
    }

    /// The pivot takes one value everywhere.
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

/// The lemmas of one job, each with whether it rests on a pending entry.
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

    /// Whether it must also be given the value of the pending entry; in GL, its box.
    pub fn is_open(&self, id: LemmaId) -> bool {
        self.0[id.0 as usize].1
    }
}
