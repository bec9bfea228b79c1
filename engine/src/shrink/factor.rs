//! Pulling common parts out by the distributive laws, and pushing them back in.

use rustc_hash::FxHashMap;

use crate::arena::{Agent, Arena, Id, Ids, Kind};
use crate::limits::with_stack;

/// How many operands one call may look at.
const FUEL: usize = 400_000;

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

/// Greedily factors every part of `formula`.
pub fn factor(arena: &Arena, formula: Id) -> Id {
    Factorer { arena, done: FxHashMap::default(), fuel: FUEL }.everywhere(formula)
}

struct Factorer<'a> {
    arena: &'a Arena,
    done: FxHashMap<Id, Id>,
    fuel: usize,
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
        while let Some(factored) = with_stack(|| self.pull_out_best(formula)) {
            formula = factored;
        }
        formula
    }

    fn pull_out_best(&mut self, formula: Id) -> Option<Id> {
        let arena = self.arena;
        let (parts, conjunction) = match arena.kind(formula) {
            Kind::And(parts) => (parts, true),
            Kind::Or(parts) if !arena.is_classical() => (parts, false),
            _ => return None,
        };
        let mut saving: FxHashMap<Common, u64> = FxHashMap::default();
        let mut best = None;
        for &part in parts {
            for common in self.offers(part, conjunction) {
                self.fuel = self.fuel.checked_sub(1)?;
                let each = match common {
                    Common::Box(_) | Common::Consequent(Id::FALSE) => 1,
                    Common::Disjunct(x) | Common::Conjunct(x) => {
                        arena.size(x) + u64::from(!arena.is_shorter_negated(x))
                    }
                    Common::Assumption(x) | Common::Consequent(x) => arena.size(x) + 1,
                };
                let saved = *saving.entry(common).and_modify(|saved| *saved += each).or_insert(0);
                if saved > best.map_or(0, |(most, _)| most) {
                    best = Some((saved, common));
                }
            }
        }
        let (_, common) = best?;
        let (sharing, others): (Ids, Ids) = parts
            .iter()
            .copied()
            .partition(|&part| self.offers(part, conjunction).contains(&common));
        let merged = self.merge(common, &sharing);
        let all = others.into_iter().chain([merged]);
        let factored = if conjunction { arena.and(all) } else { arena.or(all) };
        (arena.size(factored) <= arena.size(formula) && factored != formula).then_some(factored)
    }

    fn offers(&self, part: Id, conjunction: bool) -> smallvec::SmallVec<[Common; 6]> {
        let arena = self.arena;
        match (arena.kind(part), conjunction) {
            (Kind::And(parts), false) => parts.iter().map(|&x| Common::Conjunct(x)).collect(),
            (Kind::Or(parts), true) => parts.iter().map(|&x| Common::Disjunct(x)).collect(),
            (Kind::Box(agent, _), true) => smallvec::smallvec![Common::Box(*agent)],
            (Kind::Implies(a, b), true) => {
                let assumptions = arena.conjuncts(*a).into_iter().map(Common::Assumption);
                assumptions.chain([Common::Consequent(*b)]).collect()
            }
            _ => smallvec::SmallVec::new(),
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

/// Undoes factoring at the top of `formula`, giving a conjunction of rules of at most about
/// `room` symbols. A redundancy that the factored form hides may show in this one.
pub fn unfactor(arena: &Arena, formula: Id, room: u64) -> Id {
    let mut rules = Vec::new();
    let mut pending = std::collections::VecDeque::from_iter(arena.conjuncts(formula));
    let mut size = arena.size(formula);
    while let Some(rule) = pending.pop_front() {
        let pieces = split(arena, rule);
        let grown = (size + pieces.iter().map(|&piece| arena.size(piece) + 1).sum::<u64>())
            .saturating_sub(arena.size(rule));
        if pieces.len() > 1 && grown <= room {
            size = grown;
            pending.extend(pieces);
        } else {
            rules.push(rule);
        }
    }
    arena.and(rules)
}

/// Formulas whose conjunction is `rule`, by one distributive law.
fn split(arena: &Arena, rule: Id) -> Ids {
    let first_with = |parts: &Ids, open: &dyn Fn(Id) -> Ids| {
        let (index, pieces) = parts
            .iter()
            .map(|&part| open(part))
            .enumerate()
            .filter(|(_, pieces)| pieces.len() > 1)
            .max_by_key(|(index, _)| arena.size(parts[*index]))?;
        let mut others = parts.clone();
        others.remove(index);
        Some((others, pieces))
    };
    match arena.kind(rule) {
        Kind::And(parts) => parts.clone(),
        Kind::Box(agent, body) => {
            arena.conjuncts(*body).into_iter().map(|part| arena.boxed(*agent, part)).collect()
        }
        Kind::Or(parts) => {
            let open = |part| {
                if arena.is_modal(part) { split(arena, part) } else { arena.conjuncts(part) }
            };
            let (others, pieces) = first_with(parts, &open).unwrap_or_default();
            pieces
                .into_iter()
                .map(|piece| arena.or(others.iter().copied().chain([piece])))
                .collect()
        }
        &Kind::Implies(antecedent, consequent) => {
            let pieces = split(arena, consequent);
            if pieces.len() > 1 {
                return pieces.into_iter().map(|piece| arena.implies(antecedent, piece)).collect();
            }
            let assumptions = arena.conjuncts(antecedent);
            let (others, cases) =
                first_with(&assumptions, &|part| arena.disjuncts(part)).unwrap_or_default();
            let rule_for =
                |case| arena.implies(arena.and(others.iter().copied().chain([case])), consequent);
            cases.into_iter().map(rule_for).collect()
        }
        _ => Ids::new(),
    }
}
