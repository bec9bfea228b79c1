//! A shortcut for a claim with many parts: it is put to the SAT solver, with boxes as mere
//! variables. The tableau learns no clauses about classes, and would try each pair of cases of two
//! long disjunctions.

use rustc_hash::FxHashSet;
use varisat::{ExtendFormula, ProofFormat, Solver};

use super::axioms::Axioms;
use crate::Error;
use crate::limits::{FailsWhenLate, Limits};
use crate::terms::{Lit, Meaning, Terms};

/// A claim with fewer parts than this outside its boxes is not worth loading all the axioms into
/// the solver.
const WIDE: usize = 400;

/// The conjunctions in the `formulas` that are below no box, each with its conjuncts.
fn surface(terms: &Terms, mut formulas: Vec<Lit>) -> Vec<(Lit, &[Lit])> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(lit) = formulas.pop().map(|lit| lit.var().positive()) {
        if let Meaning::All(parts) = terms.meaning(lit)
            && seen.insert(lit)
        {
            found.push((lit, &parts[..]));
            formulas.extend(parts);
        }
    }
    found
}

/// Whether `claim` has enough parts for this shortcut, and follows from the `axioms` by
/// propositional logic.
pub fn follows(axioms: &Axioms, claim: Lit, limits: &Limits) -> Result<bool, Error> {
    if surface(&axioms.terms, vec![claim]).iter().map(|(_, parts)| parts.len()).sum::<usize>()
        < WIDE
    {
        return Ok(false);
    }
    let mut solver = Solver::new();
    solver.write_proof(FailsWhenLate(limits.deadline.clone()), ProofFormat::Varisat);
    let asserted = Vec::from_iter(axioms.all().chain([!claim]));
    asserted.iter().for_each(|&lit| solver.add_clause(&[lit]));
    for (whole, parts) in surface(&axioms.terms, asserted) {
        parts.iter().for_each(|&part| solver.add_clause(&[!whole, part]));
        solver.add_clause(&Vec::from_iter(parts.iter().map(|&part| !part).chain([whole])));
    }
    solver.solve().map(|has_model| !has_model).map_err(|_| Error::Timeout)
}
