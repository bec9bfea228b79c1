//! IL and iSL: keeping a theory flat while several variables are removed from it.
//!
//! Removing p from `g → b ∨ p` nests `g → b ∨ …` into each rule that has p, at each of its depths.
//! The other variables of those rules then occur many times, and are far harder to remove. So such a
//! rule is first cut into `g → b ∨ e` and `e → p`, for a new variable e, an *event*: it is true from
//! the first world on that has g and not b. Likewise `g → □δ` becomes `g → □e` and `e → δ`. Events are
//! removed last, when the rules that they meet are few.

use rustc_hash::FxHashSet;

use crate::arena::{Arena, Id, Ids, Kind, Var};
use crate::limits::with_stack;

/// A formula of more symbols than this is not cut. It may share parts, which would each be cut many
/// times.
const LONGEST: u64 = 5000;

/// Flat rules, which are equivalent to the given ones for some values of their `events`.
pub struct Flat {
    pub rules: Vec<Id>,
    pub events: Vec<Var>,
}

/// Gives an event to each box in a conclusion that has one of `vars`, and to each disjunct that is
/// alone in having one.
pub fn flatten(arena: &Arena, rules: &[Id], vars: &[Var]) -> Flat {
    let flat = Flat { rules: Vec::new(), events: Vec::new() };
    let mut cutter = Cutter { arena, vars: vars.iter().copied().collect(), flat };
    rules.iter().for_each(|&rule| cutter.add(Id::TRUE, rule));
    cutter.flat
}

struct Cutter<'a> {
    arena: &'a Arena,
    vars: FxHashSet<Var>,
    flat: Flat,
}

impl Cutter<'_> {
    fn matters(&self, formula: Id) -> bool {
        self.arena.literals(formula).iter().any(|(var, _)| self.vars.contains(var))
    }

    /// Adds the rule `guard → formula`.
    fn add(&mut self, guard: Id, formula: Id) {
        let arena = self.arena;
        let event = Var::event(self.flat.events.len());
        let (reached, body) = match *arena.kind(formula) {
            _ if arena.size(formula) > LONGEST || !self.matters(formula) => (formula, None),
            Kind::And(ref parts) => {
                return parts.iter().for_each(|&part| with_stack(|| self.add(guard, part)));
            }
            Kind::Implies(antecedent, consequent) => {
                return with_stack(|| self.add(arena.and([guard, antecedent]), consequent));
            }
            Kind::Box(agent, body) => (arena.boxed(agent, arena.var(event)), Some(body)),
            Kind::Or(ref parts) => {
                let (bound, free): (Ids, Ids) =
                    parts.iter().copied().partition(|&it| self.matters(it));
                match bound[..] {
                    [only] => (arena.or(free.into_iter().chain([arena.var(event)])), Some(only)),
                    _ => (formula, None),
                }
            }
            _ => (formula, None),
        };
        self.flat.rules.push(arena.implies(guard, reached));
        if let Some(body) = body {
            self.flat.events.push(event);
            with_stack(|| self.add(arena.var(event), body));
        }
    }
}
