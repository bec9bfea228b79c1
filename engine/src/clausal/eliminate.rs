//! Removing variables by resolution, as Davis and Putnam do, the cheapest first. A resolvent is
//! added only with the literals that it needs, and only if the other clauses do not imply it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::literal::{Clause, Lit, clause, literals};
use super::reduce::{fix_variables, reduce};
use super::set::{ClauseSet, Effort, Elimination, Order};
use super::store::{ClauseId, Store};
use crate::Error;
use crate::workspace::Workspace;

/// A variable whose resolvents have more literals than this is left in.
const MOST_RESOLVENT_LITERALS: u64 = 500_000;
/// Likewise if it has more pairs of clauses than this, even if most give tautologies.
const MOST_PAIRS: usize = 2_000_000;
/// No variable whose removal may make the set larger is tried once that has this many literals
/// beyond twice its first size.
const ROOM: u64 = 50_000;
/// The whole set is reduced before a removal that may add this many literals, if it has grown by
/// half since that was last done.
const COSTLY: u64 = 500;

/// Removes the variables that are to go, by their number, and gives those that would cost too much.
/// From the step `stop_at` on, all do.
pub fn eliminate(
    space: &Workspace,
    set: &mut ClauseSet,
    goes: impl IntoIterator<Item = usize>,
    stop_at: u64,
) -> Result<Vec<usize>, Error> {
    let (room, mut held) = (2 * set.store.size() + ROOM, space.limits.hold(0));
    let mut queue = Queue::default();
    goes.into_iter().for_each(|var| queue.insert(&set.store, var));
    let (mut costly, mut reduce_at) = (Vec::new(), 0);
    // For each variable, how many clauses had been made when its own were last simplified.
    let mut simplified_at = FxHashMap::default();
    fix_variables(space, set);
    while !set.is_contradictory() {
        held.set(set.store.bytes());
        space.check_limits()?;
        set.take_touched().into_iter().for_each(|var| queue.update(&set.store, var));
        let Some(var) = queue.pop() else { return Ok(costly) };
        if set.store.steps > stop_at {
            costly.push(var);
            continue;
        }
        let pairs = Pairs::of(&mut set.store, var);
        let (before, size) = (pairs.own_literals(&set.store), set.store.size());
        let resolvents = pairs.resolvents(&set.store);
        let after = resolvents.as_ref().map_or(u64::MAX, |all| literals(all) as u64);
        let is_costly = after > before + COSTLY;
        let effort = if is_costly { Effort::Thorough } else { Effort::Quick };
        if is_costly && size >= reduce_at {
            reduce(space, set);
            reduce_at = set.store.size() * 3 / 2 + 1;
            queue.insert(&set.store, var);
        } else if after > before && simplified_at.get(&var) != Some(&set.store.next_id()) {
            pairs.clauses().for_each(|id| set.simplify(id, Order::Ascending, effort));
            simplified_at.insert(var, set.store.next_id());
            queue.insert(&set.store, var);
        } else if let Some(resolvents) = resolvents.filter(|_| after <= before || size <= room) {
            pairs.clauses().for_each(|id| set.remove(id));
            add_needed(space, set, resolvents, effort)?;
            set.commit(Some(Elimination { var, upper_bounds: pairs.upper_bounds() }));
        } else {
            costly.push(var);
        }
    }
    Ok(Vec::new())
}

fn add_needed(
    space: &Workspace,
    set: &mut ClauseSet,
    mut all: Vec<Clause>,
    effort: Effort,
) -> Result<(), Error> {
    all.sort_by_key(Clause::len);
    for some in all.chunks(64) {
        space.check_limits()?;
        for resolvent in some {
            if let Some(needed) = set.vivified(resolvent, None, effort) {
                set.add(needed);
            }
        }
    }
    Ok(())
}

/// The variables that are still to go, by how many literals their removal may add.
#[derive(Default)]
struct Queue {
    costs: FxHashMap<usize, i64>,
    order: BTreeSet<(i64, usize)>,
}

