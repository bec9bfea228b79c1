//! The order in which names are tried: the cheapest first. One that exceeds its budget is tried
//! again later, at the next *level*, which has a larger budget.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::global::store::rules::{Rules, Symbol};

/// A name's level, which is how often it has been put off, and then its cost. The cost includes the
/// size of its rules, so that a long chain of classes is joined in halves.
type Priority = (u32, (i64, i64));

/// A name that has been put off more often than this counts as costly.
const COSTLY: u32 = 3;

#[derive(Clone, Default)]
pub struct Agenda {
    queue: BTreeSet<(Priority, Symbol)>,
    /// The names that are still to go. Those that are not in the queue have no priority.
    pending: FxHashMap<Symbol, Option<Priority>>,
    /// The names whose removal would need helpers, each with its level, and whether its rules have
    /// changed since it was tried.
    cyclic: BTreeMap<Symbol, (u32, bool)>,
}

impl Agenda {
    pub fn push(&mut self, symbol: Symbol, level: u32, rules: &Rules) {
        let cost = match symbol {
            // Without it, its classes are that much easier.
            Symbol::Role(_) => (i64::MIN, 0),
            Symbol::Class(class) => rules.cost(class),
        };
        if let Some(Some(old)) = self.pending.insert(symbol, Some((level, cost))) {
            self.queue.remove(&(old, symbol));
        }
        self.queue.insert(((level, cost), symbol));
    }

    /// The next name, its level, and whether it may now leave helpers.
    ///
    /// A cycle often ends when other names go, so names that need helpers wait for all that are not
    /// costly.
    pub fn next(&mut self, rules: &Rules) -> Option<(Symbol, u32, bool)> {
        let first_level =
            |agenda: &Self| agenda.queue.first().map_or(u32::MAX, |((level, _), _)| *level);
        if first_level(self) > COSTLY {
            for (symbol, (level, has_changed)) in std::mem::take(&mut self.cyclic) {
                if has_changed {
                    self.push(symbol, level, rules)
                } else {
                    self.set_aside(symbol, level)
                }
            }
            let cheapest =
                self.cyclic.iter().map(|(&symbol, &(level, _))| (level.max(COSTLY), symbol)).min();
            if let Some((level, symbol)) = cheapest.filter(|&(level, _)| level < first_level(self))
            {
                return Some((symbol, level, true));
            }
        }
        self.queue.first().map(|&((level, _), symbol)| (symbol, level, false))
    }

    /// Takes `symbol` out of the queue. It stays pending.
    pub fn take(&mut self, symbol: Symbol) {
        if let Some(priority) = self.pending.get_mut(&symbol).and_then(Option::take) {
            self.queue.remove(&(priority, symbol));
        }
    }

    /// Notes that the rules of `symbol` have changed, which may have made it cheaper.
    pub fn touch(&mut self, symbol: Symbol, rules: &Rules) {
        if let Some(&Some((level, cost))) = self.pending.get(&symbol) {
            let has_shrunk = matches!(symbol, Symbol::Class(class) if rules.cost(class).0 < cost.0);
            self.push(symbol, level.saturating_sub(has_shrunk.into()), rules);
        } else if let Some((_, changed)) = self.cyclic.get_mut(&symbol) {
            *changed = true;
        }
    }

    pub fn set_aside(&mut self, symbol: Symbol, level: u32) {
        self.cyclic.insert(symbol, (level, false));
    }

    /// Leaves `symbol` pending, but does not try it until it is pushed again.
    pub fn shelve(&mut self, symbol: Symbol) {
        self.cyclic.remove(&symbol);
    }

    pub fn is_cyclic(&self, symbol: Symbol) -> bool {
        self.cyclic.contains_key(&symbol)
    }

    pub fn is_pending(&self, symbol: Symbol) -> bool {
        self.pending.contains_key(&symbol)
    }

    /// Whether `symbol` is pending, but neither in the queue nor among the cyclic names.
    pub fn is_idle(&self, symbol: Symbol) -> bool {
        self.pending.get(&symbol) == Some(&None) && !self.is_cyclic(symbol)
    }

    pub fn finish(&mut self, symbol: Symbol) {
        self.take(symbol);
        self.pending.remove(&symbol);
        self.cyclic.remove(&symbol);
    }

    /// The names that are still to go, in their own order.
    pub fn pending(&self) -> Vec<Symbol> {
        let mut all = Vec::from_iter(self.pending.keys().copied());
        all.sort_unstable();
        all
    }

    pub fn left(&self) -> usize {
        self.pending.len()
    }
}
