//! Shrinking a large formula part by part, in time that grows with its length.

use rustc_hash::FxHashMap;

use crate::arena::{Arena, Id, Ids, Kind, Var};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// The most symbols in a part.
pub const PART_SIZE: u64 = 120;
/// A conjunction or disjunction with more operands than this is divided among several parts.
const WIDEST: usize = 8;

/// Covers `formula` with parts of bounded size, and replaces each distinct part by what `shrink`
/// gives for it.
pub fn by_parts(space: &Workspace, formula: Id, shrink: impl FnOnce(&[Id]) -> Vec<Id>) -> Id {
    let cover = |replace: &mut dyn FnMut(Id) -> Id| {
        Cover { space, arena: &space.arena, replace, done: FxHashMap::default() }.visit(formula)
    };
    let mut parts = Ids::new();
    cover(&mut |part| {
        parts.push(part);
        part
    });
    space.arena.sort(&mut parts);
    let shrunk = FxHashMap::from_iter(parts.iter().copied().zip(shrink(&parts)));
    cover(&mut |part| shrunk.get(&part).copied().unwrap_or(part))
}

struct Cover<'a> {
    space: &'a Workspace,
    arena: &'a Arena,
    replace: &'a mut dyn FnMut(Id) -> Id,
    done: FxHashMap<Id, Id>,
}

impl Cover<'_> {
    fn visit(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        if arena.size(formula) <= 2 || self.space.check_limits().is_err() {
            return formula;
        }
        if let Some(&result) = self.done.get(&formula) {
            return result;
        }
        let result = with_stack(|| match arena.kind(formula) {
            _ if arena.size(formula) <= PART_SIZE => (self.replace)(formula),
            Kind::And(parts) if parts.len() > WIDEST => self.wide(parts, |all| arena.and(all)),
            Kind::Or(parts) if parts.len() > WIDEST => self.wide(parts, |any| arena.or(any)),
            _ => self.top(formula),
        });
        let result = std::cmp::min_by_key(result, formula, |&id| arena.size(id));
        self.done.insert(formula, result);
        result
    }

    fn wide(&mut self, operands: &[Id], join: impl Fn(Vec<Id>) -> Id) -> Id {
        join(
            related(self.arena, operands)
                .into_iter()
                .map(|group| self.visit(join(group)))
                .collect(),
        )
    }

    /// Shrinks the top of `formula`, with a new variable for each subformula that is cut off below.
    /// An equivalence still holds whatever is put for its variables.
    fn top(&mut self, formula: Id) -> Id {
        let arena = self.arena;
        let first = arena.last_selector(formula).map_or(0, |last| last + 1);
        let mut top = Top { arena, first, room: PART_SIZE, cut_off: Vec::new() };
        let shrunk = (self.replace)(top.open(formula));
        let below = Vec::from_iter(top.cut_off.into_iter().map(|part| self.visit(part)));
        arena.rewrite(shrunk, |part| {
            let Some(index) = arena.last_selector(part).and_then(|last| last.checked_sub(first))
            else {
                return Some(part);
            };
            arena.swap(part, arena.var(Var::selector(first + index)), below[index])
        })
    }
}

struct Top<'a> {
    arena: &'a Arena,
    /// The number of the first selector that the formula lacks. Selectors from there on stand for
    /// what is cut off.
    first: usize,
    room: u64,
    cut_off: Vec<Id>,
}

impl Top<'_> {
    fn open(&mut self, formula: Id) -> Id {
        let mut operands = self.arena.kind(formula).operands();
        self.room = self.room.saturating_sub(operands.len() as u64);
        operands.sort_by_key(|&operand| self.arena.size(operand));
        let taken = FxHashMap::from_iter(operands.iter().map(|&part| (part, self.take(part))));
        self.arena.map_operands(formula, |operand| taken[&operand])
    }

    fn take(&mut self, formula: Id) -> Id {
        let (arena, size) = (self.arena, self.arena.size(formula));
        if size <= self.room.max(2) {
            self.room = self.room.saturating_sub(size);
            return formula;
        }
        if size > PART_SIZE
            && arena.kind(formula).operands().len() <= WIDEST.min(self.room as usize)
        {
            return self.open(formula);
        }
        let known = self.cut_off.iter().position(|&other| other == formula);
        let index = known.unwrap_or(self.cut_off.len());
        self.cut_off.extend(known.is_none().then_some(formula));
        arena.var(Var::selector(self.first + index))
    }
}

/// The `operands` in groups of at most a part's size. Operands that share a rare variable go
/// together.
fn related(arena: &Arena, operands: &[Id]) -> Vec<Vec<Id>> {
    let (small, large): (Ids, Ids) =
        operands.iter().copied().partition(|&operand| arena.size(operand) < PART_SIZE);
    let mut groups = Vec::from_iter(large.into_iter().map(|operand| vec![operand]));
    let mut variables = Vec::from_iter(small.iter().map(|&operand| arena.literals(operand)));
    let mut users: FxHashMap<Var, Vec<usize>> = FxHashMap::default();
    for (index, literals) in variables.iter().enumerate().rev() {
        literals.iter().for_each(|&(var, _)| users.entry(var).or_default().push(index));
    }
    for literals in &mut variables {
        literals.sort_by_key(|(var, _)| std::cmp::Reverse(users[var].len()));
    }
    let mut placed = vec![false; small.len()];
    for start in 0..small.len() {
        let (mut pending, mut room) = (vec![start], 0);
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut placed[index], true) {
                continue;
            }
            let size = arena.size(small[index]) + 1;
            if size > room {
                groups.push(Vec::new());
                room = PART_SIZE;
            }
            room -= size;
            groups.last_mut().expect("one was begun").push(small[index]);
            pending
                .extend(variables[index].iter().filter_map(|(var, _)| users.remove(var)).flatten());
        }
    }
    groups
}
