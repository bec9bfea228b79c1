//! Large rule sets: removing the pivot once for all subsets of the guarded boxes.
//!
//! Each `g → □δ` becomes `g → □s` and `s → δ`, for a new variable s, its *selector*. The pivot is
//! removed from the second halves, which have no guarded boxes left. Then each selector is removed
//! from just the rules that have it.

mod marking;
mod naming;
mod trimming;

use uniterp_syntax::Quantifier::{self, Exists, Forall};
use uniterp_syntax::certificate::Reach;

use super::clauses::{Bounds, saturate};
use super::intuitionistic::{implication, with_free_goal};
use super::links::{about, chained};
use super::single::remove_pivot;
use super::strict;
use crate::Error;
use crate::arena::{Id, Occurrences, Var};
use crate::job::Job;
use crate::proof::{Found, Lemma, LemmaId, Reason, Side};
use crate::shrink;
use crate::stats::ConstructionRule;
use crate::workspace::Workspace;
use marking::Marking;
use naming::{Named, Selector, Source};

/// A formula of fewer symbols than this cannot have enough guards for selectors to pay.
const LEAST_SIZE: u64 = 16;

/// Rules are multiplied out up to this many symbols in all. Beyond that, they are left with several
/// selectors each.
const MOST_RULE_SYMBOLS: u64 = 20_000_000;

/// Removes `var`, which is the pivot in `formula`. In K and GL the quantifier is ∃.
pub fn remove(job: &Job, quantifier: Quantifier, var: Var, formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let (context, goal) =
        if quantifier == Exists { (formula, Id::FALSE) } else { arena.as_implication(formula) };
    let is_hard = arena.size(formula) >= LEAST_SIZE && !arena.pivot(formula).is_pure();
    let named = if is_hard { naming::name(&job.space, var, context, goal)? } else { None };
    let Some(Named { context: flat, goal: flat_goal, selectors }) = named else {
        return remove_pivot(job, quantifier, var, formula);
    };
    if goal == flat_goal && has_direct_answer(job, context, goal)? {
        return remove_pivot(job, quantifier, var, formula);
    }
    job.uses_selectors(selectors.len());
    job.pivot_is(var);
    job.explained(ConstructionRule::Select, quantifier, formula, || {
        let mut removal = Removal { job, selectors: &selectors, links: Vec::new() };
        let result = match quantifier {
            Exists => {
                let found = remove_pivot(job, Exists, var, flat)?;
                removal.links.push(found.lemma);
                removal.exists(trimming::trim(&job.space, found.formula), 0)?
            }
            Forall => {
                let (flat, defined) = (arena.implies(flat, flat_goal), removal.definitions());
                let found = remove_pivot(job, Forall, var, flat)?;
                let by = || Reason::cases([&found]);
                let link =
                    implication(job, defined, found.formula, arena.implies(defined, flat), by);
                removal.links.push(about(job, &[var], link).lemma);
                removal.forall(found.formula)?
            }
        };
        Ok(chained(job, quantifier, &job.with_selectors(&[var]), formula, result, removal.links))
    })
}

/// Whether the recursion would give the pivot a value at once, at least inside the boxes.
fn has_direct_answer(job: &Job, context: Id, goal: Id) -> Result<bool, Error> {
    let arena = &job.space.arena;
    if arena.is_classical() {
        let Occurrences { positive, negative } = arena.pivot(context);
        let meet = if arena.frames.layered { positive & negative } else { positive.min(negative) };
        return Ok(meet <= 1);
    }
    let members = arena.conjuncts(saturate(job, context)?.1);
    Ok(Bounds::of(arena, &members, arena.pivot(goal).negated()).best(arena).is_some())
}

struct Removal<'a> {
    job: &'a Job,
    /// The selectors that have not been removed yet. They go from the last to the first.
    selectors: &'a [Selector],
    links: Vec<LemmaId>,
}

