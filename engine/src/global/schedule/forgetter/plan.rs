//! Working out a step: by substitution if that loses nothing, and otherwise by resolution.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Forgetter, Plan};
use crate::arena::Var;
use crate::global::remove::attempt::{MANY_RULES, Replacement, Stop};
use crate::global::remove::instance;
use crate::global::remove::reshaping::roles_above;
use crate::global::remove::resolution;
use crate::global::remove::role;
use crate::global::remove::translation::Translation;
use crate::global::store::rules::{Symbol, symbols};

/// Rules swell if they grow to this many times their size, and [`FEW_SYMBOLS`] more.
const SWELLING: u64 = 3;
const FEW_SYMBOLS: u64 = 2000;
/// This many rules then count as [many](crate::global::remove::attempt::Attempt::many_rules).
const FEW_RULES: usize = 10;

impl Forgetter<'_> {
    /// The step for `symbol`, whose rules have this `size`. If they would swell, it is worked out again
    /// with fewer and longer rules.
    pub(super) fn smaller_plan(
        &mut self,
        symbol: Symbol,
        size: u64,
        budget: u64,
        with_helpers: bool,
    ) -> Result<Plan, Stop> {
        let plan = self.plan(symbol, budget, MANY_RULES, with_helpers)?;
        let new = self.size(&plan.replacement.rules);
        if new <= SWELLING * size + FEW_SYMBOLS {
            return Ok(plan);
        }
        let joined = self.plan(symbol, budget, FEW_RULES, with_helpers).ok();
        Ok(joined.filter(|it| self.size(&it.replacement.rules) < new).unwrap_or(plan))
    }

    fn plan(
        &mut self,
        symbol: Symbol,
        budget: u64,
        many_rules: usize,
        with_helpers: bool,
    ) -> Result<Plan, Stop> {
        let first = Var(self.first_new.0 + self.meanings.len() as u32);
        let mut translation = match symbol {
            Symbol::Role(role) => {
                self.attempt(&[], budget, |attempt| role::translate(attempt, role, first))?
            }
            Symbol::Class(_) => {
                let old = self.rules.mentioning([symbol]);
                Translation { new: old.clone(), old, ..Translation::default() }
            }
        };
        let mut symbols = vec![symbol];
        self.widen(&mut symbols, &mut translation, with_helpers);
        let fresh = (0..translation.meanings.len() as u32).map(|offset| Var(first.0 + offset));
        let classes =
            Vec::from_iter(symbols.iter().filter_map(|symbol| symbol.as_class()).chain(fresh));
        let has_only_helpers = classes.iter().all(|class| self.helpers.contains(class));
        let mut next = Var(first.0 + translation.meanings.len() as u32);
        let mut new_helper = || {
            next.0 += 1;
            Var(next.0 - 1)
        };
        let replacement = self.attempt(&translation.old, budget, |attempt| {
            attempt.many_rules = many_rules;
            let (rules, only) =
                (&translation.new, symbol.as_class().filter(|_| classes.len() == 1));
            if let Some(found) =
                only.map(|class| instance::remove(attempt, class, rules)).transpose()?.flatten()
            {
                return Ok(found);
            }
            let mut roles = Cow::Borrowed(&attempt.rules.roles);
            if let Symbol::Role(role) = symbol {
                roles.to_mut().remove(role);
            }
            let new_helper = with_helpers.then_some(&mut new_helper as resolution::NewHelper);
            let witness =
                only.and_then(|class| instance::surface_witness(attempt.arena, class, rules));
            let resolved = resolution::remove(attempt, &roles, &classes, rules, new_helper)?;
            // A helper is a greatest fixed point, which every model has as it stands.
            let below = if has_only_helpers { &[] } else { &classes[..] };
            Ok(Replacement {
                witness,
                unravelled: roles_above(attempt.arena, rules, below),
                ..resolved
            })
        })?;
        Ok(Plan { symbols, translation, replacement })
    }

    /// Adds to the `symbols` that go in one step the helpers that share rules with them, and with
    /// `cyclic` the classes that need helpers. A helper that was left out would no longer be a
    /// greatest fixed point.
    fn widen(&self, symbols: &mut Vec<Symbol>, translation: &mut Translation, cyclic: bool) {
        let joins = |symbol: Symbol| {
            symbol.as_class().is_some_and(|class| {
                self.helpers.contains(&class) || cyclic && self.agenda.is_cyclic(symbol)
            })
        };
        if self.helpers.is_empty() && !cyclic {
            return;
        }
        let (mut taken, mut next) = (FxHashSet::from_iter(translation.old.clone()), 0);
        while let Some(&rule) = translation.old.get(next) {
            next += 1;
            for symbol in self::symbols(&self.space.arena, rule) {
                if joins(symbol) && !symbols.contains(&symbol) {
                    symbols.push(symbol);
                    let mut more = self.rules.mentioning([symbol]);
                    more.retain(|&rule| taken.insert(rule));
                    translation.old.extend(&more);
                    translation.new.extend(more);
                }
            }
        }
    }
}
