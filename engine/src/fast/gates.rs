//! CPC: putting back the formulas that the clauses of an encoding define, from the inputs upwards.
//!
//! A variable is *known* if it stays or has its value. A rule is *ready* for a variable if all its
//! others are known. The ready rules give it a lower and an upper bound, and mostly these meet.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Quantifier::Exists;

use super::forget::forget;
use super::links::{about, chained};
use crate::Error;
use crate::arena::{Arena, Id, Ids, Kind, Var};
use crate::job::Job;
use crate::limits::with_stack;
use crate::proof::{Found, LemmaId, Reason};
use crate::prover::Prover;
use crate::stats::ConstructionRule;

/// How many steps the prover gets for each symbol of a gate.
const BUDGET: u64 = 200;

/// The rules that mention a variable which has no value yet, and whether it is queued.
#[derive(Default)]
struct Wire {
    rules: Vec<usize>,
    is_queued: bool,
}

pub struct Circuit<'a> {
    job: &'a Job,
    arena: &'a Arena,
    /// The rules, with their variables still in them. A rule that a variable's value makes true is
    /// replaced by ⊤.
    rules: Vec<Id>,
    /// For each rule, how many of its variables are not known yet.
    waiting: Vec<usize>,
    unknown: FxHashMap<Var, Wire>,
    queue: VecDeque<Var>,
    /// The value of each variable that has one, as a formula over the variables known before it.
    values: FxHashMap<Var, Id>,
    /// Formulas over known variables, each with the result of putting in all the values.
    expanded: FxHashMap<Id, Id>,
    links: Vec<LemmaId>,
}

impl<'a> Circuit<'a> {
    /// Finds the values of those `vars` that are gates of `formula`.
    pub fn recognise(job: &'a Job, vars: &[Var], formula: Id) -> Result<Self, Error> {
        let mut circuit = Self::new(job, vars, formula);
        while let Some(var) = circuit.queue.pop_front() {
            job.space.check_limits()?;
            circuit.visit(var);
        }
        Ok(circuit)
    }

    /// How many variables have no value.
    pub fn open_count(&self) -> usize {
        self.unknown.len()
    }

    /// `∃vars formula`: the values are put in, and the other variables removed by K's rules.
    pub fn finish(mut self, vars: &[Var], formula: Id) -> Result<Found, Error> {
        let job = self.job;
        self.values.iter().for_each(|_| job.fire(ConstructionRule::Gate));
        let open =
            Vec::from_iter(vars.iter().copied().filter(|var| self.unknown.contains_key(var)));
        let rest = self.current(0..self.rules.len());
        let last = forget(job, &open, rest)?;
        self.links.push(last.lemma);
        Ok(chained(job, Exists, &job.with_helpers(vars), formula, last.formula, self.links))
    }

    fn new(job: &'a Job, vars: &[Var], formula: Id) -> Self {
        let arena = &job.space.arena;
        let (waiting, values, expanded, links) = Default::default();
        let queue = vars.iter().copied().collect();
        let unknown =
            vars.iter().map(|&var| (var, Wire { rules: Vec::new(), is_queued: true })).collect();
        let rules = arena.conjuncts(formula).into_vec();
        let mut circuit =
            Self { job, arena, rules, waiting, unknown, queue, values, expanded, links };
        for index in 0..circuit.rules.len() {
            let own = circuit.unknown_in(circuit.rules[index]);
            for var in &own {
                circuit.unknown.entry(*var).or_default().rules.push(index);
            }
            circuit.waiting.push(own.len());
        }
        circuit
    }

