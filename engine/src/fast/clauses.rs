//! Saturating an intuitionistic context into clauses, by the invertible one-premise rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::strict;
use crate::Error;
use crate::arena::{Arena, Id, Ids, Kind, Occurrences};
use crate::job::Job;
use crate::limits::with_stack;
use crate::stats::ConstructionRule;

/// A member of a saturated context, read as `guard ∧ ⋀needs → conclusion`. Its antecedent is split
/// by whether a conjunct has the pivot.
pub struct Clause {
    /// The conjuncts of the antecedent that lack the pivot.
    pub guard: Id,
    /// The *needs*: the conjuncts of the antecedent that have the pivot. They are the pivot alone,
    /// or implications and boxes that contain it.
    pub needs: Ids,
    /// The consequent. If there are no needs, it is the pivot, or a box or disjunction that
    /// contains it.
    pub conclusion: Id,
}

impl Clause {
    pub fn of(arena: &Arena, member: Id) -> Self {
        let (antecedent, conclusion) = arena.as_implication(member);
        let (guard, needs) = arena.partition(arena.conjuncts(antecedent));
        Self { guard: arena.and(guard), needs, conclusion }
    }
}

/// A lower bound `value → p` or an upper bound `p → value` among the members of a saturated
/// context. The member is ⊤ if there is none.
#[derive(Clone, Copy)]
pub struct Bound {
    pub member: Id,
    pub value: Id,
}

pub struct Bounds {
    pub lower: Bound,
    pub upper: Bound,
    others: Occurrences,
}

impl Bounds {
    /// The bounds on the pivot among the `members` of a context. `elsewhere` says how else the
    /// pivot occurs in the sequent.
    pub fn of(arena: &Arena, members: &[Id], elsewhere: Occurrences) -> Self {
        let [lower, upper] = [Id::FALSE, Id::TRUE].map(|value| Bound { member: Id::TRUE, value });
        let mut bounds = Self { lower, upper, others: elsewhere };
        for &member in members {
            let Clause { guard, needs, conclusion } = Clause::of(arena, member);
            if needs[..] == [Id::PIVOT] && !arena.has_pivot(conclusion) {
                bounds.upper = Bound { member, value: arena.implies(guard, conclusion) };
            } else if needs.is_empty() && conclusion == Id::PIVOT {
                bounds.lower = Bound { member, value: guard };
            } else {
                bounds.others = bounds.others.union(arena.pivot(member));
            }
        }
        bounds
    }

    /// The bound that is the best value for the pivot, by Ackermann's lemma.
    pub fn best(&self, arena: &Arena) -> Option<Bound> {
        let Self { lower, upper, others } = *self;
        if lower.value == Id::TRUE || lower.value == upper.value || others.positive == 0 {
            Some(lower)
        } else if upper.value == Id::FALSE || others.negative == 0 {
            Some(upper)
        } else {
            // A formula that is part of both bounds is what the pivot means.
            let upper = FxHashSet::from_iter(arena.conjuncts(upper.value));
            let shared = arena.disjuncts(lower.value).into_iter().find(|part| upper.contains(part));
            shared.map(|value| Bound { member: Id::TRUE, value })
        }
    }
}

/// Two conjuncts of `context`: one without the pivot, and a conjunction of [`Clause`]s.
/// Clauses with the same needs, or with none and the same conclusion, are merged.
pub fn saturate(job: &Job, context: Id) -> Result<(Id, Id), Error> {
    let arena = &job.space.arena;
    let (free, by_needs, by_conclusion) = Default::default();
    let mut saturation = Saturation { job, free, by_needs, by_conclusion };
    saturation.add(Id::TRUE, context)?;
    let Saturation { free, by_needs, by_conclusion, .. } = saturation;
    let needy = by_needs.into_iter().map(|(needs, rests)| arena.implies(needs, arena.and(rests)));
    let guarded =
        by_conclusion.into_iter().map(|(then, guards)| arena.implies(arena.or(guards), then));
    Ok((arena.and(free), arena.and(needy.chain(guarded))))
}

