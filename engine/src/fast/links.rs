//! Joining the lemmas of several removals.

use uniterp_syntax::Quantifier;

use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Lemma, LemmaId, Reason};

/// That removing `vars` from `body` gives `result`, by the `links` in the order they were made.
/// The variable that went last is the first to get values.
pub fn chained(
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
pub fn about(job: &Job, vars: &[Var], found: Found) -> Found {
    let lemma = job.lemma(|| {
        let &Lemma { given, goal, .. } = job.lemmas.get(found.lemma);
        Lemma { given, goal, by: Reason::About(vars.to_vec(), found.lemma) }
    });
    Found { lemma, ..found }
}
