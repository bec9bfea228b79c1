//! CPC: `∃` of a set of clauses, by resolution. A variable for which that would give too many clauses
//! gets each of its two values in turn, which leaves a disjunction of two clause sets.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Quantifier::Exists;

use super::links::{about, chained};
use crate::Error;
use crate::arena::{Arena, Id, Ids, Var};
use crate::clausal::{
    Change, ClauseId, ClauseSet, Elimination, Lit, Numbering, eliminate, is_clause, reduce,
};
use crate::job::Job;
use crate::proof::{Found, LemmaId, Reason};
use crate::shrink::unfactor;
use crate::stats::ConstructionRule;

/// How many times larger a theory may get when it is multiplied out into clauses.
const GROWTH: u64 = 4;
/// The steps of propagation for one projection, and for each symbol of its formula. Dense random
/// clauses would take far more, and K's rules do better on those.
const LEAST_STEPS: u64 = 200_000_000;
const STEPS_PER_SYMBOL: u64 = 20_000;

/// `∃vars formula`; or `None` if the rules with these variables are not short as clauses, or if it
/// takes too many steps, or more than so many `splits` into two cases.
pub fn exists(job: &Job, vars: &[Var], formula: Id, splits: usize) -> Result<Option<Found>, Error> {
    let (arena, bound) = (&job.space.arena, FxHashSet::from_iter(vars));
    let (mut clauses, others): (Vec<Id>, Vec<Id>) =
        arena.conjuncts(formula).into_iter().partition(|&rule| is_clause(arena, rule));
    let (touched, untouched): (Vec<Id>, Vec<Id>) = others
        .into_iter()
        .partition(|&rule| arena.literals(rule).iter().any(|(var, _)| bound.contains(var)));
    let room = GROWTH * arena.size(formula);
    clauses.extend(unfactor(&job.space, arena.and(touched), room, &mut |_| true));
    if !clauses.iter().all(|&rule| is_clause(arena, rule)) {
        return Ok(None);
    }
    let steps = LEAST_STEPS + STEPS_PER_SYMBOL * arena.size(formula);
    let Some(inner) = Projection { job, arena, splits, steps }.of(vars, &clauses)? else {
        return Ok(None);
    };
    if arena.and(clauses) == formula {
        return Ok(Some(inner));
    }
    let all = arena.and(untouched.into_iter().chain([inner.formula]));
    Ok(Some(about(job, vars, job.found(Exists, formula, all, || Reason::cases([&inner])))))
}

struct Projection<'a> {
    job: &'a Job,
    arena: &'a Arena,
    /// How many more splits may be made.
    splits: usize,
    /// How many more steps of propagation may be taken.
    steps: u64,
}

