//! Joining the lemmas of several removals, one for each variable, into one lemma for a certificate.

use uniterp_syntax::Quantifier;

use crate::arena::{Id, Var};
use crate::job::Job;
use crate::proof::{Found, Lemma, LemmaId, Reason};

/// The result that removing `vars` from `body` gives `result`. The `links` are the lemmas of the
/// single removals, in the order they were made. In the variant, the variable that went last is the
/// first to get values.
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

/// `found`, with a lemma that also says which variables it removes.
pub fn about(job: &Job, vars: &[Var], found: Found) -> Found {
    let lemma = job.lemma(|| {
        let &Lemma { given, goal, .. } = job.lemmas.get(found.lemma);
        Lemma { given, goal, by: Reason::About(vars.to_vec(), found.lemma) }
    });
    Found { lemma, ..found }
}
