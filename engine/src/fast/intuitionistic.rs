//! `∃p` and `∀p` in IL and iSL, by recursion on saturated sequents.

use smallvec::{SmallVec, smallvec};
use uniterp_syntax::Quantifier::{Exists, Forall};

use super::clauses::{Clause, cases, saturate};
use super::piece::Piece;
use super::witness::by_witness;
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Occurrences};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::proof::{Found, Lemma, Reason, Side, Witness};
use crate::shrink::tidy;
use crate::stats::Rule;

pub fn exists(job: &Job, formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    if !arena.has_pivot(formula) {
        return Ok(job.unchanged(Exists, formula));
    }
    if arena.pivot(formula).is_pure() {
        return Context::new(job, formula).exists();
    }
    let (free, core) = saturate(job, tidy(arena, formula))?;
    let entry = || Entry { task: Task::Exists, left: arena.conjuncts(formula), right: Ids::new() };
    job.moving_out(free, entry, || match free {
        Id::FALSE => Ok(job.found(Exists, formula, Id::FALSE, || Reason::EVIDENT)),
        _ => {
            let inner = Context::new(job, core).exists()?;
            Ok(job.found(Exists, formula, arena.and([free, inner.formula]), || {
                Reason::cases([&inner])
            }))
        }
    })
}

pub fn forall(job: &Job, formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    if !arena.has_pivot(formula) {
        return Ok(job.unchanged(Forall, formula));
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
        Id::FALSE => Ok(job.found(Forall, formula, Id::TRUE, || Reason::EVIDENT)),
        _ => {
            let inner = Context::new(job, core).forall(goal)?;
            Ok(implication(job, free, inner.formula, formula, || Reason::cases([&inner])))
        }
    })
}

/// `∀p (Γ → goal)` is `∃p Γ → goal`, if the goal lacks p.
pub fn with_free_goal(job: &Job, context: Found, goal: Id, sequent: Id) -> Found {
    implication(job, context.formula, goal, sequent, || Reason::cases([&context]))
}

