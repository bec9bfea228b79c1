//! A clause set that is changed in steps, each of which keeps its meaning on the variables that stay.

use super::literal::{Clause, Lit};
use super::store::{ClauseId, Store};

/// How many steps of propagation one question about a clause may take.
#[derive(Clone, Copy)]
pub enum Effort {
    Quick = 3000,
    Thorough = 20_000,
}

/// A variable that was removed by resolution.
pub struct Elimination {
    pub var: usize,
    /// Clauses in which the variable is negative. If it is made true wherever these allow, all its
    /// clauses hold.
    pub upper_bounds: Vec<ClauseId>,
}

/// One step. Beside the clauses that it `used`, those that it `added` are equivalent to those that
/// it `removed`; or to ∃ of the variable in them, if it `eliminated` one.
#[derive(Default)]
pub struct Change {
    pub eliminated: Option<Elimination>,
    pub removed: Vec<ClauseId>,
    pub added: Vec<ClauseId>,
    pub used: Vec<ClauseId>,
}

/// The order in which a clause's literals are tried. One can go only if those before it show that.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Ascending,
    Descending,
}

pub struct ClauseSet {
    pub store: Store,
    /// The steps so far, if they are recorded.
    pub changes: Option<Vec<Change>>,
    /// The variables whose clauses have changed since this list was last emptied.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    change: Change,
    /// The clauses of one literal whose value has not been put into the others yet.
    units: Vec<ClauseId>,
    empty: Option<ClauseId>,
}

impl ClauseSet {
    pub fn new(variables: usize, clauses: impl IntoIterator<Item = Clause>, records: bool) -> Self {
        let mut set = Self {
            store: Store::new(variables),
            changes: records.then(Vec::new),
            touched: Vec::new(),
            is_touched: vec![false; variables],
            change: Change::default(),
            units: Vec::new(),
            empty: None,
        };
        clauses.into_iter().for_each(|clause| set.add(clause));
        set.change = Change::default();
        set.commit(None);
        set
    }

    pub fn is_contradictory(&self) -> bool {
        self.empty.is_some()
    }

    /// The clauses that the set now has; if it is contradictory, just the empty one.
    pub fn clauses(&self) -> Vec<ClauseId> {
        self.empty.map_or_else(|| self.store.live().collect(), |empty| vec![empty])
    }

    pub fn take_touched(&mut self) -> Vec<usize> {
        self.touched.iter().for_each(|&var| self.is_touched[var] = false);
        std::mem::take(&mut self.touched)
    }

    fn touch(&mut self, id: ClauseId) {
        let vars = self.store.literals(id).iter().map(|lit| lit.var());
        self.touched
            .extend(vars.filter(|&var| !std::mem::replace(&mut self.is_touched[var], true)));
    }

    pub fn add(&mut self, clause: Clause) {
        let (length, id) = (clause.len(), self.store.add(clause));
        match length {
            0 => self.empty = Some(id),
            1 => self.units.push(id),
            _ => {}
        }
        self.touch(id);
        self.change.added.push(id);
    }

    pub fn remove(&mut self, id: ClauseId) {
        self.store.remove(id);
        self.touch(id);
        self.change.removed.push(id);
    }

    /// Notes that this step used the clauses from which the values of `literals` were propagated,
    /// and any `conflict` that those met.
    fn rely_on_reasons(&mut self, literals: &[Lit], conflict: Option<ClauseId>) {
        if self.changes.is_some() {
            self.change.used.extend(self.store.reasons(literals).into_iter().chain(conflict));
        }
    }

    /// Ends a step, and then puts the values of any new unit clauses into the others.
    pub fn commit(&mut self, eliminated: Option<Elimination>) {
        self.record(eliminated);
        while let Some(unit) = self.units.pop().filter(|_| !self.is_contradictory()) {
            if !self.store.is_live(unit) {
                continue;
            }
            let lit = self.store.literals(unit)[0];
            self.store
                .with(lit)
                .into_iter()
                .filter(|&id| id != unit)
                .for_each(|id| self.remove(id));
            for id in self.store.with(!lit) {
                self.remove(id);
                self.add(
                    self.store.literals(id).iter().copied().filter(|&it| it != !lit).collect(),
                );
            }
            self.change.used.push(unit);
            self.record(None);
        }
    }

    fn record(&mut self, eliminated: Option<Elimination>) {
        let mut change = Change { eliminated, ..std::mem::take(&mut self.change) };
        let is_change = !change.removed.is_empty() || !change.added.is_empty();
        if let Some(changes) = self.changes.as_mut().filter(|_| is_change) {
            change.used.sort_unstable();
            change.used.dedup();
            // A clause that this step has added was not there to be used before it.
            change.used.retain(|id| change.added.first().is_none_or(|first| id < first));
            changes.push(change);
        }
    }

    /// What `clause` says beyond the clauses other than `own`, as far as unit propagation tells:
    /// `None` if it follows from them, and otherwise those of its literals that it needs. This is
    /// known as vivification.
    pub fn vivified(
        &mut self,
        clause: &[Lit],
        own: Option<ClauseId>,
        effort: Effort,
    ) -> Option<Clause> {
        let stop_at = self.store.steps + effort as u64;
        let (mut needed, mut needless) = (Clause::new(), Vec::new());
        let mut verdict = None;
        for &lit in clause {
            if self.store.is_true(lit) {
                verdict = Some((Clause::from_slice(&[lit]), None));
            } else if self.store.is_true(!lit) {
                needless.push(lit);
            } else {
                needed.push(lit);
                let conflict = self.store.assume(!lit, own, stop_at);
                verdict = conflict.map(|id| (self.store.literals(id).clone(), Some(id)));
            }
            if verdict.is_some() {
                break;
            }
        }
        match &verdict {
            Some((literals, conflict)) => self.rely_on_reasons(literals, *conflict),
            None => self.rely_on_reasons(&needless, None),
        }
        self.store.backtrack();
        needed.sort_unstable();
        verdict.is_none().then_some(needed)
    }

    /// Drops the clause `id` if it follows from the others, or drops literals of it.
    pub fn simplify(&mut self, id: ClauseId, order: Order, effort: Effort) {
        let mut clause = self.store.literals(id).clone();
        if clause.len() < 2 || !self.store.is_live(id) {
            return;
        }
        if order == Order::Descending {
            clause.reverse();
        }
        match self.vivified(&clause, Some(id), effort) {
            Some(needed) if needed.len() == clause.len() => {}
            needed => {
                self.remove(id);
                needed.into_iter().for_each(|needed| self.add(needed));
                self.commit(None);
            }
        }
    }

    /// Adds the opposite of `lit`, if propagation from `lit` meets a conflict.
    /// Otherwise gives what `lit` implies, from which propagation meets none either.
    pub fn probe(&mut self, lit: Lit) -> Vec<Lit> {
        // A variable with a value has only its unit clause left.
        if self.store.count(!lit).1 < 2 {
            return Vec::new();
        }
        let stop_at = self.store.steps + Effort::Thorough as u64;
        let conflict = self.store.assume(lit, None, stop_at);
        if let Some(id) = conflict {
            self.rely_on_reasons(&self.store.literals(id).clone(), conflict);
        }
        let implied = if conflict.is_none() { self.store.trail().to_vec() } else { Vec::new() };
        self.store.backtrack();
        if conflict.is_some() {
            self.add(Clause::from_slice(&[!lit]));
            self.commit(None);
        }
        implied
    }
}
