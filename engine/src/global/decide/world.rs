//! One world of the tableau: what is known there and why, with choices that can be taken back.
//!
//! A class is false and a role has no edge unless a fact needs it. A rule that is true at such an
//! empty world is looked at only once a fact *wakes* it, by needing one of its classes or roles. So
//! the size of the theory does not matter.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::arena::{Agent, Id, Ids, Kind};
use crate::global::store::rules::{Key, Rules, State, Symbol, Wake};

/// How many rules in a row a quick search follows at one world. Few class hierarchies are deeper.
const QUICK_REACH: u32 = 32;

/// Indices of facts.
pub type Facts = SmallVec<[u32; 4]>;

enum Cause {
    Given,
    Chosen,
    From(Facts),
}

pub struct Fact {
    pub formula: Id,
    cause: Cause,
    /// Whether the world must be built so as to make the formula true. If not, the formula is only
    /// known to be true.
    needed: bool,
    /// Whether the formula comes from the world's assumptions, rather than from a rule of the
    /// theory.
    pub own: bool,
    /// How many rules in a row led to this fact.
    distance: u32,
}

pub struct World<'a> {
    rules: &'a Rules<'a>,
    with_leaving: bool,
    /// Whether no choice will be made for a rule, so that a long one matters only once most of its
    /// disjuncts are contradicted.
    is_quick: bool,
    /// The `distance` of the fact whose consequences are being drawn.
    distance: u32,
    pub facts: Vec<Fact>,
    /// The latest fact for each formula.
    known: FxHashMap<Id, u32>,
    /// Pairs of facts about one formula: a needed one, and the earlier one that was not needed and
    /// that it has replaced in `known`.
    hidden: Vec<(u32, u32)>,
    expanded: usize,
    /// The disjunctions that had several disjuncts left to choose from when they were met.
    open: Vec<u32>,
    pub boxes: Vec<u32>,
    pub diamonds: Vec<u32>,
    /// Each role that has an edge, with the first diamond that needs one.
    edges: Vec<(Agent, u32)>,
    /// The work done since this was last reset.
    pub steps: u64,
}

impl Fact {
    /// Whether this fact is a rule of the theory, and so holds at every world.
    pub fn is_rule(&self) -> bool {
        matches!(&self.cause, Cause::From(facts) if facts.is_empty())
    }
}

impl<'a> World<'a> {
    pub fn new(rules: &'a Rules<'a>, with_leaving: bool, is_quick: bool) -> Self {
        let (hidden, open, boxes, diamonds, edges) = Default::default();
        Self {
            rules,
            with_leaving,
            is_quick,
            distance: 0,
            facts: Vec::with_capacity(32),
            known: FxHashMap::with_capacity_and_hasher(56, Default::default()),
            hidden,
            expanded: 0,
            open,
            boxes,
            diamonds,
            edges,
            steps: 0,
        }
    }

    /// Adds the `formulas` as assumptions. Like every method that adds facts, it fails with some
    /// facts that contradict each other.
    pub fn assume(&mut self, formulas: &[Id]) -> Result<(), Facts> {
        formulas.iter().try_for_each(|&formula| self.add(formula, Cause::Given, true, true))?;
        self.wake(None)
    }

    /// The fact that `formula` is true, if the world must be built to make it so.
    pub fn needs(&self, formula: Id) -> Option<u32> {
        self.known.get(&formula).copied().filter(|&fact| self.facts[fact as usize].needed)
    }

    /// Notes that `formula` is false, `because` of these facts. Tells whether that was not known.
    pub fn deny(&mut self, formula: Id, because: Facts) -> Result<bool, Facts> {
        let before = self.facts.len();
        self.add(formula.flipped(), Cause::From(because), false, false)?;
        Ok(self.facts.len() > before)
    }

