//! Walks over a formula that visit each shared part once and use no recursion.

use std::cell::Cell;
use std::convert::Infallible;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Connective, Formula, Kind, Logic, Modality, Name, Quantifier};

impl Formula {
    /// Computes a value bottom-up: `combine` gets each part with the values of its operands.
    ///
    /// ```
    /// let formula: uniterp_syntax::Formula = "p & ~q".parse().unwrap();
    /// let depth = formula.fold(|_, below: &[u32]| below.iter().max().map_or(0, |d| d + 1));
    /// assert_eq!(depth, 2);
    /// ```
    pub fn fold<'a, T: Clone>(&'a self, mut combine: impl FnMut(&'a Formula, &[T]) -> T) -> T {
        let Ok(value) = self.try_fold(|part, below| Ok::<T, Infallible>(combine(part, below)));
        value
    }

    /// Like [`fold`](Self::fold), but stops at the first error.
    pub fn try_fold<'a, T: Clone, E>(
        &'a self,
        mut combine: impl FnMut(&'a Formula, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut known: FxHashMap<usize, T> = FxHashMap::default();
        let mut values: Vec<T> = Vec::with_capacity(16);
        let mut pending = Vec::with_capacity(32);
        pending.push((self, false));
        while let Some((part, operands_done)) = pending.pop() {
            let remember = part.places() > 1 && part.is_shared();
            if operands_done || part.places() == 1 {
                let first = values.len() - part.kind().operands().count();
                let value = combine(part, &values[first..])?;
                values.truncate(first);
                if remember && !pending.is_empty() {
                    known.insert(part.address(), value.clone());
                }
                values.push(value);
            } else if let Some(value) = known.get(&part.address()) {
                values.push(value.clone());
            } else {
                pending.push((part, true));
                pending.extend(part.kind().operands().rev().map(|operand| (operand, false)));
            }
        }
        Ok(values.swap_remove(0))
    }

    /// This formula's outermost operator, applied to other operands.
    ///
    /// # Panics
    /// If there are fewer `operands` than the operator takes.
    pub fn with_operands(&self, operands: &[Formula]) -> Formula {
        if self.kind().operands().zip(operands).all(|(old, new)| old.address() == new.address()) {
            return self.clone();
        }
        let operand = |index: usize| operands[index].clone();
        Formula::new(match self.kind() {
            Kind::True | Kind::False | Kind::Var(_) => return self.clone(),
            Kind::Not(_) => Kind::Not(operand(0)),
            Kind::Binary(connective, ..) => Kind::Binary(*connective, operand(0), operand(1)),
            Kind::Modal(modality, agent, _) => Kind::Modal(*modality, agent.clone(), operand(0)),
            Kind::Quantified(q, name, _) => Kind::Quantified(*q, name.clone(), operand(0)),
        })
    }

    /// Puts `replacement` for the free occurrences of `variable`. Bound variables are not renamed.
    pub fn substitute(&self, variable: &Name, replacement: &Formula) -> Formula {
        self.fold(|part, operands| match part.kind() {
            Kind::Var(name) if name == variable => replacement.clone(),
            Kind::Quantified(_, name, _) if name == variable => part.clone(),
            _ => part.with_operands(operands),
        })
    }

    /// The variables that occur, free or bound, in order of first occurrence.
    pub fn variables(&self) -> Vec<Name> {
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        self.fold(|part, _| {
            if let Kind::Var(name) = part.kind()
                && seen.insert(name)
            {
                names.push(name.clone());
            }
        });
        names
    }

    /// The variables with an occurrence that no quantifier binds, in order of first occurrence.
    ///
    /// ```
    /// let formula: uniterp_syntax::Formula = "(exists p q. p & q & r) | q".parse().unwrap();
    /// assert_eq!(formula.free_variables(), ["q".parse().unwrap(), "r".parse().unwrap()]);
    /// ```
    pub fn free_variables(&self) -> Vec<Name> {
        let mut variables = self.variables();
        if self.has_quantifier() {
            let free = self.free_names();
            variables.retain(|name| free.contains(name));
        }
        variables
    }

