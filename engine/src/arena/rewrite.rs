//! Substitutions and walks that visit each shared part once.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Arena, Id, Kind, Occurrences, Var};
use crate::limits::with_stack;

/// A formula of up to this size is quicker to walk again than to look up.
const SMALL_SIZE: u64 = 24;

impl Arena {
    /// Rebuilds `formula` top-down; where `replace` answers, the part below is not entered.
    pub fn rewrite(&self, formula: Id, replace: impl Fn(Id) -> Option<Id>) -> Id {
        self.rewrite_with(formula, &replace, &mut FxHashMap::default())
    }

    fn rewrite_with(
        &self,
        formula: Id,
        replace: &dyn Fn(Id) -> Option<Id>,
        done: &mut FxHashMap<Id, Id>,
    ) -> Id {
        if let Some(result) = replace(formula) {
            return result;
        }
        if self.size(formula) <= SMALL_SIZE {
            return self.map_operands(formula, |part| self.rewrite_with(part, replace, done));
        }
        if let Some(&result) = done.get(&formula) {
            return result;
        }
        let result = with_stack(|| {
            self.map_operands(formula, |part| self.rewrite_with(part, replace, done))
        });
        done.insert(formula, result);
        result
    }

    /// Like [`rewrite`](Self::rewrite), but leaves everything inside a modality alone.
    pub fn rewrite_surface(&self, formula: Id, replace: impl Fn(Id) -> Option<Id>) -> Id {
        self.rewrite(formula, |part| replace(part).or_else(|| self.is_modal(part).then_some(part)))
    }

    pub fn as_var(&self, formula: Id) -> Option<Var> {
        if let Kind::Var(var) = *self.kind(formula) { Some(var) } else { None }
    }

    pub fn is_modal(&self, formula: Id) -> bool {
        matches!(self.kind(formula), Kind::Box(..) | Kind::Diamond(..))
    }

    /// `new` if `part` is `old`; in a classical logic, the negation of `new` if `part` is the
    /// negation of `old`.
    pub fn swap(&self, part: Id, old: Id, new: Id) -> Option<Id> {
        (part.unsigned() == old.unsigned()).then(|| if part == old { new } else { new.flipped() })
    }

    pub fn substitute(&self, formula: Id, var: Var, value: Id) -> Id {
        let old = self.var(var);
        self.rewrite(formula, |part| {
            if self.may_have(part, var) { self.swap(part, old, value) } else { Some(part) }
        })
    }

    pub fn substitute_pivot(&self, formula: Id, value: Id) -> Id {
        self.substitute(formula, Var::PIVOT, value)
    }

    /// Puts ⊤ for the pivot at the modal depths in `to.positive`, and ⊥ at those in `to.negative`.
    pub fn fix_pivot_by_depth(&self, formula: Id, to: Occurrences) -> Id {
        let mut done = FxHashMap::default();
        self.fix_by_depth(formula, to, &mut done)
    }

    fn fix_by_depth(
        &self,
        formula: Id,
        to: Occurrences,
        done: &mut FxHashMap<(Id, u32), Id>,
    ) -> Id {
        if self.pivot(formula).depths() & to.depths() == 0 {
            return formula;
        }
        if let Some(value) = self.swap(formula, Id::PIVOT, Id::constant(to.positive & 1 == 1)) {
            return value;
        }
        if let Some(&result) = done.get(&(formula, to.depths())) {
            return result;
        }
        let shift = u32::from(self.is_modal(formula));
        let below = Occurrences { positive: to.positive >> shift, negative: to.negative >> shift };
        let result =
            with_stack(|| self.map_operands(formula, |part| self.fix_by_depth(part, below, done)));
        done.insert((formula, to.depths()), result);
        result
    }

    /// The distinct parts reached from `roots` through the formulas that `enter` accepts.
    pub fn parts(&self, roots: &[Id], enter: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut seen = FxHashSet::with_capacity_and_hasher(28, Default::default());
        let mut parts = Vec::with_capacity(32);
        parts.extend(roots.iter().copied().filter(|&root| seen.insert(root)));
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            if enter(part) {
                parts.extend(self.kind(part).operands().into_iter().filter(|&id| seen.insert(id)));
            }
            next += 1;
        }
        parts
    }

    /// The distinct parts of `formula`, unless there are more than `most`.
    pub fn few_parts(&self, formula: Id, most: usize) -> Option<Vec<Id>> {
        let entered = Cell::new(0);
        let parts = self.parts(&[formula], |_| entered.replace(entered.get() + 1) < most);
        (parts.len() <= most).then_some(parts)
    }

    /// Each variable of `formula` with each polarity it has; `true` is positive.
    pub fn literals(&self, formula: Id) -> Vec<(Var, bool)> {
        let mut seen = FxHashSet::with_capacity_and_hasher(14, Default::default());
        let mut literals = Vec::new();
        let mut pending = SmallVec::<[_; 8]>::from_slice(&[(formula, true)]);
        while let Some((part, positive)) = pending.pop() {
            match self.kind(part) {
                _ if !seen.insert((part, positive)) => {}
                Kind::Var(var) => literals.push((*var, positive)),
                Kind::NotVar(var) => literals.push((*var, !positive)),
                Kind::Implies(a, b) => pending.extend([(*a, !positive), (*b, positive)]),
                kind => pending.extend(kind.operands().into_iter().map(|id| (id, positive))),
            }
        }
        literals
    }
}
