//! Removing names from the rules, one at a time. Each step is made whole or not at all, so the rules
//! are always right for the names that have gone.

mod best_effort;
mod finish;
mod look_ahead;
mod plan;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::Agenda;
use crate::arena::{Agent, Id, Var};
use crate::global::decide::tableau::must_stop;
use crate::global::present::simplify::Simplifier;
use crate::global::remove::attempt::{Attempt, Replacement, Stop};
use crate::global::remove::reshaping::Reshaped;
use crate::global::remove::translation::{Meaning, Translation};
use crate::global::store::rules::{self, Rules, State, Symbol};
use crate::limits::Holding;
use crate::workspace::Workspace;

/// The budget of the first attempt at a name is this, and [`BUDGET_PER_SYMBOL`] for each symbol of
/// its rules.
const BASE_BUDGET: u64 = 400;
const BUDGET_PER_SYMBOL: u64 = 8;
/// In [haste](Forgetter::is_hasty), a rule of more symbols than this counts as long.
const LONG_RULE: u64 = 12;

/// The record of one step, for the checker.
#[derive(Clone)]
pub struct Step {
    pub symbols: Vec<Symbol>,
    pub removed: Vec<Id>,
    pub added: Vec<Id>,
    pub witness: Option<Id>,
}

#[derive(Clone)]
pub struct Forgetter<'a> {
    space: &'a Workspace,
    pub rules: Rules<'a>,
    pub agenda: Agenda,
    simplifier: Simplifier,
    first_new: Var,
    /// The total size that the rules may reach, if the view is still to be written within the
    /// limits.
    room: u64,
    /// Whether a long rule is added as it comes while it has a name that is still to go. That is much
    /// quicker, but the rules may then swell.
    pub is_hasty: bool,
    /// The names whose result would have been too large, each with its level and the number of
    /// steps that had been made by then.
    shelved: Vec<(Symbol, u32, usize)>,
    /// What each new variable stands for, in the order of their numbers.
    pub meanings: Vec<Meaning>,
    pub helpers: Vec<Var>,
    /// The helpers that could not be removed, each with the rules that it had when that was tried.
    needed: FxHashMap<Var, Vec<Id>>,
    /// The roles whose removal lost consequences; see [`Translation::is_weaker`].
    pub weakened: Vec<Agent>,
    /// The names that went by weakening.
    pub given_up: FxHashSet<Symbol>,
    pub reshaped: Reshaped,
    pub steps: Vec<Step>,
    /// The level at which each name was last tried: how often it had been put off by then.
    pub levels: BTreeMap<Symbol, u32>,
}

/// A step that has been worked out, but not made.
struct Plan {
    symbols: Vec<Symbol>,
    translation: Translation,
    replacement: Replacement,
}

impl<'a> Forgetter<'a> {
    /// A forgetter for these `rules`. Its new variables are numbered from `first_new`.
    pub fn new(space: &'a Workspace, rules: Rules<'a>, first_new: Var) -> Self {
        let (agenda, simplifier, shelved, meanings, helpers, needed, weakened, steps, levels) =
            Default::default();
        let room = rules.size.saturating_add(space.limits.room_for_text());
        Self {
            space,
            rules,
            agenda,
            simplifier,
            first_new,
            room,
            is_hasty: false,
            shelved,
            meanings,
            helpers,
            needed,
            weakened,
            given_up: FxHashSet::default(),
            reshaped: Reshaped::default(),
            steps,
            levels,
        }
    }

    /// Puts the `symbols` on the agenda, and tries the `early` ones at once, with the budget of
    /// this `level`.
    pub fn begin(&mut self, symbols: &[Symbol], early: &[Symbol], level: u32) {
        symbols.iter().for_each(|&symbol| self.agenda.push(symbol, 0, &self.rules));
        self.rules.touched.clear();
        for &symbol in early {
            if self.agenda.is_pending(symbol) {
                self.agenda.take(symbol);
                self.try_to_remove(symbol, level, false);
            }
        }
    }

    /// Removes names until a limit is near, or the next name has been put off more than
    /// `last_level` times. `report` is told how many are left.
    pub fn work(&mut self, last_level: u32, report: &dyn Fn(usize)) {
        self.work_until(|_| false, last_level, report);
    }

    /// Like [`work`](Self::work), but it also stops once `is_enough` holds.
    pub fn work_until(
        &mut self,
        is_enough: impl Fn(&Self) -> bool,
        last_level: u32,
        report: &dyn Fn(usize),
    ) {
        while !self.must_stop() && !is_enough(self) {
            report(self.agenda.left());
            if let Some((symbol, level, with_helpers)) = self.agenda.next(&self.rules) {
                if level > last_level {
                    break;
                }
                self.agenda.take(symbol);
                self.levels.insert(symbol, level);
                self.try_to_remove(symbol, level, with_helpers);
            } else if self.shelved.iter().any(|&(.., steps)| steps < self.steps.len()) {
                self.unshelve();
            } else {
                break;
            }
        }
    }

    fn unshelve(&mut self) {
        self.shelved.retain(|&(symbol, ..)| self.agenda.is_idle(symbol));
        for (symbol, level, _) in self.shelved.drain(..) {
            self.agenda.push(symbol, level, &self.rules);
        }
    }

