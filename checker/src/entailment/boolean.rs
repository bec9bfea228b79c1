//! A long entailment with no box and no intuitionistic implication, which is a question about one
//! world. So the facts can be clauses, and need not be assumed again for each conclusion. Most
//! conclusions follow by unit propagation, and the SAT solver gets the rest.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Logic;

use crate::Error;
use crate::frames::Frames;
use crate::limits::Limits;
use crate::propagation::Propagator;
use crate::sat::{Encoding, Solution};
use crate::terms::{Lit, Meaning, Terms};

/// Whether the `facts` imply all `conclusions`. The `parts` are all their subterms, and each is a
/// variable or a conjunction.
pub fn entails(
    terms: &Terms,
    parts: Vec<Lit>,
    facts: &[Lit],
    conclusions: &[Lit],
    limits: &Limits,
) -> Result<bool, Error> {
    let mut cases = Cases::new(terms, facts, limits);
    let mut open = Vec::new();
    for &conclusion in conclusions {
        if !cases.prove(conclusion)? {
            open.push(conclusion);
        }
    }
    Ok(open.is_empty() || by_solver(terms, parts, facts, &open, limits)?)
}

/// Unit propagation over the facts.
struct Cases<'a> {
    terms: &'a Terms,
    limits: &'a Limits,
    propagator: Propagator<()>,
}

impl<'a> Cases<'a> {
    fn new(terms: &'a Terms, facts: &[Lit], limits: &'a Limits) -> Self {
        let (mut propagator, mut explained) = (Propagator::new(), FxHashSet::default());
        for &fact in facts {
            let clause = disjuncts(terms, fact);
            for part in terms.new_parts(&clause, &mut explained) {
                if let Meaning::All(all) = terms.meaning(part) {
                    all.iter().for_each(|&one| propagator.add(&[!part, one], ()));
                    propagator.add(&Vec::from_iter(all.iter().map(|&one| !one).chain([part])), ());
                }
            }
            propagator.add(&clause, ());
        }
        Self { terms, limits, propagator }
    }

    /// Whether propagation refutes the negation of `conclusion`. If that is `a ∨ (b₁ ∧ … ∧ bₙ)`, it
    /// is also enough to do so for each `a ∨ bᵢ`.
    fn prove(&mut self, conclusion: Lit) -> Result<bool, Error> {
        let terms = self.terms;
        let mut clause = disjuncts(terms, conclusion);
        let denied = FxHashSet::from_iter(clause.iter().copied());
        // One disjunct may be the negation of a disjunction of the others.
        let covers = |&one: &Lit| disjuncts(terms, !one).iter().all(|it| denied.contains(it));
        if clause.iter().any(covers) || self.refutes(&clause)? {
            return Ok(true);
        }
        let widest = (0..clause.len()).max_by_key(|&at| terms.conjuncts(&clause[at]).len());
        let Some(split) = widest.map(|at| clause.swap_remove(at)) else { return Ok(false) };
        for &conjunct in terms.conjuncts(&split) {
            if !self.refutes(&[&clause[..], &disjuncts(terms, conjunct)].concat())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn refutes(&mut self, clause: &[Lit]) -> Result<bool, Error> {
        self.limits.check(self.terms.bytes)?;
        Ok(self.propagator.refute(&Vec::from_iter(clause.iter().map(|&lit| !lit))).is_some())
    }
}

/// The disjuncts of `lit`. A constant is its own.
fn disjuncts(terms: &Terms, lit: Lit) -> Vec<Lit> {
    match terms.meaning(lit) {
        Meaning::All(all) if lit.is_negative() && !all.is_empty() => {
            all.iter().map(|&denied| !denied).collect()
        }
        _ => vec![lit],
    }
}

fn by_solver(
    terms: &Terms,
    mut parts: Vec<Lit>,
    facts: &[Lit],
    conclusions: &[Lit],
    limits: &Limits,
) -> Result<bool, Error> {
    let mut encoding = Encoding::new(Frames::of(Logic::CPC), limits);
    encoding.bytes += terms.bytes;
    let mut known: FxHashMap<Lit, Lit> = FxHashMap::default();
    let own =
        |known: &FxHashMap<Lit, Lit>, lit: Lit| known[&lit.var().positive()] ^ lit.is_negative();
    // A term is stored after its parts.
    parts.sort_unstable();
    for part in parts {
        let meaning = match terms.meaning(part) {
            Meaning::All(all) => Meaning::All(all.iter().map(|&lit| own(&known, lit)).collect()),
            variable => variable.clone(),
        };
        known.insert(part, encoding.define(meaning));
    }
    facts.iter().for_each(|&fact| encoding.add_clause(&[own(&known, fact)]));
    for &conclusion in conclusions {
        if let Solution::Assignment(_) = encoding.solve(&[!own(&known, conclusion)])? {
            return Ok(false);
        }
    }
    Ok(true)
}