    /// The set of the free variables. Each part takes over the set of an operand, which is copied
    /// only if that operand is shared.
    fn free_names(&self) -> FxHashSet<&Name> {
        type Names<'a> = Rc<FxHashSet<&'a Name>>;
        /// A set of names that a part can take from an operand, without a copy, if nothing else
        /// uses that operand.
        struct Handed<'a>(Cell<Names<'a>>);
        impl Clone for Handed<'_> {
            fn clone(&self) -> Self {
                let names = self.0.take();
                self.0.set(names.clone());
                Self(Cell::new(names))
            }
        }
        let free = self.fold(|part, operands: &[Handed]| {
            let mut sets: Vec<Names> = operands.iter().map(|names| names.0.take()).collect();
            sets.sort_by_key(|names| names.len());
            let mut names = sets.pop().unwrap_or_default();
            if let Some(smaller) = sets.pop().filter(|smaller| !smaller.is_subset(&names)) {
                Rc::make_mut(&mut names).extend(smaller.iter());
            }
            match part.kind() {
                Kind::Var(name) => Rc::make_mut(&mut names).insert(name),
                Kind::Quantified(_, name, _) => Rc::make_mut(&mut names).remove(name),
                _ => false,
            };
            Handed(Cell::new(names))
        });
        Rc::unwrap_or_clone(free.0.into_inner())
    }

    /// The [`variables`](Self::variables) that are not among `names`.
    pub fn variables_outside(&self, names: &[Name]) -> Vec<Name> {
        let names: FxHashSet<&Name> = names.iter().collect();
        self.variables().into_iter().filter(|name| !names.contains(name)).collect()
    }

    /// The distinct subformulas, each after its own parts.
    pub fn subformulas(&self) -> Vec<Formula> {
        let mut seen: FxHashSet<Formula> = FxHashSet::default();
        let mut parts = Vec::new();
        self.fold(|part, operands| {
            // Equal operands are by now the same node, which makes the comparison shallow.
            let part = part.with_operands(operands);
            seen.get(&part).cloned().unwrap_or_else(|| {
                seen.insert(part.clone());
                parts.push(part.clone());
                part
            })
        });
        parts
    }

    /// The outermost run of like quantifiers, if there is one: its kind, what it binds, and its body.
    pub fn outer_block(&self) -> (Option<Quantifier>, Vec<Name>, &Formula) {
        let (mut block, mut variables, mut body) = (None, Vec::new(), self);
        while let Kind::Quantified(quantifier, name, inner) = body.kind()
            && *block.get_or_insert(*quantifier) == *quantifier
        {
            variables.push(name.clone());
            body = inner;
        }
        (block, variables, body)
    }

    /// The operands of the outermost conjunctions, left to right and without repeats.
    pub fn conjuncts(&self) -> Vec<Formula> {
        self.run_of(Connective::And)
    }

    /// The operands of the outermost disjunctions, left to right and without repeats.
    pub fn disjuncts(&self) -> Vec<Formula> {
        self.run_of(Connective::Or)
    }

    fn run_of(&self, connective: Connective) -> Vec<Formula> {
        let mut seen = FxHashSet::default();
        let mut operands = Vec::new();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            match part.kind() {
                _ if !seen.insert(part) => {}
                Kind::Binary(same, a, b) if *same == connective => pending.extend([b, a]),
                _ => operands.push(part.clone()),
            }
        }
        operands
    }

    /// Whether a quantifier occurs.
    pub fn has_quantifier(&self) -> bool {
        let found = |part: &Formula| matches!(part.kind(), Kind::Quantified(..));
        self.try_fold(|part, _| if found(part) { Err(()) } else { Ok(()) }).is_err()
    }

    /// The number of symbols in the formula's tree, brackets aside, up to `u64::MAX`.
    ///
    /// `a <-> b` counts as `(a -> b) & (b -> a)`. In a classical logic, `<>` and `~[]~` both count
    /// 1; in iSL and KM both count 3.
    pub fn size(&self, logic: Logic) -> u64 {
        // With each size goes how much of a `~[]~` the part starts with, read from the inside.
        let (size, _) = self.fold(|part, operands: &[(u64, u8)]| {
            let below = operands.iter().fold(0, |sum: u64, (size, _)| sum.saturating_add(*size));
            match (part.kind(), operands) {
                _ if below == u64::MAX => (below, 0),
                (Kind::Binary(Connective::Iff, ..), _) => {
                    (below.saturating_mul(2).saturating_add(3), 0)
                }
                (Kind::Modal(Modality::Diamond, ..), _) if !logic.is_classical() => {
                    (below.saturating_add(3), 0)
                }
                (Kind::Not(_), [(_, 2)]) if logic.is_classical() => (below - 1, 0),
                (Kind::Not(_), _) => (below + 1, 1),
                (Kind::Modal(Modality::Box, ..), [(_, 1)]) => (below + 1, 2),
                _ => (below + 1, 0),
            }
        });
        size
    }
}