/// That `∀p sequent` is `holds → fails`. The reason is for a root that has the one without the other.
fn implication(job: &Job, holds: Id, fails: Id, sequent: Id, by: impl FnOnce() -> Reason) -> Found {
    let (given, goal) = (Side { holds, fails }, Side::of(Forall, sequent));
    job.found(Forall, sequent, job.space.arena.implies(holds, fails), || match holds {
        Id::TRUE => by(),
        _ => Reason::Later(job.lemma(|| Lemma { given, goal, by: by() })),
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

    fn exists(&self) -> Result<Found, Error> {
        if !self.arena.has_pivot(self.whole) {
            return Ok(self.job.unchanged(Exists, self.whole));
        }
        let entry = Entry { task: Task::Exists, left: self.members.clone(), right: Ids::new() };
        self.job.memoised_with_lemma(entry, || {
            if let Some(answer) = self.by_substitution(None) {
                Ok(answer)
            } else if let Some(disjunction) = self.disjunction() {
                self.exists_by_cases(disjunction)
            } else {
                self.exists_by_clauses()
            }
        })
    }

    fn forall(&self, goal: Id) -> Result<Found, Error> {
        let arena = self.arena;
        let sequent = arena.implies(self.whole, goal);
        if !arena.has_pivot(sequent) {
            return Ok(self.job.unchanged(Forall, sequent));
        }
        let entry =
            Entry { task: Task::Forall, left: self.members.clone(), right: smallvec![goal] };
        self.job.memoised_with_lemma(entry, || {
            if !arena.has_pivot(goal) {
                self.job.fire(Rule::FreeGoal);
                Ok(with_free_goal(self.job, self.exists()?, goal, sequent))
            } else if let Some(answer) = self.by_substitution(Some(goal)) {
                Ok(answer)
            } else if let Kind::And(goals) = arena.kind(goal) {
                self.job.fire(Rule::SplitGoal);
                let (free, mut goals) = arena.partition(goals.clone());
                goals.push(arena.and(free));
                self.all_of(sequent, &goals, |goal| self.proves(self.whole, goal))
            } else if let Some(disjunction) = self.disjunction() {
                self.forall_by_cases(disjunction, goal, sequent)
            } else {
                self.forall_by_clauses(goal, sequent)
            }
        })
    }

    fn each<T: Send>(
        &self,
        items: &[Id],
        compute: impl Fn(Id) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.job.space.threads.branches(self.arena.size(self.whole), items, |&item| compute(item))
    }

    /// `∀p sequent`, where that is the conjunction of the sequents for the `items`.
    fn all_of(
        &self,
        sequent: Id,
        items: &[Id],
        compute: impl Fn(Id) -> Result<Found, Error> + Sync,
    ) -> Result<Found, Error> {
        let results = self.each(items, compute)?;
        let all = self.arena.and(results.iter().map(|result| result.formula));
        Ok(self.job.found(Forall, sequent, all, || Reason::cases(&results)))
    }

    /// `U(context ⇒ goal)`.
    fn proves(&self, context: Id, goal: Id) -> Result<Found, Error> {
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
    fn by_substitution(&self, goal: Option<Id>) -> Option<Found> {
        let arena = self.arena;
        let sequent = |context| goal.map_or(context, |goal| arena.implies(context, goal));
        let quantifier = if goal.is_some() { Forall } else { Exists };
        let instance = |context, value| {
            let formula = arena.substitute_pivot(sequent(context), value);
            self.job.found(quantifier, sequent(self.whole), formula, || Reason::instance(value))
        };
        let in_goal = goal.map_or(Occurrences::default(), |goal| arena.pivot(goal).negated());
        let all = arena.pivot(self.whole).union(in_goal);
        if all.is_pure() {
            self.job.fire(Rule::Polarity);
            return Some(instance(self.whole, Id::constant(all.negative == 0)));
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
            return Some(instance(self.without(member), value));
        }
        by_witness(self.job, quantifier, sequent(self.whole), &[upper.1, lower.1])
    }

    /// ∨L. The case without the pivot gives `E` of the other members, which holds in every case.
    fn exists_by_cases(&self, disjunction: Id) -> Result<Found, Error> {
        self.job.fire(Rule::SplitOr);
        let (arena, rest) = (self.arena, self.without(disjunction));
        let free = cases(arena, disjunction).0;
        let parts = [disjunction, Id::constant(free == Id::FALSE)];
        let results = self.each(&parts, |part| match part {
            Id::FALSE => exists(self.job, rest).map(Piece::case),
            _ => self.consequence(rest, part),
        })?;
        let formula = arena.and(results.iter().map(|result| result.formula));
        Ok(self.job.found(Exists, self.whole, formula, || {
            let (given, by) =
                (arena.and([free, results[1].formula]), Reason::Cases(results[1].cases.to_vec()));
            let free_case = self.job.found(Exists, self.whole, given, || by);
            Reason::Cases([&results[0].cases[..], &[free_case.lemma]].concat())
        }))
    }

    fn forall_by_cases(&self, disjunction: Id, goal: Id, sequent: Id) -> Result<Found, Error> {
        self.job.fire(Rule::SplitOr);
        let (arena, rest) = (self.arena, self.without(disjunction));
        let (free, mut all) = cases(arena, disjunction);
        all.push(free);
        self.all_of(sequent, &all, |case| self.proves(arena.and([rest, case]), goal))
    }

    /// `E(rest, conclusion)`, given that `E(rest)` is stated elsewhere.
    fn consequence(&self, rest: Id, conclusion: Id) -> Result<Piece, Error> {
        let (free, bound) = cases(self.arena, conclusion);
        let results = self.each(&bound, |case| exists(self.job, self.arena.and([rest, case])))?;
        let formula = self.arena.or(results.iter().map(|result| result.formula).chain([free]));
        Ok(Piece {
            cases: results.iter().map(|result| result.lemma).collect(),
            ..Piece::plain(formula)
        })
    }

    /// The weakest condition without the pivot under which the context proves the clause's antecedent.
    fn trigger(&self, clause: &Clause, rest: Id) -> Result<Piece, Error> {
        let arena = self.arena;
        let (mut conditions, mut witnesses) = (vec![clause.guard], SmallVec::new());
        for &need in &clause.needs {
            let other_needs =
                arena.and(clause.needs.iter().copied().filter(|&other| other != need));
            let remainder = arena.implies(other_needs, clause.conclusion);
            let condition = match *arena.kind(need) {
                Kind::Implies(premise, goal) => {
                    self.job.fire(Rule::ImplicationTrigger);
                    let context = arena.and([rest, arena.implies(goal, remainder), premise]);
                    Piece::against(need, self.proves(context, goal)?)
                }
                Kind::Box(agent, body) => {
                    self.job.fire(Rule::BoxTrigger);
                    self.proves_box(arena.and([self.opened(rest), remainder]), agent, body)?
                }
                _ => Piece::plain(Id::FALSE),
            };
            conditions.push(condition.formula);
            witnesses.extend(condition.witnesses);
            if condition.formula == Id::FALSE {
                break;
            }
        }
        Ok(Piece { witnesses, ..Piece::plain(arena.and(conditions)) })
    }

    /// □R: `□U(opened, □body ⇒ body)`.
    fn proves_box(&self, opened: Id, agent: Agent, body: Id) -> Result<Piece, Error> {
        let context = self.arena.and([opened, self.arena.boxed(agent, body)]);
        let Found { formula, lemma } = self.proves(context, body)?;
        let witnesses = smallvec![Witness { lemma, refutes: body, modal: true }];
        Ok(Piece { witnesses, ..Piece::plain(self.arena.boxed(agent, formula)) })
    }

    /// `E(Γ) = ⋀ (trigger → E(Γ', conclusion))`, and `□E(□⁻¹Γ)` if Γ has a box.
    fn exists_by_clauses(&self) -> Result<Found, Error> {
        let arena = self.arena;
        self.job.fire(Rule::ExistsClauses);
        let (boxes, mut items): (Ids, Ids) =
            self.members.iter().copied().partition(|&m| arena.is_modal(m));
        let clause_count = items.len();
        items.extend(boxes.first().copied());
        let conjuncts = self.each(&items, |member| {
            if let Kind::Box(agent, _) = *arena.kind(member) {
                self.job.fire(Rule::OpenBoxes);
                let opened = exists(self.job, self.opened(self.whole))?;
                return Ok(Piece {
                    formula: arena.boxed(agent, opened.formula),
                    ..Piece::case(opened)
                });
            }
            let (clause, rest) = (Clause::of(arena, member), self.without(member));
            let trigger = self.trigger(&clause, rest)?;
            if trigger.formula == Id::FALSE {
                return Ok(Piece { formula: Id::TRUE, ..trigger });
            }
            let Piece { formula, cases, .. } = self.consequence(rest, clause.conclusion)?;
            Ok(Piece { formula: arena.implies(trigger.formula, formula), cases, ..trigger })
        })?;
        let formula = arena.and(conjuncts.iter().map(|conjunct| conjunct.formula));
        let (clauses, opened) = conjuncts.split_at(clause_count);
        Ok(self.job.found(Exists, self.whole, formula, || Reason::Induction {
            cases: Piece::cases(clauses),
            modal_children: Piece::cases(opened).pop(),
            witnesses: Piece::witnesses(clauses),
        }))
    }

    /// `U(Γ ⇒ φ) = E(Γ) → ⋁ (trigger ∧ U(Γ', conclusion ⇒ φ)) ∨ what the right rules give`.
    fn forall_by_clauses(&self, goal: Id, sequent: Id) -> Result<Found, Error> {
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
                    Step::Context => self.exists().map(Piece::case),
                    Step::Right => self.right_rules(goal),
                    Step::Left(member) => self.left_rule(member, goal),
                },
            )?;
        let (context, ways) = (&results[0], &results[1..]);
        let some_way = arena.or(ways.iter().map(|way| way.formula));
        Ok(implication(self.job, context.formula, some_way, sequent, || {
            // Where the sequent after some clause fails, so does this one. Elsewhere no trigger holds.
            let mut cases = Piece::cases(ways);
            let holding = cases.iter().map(|&case| self.job.lemmas.get(case).given.fails);
            let given =
                Side { holds: arena.and(holding.chain([context.formula])), fails: some_way };
            let by = Reason::Graft { tree: context.cases[0], witnesses: Piece::witnesses(ways) };
            cases.push(self.job.lemma(|| Lemma { given, goal: Side::of(Forall, sequent), by }));
            Reason::Cases(cases)
        }))
    }

    fn left_rule(&self, member: Id, goal: Id) -> Result<Piece, Error> {
        let (clause, rest) = (Clause::of(self.arena, member), self.without(member));
        let trigger = self.trigger(&clause, rest)?;
        if trigger.formula == Id::FALSE {
            return Ok(trigger);
        }
        let after = self.proves(self.arena.and([rest, clause.conclusion]), goal)?;
        let formula = self.arena.and([trigger.formula, after.formula]);
        Ok(Piece { formula, cases: smallvec![after.lemma], ..trigger })
    }

    fn right_rules(&self, goal: Id) -> Result<Piece, Error> {
        match *self.arena.kind(goal) {
            Kind::Or(_) => {
                let (free, bound) = cases(self.arena, goal);
                let results = self.each(&bound, |case| {
                    Ok(Piece::against(case, self.proves(self.whole, case)?))
                })?;
                let formula =
                    self.arena.or(results.iter().map(|result| result.formula).chain([free]));
                Ok(Piece { witnesses: Piece::witnesses(&results).into(), ..Piece::plain(formula) })
            }
            Kind::Box(agent, body) => {
                self.job.fire(Rule::BoxGoal);
                self.proves_box(self.opened(self.whole), agent, body)
            }
            _ => Ok(Piece::plain(Id::FALSE)),
        }
    }
}

/// The independent parts of `U` on an irreducible sequent.
enum Step {
    Context,
    Right,
    Left(Id),
}
