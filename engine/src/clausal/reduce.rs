//! Making a whole clause set shorter, without changing its models.

use std::cmp::Reverse;

use super::literal::Lit;
use super::set::{ClauseSet, Effort, Order};
use crate::workspace::Workspace;

/// The steps that one pass may take for each literal of the set, and at least.
const STEPS_PER_LITERAL: u64 = 1500;
const LEAST_STEPS: u64 = 20_000_000;
/// How many steps may pass between two looks at the clock.
const STEPS_BETWEEN_CHECKS: u64 = 100_000;

/// Finds the variables that can have only one value, and drops the clauses and literals that are
/// implied.
pub fn reduce(space: &Workspace, set: &mut ClauseSet) {
    fix_variables(space, set);
    for order in [Order::Ascending, Order::Descending] {
        // Of two clauses that imply each other, the longer is to go.
        let mut clauses = Vec::from_iter(set.store.live());
        clauses.sort_by_key(|&id| Reverse(set.store.literals(id).len()));
        pass(space, set, clauses, |set, id| set.simplify(id, order, Effort::Quick));
    }
}

/// Makes each literal false from which propagation meets a conflict. That finds most of the
/// *backbone*, the literals that all models share: in a feature model, the core and dead features.
pub fn fix_variables(space: &Workspace, set: &mut ClauseSet) {
    let both = |var| [true, false].map(|positive| Lit::new(var, positive));
    let mut is_implied = vec![false; 2 * set.store.variables()];
    pass(space, set, (0..set.store.variables()).flat_map(both), |set, lit| {
        if !is_implied[lit.index()] {
            set.probe(lit).into_iter().for_each(|implied| is_implied[implied.index()] = true);
        }
    });
}

fn pass<T>(
    space: &Workspace,
    set: &mut ClauseSet,
    items: impl IntoIterator<Item = T>,
    mut visit: impl FnMut(&mut ClauseSet, T),
) {
    let stop_at = set.store.steps + LEAST_STEPS + STEPS_PER_LITERAL * set.store.size();
    let mut check_at = set.store.steps;
    for item in items {
        if set.store.steps >= check_at {
            if check_at > stop_at || space.limits.must_hurry() {
                return;
            }
            check_at = set.store.steps + STEPS_BETWEEN_CHECKS;
        }
        if set.is_contradictory() {
            return;
        }
        visit(set, item);
    }
}
