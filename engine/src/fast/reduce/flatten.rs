//! K45, KD45 and S5: bringing the pivot out from under nested boxes. A model is a root that sees
//! one cluster.
//!
//! A formula is *rigid* if it has one value at all these worlds, as each box and diamond does. Such
//! a part can be taken out of a box by cases. Where that would double the box too often, a rigid
//! variable stands in for the part.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Var};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// If a box has at most this many rigid parts, they are taken out by cases. With more, rigid
/// variables stand in for them.
const MOST_CASES: usize = 4;

/// A formula with the pivot under one box at most, which uses the first `rigid` rigid variables. It
/// implies the given formula, and is equivalent to it if those variables are the right constants.
pub struct Flat {
    pub formula: Id,
    pub rigid: usize,
}

pub fn flatten(space: &Workspace, formula: Id) -> Result<Flat, Error> {
    let (done, rigidity, names, definitions) = Default::default();
    let mut flattening =
        Flattening { space, arena: &space.arena, done, rigidity, names, definitions };
    let flat = flattening.flat(formula);
    space.check_limits()?;
    let definitions = flattening.definitions;
    Ok(Flat {
        rigid: definitions.len(),
        formula: space.arena.and(definitions.into_iter().chain([flat])),
    })
}

/// Whether `formula` is made of boxes and diamonds alone.
pub fn is_rigid(arena: &Arena, formula: Id, known: &mut FxHashMap<Id, bool>) -> bool {
    match arena.kind(formula) {
        Kind::Var(_) | Kind::NotVar(_) => false,
        Kind::And(parts) | Kind::Or(parts) => known.get(&formula).copied().unwrap_or_else(|| {
            let all = with_stack(|| parts.iter().all(|&part| is_rigid(arena, part, known)));
            known.insert(formula, all);
            all
        }),
        _ => true,
    }
}

/// `formula` as it is at a world of the cluster, which then is not empty.
pub fn inside_cluster(arena: &Arena, formula: Id) -> Id {
    let empty = arena.boxed(Agent(0), Id::FALSE);
    if arena.frames.serial {
        formula
    } else {
        arena.rewrite_surface(formula, |part| arena.swap(part, empty, Id::FALSE))
    }
}

struct Flattening<'a> {
    space: &'a Workspace,
    arena: &'a Arena,
    done: FxHashMap<Id, Id>,
    rigidity: FxHashMap<Id, bool>,
    /// For each rigid part that has been named, the rigid variable that stands in for it.
    names: FxHashMap<Id, Id>,
    /// For each rigid variable r, which stands for the part M, the formula `◇r → M`.
    definitions: Vec<Id>,
}

impl Flattening<'_> {
    fn has_boxed_pivot(&self, formula: Id) -> bool {
        self.arena.pivot(formula).depths() > 1
    }

    fn flat(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        if arena.pivot(formula).depths() < 4 || self.space.check_limits().is_err() {
            return formula;
        }
        if let Some(&known) = self.done.get(&formula) {
            return known;
        }
        let result = with_stack(|| match *arena.kind(formula) {
            Kind::Box(agent, body) | Kind::Diamond(agent, body) => {
                let is_box = !formula.is_negated();
                let body = inside_cluster(arena, self.flat(body));
                self.open(Modality { agent, is_box }, body)
            }
            _ => arena.map_operands(formula, |part| self.flat(part)),
        });
        self.done.insert(formula, result);
        result
    }

    /// `modality` applied to `body`, rewritten so that the pivot is under one box at most. In
    /// `body` it already is.
    fn open(&mut self, modality: Modality, body: Id) -> Id {
        let arena = self.arena;
        if !self.has_boxed_pivot(body) || self.space.check_limits().is_err() {
            return modality.of(arena, body);
        }
        // All is said of a box; for a diamond ∧ and ∨ change places.
        let sign = |formula: Id| if modality.is_box { formula } else { formula.flipped() };
        let all = |parts: Ids| sign(arena.and(parts.into_iter().map(sign)));
        let any = |parts: Ids| sign(arena.or(parts.into_iter().map(sign)));
        let (nested, plain): (Ids, Ids) = arena
            .conjuncts(sign(body))
            .into_iter()
            .map(sign)
            .partition(|&part| self.has_boxed_pivot(part));
        if nested.len() + plain.len() > 1 && !is_rigid(arena, body, &mut self.rigidity) {
            let parts = nested.into_iter().chain([all(plain)]);
            return all(parts.map(|part| with_stack(|| self.open(modality, part))).collect());
        }
        let cases = arena.disjuncts(sign(body)).into_iter().map(sign);
        let (mut outside, inside): (Ids, Ids) = cases.partition(|&case| self.must_leave(case));
        if !outside.is_empty() {
            outside.push(with_stack(|| self.open(modality, any(inside))));
            return any(outside);
        }
        let mut parts = Vec::new();
        self.replace(body, &mut FxHashMap::default(), &mut |_, part| {
            parts.extend((parts.len() <= MOST_CASES && !parts.contains(&part)).then_some(part));
            part
        });
        if parts.len() > MOST_CASES {
            return modality
                .of(arena, self.replace(body, &mut FxHashMap::default(), &mut Self::name));
        }
        // The body is monotone in each of them. The smaller is the one that gets copied.
        let chosen = parts
            .into_iter()
            .max_by_key(|&part| arena.size(part))
            .expect("the pivot is under a box");
        let [holds, fails] = [Id::TRUE, Id::FALSE].map(|value| {
            let set = &mut |_: &mut Self, part| if part == chosen { value } else { part };
            let case = self.replace(body, &mut FxHashMap::default(), set);
            with_stack(|| self.open(modality, case))
        });
        arena.or([fails, arena.and([chosen, holds])])
    }

    fn must_leave(&mut self, part: Id) -> bool {
        self.has_boxed_pivot(part) && is_rigid(self.arena, part, &mut self.rigidity)
    }

    /// `formula` with a `replacement` for each of its largest rigid parts that have the pivot.
    fn replace(
        &mut self,
        formula: Id,
        done: &mut FxHashMap<Id, Id>,
        replacement: &mut dyn FnMut(&mut Self, Id) -> Id,
    ) -> Id {
        let arena = self.arena;
        if !self.has_boxed_pivot(formula) {
            return formula;
        }
        if let Some(&known) = done.get(&formula) {
            return known;
        }
        let result = if self.must_leave(formula) {
            replacement(self, formula)
        } else {
            let join =
                |parts| if formula.is_negated() { arena.or(parts) } else { arena.and(parts) };
            let (rigid, mut others): (Ids, Ids) =
                arena.kind(formula).operands().into_iter().partition(|&part| self.must_leave(part));
            others.push(join(rigid));
            join(
                others
                    .into_iter()
                    .map(|part| with_stack(|| self.replace(part, done, replacement)))
                    .collect(),
            )
        };
        done.insert(formula, result);
        result
    }

    fn name(&mut self, part: Id) -> Id {
        *self.names.entry(part).or_insert_with(|| {
            let name = self.arena.var(Var::rigid(self.definitions.len()));
            self.definitions.push(self.arena.implies(self.arena.diamond(Agent(0), name), part));
            name
        })
    }
}

#[derive(Clone, Copy)]
struct Modality {
    agent: Agent,
    is_box: bool,
}

impl Modality {
    fn of(self, arena: &Arena, body: Id) -> Id {
        if self.is_box { arena.boxed(self.agent, body) } else { arena.diamond(self.agent, body) }
    }
}
