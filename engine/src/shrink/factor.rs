//! Pulling common parts out by the distributive laws.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::arena::{Agent, Arena, Id, Ids, Kind};
use crate::limits::with_stack;

/// How many operands one call may look at, for each symbol of the formula.
const FUEL_PER_SYMBOL: u64 = 200;
const MOST_FUEL: u64 = 4_000_000;

/// What several operands of a conjunction or disjunction can have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Common {
    /// `(x ∨ a) ∧ (x ∨ b) = x ∨ (a ∧ b)`
    Disjunct(Id),
    /// `(x ∧ a) ∨ (x ∧ b) = x ∧ (a ∨ b)`
    Conjunct(Id),
    /// `(x → a) ∧ (x → b) = x → a ∧ b`
    Assumption(Id),
    /// `(a → x) ∧ (b → x) = a ∨ b → x`
    Consequent(Id),
    /// `□a ∧ □b = □(a ∧ b)`
    Box(Agent),
}

impl Common {
    /// The symbols that are saved for each operand after the first.
    fn saving(self, arena: &Arena) -> u64 {
        match self {
            Common::Box(_) | Common::Consequent(Id::FALSE) => 1,
            Common::Disjunct(x) | Common::Conjunct(x) => {
                arena.size(x) + u64::from(!arena.is_shorter_negated(x))
            }
            Common::Assumption(x) | Common::Consequent(x) => arena.size(x) + 1,
        }
    }
}

type Group = (Common, SmallVec<[usize; 4]>);

/// Greedily factors every part of `formula`.
pub fn factor(arena: &Arena, formula: Id) -> Id {
    let fuel = MOST_FUEL.min(FUEL_PER_SYMBOL * arena.size(formula));
    Factorer { arena, done: FxHashMap::default(), fuel }.everywhere(formula)
}

/// Factors `formula` at its root only.
pub fn factor_root(arena: &Arena, formula: Id) -> Id {
    Factorer { arena, done: FxHashMap::default(), fuel: MOST_FUEL }.at_root(formula)
}

struct Factorer<'a> {
    arena: &'a Arena,
    done: FxHashMap<Id, Id>,
    fuel: u64,
}

impl Factorer<'_> {
    fn everywhere(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        if arena.size(formula) < 5 || self.fuel == 0 {
            return formula;
        }
        if formula.is_negated() {
            return self.everywhere(formula.flipped()).flipped();
        }
        if let Some(&result) = self.done.get(&formula) {
            return result;
        }
        let result = with_stack(|| {
            let below = arena.map_operands(formula, |part| self.everywhere(part));
            self.at_root(below)
        });
        self.done.insert(formula, result);
        result
    }

    fn at_root(&mut self, mut formula: Id) -> Id {
        if formula.is_negated() && !formula.is_constant() {
            return self.at_root(formula.flipped()).flipped();
        }
        while let Some(factored) = with_stack(|| self.pull_out(formula)) {
            formula = factored;
        }
        formula
    }

    /// Factors out the common part that saves most, then the one that saves most among the other
    /// operands, and so on.
    fn pull_out(&mut self, formula: Id) -> Option<Id> {
        let arena = self.arena;
        let (parts, conjunction) = match arena.kind(formula) {
            Kind::And(parts) => (parts, true),
            Kind::Or(parts) if !arena.is_classical() => (parts, false),
            _ => return None,
        };
        let mut groups = self.groups(parts, conjunction)?;
        let merit = |common: Common, sharing: &[usize]| {
            (common.saving(arena) * (sharing.len() as u64 - 1), Reverse(sharing[sharing.len() - 1]))
        };
        let mut queue = BinaryHeap::from_iter(
            groups.iter().enumerate().map(|(at, (common, all))| (merit(*common, all), Reverse(at))),
        );
        let (mut merged, mut is_merged) = (Ids::new(), vec![false; parts.len()]);
        while let Some((before, Reverse(at))) = queue.pop() {
            let (common, sharing) = &mut groups[at];
            sharing.retain(|index| !is_merged[*index]);
            if sharing.len() < 2 {
                continue;
            }
            if merit(*common, sharing) < before {
                queue.push((merit(*common, sharing), Reverse(at)));
                continue;
            }
            sharing.iter().for_each(|&index| is_merged[index] = true);
            merged.push(self.merge(*common, &Ids::from_iter(sharing.iter().map(|&i| parts[i]))));
        }
        let others = parts.iter().zip(is_merged).filter(|(_, merged)| !merged).map(|(&id, _)| id);
        let all = others.chain(merged);
        let factored = if conjunction { arena.and(all) } else { arena.or(all) };
        (arena.size(factored) <= arena.size(formula) && factored != formula).then_some(factored)
    }

    /// What two or more of `parts` have in common, with their positions; `None` if nothing.
    fn groups(&mut self, parts: &[Id], conjunction: bool) -> Option<Vec<Group>> {
        let mut groups: Vec<Group> = Vec::new();
        let mut seen: FxHashMap<Common, (usize, Option<usize>)> = FxHashMap::default();
        for (index, &part) in parts.iter().enumerate() {
            for common in self.offers(part, conjunction) {
                self.fuel = self.fuel.checked_sub(1)?;
                let (first, group) = seen.entry(common).or_insert((index, None));
                if *first != index {
                    let at = *group.get_or_insert_with(|| {
                        groups.push((common, SmallVec::from_slice(&[*first])));
                        groups.len() - 1
                    });
                    groups[at].1.push(index);
                }
            }
        }
        (!groups.is_empty()).then_some(groups)
    }

    fn offers(&self, part: Id, conjunction: bool) -> SmallVec<[Common; 6]> {
        let arena = self.arena;
        match (arena.kind(part), conjunction) {
            (Kind::And(parts), false) => parts.iter().map(|&x| Common::Conjunct(x)).collect(),
            (Kind::Or(parts), true) => parts.iter().map(|&x| Common::Disjunct(x)).collect(),
            (Kind::Box(agent, _), true) => smallvec::smallvec![Common::Box(*agent)],
            (Kind::Implies(a, b), true) => {
                let assumptions = arena.conjuncts(*a).into_iter().map(Common::Assumption);
                assumptions.chain([Common::Consequent(*b)]).collect()
            }
            _ => SmallVec::new(),
        }
    }

    fn merge(&mut self, common: Common, sharing: &[Id]) -> Id {
        let arena = self.arena;
        let without = |parts: Ids, x: Id| parts.into_iter().filter(move |&part| part != x);
        let rests = sharing.iter().map(|&part| match common {
            Common::Disjunct(x) => arena.or(without(arena.disjuncts(part), x)),
            Common::Conjunct(x) => arena.and(without(arena.conjuncts(part), x)),
            Common::Assumption(x) => {
                let (antecedent, consequent) = arena.as_implication(part);
                arena.implies(arena.and(without(arena.conjuncts(antecedent), x)), consequent)
            }
            Common::Consequent(_) | Common::Box(_) => arena.kind(part).operands()[0],
        });
        match common {
            Common::Disjunct(x) => arena.or([x, self.at_root(arena.and(rests))]),
            Common::Conjunct(x) => arena.and([x, self.at_root(arena.or(rests))]),
            Common::Assumption(x) => arena.implies(x, self.at_root(arena.and(rests))),
            Common::Consequent(x) => arena.implies(self.at_root(arena.or(rests)), x),
            Common::Box(agent) => arena.boxed(agent, self.at_root(arena.and(rests))),
        }
    }
}
