//! Removing one variable by the recursion of the logic.

use uniterp_syntax::Quantifier;

use super::links::about;
use super::{classical, intuitionistic};
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Reason};
use crate::{Error, shrink};

/// An input of fewer symbols than this is not decided or shrunk first, as the recursion is quicker.
pub const PREPARE_SIZE: u64 = 40;

/// Removes the pivot, which stands for `var`. In K and GL the quantifier is ∃.
pub fn remove_pivot(
    job: &Job,
    quantifier: Quantifier,
    var: Var,
    formula: Id,
) -> Result<Found, Error> {
    let arena = &job.space.arena;
    job.pivot_is(var);
    let prepared = prepare(job, formula);
    let found = match quantifier {
        _ if arena.is_classical() => classical::exists(job, prepared),
        Quantifier::Exists => intuitionistic::exists(job, prepared),
        Quantifier::Forall => intuitionistic::forall(job, prepared),
    }?;
    let found = job.found(quantifier, formula, found.formula, || Reason::cases([&found]));
    Ok(about(job, &[var], found))
}

/// `formula`, shrunk if the recursion would otherwise take much of it apart.
pub fn prepare(job: &Job, formula: Id) -> Id {
    let arena = &job.space.arena;
    let worthwhile = arena.size(formula) >= PREPARE_SIZE && !arena.pivot(formula).is_pure();
    if worthwhile { shrink::step(&job.space, formula) } else { formula }
}
