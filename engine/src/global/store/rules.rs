//! The axioms of a theory as *rules*: disjunctions that hold at every world. They are indexed by
//! the names that they mention, and by the names that *wake* them. A world with none of the latter
//! satisfies the rule anyway.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::hierarchy::RoleHierarchy;
use crate::arena::{Agent, Arena, Id, Kind, Var};
use crate::limits::Limits;

/// How deep inside a rule the names that wake it are sought.
const TRIGGER_DEPTH: u32 = 4;
/// Once a name wakes this many rules, further ones are watched. A general class can be a part of thousands
/// of definitions.
const CROWD: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Role(Agent),
    Class(Var),
}

impl Symbol {
    pub fn as_class(self) -> Option<Var> {
        if let Symbol::Class(class) = self { Some(class) } else { None }
    }
}

/// What the rules in one list of the index have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Mentions(Symbol),
    /// The rule is true at a world without this class, or without an edge of this role. With `None`,
    /// nothing that is missing makes it true, so every world must be checked against it.
    WakesOn(Option<Symbol>, Wake),
    /// This formula contradicts one of two disjuncts of the rule that are
    /// watched. While neither is contradicted, nothing follows from the rule without a choice.
    Watches(Id),
    /// The rule is a box of this role, as the range of a property is.
    Range(Agent),
}

/// In which searches a name wakes a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wake {
    Always,
    /// Only in those that make choices for rules. The others find the rule by [`Key::Watches`].
    ForChoices,
}

#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Standing,
    /// The rule has the name that is being removed, and is about to be replaced.
    Leaving,
    Gone,
}

#[derive(Clone)]
struct StoredRule {
    formula: Id,
    state: State,
    keys: SmallVec<[Key; 4]>,
}

/// Indices of rules, oldest first. Rules that are gone are cleared out once they make up half of
/// the list.
#[derive(Clone, Default)]
struct List {
    rules: Vec<u32>,
    gone: usize,
}

#[derive(Clone)]
pub struct Rules<'a> {
    pub arena: &'a Arena,
    pub roles: RoleHierarchy,
    rules: Vec<StoredRule>,
    by_formula: FxHashMap<Id, u32>,
    lists: FxHashMap<Key, List>,
    /// For each class: in how many rules it is negative, in how many positive, and the total size
    /// of those rules.
    signs: FxHashMap<Var, [i64; 3]>,
    /// The size of all rules together.
    pub size: u64,
    /// The size of the rules that the theory had.
    pub given: u64,
    /// The names whose rules have changed since this was last emptied.
    pub touched: Vec<Symbol>,
    /// The steps that tableaux and attempts have taken with these rules: a clock that is the same on
    /// every machine.
    pub work: Cell<u64>,
    /// Once this is set, the work on these rules is no longer wanted.
    pub is_cancelled: Arc<AtomicBool>,
}

impl<'a> Rules<'a> {
    pub fn new(arena: &'a Arena, roles: RoleHierarchy) -> Self {
        let (rules, by_formula, lists, signs, touched) = Default::default();
        Self {
            arena,
            roles,
            rules,
            by_formula,
            lists,
            signs,
            size: 0,
            given: 0,
            touched,
            work: Cell::new(0),
            is_cancelled: Arc::default(),
        }
    }

    pub fn contains(&self, formula: Id) -> bool {
        self.by_formula.contains_key(&formula)
    }

    pub fn insert(&mut self, formula: Id) {
        if formula == Id::TRUE || self.contains(formula) {
            return;
        }
        let triggers: SmallVec<[_; 2]> = match self.triggers(formula, TRIGGER_DEPTH) {
            Some(all) => all.into_iter().map(Some).collect(),
            None => smallvec![None],
        };
        let is_crowded =
            |&it: &Option<Symbol>| self.length(Key::WakesOn(it, Wake::Always)) >= CROWD;
        let mut keys = match triggers.iter().any(is_crowded) {
            true => self.watches(formula),
            false => SmallVec::new(),
        };
        let wake = if keys.is_empty() { Wake::Always } else { Wake::ForChoices };
        keys.extend(triggers.into_iter().map(|trigger| Key::WakesOn(trigger, wake)));
        if let Kind::Box(role, _) = *self.arena.kind(formula) {
            keys.push(Key::Range(role));
        }
        keys.extend(self.count(formula, 1).into_iter().map(Key::Mentions));
        let index = self.rules.len() as u32;
        keys.iter().for_each(|&key| self.lists.entry(key).or_default().rules.push(index));
        self.rules.push(StoredRule { formula, state: State::Standing, keys });
        self.by_formula.insert(formula, index);
    }

    pub fn remove(&mut self, formula: Id) {
        let Some(index) = self.by_formula.remove(&formula) else { return };
        self.count(formula, -1);
        self.rules[index as usize].state = State::Gone;
        for key in std::mem::take(&mut self.rules[index as usize].keys) {
            let list = self.lists.entry(key).or_default();
            list.gone += 1;
            if 2 * list.gone > list.rules.len() {
                list.rules.retain(|&rule| self.rules[rule as usize].state != State::Gone);
                list.gone = 0;
            }
        }
    }

    pub fn mark(&mut self, formulas: &[Id], state: State) {
        for formula in formulas {
            self.rules[self.by_formula[formula] as usize].state = state;
        }
    }

    pub fn list(&self, key: Key) -> impl Iterator<Item = (Id, State)> {
        let indices = self.lists.get(&key).into_iter().flat_map(|list| &list.rules);
        let rules = indices.map(|&index| &self.rules[index as usize]);
        rules.filter(|rule| rule.state != State::Gone).map(|rule| (rule.formula, rule.state))
    }

