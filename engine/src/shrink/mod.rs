//! Making formulas smaller without changing their meaning.
//!
//! Signatures on sample models propose changes, and the prover confirms each one. Budgets count
//! steps, so a result depends on the formula alone, unless one of the job's limits cuts in.

mod context;
mod factor;
mod minimal;
mod moves;
mod proposals;
mod sample;
mod signature;
mod sweep;
mod tidy;

pub use minimal::minimal;
pub use tidy::{tidy, tidy_surface};

use crate::arena::{Arena, Id};
use crate::workspace::Workspace;
use context::Context;
use factor::{factor, unfactor};
use sample::Sample;
use signature::Signature;
use sweep::{Reach, sweep};

/// Larger formulas are not swept as a whole.
const SWEEP_SIZE: u64 = 30_000;
const STEP_BUDGET: u64 = 4_000_000;
const POLISH_BUDGET: u64 = 40_000_000;

/// Shrinks a memo entry, or an input, with moderate effort.
pub fn step(space: &Workspace, formula: Id) -> Id {
    let arena = &space.arena;
    if !space.shrinks || arena.size(formula) <= 2 || space.limits.were_reached() {
        return formula;
    }
    let known = space.shrunk.get(&formula).map(|result| *result);
    known.unwrap_or_else(|| {
        let mut result = tidy(arena, formula);
        if arena.size(result) <= SWEEP_SIZE {
            let mut context = Context::new(space, arena.size(result), STEP_BUDGET);
            result = descend(arena, &mut context, result, Reach::Near, 8);
        }
        space.shrunk.insert(formula, result);
        result
    })
}

/// Shrinks a final answer as far as the budget allows.
pub fn polish(space: &Workspace, formula: Id) -> Id {
    let arena = &space.arena;
    if !space.shrinks || arena.size(formula) <= 1 || space.check_limits().is_err() {
        return formula;
    }
    let formula = tidy(arena, formula);
    if arena.size(formula) > SWEEP_SIZE {
        return formula;
    }
    let mut context = Context::new(space, arena.size(formula), POLISH_BUDGET);
    let mut best = descend(arena, &mut context, formula, Reach::Far, u64::MAX);
    // Reshaping costs symbols at first, but can lead out of a local minimum.
    let reshapings: [fn(&Arena, &mut Context, Id) -> Id; 2] = [
        |arena, _, formula| unfactor(arena, formula, 3 * arena.size(formula)),
        |arena, context, formula| sweep(arena, context, formula, Reach::Sinking),
    ];
    let views: &[fn(Id) -> Id] =
        if arena.is_classical() { &[|id| id, Id::flipped] } else { &[|id| id] };
    loop {
        let before = arena.size(best);
        for (reshape, view) in
            reshapings.iter().flat_map(|reshape| views.iter().map(move |view| (reshape, view)))
        {
            if arena.size(best) < 6 || context.is_exhausted() {
                return best;
            }
            let reshaped = view(reshape(arena, &mut context, view(best)));
            if reshaped != best {
                let other = descend(arena, &mut context, reshaped, Reach::Far, u64::MAX);
                best = std::cmp::min_by_key(best, other, |&id| arena.size(id));
            }
        }
        if before - arena.size(best) <= before / 50 {
            return best;
        }
    }
}

/// Sweeps and factors for as long as a round saves more than one part in `patience`.
fn descend(
    arena: &Arena,
    context: &mut Context,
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
        if before - after <= before / patience || after <= 1 || context.is_exhausted() {
            return formula;
        }
    }
}

/// Whether some sample world satisfies `formula`, and whether some world falsifies it.
pub fn sample_values(arena: &Arena, formula: Id) -> (bool, bool) {
    let signature = Sample::new(arena).of(formula);
    (signature != Signature::NONE, signature != Signature::ALL)
}

/// Smaller relatives of `formula`, not equivalent in general, smallest first: its rules, its
/// parts, and what is left when one part becomes a constant.
pub fn shortenings(arena: &Arena, formula: Id) -> Vec<Id> {
    let size = arena.size(formula);
    let mut parts = arena.parts(&[formula], |_| true);
    parts.truncate(200);
    let mut candidates = arena.conjuncts(unfactor(arena, formula, 4 * size.min(SWEEP_SIZE)));
    for &part in &parts {
        let fixed = |value| arena.rewrite(formula, |id| (id == part).then_some(value));
        candidates.extend([part, fixed(Id::TRUE), fixed(Id::FALSE)]);
    }
    arena.sort(&mut candidates);
    candidates.retain(|candidate| arena.size(*candidate) < size);
    candidates.sort_by_key(|&candidate| arena.size(candidate));
    candidates.into_vec()
}
