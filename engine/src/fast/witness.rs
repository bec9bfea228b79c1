//! Answering by a substitution instance `φ[ψ/p]` of the formula. The formula ψ is the *witness*.

use uniterp_syntax::Quantifier;

use crate::arena::Id;
use crate::job::Job;
use crate::proof::{Found, Reason};
use crate::prover::Prover;
use crate::stats::ConstructionRule;

/// A sequent of fewer symbols than this is not worth a search for a witness.
const WITNESS_SIZE: u64 = 30;
/// Steps that a search for a witness may take, for each symbol of the formula.
const WITNESS_BUDGET: u64 = 600;
/// The budget grows with a formula's size only up to this, unless the formula shares its parts.
const WIDE_SIZE: u64 = 7000;
/// A formula with more distinct parts than this is not tried, as even stating the question takes
/// too long.
const MOST_PARTS: usize = 30_000;

/// The interpolant, if it is an instance `φ[ψ/p]` for one of the `witnesses` ψ.
/// Every instance implies `∃p φ` and follows from `∀p φ`, so one entailment settles it.
pub fn by_witness(
    job: &Job,
    quantifier: Quantifier,
    formula: Id,
    witnesses: &[Id],
) -> Option<Found> {
    let arena = &job.space.arena;
    // Once a search has run out of memory, so would the one at each entry below it.
    if arena.size(formula) < WITNESS_SIZE || job.space.limits.were_reached() {
        return None;
    }
    let mut prover = Prover::new(&job.space);
    let size = arena.size(formula);
    let parts =
        if size > WIDE_SIZE { arena.few_parts(formula, MOST_PARTS)?.len() as u64 } else { size };
    let sharing = size / parts;
    let budget = WITNESS_BUDGET * size.min(WIDE_SIZE * sharing.min(30));
    let mut instances =
        witnesses.iter().map(|&value| (value, arena.substitute_pivot(formula, value)));
    let (value, instance) = instances.find(|&(_, instance)| match quantifier {
        Quantifier::Exists => prover.entails(formula, instance, budget),
        Quantifier::Forall => prover.entails(instance, formula, budget),
    })?;
    job.fire(ConstructionRule::Witness);
    Some(job.found(quantifier, formula, instance, || Reason::instance(value)))
}