    fn unknown_in(&self, rule: Id) -> Vec<Var> {
        let mut vars =
            Vec::from_iter(self.arena.literals(rule).into_iter().map(|literal| literal.0));
        vars.retain(|var| self.unknown.contains_key(var));
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// Whether the rule at `index` has just one unknown variable. A lone literal never counts: its
    /// value would flow from the output downwards, and hide the gates there.
    fn is_ready(&self, index: usize) -> bool {
        self.waiting[index] == 1 && self.arena.as_var(self.rules[index].unsigned()).is_none()
    }

    fn wake(&mut self, index: usize) {
        if self.is_ready(index) {
            let var = self.unknown_in(self.rules[index])[0];
            if !std::mem::replace(&mut self.unknown.entry(var).or_default().is_queued, true) {
                self.queue.push_back(var);
            }
        }
    }

    fn visit(&mut self, var: Var) {
        let arena = self.arena;
        let Some(wire) = self.unknown.get_mut(&var) else { return };
        wire.is_queued = false;
        let own = wire.rules.clone();
        let Some(value) = self.value(var, &own) else { return };
        let before = self.job.keeps_lemmas.then(|| self.current(own.iter().copied()));
        self.unknown.remove(&var);
        self.values.insert(var, value);
        for &index in &own {
            if self.is_ready(index)
                && self.entails(Id::TRUE, arena.substitute(self.rules[index], var, value))
            {
                self.rules[index] = Id::TRUE;
            }
            self.waiting[index] -= 1;
            self.wake(index);
        }
        if let Some(before) = before {
            let (after, value) = (self.current(own.iter().copied()), self.expand(value));
            let link = self.job.found(Exists, before, after, || Reason::instance(value));
            self.links.push(about(self.job, &[var], link).lemma);
        }
    }

    /// The best value for `var` in its `own` rules, if the ready ones tell. That is a lower bound
    /// that is also an upper one, or by Ackermann's lemma a bound that no other rule competes with.
    fn value(&self, var: Var, own: &[usize]) -> Option<Id> {
        let arena = self.arena;
        let (ready, others): (Vec<usize>, Vec<usize>) =
            own.iter().partition(|&&index| self.is_ready(index));
        let all = arena.and(ready.iter().map(|&index| self.rules[index]));
        let lower = arena.substitute(all, var, Id::FALSE).flipped();
        let upper = arena.substitute(all, var, Id::TRUE);
        let has = |positive| {
            others.iter().any(|&index| arena.literals(self.rules[index]).contains(&(var, positive)))
        };
        if self.entails(upper, lower) {
            Some(std::cmp::min_by_key(lower, upper, |&bound| arena.size(bound)))
        } else if !has(false) {
            Some(upper)
        } else {
            (!has(true)).then_some(lower)
        }
    }

    fn entails(&self, premise: Id, conclusion: Id) -> bool {
        let size = self.arena.size(premise) + self.arena.size(conclusion);
        premise == conclusion
            || Prover::new(&self.job.space).entails(premise, conclusion, BUDGET * size)
    }

    /// The conjunction of the rules at these `indices`, with the values so far put in.
    fn current(&mut self, indices: impl Iterator<Item = usize>) -> Id {
        let arena = self.arena;
        let rules = indices.map(|index| {
            let (rule, is_settled) = (self.rules[index], self.waiting[index] == 0);
            if is_settled {
                return self.expand(rule);
            }
            let known = self
                .arena
                .literals(rule)
                .into_iter()
                .filter(|literal| self.values.contains_key(&literal.0));
            let atoms = Vec::from_iter(known.map(|(var, _)| arena.var(var)));
            let values =
                FxHashMap::from_iter(atoms.into_iter().map(|atom| (atom, self.expand(atom))));
            arena.rewrite(rule, |part| {
                arena.swap(part, part.unsigned(), *values.get(&part.unsigned())?)
            })
        });
        arena.and(rules.collect::<Vec<_>>())
    }

    /// The value of `formula` if it is a variable that has one, without putting in further values;
    /// otherwise `formula` itself.
    fn resolve(&self, formula: Id) -> Id {
        let value = self.arena.as_var(formula.unsigned()).and_then(|var| self.values.get(&var));
        value.map_or(formula, |&value| if formula.is_negated() { value.flipped() } else { value })
    }

    /// `formula` with all values put in. A run of conjunctions is built once, not once for each
    /// gate in it.
    fn expand(&mut self, formula: Id) -> Id {
        if formula.is_negated() {
            return self.expand(formula.flipped()).flipped();
        }
        if let Some(&known) = self.expanded.get(&formula) {
            return known;
        }
        let (mut pending, mut parts) = (vec![formula], Ids::new());
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            match (self.resolve(part), self.arena.kind(part)) {
                _ if !seen.insert(part) => {}
                _ if self.expanded.contains_key(&part) => parts.push(self.expanded[&part]),
                (value, _) if value != part => pending.push(value),
                (_, Kind::And(operands)) => pending.extend(operands),
                (_, Kind::Or(_)) => parts.push(with_stack(|| self.expand(part))),
                _ => parts.push(part),
            }
        }
        let result = self.arena.and(parts);
        self.expanded.insert(formula, result);
        result
    }
}
