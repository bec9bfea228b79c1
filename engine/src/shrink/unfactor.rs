//! Multiplying out by the distributive laws, which turns a formula into short rules.

use std::collections::VecDeque;

use super::effort::is_vast;
use crate::arena::{Arena, Id, Ids, Kind};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// Rules whose conjunction is `formula`, of at most about `room` symbols in all.
/// Only parts that `matter` are taken apart; those that do not stay together.
pub fn unfactor(
    space: &Workspace,
    formula: Id,
    room: u64,
    matters: &mut dyn FnMut(Id) -> bool,
) -> Vec<Id> {
    let arena = &space.arena;
    if is_vast(arena, formula) {
        return arena.conjuncts(formula).into_vec();
    }
    let mut splitter = Splitter { arena, matters };
    let (mut rules, mut size) = (Vec::new(), arena.size(formula));
    let mut pending = VecDeque::from_iter(arena.conjuncts(formula));
    for turn in 1_usize.. {
        let Some(rule) = pending.pop_front() else { break };
        if turn.is_multiple_of(256) && space.check_limits().is_err() {
            rules.extend(pending.drain(..));
        }
        let pieces = splitter.pieces(rule);
        let grown = (size + pieces.iter().map(|&piece| arena.size(piece) + 1).sum::<u64>())
            .saturating_sub(arena.size(rule));
        if pieces.len() > 1 && (grown <= room || matches!(arena.kind(rule), Kind::And(_))) {
            size = grown;
            pending.extend(pieces.into_iter().flat_map(|piece| arena.conjuncts(piece)));
        } else {
            rules.push(rule);
        }
    }
    rules
}

struct Splitter<'a> {
    arena: &'a Arena,
    matters: &'a mut dyn FnMut(Id) -> bool,
}

impl Splitter<'_> {
    /// Formulas whose conjunction is `rule`, by one distributive law; or fewer than two.
    fn pieces(&mut self, rule: Id) -> Ids {
        let arena = self.arena;
        if arena.size(rule) < 3 || !(self.matters)(rule) {
            return Ids::new();
        }
        with_stack(|| match *arena.kind(rule) {
            Kind::And(ref parts) => self.grouped(parts, |rest| arena.and(rest)),
            Kind::Box(agent, body) => {
                self.pieces(body).into_iter().map(|piece| arena.boxed(agent, piece)).collect()
            }
            Kind::Or(ref parts) => self.distribute(parts, Self::pieces, |parts| arena.or(parts)),
            Kind::Implies(antecedent, consequent) => {
                let pieces = self.pieces(consequent);
                if pieces.len() > 1 {
                    return pieces.iter().map(|&piece| arena.implies(antecedent, piece)).collect();
                }
                let antecedent = match consequent {
                    Id::FALSE => arena.and(
                        arena
                            .conjuncts(antecedent)
                            .into_iter()
                            .map(|part| self.at_last_world(part, true)),
                    ),
                    _ => antecedent,
                };
                let rule = |assumptions| arena.implies(arena.and(assumptions), consequent);
                self.distribute(&arena.conjuncts(antecedent), Self::cases, rule)
            }
            _ => Ids::new(),
        })
    }

    /// IL, iSL and KM: a formula which says that `formula` has this `value` at a world with no
    /// later one. Its outermost operators are conjunctions and disjunctions. Under a negation no
    /// other world counts.
    fn at_last_world(&mut self, formula: Id, value: bool) -> Id {
        let arena = self.arena;
        let literal = |formula, value| if value { formula } else { arena.not(formula) };
        match (arena.kind(formula), value) {
            _ if !(self.matters)(formula) => literal(formula, value),
            (&Kind::Implies(a, Id::FALSE), _) => with_stack(|| self.at_last_world(a, !value)),
            (Kind::And(parts), true) | (Kind::Or(parts), false) => {
                arena.and(parts.iter().map(|&part| with_stack(|| self.at_last_world(part, value))))
            }
            (Kind::Or(parts), true) | (Kind::And(parts), false) => {
                arena.or(parts.iter().map(|&part| literal(part, value)))
            }
            (&Kind::Implies(a, b), true) => arena.or([arena.not(a), b]),
            (&Kind::Implies(a, b), false) => {
                let both =
                    with_stack(|| [self.at_last_world(a, true), self.at_last_world(b, false)]);
                arena.and(both)
            }
            (Kind::Box(..), _) => Id::constant(value),
            _ => literal(formula, value),
        }
    }

    fn cases(&mut self, assumption: Id) -> Ids {
        let arena = self.arena;
        match arena.kind(assumption) {
            Kind::Or(parts) if (self.matters)(assumption) => {
                self.grouped(parts, |rest| arena.or(rest))
            }
            _ => Ids::new(),
        }
    }

    /// The `parts` that matter, and the others joined into one.
    fn grouped(&mut self, parts: &[Id], join: impl Fn(Ids) -> Id) -> Ids {
        let (mut apart, rest): (Ids, Ids) =
            parts.iter().copied().partition(|&part| (self.matters)(part));
        apart.extend((!rest.is_empty()).then(|| join(rest)));
        apart
    }

    /// Splits the largest of the `parts` that `open` can split, and joins each piece of it with the
    /// other parts.
    fn distribute(
        &mut self,
        parts: &[Id],
        open: fn(&mut Self, Id) -> Ids,
        join: impl Fn(Ids) -> Id,
    ) -> Ids {
        let mut order = Vec::from_iter(0..parts.len());
        order.sort_by_key(|&index| self.arena.size(parts[index]));
        for index in order.into_iter().rev() {
            let pieces = open(self, parts[index]);
            if pieces.len() > 1 {
                let with = |piece| {
                    let mut parts = Ids::from_slice(parts);
                    parts[index] = piece;
                    join(parts)
                };
                return pieces.into_iter().map(with).collect();
            }
        }
        Ids::new()
    }
}
