//! All that the rules derive about some classes, and about the successors that these need.
//!
//! A *context* stands for any object of which its one or two *core* atoms hold. It has the atoms that
//! follow, and *links* to the contexts of its successors. Together the contexts are a model.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Effect, Program};
use super::signature::{Atom, BOTTOM, Edge, RoleId, TOP};
use crate::Error;
use crate::limits::Holding;
use crate::workspace::Workspace;

/// The limits are checked after this many facts.
const CHECK_FACTS: usize = 1 << 14;
/// Estimates of the bytes that a context takes, and each of its atoms and links.
const CONTEXT_BYTES: usize = 400;
const FACT_BYTES: usize = 24;

pub type ContextId = u32;

#[derive(Default)]
pub struct Context {
    pub atoms: FxHashSet<Atom>,
    /// The atoms that have had their turn, and are the filler of some condition.
    fillers: Vec<Atom>,
    /// Each link's role and end, with the number of stated links that it was composed of.
    pub links: FxHashMap<(RoleId, ContextId), u16>,
    /// For each role, the ends of the links that have had their turn.
    pub outgoing: Vec<(RoleId, Vec<ContextId>)>,
    incoming: Vec<Incoming>,
}

/// The links of one role that end at a context.
struct Incoming {
    role: RoleId,
    /// The starts of the links: first of those that transitivity has not made, then of the others.
    starts: [Vec<ContextId>; 2],
    /// The atoms that hold at the start of any such link.
    gives: Vec<Atom>,
}

/// Something that has been derived, and whose consequences have not.
enum Fact {
    Holds(ContextId, Atom),
    Link { start: ContextId, role: RoleId, end: ContextId, by_transitivity: bool },
}

pub struct Saturation<'a> {
    space: &'a Workspace,
    pub contexts: Vec<Context>,
    by_core: FxHashMap<[Atom; 2], ContextId>,
    pending: VecDeque<Fact>,
    /// For each of the first atoms, the contexts that have it.
    below: Vec<Vec<ContextId>>,
    /// The position of an added edge that is not to be used.
    pub skipped: Option<usize>,
    facts: usize,
    held: Holding<'a>,
}

impl Context {
    pub fn is_empty(&self) -> bool {
        self.atoms.contains(&BOTTOM)
    }

    /// The atoms that hold wherever a link of `role` leads here.
    pub fn gives(&self, program: &Program, role: RoleId) -> std::borrow::Cow<'_, [Atom]> {
        if let Some(known) = self.incoming.iter().find(|it| it.role == role) {
            return known.gives[..].into();
        }
        self.fillers.iter().flat_map(|&filler| given(program, filler, role)).collect()
    }
}

/// The atoms that hold wherever a link of `role` leads to an object with `filler`.
fn given(program: &Program, filler: Atom, role: RoleId) -> impl Iterator<Item = Atom> {
    let existentials = program.rules[filler as usize].existentials.iter();
    let met = existentials.filter(move |(asked, _)| program.roles.includes(*asked, role));
    met.map(|&(_, atom)| atom).chain((filler == BOTTOM).then_some(BOTTOM))
}

/// Adds to `found` the conjunctions that `atom` makes with the other `atoms`.
pub fn conjunctions(program: &Program, atom: Atom, atoms: &FxHashSet<Atom>, found: &mut Vec<Atom>) {
    let partners = &program.rules[atom as usize].partners;
    // A general class is a part of thousands of definitions.
    if partners.len() <= 2 * atoms.len() {
        found.extend(partners.iter().filter(|(it, _)| atoms.contains(it)).map(|&(_, both)| both));
    } else {
        let start = found.len();
        found.extend(atoms.iter().filter_map(|&other| program.conjunction(atom, other)));
        found[start..].sort_unstable();
    }
}

