//! The default construction: the paper's recursion, with an exact meaning for each memo entry.
//!
//! `E(Γ)` is `∃p ⋀Γ` and `U(Γ ⇒ φ)` is `∀p (⋀Γ → φ)`. So any law of the quantifiers may cut the
//! recursion short, and any equivalent formula may replace an entry.

mod classical;
mod clauses;
mod intuitionistic;
mod piece;
mod schedule;
mod witness;

use rustc_hash::FxHashSet;
use uniterp_syntax::Quantifier;

use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Lemma, LemmaId, Reason};
use crate::prover::Prover;
use crate::shrink;
use crate::stats::Rule;

/// A smaller input is not decided or shrunk first: the recursion is quicker.
const PREPARE_SIZE: u64 = 40;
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
        job.fire(Rule::Decided);
        return Ok(about(job, vars, job.found(quantifier, formula, constant, || Reason::EVIDENT)));
    }
    job.space.check_limits()?;
    match quantifier {
        Quantifier::Exists => forget(job, vars, formula),
        Quantifier::Forall if arena.is_classical() => {
            let negated = forget(job, vars, formula.flipped())?;
            Ok(Found { formula: negated.formula.flipped(), ..negated })
        }
        Quantifier::Forall => forall(job, vars, formula),
    }
}

/// In IL and iSL. ∀p (Γ → φ) is ∃p Γ → φ if φ lacks p.
fn forall(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    let (context, goal) = arena.as_implication(formula);
    let in_goal: FxHashSet<Var> = arena.literals(goal).into_iter().map(|l| l.0).collect();
    let (hard, easy): (Vec<Var>, Vec<Var>) = vars.iter().partition(|var| in_goal.contains(var));
    let forgotten = forget(job, &easy, context)?;
    let mut last = about(job, &easy, intuitionistic::with_free_goal(job, forgotten, goal, formula));
    let (mut links, mut done) =
        (Vec::from_iter((!easy.is_empty()).then_some(last.lemma)), FxHashSet::default());
    for var in hard {
        last = remove(job, Quantifier::Forall, var, last.formula)?;
        links.extend(done.insert(var).then_some(last.lemma));
    }
    Ok(chained(job, Quantifier::Forall, vars, formula, last.formula, links))
}

/// ∃ of an inconsistent formula is ⊥, and ∀ of a theorem is ⊤.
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
    Prover::looking_ahead(&job.space)
        .entails(premise, conclusion, DECISION_BUDGET)
        .then_some(answer)
}

fn forget(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    let mut links = Vec::new();
    let result = schedule::forget(&job.space.arena, vars, formula, |var, part| {
        let found = remove(job, Quantifier::Exists, var, part)?;
        links.extend(job.keeps_lemmas.then_some(found.lemma));
        Ok(found.formula)
    })?;
    Ok(chained(job, Quantifier::Exists, vars, formula, result, links))
}

/// Removes one variable. In K and GL the quantifier is ∃.
fn remove(job: &Job, quantifier: Quantifier, var: Var, formula: Id) -> Result<Found, Error> {
    let prepared = with_pivot(job, var, formula)?;
    let found = match quantifier {
        _ if job.space.arena.is_classical() => classical::exists(job, prepared),
        Quantifier::Exists => intuitionistic::exists(job, prepared),
        Quantifier::Forall => intuitionistic::forall(job, prepared),
    }?;
    Ok(about(
        job,
        &[var],
        job.found(quantifier, formula, found.formula, || Reason::cases([&found])),
    ))
}

/// Joins the lemmas of several removals. The variable that went last is the first to get values.
fn chained(
    job: &Job,
    quantifier: Quantifier,
    vars: &[Var],
    body: Id,
    result: Id,
    mut links: Vec<LemmaId>,
) -> Found {
    links.reverse();
    about(job, vars, job.found(quantifier, body, result, || Reason::Chain(links)))
}

/// Says which variables the lemma of `found` removes.
fn about(job: &Job, vars: &[Var], found: Found) -> Found {
    let lemma = job.lemma(|| {
        let &Lemma { given, goal, .. } = job.lemmas.get(found.lemma);
        Lemma { given, goal, by: Reason::About(vars.to_vec(), found.lemma) }
    });
    Found { lemma, ..found }
}

/// Renames `var` to the pivot, and shrinks what the recursion would otherwise take apart.
fn with_pivot(job: &Job, var: Var, formula: Id) -> Result<Id, Error> {
    job.space.check_limits()?;
    job.pivot_is(var);
    let formula = job.space.arena.substitute(formula, var, Id::PIVOT);
    let worthwhile =
        job.space.arena.size(formula) >= PREPARE_SIZE && !job.space.arena.pivot(formula).is_pure();
    Ok(if worthwhile { shrink::step(&job.space, formula) } else { formula })
}
