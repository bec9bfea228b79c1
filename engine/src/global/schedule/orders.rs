//! Trying other orders of removal. A name often gets costly only because removing the others copies
//! its rules, and would have been cheap at the start.
//!
//! The work goes in rounds of two trials, which run side by side if there are threads. A trial's budget is
//! counted in steps, and the second counts only if the first has not finished. So the result is the same on
//! any number of threads.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::forgetter::Forgetter;
use crate::global::store::rules::Symbol;
use crate::workspace::Workspace;

/// A name that had to be put off this often goes first in the next order.
const COSTLY_LEVEL: u32 = 2;
/// At first, each order is followed until its next name has been put off this often.
const TRIAL_LEVEL: u32 = 3;
/// Beyond this level a budget is more than any machine gets through.
const LAST_LEVEL: u32 = 16;
/// An order that looks ahead does so for this many last names.
const LAST_NAMES: usize = 6;
/// A result is large if it has this many times the symbols of the rules that went.
const LARGE: u64 = 3;
/// After this many steps of work, a hasty trial starts beside the first.
const MUCH_WORK: u64 = 10_000_000;
/// Other orders are tried for a large result only if it took fewer steps of work than this.
const LITTLE_WORK: u64 = 4_000_000;

/// Gives a forgetter that has not removed anything yet.
pub type Fresh<'f, 'a> = &'f (dyn Fn() -> Forgetter<'a> + Sync);

/// Removes the `symbols` in several orders, and gives the forgetter that got furthest. `report` is told
/// how many names are left.
pub fn remove<'a>(
    space: &'a Workspace,
    fresh: Fresh<'_, 'a>,
    symbols: &[Symbol],
    report: &dyn Fn(usize),
) -> Forgetter<'a> {
    let fewest = Cell::new(usize::MAX);
    let report = &|left: usize| report(fewest.replace(fewest.get().min(left)).min(left));
    let orders = Orders { space, fresh, symbols, early: Vec::new() };
    let mut best = orders.start(&[], TRIAL_LEVEL, Cancel::default());
    best.work_until(|it| it.rules.work.get() > MUCH_WORK, TRIAL_LEVEL, report);
    if best.agenda.left() == 0 {
        return orders.smaller_than(best);
    }
    if best.rules.work.get() > MUCH_WORK {
        best = orders.beside_haste(best, report);
    }
    orders.until_finished(best, report)
}

fn continued<'a>(mut trial: Forgetter<'a>, level: u32, report: &dyn Fn(usize)) -> Forgetter<'a> {
    trial.work(level, report);
    trial
}

/// The first of the `trials` with the fewest names left, and then the smallest rules.
fn least<'a>(trials: impl IntoIterator<Item = Forgetter<'a>>) -> Forgetter<'a> {
    trials.into_iter().min_by_key(|it| (it.agenda.left(), it.rules.size)).expect("there is a trial")
}

struct Orders<'f, 'a> {
    space: &'a Workspace,
    fresh: Fresh<'f, 'a>,
    symbols: &'f [Symbol],
    /// The names that go first in the next order.
    early: Vec<Symbol>,
}

/// Is set when a trial is no longer wanted.
type Cancel = Arc<AtomicBool>;

