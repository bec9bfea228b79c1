//! `∃` of several variables, one at a time. Between the steps the formula stays a conjunction of
//! short rules.

use rustc_hash::FxHashSet;
use uniterp_syntax::Quantifier::Exists;

use super::definition::by_definition;
use super::events::{Flat, flatten};
use super::links::{about, chained};
use super::reduce;
use super::schedule::Schedule;
use super::selectors::remove;
use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, LemmaId, Reason};
use crate::shrink::{Neighbours, factor, prune, unfactor};
use crate::stats::ConstructionRule;

/// How many times larger a result may get when it is multiplied out into rules.
const GROWTH: u64 = 3;
/// A result of fewer symbols than this is not worth simplifying by the rest of the theory.
const PRUNE_SIZE: u64 = 30;
/// In IL and iSL the theory is made flat once each variable has at least this many pairs of a positive
/// and a negative rule.
const ENTANGLED: u64 = 4;
/// In IL and iSL, the symbols that the first trial may shrink, beyond so many for each of the theory's.
const LEAST_ALLOWANCE: u64 = 10_000;
const ALLOWANCE_PER_SYMBOL: u64 = 5;
const ALLOWANCE_GROWTH: u64 = 20;

/// How the theory is kept between two removals.
#[derive(Clone, Copy, PartialEq)]
enum Keeping {
    /// As short rules, which are quick to shrink beside each other.
    Multiplied,
    /// Factored, and with [events](super::events) once it is entangled. The copies that multiplying out
    /// makes are each shrunk in their own way, and can never be joined again.
    Factored,
}

pub fn forget(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    if let [var] = *vars {
        return forget_one(job, var, formula);
    }
    if !arena.frames.ordered || arena.frames.strict {
        return keeping(job, Keeping::Multiplied, vars, formula);
    }
    // Multiplying out only pays if the rules are then shrunk.
    if !job.space.shrinks {
        return keeping(job, Keeping::Factored, vars, formula);
    }
    // In IL and iSL either way can be far quicker than the other, so they take turns.
    let mut allowance = LEAST_ALLOWANCE.saturating_add(ALLOWANCE_PER_SYMBOL * arena.size(formula));
    loop {
        let trial = |way, allowance| job.trial(allowance, || keeping(job, way, vars, formula));
        if let Some(found) = trial(Keeping::Multiplied, allowance)? {
            return Ok(found);
        }
        allowance = allowance.saturating_mul(ALLOWANCE_GROWTH);
        if let Some(found) = trial(Keeping::Factored, allowance)? {
            return Ok(found);
        }
    }
}

fn keeping(job: &Job, way: Keeping, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let (mut schedule, mut links) = (Schedule::new(arena, vars), Vec::new());
    let most_pairs = if way == Keeping::Factored { ENTANGLED - 1 } else { u64::MAX };
    in_turn(job, way, &mut schedule, arena.conjuncts(formula).into_vec(), most_pairs, &mut links)?;
    let (mut result, left) = schedule.finish();
    if !left.is_empty() && result != Id::FALSE {
        let found = by_events(job, &left, result)?;
        links.push(found.lemma);
        result = found.formula;
    }
    Ok(chained(job, Exists, &job.with_events(vars), formula, result, links))
}

/// Removes `vars` from the flat form of `formula`, and then its events.
fn by_events(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let Flat { rules, events } = flatten(arena, &arena.conjuncts(formula), vars);
    events.iter().for_each(|_| job.fire(ConstructionRule::Select));
    job.uses_events(events.len());
    let (mut schedule, mut links) =
        (Schedule::nesting_last(arena, &[vars, &events].concat()), Vec::new());
    in_turn(job, Keeping::Factored, &mut schedule, rules, u64::MAX, &mut links)?;
    Ok(chained(job, Exists, &job.with_events(vars), formula, schedule.finish().0, links))
}

/// Puts `rules` on the `schedule`, and removes its variables for as long as one has at most so many
/// pairs of rules. Each removal adds its lemma to the `links`.
fn in_turn(
    job: &Job,
    way: Keeping,
    schedule: &mut Schedule,
    mut rules: Vec<Id>,
    most_pairs: u64,
    links: &mut Vec<LemmaId>,
) -> Result<(), Error> {
    let (space, arena) = (&job.space, &job.space.arena);
    let mut neighbours = Neighbours::new(arena);
    let stays_factored = way == Keeping::Factored;
    loop {
        schedule.add(&rules);
        if rules == [Id::FALSE] {
            return Ok(());
        }
        rules.iter().for_each(|&rule| neighbours.insert(rule));
        let Some((var, part)) = schedule.take_cheapest(most_pairs) else { return Ok(()) };
        arena.conjuncts(part).into_iter().for_each(|rule| neighbours.remove(rule));
        let joined = if stays_factored { factor(arena, part) } else { part };
        let (found, is_instance) =
            from_its_rules(job, var, arena.substitute(joined, var, Id::PIVOT))?;
        let (size, mut relied_on) = (arena.size(found.formula), Vec::new());
        if is_instance || schedule.is_done() {
            rules = arena.conjuncts(found.formula).into_vec();
        } else {
            let room = if stays_factored { size } else { GROWTH * size };
            rules = unfactor(space, found.formula, room, &mut |id| schedule.matters(id));
            if size > PRUNE_SIZE {
                job.spend(rules.iter().map(|&rule| arena.size(rule)).sum())?;
                (rules, relied_on) = prune(space, rules, &mut neighbours);
                if stays_factored {
                    rules.iter().for_each(|&rule| neighbours.remove(rule));
                    let own = FxHashSet::from_iter(&rules);
                    relied_on.retain(|rule| !own.contains(rule));
                    rules = arena.conjuncts(factor(arena, arena.and(rules))).into_vec();
                }
            }
        }
        if job.keeps_lemmas {
            let new = FxHashSet::from_iter(&rules);
            relied_on.retain(|rule| !new.contains(rule));
            let [body, given] =
                [&[part], &rules[..]].map(|own| arena.and([own, &relied_on].concat()));
            let link = job.found(Exists, body, given, || Reason::cases([&found]));
            links.push(about(job, &job.with_helpers(&[var]), link).lemma);
        }
    }
}

fn forget_one(job: &Job, var: Var, formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let (mut rest, part) =
        arena.partition(arena.conjuncts(arena.substitute(formula, var, Id::PIVOT)));
    let (found, _) = from_its_rules(job, var, arena.and(part))?;
    rest.push(found.formula);
    Ok(chained(job, Exists, &job.with_helpers(&[var]), formula, arena.and(rest), vec![found.lemma]))
}

/// Removes `var`, which is the pivot in `pivoted`, from the rules that mention it. Also tells
/// whether those rules defined it.
fn from_its_rules(job: &Job, var: Var, pivoted: Id) -> Result<(Found, bool), Error> {
    job.space.check_limits()?;
    job.pivot_is(var);
    Ok(match by_definition(job, pivoted) {
        Some(found) => (about(job, &[var], found), true),
        None if job.space.arena.frames.have_cycles() => (reduce::exists(job, var, pivoted)?, false),
        None => (remove(job, Exists, var, pivoted)?, false),
    })
}
