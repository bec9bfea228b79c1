//! The order in which names are tried: the cheapest first, and one that proves dear again later.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::rules::{Rules, Symbol};

/// How often the name has been put off, and how many more rules there may be without it.
type Priority = (u32, i64);

#[derive(Default)]
pub struct Agenda {
    queue: BTreeSet<(Priority, Symbol)>,
    /// The names that are still to go. Those that are not in the queue have no priority.
    pending: FxHashMap<Symbol, Option<Priority>>,
    /// Those that would need helpers, with their level, and whether their rules have changed since.
    cyclic: BTreeMap<Symbol, (u32, bool)>,
}

impl Agenda {
    pub fn push(&mut self, symbol: Symbol, level: u32, rules: &Rules) {
        let growth = match symbol {
            // Without it, its classes are that much easier.
            Symbol::Role(_) => i64::MIN,
            Symbol::Class(class) => rules.growth(class),
        };
        if let Some(Some(old)) = self.pending.insert(symbol, Some((level, growth))) {
            self.queue.remove(&(old, symbol));
        }
        self.queue.insert(((level, growth), symbol));
    }

    /// The next name and its level. It stays pending.
    pub fn pop(&mut self, rules: &Rules) -> Option<(Symbol, u32)> {
        if self.queue.is_empty() {
            let (changed, rest) = std::mem::take(&mut self.cyclic)
                .into_iter()
                .partition(|(_, (_, changed))| *changed);
            let changed: BTreeMap<_, _> = changed;
            self.cyclic = rest;
            changed.into_iter().for_each(|(symbol, (level, _))| self.push(symbol, level, rules));
        }
        let ((level, _), symbol) = self.queue.pop_first()?;
        self.pending.insert(symbol, None);
        Some((symbol, level))
    }

    /// Notes that the rules of `symbol` have changed, which may have made it cheaper.
    pub fn touch(&mut self, symbol: Symbol, rules: &Rules) {
        if let Some(&Some((level, growth))) = self.pending.get(&symbol) {
            let has_shrunk = matches!(symbol, Symbol::Class(class) if rules.growth(class) < growth);
            self.push(symbol, level.saturating_sub(has_shrunk.into()), rules);
        } else if let Some((_, changed)) = self.cyclic.get_mut(&symbol) {
            *changed = true;
        }
    }

    pub fn set_aside(&mut self, symbol: Symbol, level: u32) {
        self.cyclic.insert(symbol, (level, false));
    }

    pub fn first_cyclic(&self) -> Option<Symbol> {
        self.cyclic.keys().next().copied()
    }

    pub fn is_cyclic(&self, symbol: Symbol) -> bool {
        self.cyclic.contains_key(&symbol)
    }

    pub fn is_pending(&self, symbol: Symbol) -> bool {
        self.pending.contains_key(&symbol)
    }

    /// Whether it is pending, but neither in the queue nor set aside.
    pub fn is_idle(&self, symbol: Symbol) -> bool {
        self.pending.get(&symbol) == Some(&None) && !self.is_cyclic(symbol)
    }

    pub fn finish(&mut self, symbol: Symbol) {
        self.pending.remove(&symbol);
        self.cyclic.remove(&symbol);
    }

    pub fn left(&self) -> usize {
        self.pending.len()
    }
}
