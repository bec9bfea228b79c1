//! The needs of a clause whose triggers call for no recursion on another context.

use crate::arena::{Arena, Id, Kind};

/// A longer need may share parts, which would each be walked many times.
const SIMPLE_SIZE: u64 = 1000;

pub fn assumes_pivot(arena: &Arena, formula: Id) -> bool {
    arena.conjuncts(arena.as_implication(formula).0).contains(&Id::PIVOT)
}

/// Whether proving `goal` leaves the context as it is, or else settles the pivot at once.
pub fn is_simple(arena: &Arena, goal: Id) -> bool {
    fn adds_nothing(arena: &Arena, goal: Id) -> bool {
        match *arena.kind(goal) {
            _ if !arena.has_pivot(goal) => true,
            Kind::Implies(premise, conclusion) if arena.has_pivot(premise) => {
                conclusion == Id::FALSE || assumes_pivot(arena, goal)
            }
            ref kind => kind.operands().into_iter().all(|part| adds_nothing(arena, part)),
        }
    }
    arena.size(goal) <= SIMPLE_SIZE
        && !arena.has_pivot(arena.as_implication(goal).0)
        && adds_nothing(arena, goal)
}
