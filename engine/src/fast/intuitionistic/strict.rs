//! The rules that differ in KM, where a world sees all that are strictly after it.
//!
//! So no later copy of the root can serve as a witness. An implication fails at a world that is
//! seen, or else at the root itself, which then has its premise.

use smallvec::SmallVec;

use super::Context;
use crate::Error;
use crate::arena::{Agent, Id, Kind};
use crate::fast::clauses::{Clause, cases};
use crate::fast::needs::{is_direct, is_simple};
use crate::fast::piece::Piece;
use crate::limits::with_stack;
use crate::stats::Rule;

/// KM has one box.
const AGENT: Agent = Agent(0);

impl Context<'_> {
    /// The weakest condition under which the needs hold at all later worlds, and the boxes here too.
    /// Then the conclusion follows, or the root itself refutes a need.
    pub(super) fn strict_trigger(&self, member: Id, clause: &Clause) -> Result<(Piece, Id), Error> {
        let arena = self.arena;
        let is_own =
            !clause.is_active(arena) && clause.needs.iter().all(|&need| is_simple(arena, need));
        let (mut conditions, mut witnesses) = (vec![clause.guard], SmallVec::new());
        let mut outcomes = vec![clause.conclusion];
        for &need in &clause.needs {
            let remainder = clause.remainder(arena, need);
            let condition = match *arena.kind(need) {
                _ if need == Id::PIVOT => Piece::plain(Id::FALSE),
                Kind::Implies(premise, goal) if is_own && is_direct(arena, goal) => {
                    self.job.fire(Rule::OwnTrigger);
                    let here = self.direct(goal)?;
                    outcomes
                        .push(arena.and([premise, arena.implies(here.formula, clause.conclusion)]));
                    witnesses.extend(here.witnesses);
                    self.where_seen(AGENT, need)?
                }
                Kind::Implies(premise, goal) => {
                    self.job.fire(Rule::StrictTrigger);
                    let refuted = arena.and([premise, arena.implies(goal, remainder)]);
                    outcomes.push(refuted);
                    let context = arena.and([self.opened(self.without(member)), refuted]);
                    Piece::boxed(arena, AGENT, need, self.proves(context, goal)?)
                }
                _ if is_own => {
                    self.job.fire(Rule::OwnTrigger);
                    self.direct(need)?
                }
                _ => self.box_trigger(member, need, remainder)?,
            };
            conditions.push(condition.formula);
            witnesses.extend(condition.witnesses);
            if condition.formula == Id::FALSE {
                break;
            }
        }
        Ok((Piece { witnesses, ..Piece::plain(arena.and(conditions)) }, arena.or(outcomes)))
    }

    /// The right rules for a disjunction. A disjunct that is not [direct](is_direct) fails at a later
    /// world, or else is taken apart at the root.
    pub(super) fn strict_disjunction(&self, goal: Id) -> Result<Piece, Error> {
        let arena = self.arena;
        let (free, bound) = cases(arena, goal);
        let pieces = self.each(&bound, |case| {
            if is_direct(arena, case) {
                return self.direct(case);
            }
            self.job.fire(Rule::StrictGoal);
            let trigger = self.where_seen(AGENT, case)?;
            let instead = |part| {
                arena
                    .or(bound.iter().map(|&old| if old == case { part } else { old }).chain([free]))
            };
            let at_root = match *arena.kind(case) {
                Kind::Implies(premise, conclusion) => arena.implies(premise, instead(conclusion)),
                _ => arena.and(arena.conjuncts(case).into_iter().map(instead)),
            };
            let after = self.proves(self.whole, at_root)?;
            let formula = arena.and([trigger.formula, after.formula]);
            Ok(Piece { formula, cases: [after.lemma].into_iter().collect(), ..trigger })
        })?;
        Ok(Piece::joined(arena.or(pieces.iter().map(|piece| piece.formula).chain([free])), &pieces))
    }

    /// The weakest condition under which a [direct](is_direct) goal holds at a root without the pivot.
    fn direct(&self, goal: Id) -> Result<Piece, Error> {
        let arena = self.arena;
        match arena.kind(goal) {
            kind @ (Kind::And(parts) | Kind::Or(parts)) if arena.has_pivot(goal) => {
                let pieces = self.each(parts, |part| with_stack(|| self.direct(part)))?;
                let formulas = pieces.iter().map(|piece| piece.formula);
                let formula = if matches!(kind, Kind::And(_)) {
                    arena.and(formulas)
                } else {
                    arena.or(formulas)
                };
                Ok(Piece::joined(formula, &pieces))
            }
            _ => self.right_rules(goal),
        }
    }
}
