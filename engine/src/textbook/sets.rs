//! The sides of a sequent, as sets of formulas in the paper's own language.

use crate::arena::{Arena, Id, Ids, Kind};
use crate::job::Job;

/// The set `members ∪ added`.
pub fn extended(terms: &Arena, members: &[Id], added: &[Id]) -> Ids {
    let mut set = Ids::from_slice(members);
    set.extend_from_slice(added);
    terms.sort(&mut set);
    set
}

pub fn without(members: &[Id], removed: Id) -> Ids {
    members.iter().copied().filter(|&member| member != removed).collect()
}

pub fn total_size(terms: &Arena, members: &[Id]) -> u64 {
    members.iter().map(|&member| terms.size(member)).sum()
}

/// `term` as a formula of the result, if it is a variable other than p.
pub fn kept_variable(job: &Job, term: Id) -> Option<Id> {
    match job.space.verbatim().kind(term) {
        Kind::Var(var) if term != Id::PIVOT => Some(job.space.arena.var(*var)),
        _ => None,
    }
}