    fn add(&mut self, formula: Id, cause: Cause, needed: bool, own: bool) -> Result<(), Facts> {
        let index = self.facts.len() as u32;
        match self.known.get(&formula) {
            Some(&old) if !needed || self.facts[old as usize].needed => return Ok(()),
            Some(&old) => self.hidden.push((index, old)),
            None => {}
        }
        self.facts.push(Fact { formula, cause, needed, own, distance: self.distance });
        self.known.insert(formula, index);
        match self.known.get(&formula.flipped()) {
            Some(&opposite) => Err(smallvec![index, opposite]),
            None if formula == Id::FALSE => Err(smallvec![index]),
            None => Ok(()),
        }
    }

    /// Adds the rules that a class or an edge wakes; or with `None`, those that are always awake.
    fn wake(&mut self, symbol: Option<Symbol>) -> Result<(), Facts> {
        self.distance += 1;
        self.add_rules(Key::WakesOn(symbol, Wake::Always))?;
        if self.is_quick { Ok(()) } else { self.add_rules(Key::WakesOn(symbol, Wake::ForChoices)) }
    }

    fn add_rules(&mut self, key: Key) -> Result<(), Facts> {
        let is_near = !self.is_quick || self.distance <= QUICK_REACH;
        for (rule, state) in self.rules.list(key).take_while(|_| is_near) {
            if self.with_leaving || state == State::Standing {
                self.add(rule, Cause::From(Facts::new()), true, false)?;
            }
        }
        Ok(())
    }

    /// Draws all conclusions that need no choice.
    pub fn propagate(&mut self) -> Result<(), Facts> {
        loop {
            while self.expanded < self.facts.len() {
                self.expanded += 1;
                self.expand(self.expanded as u32 - 1)?;
            }
            for position in 0..self.open.len() {
                self.narrow(self.open[position])?;
            }
            if self.expanded == self.facts.len() {
                return Ok(());
            }
        }
    }

