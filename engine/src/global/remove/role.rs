//! Removing a role, by putting new classes in its place that are then resolved away.

use rustc_hash::FxHashMap;

use super::attempt::{Attempt, Stop};
use super::conflicts::by_conflicts;
use super::translation::{Meaning, Translation};
use crate::arena::{Agent, Arena, Id, Kind, Var};
use crate::global::store::rules::{Symbol, is_diamond, modal};
use crate::limits::with_stack;

/// Translates `role` away. The new classes are numbered from `first`.
pub fn translate(attempt: &Attempt, role: Agent, first: Var) -> Result<Translation, Stop> {
    let (arena, roles) = (attempt.arena, &attempt.rules.roles);
    let old = attempt.rules.mentioning([Symbol::Role(role)]);
    let others = |other: &Agent| *other != role;
    let supers = roles.least(roles.above(role).filter(others));
    let subs = roles.greatest(roles.below(role).filter(others));
    let on_subs = |body: Id| arena.and(subs.iter().map(|&sub| arena.boxed(sub, body)));
    let is_own = |part: Id| arena.is_modal(part) && modal(arena, part).0 == role;
    let own = Vec::from_iter(arena.parts(&old, |_| true).into_iter().filter(|&part| is_own(part)));
    let has_diamond = own.iter().any(|&part| is_diamond(arena, part));
    let twin = supers.iter().copied().find(|&sup| roles.includes(role, sup));
    let mut done = FxHashMap::default();
    let mut each = |rules: &[Id], change: &dyn Fn(Agent, bool, Id) -> Option<Id>| {
        Vec::from_iter(rules.iter().map(|&rule| map_modals(arena, rule, change, &mut done)))
    };
    let plain = |role, diamond: bool, body| match diamond {
        true => arena.diamond(role, body),
        false => arena.boxed(role, body),
    };
    if twin.is_some() || !has_diamond {
        // The role can be its twin, or else the union of those within it.
        let instead = |diamond, body| twin.map_or(on_subs(body), |twin| plain(twin, diamond, body));
        let new = each(&old, &|own, diamond, body| (own == role).then(|| instead(diamond, body)));
        return Ok(Translation { old, new, ..Translation::default() });
    }
    if supers.is_empty() {
        return by_conflicts(attempt, role, first, old, &on_subs);
    }
    // The role is the part of a wider one that leads to marked worlds.
    let mark = arena.var(first);
    let marked = |diamond: bool, body: Id, skip: &dyn Fn(Agent) -> bool| {
        let body = if diamond { arena.and([mark, body]) } else { arena.implies(mark, body) };
        arena.and(supers.iter().filter(|&&sup| !skip(sup)).map(|&sup| plain(sup, diamond, body)))
    };
    // A box of one wider role also bears on the marked successors along the others.
    let aside = |wider: Agent| {
        roles.includes(wider, role) && supers.iter().any(|&sup| !roles.includes(wider, sup))
    };
    let wider = roles.above(role).filter(|&wider| aside(wider));
    let old = attempt.rules.mentioning(wider.map(Symbol::Role));
    let mut new =
        each(&old, &|own, diamond, body| match (own == role, diamond) {
            (true, _) => Some(marked(diamond, body, &|_| false)),
            (false, false) if aside(own) => Some(arena.and([
                arena.boxed(own, body),
                marked(false, body, &|sup| roles.includes(own, sup)),
            ])),
            (false, _) => None,
        });
    new.push(on_subs(mark));
    Ok(Translation {
        old,
        new,
        meanings: vec![Meaning::ReachedBy(role)],
        is_weaker: supers.len() > 1,
        takes_worlds: false,
    })
}

/// Rebuilds `formula` from below. For each box and diamond, `change` is given its role, whether it
/// is a diamond, and its new body.
pub fn map_modals(
    arena: &Arena,
    formula: Id,
    change: &dyn Fn(Agent, bool, Id) -> Option<Id>,
    done: &mut FxHashMap<Id, Id>,
) -> Id {
    if let Some(&known) = done.get(&formula) {
        return known;
    }
    let mut below = |part| with_stack(|| map_modals(arena, part, change, done));
    let changed = match *arena.kind(formula) {
        Kind::Box(role, body) | Kind::Diamond(role, body) => {
            change(role, is_diamond(arena, formula), below(body))
        }
        _ => None,
    };
    let result = changed.unwrap_or_else(|| arena.map_operands(formula, below));
    done.insert(formula, result);
    result
}
