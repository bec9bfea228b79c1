//! The paper's E and A for IL and iSL. Each row of its table is one match arm, under its name.

use smallvec::smallvec;

use super::sets::{extended, kept_variable, total_size, without};
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::stats::ConstructionRule;

/// `E(Γ)`: the conjunction of what each member contributes.
pub fn e(job: &Job, context: Ids) -> Result<Id, Error> {
    let entry = Entry { task: Task::PaperE, left: context.clone(), right: Ids::new() };
    job.memoised(entry, || {
        let size = total_size(job.space.verbatim(), &context);
        let conjuncts = job
            .space
            .threads
            .branches(size, &context, |&member| Row::new(job, &context, member).e())?;
        Ok(job.space.arena.and(conjuncts))
    })
}

/// `A(Γ ⇒ φ)`: the disjunction of what each member and the goal contribute.
pub fn a(job: &Job, context: Ids, goal: Id) -> Result<Id, Error> {
    let entry = Entry { task: Task::PaperA, left: context.clone(), right: smallvec![goal] };
    job.memoised(entry, || {
        let size = total_size(job.space.verbatim(), &context);
        let mut disjuncts = job
            .space
            .threads
            .branches(size, &context, |&member| Row::new(job, &context, member).a_left(goal))?;
        disjuncts.push(
            Row { job, terms: job.space.verbatim(), rest: context.clone(), principal: goal }
                .a_right()?,
        );
        Ok(job.space.arena.or(disjuncts))
    })
}

/// The shapes of a member that the table tells apart.
enum Shape {
    Bottom,
    Variable(Id),
    And(Id, Id),
    Or(Id, Id),
    /// `q → ψ`
    VariableImplies(Id, Id),
    /// `p → ψ`, with p in the context.
    PivotImplies(Id),
    /// `(δ₁ ∧ δ₂) → δ₃`, as `δ₁ → (δ₂ → δ₃)`.
    AndImplies(Id),
    /// `(δ₁ ∨ δ₂) → δ₃`, as `δ₁ → δ₃` and `δ₂ → δ₃`.
    OrImplies(Id, Id),
    /// `(δ₁ → δ₂) → δ₃`, as `δ₁ → δ₂`, `δ₂ → δ₃` and `δ₃`.
    ImpliesImplies(Id, Id, Id),
    Box(Agent, Id),
    /// `□δ₁ → δ₂`, as `□δ₁`, `δ₁` and `δ₂`.
    BoxImplies(Agent, Id, Id, Id),
    Inert,
}

/// A formula of a sequent, with the rest of the context, which is the Γ' of the paper's table.
struct Row<'a> {
    job: &'a Job,
    terms: &'a Arena,
    rest: Ids,
    principal: Id,
}

impl<'a> Row<'a> {
    fn new(job: &'a Job, context: &[Id], member: Id) -> Self {
        Self { job, terms: job.space.verbatim(), rest: without(context, member), principal: member }
    }

    fn with(&self, added: &[Id]) -> Ids {
        extended(self.terms, &self.rest, added)
    }

    /// The context `□⁻¹Γ', added`.
    fn opened_with(&self, added: &[Id]) -> Ids {
        let open = |&member: &Id| match *self.terms.kind(member) {
            Kind::Box(_, body) => body,
            _ => member,
        };
        extended(self.terms, &self.rest.iter().map(open).collect::<Ids>(), added)
    }

    /// The formula `E(Γ) → A(Γ ⇒ φ)`.
    fn e_implies_a(&self, context: Ids, goal: Id) -> Result<Id, Error> {
        Ok(self.job.space.arena.implies(e(self.job, context.clone())?, a(self.job, context, goal)?))
    }

    fn shape(&self) -> Shape {
        let implies = |a, b| self.terms.intern(Kind::Implies(a, b));
        match self.terms.kind(self.principal) {
            Kind::False => Shape::Bottom,
            Kind::And(parts) => Shape::And(parts[0], parts[1]),
            Kind::Or(parts) => Shape::Or(parts[0], parts[1]),
            Kind::Box(agent, body) => Shape::Box(*agent, *body),
            &Kind::Implies(Id::PIVOT, then) if self.rest.contains(&Id::PIVOT) => {
                Shape::PivotImplies(then)
            }
            &Kind::Implies(given, then) => match self.terms.kind(given) {
                Kind::And(parts) => Shape::AndImplies(implies(parts[0], implies(parts[1], then))),
                Kind::Or(parts) => {
                    Shape::OrImplies(implies(parts[0], then), implies(parts[1], then))
                }
                Kind::Implies(_, middle) => {
                    Shape::ImpliesImplies(given, implies(*middle, then), then)
                }
                Kind::Box(agent, body) => Shape::BoxImplies(*agent, given, *body, then),
                _ => kept_variable(self.job, given)
                    .map_or(Shape::Inert, |q| Shape::VariableImplies(q, then)),
            },
            _ => kept_variable(self.job, self.principal).map_or(Shape::Inert, Shape::Variable),
        }
    }

