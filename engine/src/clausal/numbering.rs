//! Between an arena's formulas and clauses over numbered variables.

use rustc_hash::FxHashMap;

use super::literal::{Clause, Lit, clause};
use crate::arena::{Arena, Id, Var};

/// Whether `formula` is a disjunction of literals, in a classical logic.
pub fn is_clause(arena: &Arena, formula: Id) -> bool {
    arena.disjuncts(formula).iter().all(|part| arena.as_var(part.unsigned()).is_some())
}

/// Some variables of a classical arena, numbered from 0.
pub struct Numbering<'a> {
    arena: &'a Arena,
    pub vars: Vec<Var>,
    atoms: Vec<Id>,
    numbers: FxHashMap<Id, usize>,
}

impl<'a> Numbering<'a> {
    pub fn new(arena: &'a Arena, vars: Vec<Var>) -> Self {
        let atoms = Vec::from_iter(vars.iter().map(|&var| arena.var(var)));
        Self { arena, vars, numbers: atoms.iter().copied().zip(0..).collect(), atoms }
    }

    /// The variables of these `clauses`, in the arena's order.
    pub fn of(arena: &'a Arena, clauses: &[Id]) -> Self {
        let literals = clauses.iter().flat_map(|&clause| arena.disjuncts(clause));
        let mut vars = Vec::from_iter(literals.filter_map(|part| arena.as_var(part.unsigned())));
        vars.sort_unstable();
        vars.dedup();
        Self::new(arena, vars)
    }

    /// The literal that `formula` is, if it is one.
    pub fn literal(&self, formula: Id) -> Option<Lit> {
        Some(Lit::new(*self.numbers.get(&formula.unsigned())?, !formula.is_negated()))
    }

    /// The clause that `formula` is, if it is one.
    pub fn clause(&self, formula: Id) -> Option<Clause> {
        let literals = self.arena.disjuncts(formula).into_iter().map(|part| self.literal(part));
        clause(literals.collect::<Option<Clause>>()?)
    }

    /// The disjunction of `literals`.
    pub fn formula<'l>(&self, literals: impl IntoIterator<Item = &'l Lit>) -> Id {
        self.arena.or(literals.into_iter().map(|lit| {
            let atom = self.atoms[lit.var()];
            if lit.is_positive() { atom } else { atom.flipped() }
        }))
    }
}