impl Removal<'_> {
    /// The conjunction of the definitions of the selectors that are left. Only a certificate needs
    /// it.
    fn definitions(&self) -> Id {
        let needed = self.selectors.iter().take_while(|_| self.job.keeps_lemmas);
        self.job.space.arena.and(needed.map(definition))
    }

    /// `formula` as rules with as few selectors each as the distributive laws allow.
    fn rules(&self, formula: Id, growth: u64) -> Vec<Id> {
        let arena = &self.job.space.arena;
        let room = arena.size(formula).saturating_mul(growth).min(MOST_RULE_SYMBOLS);
        let has_selector = &mut |part| arena.last_selector(part).is_some();
        shrink::unfactor(&self.job.space, formula, room, has_selector)
    }

    /// Removes all but the first `kept` selectors by ∃.
    fn exists(&mut self, formula: Id, kept: usize) -> Result<Id, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        if self.selectors.len() == kept {
            return Ok(formula);
        }
        // Each rule waits for its last selector. The first bucket has those that wait for none.
        let mut buckets = vec![Vec::new(); self.selectors.len() - kept + 1];
        // Each lower bound may have to meet each upper one.
        let mut rules = self.rules(formula, self.selectors.len().max(4) as u64);
        loop {
            for rule in rules {
                let last = arena.last_selector(rule).map_or(0, |last| last + 1);
                buckets[last.saturating_sub(kept)].push(rule);
            }
            let part = arena.and(buckets.pop().unwrap_or_default());
            let Some((selector, earlier)) =
                self.selectors.split_last().filter(|_| !buckets.is_empty())
            else {
                return Ok(part);
            };
            self.selectors = earlier;
            let found = self.exists_one(selector, part)?;
            rules = self.rules(found.formula, 4);
            if job.keeps_lemmas {
                let (body, all) =
                    (arena.and([part, definition(selector)]), arena.and(rules.clone()));
                let link = job.found(Exists, body, all, || Reason::cases([&found]));
                self.links.push(about(job, &[selector.var], link).lemma);
            }
        }
    }

    /// `formula` in the form in which `selector` can be marked. In KM that needs a box before each
    /// implication that must fail, which `boxing` puts there.
    fn to_mark(
        &self,
        selector: &Selector,
        formula: Id,
        boxing: fn(&Workspace, Id) -> Result<Id, Error>,
    ) -> Result<Id, Error> {
        let marks_seen = selector.source.is_some_and(|source| source.reach == Reach::Modal);
        if marks_seen { boxing(&self.job.space, formula) } else { Ok(formula) }
    }

    fn exists_one(&self, selector: &Selector, part: Id) -> Result<Found, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        job.space.check_limits()?;
        let pivoted = self.to_mark(
            selector,
            arena.substitute(part, selector.var, Id::PIVOT),
            strict::to_hold,
        )?;
        let body =
            arena.and([pivoted, arena.substitute(definition(selector), selector.var, Id::PIVOT)]);
        let marking = |source| Marking::new(&job.space, source).exists(pivoted);
        let Some((source, marked)) =
            selector.source.zip(selector.source.map_or(Ok(None), marking)?)
        else {
            return remove_pivot(job, Exists, selector.var, body);
        };
        job.pivot_is(selector.var);
        job.explained(ConstructionRule::Mark, Exists, body, || {
            let found = job.found(Exists, body, marked, || mark(source));
            // Mostly each rule has just got the guard for the selector, and there is nothing to gain.
            let each = arena.size(source.definition) * arena.conjuncts(part).len() as u64;
            let grew = arena.size(marked) > arena.size(part) + each;
            let formula = if grew { shrink::step(&job.space, marked) } else { marked };
            Ok(job.found(Exists, body, formula, || Reason::cases([&found])))
        })
    }

    /// Removes all selectors by ∀. A selector that the goal lacks is removed from the context
    /// alone, by ∃.
    fn forall(&mut self, mut formula: Id) -> Result<Id, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        loop {
            let (context, goal) = arena.as_implication(formula);
            let kept = arena.last_selector(goal).map_or(0, |last| last + 1);
            if kept < self.selectors.len() {
                let (before, start) = (self.definitions(), self.links.len());
                let vars = Vec::from_iter(self.selectors[kept..].iter().map(|s| s.var));
                let rest = self.exists(context, kept)?;
                let (body, given) =
                    (arena.and([before, context]), arena.and([self.definitions(), rest]));
                let chain = chained(job, Exists, &vars, body, given, self.links.split_off(start));
                let link = with_free_goal(job, chain, goal, arena.implies(before, formula));
                self.links.push(about(job, &vars, link).lemma);
                formula = arena.implies(rest, goal);
            }
            let Some((selector, earlier)) = self.selectors.split_last() else { return Ok(formula) };
            self.selectors = earlier;
            formula = self.forall_one(selector, formula)?;
        }
    }

    /// `∀` of the selector, which is the pivot in `formula`, with a result for each case in which
    /// that fails. `None` unless the selector's least value is known to be the best.
    fn mark_sequent(
        &self,
        selector: &Selector,
        formula: Id,
    ) -> Result<Option<(Id, Vec<Found>)>, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        let Some(source) = selector.source else { return Ok(None) };
        let (others, boxed) =
            (self.definitions(), self.to_mark(selector, formula, strict::to_fail)?);
        let is_split = arena.frames.strict && source.reach == Reach::Modal;
        let (mut results, mut cases) = (Vec::new(), Vec::new());
        for part in if is_split { arena.conjuncts(boxed).into_vec() } else { vec![boxed] } {
            let Some((marked, sequents)) = Marking::new(&job.space, source).forall(part)? else {
                return Ok(None);
            };
            let sequent = arena.implies(arena.and([others, source.definition]), part);
            cases.extend(sequents.into_iter().map(|(holds, fails)| {
                let given = Side { holds: arena.and([others, holds]), fails };
                refuted_at_root(job, given, sequent, || mark(source))
            }));
            results.push(marked);
        }
        Ok(Some((arena.and(results), cases)))
    }

    fn forall_one(&mut self, selector: &Selector, formula: Id) -> Result<Id, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        job.space.check_limits()?;
        let pivoted = |formula| arena.substitute(formula, selector.var, Id::PIVOT);
        let (others, own) = (self.definitions(), arena.implies(definition(selector), formula));
        let sequent = arena.implies(others, own);
        let marked = self.mark_sequent(selector, pivoted(formula))?;
        let (result, cases) = match marked {
            Some((marked, cases)) => {
                job.pivot_is(selector.var);
                let shrunk = || Ok(Found::unexplained(shrink::step(&job.space, marked)));
                (
                    job.explained(ConstructionRule::Mark, Forall, pivoted(own), shrunk)?.formula,
                    cases,
                )
            }
            None => {
                let found = remove_pivot(job, Forall, selector.var, pivoted(own))?;
                let by = || Reason::cases([&found]);
                (found.formula, vec![implication(job, others, found.formula, sequent, by)])
            }
        };
        let link =
            job.found(Forall, sequent, arena.implies(others, result), || Reason::cases(&cases));
        self.links.push(about(job, &[selector.var], link).lemma);
        Ok(result)
    }
}

/// The result that `∀p sequent` is `given.holds → given.fails`. The reason `by` shows that each
/// world which meets `given` has a variant whose root itself refutes the sequent.
fn refuted_at_root(job: &Job, given: Side, sequent: Id, by: impl FnOnce() -> Reason) -> Found {
    let arena = &job.space.arena;
    job.found(Forall, sequent, arena.implies(given.holds, given.fails), || {
        let (holds, fails) = arena.as_implication(sequent);
        Reason::Later(job.lemma(|| Lemma { given, goal: Side { holds, fails }, by: by() }))
    })
}

fn definition(selector: &Selector) -> Id {
    selector.source.map_or(Id::TRUE, |source| source.definition)
}

fn mark(Source { guard, reach, .. }: Source) -> Reason {
    Reason::Mark { guard, reach }
}
