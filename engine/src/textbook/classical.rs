//! The paper's A for K and GL, and its N for GL.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use smallvec::smallvec;
use uniterp_syntax::Quantifier;

use super::sets::{extended, kept_variable, total_size, without};
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::stats::ConstructionRule;

/// `∀p φ` is `A(⇒ φ)`, and `∃p φ` is `¬A(φ ⇒)`.
pub fn eliminate(job: &Job, quantifier: Quantifier, formula: Id) -> Result<Id, Error> {
    let table = Table { job, terms: job.space.verbatim(), loeb: job.space.arena.frames.loeb };
    match quantifier {
        Quantifier::Forall => table.a(&Sequent { left: Ids::new(), right: smallvec![formula] }),
        Quantifier::Exists => {
            Ok(table.a(&Sequent { left: smallvec![formula], right: Ids::new() })?.flipped())
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sequent {
    left: Ids,
    right: Ids,
}

struct Table<'a> {
    job: &'a Job,
    terms: &'a Arena,
    loeb: bool,
}

impl Table<'_> {
    fn memoised(
        &self,
        task: Task,
        s: &Sequent,
        compute: impl FnOnce() -> Result<Id, Error>,
    ) -> Result<Id, Error> {
        self.job.memoised(Entry { task, left: s.left.clone(), right: s.right.clone() }, compute)
    }

    fn a(&self, s: &Sequent) -> Result<Id, Error> {
        self.memoised(Task::PaperA, s, || {
            if s.left.is_empty() && s.right.is_empty() {
                Ok(self.a1_empty())
            } else if self.premises(s).is_some() {
                self.a2_not_critical(s)
            } else if self.is_initial(s) {
                Ok(self.a3_initial())
            } else if self.loeb {
                self.a4_gl(s)
            } else {
                self.a4_k(s)
            }
        })
    }

    fn a1_empty(&self) -> Id {
        self.job.fire(ConstructionRule::AK1);
        Id::FALSE
    }

    fn a2_not_critical(&self, s: &Sequent) -> Result<Id, Error> {
        self.job.fire(if self.loeb { ConstructionRule::AGL2 } else { ConstructionRule::AK2 });
        self.over_canopy(s, |t| self.a(t))
    }

    fn a3_initial(&self) -> Id {
        self.job.fire(ConstructionRule::AK3);
        Id::TRUE
    }

    fn a4_k(&self, s: &Sequent) -> Result<Id, Error> {
        self.job.fire(ConstructionRule::AK4);
        let mut disjuncts = vec![self.literals_and_boxes(s)?];
        for (agent, left) in self.carried(s) {
            disjuncts.push(
                self.job.space.arena.diamond(agent, self.a(&Sequent { left, right: Ids::new() })?),
            );
        }
        Ok(self.job.space.arena.or(disjuncts))
    }

    /// The row AGL4 of the paper's table. The paper prints the canopy as that of `Γ, □Γ ⇒`; it must
    /// be that of `Γ', □Γ' ⇒`.
    fn a4_gl(&self, s: &Sequent) -> Result<Id, Error> {
        self.job.fire(ConstructionRule::AGL4);
        let mut disjuncts = vec![self.literals_and_boxes(s)?];
        for (agent, left) in self.carried(s) {
            let body = self.over_canopy(&Sequent { left, right: Ids::new() }, |t| self.n(s, t))?;
            disjuncts.push(self.job.space.arena.diamond(agent, body));
        }
        Ok(self.job.space.arena.or(disjuncts))
    }

    fn n(&self, s: &Sequent, t: &Sequent) -> Result<Id, Error> {
        if self.is_initial(t) {
            self.job.fire(ConstructionRule::N1);
            Ok(Id::TRUE)
        } else if self.usable_boxes(t) < self.usable_boxes(s) {
            self.job.fire(ConstructionRule::N2);
            self.a(t)
        } else {
            self.memoised(Task::PaperN, t, || {
                self.job.fire(ConstructionRule::N3);
                self.literals_and_boxes(t)
            })
        }
    }

    /// The first three disjuncts of the fourth row: variables, negated variables, and a box for
    /// each premise of KR or GLR.
    fn literals_and_boxes(&self, s: &Sequent) -> Result<Id, Error> {
        let arena = &self.job.space.arena;
        let mut disjuncts: Vec<Id> =
            s.right.iter().filter_map(|&q| kept_variable(self.job, q)).collect();
        disjuncts
            .extend(s.left.iter().filter_map(|&r| kept_variable(self.job, r)).map(Id::flipped));
        let carried = self.carried(s);
        for &goal in &s.right {
            if let Kind::Box(agent, body) = *self.terms.kind(goal) {
                let diagonal = if self.loeb { &[goal][..] } else { &[] };
                let left =
                    extended(self.terms, carried.get(&agent).map_or(&[], |set| set), diagonal);
                disjuncts
                    .push(arena.boxed(agent, self.a(&Sequent { left, right: smallvec![body] })?));
            }
        }
        Ok(arena.or(disjuncts))
    }

    /// What each agent's modal rule keeps of the left side: `Γ'` in K, and `Γ', □Γ'` in GL.
    fn carried(&self, s: &Sequent) -> BTreeMap<Agent, Ids> {
        let mut sets: BTreeMap<Agent, Ids> = BTreeMap::new();
        for &member in &s.left {
            if let Kind::Box(agent, body) = *self.terms.kind(member) {
                let set = sets.entry(agent).or_default();
                set.push(body);
                set.extend(self.loeb.then_some(member));
            }
        }
        sets.values_mut().for_each(|set| self.terms.sort(set));
        sets
    }

    /// The premises of →R or →L for the first implication, unless `s` is critical.
    fn premises(&self, s: &Sequent) -> Option<Vec<Sequent>> {
        let first = |side: &Ids| {
            side.iter().find_map(|&member| match *self.terms.kind(member) {
                Kind::Implies(a, b) => Some((without(side, member), a, b)),
                _ => None,
            })
        };
        let add = |side: &Ids, member| extended(self.terms, side, &[member]);
        if let Some((right, a, b)) = first(&s.right) {
            return Some(vec![Sequent { left: add(&s.left, a), right: add(&right, b) }]);
        }
        let (left, a, b) = first(&s.left)?;
        let assumed = Sequent { left: add(&left, b), right: s.right.clone() };
        Some(vec![assumed, Sequent { left, right: add(&s.right, a) }])
    }

    /// The conjunction of `value` over the *canopy* of `s`: the critical sequents that its
    /// invertible rules lead to.
    fn over_canopy(
        &self,
        s: &Sequent,
        value: impl Fn(&Sequent) -> Result<Id, Error> + Sync,
    ) -> Result<Id, Error> {
        let mut canopy = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![s.clone()];
        let (mut bytes, mut held) = (0, self.job.space.limits.hold(0));
        while let Some(t) = pending.pop() {
            bytes += 200 + 8 * (t.left.len() + t.right.len());
            held.set(bytes);
            self.job.space.check_limits()?;
            match self.premises(&t) {
                Some(premises) => {
                    pending.extend(premises.into_iter().filter(|p| seen.insert(p.clone())))
                }
                None => canopy.push(t),
            }
        }
        let size = total_size(self.terms, &s.left) + total_size(self.terms, &s.right);
        Ok(self.job.space.arena.and(self.job.space.threads.branches(size, &canopy, value)?))
    }

    /// Whether `s` is an initial sequent: ⊥L or IdP applies, or in GL also IdB.
    fn is_initial(&self, s: &Sequent) -> bool {
        let closes =
            |&member: &Id| s.right.contains(&member) && (self.loeb || !self.terms.is_modal(member));
        s.left.contains(&Id::FALSE) || s.left.iter().any(closes)
    }

    /// The paper's β: the boxed subformulas that are not yet on the left.
    fn usable_boxes(&self, s: &Sequent) -> usize {
        let parts = self.terms.parts(&[&s.left[..], &s.right[..]].concat(), |_| true);
        parts
            .into_iter()
            .filter(|&part| self.terms.is_modal(part) && !s.left.contains(&part))
            .count()
    }
}
