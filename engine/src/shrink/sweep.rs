//! One pass over a formula that replaces each part by the smallest formula found to fit there.

use std::cmp::Reverse;

use smallvec::{SmallVec, smallvec};

use super::context::{Change, Context, Hole};
use super::moves::{hoist, sink};
use super::proposals::Pool;
use crate::arena::{Arena, Id, Ids, Kind, Leaves};
use crate::limits::with_stack;

/// A formula's operands are shared out between two contexts, which can run side by side, if each
/// then has this many symbols.
const FORK_SIZE: u64 = 60;
const SHALLOW_DEPTH: usize = 3;
const TOP_DEPTH: usize = 4;

/// What a pass tries at each place.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Constants, and the subformulas of the part that stands there.
    Near,
    /// Like `Near`, but not deep inside the boxes, which were shrunk as earlier memo entries.
    Shallow,
    /// Like `Near`, but only at the first few levels, as the parts below were shrunk before.
    Top,
    /// Like `Near`, and also formulas built from parts found anywhere in the whole formula.
    Far,
}

pub fn sweep<const N: usize>(
    arena: &Arena,
    context: &mut Context<N>,
    formula: Id,
    reach: Reach,
) -> Id {
    let whole = context.leaves(formula);
    if arena.leaves(formula).stand_alone_in(whole) {
        return formula;
    }
    context.restart();
    let pool = (reach == Reach::Far).then(|| Pool::new(arena, formula));
    Sweeper { arena, context, reach, whole, pool, may_fork: reach != Reach::Top }.visit(formula)
}

/// Moves conjuncts downwards wherever that loses nothing.
pub fn sink_all<const N: usize>(arena: &Arena, context: &mut Context<N>, formula: Id) -> Id {
    context.restart();
    let whole = context.leaves(formula);
    Sweeper { arena, context, reach: Reach::Near, whole, pool: None, may_fork: false }.sink(formula)
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    And,
    Or,
    Implies,
}

impl Operator {
    /// The place of operand `index`.
    fn hole(self, operands: &[Id], index: usize) -> Hole {
        let others = || {
            let mut others = Ids::from_slice(operands);
            others.remove(index);
            others
        };
        match self {
            Operator::And => Hole::And(others()),
            Operator::Or => Hole::Or(others()),
            Operator::Implies if index == 0 => Hole::Antecedent(operands[1]),
            Operator::Implies => Hole::Consequent(operands[0]),
        }
    }

    fn apply(self, arena: &Arena, operands: &[Id]) -> Id {
        match self {
            Operator::And => arena.and(operands.iter().copied()),
            Operator::Or => arena.or(operands.iter().copied()),
            Operator::Implies => arena.implies(operands[0], operands[1]),
        }
    }
}

struct Sweeper<'a, 'c, const N: usize> {
    arena: &'a Arena,
    context: &'a mut Context<'c, N>,
    reach: Reach,
    whole: Leaves,
    pool: Option<Pool<N>>,
    may_fork: bool,
}

