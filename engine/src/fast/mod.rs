//! The default construction: the paper's recursion, with an exact meaning for each memo entry.
//!
//! `E(Γ)` is `∃p ⋀Γ` and `U(Γ ⇒ φ)` is `∀p (⋀Γ → φ)`. So any law of the quantifiers may cut the
//! recursion short, and any equivalent formula may replace an entry.

mod classical;
mod clauses;
mod intuitionistic;
mod schedule;
mod witness;

use uniterp_syntax::Quantifier;

use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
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
) -> Result<Id, Error> {
    let arena = &job.space.arena;
    job.space.check_limits()?;
    if let Some(constant) = decide(job, quantifier, formula) {
        job.fire(Rule::Decided);
        return Ok(constant);
    }
    job.space.check_limits()?;
    match quantifier {
        Quantifier::Exists => forget(job, vars, formula),
        Quantifier::Forall if arena.is_classical() => {
            Ok(forget(job, vars, formula.flipped())?.flipped())
        }
        Quantifier::Forall => {
            // ∀p (Γ → φ) is ∃p Γ → φ if φ lacks p.
            let (context, goal) = arena.as_implication(formula);
            let in_goal: rustc_hash::FxHashSet<Var> =
                arena.literals(goal).into_iter().map(|l| l.0).collect();
            let (hard, easy): (Vec<Var>, Vec<Var>) =
                vars.iter().partition(|var| in_goal.contains(var));
            let formula = arena.implies(forget(job, &easy, context)?, goal);
            hard.into_iter().try_fold(formula, |formula, var| {
                intuitionistic::forall(job, with_pivot(job, var, formula)?)
            })
        }
    }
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

fn forget(job: &Job, vars: &[Var], formula: Id) -> Result<Id, Error> {
    schedule::forget(&job.space.arena, vars, formula, |var, part| exists(job, var, part))
}

fn exists(job: &Job, var: Var, formula: Id) -> Result<Id, Error> {
    let formula = with_pivot(job, var, formula)?;
    if job.space.arena.is_classical() {
        classical::exists(job, formula)
    } else {
        intuitionistic::exists(job, formula)
    }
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
