//! The default construction: the paper's recursion, with an exact meaning for each memo entry.
//!
//! `E(Γ)` is `∃p ⋀Γ` and `U(Γ ⇒ φ)` is `∀p (⋀Γ → φ)`. So any law of the quantifiers may cut the
//! recursion short, and any equivalent formula may replace an entry.

mod classical;
mod clauses;
mod definition;
mod events;
mod forget;
mod gates;
mod intuitionistic;
mod links;
mod needs;
mod piece;
mod projection;
mod propositional;
mod reduce;
mod schedule;
mod selectors;
mod single;
mod strict;
mod witness;

use rustc_hash::FxHashSet;
use uniterp_syntax::Quantifier;

use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Reason};
use crate::prover::{Outcome, Prover};
use crate::shrink;
use crate::stats::ConstructionRule;
use forget::forget;
use links::{about, chained};
use single::PREPARE_SIZE;

/// If only one variable is removed, a disjunction with fewer cases than this is left to the
/// recursion, which shrinks them together.
const MANY_CASES: usize = 50;
/// A theory with more rules than this gets less of the prover's budget for finding that it is
/// inconsistent or valid.
const MANY_RULES: u64 = 2000;
const DECISION_BUDGET: u64 = 150_000_000;

/// Removes a block of like quantifiers from `formula`.
pub fn eliminate(
    job: &Job,
    quantifier: Quantifier,
    vars: &[Var],
    formula: Id,
) -> Result<Found, Error> {
    let arena = &job.space.arena;
    job.space.check_limits()?;
    if let Some(constant) = decide(job, quantifier, formula) {
        job.fire(ConstructionRule::Decided);
        return Ok(about(job, vars, job.found(quantifier, formula, constant, || Reason::EVIDENT)));
    }
    job.space.check_limits()?;
    match quantifier {
        Quantifier::Forall if arena.is_classical() => {
            let negated = by_cases(job, Quantifier::Exists, vars, formula.flipped())?;
            Ok(Found { formula: negated.formula.flipped(), ..negated })
        }
        _ => by_cases(job, quantifier, vars, formula),
    }
}

/// ∃ distributes over ∨, and ∀ over ∧. Each case then has its own variables, in its own order.
fn by_cases(job: &Job, quantifier: Quantifier, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let exists = quantifier == Quantifier::Exists;
    let remove_all = match quantifier {
        Quantifier::Exists if arena.frames.propositional => propositional::exists,
        Quantifier::Exists => forget,
        Quantifier::Forall => forall,
    };
    let cases = if exists { arena.disjuncts(formula) } else { arena.conjuncts(formula) };
    if cases.len() < if vars.len() > 1 { 2 } else { MANY_CASES } {
        return remove_all(job, vars, formula);
    }
    let bound = FxHashSet::from_iter(vars);
    let results = cases.into_iter().map(|case| {
        let mut own = Vec::from_iter(arena.literals(case).into_iter().map(|literal| literal.0));
        own.retain(|var| bound.contains(var));
        own.sort_unstable();
        own.dedup();
        remove_all(job, &own, case)
    });
    let results = results.collect::<Result<Vec<Found>, Error>>()?;
    let formulas = results.iter().map(|result| result.formula);
    let joined = if exists { arena.or(formulas) } else { arena.and(formulas) };
    let found = job.found(quantifier, formula, joined, || Reason::cases(&results));
    Ok(about(job, &job.with_events(vars), found))
}

/// `∀` of `vars` in IL, iSL and KM. `∀p (Γ → φ)` is `∃p Γ → φ` if φ lacks p.
fn forall(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let (context, goal) = arena.as_implication(formula);
    let in_goal: FxHashSet<Var> = arena.literals(goal).into_iter().map(|l| l.0).collect();
    let (hard, easy): (Vec<Var>, Vec<Var>) = vars.iter().partition(|var| in_goal.contains(var));
    let forgotten = forget(job, &easy, context)?;
    let mut last = about(
        job,
        &job.with_events(&easy),
        intuitionistic::with_free_goal(job, forgotten, goal, formula),
    );
    let (mut links, mut done) =
        (Vec::from_iter((!easy.is_empty()).then_some(last.lemma)), FxHashSet::default());
    for var in hard {
        job.space.check_limits()?;
        let pivoted = arena.substitute(last.formula, var, Id::PIVOT);
        last = selectors::remove(job, Quantifier::Forall, var, pivoted)?;
        links.extend(done.insert(var).then_some(last.lemma));
    }
    Ok(chained(job, Quantifier::Forall, &job.with_events(vars), formula, last.formula, links))
}

/// The interpolant, if the prover shows it to be a constant: ∃ of an inconsistent formula is ⊥, and
/// ∀ of a theorem is ⊤.
fn decide(job: &Job, quantifier: Quantifier, formula: Id) -> Option<Id> {
    if job.space.arena.size(formula) < PREPARE_SIZE {
        return None;
    }
    let (satisfied, falsified) = shrink::sample_values(&job.space.arena, formula);
    let (answer, premise, conclusion) = match quantifier {
        Quantifier::Exists if !satisfied => (Id::FALSE, formula, Id::FALSE),
        Quantifier::Forall if !falsified => (Id::TRUE, Id::TRUE, formula),
        _ => return None,
    };
    // A model of a long theory costs a pass over it for each conflict, and would tell nothing.
    let rules = job.space.arena.conjuncts(premise).len() as u64;
    let budget = if rules > MANY_RULES { DECISION_BUDGET / 15 } else { DECISION_BUDGET };
    // In IL, iSL and KM the last worlds settle consistency, and refute most formulas that are no theorems.
    let (space, ordered) = (&job.space, job.space.arena.frames.ordered);
    let at_last_worlds =
        |budget| Prover::at_last_worlds(space).prove(&[premise], &[conclusion], budget);
    let is_proved = match quantifier {
        Quantifier::Exists if ordered => at_last_worlds(budget) == Outcome::Proved,
        _ if ordered && matches!(at_last_worlds(budget / 50), Outcome::Refuted(_)) => false,
        _ => Prover::looking_ahead(space).entails(premise, conclusion, budget),
    };
    is_proved.then_some(answer)
}