impl<'c, const N: usize> Sweeper<'_, 'c, N> {
    fn visit(&mut self, formula: Id) -> Id {
        if formula.is_constant() {
            return formula;
        }
        let constants = [(Id::TRUE, Change::Weaker), (Id::FALSE, Change::Stronger)];
        let fitting = constants
            .into_iter()
            .find(|&(constant, change)| self.context.accepts(formula, constant, change));
        fitting.map_or_else(|| self.improve(formula), |(constant, _)| constant)
    }

    fn improve(&mut self, mut formula: Id) -> Id {
        if self.arena.size(formula) == 1 || self.context.is_exhausted() {
            return formula;
        }
        if self.arena.leaves(formula).stand_alone_in(self.whole) {
            return formula;
        }
        if self.reach == Reach::Shallow && self.context.modal_depth() >= SHALLOW_DEPTH {
            return formula;
        }
        if self.reach == Reach::Top && self.context.depth() >= TOP_DEPTH {
            return formula;
        }
        formula = with_stack(|| self.descend(formula));
        if self.context.is_exhausted() {
            return formula;
        }
        formula = self.own_part(formula).unwrap_or(formula);
        formula = hoist(self.arena, self.context, formula);
        self.replace_from_pool(formula).unwrap_or(formula)
    }

    fn sink(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        if arena.size(formula) < 5 || self.context.is_exhausted() {
            return formula;
        }
        let formula = sink(arena, self.context, formula);
        let (operator, mut parts) = match *arena.kind(formula) {
            Kind::And(ref parts) => (Operator::And, parts.clone()),
            Kind::Or(ref parts) => (Operator::Or, parts.clone()),
            Kind::Implies(a, b) => (Operator::Implies, smallvec![a, b]),
            Kind::Box(agent, body) => {
                return arena.boxed(agent, self.inside(Hole::Box(agent), |this| this.sink(body)));
            }
            Kind::Diamond(agent, body) => {
                return arena
                    .diamond(agent, self.inside(Hole::Diamond(agent), |this| this.sink(body)));
            }
            _ => return formula,
        };
        let large = self.larger_than(4, &parts);
        self.each(operator, &mut parts, large, &|this, _, part| with_stack(|| this.sink(part)));
        operator.apply(arena, &parts)
    }

    /// The positions of the `parts` with more than `size` symbols.
    fn larger_than(&self, size: u64, parts: &[Id]) -> SmallVec<[usize; 4]> {
        (0..parts.len()).filter(|&index| self.arena.size(parts[index]) > size).collect()
    }

    fn inside<T>(&mut self, hole: Hole, work: impl FnOnce(&mut Self) -> T) -> T {
        self.context.enter(hole);
        let result = work(self);
        self.context.leave();
        result
    }

    fn descend(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        match *arena.kind(formula) {
            Kind::And(ref parts) => self.junction(Operator::And, parts.clone()),
            Kind::Or(ref parts) => self.junction(Operator::Or, parts.clone()),
            Kind::Implies(a, b) => {
                Operator::Implies.apply(arena, &self.operands(Operator::Implies, smallvec![a, b]))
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
    fn junction(&mut self, operator: Operator, mut parts: Ids) -> Id {
        parts.sort_by_key(|&part| Reverse(self.arena.size(part)));
        let (neutral, change) = if operator == Operator::And {
            (Id::TRUE, Change::Weaker)
        } else {
            (Id::FALSE, Change::Stronger)
        };
        let all = 0..parts.len();
        self.each(operator, &mut parts, all, &|this, _, part| {
            if this.context.accepts(part, neutral, change) { neutral } else { part }
        });
        parts.retain(|part| *part != neutral);
        parts = self.operands(operator, parts);
        if self.pool.is_some() && (3..=8).contains(&parts.len()) {
            self.merge_pairs(operator, &mut parts, neutral);
        }
        operator.apply(self.arena, &parts)
    }

    fn each(
        &mut self,
        operator: Operator,
        parts: &mut Ids,
        indices: impl IntoIterator<Item = usize>,
        work: &dyn Fn(&mut Self, usize, Id) -> Id,
    ) {
        for index in indices {
            if self.context.is_exhausted() {
                return;
            }
            let part = parts[index];
            parts[index] = self.inside(operator.hole(parts, index), |this| work(this, index, part));
        }
    }

    fn improve_each(
        &mut self,
        operator: Operator,
        mut parts: Ids,
        indices: impl IntoIterator<Item = usize>,
    ) -> Ids {
        // The operands of a conjunction or disjunction have been tried as constants already.
        self.each(operator, &mut parts, indices, &|this, _, part| {
            if operator == Operator::Implies { this.visit(part) } else { this.improve(part) }
        });
        parts
    }

    /// Improves the operands; large ones in two shares that can be worked on side by side.
    fn operands(&mut self, operator: Operator, parts: Ids) -> Ids {
        let (arena, reach, whole) = (self.arena, self.reach, self.whole);
        let Some(shares) = self.may_fork.then(|| two_shares(arena, &parts)).flatten() else {
            let open = self.larger_than(u64::from(operator != Operator::Implies), &parts);
            return self.improve_each(operator, parts, open);
        };
        let work = |share: &[usize], context: &mut Context<'c, N>, pool| {
            Sweeper { arena, context, reach, whole, pool, may_fork: false }.improve_each(
                operator,
                parts.clone(),
                share.iter().copied(),
            )
        };
        let [first_pool, second_pool] = [(); 2].map(|()| self.pool.as_ref().map(Pool::unsampled));
        let (mut merged, second) = self
            .context
            .fork(|c| work(&shares[0], c, first_pool), |c| work(&shares[1], c, second_pool));
        // A change in the second share may rely on something that the first has removed.
        let changed = shares[1].iter().copied().filter(|&index| second[index] != parts[index]);

        self.each(operator, &mut merged, changed, &|this, index, old| {
            if this.context.accepts(old, second[index], Change::Unrelated) {
                second[index]
            } else {
                this.improve(old)
            }
        });
        merged
    }

    fn merge_pairs(&mut self, operator: Operator, parts: &mut Ids, neutral: Id) {
        for second in 1..parts.len() {
            for first in 0..second {
                let pair = [parts[first], parts[second]];
                if pair.contains(&neutral) || self.context.is_exhausted() {
                    continue;
                }
                let both = operator.apply(self.arena, &pair);
                let mut merged = parts.clone();
                merged[second] = neutral;
                if let Some(one) =
                    self.inside(operator.hole(&merged, first), |this| this.replace_from_pool(both))
                {
                    merged[first] = one;
                    *parts = merged;
                }
            }
        }
    }

    /// A part of `formula`, at most two operators down, that can stand for all of it.
    fn own_part(&mut self, formula: Id) -> Option<Id> {
        let arena = self.arena;
        let kind = arena.kind(formula);
        let (operands, mut parts) = (kind.operands(), SmallVec::<[Id; 12]>::new());
        operands.iter().for_each(|&part| parts.extend_from_slice(&arena.kind(part).operands()));
        if !matches!(kind, Kind::And(_) | Kind::Or(_)) {
            parts.extend_from_slice(&operands);
        }
        parts.sort_by_key(|&part| arena.size(part));
        parts.truncate(24);
        let failures = self.context.failures;
        parts.into_iter().find(|&part| {
            self.context.failures < failures + 2
                && self.context.accepts(formula, part, Change::Unrelated)
        })
    }

    fn replace_from_pool(&mut self, formula: Id) -> Option<Id> {
        self.pool.as_mut()?.replacement(self.arena, self.context, formula)
    }
}

/// The indices of `parts` in two shares, if both are large and neither is twice the other.
fn two_shares(arena: &Arena, parts: &[Id]) -> Option<[Vec<usize>; 2]> {
    if parts.iter().map(|&part| arena.size(part)).sum::<u64>() < 2 * FORK_SIZE {
        return None;
    }
    let (mut shares, mut sizes) = ([Vec::new(), Vec::new()], [0, 0]);
    for (index, &part) in parts.iter().enumerate() {
        let lighter = usize::from(sizes[1] < sizes[0]);
        shares[lighter].push(index);
        sizes[lighter] += arena.size(part);
    }
    let (less, more) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    (less >= FORK_SIZE && more <= 2 * less).then_some(shares)
}
