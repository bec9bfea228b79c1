//! Removing a name at a loss. A rule is in negation normal form, so it still follows if any of its parts
//! is replaced by a weaker one.

use rustc_hash::FxHashMap;

use super::role::map_modals;
use crate::arena::{Agent, Arena, Id, Var};
use crate::global::store::rules::{Rules, Symbol, symbol, without};

/// The new rules may be this many times as large as the old ones.
const GROWTH: u64 = 2;

/// Consequences of the `old` rules of `class`. It becomes the classes just above it where it is positive,
/// and those just below where it is negative; or if these are too many, ⊤ and ⊥. No bound is one of the
/// `helpers`.
pub fn class(arena: &Arena, class: Var, old: &[Id], helpers: &[Var]) -> Vec<Id> {
    let literal = arena.var(class);
    // The rule `¬class ∨ A` lets A stand for the class, and `class ∨ ¬A` lets ¬A stand for its negation.
    let weaker_than = |own: Id| {
        let rests = old.iter().map(|&rule| without(arena, rule, own.flipped()));
        arena.and(rests.filter(|&rest| {
            let other = arena.as_var(rest.unsigned());
            rest.is_negated() == own.is_negated()
                && other.is_some_and(|other| other != class && !helpers.contains(&other))
        }))
    };
    let [above, below] = [literal, literal.flipped()].map(weaker_than);
    let with = |[positive, negative]: [Id; 2]| {
        let value = |part: Id| if part == literal { positive } else { negative };
        let replace = |part: Id| (part.unsigned() == literal).then(|| value(part));
        old.iter().map(|&rule| arena.rewrite(rule, replace)).collect()
    };
    first_small(
        arena,
        old,
        [[above, below], [above, Id::TRUE], [Id::TRUE; 2]].into_iter().map(with),
    )
}

/// Consequences of the `old` rules of `role`. A diamond moves to the roles just above it, and a box to
/// those just within it; or if these are too many, it becomes ⊤.
pub fn role(rules: &Rules, role: Agent, old: &[Id]) -> Vec<Id> {
    let (arena, roles) = (rules.arena, &rules.roles);
    let supers = roles.least(roles.above(role).filter(|&other| other != role));
    let subs = roles.greatest(roles.below(role).filter(|&other| other != role));
    let with = |[supers, subs]: [&[Agent]; 2]| {
        let change = |own, is_diamond, body| {
            (own == role).then(|| match is_diamond {
                true => arena.and(supers.iter().map(|&sup| arena.diamond(sup, body))),
                false => arena.and(subs.iter().map(|&sub| arena.boxed(sub, body))),
            })
        };
        let mut done = FxHashMap::default();
        old.iter().map(|&rule| map_modals(arena, rule, &change, &mut done)).collect()
    };
    let choices = [[&supers[..], &subs], [&supers, &[]], [&[], &[]]];
    first_small(arena, old, choices.into_iter().map(with))
}

/// `rule` with ⊤ for each literal, box and diamond whose name `goes`.
pub fn without_names(arena: &Arena, rule: Id, goes: impl Fn(Symbol) -> bool) -> Id {
    arena.rewrite(rule, |part| symbol(arena, part).is_some_and(&goes).then_some(Id::TRUE))
}

fn first_small(arena: &Arena, old: &[Id], mut choices: impl Iterator<Item = Vec<Id>>) -> Vec<Id> {
    let size = |rules: &[Id]| rules.iter().map(|&rule| arena.size(rule)).sum::<u64>();
    choices.find(|new| size(new) <= GROWTH * size(old)).unwrap_or_default()
}