/// The disjuncts of `disjunction`: those without the pivot joined into one, and a list of those
/// with it.
pub fn cases(arena: &Arena, disjunction: Id) -> (Id, Ids) {
    let (free, bound) = arena.partition(arena.disjuncts(disjunction));
    (arena.or(free), bound)
}

struct Saturation<'a> {
    job: &'a Job,
    free: Vec<Id>,
    by_needs: FxHashMap<Id, Ids>,
    by_conclusion: FxHashMap<Id, Ids>,
}

impl Saturation<'_> {
    /// Adds `antecedent → consequent`.
    fn add(&mut self, antecedent: Id, consequent: Id) -> Result<(), Error> {
        let arena = &self.job.space.arena;
        let member = arena.implies(antecedent, consequent);
        if !arena.has_pivot(member) {
            self.free.push(member);
            return Ok(());
        }
        self.job.space.check_limits()?;
        let Clause { guard, mut needs, conclusion } = Clause::of(arena, member);
        if needs.contains(&Id::PIVOT) {
            let bound = arena.substitute_pivot(member, Id::TRUE);
            self.by_needs.entry(Id::PIVOT).or_default().push(bound);
        } else if conclusion == Id::FALSE
            && (arena.frames.strict || needs[..] != [arena.not(Id::PIVOT)])
        {
            self.add_negation(guard, arena.and(needs))?;
        } else if let Some(at) =
            needs.iter().position(|&need| matches!(arena.kind(need), Kind::Or(_)))
        {
            let (free, bound) = cases(arena, needs.remove(at));
            for case in bound.into_iter().chain([free]) {
                let antecedent = arena.and(needs.iter().copied().chain([guard, case]));
                with_stack(|| self.add(antecedent, conclusion))?;
            }
        } else if !needs.is_empty() {
            self.add_needy(guard, arena.and(needs), conclusion)?;
        } else if let Kind::And(parts) = arena.kind(conclusion) {
            let (free, bound) = arena.partition(parts.clone());
            for part in bound.into_iter().chain([arena.and(free)]) {
                with_stack(|| self.add(guard, part))?;
            }
        } else {
            self.by_conclusion.entry(conclusion).or_default().push(guard);
        }
        Ok(())
    }

    fn add_needy(&mut self, guard: Id, needs: Id, conclusion: Id) -> Result<(), Error> {
        let (space, arena) = (&self.job.space, &self.job.space.arena);
        if arena.frames.strict
            && let Some(rules) = strict::split_need(arena, needs, conclusion)
        {
            self.job.fire(ConstructionRule::BoxNeed);
            return rules.into_iter().try_for_each(|(needs, then)| {
                with_stack(|| self.add(arena.and([guard, needs]), then))
            });
        }
        let needs = strict::to_fail(space, needs)?;
        self.by_needs.entry(needs).or_default().push(arena.implies(guard, conclusion));
        Ok(())
    }

    /// Adds `guard → ¬formula`. A negation speaks only of the last worlds of a model, where p or ¬p
    /// holds.
    fn add_negation(&mut self, guard: Id, formula: Id) -> Result<(), Error> {
        let arena = &self.job.space.arena;
        let Occurrences { positive, negative } = arena.pivot(formula);
        // With one polarity, one case implies the other, which then needs no condition.
        let cases = [(Id::TRUE, Id::PIVOT, positive), (Id::FALSE, arena.not(Id::PIVOT), negative)];
        cases.into_iter().try_for_each(|(value, literal, occurs)| {
            let condition = if occurs == 0 { Id::TRUE } else { literal };
            let instance = arena.substitute_pivot(formula, value);
            if arena.frames.strict && condition == arena.not(Id::PIVOT) {
                return self.add(arena.and([guard, strict::is_last(arena), instance]), Id::PIVOT);
            }
            self.add(arena.and([guard, condition, instance]), Id::FALSE)
        })
    }
}