impl<'a> Saturation<'a> {
    /// An empty saturation, in which [`apply_below`](Self::apply_below) will work for the atoms before
    /// `tracked`.
    pub fn new(space: &'a Workspace, tracked: Atom) -> Self {
        let (below, held) = (vec![Vec::new(); tracked as usize], space.limits.hold(0));
        let (contexts, by_core, pending, skipped, facts) = Default::default();
        Self { space, contexts, by_core, pending, below, skipped, facts, held }
    }

    /// Derives all that follows about `class`.
    pub fn classify(&mut self, program: &Program, class: Atom) -> Result<(), Error> {
        self.open([class, TOP]);
        self.run(program, usize::MAX).map(drop)
    }

    /// The context of a class that has been [opened](Self::open).
    pub fn of_class(&self, class: Atom) -> &Context {
        &self.contexts[self.id_of_class(class) as usize]
    }

    pub fn id_of_class(&self, class: Atom) -> ContextId {
        self.by_core[&[class, TOP]]
    }

    /// The context at the end of a link of `role` to `filler`, if there is one.
    pub fn end(&self, program: &Program, role: RoleId, filler: Atom) -> Option<ContextId> {
        self.by_core.get(&[filler, program.ranges[role as usize]]).copied()
    }

    /// Whether `edge` has been derived.
    pub fn has(&self, program: &Program, Edge { sub, role, sup }: Edge) -> bool {
        let context = self.of_class(sub);
        let Some(role) = role.filter(|_| !context.is_empty()) else {
            return context.is_empty() || context.atoms.contains(&sup);
        };
        let is_stated = |end| context.links.contains_key(&(role, end));
        self.end(program, role, sup).is_some_and(is_stated)
            || context.outgoing.iter().any(|(own, ends)| {
                program.roles.includes(role, *own)
                    && ends.iter().any(|&end| self.contexts[end as usize].atoms.contains(&sup))
            })
    }

    /// The context with this `core`. If it is new, its consequences are pending.
    pub fn open(&mut self, core: [Atom; 2]) -> ContextId {
        let new = self.contexts.len() as ContextId;
        let context = *self.by_core.entry(core).or_insert(new);
        if context == new {
            self.contexts.push(Context::default());
            [TOP, core[0], core[1]].into_iter().for_each(|atom| self.derive(context, atom));
        }
        context
    }

    /// Applies `effect` in each context that has `class`.
    pub fn apply_below(&mut self, program: &Program, class: Atom, effect: Effect) {
        for position in 0..self.below[class as usize].len() {
            self.apply(program, self.below[class as usize][position], effect);
        }
    }

    fn apply(&mut self, program: &Program, context: ContextId, effect: Effect) {
        match effect {
            Effect::Holds(atom) => self.derive(context, atom),
            Effect::Link(role, filler) => {
                let end = self.open([filler, program.ranges[role as usize]]);
                self.link(context, role, end, 1, false);
            }
            Effect::Loop(role) => {
                self.derive(context, program.ranges[role as usize]);
                self.link(context, role, context, 1, false);
            }
            Effect::Excludes(mark) => {
                if !self.contexts[context as usize].atoms.insert(mark) {
                    self.derive(context, BOTTOM);
                }
            }
        }
    }

    fn derive(&mut self, context: ContextId, atom: Atom) {
        if self.contexts[context as usize].atoms.insert(atom) {
            self.pending.push_back(Fact::Holds(context, atom));
        }
    }

    fn link(
        &mut self,
        start: ContextId,
        role: RoleId,
        end: ContextId,
        length: u16,
        by_transitivity: bool,
    ) {
        self.contexts[start as usize].links.entry((role, end)).or_insert_with(|| {
            self.pending.push_back(Fact::Link { start, role, end, by_transitivity });
            length
        });
    }

