//! Shrinking a formula that is long only because it shares its parts. A sweep would spend its budget
//! on the first few copies of each. Here each distinct part is shrunk once, from the leaves up, and
//! only near its own root, so that the gain is had at all its places.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::effort::Budget;
use super::factor::factor_root;
use super::signature::MANY;
use super::sweep::{Reach, sweep};
use crate::arena::{Arena, Id};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// A formula is worth shrinking as a graph if it has this many symbols, and so many for each distinct
/// part.
const LEAST_SIZE: u64 = 2000;
const LEAST_SHARING: u64 = 6;
/// The steps for each distinct part, and for all.
const PART_STEPS: u64 = 200_000;
const MOST_STEPS: u64 = 100_000_000;

/// `formula`, shrunk as a graph if it shares much and has no more than `most_parts` distinct parts.
pub fn as_graph(space: &Workspace, formula: Id, most_parts: u64) -> Id {
    let (arena, size) = (&space.arena, space.arena.size(formula));
    let most_parts = most_parts.min(size / LEAST_SHARING) as usize;
    let Some(parts) = (size >= LEAST_SIZE).then(|| arena.few_parts(formula, most_parts)).flatten()
    else {
        return formula;
    };
    let parts = parts.len() as u64;
    let steps = PART_STEPS.min(MOST_STEPS / parts);
    let context = Context::new(space, Budget { steps, parts });
    Graph { arena, context, steps, done: FxHashMap::default() }.visit(formula)
}

struct Graph<'a> {
    arena: &'a Arena,
    /// One context serves all parts, so that the prover's theorems and countermodels carry over.
    context: Context<'a, MANY>,
    steps: u64,
    done: FxHashMap<Id, Id>,
}

impl Graph<'_> {
    fn visit(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        if arena.size(formula) < 5 {
            return formula;
        }
        if formula.is_negated() {
            return self.visit(formula.flipped()).flipped();
        }
        if let Some(&result) = self.done.get(&formula) {
            return result;
        }
        let mut result = with_stack(|| arena.map_operands(formula, |part| self.visit(part)));
        if self.context.refill(self.steps) {
            result = factor_root(arena, sweep(arena, &mut self.context, result, Reach::Top));
        }
        self.done.insert(formula, result);
        result
    }
}
