//! Shrinking the rules of a theory, each beside the few others that may bear on it.

use super::context::{Context, Hole};
use super::effort::Effort;
use super::neighbours::Neighbours;
use super::rounds::descend;
use super::signature::MANY;
use super::sweep::Reach;
use crate::arena::Id;
use crate::workspace::Workspace;

/// Shrinks each of `rules` beside its neighbours among the shorter ones and the `others`, which it
/// then joins. Gives what is left of them, and the neighbours that were relied on.
pub fn prune(space: &Workspace, mut rules: Vec<Id>, others: &mut Neighbours) -> (Vec<Id>, Vec<Id>) {
    let arena = &space.arena;
    let (mut kept, mut relied_on) = (Vec::new(), Vec::new());
    rules.sort_by_key(|&rule| (arena.size(rule), arena.rank(rule)));
    for mut rule in rules {
        let size = arena.size(rule);
        if space.shrinks
            && !space.limits.must_hurry()
            && let Some(mut budget) = Effort::RULE.on(arena, rule)
        {
            let near = others.of(rule);
            budget.parts += near.iter().map(|&other| arena.size(other)).sum::<u64>();
            let mut context = Context::<MANY>::new(space, budget);
            context.enter(Hole::And(near.clone()));
            let shrunk = descend(arena, &mut context, rule, Reach::Near, 8);
            if arena.size(shrunk) < size || shrunk == Id::TRUE {
                rule = shrunk;
                relied_on.extend(near);
            }
        }
        for piece in arena.conjuncts(rule) {
            others.insert(piece);
            kept.push(piece);
        }
    }
    (kept, relied_on)
}
