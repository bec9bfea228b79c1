//! CPC: choosing how to remove a set of variables. An encoded formula is best put together again, and
//! other clause sets are best resolved. What suits neither is left to K's rules.

use super::forget::forget;
use super::gates::Circuit;
use super::projection;
use crate::Error;
use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::Found;

/// A formula of up to this size is not worth making into clauses, unless those are asked for.
const SMALL_SIZE: u64 = 200;
/// A formula is taken for an encoding if at most one in so many of the variables is no gate.
const GATES_PER_INPUT: usize = 10;
/// After this many splits into two cases, K's rules are the better hope.
const MOST_SPLITS: usize = 200;

pub fn exists(job: &Job, vars: &[Var], formula: Id) -> Result<Found, Error> {
    if vars.len() < 2 && !job.wants_clauses {
        return forget(job, vars, formula);
    }
    let circuit = Circuit::recognise(job, vars, formula)?;
    let is_encoding = circuit.open_count() * GATES_PER_INPUT <= vars.len();
    if job.wants_clauses || !is_encoding && job.space.arena.size(formula) > SMALL_SIZE {
        // Splitting on an encoding's gates would take exponentially many cases.
        let splits = if is_encoding { 0 } else { MOST_SPLITS };
        if let Some(found) = projection::exists(job, vars, formula, splits)? {
            return Ok(found);
        }
    }
    circuit.finish(vars, formula)
}