    /// The size of the theory's rules that have gone, and of the new rules that are there now.
    pub fn balance(&self) -> [u64; 2] {
        let added = FxHashSet::from_iter(self.steps.iter().flat_map(|step| &step.added));
        let removed = self.steps.iter().flat_map(|step| &step.removed);
        let size = |&rule: &Id| self.space.arena.size(rule);
        let new = added.iter().copied().filter(|&&rule| self.rules.contains(rule));
        [removed.filter(|rule| !added.contains(rule)).map(size).sum(), new.map(size).sum()]
    }

    /// The name whose removal has added the most symbols.
    pub fn most_swelling(&self) -> Option<Symbol> {
        let size =
            |rules: &[Id]| rules.iter().map(|&it| self.space.arena.size(it) as i64).sum::<i64>();
        let steps = self.steps.iter().filter(|step| !step.symbols.is_empty());
        steps.max_by_key(|step| size(&step.added) - size(&step.removed)).map(|step| step.symbols[0])
    }

    pub fn must_stop(&self) -> bool {
        must_stop(self.space, &self.rules)
    }

    /// Counts this forgetter's rules against the memory limit while another is at work.
    pub fn hold_memory(&self) -> Holding<'a> {
        self.space.limits.hold(self.rules.bytes())
    }

    fn try_to_remove(&mut self, symbol: Symbol, level: u32, with_helpers: bool) {
        if matches!(symbol, Symbol::Role(role) if self.waits(role)) {
            return;
        }
        let arena = &self.space.arena;
        let size: u64 =
            self.rules.mentioning([symbol]).into_iter().map(|rule| arena.size(rule)).sum();
        let budget =
            (BASE_BUDGET + BUDGET_PER_SYMBOL * size).saturating_mul(4_u64.saturating_pow(level));
        let plan = self.smaller_plan(symbol, size, budget, with_helpers);
        match plan {
            Ok(plan) if self.fits(&plan.translation.old, &plan.replacement.rules) => {
                self.carry_out(plan)
            }
            Ok(_) => {
                self.agenda.shelve(symbol);
                self.shelved.push((symbol, level, self.steps.len()));
            }
            Err(Stop::Spent) if with_helpers => self.agenda.set_aside(symbol, level + 1),
            Err(Stop::Spent) => self.agenda.push(symbol, level + 1, &self.rules),
            Err(Stop::Cyclic) => self.agenda.set_aside(symbol, level),
        }
    }

    fn size(&self, rules: &[Id]) -> u64 {
        rules.iter().map(|&rule| self.space.arena.size(rule)).fold(0, u64::saturating_add)
    }

    fn fits(&self, old: &[Id], new: &[Id]) -> bool {
        let (new, old) = (self.size(new), self.size(old));
        let total = self.rules.size.saturating_add(new).saturating_sub(old);
        new <= old
            || total <= self.room
                && self.space.limits.has_time_for_text(total.saturating_sub(self.rules.given))
    }

    /// Whether a role that includes `role` is still to go. A role that lies within no other is far
    /// cheaper to remove.
    fn waits(&self, role: Agent) -> bool {
        let roles = &self.rules.roles;
        roles.above(role).any(|wider| {
            !roles.includes(role, wider) && self.agenda.is_pending(Symbol::Role(wider))
        })
    }

    /// Runs `work` as an attempt with this `budget`, in which the `leaving` rules are marked as
    /// about to be replaced.
    fn attempt<T>(
        &mut self,
        leaving: &[Id],
        budget: u64,
        work: impl FnOnce(&mut Attempt) -> T,
    ) -> T {
        self.rules.mark(leaving, State::Leaving);
        let result = work(&mut Attempt::new(self.space, &self.rules, budget));
        self.rules.mark(leaving, State::Standing);
        result
    }

    fn carry_out(&mut self, Plan { symbols, translation, replacement }: Plan) {
        translation.old.iter().for_each(|&rule| self.rules.remove(rule));
        self.meanings.extend(translation.meanings);
        self.reshaped.unravelled.extend(replacement.unravelled);
        self.helpers.retain(|&helper| !symbols.contains(&Symbol::Class(helper)));
        for &(helper, meaning) in &replacement.helpers {
            self.helpers.push(helper);
            self.meanings.push(Meaning::Formula(meaning));
        }
        for &symbol in &symbols {
            self.agenda.finish(symbol);
            if let Symbol::Role(role) = symbol {
                self.rules.roles.remove(role);
                self.weakened.extend(translation.is_weaker.then_some(role));
                self.reshaped.extended.extend(translation.takes_worlds.then_some(role));
                for sub in self.rules.roles.below(role).map(Symbol::Role) {
                    if self.agenda.is_idle(sub) {
                        self.agenda.push(sub, 0, &self.rules);
                    }
                }
            }
        }
        let (arena, agenda) = (&self.space.arena, &self.agenda);
        let can_wait = |rule| {
            self.is_hasty
                && arena.size(rule) > LONG_RULE
                && rules::symbols(arena, rule).any(|it| agenda.is_pending(it))
        };
        let added = self.simplifier.add(self.space, &mut self.rules, &replacement.rules, &can_wait);
        self.steps.push(Step {
            symbols,
            removed: translation.old,
            added,
            witness: replacement.witness,
        });
        let mut touched = std::mem::take(&mut self.rules.touched);
        touched.sort_unstable();
        touched.dedup();
        touched.into_iter().for_each(|symbol| self.agenda.touch(symbol, &self.rules));
    }
}
