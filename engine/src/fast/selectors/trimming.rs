//! Dropping selectors from diamonds that only repeat what the boxes beside them say.
//!
//! Each selector in a diamond doubles it, so they must go before they are removed.

use rustc_hash::FxHashSet;

use crate::arena::{Arena, Id, Kind, Var};
use crate::prover::Prover;
use crate::workspace::Workspace;

/// With fewer, the shrinker keeps up with the doubling.
const MANY_SELECTORS: usize = 5;
/// How many times the prover may find that a set of selectors is needed.
const MOST_FAILURES: usize = 60;
/// Its steps for one question, for each symbol.
const BUDGET: u64 = 300;

/// An equivalent of `formula`, in which as many selectors as can be found are ⊥ inside its diamonds.
pub fn trim(space: &Workspace, mut formula: Id) -> Id {
    let arena = &space.arena;
    let is_diamond = |part| matches!(arena.kind(part), Kind::Diamond(..));
    let mut diamonds = arena.parts(&[formula], |part| !is_diamond(part));
    diamonds.retain(|&part| {
        is_diamond(part) && negative_selectors(arena, &[part]).len() >= MANY_SELECTORS
    });
    let selectors = negative_selectors(arena, &diamonds);
    let (mut pending, mut failures) = (vec![&selectors[..]], 0);
    while let Some(set) = pending.pop().filter(|set| !set.is_empty()) {
        let dropped = FxHashSet::from_iter(set);
        let without = |part: Id| match arena.as_var(part.unsigned()) {
            Some(var) if dropped.contains(&var) => Some(Id::constant(part.is_negated())),
            _ => arena.last_selector(part).is_none().then_some(part),
        };
        let weaker =
            arena.rewrite(formula, |part| is_diamond(part).then(|| arena.rewrite(part, without)));
        if Prover::new(space).entails(weaker, formula, BUDGET * arena.size(formula).min(1_000_000))
        {
            formula = weaker;
        } else if failures == MOST_FAILURES || space.limits.were_reached() {
            break;
        } else {
            failures += 1;
            pending.extend(set.chunks(set.len().div_ceil(2)).filter(|half| half.len() < set.len()));
        }
    }
    formula
}

/// Those for which ⊥ makes the `formulas` weaker.
fn negative_selectors(arena: &Arena, formulas: &[Id]) -> Vec<Var> {
    let literals =
        FxHashSet::from_iter(formulas.iter().flat_map(|&formula| arena.literals(formula)));
    let is_negative = |var: &Var| var.as_selector().is_some() && !literals.contains(&(*var, true));
    let mut selectors =
        Vec::from_iter(literals.iter().map(|literal| literal.0).filter(is_negative));
    selectors.sort_unstable();
    selectors
}
