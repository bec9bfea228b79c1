//! Making formulas smaller without changing their meaning.
//!
//! Truth values on some sample models suggest changes, and the prover confirms each one. Budgets
//! count steps, so a result depends on the formula alone, unless one of the job's limits cuts in.

mod context;
mod effort;
mod factor;
mod graph;
mod minimal;
mod moves;
mod neighbours;
mod parts;
mod proposals;
mod prune;
mod relations;
mod rounds;
mod sample;
mod signature;
mod sweep;
mod tidy;
mod unfactor;

pub use effort::is_vast;
pub use factor::factor;
pub use minimal::minimal;
pub use neighbours::Neighbours;
pub use prune::prune;
pub use tidy::{tidy, tidy_surface};
pub use unfactor::unfactor;

use crate::arena::{Arena, Id, Ids};
use crate::workspace::Workspace;
use context::Context;
use effort::{Effort, SMALL_SIZE, is_tight};
use graph::as_graph;
use parts::{PART_SIZE, by_parts};
use rounds::{descend, search};
use sample::Sample;
use signature::{FEW, MANY, Signature};
use sweep::Reach;

/// The steps for all the parts of an answer in the first round. Each further round has half as
/// many.
const PARTS_BUDGET: u64 = 200_000_000;
/// The most distinct parts with which a memo entry, and an answer, is shrunk as a graph. Beyond that
/// each question to the prover costs more than a part's share of the budget.
const ENTRY_GRAPH: u64 = 1500;
const ANSWER_GRAPH: u64 = 5000;
/// Up to this size sweeps do better, and a formula is shrunk as a graph only at the very end.
const SWEPT_SIZE: u64 = 15_000;

/// Shrinks a memo entry, or an input, with moderate effort.
pub fn step(space: &Workspace, formula: Id) -> Id {
    let arena = &space.arena;
    if !space.shrinks || arena.size(formula) <= 2 || space.limits.must_hurry() {
        return formula;
    }
    let known = space.shrunk.get(&formula).map(|result| *result);
    known.unwrap_or_else(|| {
        let is_long = arena.size(formula) > SWEPT_SIZE;
        let shared = if is_long { as_graph(space, formula, ENTRY_GRAPH) } else { formula };
        if is_vast(arena, shared) || is_tight(arena, shared) {
            return shared;
        }
        let mut result = tidy(arena, shared);
        if let Some(budget) = Effort::ENTRY.on(arena, result) {
            let mut context = Context::<MANY>::new(space, budget);
            result = descend(arena, &mut context, result, Reach::Shallow, 8);
        } else {
            result = factor(arena, result);
        }
        space.shrunk.insert(formula, result);
        result
    })
}

/// Shrinks a final answer as far as the budget allows.
pub fn polish(space: &Workspace, mut formula: Id) -> Id {
    let arena = &space.arena;
    if !space.shrinks || arena.size(formula) <= 1 || space.check_limits().is_err() {
        return formula;
    }
    if arena.size(formula) > SMALL_SIZE && is_tight(arena, formula) {
        return formula;
    }
    if arena.size(formula) > SWEPT_SIZE {
        formula = as_graph(space, formula, ANSWER_GRAPH);
    }
    let mut steps = PARTS_BUDGET;
    let is_large = |formula| arena.size(formula) > 2 * PART_SIZE;
    let gains =
        |before, after, share| arena.size(after) < arena.size(before) - arena.size(before) / share;
    while is_large(formula) && !is_vast(arena, formula) && space.check_limits().is_ok() {
        let before = formula;
        let parts = by_parts(space, tidy(arena, formula), |parts| each_part(space, parts, steps));
        (formula, steps) = (factor(arena, parts), steps / 2);
        if !gains(before, formula, 8) {
            break;
        }
    }
    if is_large(formula) {
        let before = formula;
        formula = thorough(space, formula, Effort::TRIAL);
        if !gains(before, formula, 200) {
            return as_graph(space, formula, ANSWER_GRAPH);
        }
    }
    as_graph(space, thorough(space, formula, Effort::ANSWER), ANSWER_GRAPH)
}

/// Shrinks each of the `rules` of an answer on its own.
pub fn polish_each(space: &Workspace, rules: &[Id]) -> Vec<Id> {
    if !space.shrinks {
        return rules.to_vec();
    }
    let steps = PARTS_BUDGET / rules.len().max(1) as u64;
    let shrink = |&rule: &Id| {
        Ok(factor(&space.arena, by_parts(space, rule, |parts| each_part(space, parts, steps))))
    };
    space.threads.branches(rules.len() as u64, rules, shrink).expect("no rule fails")
}

/// Shrinks the `parts`, with this many `steps` for all.
fn each_part(space: &Workspace, parts: &[Id], steps: u64) -> Vec<Id> {
    let effort = Effort::PART.at_most(steps / parts.len().max(1) as u64);
    let shrink = |&part: &Id| Ok(thorough(space, part, effort));
    space.threads.branches(12 * parts.len() as u64, parts, shrink).expect("no part fails")
}

fn thorough(space: &Workspace, formula: Id, effort: Effort) -> Id {
    let arena = &space.arena;
    let formula = tidy(arena, formula);
    match effort.on(arena, formula) {
        _ if arena.size(formula) == 1 => formula,
        Some(budget) if arena.size(formula) <= SMALL_SIZE => {
            search(space, Context::<FEW>::new(space, budget), factor(arena, formula))
        }
        Some(budget) if space.check_limits().is_ok() => {
            search(space, Context::<MANY>::new(space, budget), formula)
        }
        _ => formula,
    }
}

/// Whether some sample world satisfies `formula`, and whether some world falsifies it.
pub fn sample_values(arena: &Arena, formula: Id) -> (bool, bool) {
    let signature = Sample::<MANY>::new(arena).of(formula);
    (signature != Signature::NONE, signature != Signature::ALL)
}

/// Smaller formulas made from `formula`, which need not be equivalent to it, smallest first: its
/// rules, its parts, and what is left when one part becomes a constant.
pub fn shortenings(space: &Workspace, formula: Id) -> Vec<Id> {
    let arena = &space.arena;
    let size = arena.size(formula);
    let mut parts = arena.parts(&[formula], |_| true);
    parts.truncate(200);
    let mut candidates =
        Ids::from_vec(unfactor(space, formula, 4 * size.min(30_000), &mut |_| true));
    for &part in &parts {
        let fixed = |value| arena.rewrite(formula, |id| (id == part).then_some(value));
        candidates.extend([part, fixed(Id::TRUE), fixed(Id::FALSE)]);
    }
    arena.sort(&mut candidates);
    candidates.retain(|candidate| arena.size(*candidate) < size);
    candidates.sort_by_key(|&candidate| arena.size(candidate));
    candidates.into_vec()
}
