//! Taking the guarded boxes and disjunctions out of a context, each under a selector.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use uniterp_syntax::certificate::Reach;

use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Rank, Var};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// A new variable, which stands in the place of a formula with the pivot and implies it.
#[derive(Clone, Copy)]
pub struct Selector {
    pub var: Var,
    /// Where the selector must be true. Without a source, the selector just stands for its formula
    /// in the context, and the ordinary recursion removes it.
    pub source: Option<Source>,
}

/// The worlds at which a selector must be true: those that its guard reaches.
#[derive(Clone, Copy)]
pub struct Source {
    /// The guard, which lacks the pivot, and has only earlier selectors.
    pub guard: Id,
    pub reach: Reach<Id>,
    /// The rule that makes the selector true where the guard reaches, such as `g → □s`.
    pub definition: Id,
}

/// A sequent with selectors. Together with their definitions it follows from the given sequent, and
/// is equivalent to that for some values of the selectors.
pub struct Named {
    pub context: Id,
    pub goal: Id,
    pub selectors: Vec<Selector>,
}

/// With fewer guards than this, the recursion is quicker, though it visits each subset of them.
const LEAST_GUARDS: usize = 3;
/// Beside diamonds with the pivot, most subsets of the guards matter. With up to this many guards,
/// the recursion then gives the smaller answer.
const MOST_GUARDS: usize = 12;
/// From this many guarded rules on, those inside a diamond, a disjunction or a goal are worth
/// taking out of it.
const RULE_SET: usize = 5;

/// Gives the guarded parts of a sequent selectors, if there are enough of them for that to pay. The
/// pivot stands for `var`. An event is made to be marked, so for that one guard is enough.
pub fn name(space: &Workspace, var: Var, context: Id, goal: Id) -> Result<Option<Named>, Error> {
    let (waiting, below, by_source, selectors, holds_rules) = Default::default();
    let places = vec![Place { above: None, depth: 0, rules: Vec::new() }];
    let mut naming = Naming {
        space,
        arena: &space.arena,
        places,
        below,
        waiting,
        by_source,
        selectors,
        holds_rules,
        guards: 0,
        diamonds: 0,
    };
    naming.add(ROOT, Id::TRUE, context);
    let goal = naming.goal(goal);
    // The largest goes first, so that all the guards of a smaller one have come in by its turn.
    while let Some((_, (place, conclusion, guards))) = naming.waiting.pop_first() {
        space.check_limits()?;
        naming.select(place, space.arena.or(guards), conclusion);
    }
    let least = if var.as_event().is_some() {
        1
    } else {
        MOST_GUARDS.min(LEAST_GUARDS + 2 * naming.diamonds)
    };
    Ok((naming.guards >= least).then(|| naming.finish(goal)))
}

const ROOT: usize = 0;

/// The worlds at which a rule holds. In K each path of agents is a place, and in GL all worlds
/// after the root are one. In IL, iSL and KM there is only the root, as what is true stays true.
struct Place {
    above: Option<(usize, Agent)>,
    depth: usize,
    rules: Vec<Id>,
}

/// The order in which conclusions get selectors: by size, largest first; then by rank, and by
/// place.
type Turn = (Reverse<u64>, Rank, usize);

struct Naming<'a> {
    space: &'a Workspace,
    arena: &'a Arena,
    places: Vec<Place>,
    below: FxHashMap<(usize, Agent), usize>,
    /// The conclusions that need a selector, each with its place and its guards.
    waiting: BTreeMap<Turn, (usize, Id, Ids)>,
    /// The selectors so far, each under its definition with the pivot in its place, so that equal
    /// definitions share one.
    by_source: FxHashMap<Id, Id>,
    selectors: Vec<Selector>,
    holds_rules: FxHashMap<Id, bool>,
    /// How many selectors have a guard of their own, which is more than an earlier selector.
    guards: usize,
    /// How many rules have a diamond with the pivot.
    diamonds: usize,
}

