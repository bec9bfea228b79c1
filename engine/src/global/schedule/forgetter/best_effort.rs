//! Removing every name: exactly while that is cheap, and otherwise by weakening. What is cheap is told by
//! counting symbols and steps, so the result does not depend on the machine.

use super::{Forgetter, Plan};
use crate::arena::Id;
use crate::global::remove::attempt::Replacement;
use crate::global::remove::translation::Translation;
use crate::global::remove::weakening;
use crate::global::store::rules::Symbol;

/// The rules may grow to this many times the size of the theory.
const GROWTH: u64 = 3;
/// The steps of [work](crate::global::store::rules::Rules::work) after which a name gets only one attempt.
const AMPLE_WORK: u64 = 100_000_000;
/// The steps of work after which a name gets no attempt, and no rule is simplified.
const MOST_WORK: u64 = 250_000_000;
/// Until then, a name may be put off this often.
const LAST_LEVEL: u32 = 3;

impl Forgetter<'_> {
    /// Removes all the `symbols` from the rules of a theory of this `size`. `report` is told how many are
    /// left.
    pub fn remove_all(mut self, symbols: &[Symbol], size: u64, report: &dyn Fn(usize)) -> Self {
        self.room = self.room.min(size.saturating_mul(GROWTH).max(self.rules.size));
        self.simplifier.most_work = MOST_WORK;
        self.begin(symbols, &[], 0);
        while let Some((symbol, level, with_helpers)) = self.agenda.next(&self.rules) {
            if self.must_stop() {
                break;
            }
            report(self.agenda.left());
            self.agenda.take(symbol);
            self.is_hasty = self.rules.work.get() > AMPLE_WORK;
            let is_affordable = match self.rules.work.get() {
                ..AMPLE_WORK => level <= LAST_LEVEL,
                AMPLE_WORK..MOST_WORK => level == 0,
                _ => false,
            };
            if is_affordable {
                self.try_to_remove(symbol, level, with_helpers);
            }
            if !is_affordable || self.shelved.pop().is_some() {
                self.weaken(symbol);
            }
        }
        self.drop_the_rest(symbols);
        self
    }

    fn weaken(&mut self, symbol: Symbol) {
        let old = self.rules.mentioning([symbol]);
        let new = match symbol {
            Symbol::Class(class) => weakening::class(self.rules.arena, class, &old, &self.helpers),
            Symbol::Role(role) => weakening::role(&self.rules, role, &old),
        };
        self.give_up(vec![symbol], old, new);
    }

    /// Removes, all at once, those of the `symbols` that a limit has left.
    fn drop_the_rest(&mut self, symbols: &[Symbol]) {
        let is_left = |symbol: Symbol| self.agenda.is_pending(symbol);
        let left = Vec::from_iter(symbols.iter().copied().filter(|&symbol| is_left(symbol)));
        if !left.is_empty() {
            let old = self.rules.mentioning(left.iter().copied());
            let weaker = |&rule| weakening::without_names(self.rules.arena, rule, is_left);
            let new = old.iter().map(weaker).collect();
            self.give_up(left, old, new);
        }
    }

    fn give_up(&mut self, symbols: Vec<Symbol>, old: Vec<Id>, rules: Vec<Id>) {
        self.given_up.extend(symbols.iter().filter(|_| !old.is_empty()));
        let translation = Translation { old, ..Translation::default() };
        self.carry_out(Plan {
            symbols,
            translation,
            replacement: Replacement { rules, ..Replacement::default() },
        });
    }
}
