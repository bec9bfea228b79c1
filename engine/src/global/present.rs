//! New rules as axioms that an ontologist would write: `class → description`, or a definition.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Formula;

use super::simplify::split;
use crate::arena::{Arena, Id, Ids, Kind};

/// Rules that share a condition of more symbols than this are written as one.
const SHORT_CONDITION: u64 = 3;
/// They are not joined beyond this size of their conclusions, unless the condition is longer still.
const LONG_CONCLUSION: u64 = 40;

/// The axioms that say what the `rules` do, with those about one class together.
pub fn axioms(arena: &Arena, rules: &[Id], export: &mut dyn FnMut(Id) -> Formula) -> Vec<Formula> {
    let mut left = FxHashSet::from_iter(rules.iter().copied());
    let mut lines = Vec::new();
    for &rule in rules {
        if let Some((class, description)) = definition(arena, rule, &mut left) {
            lines.push((class, true, description));
        }
    }
    let mut joined: FxHashMap<Id, usize> = FxHashMap::default();
    for &rule in rules.iter().filter(|rule| left.contains(rule)) {
        let (condition, conclusion) = sides(arena, rule);
        let room = LONG_CONCLUSION.max(arena.size(condition));
        match joined.get(&condition).map(|&line| &mut lines[line].2) {
            Some(earlier) if arena.size(*earlier) + arena.size(conclusion) <= room => {
                *earlier = arena.and([*earlier, conclusion]);
            }
            _ => {
                if arena.size(condition) > SHORT_CONDITION {
                    joined.insert(condition, lines.len());
                }
                lines.push((condition, false, conclusion));
            }
        }
    }
    lines.sort_by_key(|&(condition, both_ways, conclusion)| {
        (arena.rank(condition), !both_ways, arena.size(conclusion), arena.rank(conclusion))
    });
    let write = |(condition, both_ways, conclusion)| match (condition, conclusion) {
        _ if both_ways => export(condition).iff(export(conclusion)),
        (Id::TRUE, _) => export(conclusion),
        (_, Id::FALSE) => !export(condition),
        _ => export(condition).implies(export(conclusion)),
    };
    lines.into_iter().map(write).collect()
}

/// The condition and the conclusion of `rule`, with as few negations as can be.
pub fn sides(arena: &Arena, rule: Id) -> (Id, Id) {
    let options = arena.disjuncts(rule);
    let is_condition = |&option: &Id| match *arena.kind(option) {
        Kind::Box(_, Id::FALSE) => options.len() > 1,
        _ => arena.is_shorter_negated(option),
    };
    let (negative, positive): (Ids, Ids) = options.iter().copied().partition(is_condition);
    (arena.or(negative).flipped(), arena.or(positive))
}

/// A class and its description, if `rule` is one half of their equivalence and the rules of the other
/// half are `left` too. All these are then taken out.
fn definition(arena: &Arena, rule: Id, left: &mut FxHashSet<Id>) -> Option<(Id, Id)> {
    let (condition, conclusion) = sides(arena, rule);
    let sides = [(condition, conclusion), (conclusion, condition)];
    let (class, description) =
        sides.into_iter().find(|(class, _)| arena.as_var(*class).is_some())?;
    let converse = split(arena, arena.implies(conclusion, condition));
    let is_whole = left.contains(&rule) && converse.iter().all(|half| left.contains(half));
    (is_whole && !description.is_constant()).then(|| {
        for rule in converse.iter().chain([&rule]) {
            left.remove(rule);
        }
        (class, description)
    })
}
