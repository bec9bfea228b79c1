//! Removing a role that lies within no other role.

use rustc_hash::FxHashMap;

use super::attempt::{Attempt, Stop};
use super::translation::{Meaning, Translation};
use crate::arena::{Agent, Arena, Id, Ids, Kind, Var};
use crate::global::decide::tableau::Tableau;
use crate::global::store::rules::{is_diamond, modal};
use crate::limits::with_stack;

/// Translates `role` away by its *conflicts*: the sets of its boxes beside which one of its
/// diamonds can have no successor. No other role sees its successors, so nothing else about them
/// shows.
pub fn by_conflicts(
    attempt: &Attempt,
    role: Agent,
    first: Var,
    old: Vec<Id>,
    on_subs: &dyn Fn(Id) -> Id,
) -> Result<Translation, Stop> {
    let arena = attempt.arena;
    let is_own = |part: Id| arena.is_modal(part) && modal(arena, part).0 == role;
    // The body of a box is still seen along the roles within.
    let is_seen =
        |part: Id| !is_own(part) || !is_diamond(arena, part) && on_subs(Id::FALSE) != Id::TRUE;
    let mut atoms = arena.parts(&old, is_seen);
    atoms.retain(|&part| is_own(part));
    let guards = guards(arena, &old, &atoms);
    let (diamonds, boxes): (Vec<Id>, Vec<Id>) = atoms.iter().partition(|&&a| is_diamond(arena, a));
    let mut search =
        Conflicts { attempt, tableau: attempt.full_search(), guards, found: Vec::new() };
    for diamond in diamonds {
        if search.is_possible(&[diamond])? {
            search.extend(&mut vec![diamond], boxes.clone())?;
        }
    }
    let (mut classes, mut meanings) = (FxHashMap::default(), Vec::new());
    let mut new = Vec::from_iter(search.found.iter().map(|conflict| {
        arena.or(conflict.iter().map(|&atom| {
            *classes.entry(atom).or_insert_with(|| {
                meanings.push(Meaning::Formula(atom));
                arena.var(Var(first.0 + meanings.len() as u32 - 1)).flipped()
            })
        }))
    }));
    let mut done = FxHashMap::default();
    let mut replacer = Replacer { arena, role, classes: &classes, on_subs, done: &mut done };
    new.extend(old.iter().map(|&rule| replacer.replace(rule)));
    Ok(Translation { old, new, meanings, is_weaker: false, takes_worlds: true })
}

struct Replacer<'a> {
    arena: &'a Arena,
    role: Agent,
    /// For each box and diamond that is in a conflict, the negation of the new class that stands
    /// for it.
    classes: &'a FxHashMap<Id, Id>,
    on_subs: &'a dyn Fn(Id) -> Id,
    done: &'a mut FxHashMap<Id, Id>,
}

impl Replacer<'_> {
    fn replace(&mut self, formula: Id) -> Id {
        if let Some(&known) = self.done.get(&formula) {
            return known;
        }
        let arena = self.arena;
        let class = self.classes.get(&formula).map_or(Id::TRUE, |class| class.flipped());
        let result = with_stack(|| match *arena.kind(formula) {
            Kind::Diamond(role, _) if role == self.role => class,
            Kind::Box(role, body) if role == self.role => {
                let body = self.replace(body);
                arena.and([class, (self.on_subs)(body)])
            }
            _ => arena.map_operands(formula, |part| self.replace(part)),
        });
        self.done.insert(formula, result);
        result
    }
}

/// For each of the `atoms`, which are boxes and diamonds, what holds where some rule has no other
/// way to be true. Only disjuncts without any atom count, as those stay in the rules that a
/// conflict leads to.
fn guards(arena: &Arena, rules: &[Id], atoms: &[Id]) -> FxHashMap<Id, Id> {
    let mut found = FxHashMap::from_iter(atoms.iter().map(|&atom| (atom, Vec::new())));
    for &rule in rules {
        let (mut free, mut met) = (Ids::new(), Vec::new());
        for option in arena.disjuncts(rule) {
            let parts = arena.parts(&[option], |_| true);
            let before = met.len();
            met.extend(
                parts.into_iter().filter(|part| found.contains_key(part)).map(|p| (p, p == option)),
            );
            free.extend((met.len() == before).then_some(option));
        }
        let guard = arena.or(free).flipped();
        for (atom, is_option) in met {
            let is_nested = !is_option
                || arena
                    .parts(&[rule], |part| part != atom)
                    .iter()
                    .any(|&part| part != rule && arena.kind(part).operands().contains(&atom));
            found.entry(atom).or_default().push(if is_nested { Id::TRUE } else { guard });
        }
    }
    found.into_iter().map(|(atom, guards)| (atom, arena.or(guards))).collect()
}

struct Conflicts<'a, 's> {
    attempt: &'a Attempt<'s>,
    tableau: Tableau<'s>,
    guards: FxHashMap<Id, Id>,
    /// The conflicts so far: sets of boxes and diamonds that are never all needed at one world.
    found: Vec<Ids>,
}

impl Conflicts<'_, '_> {
    /// A subset of the `atoms` that leaves the first of them, a diamond, no successor; `None` if it
    /// has one.
    fn core(&mut self, atoms: &[Id]) -> Result<Option<Ids>, Stop> {
        let body = |atom: Id| modal(self.attempt.arena, atom).1;
        let bodies = Vec::from_iter(atoms.iter().copied().map(body));
        let core = self.attempt.decide(&mut self.tableau, &bodies)?;
        let is_in = |core: &Ids, atom: Id| atom == atoms[0] || core.contains(&body(atom));
        Ok(core.map(|core| atoms.iter().copied().filter(|&atom| is_in(&core, atom)).collect()))
    }

    /// Whether the diamond among the `atoms` has a successor beside their boxes. If not, the
    /// conflict is noted.
    fn is_possible(&mut self, atoms: &[Id]) -> Result<bool, Stop> {
        let conflict = match self.core(atoms)? {
            None if self.attempt.refutes(atoms.iter().map(|atom| self.guards[atom]))? => {
                Some(atoms.into())
            }
            core => core,
        };
        self.found.extend(conflict.clone());
        Ok(conflict.is_none())
    }

    /// Finds the conflicts of the `chosen` atoms with some of the `open` boxes.
    fn extend(&mut self, chosen: &mut Vec<Id>, open: Vec<Id>) -> Result<(), Stop> {
        if self.core(&[&chosen[..], &open].concat())?.is_none() {
            return Ok(());
        }
        let mut left = Vec::new();
        for boxed in open {
            if self.is_possible(&[&chosen[..], &[boxed]].concat())? {
                left.push(boxed);
            }
        }
        while let Some(core) = self.core(&[&chosen[..], &left].concat())? {
            let Some(position) = left.iter().position(|boxed| core.contains(boxed)) else { break };
            chosen.push(left.remove(position));
            with_stack(|| self.extend(chosen, left.clone()))?;
            chosen.pop();
        }
        Ok(())
    }
}
