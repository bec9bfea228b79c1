//! Removing one selector s, whose definition is such as `g → □s`, by making it true at as few
//! worlds as that allows. The selector is the pivot here.
//!
//! A world is *marked* if the definition forces s there, and *open* otherwise. All worlds after a
//! marked one are marked, so there the selector is just ⊤. docs/algorithms.md has the translation.

use rustc_hash::FxHashMap;
use uniterp_syntax::certificate::Reach;

use super::naming::Source;
use crate::Error;
use crate::arena::{Agent, Arena, Id, Kind};
use crate::limits::with_stack;
use crate::shrink::{is_vast, unfactor};
use crate::workspace::Workspace;

/// How many times larger a part may get when what lacks the selector is split off it.
const GROWTH: u64 = 4;
/// A formula of more symbols than this is not split. It is likely to share many parts, which
/// splitting would undo.
const LONGEST_SPLIT: u64 = 30_000;

/// The kind of world at which a formula is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum At {
    /// At a world where the selector has this value, as it has at all later worlds.
    Settled(bool),
    /// K and GL: at an open world of this modal depth. In GL all depths from 1 on are alike.
    Depth(usize),
    /// IL, iSL and KM: at an open world, for a formula in which the selector is negative. It is
    /// `covered` if a rule around it already says that it holds at the marked worlds.
    Kept { covered: bool },
    /// IL, iSL and KM: at an open world, for a formula in which the selector is positive.
    Met,
    /// Like `Met`, at a new world that no earlier one has marked. It is marked only if its own
    /// guard says so.
    Fresh,
}

const KEPT: At = At::Kept { covered: false };

/// Contexts, each with a goal.
type Sequents = Vec<(Id, Id)>;

pub struct Marking<'a> {
    space: &'a Workspace,
    arena: &'a Arena,
    guard: Id,
    reach: Reach<Id>,
    /// Whether formulas are split into rules before they are translated. A vast one is not.
    splits: bool,
    has_goal: bool,
    done: FxHashMap<(Id, At), Id>,
    /// Whether the job's limits have been kept. Once this is an error, the translations mean
    /// nothing.
    within_limits: Result<(), Error>,
}

impl<'a> Marking<'a> {
    pub fn new(space: &'a Workspace, Source { guard, reach, .. }: Source) -> Self {
        Self {
            space,
            arena: &space.arena,
            guard,
            reach,
            splits: false,
            has_goal: false,
            done: FxHashMap::default(),
            within_limits: Ok(()),
        }
    }

    /// `∃s (definition ∧ formula)`, or `None` unless the least value of the selector s is known to
    /// be the best.
    pub fn exists(mut self, formula: Id) -> Result<Option<Id>, Error> {
        self.splits = !is_vast(self.arena, formula);
        let is_negative = self.arena.pivot(formula).positive == 0;
        let result = match self.reach {
            Reach::Depth(_) => Some(self.at(formula, At::Depth(0))),
            Reach::Below => is_negative.then(|| self.at(formula, At::Depth(0))),
            Reach::Modal | Reach::Unless(_) => is_negative.then(|| self.at(formula, KEPT)),
        };
        self.within_limits.map(|()| result)
    }

    /// `∀s (definition → context → goal)` in IL, iSL and KM, or `None` unless the least value of s
    /// is known to be the best. The result is the conjunction of the sequents that come with it. If
    /// one of those fails, it fails at a world that needs no later one.
    pub fn forall(mut self, formula: Id) -> Result<Option<(Id, Sequents)>, Error> {
        let arena = self.arena;
        if arena.pivot(formula).negative != 0 {
            return Ok(None);
        }
        (self.splits, self.has_goal) = (!is_vast(arena, formula), true);
        let (context, goal) = arena.as_implication(formula);
        let (kept, met) = (self.at(context, KEPT), self.at(goal, At::Met));
        let sequents = match self.reach {
            Reach::Unless(excuse) => {
                vec![(kept, self.met_or_marked(goal)), (arena.and([kept, excuse]), met)]
            }
            _ => vec![(kept, met)],
        };
        let result = arena.implies(kept, self.at(goal, At::Fresh));
        self.within_limits.map(|()| Some((result, sequents)))
    }

