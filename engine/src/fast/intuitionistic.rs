//! `∃p` and `∀p` in IL and iSL, by recursion on saturated sequents.

use smallvec::smallvec;
use uniterp_syntax::Quantifier;

use super::clauses::{Clause, cases, saturate};
use super::witness::by_witness;
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Occurrences};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::shrink::tidy;
use crate::stats::Rule;

pub fn exists(job: &Job, formula: Id) -> Result<Id, Error> {
    let arena = &job.space.arena;
    if !arena.has_pivot(formula) {
        return Ok(formula);
    }
    if arena.pivot(formula).is_pure() {
        return Context::new(job, formula).exists();
    }
    let (free, core) = saturate(job, tidy(arena, formula))?;
    let entry = || Entry { task: Task::Exists, left: arena.conjuncts(formula), right: Ids::new() };
    job.moving_out(free, entry, || match free {
        Id::FALSE => Ok(Id::FALSE),
        _ => Ok(arena.and([free, Context::new(job, core).exists()?])),
    })
}

pub fn forall(job: &Job, formula: Id) -> Result<Id, Error> {
    let arena = &job.space.arena;
    if !arena.has_pivot(formula) {
        return Ok(formula);
    }
    if arena.pivot(formula).is_pure() {
        let (context, goal) = arena.as_implication(formula);
        return Context::new(job, context).forall(goal);
    }
    let (context, goal) = arena.as_implication(tidy(arena, formula));
    let (free, core) = saturate(job, context)?;
    let entry =
        || Entry { task: Task::Forall, left: arena.conjuncts(context), right: smallvec![goal] };
    job.moving_out(free, entry, || match free {
        Id::FALSE => Ok(Id::TRUE),
        _ => Ok(arena.implies(free, Context::new(job, core).forall(goal)?)),
    })
}

/// A context that is saturated, or else is part of a sequent in which the pivot is pure.
struct Context<'a> {
    job: &'a Job,
    arena: &'a Arena,
    whole: Id,
    members: Ids,
}

impl<'a> Context<'a> {
    fn new(job: &'a Job, whole: Id) -> Self {
        Self { job, arena: &job.space.arena, whole, members: job.space.arena.conjuncts(whole) }
    }

    fn exists(&self) -> Result<Id, Error> {
        if !self.arena.has_pivot(self.whole) {
            return Ok(self.whole);
        }
        let entry = Entry { task: Task::Exists, left: self.members.clone(), right: Ids::new() };
        self.job.memoised(entry, || {
            if let Some(answer) = self.by_substitution(None) {
                Ok(answer)
            } else if let Some(disjunction) = self.disjunction() {
                self.exists_by_cases(disjunction)
            } else {
                self.exists_by_clauses()
            }
        })
    }

    fn forall(&self, goal: Id) -> Result<Id, Error> {
        let arena = self.arena;
        let sequent = arena.implies(self.whole, goal);
        if !arena.has_pivot(sequent) {
            return Ok(sequent);
        }
        let entry =
            Entry { task: Task::Forall, left: self.members.clone(), right: smallvec![goal] };
        self.job.memoised(entry, || {
            if !arena.has_pivot(goal) {
                self.job.fire(Rule::FreeGoal);
                Ok(arena.implies(self.exists()?, goal))
            } else if let Some(answer) = self.by_substitution(Some(goal)) {
                Ok(answer)
            } else if let Kind::And(goals) = arena.kind(goal) {
                self.job.fire(Rule::SplitGoal);
                let (free, mut goals) = arena.partition(goals.clone());
                goals.push(arena.and(free));
                Ok(arena.and(self.each(&goals, |goal| self.proves(self.whole, goal))?))
            } else if let Some(disjunction) = self.disjunction() {
                self.forall_by_cases(disjunction, goal)
            } else {
                self.forall_by_clauses(goal)
            }
        })
    }

    fn each(
        &self,
        items: &[Id],
        compute: impl Fn(Id) -> Result<Id, Error> + Sync,
    ) -> Result<Vec<Id>, Error> {
        self.job.space.threads.branches(self.arena.size(self.whole), items, |&item| compute(item))
    }

    /// `U(context ⇒ goal)`.
    fn proves(&self, context: Id, goal: Id) -> Result<Id, Error> {
        forall(self.job, self.arena.implies(context, goal))
    }

