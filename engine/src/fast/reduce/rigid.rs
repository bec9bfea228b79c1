//! Removing the rigid variables. It is enough to try ⊤ and ⊥ for each, since it has the same value
//! at every world of the cluster.

use rustc_hash::FxHashMap;
use uniterp_syntax::Quantifier::Exists;

use super::flatten::{inside_cluster, is_rigid};
use crate::arena::{Arena, Id, Ids, Var};
use crate::fast::links::about;
use crate::job::Job;
use crate::proof::{LemmaId, Reason};
use crate::stats::ConstructionRule;
use crate::{Error, shrink};

/// How many times larger the formula may get when it is multiplied out into rules.
const GROWTH: u64 = 3;

/// Removes the first `count` rigid variables from `formula`, each from just the rules that have it.
/// The lemma for each removal is added to `links`.
pub fn remove_all(
    job: &Job,
    formula: Id,
    count: usize,
    links: &mut Vec<LemmaId>,
) -> Result<Id, Error> {
    let (space, arena) = (&job.space, &job.space.arena);
    let mut has_one = |part| arena.literals(part).iter().any(|(var, _)| var.as_rigid().is_some());
    let mut rules = shrink::unfactor(space, formula, GROWTH * arena.size(formula), &mut has_one);
    for var in (0..count).map(Var::rigid) {
        space.check_limits()?;
        job.fire(ConstructionRule::Rigid);
        let pivoted = rules.into_iter().map(|rule| arena.substitute(rule, var, Id::PIVOT));
        let (others, own) = arena.partition(pivoted.collect());
        let whole = arena.and(own.iter().copied());
        let by = |value, formula| job.found(Exists, whole, formula, || Reason::instance(value));
        let found = match by_bound(arena, own) {
            Some((value, formula)) => by(value, formula),
            None => {
                let cases = [Id::TRUE, Id::FALSE]
                    .map(|value| by(value, arena.substitute_pivot(whole, value)));
                let some = shrink::step(space, arena.or(cases.map(|case| case.formula)));
                job.found(Exists, whole, some, || Reason::cases(&cases))
            }
        };
        links.push(about(job, &[var], found).lemma);
        rules = others.into_iter().chain(arena.conjuncts(found.formula)).collect();
    }
    Ok(arena.and(rules))
}

/// The best value of the pivot, and what is left of the `rules` with it, by Ackermann's lemma. That
/// applies if in each rule the pivot is positive, or has a rigid upper bound.
fn by_bound(arena: &Arena, rules: Ids) -> Option<(Id, Id)> {
    let (bounds, others): (Ids, Ids) =
        rules.into_iter().partition(|&rule| arena.pivot(rule).negative != 0);
    let bounds = arena.and(bounds);
    let (mut upper, others) = (arena.substitute_pivot(bounds, Id::TRUE), arena.and(others));
    // If the pivot is only inside boxes, its value matters only where the cluster is not empty.
    if arena.pivot(bounds).union(arena.pivot(others)).depths() & 1 == 0 {
        upper = inside_cluster(arena, upper);
    }
    (arena.pivot(bounds).positive == 0 && is_rigid(arena, upper, &mut FxHashMap::default())).then(
        || {
            let rest = [(bounds, Id::FALSE), (others, upper)];
            (upper, arena.and(rest.map(|(formula, value)| arena.substitute_pivot(formula, value))))
        },
    )
}