    fn at(&mut self, formula: Id, at: At) -> Id {
        let arena = self.arena;
        if !arena.has_pivot(formula) {
            return formula;
        }
        if let Some(&result) = self.done.get(&(formula, at)) {
            return result;
        }
        if self.done.len() % 64 == 63 && self.within_limits.is_ok() {
            self.within_limits = self.space.check_limits();
        }
        if self.within_limits.is_err() {
            return Id::TRUE;
        }
        let result = with_stack(|| match (at, self.reach) {
            // As clauses, a need is doubled by each selector, and not more. A goal is better left
            // to the shrinker, which sees it with all of its context.
            (At::Fresh, Reach::Unless(excuse)) if self.splits && !self.has_goal => {
                self.piecewise(formula, |this, part| this.fresh(part, excuse))
            }
            (At::Fresh, Reach::Unless(excuse)) => self.fresh(formula, excuse),
            (At::Fresh, _) => self.at(formula, At::Met),
            _ if formula.unsigned() == Id::PIVOT => {
                Id::constant((at == At::Settled(true)) == (formula == Id::PIVOT))
            }
            (At::Settled(_), _) => arena.map_operands(formula, |part| self.at(part, at)),
            (At::Depth(depth), _) => self.classical(formula, depth),
            (At::Kept { covered }, _) => {
                self.piecewise(formula, |this, part| this.kept(part, covered))
            }
            (At::Met, _) => self.met(formula),
        });
        self.done.insert((formula, at), result);
        result
    }

    /// Translates `formula` rule by rule, so that those without the selector are not copied.
    fn piecewise(&mut self, formula: Id, translate: impl Fn(&mut Self, Id) -> Id) -> Id {
        let arena = self.arena;
        let mut results = Vec::new();
        for conjunct in arena.conjuncts(formula) {
            let rules = match arena.size(conjunct) {
                size if self.splits && size <= LONGEST_SPLIT => {
                    unfactor(self.space, conjunct, GROWTH * size, &mut |part| arena.has_pivot(part))
                }
                _ => vec![conjunct],
            };
            for rule in rules {
                results.push(if arena.has_pivot(rule) { translate(self, rule) } else { rule });
            }
        }
        arena.and(results)
    }

    fn marked(&mut self, formula: Id) -> Id {
        self.at(formula, At::Settled(true))
    }

    fn classical(&mut self, formula: Id, depth: usize) -> Id {
        let arena = self.arena;
        match (arena.kind(formula), self.reach) {
            (Kind::And(_) | Kind::Or(_), _) => {
                arena.map_operands(formula, |part| self.at(part, At::Depth(depth)))
            }
            (_, Reach::Depth(last)) if depth < last => {
                arena.map_operands(formula, |body| self.at(body, At::Depth(depth + 1)))
            }
            (_, Reach::Depth(_)) => self.piecewise(formula, Self::by_guard),
            _ => self.piecewise(formula, |this, modal| this.below(modal, depth)),
        }
    }

    /// K: the translation of `modal`, a box or diamond at the guard's depth. The selector is ⊤ in
    /// all of it if the guard holds at this world, and otherwise ⊥.
    fn by_guard(&mut self, modal: Id) -> Id {
        let arena = self.arena;
        let (marked, open) = (self.marked(modal), self.at(modal, At::Settled(false)));
        // If the selector is negative, the marked case implies the open one.
        let is_negative = arena.pivot(modal).positive == 0;
        let excuse = if is_negative { Id::FALSE } else { self.guard };
        arena.and([arena.or([excuse, open]), arena.implies(self.guard, marked)])
    }

