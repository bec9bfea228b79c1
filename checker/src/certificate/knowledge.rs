//! The growing conjunction of what is known along a chain of removals. With it, most of a large
//! theory passes each removal with no call to the prover.

use rustc_hash::FxHashSet;
use uniterp_syntax::Name;

use crate::terms::{Lit, Terms};

#[derive(Default)]
pub struct Knowledge {
    pub facts: Vec<Lit>,
    conjuncts: FxHashSet<Lit>,
    variables: FxHashSet<Name>,
    parts: FxHashSet<Lit>,
}

impl Knowledge {
    pub fn add(&mut self, terms: &Terms, fact: Lit) {
        self.facts.push(fact);
        self.conjuncts.extend(terms.conjuncts(&fact));
        self.variables.extend(terms.new_variables(fact, &mut self.parts).cloned());
    }

    pub fn lacks(&self, variables: &[Name]) -> bool {
        !variables.iter().any(|name| self.variables.contains(name))
    }

    /// Whether each conjunct of `fact` is among those that are known.
    pub fn lists(&self, terms: &Terms, fact: Lit) -> bool {
        terms.conjuncts(&fact).iter().all(|conjunct| self.conjuncts.contains(conjunct))
    }
}