    fn without(&self, member: Id) -> Id {
        self.arena.and(self.members.iter().copied().filter(|&other| other != member))
    }

    /// The paper's `□⁻¹`: each boxed member loses its box.
    fn opened(&self, context: Id) -> Id {
        let open = |member| match *self.arena.kind(member) {
            Kind::Box(_, body) => body,
            _ => member,
        };
        self.arena.and(self.arena.conjuncts(context).into_iter().map(open))
    }

    fn disjunction(&self) -> Option<Id> {
        self.members.iter().copied().find(|&member| matches!(self.arena.kind(member), Kind::Or(_)))
    }

    /// `E(Γ)`, or with a goal `U(Γ ⇒ goal)`, if one value of the pivot is known to be the best.
    fn by_substitution(&self, goal: Option<Id>) -> Option<Id> {
        let arena = self.arena;
        let sequent = |context| goal.map_or(context, |goal| arena.implies(context, goal));
        let in_goal = goal.map_or(Occurrences::default(), |goal| arena.pivot(goal).negated());
        let all = arena.pivot(self.whole).union(in_goal);
        if all.is_pure() {
            self.job.fire(Rule::Polarity);
            return Some(
                arena.substitute_pivot(sequent(self.whole), Id::constant(all.negative == 0)),
            );
        }
        // The members `α → p` and `p → β`, each with its bound, and the polarities elsewhere.
        let (mut lower, mut upper) = ((Id::TRUE, Id::FALSE), (Id::TRUE, Id::TRUE));
        let mut others = in_goal;
        for &member in &self.members {
            let clause = Clause::of(arena, member);
            if clause.is_upper_bound() && !arena.has_pivot(clause.conclusion) {
                upper = (member, arena.implies(clause.guard, clause.conclusion));
            } else if clause.needs.is_empty() && clause.conclusion == Id::PIVOT {
                lower = (member, clause.guard);
            } else {
                others = others.union(arena.pivot(member));
            }
        }
        let best = if lower.1 == Id::TRUE || lower.1 == upper.1 || others.positive == 0 {
            Some(lower)
        } else {
            (upper.1 == Id::FALSE || others.negative == 0).then_some(upper)
        };
        if let Some((member, value)) = best {
            self.job.fire(Rule::Ackermann);
            return Some(arena.substitute_pivot(sequent(self.without(member)), value));
        }
        let quantifier = if goal.is_some() { Quantifier::Forall } else { Quantifier::Exists };
        by_witness(self.job, quantifier, sequent(self.whole), &[upper.1, lower.1])
    }

    /// ∨L. The case without the pivot gives `E` of the other members, which holds in every case.
    fn exists_by_cases(&self, disjunction: Id) -> Result<Id, Error> {
        self.job.fire(Rule::SplitOr);
        let (arena, rest) = (self.arena, self.without(disjunction));
        let needs_rest = cases(arena, disjunction).0 != Id::FALSE;
        let parts = [disjunction, Id::constant(!needs_rest)];
        let results = self.each(&parts, |part| match part {
            Id::FALSE => exists(self.job, rest),
            _ => self.consequence(rest, part),
        })?;
        Ok(arena.and(results))
    }

    fn forall_by_cases(&self, disjunction: Id, goal: Id) -> Result<Id, Error> {
        self.job.fire(Rule::SplitOr);
        let (arena, rest) = (self.arena, self.without(disjunction));
        let (free, mut all) = cases(arena, disjunction);
        all.push(free);
        Ok(arena.and(self.each(&all, |case| self.proves(arena.and([rest, case]), goal))?))
    }

    /// `E(rest, conclusion)`, given that `E(rest)` is stated elsewhere.
    fn consequence(&self, rest: Id, conclusion: Id) -> Result<Id, Error> {
        let (free, bound) = cases(self.arena, conclusion);
        let results = self.each(&bound, |case| exists(self.job, self.arena.and([rest, case])))?;
        Ok(self.arena.or(results.into_iter().chain([free])))
    }