    /// GL: the translation of a box or diamond below the root. A box speaks of marked worlds too,
    /// but a diamond can have a child that is open.
    fn below(&mut self, modal: Id, depth: usize) -> Id {
        let arena = self.arena;
        let if_guard = arena.implies(self.guard, self.marked(modal));
        let later = if matches!(arena.kind(modal), Kind::Box(..)) { if_guard } else { Id::TRUE };
        let open =
            arena.map_operands(modal, |body| arena.and([self.at(body, At::Depth(1)), later]));
        if depth == 0 { open } else { arena.and([open, if_guard]) }
    }

    /// A formula which says that `formula` holds at each marked world after this one.
    fn where_marked(&mut self, formula: Id) -> Id {
        let (arena, marked) = (self.arena, self.marked(formula));
        match self.reach {
            Reach::Unless(excuse) => arena.implies(self.guard, arena.or([excuse, marked])),
            // The guard holds at a marked world too, and that settles what is inside its boxes.
            _ if !self.is_exposed(formula) => Id::TRUE,
            _ => arena.implies(self.guard, arena.boxed(Agent(0), marked)),
        }
    }

    fn is_exposed(&self, formula: Id) -> bool {
        self.arena.pivot(formula).depths() & 1 == 1
    }

    fn kept(&mut self, rule: Id, covered: bool) -> Id {
        let arena = self.arena;
        let open = match *arena.kind(rule) {
            Kind::Implies(_, Id::FALSE) => self.at(rule, At::Settled(false)),
            Kind::Implies(a, b) => {
                arena.implies(self.at(a, At::Met), self.at(b, At::Kept { covered: true }))
            }
            Kind::Box(agent, body) if self.reach == Reach::Modal => {
                let open = arena.boxed(agent, self.at(body, At::Kept { covered: true }));
                return arena.and([open, self.where_marked(body)]);
            }
            Kind::Box(agent, body) => arena.boxed(agent, self.at(body, KEPT)),
            _ => return arena.map_operands(rule, |part| self.at(part, KEPT)),
        };
        if covered { open } else { arena.and([open, self.where_marked(rule)]) }
    }

    /// The translation of an implication or box that must fail. A later world that refutes it can
    /// be made a child of its own, at which the selector is as false as it can be.
    fn met(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        match *arena.kind(formula) {
            // A negation is refuted at a last world, which has only its own guard to go by.
            Kind::Implies(_, Id::FALSE) => match self.reach {
                Reach::Unless(excuse) => {
                    arena.substitute_pivot(formula, arena.and([self.guard, arena.not(excuse)]))
                }
                _ => self.at(formula, At::Settled(false)),
            },
            Kind::Implies(a, b) => arena.implies(self.at(a, KEPT), self.at(b, At::Fresh)),
            Kind::Box(agent, body) => {
                let open = arena.boxed(agent, self.at(body, At::Fresh));
                if self.reach != Reach::Modal || !self.is_exposed(body) {
                    return open;
                }
                arena.or([open, arena.and([self.guard, self.marked(formula)])])
            }
            _ => arena.map_operands(formula, |part| self.at(part, At::Met)),
        }
    }

    fn fresh(&mut self, formula: Id, excuse: Id) -> Id {
        let arena = self.arena;
        match arena.kind(formula) {
            Kind::And(_) => arena.map_operands(formula, |part| self.at(part, At::Fresh)),
            Kind::Implies(..) => self.at(formula, At::Met),
            _ => {
                let excused = arena.implies(excuse, self.at(formula, At::Met));
                arena.and([self.met_or_marked(formula), excused])
            }
        }
    }

    fn met_or_marked(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        let bound = arena.or(arena.partition(arena.disjuncts(formula)).1);
        arena.or([self.at(formula, At::Met), arena.and([self.guard, self.marked(bound)])])
    }
}
