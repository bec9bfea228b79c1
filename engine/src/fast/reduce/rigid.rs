//! Removing the rigid variables, each of which has one value at the root and all its cluster.

use rustc_hash::FxHashMap;
use uniterp_syntax::Quantifier::Exists;

use super::flatten::is_rigid;
use crate::arena::{Agent, Arena, Id, Ids, Var};
use crate::fast::links::about;
use crate::job::Job;
use crate::proof::{LemmaId, Reason};
use crate::stats::Rule;
use crate::{Error, shrink};

/// How many times larger the formula may get when it is multiplied out into rules.
const GROWTH: u64 = 3;

/// Removes the first `count` of them, each from the rules that have it, and adds a link for each.
pub fn remove_all(
    job: &Job,
    formula: Id,
    count: usize,
    links: &mut Vec<LemmaId>,
) -> Result<Id, Error> {
    let (space, arena) = (&job.space, &job.space.arena);
    let mut has_one = |part| !rigid_in(arena, part).is_empty();
    let mut rules = shrink::unfactor(space, formula, GROWTH * arena.size(formula), &mut has_one);
    for var in (0..count).map(Var::rigid) {
        space.check_limits()?;
        job.fire(Rule::Rigid);
        let pivoted = rules.into_iter().map(|rule| arena.substitute(rule, var, Id::PIVOT));
        let (others, own) = arena.partition(pivoted.collect());
        let whole = arena.and(own.iter().copied());
        let cases = Vec::from_iter(values(arena, &own).into_iter().map(|value| {
            let instance = arena.substitute_pivot(whole, value);
            let [given, goal] = [(instance, value), (whole, Id::PIVOT)].map(|(formula, of)| {
                if job.keeps_lemmas { arena.and([formula, rigidity(arena, of)]) } else { formula }
            });
            (instance, job.found(Exists, goal, given, || Reason::instance(value)))
        }));
        let some = arena.or(cases.iter().map(|case| case.0));
        let result = if cases.len() > 1 { shrink::step(space, some) } else { some };
        if job.keeps_lemmas {
            let goal = arena.and([whole, rigidity(arena, Id::PIVOT)]);
            let remaining = rigid_in(arena, whole).into_iter().map(|other| rigidity(arena, other));
            let given = arena.and(remaining.chain([result]));
            let link =
                job.found(Exists, goal, given, || Reason::cases(cases.iter().map(|case| &case.1)));
            links.push(about(job, &[var], link).lemma);
        }
        rules = others.into_iter().chain(arena.conjuncts(result)).collect();
    }
    Ok(arena.and(rules))
}

fn rigid_in(arena: &Arena, formula: Id) -> Ids {
    let vars = arena.literals(formula).into_iter().filter(|(var, _)| var.as_rigid().is_some());
    vars.map(|(var, _)| arena.var(var)).collect()
}

/// That `formula` has the same value at the root and in its cluster.
fn rigidity(arena: &Arena, formula: Id) -> Id {
    arena.and(
        [formula, formula.flipped()]
            .map(|value| arena.implies(value, arena.boxed(Agent(0), value))),
    )
}

/// The values of the pivot that are enough for the `rules`. By Ackermann's lemma one will do, if each
/// rule either prefers it large or gives it a rigid upper bound.
fn values(arena: &Arena, rules: &[Id]) -> Vec<Id> {
    let bounds = arena.and(rules.iter().copied().filter(|&rule| arena.pivot(rule).negative != 0));
    let upper = arena.substitute_pivot(bounds, Id::TRUE);
    let only_bound =
        arena.pivot(bounds).depths() <= 1 && arena.substitute_pivot(bounds, Id::FALSE) == Id::TRUE;
    if only_bound && is_rigid(arena, upper, &mut FxHashMap::default()) {
        vec![upper]
    } else {
        vec![Id::TRUE, Id::FALSE]
    }
}
