//! Removing the last few names with care. Each is tried on its own and its result is simplified, and the
//! name that leaves the least goes. What a step seems to cost says little about what is left of it then.

use rustc_hash::FxHashSet;

use super::Forgetter;
use crate::global::store::rules::Symbol;

impl Forgetter<'_> {
    /// Removes names for as long as one goes with the budget of this `level`.
    pub fn look_ahead(mut self, level: u32) -> Self {
        // A name that is in the queue is not joined with others that need helpers.
        for symbol in self.agenda.pending() {
            self.agenda.finish(symbol);
            self.agenda.push(symbol, 0, &self.rules);
        }
        loop {
            let _held = [self.hold_memory(), self.hold_memory()];
            let pending = self.agenda.pending().into_iter().take_while(|_| !self.must_stop());
            let results = pending.filter_map(|symbol| self.without(symbol, level));
            match results.min_by_key(|it| it.rules.size) {
                Some(best) => self = best,
                None => return self,
            }
        }
    }

    fn without(&self, symbol: Symbol, level: u32) -> Option<Self> {
        let mut next = self.clone();
        next.agenda.take(symbol);
        next.try_to_remove(symbol, level, true);
        let added = next.steps.get(self.steps.len())?.added.clone();
        next.simplifier.start_afresh();
        next.tidy_these(added, &FxHashSet::default());
        Some(next)
    }
}
