//! `∃p` and `∀p` in IL, iSL and KM, by recursion on saturated sequents.

use std::sync::OnceLock;

use smallvec::{SmallVec, smallvec};
use uniterp_syntax::Quantifier::{Exists, Forall};

use super::clauses::{Bound, Bounds, Clause, cases, saturate};
use super::needs::{assumes_pivot, is_simple};
use super::piece::Piece;
use super::strict;
use super::witness::by_witness;
use crate::Error;
use crate::arena::{Arena, Id, Ids, Kind, Occurrences};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::limits::with_stack;
use crate::proof::{Found, Lemma, Reason, Side, Witness};
use crate::shrink::tidy;
use crate::stats::ConstructionRule;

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
    let (premise, goal) = arena.as_implication(strict::to_fail(&job.space, goal)?);
    let context = if premise == Id::TRUE { context } else { arena.and([context, premise]) };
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

/// The result that `∀p sequent` is `holds → fails`. The reason `by` is about a root at which
/// `holds` is true and `fails` is not.
pub fn implication(
    job: &Job,
    holds: Id,
    fails: Id,
    sequent: Id,
    by: impl FnOnce() -> Reason,
) -> Found {
    let (given, goal) = (Side { holds, fails }, Side::of(Forall, sequent));
    job.found(Forall, sequent, job.space.arena.implies(holds, fails), || match holds {
        Id::TRUE => by(),
        _ => Reason::Later(job.lemma(|| Lemma { given, goal, by: by() })),
    })
}

/// The left side Γ of a sequent. It is saturated into clauses, unless the pivot has one polarity in
/// the sequent.
struct Context<'a> {
    job: &'a Job,
    arena: &'a Arena,
    whole: Id,
    members: Ids,
    /// The members with the pivot in their conclusion. No other member adds a way to prove a goal.
    active: OnceLock<Ids>,
    /// The paper's `□⁻¹Γ`, in which each boxed member has lost its box.
    opened: OnceLock<Id>,
    /// What Γ says beyond `E(Γ)` if the pivot is ⊤.
    settled: OnceLock<Id>,
}

impl<'a> Context<'a> {
    fn new(job: &'a Job, whole: Id) -> Self {
        let (arena, (active, opened, settled)) = (&job.space.arena, Default::default());
        Self { job, arena, whole, members: arena.conjuncts(whole), active, opened, settled }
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
            if goal == Id::FALSE && !self.has_best_value() {
                // A negation speaks of the last worlds only, where p or ¬p holds.
                self.job.fire(ConstructionRule::LastWorld);
                let by = |value| {
                    let instance = arena.substitute_pivot(sequent, value);
                    Ok(self.job.found(Forall, sequent, instance, || Reason::instance(value)))
                };
                self.all_of(sequent, &[Id::TRUE, Id::FALSE], by)
            } else if !arena.has_pivot(goal) {
                self.job.fire(ConstructionRule::FreeGoal);
                Ok(with_free_goal(self.job, self.exists()?, goal, sequent))
            } else if let Some(answer) = self.by_substitution(Some(goal)) {
                Ok(answer)
            } else if let Kind::And(goals) = arena.kind(goal) {
                self.job.fire(ConstructionRule::SplitGoal);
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

    /// `∀p sequent` as the conjunction of what `compute` gives for the `items`, into which the
    /// sequent has been split.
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

    /// `U(context ⇒ goal)`: the weakest formula without the pivot under which the context proves
    /// the goal.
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

    fn has_best_value(&self) -> bool {
        self.arena.pivot(self.whole).is_pure()
            || Bounds::of(self.arena, &self.members, Occurrences::default())
                .best(self.arena)
                .is_some()
    }

    /// `E(Γ)`, or with a goal `U(Γ ⇒ goal)`, by substitution, if one value of the pivot is known to
    /// be the best.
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
            self.job.fire(ConstructionRule::Polarity);
            return Some(instance(self.whole, Id::constant(all.negative == 0)));
        }
        let bounds = Bounds::of(arena, &self.members, in_goal);
        if let Some(Bound { member, value }) = bounds.best(arena) {
            self.job.fire(ConstructionRule::Ackermann);
            return Some(instance(self.without(member), value));
        }
        let values = [bounds.upper.value, bounds.lower.value];
        by_witness(self.job, quantifier, sequent(self.whole), &values)
    }

