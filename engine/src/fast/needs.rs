//! Which parts of a clause's antecedent are simple: the condition under which the context proves
//! them needs no recursion on another context.

use crate::arena::{Arena, Id, Kind};

/// A formula of more symbols than this is not examined. It may share parts, which would each be
/// walked many times.
const SIMPLE_SIZE: u64 = 1000;

pub fn assumes_pivot(arena: &Arena, formula: Id) -> bool {
    arena.conjuncts(arena.as_implication(formula).0).contains(&Id::PIVOT)
}

/// Whether proving `goal` adds nothing with the pivot to the context, or else assumes the pivot
/// itself, which settles its value.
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
