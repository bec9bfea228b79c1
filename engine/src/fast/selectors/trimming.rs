//! Dropping selectors from diamonds that only repeat what the boxes beside them say.
//!
//! Removing a selector doubles each diamond that has it, so needless ones must be dropped first.

use rustc_hash::FxHashSet;

use crate::arena::{Arena, Id, Kind, Var};
use crate::prover::Prover;
use crate::workspace::Workspace;

/// A diamond with fewer selectors than this is left alone, as the shrinker keeps up with its
/// doubling.
const MANY_SELECTORS: usize = 5;
/// How many times the prover may find that a set of selectors is needed.
const MOST_FAILURES: usize = 60;
/// How many steps the prover gets for one question, for each symbol of the formula.
const BUDGET: u64 = 300;

/// An equivalent of `formula`, in which as many selectors as can be found are ⊥ inside its diamonds.
pub fn trim(space: &Workspace, mut formula: Id) -> Id {
    let arena = &space.arena;
    let is_diamond = |part| matches!(arena.kind(part), Kind::Diamond(..));
    let mut diamonds = arena.parts(&[formula], |part| !is_diamond(part));
    diamonds.retain(|&part| is_diamond(part));
    let selectors = candidates(arena, &diamonds);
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

/// The selectors that may be needless in those `diamonds` that have many. Putting ⊥ for one must
/// make all the diamonds weaker, so it may be positive in none.
fn candidates(arena: &Arena, diamonds: &[Id]) -> Vec<Var> {
    let (mut negative, mut positive) = (Vec::new(), FxHashSet::default());
    for &diamond in diamonds {
        let mut literals = arena.literals(diamond);
        literals.retain(|(var, _)| var.as_selector().is_some());
        positive.extend(literals.iter().filter(|literal| literal.1).map(|literal| literal.0));
        if literals.len() >= MANY_SELECTORS {
            negative.extend(literals.iter().map(|literal| literal.0));
        }
    }
    negative.retain(|var| !positive.contains(var));
    negative.sort_unstable();
    negative.dedup();
    negative
}
