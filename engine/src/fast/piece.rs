//! The parts from which an entry of IL or iSL is put together.

use smallvec::{SmallVec, smallvec};

use crate::arena::{Agent, Arena, Id};
use crate::proof::{Found, LemmaId, Witness};

/// A part of an entry, with the lemmas that it rests on.
pub struct Piece {
    pub formula: Id,
    /// Each of these settles the entry, where it applies.
    pub cases: SmallVec<[LemmaId; 2]>,
    /// Where none does, these refute the needs and the goal.
    pub witnesses: SmallVec<[Witness; 1]>,
}

impl Piece {
    pub fn plain(formula: Id) -> Self {
        Self { formula, cases: SmallVec::new(), witnesses: SmallVec::new() }
    }

    pub fn case(found: Found) -> Self {
        Self { cases: smallvec![found.lemma], ..Self::plain(found.formula) }
    }

    /// `found` fails where some later world can be made to refute `refutes`.
    pub fn against(refutes: Id, found: Found) -> Self {
        let witnesses = smallvec![Witness { lemma: found.lemma, refutes, modal: false }];
        Self { witnesses, ..Self::plain(found.formula) }
    }

    /// `□found`, which fails where some successor can be made to refute `body`.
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
