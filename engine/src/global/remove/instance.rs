//! Removing a class by putting a formula in its place.

use rustc_hash::FxHashSet;

use super::attempt::{Attempt, Replacement, Stop};
use crate::arena::{Arena, Id, Var};
use crate::global::store::rules::without;

/// How many of a class's lower bounds are tried as its definition.
const DEFINITIONS_TRIED: usize = 6;

/// The bounds that the rules put on the class, from one side.
struct Bounds {
    /// For each rule `literal ∨ rest` with no other occurrence of the class, the `rest`. The
    /// literal is the class or its negation.
    rests: Vec<Id>,
    /// Whether these rules have all occurrences of the class with that polarity.
    are_all: bool,
}

impl Bounds {
    fn of(arena: &Arena, rules: &[Id], class: Var, positive: bool) -> Self {
        let literal = if positive { arena.var(class) } else { arena.var(class).flipped() };
        let mut bounds = Self { rests: Vec::new(), are_all: true };
        for &rule in rules {
            let rest = without(arena, rule, literal);
            let parts = arena.parts(&[rest], |part| arena.may_have(part, class));
            if rest != rule && !parts.iter().any(|part| part.unsigned() == literal.unsigned()) {
                bounds.rests.push(rest);
            } else if rest != rule || parts.contains(&literal) {
                bounds.are_all = false;
            }
        }
        bounds
    }
}

/// Removes `class` by putting a formula for it in its `rules`, if a formula is found with which
/// nothing is lost.
pub fn remove(attempt: &Attempt, class: Var, rules: &[Id]) -> Result<Option<Replacement>, Stop> {
    let arena = attempt.arena;
    let [upper, lower] = [false, true].map(|positive| Bounds::of(arena, rules, class, positive));
    let greatest = arena.and(upper.rests.iter().copied());
    let least = arena.and(lower.rests.iter().copied()).flipped();
    let is_pure = |bounds: &Bounds| bounds.are_all && bounds.rests.is_empty();
    let settles = |literal: Id| rules.iter().all(|&rule| arena.disjuncts(rule).contains(&literal));
    let known = match () {
        _ if is_pure(&upper) || settles(arena.var(class)) => Some(Id::TRUE),
        _ if is_pure(&lower) || settles(arena.var(class).flipped()) => Some(Id::FALSE),
        _ => definition(attempt, class, &lower, least)?,
    };
    // By Ackermann's lemma the other occurrences only gain by the value that is at the bound.
    let value = match (known, upper.are_all, lower.are_all) {
        (Some(value), ..) => value,
        (None, true, true) => return pairs(attempt, &lower, &upper, greatest).map(Some),
        (None, true, false) => greatest,
        (None, false, true) => least,
        (None, false, false) => return Ok(None),
    };
    // A long value is stated once for all the rules that have the class as a disjunct.
    let is_long =
        arena.disjuncts(value).len().max(arena.conjuncts(value).len()) > attempt.many_rules;
    let (literal, others) = match value == least {
        true => (arena.var(class).flipped(), &upper.rests),
        false => (arena.var(class), &lower.rests),
    };
    let mut rules = rules.to_vec();
    if is_long && others.len() > attempt.many_rules / 4 {
        let joined = FxHashSet::from_iter(others.iter().map(|&rest| arena.or([literal, rest])));
        rules.retain(|rule| !joined.contains(rule));
        rules.push(arena.or([literal, arena.and(others.iter().copied())]));
    }
    let mut instances = Vec::new();
    for rule in rules {
        let is_bound =
            |literal: Id, bound| value == bound && arena.disjuncts(rule).contains(&literal);
        let positive = arena.var(class);
        // Such a rule holds by the choice of the value, which can be far too long to repeat.
        if !(upper.are_all && is_bound(positive.flipped(), greatest)
            || lower.are_all && is_bound(positive, least))
        {
            let instance = arena.substitute(rule, class, value);
            attempt.spend(arena.size(instance))?;
            instances.push(instance);
        }
    }
    Ok(Some(Replacement { rules: instances, witness: Some(value), ..Replacement::default() }))
}

/// A lower bound of `class` that is also an upper one, and so defines it.
fn definition(
    attempt: &Attempt,
    class: Var,
    lower: &Bounds,
    least: Id,
) -> Result<Option<Id>, Stop> {
    let arena = attempt.arena;
    let mut candidates = Vec::from_iter(lower.rests.iter().map(|rest| rest.flipped()));
    // A defining formula is seldom a lone class, and subclasses can be thousands.
    candidates.sort_by_key(|&bound| (arena.as_var(bound).is_some(), arena.size(bound)));
    if candidates.len() > 2 * DEFINITIONS_TRIED {
        candidates.drain(DEFINITIONS_TRIED..candidates.len() - DEFINITIONS_TRIED);
    }
    candidates.sort_by_key(|&bound| arena.size(bound));
    candidates.extend((lower.rests.len() > 1).then_some(least));
    for bound in candidates {
        if attempt.refutes([arena.var(class), bound.flipped()])? {
            return Ok(Some(bound));
        }
    }
    Ok(None)
}

/// The rules that each lower bound of the class implies each upper one. `value` is the formula that
/// then does as the class.
fn pairs(
    attempt: &Attempt,
    lower: &Bounds,
    upper: &Bounds,
    value: Id,
) -> Result<Replacement, Stop> {
    let are_many = lower.rests.len().min(upper.rests.len()) > attempt.many_rules;
    let [lower, upper] = [lower, upper].map(|bounds| match are_many {
        true => vec![attempt.arena.and(bounds.rests.iter().copied())],
        false => bounds.rests.clone(),
    });
    let mut rules = Vec::new();
    for &below in &lower {
        for &above in &upper {
            let rule = attempt.arena.or([below, above]);
            attempt.spend(attempt.arena.size(rule))?;
            rules.push(rule);
        }
    }
    Ok(Replacement { rules, witness: Some(value), ..Replacement::default() })
}

/// A formula that does as `class`, if that is below no box or diamond: the class can be true
/// wherever the `rules` allow that.
pub fn surface_witness(arena: &Arena, class: Var, rules: &[Id]) -> Option<Id> {
    let surface = arena.parts(rules, |part| !arena.is_modal(part));
    let modals = Vec::from_iter(surface.into_iter().filter(|&part| arena.is_modal(part)));
    let is_below =
        arena.parts(&modals, |_| true).iter().any(|part| part.unsigned() == arena.var(class));
    (!is_below).then(|| arena.substitute(arena.and(rules.iter().copied()), class, Id::TRUE))
}