    /// Derives the consequences of at most `most` pending facts, oldest first. Tells whether none is
    /// left.
    pub fn run(&mut self, program: &Program, most: usize) -> Result<bool, Error> {
        let mut scratch = Vec::new();
        for _ in 0..most {
            match self.pending.pop_front() {
                None => break,
                Some(Fact::Holds(context, atom)) => {
                    self.after_atom(program, context, atom, &mut scratch)
                }
                Some(Fact::Link { start, role, end, by_transitivity }) => {
                    self.after_link(program, start, role, end, by_transitivity)
                }
            }
            self.facts += 1;
            if self.facts.is_multiple_of(CHECK_FACTS) {
                let facts = self.facts + self.pending.len();
                self.held.set(FACT_BYTES * facts + CONTEXT_BYTES * self.contexts.len());
                self.space.check_limits()?;
            }
        }
        Ok(self.pending.is_empty())
    }

    fn after_atom(&mut self, program: &Program, id: ContextId, atom: Atom, found: &mut Vec<Atom>) {
        // All holds of an empty class, so there is no more to learn.
        if atom != BOTTOM && self.contexts[id as usize].is_empty() {
            return;
        }
        if let Some(below) = self.below.get_mut(atom as usize) {
            below.push(id);
        }
        program.effects(atom, self.skipped).for_each(|effect| self.apply(program, id, effect));
        conjunctions(program, atom, &self.contexts[id as usize].atoms, found);
        found.drain(..).for_each(|both| self.derive(id, both));
        if atom != BOTTOM && program.rules[atom as usize].existentials.is_empty() {
            return;
        }
        self.contexts[id as usize].fillers.push(atom);
        let mut incoming = std::mem::take(&mut self.contexts[id as usize].incoming);
        for Incoming { role, starts, gives } in &mut incoming {
            for atom in given(program, atom, *role) {
                gives.push(atom);
                starts.iter().flatten().for_each(|&start| self.derive(start, atom));
            }
        }
        self.contexts[id as usize].incoming = incoming;
    }

    fn after_link(
        &mut self,
        program: &Program,
        start: ContextId,
        role: RoleId,
        end: ContextId,
        by_transitivity: bool,
    ) {
        let outgoing = &mut self.contexts[start as usize].outgoing;
        match outgoing.iter_mut().find(|(own, _)| *own == role) {
            Some((_, ends)) => ends.push(end),
            None => outgoing.push((role, vec![end])),
        }
        let target = &mut self.contexts[end as usize];
        let position = target.incoming.iter().position(|it| it.role == role).unwrap_or_else(|| {
            let gives = target.gives(program, role).into_owned();
            target.incoming.push(Incoming { role, starts: Default::default(), gives });
            target.incoming.len() - 1
        });
        let incoming = &mut target.incoming[position];
        incoming.starts[usize::from(by_transitivity)].push(start);
        let gives = std::mem::take(&mut incoming.gives);
        gives.iter().for_each(|&atom| self.derive(start, atom));
        self.contexts[end as usize].incoming[position].gives = gives;

        let length = self.contexts[start as usize].links[&(role, end)].saturating_add(1);
        if program.roles.can_begin_chain(role) {
            let outgoing = std::mem::take(&mut self.contexts[end as usize].outgoing);
            for (second, ends) in &outgoing {
                for chain in program.roles.compositions(role, *second) {
                    for &last in ends.iter().filter(|_| !(by_transitivity && chain.is_absorbing)) {
                        if !self.contexts[start as usize].links.contains_key(&(chain.whole, last)) {
                            let rest = self.contexts[end as usize].links[&(*second, last)];
                            let length = length.saturating_add(rest - 1);
                            self.link(start, chain.whole, last, length, chain.is_transitive);
                        }
                    }
                }
            }
            self.contexts[end as usize].outgoing = outgoing;
        }
        if program.roles.can_end_chain(role) {
            let incoming = std::mem::take(&mut self.contexts[start as usize].incoming);
            for Incoming { role: first, starts, .. } in &incoming {
                for chain in program.roles.compositions(*first, role) {
                    let starts = &starts[..if chain.is_absorbing { 1 } else { 2 }];
                    for &origin in starts.iter().flatten() {
                        self.link(origin, chain.whole, end, length, chain.is_transitive);
                    }
                }
            }
            self.contexts[start as usize].incoming = incoming;
        }
    }
}