    fn expand(&mut self, index: u32) -> Result<(), Facts> {
        let Fact { formula, needed, own, distance, .. } = self.facts[index as usize];
        let kind = self.rules.arena.kind(formula);
        if self.is_quick {
            self.distance = distance + 1;
            self.add_rules(Key::Watches(formula))?;
        }
        self.distance = distance;
        self.steps += 1;
        match kind {
            _ if !needed => {}
            Kind::Var(var) => self.wake(Some(Symbol::Class(*var)))?,
            Kind::And(parts) => {
                for &part in parts {
                    self.add(part, Cause::From(smallvec![index]), true, own)?;
                }
            }
            Kind::Or(_) if self.narrow(index)? => self.open.push(index),
            Kind::Box(..) => self.boxes.push(index),
            Kind::Diamond(role, _) => {
                self.diamonds.push(index);
                for role in self.rules.roles.above(*role) {
                    if !self.has_edge(role) {
                        self.edges.push((role, index));
                        self.distance = distance;
                        self.wake(Some(Symbol::Role(role)))?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn has_edge(&self, role: Agent) -> bool {
        self.edges.iter().any(|&(other, _)| other == role)
    }

    fn options(&self, disjunction: u32) -> &'a [Id] {
        match self.rules.arena.kind(self.facts[disjunction as usize].formula) {
            Kind::Or(parts) => parts,
            _ => &[],
        }
    }

    /// A fact that contradicts `formula`, or one of its conjuncts.
    fn against(&self, formula: Id) -> Option<u32> {
        let opposite = |formula: &Id| self.known.get(&formula.flipped()).copied();
        opposite(&formula).or_else(|| match self.rules.arena.kind(formula) {
            Kind::And(parts) => parts.iter().find_map(opposite),
            _ => None,
        })
    }

    /// If the disjunction at `index` has one disjunct left, adds that. Tells whether several are
    /// left.
    fn narrow(&mut self, index: u32) -> Result<bool, Facts> {
        self.steps += 1;
        let (mut because, mut left): (Facts, _) = (smallvec![index], None);
        for &option in self.options(index) {
            match self.against(option) {
                Some(fact) => because.push(fact),
                None if self.needs(option).is_some() => return Ok(false),
                None if left.replace(option).is_some() => return Ok(true),
                None => {}
            }
        }
        let Some(option) = left else { return Err(because) };
        let Fact { own, distance, .. } = self.facts[index as usize];
        self.distance = distance;
        self.add(option, Cause::From(because), true, own).map(|()| false)
    }

    /// Whether the world as it stands is sure to satisfy `formula`.
    fn satisfies(&self, formula: Id, depth: u32) -> bool {
        self.needs(formula).is_some()
            || match self.rules.arena.kind(formula) {
                Kind::NotVar(_) => self.needs(formula.flipped()).is_none(),
                Kind::Box(role, _) => !self.has_edge(*role),
                Kind::And(parts) if depth > 0 => {
                    parts.iter().all(|&p| self.satisfies(p, depth - 1))
                }
                Kind::Or(parts) if depth > 0 => parts.iter().any(|&p| self.satisfies(p, depth - 1)),
                _ => false,
            }
    }

    /// Chooses a disjunct of some disjunction that is not yet true. Tells whether there was such a
    /// disjunction.
    pub fn choose(&mut self, own_only: bool) -> Result<bool, Facts> {
        let arena = self.rules.arena;
        self.steps += self.open.len() as u64 / 2;
        let unmet = self.open.iter().copied().find(|&index| {
            (self.facts[index as usize].own || !own_only)
                && !self.options(index).iter().any(|&option| self.satisfies(option, 2))
        });
        let Some(index) = unmet else { return Ok(false) };
        // A box asks for no new world and wakes no rule.
        let cost = |&option: &Id| match arena.kind(option) {
            Kind::Box(..) => 0,
            _ => arena.size(option),
        };
        let options = self.options(index).iter().copied().filter(|&o| self.against(o).is_none());
        let option = options.min_by_key(cost).expect("propagation has left two options");
        self.add(option, Cause::Chosen, true, self.facts[index as usize].own).map(|()| true)
    }

    /// Takes back the last choice that the contradictory facts `clash` rest on. If they rest on no
    /// choice, gives the assumptions that they rest on.
    pub fn retreat(&mut self, mut clash: Facts) -> Option<Ids> {
        loop {
            let mut roots = self.roots(clash);
            let last = roots.pop().filter(|&last| {
                let chosen = matches!(self.facts[last as usize].cause, Cause::Chosen);
                roots.extend((!chosen).then_some(last));
                chosen
            });
            let Some(last) = last else {
                return Some(roots.iter().map(|&root| self.facts[root as usize].formula).collect());
            };
            let choice = self.facts[last as usize].formula;
            self.truncate(last);
            clash = self.deny(choice, roots).err()?;
        }
    }

    /// The assumptions and choices that some `facts` rest on, oldest first.
    fn roots(&mut self, mut facts: Facts) -> Facts {
        let mut seen = vec![false; self.facts.len()];
        let mut roots = Facts::new();
        while let Some(fact) = facts.pop() {
            if !std::mem::replace(&mut seen[fact as usize], true) {
                self.steps += 1;
                match &self.facts[fact as usize].cause {
                    Cause::From(earlier) => facts.extend_from_slice(earlier),
                    Cause::Given | Cause::Chosen => roots.push(fact),
                }
            }
        }
        roots.sort_unstable();
        roots
    }

    fn truncate(&mut self, length: u32) {
        for fact in self.facts.drain(length as usize..) {
            self.known.remove(&fact.formula);
        }
        while let Some((_, old)) = self.hidden.pop_if(|(new, _)| *new >= length) {
            if old < length {
                self.known.insert(self.facts[old as usize].formula, old);
            }
        }
        for list in [&mut self.open, &mut self.boxes, &mut self.diamonds] {
            list.truncate(list.partition_point(|&fact| fact < length));
        }
        self.edges.retain(|&(_, fact)| fact < length);
        self.expanded = length as usize;
    }
}
