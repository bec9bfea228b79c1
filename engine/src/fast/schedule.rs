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
    /// How many of its occurrences call for each [`Stage`].
    stages: [u64; 5],
}

/// When a variable is removed. It depends on how much that nests the rules in which it is negative.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// It has one polarity, or a definition.
    #[default]
    Free,
    /// It is positive only as a whole conclusion or under a negation, which nests nothing.
    Flat,
    /// It is positive in an antecedent, or beside another variable that is to go. That is costly, and
    /// far more so once its rules are nested.
    Tangled,
    /// It is positive as the body of a box or as a disjunct, and no other variable is in that rule.
    Nesting,
    /// Likewise, and it guards a rule in which another variable is positive, which should go first.
    Outer,
}

type Cost = (Stage, u64, u64);

impl Mentions {
    /// An estimate of the work of removing the variable, which combines its positive occurrences
    /// with its negative ones. Defined variables go first, as removing another variable from a
    /// definition would hide it.
    fn cost(&self) -> Cost {
        let [pairs, size] = [self.weights, self.sizes].map(|[a, b]| a.saturating_mul(b));
        let has = |stage: Stage| self.stages[stage as usize] > 0;
        let stage = match () {
            _ if pairs == 0 || self.is_defined => Stage::Free,
            _ if has(Stage::Tangled) => Stage::Tangled,
            _ if !has(Stage::Nesting) => Stage::Flat,
            _ if has(Stage::Outer) => Stage::Outer,
            _ => Stage::Nesting,
        };
        (stage, pairs, size)
    }
}

/// A conjunction of rules, indexed by the variables that are to be removed.
pub struct Schedule<'a> {
    arena: &'a Arena,
    finished: Vec<Id>,
    /// The rules with a variable that is to go, each with the stage for each of its literals.
    open: FxHashMap<Id, Vec<Stage>>,
    /// Whether the variables whose removal nests rules wait for the others.
    nesting_last: bool,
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
        Self { arena, finished, open, nesting_last: false, mentions, queue, matters }
    }

    /// A schedule for flat rules of IL or iSL, which keeps them flat for as long as it can.
    pub fn nesting_last(arena: &'a Arena, vars: &[Var]) -> Self {
        Self { nesting_last: true, ..Self::new(arena, vars) }
    }

    pub fn add(&mut self, rules: &[Id]) {
        for &rule in rules {
            if self.mentions.is_empty() || !self.matters(rule) {
                self.finished.push(rule);
            } else if !self.open.contains_key(&rule) {
                let stages = self.stages(rule);
                self.count(rule, &stages, true);
                self.open.insert(rule, stages);
            }
        }
        for &rule in rules {
            for (atom, _) in
                defined_by(self.arena, rule, |converse| self.open.contains_key(&converse))
            {
                if let Some(var) = self.arena.as_var(atom) {
                    self.change(var, |mentions| mentions.is_defined = true);
                }
            }
        }
    }

    /// The stage that each literal of `rule` calls for, if stages matter.
    fn stages(&self, rule: Id) -> Vec<Stage> {
        if !self.nesting_last {
            return Vec::new();
        }
        let (arena, literals) = (self.arena, self.arena.literals(rule));
        let conclusion = arena.as_implication(rule).1;
        let raised = literals
            .iter()
            .filter(|(var, positive)| *positive && self.mentions.contains_key(var))
            .count();
        let cases = if arena.is_modal(conclusion) {
            arena.kind(conclusion).operands()
        } else {
            arena.disjuncts(conclusion)
        };
        let stage = |(var, positive)| match positive {
            _ if conclusion == Id::FALSE || raised == 0 => Stage::Flat,
            false => Stage::Outer,
            true if conclusion == arena.var(var) => Stage::Flat,
            true if raised == 1 && cases.contains(&arena.var(var)) => Stage::Nesting,
            true => Stage::Tangled,
        };
        literals.into_iter().map(stage).collect()
    }

    /// Applies `change` to the record of `var`, if that is still to be removed.
    fn change(&mut self, var: Var, change: impl FnOnce(&mut Mentions)) {
        let Some(mentions) = self.mentions.get_mut(&var) else { return };
        self.queue.remove(&(mentions.cost(), var));
        change(mentions);
        self.queue.insert((mentions.cost(), var));
    }

    /// Counts the variables of `rule` in or out.
    fn count(&mut self, rule: Id, stages: &[Stage], adding: bool) {
        let arena = self.arena;
        let (antecedent, consequent) = arena.as_implication(rule);
        let assumed = FxHashSet::from_iter(
            arena.conjuncts(antecedent).iter().filter_map(|&a| arena.as_var(a)),
        );
        for (at, (var, positive)) in arena.literals(rule).into_iter().enumerate() {
            let stage = stages.get(at).copied().unwrap_or(Stage::Flat) as usize;
            let is_bound = if positive {
                arena.as_var(consequent) == Some(var)
            } else {
                assumed.contains(&var)
            };
            let (side, size, weight) =
                (usize::from(positive), arena.size(rule), 2 - u64::from(is_bound));
            self.change(var, |mentions| {
                if adding {
                    mentions.rules.push(rule);
                    mentions.sizes[side] += size;
                    mentions.weights[side] += weight;
                    mentions.stages[stage] += 1;
                } else {
                    mentions.sizes[side] -= size;
                    mentions.weights[side] -= weight;
                    mentions.stages[stage] -= 1;
                }
            });
        }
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
    /// mention it; unless it has more than so many pairs of a positive and a negative rule.
    pub fn take_cheapest(&mut self, most_pairs: u64) -> Option<(Var, Id)> {
        self.queue
            .first()
            .filter(|((stage, pairs, _), _)| *stage == Stage::Free || *pairs <= most_pairs)?;
        let (_, var) = self.queue.pop_first()?;
        let mut rules = self.mentions.remove(&var)?.rules;
        rules.retain(|&rule| {
            let Some(stages) = self.open.remove(&rule) else { return false };
            if !self.mentions.is_empty() {
                self.count(rule, &stages, false);
            }
            true
        });
        Some((var, self.arena.and(rules)))
    }

    pub fn is_done(&self) -> bool {
        self.mentions.is_empty()
    }

    /// The conjunction of all rules, and the variables that have not been taken out.
    pub fn finish(self) -> (Id, Vec<Var>) {
        let rules = self.finished.into_iter().chain(self.open.into_keys());
        (self.arena.and(rules), self.queue.into_iter().map(|(_, var)| var).collect())
    }
}
