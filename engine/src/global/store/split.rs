//! Splitting a formula into rules, by distributing disjunctions over conjunctions while that is cheap.

use super::rules::without;
use crate::arena::{Arena, Id, Ids, Kind};

/// Splitting may add to a rule at most this many times its size.
const GROWTH: u64 = 8;

/// The rules that `formula` consists of.
pub fn split(arena: &Arena, formula: Id) -> Vec<Id> {
    let mut allowance = GROWTH * arena.size(formula).min(1 << 20) + 64;
    let (mut rules, mut pending) = (Vec::new(), vec![formula]);
    while let Some(rule) = pending.pop() {
        let conjunction = match arena.kind(rule) {
            Kind::True | Kind::And(_) => Some(rule),
            Kind::Or(options) => to_distribute(arena, options),
            _ => None,
        };
        let Some(conjunction) = conjunction else {
            rules.push(rule);
            continue;
        };
        let (rest, parts) = (without(arena, rule, conjunction), arena.conjuncts(conjunction));
        let cost = if rest == Id::FALSE { 0 } else { (parts.len() as u64 - 1) * arena.size(rest) };
        if cost <= allowance {
            allowance -= cost;
            pending.extend(parts.iter().rev().map(|&part| arena.or([rest, part])));
        } else {
            rules.push(rule);
        }
    }
    rules
}

/// The conjunction among the disjuncts `options` that is worth distributing over: one that is a
/// disjunction on the left of the rule's arrow, or else the only one.
fn to_distribute(arena: &Arena, options: &[Id]) -> Option<Id> {
    let conjunctions: Ids =
        options.iter().copied().filter(|&id| matches!(arena.kind(id), Kind::And(_))).collect();
    match conjunctions[..] {
        [only] => Some(only),
        [_, _] => conjunctions.into_iter().find(|&id| arena.is_shorter_negated(id)),
        _ => None,
    }
}
