//! The parts from which a memo entry of IL, iSL or KM is put together.

use smallvec::{SmallVec, smallvec};

use crate::arena::{Agent, Arena, Id};
use crate::proof::{Found, LemmaId, Witness};

/// A part of a memo entry's formula, with the lemmas that a certificate needs for it.
pub struct Piece {
    pub formula: Id,
    /// Lemmas of which each proves the whole entry's claim, for the trees to which it applies.
    pub cases: SmallVec<[LemmaId; 2]>,
    /// For the trees to which no case applies: the children that make the clauses' antecedents and
    /// the goal false.
    pub witnesses: SmallVec<[Witness; 1]>,
}

impl Piece {
    pub fn plain(formula: Id) -> Self {
        Self { formula, cases: SmallVec::new(), witnesses: SmallVec::new() }
    }

    pub fn case(found: Found) -> Self {
        Self { cases: smallvec![found.lemma], ..Self::plain(found.formula) }
    }

    /// The piece `found`, whose lemma makes a witness: where `found` fails, some later world has a
    /// variant that refutes `refutes`.
    pub fn against(refutes: Id, found: Found) -> Self {
        let witnesses = smallvec![Witness { lemma: found.lemma, refutes, modal: false }];
        Self { witnesses, ..Self::plain(found.formula) }
    }

    /// The piece `□found`, whose lemma makes a modal witness: where the box fails, some successor
    /// has a variant that refutes `body`.
    pub fn boxed(arena: &Arena, agent: Agent, body: Id, found: Found) -> Self {
        let witnesses = smallvec![Witness { lemma: found.lemma, refutes: body, modal: true }];
        Self { witnesses, ..Self::plain(arena.boxed(agent, found.formula)) }
    }

    pub fn cases(pieces: &[Piece]) -> Vec<LemmaId> {
        pieces.iter().flat_map(|piece| piece.cases.iter().copied()).collect()
    }

    pub fn witnesses(pieces: &[Piece]) -> Vec<Witness> {
        pieces.iter().flat_map(|piece| piece.witnesses.iter().copied()).collect()
    }
}
