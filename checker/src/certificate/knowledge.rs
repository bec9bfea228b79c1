//! A growing conjunction. By it, most of a large theory passes each removal with no call to the prover.

use rustc_hash::FxHashSet;
use uniterp_syntax::Name;

use super::kernel::{Checked, Kernel};
use crate::terms::Lit;

#[derive(Default)]
pub struct Knowledge {
    conjuncts: FxHashSet<Lit>,
    variables: FxHashSet<Name>,
    parts: FxHashSet<Lit>,
}

impl Knowledge {
    pub fn add(&mut self, kernel: &Kernel, fact: Lit) {
        self.conjuncts.extend(kernel.terms.conjuncts(&fact));
        self.variables.extend(kernel.terms.new_variables(fact, &mut self.parts).cloned());
    }

    pub fn lacks(&self, variables: &[Name]) -> bool {
        !variables.iter().any(|name| self.variables.contains(name))
    }

    pub fn entails(&self, kernel: &mut Kernel, fact: Lit) -> Checked<bool> {
        let is_listed = kernel.terms.conjuncts(&fact).iter().all(|c| self.conjuncts.contains(c));
        Ok(is_listed || kernel.entails(&Vec::from_iter(self.conjuncts.iter().copied()), fact)?)
    }
}