    /// The weakest condition without the pivot under which the context proves the clause's antecedent.
    fn trigger(&self, clause: &Clause, rest: Id) -> Result<Id, Error> {
        let arena = self.arena;
        let mut conditions = vec![clause.guard];
        for &need in &clause.needs {
            let other_needs =
                arena.and(clause.needs.iter().copied().filter(|&other| other != need));
            let remainder = arena.implies(other_needs, clause.conclusion);
            conditions.push(match *arena.kind(need) {
                Kind::Implies(premise, goal) => {
                    self.job.fire(Rule::ImplicationTrigger);
                    self.proves(arena.and([rest, arena.implies(goal, remainder), premise]), goal)?
                }
                Kind::Box(agent, body) => {
                    self.job.fire(Rule::BoxTrigger);
                    self.proves_box(arena.and([self.opened(rest), remainder]), agent, body)?
                }
                _ => Id::FALSE,
            });
            if conditions.last() == Some(&Id::FALSE) {
                break;
            }
        }
        Ok(arena.and(conditions))
    }

    /// □R: `□U(opened, □body ⇒ body)`.
    fn proves_box(&self, opened: Id, agent: Agent, body: Id) -> Result<Id, Error> {
        let context = self.arena.and([opened, self.arena.boxed(agent, body)]);
        Ok(self.arena.boxed(agent, self.proves(context, body)?))
    }

    /// `E(Γ) = ⋀ (trigger → E(Γ', conclusion))`, and `□E(□⁻¹Γ)` if Γ has a box.
    fn exists_by_clauses(&self) -> Result<Id, Error> {
        let arena = self.arena;
        self.job.fire(Rule::ExistsClauses);
        let (boxes, mut items): (Ids, Ids) =
            self.members.iter().copied().partition(|&m| arena.is_modal(m));
        items.extend(boxes.first().copied());
        let conjuncts = self.each(&items, |member| {
            if let Kind::Box(agent, _) = *arena.kind(member) {
                self.job.fire(Rule::OpenBoxes);
                return Ok(arena.boxed(agent, exists(self.job, self.opened(self.whole))?));
            }
            let (clause, rest) = (Clause::of(arena, member), self.without(member));
            match self.trigger(&clause, rest)? {
                Id::FALSE => Ok(Id::TRUE),
                trigger => Ok(arena.implies(trigger, self.consequence(rest, clause.conclusion)?)),
            }
        })?;
        Ok(arena.and(conjuncts))
    }

    /// `U(Γ ⇒ φ) = E(Γ) → ⋁ (trigger ∧ U(Γ', conclusion ⇒ φ)) ∨ what the right rules give`.
    fn forall_by_clauses(&self, goal: Id) -> Result<Id, Error> {
        let arena = self.arena;
        self.job.fire(Rule::ForallClauses);
        // A conclusion without the pivot is part of E(Γ) already, and adds no way to reach the goal.
        let is_useful = |&member: &Id| matches!(*arena.kind(member), Kind::Implies(_, conclusion) if arena.has_pivot(conclusion));
        let mut steps = vec![Step::Context, Step::Right];
        steps.extend(self.members.iter().copied().filter(is_useful).map(Step::Left));
        let results =
            self.job.space.threads.branches(
                arena.size(self.whole),
                &steps,
                |step| match *step {
                    Step::Context => self.exists(),
                    Step::Right => self.right_rules(goal),
                    Step::Left(member) => {
                        let (clause, rest) = (Clause::of(arena, member), self.without(member));
                        match self.trigger(&clause, rest)? {
                            Id::FALSE => Ok(Id::FALSE),
                            trigger => Ok(arena.and([
                                trigger,
                                self.proves(arena.and([rest, clause.conclusion]), goal)?,
                            ])),
                        }
                    }
                },
            )?;
        Ok(arena.implies(results[0], arena.or(results[1..].iter().copied())))
    }

    fn right_rules(&self, goal: Id) -> Result<Id, Error> {
        match *self.arena.kind(goal) {
            Kind::Or(_) => {
                let (free, bound) = cases(self.arena, goal);
                let results = self.each(&bound, |case| self.proves(self.whole, case))?;
                Ok(self.arena.or(results.into_iter().chain([free])))
            }
            Kind::Box(agent, body) => {
                self.job.fire(Rule::BoxGoal);
                self.proves_box(self.opened(self.whole), agent, body)
            }
            _ => Ok(Id::FALSE),
        }
    }
}

/// The independent parts of `U` on an irreducible sequent.
enum Step {
    Context,
    Right,
    Left(Id),
}
