//! Rounds of sweeping and factoring, and ways out of the local minimum where they end.

use smallvec::SmallVec;

use super::context::Context;
use super::factor::factor;
use super::signature::FEW;
use super::sweep::{Reach, sink_all, sweep};
use super::unfactor::unfactor;
use crate::arena::{Arena, Id, Kind};
use crate::workspace::Workspace;

/// The smallest equivalent of `formula` that the budget of the `context` lets one find.
pub fn search<const N: usize>(space: &Workspace, mut context: Context<N>, formula: Id) -> Id {
    let arena = &space.arena;
    let mut best = descend(arena, &mut context, formula, Reach::Far, u64::MAX);
    loop {
        let before = arena.size(best);
        best = reshape(space, &mut context, best);
        if before - arena.size(best) <= before / 50 {
            return best;
        }
    }
}

/// Multiplies out or moves conjuncts, and shrinks again. That costs symbols at first, but can lead
/// out of a local minimum.
fn reshape<const N: usize>(space: &Workspace, context: &mut Context<N>, mut best: Id) -> Id {
    let arena = &space.arena;
    let reshapings: [fn(&Workspace, &mut Context<N>, Id) -> Id; 2] = [
        |space, _, formula| {
            let room = 3 * space.arena.size(formula);
            space.arena.and(unfactor(space, formula, room, &mut |_| true))
        },
        |space, context, formula| sink_all(&space.arena, context, formula),
    ];
    let views: &[fn(Id) -> Id] =
        if arena.is_classical() { &[|id| id, Id::flipped] } else { &[|id| id] };
    for (reshape, view) in
        reshapings.iter().flat_map(|reshape| views.iter().map(move |view| (reshape, view)))
    {
        if arena.size(best) < 6 || context.is_exhausted() || N == FEW && is_spare(arena, best, true)
        {
            break;
        }
        let reshaped = view(reshape(space, context, view(best)));
        if reshaped == best {
            continue;
        }
        // A small formula seldom gains at all unless it does so at once.
        let reach = if N == FEW { Reach::Near } else { Reach::Far };
        let mut other = factor(arena, sweep(arena, context, reshaped, reach));
        if arena.size(other) < arena.size(best) || N != FEW && other != best {
            other = descend(arena, context, other, Reach::Far, u64::MAX);
        }
        best = std::cmp::min_by_key(best, other, |&id| arena.size(id));
    }
    best
}

/// Sweeps and factors for as long as a round saves more than `1 / patience` of the size.
pub fn descend<const N: usize>(
    arena: &Arena,
    context: &mut Context<N>,
    mut formula: Id,
    reach: Reach,
    patience: u64,
) -> Id {
    loop {
        let next = factor(arena, sweep(arena, context, formula, reach));
        let (before, after) = (arena.size(formula), arena.size(next));
        if after > before {
            return formula;
        }
        formula = next;
        let is_done = after <= 1 || N == FEW && is_spare(arena, formula, false);
        if before - after <= before / patience || is_done || context.is_exhausted() {
            return formula;
        }
    }
}

/// Whether `formula` has no constant, and each variable once; if `signed`, once in each polarity.
fn is_spare(arena: &Arena, formula: Id, signed: bool) -> bool {
    let (mut seen, mut pending) = (SmallVec::<[Id; 8]>::new(), SmallVec::<[_; 8]>::new());
    pending.push((formula, true));
    while let Some((part, positive)) = pending.pop() {
        match *arena.kind(part) {
            Kind::True | Kind::False => return false,
            Kind::Var(_) | Kind::NotVar(_) => {
                let is_negative = signed && positive == part.is_negated();
                let literal = if is_negative { part.unsigned().flipped() } else { part.unsigned() };
                if seen.contains(&literal) {
                    return false;
                }
                seen.push(literal);
            }
            Kind::Implies(a, Id::FALSE) => pending.push((a, !positive)),
            Kind::Implies(a, b) => pending.extend([(a, !positive), (b, positive)]),
            ref kind => kind.operands().iter().for_each(|&id| pending.push((id, positive))),
        }
    }
    true
}
