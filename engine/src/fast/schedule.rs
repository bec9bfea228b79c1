//! The order in which several variables are forgotten, and the rules that mention each.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::defined_by;
use crate::arena::{Arena, Id, Var};
use crate::limits::with_stack;

/// Where a variable that is still to be removed occurs.
#[derive(Default)]
struct Mentions {
    rules: Vec<Id>,
    /// The total size of the rules in which the variable is negative, and of those in which it is
    /// positive.
    sizes: [u64; 2],
    /// The number of rules in which the variable is negative, and positive. A rule counts twice
    /// unless it is just a bound on the variable.
    weights: [u64; 2],
    /// Whether two of its rules have been seen to define the variable.
    is_defined: bool,
}

type Cost = (bool, u64, u64);

impl Mentions {
    /// An estimate of the work of removing the variable, which combines its positive occurrences
    /// with its negative ones. Defined variables go first, as removing another variable from a
    /// definition would hide it.
    fn cost(&self) -> Cost {
        let [pairs, size] = [self.weights, self.sizes].map(|[a, b]| a.saturating_mul(b));
        (pairs > 0 && !self.is_defined, pairs, size)
    }
}

/// A conjunction of rules, indexed by the variables that are to be removed.
pub struct Schedule<'a> {
    arena: &'a Arena,
    finished: Vec<Id>,
    open: FxHashSet<Id>,
    mentions: FxHashMap<Var, Mentions>,
    queue: BTreeSet<(Cost, Var)>,
    /// Whether a formula has a variable that is to be removed. That never changes, as each variable
    /// goes from all rules at once.
    matters: FxHashMap<Id, bool>,
}

impl<'a> Schedule<'a> {
    pub fn new(arena: &'a Arena, vars: &[Var]) -> Self {
        let mentions = vars.iter().map(|&var| (var, Mentions::default())).collect();
        let queue = vars.iter().map(|&var| (Cost::default(), var)).collect();
        let (finished, open, matters) = Default::default();
        Self { arena, finished, open, mentions, queue, matters }
    }

    pub fn add(&mut self, rules: &[Id]) {
        for &rule in rules {
            if self.mentions.is_empty() || self.open.insert(rule) && !self.count(rule, true) {
                self.finished.push(rule);
            }
        }
        for &rule in rules {
            for (atom, _) in defined_by(self.arena, rule, |converse| self.open.contains(&converse))
            {
                if let Some(var) = self.arena.as_var(atom) {
                    self.change(var, |mentions| mentions.is_defined = true);
                }
            }
        }
    }

    /// Applies `change` to the record of `var`, and tells whether `var` is still to be removed.
    fn change(&mut self, var: Var, change: impl FnOnce(&mut Mentions)) -> bool {
        let Some(mentions) = self.mentions.get_mut(&var) else { return false };
        self.queue.remove(&(mentions.cost(), var));
        change(mentions);
        self.queue.insert((mentions.cost(), var))
    }

    /// Counts the variables of `rule` in or out, and tells whether it has any that are to be
    /// removed.
    fn count(&mut self, rule: Id, adding: bool) -> bool {
        let (arena, mut any) = (self.arena, false);
        let (antecedent, consequent) = arena.as_implication(rule);
        let assumed = FxHashSet::from_iter(
            arena.conjuncts(antecedent).iter().filter_map(|&a| arena.as_var(a)),
        );
        for (var, positive) in arena.literals(rule) {
            let is_bound = if positive {
                arena.as_var(consequent) == Some(var)
            } else {
                assumed.contains(&var)
            };
            let (side, size, weight) =
                (usize::from(positive), arena.size(rule), 2 - u64::from(is_bound));
            any |= self.change(var, |mentions| {
                if adding {
                    mentions.rules.push(rule);
                    mentions.sizes[side] += size;
                    mentions.weights[side] += weight;
                } else {
                    mentions.sizes[side] -= size;
                    mentions.weights[side] -= weight;
                }
            });
        }
        any
    }

    /// Whether `formula` has a variable that is still to be removed.
    pub fn matters(&mut self, formula: Id) -> bool {
        if let Some(var) = self.arena.as_var(formula.unsigned()) {
            return self.mentions.contains_key(&var);
        }
        if let Some(&known) = self.matters.get(&formula.unsigned()) {
            return known;
        }
        let operands = self.arena.kind(formula).operands();
        let matters = with_stack(|| operands.iter().any(|&part| self.matters(part)));
        self.matters.insert(formula.unsigned(), matters);
        matters
    }

    /// Takes out the variable that is cheapest to remove, with the conjunction of the rules that
    /// mention it.
    pub fn take_cheapest(&mut self) -> Option<(Var, Id)> {
        let (_, var) = self.queue.pop_first()?;
        let mut rules = self.mentions.remove(&var)?.rules;
        rules.retain(|rule| self.open.remove(rule));
        if !self.mentions.is_empty() {
            for &rule in &rules {
                self.count(rule, false);
            }
        }
        Some((var, self.arena.and(rules)))
    }

    pub fn is_done(&self) -> bool {
        self.mentions.is_empty()
    }

    pub fn finish(self) -> Id {
        self.arena.and(self.finished)
    }
}