impl Queue {
    fn insert(&mut self, store: &Store, var: usize) {
        let [(positive, its_literals), (negative, their_literals)] =
            [true, false].map(|sign| store.count(Lit::new(var, sign)));
        let after = (its_literals - positive) * negative + (their_literals - negative) * positive;
        let cost = after as i64 - (its_literals + their_literals) as i64;
        self.costs.insert(var, cost);
        self.order.insert((cost, var));
    }

    fn update(&mut self, store: &Store, var: usize) {
        if let Some(&cost) = self.costs.get(&var) {
            self.order.remove(&(cost, var));
            self.insert(store, var);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let (_, var) = self.order.pop_first()?;
        self.costs.remove(&var);
        Some(var)
    }
}

/// The clauses of one variable: those in which it is positive, and those in which it is negative.
struct Pairs {
    var: usize,
    sides: [Vec<ClauseId>; 2],
    /// Those of them that define the variable, if any do.
    gate: Option<FxHashSet<ClauseId>>,
}

impl Pairs {
    fn of(store: &mut Store, var: usize) -> Self {
        let sides = [true, false].map(|sign| store.with(Lit::new(var, sign)));
        let pairs = Self { var, sides, gate: None };
        Self { gate: pairs.gate(store, 0).or_else(|| pairs.gate(store, 1)), ..pairs }
    }

    fn upper_bounds(&self) -> Vec<ClauseId> {
        let negative = self.sides[1].iter().copied();
        negative.filter(|id| self.gate.as_ref().is_none_or(|gate| gate.contains(id))).collect()
    }

    fn clauses(&self) -> impl Iterator<Item = ClauseId> {
        self.sides.iter().flatten().copied()
    }

    fn own_literals(&self, store: &Store) -> u64 {
        self.clauses().map(|id| store.literals(id).len() as u64).sum()
    }

    /// The clauses that define the variable or its negation as a conjunction, if any do: one on
    /// that `side`, and a binary one on the other for each of its further literals.
    fn gate(&self, store: &Store, side: usize) -> Option<FxHashSet<ClauseId>> {
        let others = |id| store.literals(id).iter().copied().filter(|lit| lit.var() != self.var);
        let binaries = self.sides[1 - side].iter().filter(|&&id| store.literals(id).len() == 2);
        let implied = FxHashMap::from_iter(binaries.flat_map(|&id| others(id).zip([id])));
        let with_converses =
            |id| others(id).map(|lit| implied.get(&!lit).copied()).chain([Some(id)]).collect();
        self.sides[side].iter().filter_map(|&id| with_converses(id)).min_by_key(FxHashSet::len)
    }

    /// The resolvents that are needed, unless they are too many. If the variable has a definition,
    /// those that put it into another clause imply the rest (Eén and Biere, 2005).
    fn resolvents(&self, store: &Store) -> Option<Vec<Clause>> {
        let [positive, negative] = &self.sides;
        let groups = match &self.gate {
            Some(gate) => {
                let [(a, b), (c, d)] = [positive, negative]
                    .map(|side| side.iter().partition::<Vec<_>, _>(|id| gate.contains(id)));
                vec![(a, d), (b, c)]
            }
            None => vec![(positive.clone(), negative.clone())],
        };
        if groups.iter().map(|(a, b)| a.len() * b.len()).sum::<usize>() > MOST_PAIRS {
            return None;
        }
        let (mut resolvents, mut total) = (Vec::new(), 0);
        for (&a, &b) in groups
            .iter()
            .flat_map(|(a, b)| a.iter().flat_map(|a| b.iter().zip(std::iter::repeat(a))))
        {
            let both = store.literals(a).iter().chain(store.literals(b));
            if let Some(resolvent) = clause(both.copied().filter(|lit| lit.var() != self.var)) {
                total += resolvent.len() as u64;
                resolvents.push(resolvent);
            }
            if total > MOST_RESOLVENT_LITERALS {
                return None;
            }
        }
        Some(resolvents)
    }
}
