//! KM: putting a box before each implication that must fail.
//!
//! The rules of iSL refute an implication at a later copy of the root, which KM does not have. But
//! there `a → b` holds just if `□(a → b)` does and the world itself has b or lacks a. So
//!
//! - `(a → b) → c` is `(□(a → b) → a ∨ c) ∧ (b → c)`, and
//! - `(a → b) ∨ c` is `(□(a → b) ∨ c) ∧ (a → b ∨ c)`.
//!
//! After that every witness is a world that is seen, and those rules serve.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::arena::{Agent, Arena, Id, Kind};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// KM: an equivalent of `formula`, which is to hold at a world, with a box before each implication
/// that must then fail. Other logics leave it as it is.
pub fn to_hold(space: &Workspace, formula: Id) -> Result<Id, Error> {
    rewritten(space, formula, true)
}

/// Like [`to_hold`], for a `formula` of which a world is to refute a conjunct.
pub fn to_fail(space: &Workspace, formula: Id) -> Result<Id, Error> {
    rewritten(space, formula, false)
}

fn rewritten(space: &Workspace, formula: Id, holds: bool) -> Result<Id, Error> {
    if !space.arena.frames.strict {
        return Ok(formula);
    }
    let result =
        Boxing { space, arena: &space.arena, done: FxHashMap::default() }.visit(formula, holds);
    space.check_limits().map(|()| result)
}

/// Splits a clause by the law that `(a → b) → c` is `(□(a → b) → a ∨ c) ∧ (b → c)`, if `antecedent`
/// has such an implication. Gives the antecedent and consequent of both halves.
pub fn split_need(arena: &Arena, antecedent: Id, consequent: Id) -> Option<[(Id, Id); 2]> {
    let Bare { premise, boxed, concluded } = Bare::within(arena, antecedent)?;
    Some([(boxed, arena.or([premise, consequent])), (concluded, consequent)])
}

/// `□⊥`, which holds at the last worlds.
pub fn is_last(arena: &Arena) -> Id {
    arena.boxed(Agent(0), Id::FALSE)
}

/// An implication with the pivot that stands under ∧ and ∨ only, within a larger formula.
struct Bare {
    premise: Id,
    /// The larger formula, with a box before the implication.
    boxed: Id,
    /// The larger formula, with the implication replaced by its consequent.
    concluded: Id,
}

impl Bare {
    fn within(arena: &Arena, formula: Id) -> Option<Self> {
        let is_open =
            |part| arena.has_pivot(part) && matches!(arena.kind(part), Kind::And(_) | Kind::Or(_));
        let is_bare =
            |&part: &Id| arena.has_pivot(part) && matches!(arena.kind(part), Kind::Implies(..));
        let bare = arena.parts(&[formula], is_open).into_iter().find(is_bare)?;
        let with = |new| {
            arena.rewrite(formula, |part| {
                if part == bare { Some(new) } else { (!is_open(part)).then_some(part) }
            })
        };
        let (premise, conclusion) = arena.as_implication(bare);
        Some(Self {
            premise,
            boxed: with(arena.boxed(Agent(0), bare)),
            concluded: with(conclusion),
        })
    }
}

struct Boxing<'a> {
    space: &'a Workspace,
    arena: &'a Arena,
    done: FxHashMap<(Id, bool), Id>,
}

impl Boxing<'_> {
    /// Applies the laws throughout `formula`, which is to hold or to fail. If a limit is reached,
    /// parts are left as they are.
    fn visit(&mut self, formula: Id, holds: bool) -> Id {
        let arena = self.arena;
        if !arena.has_pivot(formula) || self.space.check_limits().is_err() {
            return formula;
        }
        if let Some(&known) = self.done.get(&(formula, holds)) {
            return known;
        }
        let result = with_stack(|| match (self.split(formula, holds), arena.kind(formula)) {
            (Some(parts), _) => arena.and(parts.into_iter().map(|part| self.visit(part, holds))),
            (None, &Kind::Implies(a, b)) => {
                arena.implies(self.visit(a, !holds), self.visit(b, holds))
            }
            (None, _) => arena.map_operands(formula, |part| self.visit(part, holds)),
        });
        self.done.insert((formula, holds), result);
        result
    }

    /// Formulas whose conjunction is `formula`, if one of the two laws applies to it.
    fn split(&self, formula: Id, holds: bool) -> Option<Vec<Id>> {
        let arena = self.arena;
        let (antecedent, consequent) = arena.as_implication(formula);
        if holds {
            return split_need(arena, antecedent, consequent)
                .map(|rules| rules.map(|(a, b)| arena.implies(a, b)).into());
        }
        let Bare { premise, boxed, concluded } = Bare::within(arena, consequent)?;
        let goals = match arena.kind(consequent) {
            Kind::And(goals) => goals.to_vec(),
            // The pivot stays true once it is assumed, which leaves nothing more to split there.
            _ if arena.conjuncts(premise).contains(&Id::PIVOT) => {
                vec![boxed, arena.implies(premise, arena.substitute_pivot(concluded, Id::TRUE))]
            }
            _ => vec![boxed, arena.implies(premise, concluded)],
        };
        Some(goals.into_iter().map(|goal| arena.implies(antecedent, goal)).collect())
    }
}