impl Projection<'_> {
    fn of(&mut self, vars: &[Var], clauses: &[Id]) -> Result<Option<Found>, Error> {
        let (job, arena) = (self.job, self.arena);
        let (numbering, bound) = (Numbering::of(arena, clauses), FxHashSet::from_iter(vars));
        let numbered = clauses.iter().filter_map(|&clause| numbering.clause(clause));
        let mut set = ClauseSet::new(numbering.vars.len(), numbered, job.keeps_lemmas);
        let goes = (0..numbering.vars.len()).filter(|&var| bound.contains(&numbering.vars[var]));
        let costly = eliminate(&job.space, &mut set, goes, self.steps)?;
        self.steps = self.steps.saturating_sub(set.store.steps);
        if costly.len() > self.splits || self.steps == 0 && !costly.is_empty() {
            return Ok(None);
        }
        if job.space.shrinks {
            reduce(&job.space, &mut set);
        }
        let mut links = self.links(&numbering, &set)?;
        let formula = |set: &ClauseSet, id| numbering.formula(set.store.literals(id));
        let (mut results, mut split) = (Vec::new(), FxHashSet::default());
        for (own, ids) in components(&mut set, &costly) {
            let own = Vec::from_iter(own.into_iter().map(|var| numbering.vars[var]));
            let body = arena.and(ids.iter().map(|&id| formula(&set, id)));
            let Some(found) = self.by_cases(&own, body)? else { return Ok(None) };
            links.push(found.lemma);
            results.push(found.formula);
            split.extend(ids);
        }
        let rest = set.clauses().into_iter().filter(|id| !split.contains(id));
        let result = arena.and(rest.map(|id| formula(&set, id)).chain(results));
        Ok(Some(chained(job, Exists, vars, arena.and(clauses.iter().copied()), result, links)))
    }

    /// `∃p φ` is `φ[⊤/p] ∨ φ[⊥/p]`, for the first of `vars`. The clauses that both cases have are
    /// stated once.
    fn by_cases(&mut self, vars: &[Var], body: Id) -> Result<Option<Found>, Error> {
        let (job, arena) = (self.job, self.arena);
        let Some(splits) = self.splits.checked_sub(1) else { return Ok(None) };
        self.splits = splits;
        job.fire(ConstructionRule::SplitVariable);
        let mut cases = Vec::new();
        for value in [Id::TRUE, Id::FALSE] {
            let clauses = arena.conjuncts(arena.substitute(body, vars[0], value));
            let Some(inner) = self.of(&vars[1..], &clauses)? else { return Ok(None) };
            let by =
                || Reason::Instance { values: Ids::from_slice(&[value]), after: Some(inner.lemma) };
            cases.push(job.found(Exists, body, inner.formula, by));
        }
        let [first, second] = [0, 1].map(|case| arena.conjuncts(cases[case].formula));
        let in_first = FxHashSet::from_iter(&first);
        let shared = FxHashSet::from_iter(second.iter().filter(|rule| in_first.contains(rule)));
        let own = |rules: &Ids| arena.and(rules.iter().copied().filter(|it| !shared.contains(it)));
        let either = arena.or([own(&first), own(&second)]);
        let result = arena.and(shared.iter().map(|&&rule| rule).chain([either]));
        Ok(Some(about(job, vars, job.found(Exists, body, result, || Reason::cases(&cases)))))
    }

    /// A lemma for each step that was recorded.
    fn links(&self, numbering: &Numbering, set: &ClauseSet) -> Result<Vec<LemmaId>, Error> {
        let (job, arena, store) = (self.job, self.arena, &set.store);
        let link = |Change { eliminated, removed, added, used }: &Change| {
            job.space.check_limits()?;
            let [before, after] = [removed, added].map(|own| {
                arena.and(own.iter().chain(used).map(|&id| numbering.formula(store.literals(id))))
            });
            let found = job.found(Exists, before, after, || match eliminated {
                Some(Elimination { var, upper_bounds }) => {
                    let bound = |&id| {
                        numbering.formula(store.literals(id).iter().filter(|it| it.var() != *var))
                    };
                    Reason::instance(arena.and(upper_bounds.iter().map(bound)))
                }
                None => Reason::EVIDENT,
            });
            let removed = eliminated.as_ref().map(|it| numbering.vars[it.var]);
            Ok(about(job, removed.as_slice(), found).lemma)
        };
        set.changes.iter().flatten().map(link).collect()
    }
}

/// The `vars` in groups that share no clause, each with its clauses. The variable with the most
/// clauses is the first of its group.
fn components(set: &mut ClauseSet, vars: &[usize]) -> Vec<(Vec<usize>, Vec<ClauseId>)> {
    let own = |&var: &usize| {
        (var, [true, false].map(|sign| set.store.with(Lit::new(var, sign))).concat())
    };
    let mut open = FxHashMap::from_iter(vars.iter().map(own).filter(|(_, ids)| !ids.is_empty()));
    let mut starts = Vec::from_iter(open.iter().map(|(&var, ids)| (ids.len(), var)));
    starts.sort_unstable();
    let mut groups = Vec::new();
    for (_, start) in starts.into_iter().rev() {
        let (mut pending, mut group, mut clauses) = (vec![start], Vec::new(), Vec::new());
        while let Some(var) = pending.pop() {
            let Some(ids) = open.remove(&var) else { continue };
            let literals = ids.iter().flat_map(|&id| set.store.literals(id));
            pending.extend(literals.map(|lit| lit.var()).filter(|var| open.contains_key(var)));
            group.push(var);
            clauses.extend(ids);
        }
        groups.extend((!group.is_empty()).then_some((group, clauses)));
    }
    groups
}
