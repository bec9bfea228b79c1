//! Helpers, which the literature calls definers: new classes that stand for greatest fixed points,
//! where a cycle leaves no finite formula.
//!
//! A helper is negative only in its own rules, `helper → body`, and positive everywhere else.

use rustc_hash::FxHashMap;

use super::attempt::{Attempt, Replacement, Stop};
use crate::arena::{Arena, Id, Var};
use crate::global::store::rules::{Rules, Symbol, symbols, without};

/// How often a helper is unfolded in search of a formula that does as well.
const UNFOLDINGS: usize = 4;
/// How many classes are tried in search of a formula that does as well as a helper.
const CLASSES_TRIED: usize = 12;

/// Whether `rule` has the form `helper → …`, for a class that `is_helper`.
fn is_rule_of(arena: &Arena, rule: Id, is_helper: impl Fn(Var) -> bool) -> bool {
    arena.disjuncts(rule).iter().any(|part| arena.as_var(part.flipped()).is_some_and(&is_helper))
}

/// The conjunction of the conclusions of the rules `helper → …`.
pub fn body(rules: &Rules, helper: Var) -> Id {
    let (arena, negated) = (rules.arena, rules.arena.var(helper).flipped());
    let own = rules.mentioning([Symbol::Class(helper)]).into_iter();
    arena.and(
        own.filter(|&rule| is_rule_of(arena, rule, |class| class == helper))
            .map(|rule| without(arena, rule, negated)),
    )
}

/// For each helper, its body unfolded to some depth, with ⊤ for the helpers below that. Each
/// unfolding follows from its helper.
pub struct Unfolding<'a> {
    rules: &'a Rules<'a>,
    bodies: Vec<(Var, Id)>,
    values: FxHashMap<Var, Id>,
}

impl<'a> Unfolding<'a> {
    pub fn new(rules: &'a Rules<'a>, helpers: &[Var]) -> Self {
        let bodies = helpers.iter().map(|&helper| (helper, body(rules, helper))).collect();
        Self { rules, bodies, values: helpers.iter().map(|&helper| (helper, Id::TRUE)).collect() }
    }

    pub fn deepen(&mut self) {
        self.values =
            self.bodies.iter().map(|&(helper, body)| (helper, self.apply(body))).collect();
    }

    /// Whether `rule` has the form `helper → …`, for one of these helpers.
    pub fn defines(&self, rule: Id) -> bool {
        is_rule_of(self.rules.arena, rule, |class| self.values.contains_key(&class))
    }

    pub fn apply(&self, formula: Id) -> Id {
        let arena = self.rules.arena;
        arena.rewrite(formula, |part| self.values.get(&arena.as_var(part)?).copied())
    }
}

/// The `helpers` that no rule leads to, apart from the own rules of such helpers.
pub fn unused(rules: &Rules, helpers: &[Var]) -> Vec<Var> {
    let (arena, mut unused) = (rules.arena, helpers.to_vec());
    loop {
        let is_idle = |&rule: &Id| is_rule_of(arena, rule, |class| unused.contains(&class));
        let mut still = unused.clone();
        still.retain(|&helper| rules.mentioning([Symbol::Class(helper)]).iter().all(is_idle));
        if still.len() == unused.len() {
            return unused;
        }
        unused = still;
    }
}

/// Replaces `helper` by a formula, if the theory implies the helper's `rules` with that formula in
/// its place. The cycle then ends after all.
pub fn dissolve(
    attempt: &Attempt,
    helper: Var,
    helpers: &[Var],
    rules: &[Id],
) -> Result<Option<Replacement>, Stop> {
    let arena = attempt.arena;
    let instances =
        |value| Vec::from_iter(rules.iter().map(|&rule| arena.substitute(rule, helper, value)));
    let own = body(attempt.rules, helper);
    let is_own = |&rule: &Id| is_rule_of(arena, rule, |class| class == helper);
    if !symbols(arena, own).any(|symbol| symbol == Symbol::Class(helper)) {
        let uses = rules.iter().filter(|rule| !is_own(rule));
        let rules = Vec::from_iter(uses.map(|&rule| arena.substitute(rule, helper, own)));
        attempt.spend(rules.iter().map(|&rule| arena.size(rule)).sum())?;
        return Ok(Some(Replacement { rules, witness: Some(own), ..Replacement::default() }));
    }
    let mut unfolding = Unfolding::new(attempt.rules, helpers);
    let mut candidates = vec![Id::TRUE];
    for _ in 0..UNFOLDINGS {
        unfolding.deepen();
        candidates.push(unfolding.apply(arena.var(helper)));
    }
    let mut classes = Vec::from_iter(
        rules.iter().flat_map(|&rule| symbols(arena, rule)).filter_map(Symbol::as_class),
    );
    classes.retain(|class| !helpers.contains(class));
    classes.sort_unstable();
    classes.dedup();
    let once = candidates[1];
    candidates.extend(
        classes.into_iter().take(CLASSES_TRIED).map(|class| arena.and([arena.var(class), once])),
    );
    let mut tableau = attempt.full_search();
    'candidates: for value in candidates {
        let instances = instances(value);
        for &instance in &instances {
            attempt.spend(arena.size(instance))?;
            if attempt.decide(&mut tableau, &[instance.flipped()])?.is_none() {
                continue 'candidates;
            }
        }
        return Ok(Some(Replacement {
            rules: instances,
            witness: Some(value),
            ..Replacement::default()
        }));
    }
    Ok(None)
}

/// Some of the `helpers` that can be replaced all at once by their unfoldings to some depth, though none
/// can alone, with the rules that then replace theirs.
pub fn dissolve_together(
    attempt: &Attempt,
    helpers: &[Var],
) -> Result<Option<(Vec<Var>, Replacement)>, Stop> {
    let (arena, mut tableau) = (attempt.arena, attempt.full_search());
    for depth in 0..=UNFOLDINGS {
        // A helper whose own rule fails must stay, and the others are tried again.
        let mut going = helpers.to_vec();
        'shrinking: while going.len() > 1 {
            let mut unfolding = Unfolding::new(attempt.rules, &going);
            (0..depth).for_each(|_| unfolding.deepen());
            for (position, &(helper, body)) in unfolding.bodies.iter().enumerate() {
                let [value, body] = [arena.var(helper), body].map(|it| unfolding.apply(it));
                attempt.spend(arena.size(body))?;
                if attempt.decide(&mut tableau, &[value, body.flipped()])?.is_none() {
                    going.remove(position);
                    continue 'shrinking;
                }
            }
            let old = attempt.rules.mentioning(going.iter().copied().map(Symbol::Class));
            let instance = |&rule: &Id| {
                arena.rewrite(rule, |part| {
                    let value = *unfolding.values.get(&arena.as_var(part.unsigned())?)?;
                    Some(if part.is_negated() { value.flipped() } else { value })
                })
            };
            let rules = Vec::from_iter(old.iter().map(instance));
            attempt.spend(rules.iter().map(|&rule| arena.size(rule)).sum())?;
            return Ok(Some((going, Replacement { rules, ..Replacement::default() })));
        }
    }
    Ok(None)
}
