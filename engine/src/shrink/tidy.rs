//! Simplification by what the surroundings state outright: `a ∧ φ(a)` becomes `a ∧ φ(⊤)`.

use rustc_hash::FxHashMap;

use crate::arena::{Arena, Id, Kind};
use crate::limits::with_stack;

/// How many parts one call may visit. Tidying walks the tree, which can be exponentially large.
const FUEL: u32 = 60_000;

pub fn tidy(arena: &Arena, formula: Id) -> Id {
    run(arena, formula, true)
}

/// Tidies outside the modalities only.
pub fn tidy_surface(arena: &Arena, formula: Id) -> Id {
    run(arena, formula, false)
}

fn run(arena: &Arena, mut formula: Id, enter_boxes: bool) -> Id {
    let may_change = |formula| arena.size(formula) > 3 && arena.leaves(formula).may_repeat();
    if !may_change(formula) {
        return formula;
    }
    let facts = FxHashMap::with_capacity_and_hasher(14, Default::default());
    let mut tidier = Tidier { arena, enter_boxes, facts, fuel: FUEL };
    while may_change(formula) && tidier.fuel > 0 {
        let next = tidier.visit(formula);
        if std::mem::replace(&mut formula, next) == next {
            break;
        }
    }
    formula
}

struct Tidier<'a> {
    arena: &'a Arena,
    enter_boxes: bool,
    /// For each formula that the surroundings state, how many of them do. A formula that they deny
    /// is counted under its flipped id.
    facts: FxHashMap<Id, i32>,
    fuel: u32,
}

impl Tidier<'_> {
    fn count(&mut self, fact: Id, change: i32) {
        match self.arena.kind(fact) {
            Kind::True | Kind::False => {}
            Kind::And(parts) => parts.iter().for_each(|&part| self.count(part, change)),
            kind => {
                *self.facts.entry(fact).or_default() += change;
                if let Kind::Implies(refuted, Id::FALSE) = kind {
                    for part in self.arena.disjuncts(*refuted) {
                        *self.facts.entry(part.flipped()).or_default() += change;
                    }
                }
            }
        }
    }

    fn holds(&self, fact: Id) -> bool {
        self.facts.get(&fact).is_some_and(|&reasons| reasons > 0)
    }

    fn visit(&mut self, formula: Id) -> Id {
        if self.holds(formula) {
            Id::TRUE
        } else if self.holds(formula.flipped()) {
            Id::FALSE
        } else if self.fuel == 0
            || self.facts.is_empty() && !self.arena.leaves(formula).may_repeat()
        {
            formula
        } else {
            self.fuel -= 1;
            with_stack(|| self.descend(formula))
        }
    }

    fn descend(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        match arena.kind(formula) {
            Kind::And(parts) => {
                self.count(formula, 1);
                let mut new = parts.clone();
                for part in &mut new {
                    self.count(*part, -1);
                    *part = self.visit(*part);
                    self.count(*part, 1);
                }
                new.iter().for_each(|&part| self.count(part, -1));
                if new == *parts { formula } else { arena.and(new) }
            }
            Kind::Or(_) if arena.is_classical() => self.descend(formula.flipped()).flipped(),
            &Kind::Implies(a, b) => {
                let antecedent = self.visit(a);
                if b == Id::FALSE {
                    return if antecedent == a { formula } else { arena.not(antecedent) };
                }
                self.count(antecedent, 1);
                let consequent = self.visit(b);
                self.count(antecedent, -1);
                if (antecedent, consequent) == (a, b) {
                    formula
                } else {
                    arena.implies(antecedent, consequent)
                }
            }
            Kind::Box(..) | Kind::Diamond(..) if !self.enter_boxes => formula,
            // Facts pass into a box only in iSL and KM, where `a → □a`.
            Kind::Box(..) | Kind::Diamond(..) if arena.is_classical() => {
                let outside = std::mem::take(&mut self.facts);
                let result = arena.map_operands(formula, |body| self.visit(body));
                self.facts = outside;
                result
            }
            Kind::Or(_) | Kind::Box(..) => arena.map_operands(formula, |part| self.visit(part)),
            _ => formula,
        }
    }
}
