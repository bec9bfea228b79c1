//! Unit propagation that tells which clauses a conflict rests on.

use rustc_hash::FxHashMap;
use varisat::{Lit, Var};

/// Clauses, each with a `Label`.
pub struct Propagator<Label> {
    /// The propagator's own number for each variable. These start from 0, however large the given
    /// ones are.
    own: FxHashMap<Var, Var>,
    given: Vec<Var>,
    /// The clauses. The first two literals of each are watched.
    clauses: Vec<(Vec<Lit>, Label)>,
    units: Vec<usize>,
    /// By the code of a literal: the clauses that watch it, each with a literal that would satisfy it.
    watches: Vec<Vec<(usize, Lit)>>,
    is_true: Vec<bool>,
    /// The literals that are true, each with the clause that made it so, unless it is assumed.
    trail: Vec<(Lit, Option<usize>)>,
    is_needed: Vec<bool>,
}

pub struct Conflict<Label> {
    /// The assumptions that the conflict rests on.
    pub assumed: Vec<Lit>,
    /// The clauses that become units, in turn, and then the one that is false. There are none if two
    /// assumptions are opposite.
    pub hints: Vec<Label>,
}

impl<Label: Copy> Propagator<Label> {
    pub fn new() -> Self {
        let (own, given, clauses, units, watches, is_true, trail, is_needed) = Default::default();
        Self { own, given, clauses, units, watches, is_true, trail, is_needed }
    }

    fn own(&mut self, lit: Lit) -> Lit {
        let own = self.own.entry(lit.var()).or_insert_with(|| {
            self.given.push(lit.var());
            self.watches.extend([Vec::new(), Vec::new()]);
            self.is_true.extend([false; 2]);
            self.is_needed.push(false);
            Var::from_index(self.given.len() - 1)
        });
        own.lit(lit.is_positive())
    }

    /// Adds `clause`, which must not be empty, or have a literal twice.
    pub fn add(&mut self, clause: &[Lit], label: Label) {
        let (clause, index) =
            (Vec::from_iter(clause.iter().map(|&lit| self.own(lit))), self.clauses.len());
        if let [a, b, ..] = clause[..] {
            self.watches[a.code()].push((index, b));
            self.watches[b.code()].push((index, a));
        } else {
            self.units.push(index);
        }
        self.clauses.push((clause, label));
    }

    /// The conflict that the `assumptions` lead to, if any.
    pub fn refute(&mut self, assumptions: &[Lit]) -> Option<Conflict<Label>> {
        let opposed = assumptions.iter().find(|&&lit| {
            let own = self.own(lit);
            !self.assign(own, None)
        });
        let conflict = match opposed {
            Some(&lit) => Some(Conflict { assumed: vec![lit, !lit], hints: Vec::new() }),
            None => self.propagate().map(|clause| self.explain(clause)),
        };
        self.trail.drain(..).for_each(|(lit, _)| self.is_true[lit.code()] = false);
        conflict
    }

    /// Makes `lit` true, and tells whether that was possible. It is not if `lit` is false.
    fn assign(&mut self, lit: Lit, reason: Option<usize>) -> bool {
        let is_possible = !self.is_true[(!lit).code()];
        if is_possible && !std::mem::replace(&mut self.is_true[lit.code()], true) {
            self.trail.push((lit, reason));
        }
        is_possible
    }

    /// Propagates, and gives a clause that becomes false, if one does.
    fn propagate(&mut self) -> Option<usize> {
        for position in 0..self.units.len() {
            let unit = self.units[position];
            if !self.assign(self.clauses[unit].0[0], Some(unit)) {
                return Some(unit);
            }
        }
        let (mut next, mut conflict) = (0, None);
        while let (Some(&(lit, _)), None) = (self.trail.get(next), conflict) {
            next += 1;
            let mut watching = std::mem::take(&mut self.watches[(!lit).code()]);
            watching.retain_mut(|(index, other)| {
                if conflict.is_some() || self.is_true[other.code()] {
                    return true;
                }
                let clause = &mut self.clauses[*index].0;
                if clause[0] == !lit {
                    clause.swap(0, 1);
                }
                *other = clause[0];
                if self.is_true[other.code()] {
                    return true;
                }
                if let Some(open) =
                    (2..clause.len()).find(|&at| !self.is_true[(!clause[at]).code()])
                {
                    clause.swap(1, open);
                    self.watches[clause[1].code()].push((*index, *other));
                    return false;
                }
                conflict = (!self.assign(*other, Some(*index))).then_some(*index);
                true
            });
            self.watches[(!lit).code()] = watching;
        }
        conflict
    }

    fn explain(&mut self, false_clause: usize) -> Conflict<Label> {
        let (clause, label) = &self.clauses[false_clause];
        clause.iter().for_each(|lit| self.is_needed[lit.index()] = true);
        let (mut assumed, mut hints) = (Vec::new(), vec![*label]);
        for &(lit, reason) in self.trail.iter().rev() {
            if !self.is_needed[lit.index()] {
                continue;
            }
            if let Some((clause, label)) = reason.map(|index| &self.clauses[index]) {
                clause.iter().for_each(|lit| self.is_needed[lit.index()] = true);
                hints.push(*label);
            } else {
                assumed.push(self.given[lit.index()].lit(lit.is_positive()));
            }
            self.is_needed[lit.index()] = false;
        }
        hints.reverse();
        Conflict { assumed, hints }
    }
}
