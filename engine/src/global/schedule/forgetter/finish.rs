//! What is done once the names have gone: the last simplification, and getting rid of helpers.

use rustc_hash::FxHashSet;

use super::{Forgetter, Plan, Step};
use crate::Error;
use crate::arena::Id;
use crate::global::present::simplify::polished;
use crate::global::remove::attempt::{Attempt, Replacement};
use crate::global::remove::helpers;
use crate::global::remove::translation::Translation;
use crate::global::store::rules::Symbol;

/// The budget for finding that a helper is not needed.
const HELPER_BUDGET: u64 = 200_000;

impl Forgetter<'_> {
    /// Removes the helpers that nothing leads to; or else one helper that is on no cycle, or on a
    /// cycle that ends; or else several whose cycles end together. Tells whether any went.
    fn dissolve_helper(&mut self) -> bool {
        let all = self.helpers.clone();
        let plan = |symbols, old, replacement| Plan {
            symbols,
            translation: Translation { old, ..Translation::default() },
            replacement,
        };
        let unused =
            Vec::from_iter(helpers::unused(&self.rules, &all).into_iter().map(Symbol::Class));
        if !unused.is_empty() {
            self.carry_out(plan(
                unused.clone(),
                self.rules.mentioning(unused),
                Replacement::default(),
            ));
            return true;
        }
        for &helper in all.iter().rev() {
            let old = self.rules.mentioning([Symbol::Class(helper)]);
            if self.must_stop() || self.needed.get(&helper) == Some(&old) {
                continue;
            }
            if let Ok(Some(found)) = self.attempt(&old, HELPER_BUDGET, |attempt| {
                helpers::dissolve(attempt, helper, &all, &old)
            }) {
                self.carry_out(plan(vec![Symbol::Class(helper)], old, found));
                return true;
            }
            self.needed.insert(helper, old);
        }
        let old = self.rules.mentioning(all.iter().copied().map(Symbol::Class));
        let together = |attempt: &mut Attempt| helpers::dissolve_together(attempt, &all);
        if all.len() > 1
            && !self.must_stop()
            && let Ok(Some((going, found))) = self.attempt(&old, HELPER_BUDGET / 8, together)
        {
            let going = Vec::from_iter(going.into_iter().map(Symbol::Class));
            self.carry_out(plan(going.clone(), self.rules.mentioning(going), found));
            return true;
        }
        false
    }

    /// Puts the unfolding of this `depth` in place of each helper.
    pub fn approximate(&mut self, depth: usize) -> Result<(), Error> {
        let helpers = std::mem::take(&mut self.helpers);
        let old = self.rules.mentioning(helpers.iter().copied().map(Symbol::Class));
        let mut unfolding = helpers::Unfolding::new(&self.rules, &helpers);
        for _ in 0..depth {
            self.space.check_limits()?;
            unfolding.deepen();
        }
        let uses = old.iter().filter(|&&rule| !unfolding.defines(rule));
        let new = Vec::from_iter(uses.map(|&rule| unfolding.apply(rule)));
        if !self.fits(&old, &new) {
            return Err(Error::UnfoldingTooLarge { depth });
        }
        old.iter().for_each(|&rule| self.rules.remove(rule));
        self.simplifier.add(self.space, &mut self.rules, &new, &|_| false);
        Ok(())
    }

    /// Simplifies each rule that is not among the `old` ones in the light of all others, which may
    /// let more helpers go.
    pub fn tidy(&mut self, old: &FxHashSet<Id>) {
        self.simplifier.start_afresh();
        self.tidy_these(self.rules.all(), old);
    }

    /// Like [`tidy`](Self::tidy), for just these `rules` and those that the helpers leave.
    pub(super) fn tidy_these(&mut self, mut rules: Vec<Id>, old: &FxHashSet<Id>) {
        loop {
            rules.retain(|rule| !old.contains(rule));
            rules.sort_by_key(|&rule| std::cmp::Reverse(self.space.arena.size(rule)));
            for rule in rules {
                if !self.simplifier.may_work(self.space, &self.rules) {
                    break;
                }
                self.rules.remove(rule);
                let added = self.simplifier.add(
                    self.space,
                    &mut self.rules,
                    &[polished(self.space, rule)],
                    &|_| false,
                );
                if added != [rule] {
                    self.steps.push(Step {
                        symbols: Vec::new(),
                        removed: vec![rule],
                        added,
                        witness: None,
                    });
                }
            }
            let before = self.steps.len();
            while self.dissolve_helper() {}
            if self.steps.len() == before {
                return;
            }
            let added = self.steps[before..].iter().flat_map(|step| &step.added).copied();
            rules = added.filter(|&rule| self.rules.contains(rule)).collect();
        }
    }
}
