//! `∃` of several variables, one at a time. Between the steps the formula stays a conjunction of
//! short rules.

use rustc_hash::FxHashSet;
use uniterp_syntax::Quantifier::Exists;

use super::definition::by_definition;
use super::links::{about, chained};
use super::reduce;
use super::schedule::Schedule;
use super::selectors::remove;
use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Reason};
use crate::shrink::{Neighbours, prune, unfactor};

/// How many times larger a result may get when it is multiplied out into rules.
const GROWTH: u64 = 3;
/// A result of fewer symbols than this is not worth simplifying by the rest of the theory.
const PRUNE_SIZE: u64 = 30;

pub fn forget(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let (space, arena) = (&job.space, &job.space.arena);
    if let [var] = *vars {
        return forget_one(job, var, formula);
    }
    let (mut schedule, mut neighbours) = (Schedule::new(arena, vars), Neighbours::new(arena));
    let mut rules = arena.conjuncts(formula).into_vec();
    let mut links = Vec::new();
    loop {
        schedule.add(&rules);
        rules.iter().for_each(|&rule| neighbours.insert(rule));
        let Some((var, part)) = schedule.take_cheapest().filter(|_| rules != [Id::FALSE]) else {
            break;
        };
        arena.conjuncts(part).into_iter().for_each(|rule| neighbours.remove(rule));
        let (found, is_instance) =
            from_its_rules(job, var, arena.substitute(part, var, Id::PIVOT))?;
        let (size, mut relied_on) = (arena.size(found.formula), Vec::new());
        if is_instance || schedule.is_done() {
            rules = arena.conjuncts(found.formula).into_vec();
        } else {
            rules = unfactor(space, found.formula, GROWTH * size, &mut |id| schedule.matters(id));
            if size > PRUNE_SIZE {
                (rules, relied_on) = prune(space, rules, &mut neighbours);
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
    Ok(chained(job, Exists, &job.with_helpers(vars), formula, schedule.finish(), links))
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