    /// The rules that mention one of the `symbols`, oldest first.
    pub fn mentioning(&self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<Id> {
        let lists = symbols.into_iter().flat_map(|symbol| self.list(Key::Mentions(symbol)));
        let mut found = Vec::from_iter(lists.map(|(formula, _)| formula));
        found.sort_by_cached_key(|formula| self.by_formula[formula]);
        found.dedup();
        found
    }

    pub fn all(&self) -> Vec<Id> {
        self.rules
            .iter()
            .filter(|rule| rule.state != State::Gone)
            .map(|rule| rule.formula)
            .collect()
    }

    /// About how many more rules there will be once `class` has gone, and the total size of the
    /// rules that mention it.
    pub fn cost(&self, class: Var) -> (i64, i64) {
        let [negative, positive, size] = self.signs.get(&class).copied().unwrap_or_default();
        (negative * positive - negative - positive, size)
    }

    /// Whether the time that is left is needed for writing the result.
    pub fn must_be_written(&self, limits: &Limits) -> bool {
        limits.must_hurry_to_write(self.size.saturating_sub(self.given))
    }

    pub fn add_work(&self, steps: u64) {
        self.work.set(self.work.get().saturating_add(steps));
    }

    pub fn bytes(&self) -> usize {
        160 * self.rules.len() + 80 * self.lists.len()
    }

    /// Adds `change` to the counts of the names in `formula`, and gives those names.
    fn count(&mut self, formula: Id, change: i64) -> Vec<Symbol> {
        let size = change * self.arena.size(formula) as i64;
        self.size = self.size.saturating_add_signed(size);
        let mut found = Vec::new();
        for part in self.arena.parts(&[formula], |_| true) {
            if let Kind::Var(var) | Kind::NotVar(var) = *self.arena.kind(part) {
                let counts = self.signs.entry(var).or_default();
                counts[usize::from(!part.is_negated())] += change;
                counts[2] += size;
            }
            found.extend(symbol(self.arena, part));
        }
        found.sort_unstable();
        found.dedup();
        self.touched.extend(&found);
        found
    }

    fn length(&self, key: Key) -> usize {
        self.lists.get(&key).map_or(0, |list| list.rules.len())
    }

    /// The keys for the two disjuncts of `rule` that the fewest other rules watch; none if it has no third.
    /// A class is seldom known to be false, so it is taken before a negated one.
    fn watches(&self, rule: Id) -> SmallVec<[Key; 4]> {
        let mut options = self.arena.disjuncts(rule);
        if options.len() <= 2 {
            return SmallVec::new();
        }
        let keys = |option: Id| {
            let mut parts = self.arena.conjuncts(option);
            parts.extend((parts.len() > 1).then_some(option));
            parts.into_iter().map(|part| Key::Watches(part.flipped()))
        };
        options.sort_by_cached_key(|&option| {
            let is_negated = matches!(self.arena.kind(option), Kind::NotVar(_));
            (keys(option).map(|key| 1 + self.length(key)).sum::<usize>(), is_negated)
        });
        options[..2].iter().flat_map(|&option| keys(option)).collect()
    }

    /// Names that wake `formula`: a world with none of these classes, and no edge of these roles,
    /// satisfies it. Where there is a choice, classes are taken before roles, and then those that
    /// wake the fewest rules.
    fn triggers(&self, formula: Id, depth: u32) -> Option<SmallVec<[Symbol; 2]>> {
        let load = |&symbol: &Symbol| {
            let woken = |wake| self.length(Key::WakesOn(Some(symbol), wake));
            1 + woken(Wake::Always)
                + woken(Wake::ForChoices)
                + if matches!(symbol, Symbol::Role(_)) { 1 << 20 } else { 0 }
        };
        match self.arena.kind(formula) {
            Kind::NotVar(var) => Some(smallvec![Symbol::Class(*var)]),
            Kind::Box(role, _) => Some(smallvec![Symbol::Role(*role)]),
            Kind::Or(parts) if depth > 0 => parts
                .iter()
                .filter_map(|&part| self.triggers(part, depth - 1))
                .min_by_key(|triggers| triggers.iter().map(load).sum::<usize>()),
            Kind::And(parts) if depth > 0 => {
                let mut all = SmallVec::new();
                for &part in parts {
                    all.extend(self.triggers(part, depth - 1)?);
                }
                all.sort_unstable();
                all.dedup();
                Some(all)
            }
            _ => None,
        }
    }
}

/// The name that the outermost operator of `formula` has.
pub fn symbol(arena: &Arena, formula: Id) -> Option<Symbol> {
    match *arena.kind(formula) {
        Kind::Var(var) | Kind::NotVar(var) => Some(Symbol::Class(var)),
        Kind::Box(role, _) | Kind::Diamond(role, _) => Some(Symbol::Role(role)),
        _ => None,
    }
}

/// The names in `formula`, some of them more than once.
pub fn symbols(arena: &Arena, formula: Id) -> impl Iterator<Item = Symbol> {
    arena.parts(&[formula], |_| true).into_iter().filter_map(|part| symbol(arena, part))
}

/// The role and the body of a box or diamond.
pub fn modal(arena: &Arena, formula: Id) -> (Agent, Id) {
    match *arena.kind(formula) {
        Kind::Box(role, body) | Kind::Diamond(role, body) => (role, body),
        _ => unreachable!("only boxes and diamonds have a role"),
    }
}

pub fn is_diamond(arena: &Arena, formula: Id) -> bool {
    matches!(arena.kind(formula), Kind::Diamond(..))
}

/// The disjunction `rule` without one of its disjuncts.
pub fn without(arena: &Arena, rule: Id, disjunct: Id) -> Id {
    arena.or(arena.disjuncts(rule).into_iter().filter(|&other| other != disjunct))
}
