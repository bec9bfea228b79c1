//! Trying other orders of removal. A name often gets costly only because removing the others copies
//! its rules, and would have been cheap at the start.

use std::cell::Cell;

use super::forgetter::Forgetter;
use crate::global::store::rules::Symbol;

const ORDERS: usize = 3;
/// A name that had to be put off this often goes first in the next order.
const COSTLY_LEVEL: u32 = 2;
const EARLY_LEVEL: u32 = 3;
/// Each order is followed until its next name has been put off this often. Only the best order goes
/// on beyond that.
const TRIAL_LEVEL: u32 = 3;

/// Removes the `symbols` in several orders, each with a `fresh` forgetter, and gives the forgetter
/// that got furthest. `report` is told how many names are left.
pub fn remove<'a>(
    fresh: &dyn Fn() -> Forgetter<'a>,
    symbols: &[Symbol],
    report: &dyn Fn(usize),
) -> Forgetter<'a> {
    let fewest = Cell::new(usize::MAX);
    let report = |left: usize| report(fewest.replace(fewest.get().min(left)).min(left));
    let rank = |forgetter: &Forgetter| (forgetter.agenda.left(), forgetter.rules.size);
    let mut best = fresh();
    let mut early = Vec::new();
    let try_order = |forgetter: &mut Forgetter, early: &mut Vec<Symbol>| {
        forgetter.begin(symbols, early, EARLY_LEVEL);
        forgetter.work(TRIAL_LEVEL, &report);
        let is_dear =
            |(symbol, level): &(&Symbol, &u32)| **level >= COSTLY_LEVEL && !early.contains(symbol);
        let mut costly = Vec::from_iter(
            forgetter.levels.iter().filter(is_dear).map(|(&symbol, &level)| (level, symbol)),
        );
        costly.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
        early.extend(costly.iter().map(|&(_, symbol)| symbol));
        !costly.is_empty()
    };
    let mut has_news = try_order(&mut best, &mut early);
    for _ in 1..ORDERS {
        if !has_news || best.agenda.left() == 0 || best.must_stop() {
            break;
        }
        let _held = best.hold_memory();
        let mut other = fresh();
        has_news = try_order(&mut other, &mut early);
        if rank(&other) < rank(&best) {
            best = other;
        }
    }
    best.work(u32::MAX, &report);
    best
}
