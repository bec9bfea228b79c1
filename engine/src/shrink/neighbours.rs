//! A set of rules, indexed so as to find a rule's *neighbours*: the few others that share its
//! variables, and may help to shrink it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::arena::{Arena, Id, Ids, Var};

type Vars = SmallVec<[Var; 6]>;

/// How many symbols the neighbours of a rule may have together.
const ROOM: u64 = 300;
/// How many rules are looked at for each variable, starting with the newest.
const MOST_LOOKED_AT: usize = 200;

pub struct Neighbours<'a> {
    arena: &'a Arena,
    variables: FxHashMap<Id, Vars>,
    /// For each variable, rules that have it. A rule is listed under two of its variables, and may
    /// have been removed since.
    watched: FxHashMap<Var, Vec<Id>>,
}

impl<'a> Neighbours<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Self { arena, variables: FxHashMap::default(), watched: FxHashMap::default() }
    }

    fn variables(&self, rule: Id) -> Vars {
        let mut variables = Vars::from_iter(self.arena.literals(rule).into_iter().map(|l| l.0));
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub fn insert(&mut self, rule: Id) {
        if self.arena.size(rule) > ROOM || self.variables.contains_key(&rule) {
            return;
        }
        let mut variables = self.variables(rule);
        variables.sort_by_key(|var| self.watched.get(var).map_or(0, Vec::len));
        variables.iter().take(2).for_each(|&var| self.watched.entry(var).or_default().push(rule));
        self.variables.insert(rule, variables);
    }

    pub fn remove(&mut self, rule: Id) {
        self.variables.remove(&rule);
    }

    /// The neighbours of `rule`: the closest and shortest of the rules with at most one variable
    /// that it lacks.
    pub fn of(&self, rule: Id) -> Ids {
        let mut room = ROOM;
        let own = self.variables(rule);
        let foreign =
            |vars: &Vars| vars.iter().filter(|var| own.binary_search(var).is_err()).count();
        let mut seen = FxHashSet::from_iter([rule]);
        let mut near: Vec<(usize, u64, Id)> = own
            .iter()
            .filter_map(|var| self.watched.get(var))
            .flat_map(|rules| rules.iter().rev().take(MOST_LOOKED_AT))
            .filter_map(|&other| {
                Some((foreign(self.variables.get(&other)?), self.arena.size(other), other))
            })
            .filter(|&(foreign, _, other)| foreign <= 1 && seen.insert(other))
            .collect();
        near.sort_by_key(|&(foreign, size, _)| (foreign, size));
        let fits = |&(_, size, _): &(usize, u64, Id)| {
            room.checked_sub(size).map(|left| room = left).is_some()
        };
        near.into_iter().filter(fits).map(|near| near.2).collect()
    }
}
