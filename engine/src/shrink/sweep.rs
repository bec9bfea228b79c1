//! One pass over a formula that replaces each part by the smallest formula found to fit there.

use super::context::{Change, Context, Hole};
use super::proposals::Pool;
use crate::arena::{Arena, Id, Ids, Kind};
use crate::limits::with_stack;

/// What a pass tries at each place.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Constants and the part's own parts.
    Near,
    /// Also formulas built from the parts of the whole.
    Far,
}

pub fn sweep(arena: &Arena, context: &mut Context, formula: Id, reach: Reach) -> Id {
    let pool = (reach == Reach::Far).then(|| Pool::new(arena, formula));
    Sweeper { arena, context, pool }.visit(formula)
}

struct Sweeper<'a, 'c> {
    arena: &'a Arena,
    context: &'a mut Context<'c>,
    pool: Option<Pool>,
}

impl Sweeper<'_, '_> {
    fn visit(&mut self, formula: Id) -> Id {
        self.constant(formula).unwrap_or_else(|| self.improve(formula))
    }

    fn constant(&mut self, formula: Id) -> Option<Id> {
        if formula.is_constant() || self.context.is_exhausted() {
            return formula.is_constant().then_some(formula);
        }
        [(Id::TRUE, Change::Weaker), (Id::FALSE, Change::Stronger)]
            .into_iter()
            .find(|&(constant, change)| self.context.accepts(formula, constant, change))
            .map(|(constant, _)| constant)
    }

    fn improve(&mut self, formula: Id) -> Id {
        if self.arena.size(formula) == 1 || self.context.is_exhausted() {
            return formula;
        }
        let formula = with_stack(|| self.descend(formula));
        let formula = self.own_part(formula).unwrap_or(formula);
        let formula = self.hoist(formula);
        self.replace_from_pool(formula).unwrap_or(formula)
    }

    fn inside(&mut self, hole: Hole, work: impl FnOnce(&mut Self) -> Id) -> Id {
        self.context.enter(hole);
        let result = work(self);
        self.context.leave();
        result
    }

    fn descend(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        match *arena.kind(formula) {
            Kind::And(ref parts) => arena.and(self.operands(parts, Hole::And, Id::TRUE)),
            Kind::Or(ref parts) => arena.or(self.operands(parts, Hole::Or, Id::FALSE)),
            Kind::Implies(a, b) => {
                let a = self.inside(Hole::Antecedent(b), |this| this.visit(a));
                arena.implies(a, self.inside(Hole::Consequent(a), |this| this.visit(b)))
            }
            Kind::Box(agent, body) => {
                arena.boxed(agent, self.inside(Hole::Box(agent), |this| this.visit(body)))
            }
            Kind::Diamond(agent, body) => {
                arena.diamond(agent, self.inside(Hole::Diamond(agent), |this| this.visit(body)))
            }
            _ => formula,
        }
    }

    /// Drops the operands that are not needed, largest first, and then improves the others.
    fn operands(&mut self, parts: &Ids, hole: fn(Ids) -> Hole, neutral: Id) -> Ids {
        let mut parts = parts.clone();
        parts.sort_by_key(|&part| std::cmp::Reverse(self.arena.size(part)));
        let change = if neutral == Id::TRUE { Change::Weaker } else { Change::Stronger };
        self.each(&mut parts, hole, |this, part| {
            if this.context.accepts(part, neutral, change) { neutral } else { part }
        });
        parts.retain(|part| *part != neutral);
        self.each(&mut parts, hole, Self::improve);
        if self.pool.is_some() && (3..=8).contains(&parts.len()) {
            self.merge_pairs(&mut parts, hole, neutral);
        }
        parts
    }

    fn each(&mut self, parts: &mut Ids, hole: fn(Ids) -> Hole, work: impl Fn(&mut Self, Id) -> Id) {
        for index in 0..parts.len() {
            if self.context.is_exhausted() {
                return;
            }
            let mut others = parts.clone();
            let part = others.swap_remove(index);
            parts[index] = self.inside(hole(others), |this| work(this, part));
        }
    }

    fn merge_pairs(&mut self, parts: &mut Ids, hole: fn(Ids) -> Hole, neutral: Id) {
        for second in 1..parts.len() {
            for first in 0..second {
                let pair = [parts[first], parts[second]];
                if pair.contains(&neutral) || self.context.is_exhausted() {
                    continue;
                }
                let both =
                    if neutral == Id::TRUE { self.arena.and(pair) } else { self.arena.or(pair) };
                let mut others = parts.clone();
                others.remove(second);
                others.remove(first);
                let merged =
                    self.inside(hole(others), |this| this.replace_from_pool(both).unwrap_or(both));
                if merged != both {
                    (parts[first], parts[second]) = (merged, neutral);
                }
            }
        }
    }

    /// A part of `formula`, at most two operators down, that can stand for all of it.
    fn own_part(&mut self, formula: Id) -> Option<Id> {
        let arena = self.arena;
        let kind = arena.kind(formula);
        let operands = kind.operands();
        let mut parts: Ids =
            operands.iter().flat_map(|&part| arena.kind(part).operands()).collect();
        if !matches!(kind, Kind::And(_) | Kind::Or(_)) {
            parts.extend(operands);
        }
        parts.sort_by_key(|&part| arena.size(part));
        parts.truncate(24);
        let failures = self.context.failures;
        parts.into_iter().find(|&part| {
            self.context.failures < failures + 2
                && self.context.accepts(formula, part, Change::Unrelated)
        })
    }

    /// Moves a conjunct out of a disjunct or a consequent if it holds anyway. This saves nothing
    /// itself, but lets the next pass use the conjunct to simplify its new neighbours.
    fn hoist(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        let holders = match arena.kind(formula) {
            Kind::Or(parts) if parts.len() <= 4 => parts.clone(),
            Kind::Implies(_, consequent) => smallvec::smallvec![*consequent],
            _ => return formula,
        };
        let (mut hoisted, mut rest) = (Ids::new(), formula);
        for mut holder in holders {
            let Kind::And(conjuncts) = arena.kind(holder) else { continue };
            for &conjunct in conjuncts {
                let so_far = arena.and(hoisted.iter().copied().chain([rest]));
                let signature = self.context.sample.all(&[so_far, conjunct]);
                if self.context.fits(so_far, signature)
                    && self.context.accepts(so_far, arena.and([so_far, conjunct]), Change::Stronger)
                {
                    let without =
                        arena.and(arena.conjuncts(holder).into_iter().filter(|&c| c != conjunct));
                    rest = arena
                        .map_operands(rest, |part| if part == holder { without } else { part });
                    holder = without;
                    hoisted.push(conjunct);
                }
            }
        }
        let result = arena.and(hoisted.into_iter().chain([rest]));
        if arena.size(result) <= arena.size(formula) { result } else { formula }
    }

    fn replace_from_pool(&mut self, formula: Id) -> Option<Id> {
        self.pool.as_mut()?.replacement(self.arena, self.context, formula)
    }
}