    /// `E(Γ)` by the rule ∨L. The case without the pivot gives `E` of the other members, which
    /// holds in every case.
    fn exists_by_cases(&self, disjunction: Id) -> Result<Found, Error> {
        self.job.fire(ConstructionRule::SplitOr);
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
        self.job.fire(ConstructionRule::SplitOr);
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

    /// The *trigger* of a clause: the weakest condition without the pivot under which the context
    /// proves the clause's antecedent.
    fn trigger(&self, member: Id, clause: &Clause) -> Result<Piece, Error> {
        let arena = self.arena;
        let rest = || self.without(member);
        let (mut conditions, mut witnesses) = (vec![clause.guard], SmallVec::new());
        for &need in &clause.needs {
            let other_needs =
                arena.and(clause.needs.iter().copied().filter(|&other| other != need));
            let remainder = arena.implies(other_needs, clause.conclusion);
            let condition = match *arena.kind(need) {
                _ if need == Id::PIVOT => Piece::plain(Id::FALSE),
                _ if assumes_pivot(arena, need) => self.settling_trigger(need),
                _ if !arena.has_pivot(clause.conclusion) && is_simple(arena, need) => {
                    self.job.fire(ConstructionRule::OwnTrigger);
                    if arena.frames.strict {
                        self.right_rules(need)?
                    } else {
                        let (found, witnesses) = self.ways(need)?;
                        Piece { witnesses: witnesses.into(), ..Piece::plain(found.formula) }
                    }
                }
                Kind::Implies(premise, goal) => {
                    self.job.fire(ConstructionRule::ImplicationTrigger);
                    let context = arena.and([rest(), arena.implies(goal, remainder), premise]);
                    Piece::against(need, self.proves(context, goal)?)
                }
                Kind::Box(agent, body) => {
                    self.job.fire(ConstructionRule::BoxTrigger);
                    // Löb's hypothesis is optional. In KM it would bring implications that need boxes.
                    let hypothesis = if arena.frames.strict { Id::TRUE } else { need };
                    let context = arena.and([self.opened(rest()), remainder, hypothesis]);
                    Piece::boxed(arena, agent, body, self.proves(context, body)?)
                }
                _ => unreachable!("saturation leaves no other needs"),
            };
            conditions.push(condition.formula);
            witnesses.extend(condition.witnesses);
            if condition.formula == Id::FALSE {
                break;
            }
        }
        Ok(Piece { witnesses, ..Piece::plain(arena.and(conditions)) })
    }

    /// The trigger of a need of the form `p ∧ a → b`. Proving it assumes the pivot, which is then ⊤
    /// in all of the context, so there is no recursion.
    fn settling_trigger(&self, need: Id) -> Piece {
        let (job, arena) = (self.job, self.arena);
        job.fire(ConstructionRule::ImplicationTrigger);
        let settled = *self.settled.get_or_init(|| {
            // The conjunct of E(Γ) for such a clause says all that the clause then does.
            let is_stated = |&member: &Id| {
                let Clause { needs, conclusion, .. } = Clause::of(arena, member);
                !arena.has_pivot(conclusion) && needs.iter().all(|&need| assumes_pivot(arena, need))
            };
            let others = self.members.iter().copied().filter(|member| !is_stated(member));
            arena.substitute_pivot(arena.and(others), Id::TRUE)
        });
        let formula = arena.implies(settled, arena.substitute_pivot(need, Id::TRUE));
        let lemma = job.lemma(|| {
            let sequent = self.sequent(need);
            let given = Side::of(Forall, arena.substitute_pivot(sequent, Id::TRUE));
            Lemma { given, goal: Side::of(Forall, sequent), by: Reason::instance(Id::TRUE) }
        });
        Piece::against(need, Found { formula, lemma })
    }

    /// `Γ → goal`, which only a certificate needs. If none is to be written it is not built, as
    /// that takes time for each member.
    fn sequent(&self, goal: Id) -> Id {
        if self.job.keeps_lemmas { self.arena.implies(self.whole, goal) } else { Id::TRUE }
    }

    /// `E(Γ) = ⋀ (trigger → E(Γ', conclusion))`, and `□E(□⁻¹Γ)` if Γ has a box.
    fn exists_by_clauses(&self) -> Result<Found, Error> {
        let arena = self.arena;
        self.job.fire(ConstructionRule::ExistsClauses);
        let (boxes, mut items): (Ids, Ids) =
            self.members.iter().copied().partition(|&m| arena.is_modal(m));
        let clause_count = items.len();
        items.extend(boxes.first().copied());
        let conjuncts = self.each(&items, |member| {
            if let Kind::Box(agent, _) = *arena.kind(member) {
                self.job.fire(ConstructionRule::OpenBoxes);
                let opened =
                    exists(self.job, *self.opened.get_or_init(|| self.opened(self.whole)))?;
                return Ok(Piece {
                    formula: arena.boxed(agent, opened.formula),
                    ..Piece::case(opened)
                });
            }
            let clause = Clause::of(arena, member);
            let trigger = self.trigger(member, &clause)?;
            if trigger.formula == Id::FALSE {
                return Ok(Piece { formula: Id::TRUE, ..trigger });
            }
            let Piece { formula, cases, .. } = match arena.has_pivot(clause.conclusion) {
                true => self.consequence(self.without(member), clause.conclusion)?,
                false => Piece::plain(clause.conclusion),
            };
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

    /// `U(Γ ⇒ φ) = E(Γ) → A(Γ ⇒ φ)`.
    fn forall_by_clauses(&self, goal: Id, sequent: Id) -> Result<Found, Error> {
        self.job.fire(ConstructionRule::ForallClauses);
        let both = self.job.space.threads.branches(
            self.arena.size(self.whole),
            &[true, false],
            |&is_context| {
                if is_context { self.exists() } else { Ok(self.ways(goal)?.0) }
            },
        )?;
        let (context, ways) = (both[0], both[1]);
        let by = || Reason::Under { tree: context.lemma, inner: ways.lemma };
        Ok(implication(self.job, context.formula, ways.formula, sequent, by))
    }

    /// The paper's `A(Γ ⇒ goal)`, which is `U(Γ ⇒ goal)` wherever `E(Γ)` holds. So its lemma rests
    /// on the entry `E(Γ)`, which is still being computed. The witnesses are the children that make
    /// the goal false at a new root.
    fn ways(&self, goal: Id) -> Result<(Found, Vec<Witness>), Error> {
        let (job, arena) = (self.job, self.arena);
        let sequent = self.sequent(goal);
        match *arena.kind(goal) {
            Kind::And(ref goals) if arena.has_pivot(goal) => {
                let (all, witnesses): (Vec<Found>, Vec<_>) =
                    self.each(goals, |goal| self.part_of_goal(goal))?.into_iter().unzip();
                let formula = arena.and(all.iter().map(|found| found.formula));
                Ok((
                    job.found(Forall, sequent, formula, || Reason::cases(&all)),
                    witnesses.concat(),
                ))
            }
            Kind::Implies(premise, conclusion) if arena.has_pivot(goal) => {
                let (inner, mut witnesses) = self.part_of_goal(conclusion)?;
                let given = Side { holds: premise, fails: inner.formula };
                let by = || Reason::cases([&inner]);
                let lemma =
                    job.lemma(|| Lemma { given, goal: Side::of(Forall, sequent), by: by() });
                witnesses.push(Witness { lemma, refutes: goal, modal: false });
                let formula = arena.implies(premise, inner.formula);
                Ok((job.found(Forall, sequent, formula, || Reason::Later(lemma)), witnesses))
            }
            _ => {
                let is_active = |&member: &Id| match *arena.kind(member) {
                    Kind::Implies(_, conclusion) => arena.has_pivot(conclusion),
                    _ => false,
                };
                let active = || self.members.iter().copied().filter(is_active).collect();
                let mut steps = self.active.get_or_init(active).clone();
                steps.push(Id::TRUE);
                let mut ways = self.each(&steps, |member| match member {
                    Id::TRUE => self.right_rules(goal),
                    _ => self.left_rule(member, goal),
                })?;
                let some_way = arena.or(ways.iter().map(|way| way.formula));
                let found = job.found(Forall, sequent, some_way, || {
                    // Where the sequent after some clause fails, so does this one. Elsewhere no trigger holds.
                    let mut cases = Piece::cases(&ways);
                    let holding = cases.iter().map(|&case| job.lemmas.get(case).given.fails);
                    let given = Side { holds: arena.and(holding), fails: some_way };
                    let by = Reason::Graft(Piece::witnesses(&ways));
                    cases.push(job.lemma(|| Lemma { given, goal: Side::of(Forall, sequent), by }));
                    Reason::Cases(cases)
                });
                Ok((found, ways.pop().map_or_else(Vec::new, |right| right.witnesses.into_vec())))
            }
        }
    }

    /// Like [`ways`](Self::ways), for a part of the goal, which may be any formula.
    fn part_of_goal(&self, goal: Id) -> Result<(Found, Vec<Witness>), Error> {
        if is_simple(self.arena, goal) {
            return with_stack(|| self.ways(goal));
        }
        let found = self.proves(self.whole, goal)?;
        Ok((found, vec![Witness { lemma: found.lemma, refutes: goal, modal: false }]))
    }

    fn left_rule(&self, member: Id, goal: Id) -> Result<Piece, Error> {
        self.job.space.check_limits()?;
        let clause = Clause::of(self.arena, member);
        let trigger = self.trigger(member, &clause)?;
        let ends_it = clause.conclusion == Id::PIVOT
            && self.arena.substitute_pivot(goal, Id::TRUE) == Id::TRUE;
        if trigger.formula == Id::FALSE || ends_it {
            return Ok(trigger);
        }
        let after = self.proves(self.arena.and([self.without(member), clause.conclusion]), goal)?;
        let formula = self.arena.and([trigger.formula, after.formula]);
        Ok(Piece { formula, cases: smallvec![after.lemma], ..trigger })
    }

    fn right_rules(&self, goal: Id) -> Result<Piece, Error> {
        let arena = self.arena;
        match *arena.kind(goal) {
            _ if !arena.has_pivot(goal) => Ok(Piece::plain(goal)),
            // In KM the root itself must refute each part, and none is an implication.
            ref kind @ (Kind::And(ref parts) | Kind::Or(ref parts)) if arena.frames.strict => {
                let pieces = self.each(parts, |part| with_stack(|| self.right_rules(part)))?;
                let formulas = pieces.iter().map(|piece| piece.formula);
                let formula = if matches!(kind, Kind::And(_)) {
                    arena.and(formulas)
                } else {
                    arena.or(formulas)
                };
                Ok(Piece { witnesses: Piece::witnesses(&pieces).into(), ..Piece::plain(formula) })
            }
            Kind::Or(_) => {
                let (free, bound) = cases(arena, goal);
                let (all, witnesses): (Vec<Found>, Vec<_>) =
                    self.each(&bound, |case| self.part_of_goal(case))?.into_iter().unzip();
                let formula = arena.or(all.iter().map(|found| found.formula).chain([free]));
                Ok(Piece { witnesses: witnesses.concat().into(), ..Piece::plain(formula) })
            }
            Kind::Box(agent, body) => {
                self.job.fire(ConstructionRule::BoxGoal);
                let found = match *self.opened.get_or_init(|| self.opened(self.whole)) {
                    same if same == self.whole => self.part_of_goal(body)?.0,
                    opened => self.proves(opened, body)?,
                };
                Ok(Piece::boxed(arena, agent, body, found))
            }
            _ => Ok(Piece::plain(Id::FALSE)),
        }
    }
}