impl Naming<'_> {
    /// Adds the rule `guard → formula`.
    fn add(&mut self, place: usize, guard: Id, formula: Id) {
        let arena = self.arena;
        let rule = with_stack(|| match *arena.kind(formula) {
            _ if !arena.has_pivot(formula) => Some(formula),
            // A formula that shares its parts can be exponentially long.
            Kind::And(_) if self.space.check_limits().is_err() => Some(formula),
            Kind::And(ref parts) => {
                let (free, bound) = arena.partition(parts.clone());
                bound.into_iter().for_each(|part| self.add(place, guard, part));
                Some(arena.and(free))
            }
            Kind::Implies(antecedent, consequent) if !arena.has_pivot(antecedent) => {
                self.add(place, arena.and([guard, antecedent]), consequent);
                None
            }
            Kind::Or(ref parts) => match arena.partition(parts.clone()) {
                (mut others, mut bound) if bound.len() > 1 => {
                    if !self.is_worth_opening(&bound) {
                        return Some(formula);
                    }
                    bound.sort_by_key(|&case| arena.size(case));
                    others.extend(bound.pop());
                    others.extend(bound.into_iter().map(|case| self.plain(place, case)));
                    self.add(place, guard, arena.or(others));
                    None
                }
                (free, bound) if arena.is_classical() => {
                    self.add(place, arena.and([guard, arena.or(free).flipped()]), bound[0]);
                    None
                }
                _ => self.wait(place, guard, formula),
            },
            Kind::Box(agent, body) if guard == Id::TRUE && self.tells_apart(place) => {
                let below = self.place_below(place, agent);
                self.add(below, guard, body);
                None
            }
            Kind::Box(..) => self.wait(place, guard, formula),
            Kind::Diamond(agent, body) if self.holds_rules(body) => {
                let below = self.place_below(place, agent);
                Some(arena.diamond(agent, self.plain(below, body)))
            }
            Kind::Diamond(..) => {
                self.diamonds += 1;
                Some(formula)
            }
            _ => Some(formula),
        });
        self.places[place].rules.extend(rule.map(|rule| arena.implies(guard, rule)));
    }

    /// IL, iSL and KM: moves the rule sets that `goal` assumes into the context, and gives what is
    /// left of the goal.
    fn goal(&mut self, goal: Id) -> Id {
        let arena = self.arena;
        if !self.holds_rules(goal) || self.space.check_limits().is_err() {
            return goal;
        }
        with_stack(|| match *arena.kind(goal) {
            Kind::Implies(premise, conclusion) => {
                let premise =
                    if self.holds_rules(premise) { self.plain(ROOT, premise) } else { premise };
                arena.implies(premise, self.goal(conclusion))
            }
            _ => arena.map_operands(goal, |part| self.goal(part)),
        })
    }

    /// Gives `formula`, which stands at `place`, a selector without a definition, and returns that
    /// selector.
    fn plain(&mut self, place: usize, formula: Id) -> Id {
        let var = Var::selector(self.selectors.len());
        self.selectors.push(Selector { var, source: None });
        self.add(place, self.arena.var(var), formula);
        self.arena.var(var)
    }

    /// Whether these `cases` of a disjunction should get selectors: if all are boxes, or one has a
    /// rule set. For other disjunctions that would only put off the work.
    fn is_worth_opening(&mut self, cases: &[Id]) -> bool {
        cases.iter().all(|&case| matches!(self.arena.kind(case), Kind::Box(..)))
            || cases.iter().any(|&case| self.holds_rules(case))
    }

    /// Whether `formula` has a conjunction with a [`RULE_SET`] of guarded boxes or disjunctions in it.
    fn holds_rules(&mut self, formula: Id) -> bool {
        let arena = self.arena;
        if !arena.has_pivot(formula) || arena.size(formula) < 4 * RULE_SET as u64 {
            return false;
        }
        if let Some(&known) = self.holds_rules.get(&formula) {
            return known;
        }
        let is_guarded = |&rule: &Id| {
            let conclusion = arena.as_implication(rule).1;
            let cases = arena.disjuncts(conclusion);
            let is_chosen = |&case: &Id| {
                arena.has_pivot(case)
                    && (!arena.is_classical() || matches!(arena.kind(case), Kind::Box(..)))
            };
            (cases.len() > 1 || rule != conclusion && arena.is_modal(conclusion))
                && cases.iter().any(is_chosen)
        };
        let holds = arena.conjuncts(formula).into_iter().filter(is_guarded).count() >= RULE_SET
            || with_stack(|| {
                arena.kind(formula).operands().into_iter().any(|part| self.holds_rules(part))
            });
        self.holds_rules.insert(formula, holds);
        holds
    }

    fn wait(&mut self, place: usize, guard: Id, conclusion: Id) -> Option<Id> {
        let key = (Reverse(self.arena.size(conclusion)), self.arena.rank(conclusion), place);
        self.waiting.entry(key).or_insert((place, conclusion, Ids::new())).2.push(guard);
        None
    }

    /// Whether the successors of the worlds at `place` are a place of their own.
    fn tells_apart(&self, place: usize) -> bool {
        self.arena.frames.layered || self.arena.is_classical() && place == ROOT
    }

    fn place_below(&mut self, place: usize, agent: Agent) -> usize {
        if !self.tells_apart(place) {
            return place;
        }
        *self.below.entry((place, agent)).or_insert_with(|| {
            let depth = self.places[place].depth + 1;
            self.places.push(Place { above: Some((place, agent)), depth, rules: Vec::new() });
            self.places.len() - 1
        })
    }

    /// A formula for the worlds at the place `top`, which says that `formula` holds at those at
    /// `place`. It has the boxes that lead from the one to the other.
    fn at(&self, mut place: usize, mut formula: Id, top: usize) -> Id {
        while let Some((above, agent)) = self.places[place].above.filter(|_| place != top) {
            (place, formula) = (above, self.arena.boxed(agent, formula));
        }
        formula
    }

    /// Turns `guard → □δ` into `guard → □s` and `s → δ`, and likewise `guard → b ∨ δ`.
    fn select(&mut self, place: usize, guard: Id, conclusion: Id) {
        let arena = self.arena;
        let (mut body, mut inner) = (conclusion, place);
        let (reach, reached) = match *arena.kind(conclusion) {
            Kind::Box(..) if self.tells_apart(place) => {
                while let Kind::Box(agent, below) = *arena.kind(body)
                    && self.tells_apart(inner)
                {
                    (body, inner) = (below, self.place_below(inner, agent));
                }
                (Reach::Depth(self.places[place].depth), self.at(inner, Id::PIVOT, place))
            }
            Kind::Box(agent, below) => {
                body = below;
                let reach = if arena.is_classical() { Reach::Below } else { Reach::Modal };
                (reach, arena.boxed(agent, Id::PIVOT))
            }
            _ => {
                let (free, bound) = arena.partition(arena.disjuncts(conclusion));
                let excuse = arena.or(free);
                body = bound[0];
                (Reach::Unless(excuse), arena.or([excuse, Id::PIVOT]))
            }
        };
        let source = self.at(place, arena.implies(guard, reached), ROOT);
        let atom = *self.by_source.entry(source).or_insert_with(|| {
            let var = Var::selector(self.selectors.len());
            let outer = arena.as_var(guard).and_then(Var::as_selector);
            let hands_on = guard == Id::TRUE
                || outer.is_some_and(|outer| self.selectors[outer].source.is_some());
            self.guards += usize::from(!hands_on || matches!(reach, Reach::Unless(_)));
            let definition = arena.substitute_pivot(source, arena.var(var));
            self.selectors
                .push(Selector { var, source: Some(Source { guard, reach, definition }) });
            arena.var(var)
        });
        self.add(inner, atom, body);
    }

    fn finish(mut self, goal: Id) -> Named {
        let mut flat = Id::TRUE;
        while let Some(Place { above, rules, .. }) = self.places.pop() {
            flat = self.arena.and(rules);
            if let Some((above, agent)) = above {
                self.places[above].rules.push(self.arena.boxed(agent, flat));
            }
        }
        Named { context: flat, goal, selectors: self.selectors }
    }
}
