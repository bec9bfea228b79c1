//! For tests: making one rule of the fast construction give too little.

use std::cell::Cell;

use uniterp_syntax::Quantifier;

use crate::arena::{Arena, Id};

thread_local! {
    /// How many more results are right before one is not.
    pub static COUNTDOWN: Cell<Option<usize>> = const { Cell::new(None) };
}

/// `result`; or, when the countdown ends, `result` without its last conjunct, or for ∀ its last
/// disjunct. The implication still holds then, so only the check of uniformity can tell.
pub fn planted(arena: &Arena, quantifier: Quantifier, result: Id) -> Id {
    let left = COUNTDOWN.replace(COUNTDOWN.get().and_then(|left| left.checked_sub(1)));
    match quantifier {
        _ if left != Some(0) => result,
        Quantifier::Exists => arena.and(arena.conjuncts(result).into_iter().rev().skip(1)),
        Quantifier::Forall => arena.or(arena.disjuncts(result).into_iter().rev().skip(1)),
    }
}