    fn e(&self) -> Result<Id, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        let e_with = |added: &[Id]| e(job, self.with(added));
        let (rule, conjunct) = match self.shape() {
            Shape::Inert => return Ok(Id::TRUE),
            Shape::Bottom => (ConstructionRule::E0, Id::FALSE),
            Shape::Variable(q) => (ConstructionRule::E1, arena.and([e_with(&[])?, q])),
            Shape::And(x, y) => (ConstructionRule::E2, e_with(&[x, y])?),
            Shape::Or(x, y) => (ConstructionRule::E3, arena.or([e_with(&[x])?, e_with(&[y])?])),
            Shape::VariableImplies(q, then) => {
                (ConstructionRule::E4, arena.implies(q, e_with(&[then])?))
            }
            Shape::PivotImplies(then) => (ConstructionRule::E5, e_with(&[then])?),
            Shape::AndImplies(curried) => (ConstructionRule::E6, e_with(&[curried])?),
            Shape::OrImplies(x, y) => (ConstructionRule::E7, e_with(&[x, y])?),
            Shape::ImpliesImplies(given, shorter, then) => {
                let trigger = self.e_implies_a(self.with(&[shorter]), given)?;
                (ConstructionRule::E8, arena.implies(trigger, e_with(&[then])?))
            }
            Shape::Box(agent, body) => {
                (ConstructionRule::E9, arena.boxed(agent, e(job, self.opened_with(&[body]))?))
            }
            Shape::BoxImplies(agent, given, body, then) => {
                let trigger = self.e_implies_a(self.opened_with(&[then, given]), body)?;
                (
                    ConstructionRule::E10,
                    arena.implies(arena.boxed(agent, trigger), e_with(&[then])?),
                )
            }
        };
        job.fire(rule);
        Ok(conjunct)
    }

    fn a_left(&self, goal: Id) -> Result<Id, Error> {
        let (job, arena) = (self.job, &self.job.space.arena);
        let a_with = |added: &[Id]| a(job, self.with(added), goal);
        let (rule, disjunct) = match self.shape() {
            Shape::Inert | Shape::Bottom | Shape::Box(..) => return Ok(Id::FALSE),
            Shape::Variable(_) => (ConstructionRule::A1, a_with(&[])?),
            Shape::And(x, y) => (ConstructionRule::A2, a_with(&[x, y])?),
            Shape::Or(x, y) => {
                let case = |case| self.e_implies_a(self.with(&[case]), goal);
                (ConstructionRule::A3, arena.and([case(x)?, case(y)?]))
            }
            Shape::VariableImplies(q, then) => {
                (ConstructionRule::A4, arena.and([q, a_with(&[then])?]))
            }
            // The printed table drops p here; the Coq source keeps it, as E5 does.
            Shape::PivotImplies(then) => (ConstructionRule::A5, a_with(&[then])?),
            Shape::AndImplies(curried) => (ConstructionRule::A6, a_with(&[curried])?),
            Shape::OrImplies(x, y) => (ConstructionRule::A7, a_with(&[x, y])?),
            Shape::ImpliesImplies(given, shorter, then) => {
                let trigger = self.e_implies_a(self.with(&[shorter]), given)?;
                (ConstructionRule::A8, arena.and([trigger, a_with(&[then])?]))
            }
            Shape::BoxImplies(agent, given, body, then) => {
                let trigger = self.e_implies_a(self.opened_with(&[then, given]), body)?;
                (ConstructionRule::A15, arena.and([arena.boxed(agent, trigger), a_with(&[then])?]))
            }
        };
        job.fire(rule);
        Ok(disjunct)
    }

    /// The rows that match on the goal, which is `principal` here.
    fn a_right(&self) -> Result<Id, Error> {
        let (job, arena, goal) = (self.job, &self.job.space.arena, self.principal);
        let a_for = |goal| a(job, self.rest.clone(), goal);
        let (rule, disjunct) = match self.terms.kind(goal) {
            Kind::Var(var) if goal != Id::PIVOT => (ConstructionRule::A9, arena.var(*var)),
            Kind::Var(_) if self.rest.contains(&Id::PIVOT) => (ConstructionRule::A10, Id::TRUE),
            Kind::And(parts) => {
                (ConstructionRule::A11, arena.and([a_for(parts[0])?, a_for(parts[1])?]))
            }
            Kind::Or(parts) => {
                (ConstructionRule::A12, arena.or([a_for(parts[0])?, a_for(parts[1])?]))
            }
            Kind::Implies(given, then) => {
                (ConstructionRule::A13, self.e_implies_a(self.with(&[*given]), *then)?)
            }
            Kind::Box(agent, body) => (
                ConstructionRule::A14,
                arena.boxed(*agent, self.e_implies_a(self.opened_with(&[goal]), *body)?),
            ),
            _ => return Ok(Id::FALSE),
        };
        job.fire(rule);
        Ok(disjunct)
    }
}
