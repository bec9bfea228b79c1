//! Trying other orders of removal. A name often gets costly only because removing the others copies
//! its rules, and would have been cheap at the start.
//!
//! The work goes in rounds of two trials, which run side by side if there are threads. A trial's budget is
//! counted in steps, and the second counts only if the first has not finished. So the result is the same on
//! any number of threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::forgetter::Forgetter;
use crate::global::store::rules::Symbol;
use crate::workspace::Workspace;

/// A name that had to be put off this often goes first in the next order.
const COSTLY_LEVEL: u32 = 2;
/// At first, each order is followed until its next name has been put off this often.
const TRIAL_LEVEL: u32 = 3;
/// An order that looks ahead does so for this many last names.
const LAST_NAMES: usize = 6;
/// A result is large if it has this many times the symbols of the rules that went.
const LARGE: u64 = 3;
/// Other orders are tried for a large result only if it took fewer steps of work than this.
const LITTLE_WORK: u64 = 10_000_000;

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
    let mut best = fresh();
    best.begin(symbols, &[], TRIAL_LEVEL);
    best.work(TRIAL_LEVEL, report);
    let mut orders = Orders { space, fresh, symbols, early: Vec::new() };
    let mut has_news = orders.learn_from(&best);
    if best.agenda.left() == 0 {
        return orders.smaller_than(best);
    }
    let (mut level, mut is_first) = (TRIAL_LEVEL, true);
    while best.agenda.left() > 0 && !best.must_stop() {
        let _held = best.hold_memory();
        let reorder = |cancel| orders.reordered(level, cancel);
        let look_ahead = |cancel| orders.looking_ahead(level, cancel);
        let trials = if std::mem::take(&mut is_first) {
            orders.race(|cancel| has_news.then(|| reorder(cancel)), |it| Some(look_ahead(it)))
        } else {
            if best.is_stuck() && level >= LAST_LEVEL {
                break;
            }
            let mut deeper = best.clone();
            let other = |cancel| Some(if has_news { reorder(cancel) } else { look_ahead(cancel) });
            let trials = orders.race(
                move |_| {
                    deeper.make_room();
                    deeper.work(level + 1, &|_| {});
                    Some(deeper)
                },
                other,
            );
            level += 1;
            trials
        };
        has_news = false;
        for (trial, is_first) in trials.into_iter().flatten().zip([true, false]) {
            has_news |= orders.learn_from(&trial);
            let has_gone_on = is_first && level > TRIAL_LEVEL;
            if has_gone_on || rank(&trial) < rank(&best) {
                best = trial;
            }
        }
        report(best.agenda.left());
    }
    best
}

/// Beyond this level a budget is more than any machine gets through.
const LAST_LEVEL: u32 = 16;

fn rank(forgetter: &Forgetter) -> (usize, u64) {
    (forgetter.agenda.left(), forgetter.rules.size)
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
        let mut forgetter = self.start(&self.early, level, cancel);
        forgetter.work(level, &|_| {});
        forgetter
    }

    fn looking_ahead(&self, level: u32, cancel: Cancel) -> Forgetter<'a> {
        let mut forgetter = self.start(&[], level, cancel);
        forgetter.work_down_to(LAST_NAMES, level, &|_| {});
        if forgetter.agenda.left() <= LAST_NAMES { forgetter.look_ahead(level) } else { forgetter }
    }

    /// The results of two trials. There is none of the second if the first removes all names.
    fn race(
        &self,
        first: impl FnOnce(Cancel) -> Option<Forgetter<'a>> + Send,
        second: impl FnOnce(Cancel) -> Option<Forgetter<'a>> + Send,
    ) -> [Option<Forgetter<'a>>; 2] {
        let is_won = Cancel::default();
        let (first, second) = self.space.threads.both(
            || {
                let first = first(Cancel::default());
                is_won.store(first.as_ref().is_some_and(|it| it.agenda.left() == 0), Relaxed);
                first
            },
            || if is_won.load(Relaxed) { None } else { second(is_won.clone()) },
        );
        [first, second.filter(|_| !is_won.load(Relaxed))]
    }

    /// The `finished` forgetter, or if its result is large, one with a smaller result.
    fn smaller_than(mut self, finished: Forgetter<'a>) -> Forgetter<'a> {
        let [gone, new] = finished.balance();
        if new <= LARGE * gone || finished.rules.work.get() > LITTLE_WORK || self.symbols.len() < 2
        {
            return finished;
        }
        self.early.splice(..0, finished.most_swelling().filter(|it| self.symbols.contains(it)));
        let _held = finished.hold_memory();
        let (reordered, careful) = self.space.threads.both(
            || self.reordered(TRIAL_LEVEL, Cancel::default()),
            || self.looking_ahead(TRIAL_LEVEL, Cancel::default()),
        );
        [finished, reordered, careful].into_iter().min_by_key(rank).expect("there are three")
    }
}