impl<'a> Orders<'_, 'a> {
    /// Has the names that were costly in this `trial` go first. Tells whether any is new.
    fn learn_from(&mut self, trial: &Forgetter) -> bool {
        let levels = trial.levels.iter().map(|(&symbol, &level)| (level, symbol));
        let mut costly = Vec::from_iter(levels.filter(|&(level, _)| level >= COSTLY_LEVEL));
        costly.retain(|(_, symbol)| !self.early.contains(symbol));
        costly.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
        self.early.extend(costly.iter().map(|&(_, symbol)| symbol));
        !costly.is_empty()
    }

    /// A forgetter that has tried the `early` names.
    fn start(&self, early: &[Symbol], level: u32, cancel: Cancel) -> Forgetter<'a> {
        let mut forgetter = (self.fresh)();
        forgetter.rules.is_cancelled = cancel;
        forgetter.begin(self.symbols, early, level);
        forgetter
    }

    fn reordered(&self, level: u32, cancel: Cancel) -> Forgetter<'a> {
        continued(self.start(&self.early, level, cancel), level, &|_| {})
    }

    fn looking_ahead(&self, level: u32, cancel: Cancel) -> Forgetter<'a> {
        let mut forgetter = self.start(&[], level, cancel);
        forgetter.work_until(|it| it.agenda.left() <= LAST_NAMES, level, &|_| {});
        if forgetter.agenda.left() <= LAST_NAMES { forgetter.look_ahead(level) } else { forgetter }
    }

    /// The results of two trials. There is none of the second if the first removes all names.
    fn race(
        &self,
        first: impl FnOnce() -> Forgetter<'a>,
        second: impl FnOnce(Cancel) -> Forgetter<'a> + Send,
    ) -> (Forgetter<'a>, Option<Forgetter<'a>>) {
        let is_won = Cancel::default();
        let (first, second) = self.space.threads.beside(
            || {
                let first = first();
                is_won.store(first.agenda.left() == 0, Relaxed);
                first
            },
            || (!is_won.load(Relaxed)).then(|| second(is_won.clone())),
        );
        (first, second.filter(|_| !is_won.load(Relaxed)))
    }

    /// Goes on with the `first` trial, and with a hasty copy of it.
    fn beside_haste(&self, first: Forgetter<'a>, report: &dyn Fn(usize)) -> Forgetter<'a> {
        let mut hasty = first.clone();
        let in_haste = move |cancel| {
            (hasty.is_hasty, hasty.rules.is_cancelled) = (true, cancel);
            continued(hasty, TRIAL_LEVEL, &|_| {})
        };
        let (first, second) = self.race(|| continued(first, TRIAL_LEVEL, report), in_haste);
        second.filter(|it| it.agenda.left() == 0).unwrap_or(first)
    }

    /// Tries other orders, and larger budgets for the `best` so far, until all names have gone or a limit is
    /// near.
    fn until_finished(mut self, mut best: Forgetter<'a>, report: &dyn Fn(usize)) -> Forgetter<'a> {
        let is_over = |best: &Forgetter| best.agenda.left() == 0 || best.must_stop();
        if is_over(&best) {
            return best;
        }
        self.learn_from(&best);
        let held = best.hold_memory();
        let reordered = || self.reordered(TRIAL_LEVEL, Cancel::default());
        let (first, second) = self.race(reordered, |it| self.looking_ahead(TRIAL_LEVEL, it));
        let mut has_news = self.learn_from(&first);
        best = least([best, first].into_iter().chain(second));
        drop(held);
        for level in TRIAL_LEVEL..LAST_LEVEL {
            if is_over(&best) {
                break;
            }
            let _held = best.hold_memory();
            let other = |cancel| match has_news {
                true => self.reordered(level, cancel),
                false => self.looking_ahead(level + 1, cancel),
            };
            let (first, second) = self.race(|| continued(best, level + 1, report), other);
            has_news =
                self.learn_from(&first) | second.as_ref().is_some_and(|it| self.learn_from(it));
            best = least([first].into_iter().chain(second));
        }
        best
    }

    /// The `finished` forgetter, or if its result is large, one with a smaller result.
    fn smaller_than(mut self, finished: Forgetter<'a>) -> Forgetter<'a> {
        let [gone, new] = finished.balance();
        if new <= LARGE * gone || finished.rules.work.get() > LITTLE_WORK || self.symbols.len() < 2
        {
            return finished;
        }
        self.learn_from(&finished);
        self.early.splice(..0, finished.most_swelling().filter(|it| self.symbols.contains(it)));
        let _held = finished.hold_memory();
        let (reordered, careful) = self.space.threads.both(
            || self.reordered(TRIAL_LEVEL, Cancel::default()),
            || self.looking_ahead(TRIAL_LEVEL, Cancel::default()),
        );
        least([finished, reordered, careful])
    }
}
