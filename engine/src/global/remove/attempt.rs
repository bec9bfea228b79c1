//! One try at removing a name: its budget, and what it may ask of the theory.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::arena::{Agent, Arena, Id, Ids, Var};
use crate::global::decide::tableau::{GaveUp, Tableau, Thoroughness, must_stop};
use crate::global::store::rules::Rules;
use crate::workspace::Workspace;

/// How many steps a quick search of the tableau may take.
pub const QUICK_STEPS: u64 = 20_000;
/// The usual value of [`Attempt::many_rules`].
pub const MANY_RULES: usize = 100;
/// A unit of the budget pays for this many steps of a tableau.
const STEPS_PER_UNIT: u64 = 40;

/// Why an attempt ended without a result.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// The attempt's budget ran out, or one of the job's limits was reached.
    Spent,
    /// The result would need helpers, which this attempt may not make.
    Cyclic,
}

/// What takes the place of the rules that had a name.
#[derive(Default)]
pub struct Replacement {
    pub rules: Vec<Id>,
    /// If the class went by substitution, the formula that was put for it. With that in its place,
    /// the old rules follow from the new theory.
    pub witness: Option<Id>,
    /// New variables, each with the formula that it stands for.
    pub helpers: Vec<(Var, Id)>,
    /// The roles along which a model of the new rules may have to be unravelled, to become a model
    /// of the old ones.
    pub unravelled: BTreeSet<Agent>,
}

pub struct Attempt<'a> {
    pub space: &'a Workspace,
    pub arena: &'a Arena,
    pub rules: &'a Rules<'a>,
    /// With more rules than this on each side of a name, one long rule is made instead of one for each pair.
    pub many_rules: usize,
    budget: Cell<u64>,
    /// Two quick tableaux: one with the rules that are being replaced, and one without. Each
    /// remembers its worlds from one question to the next.
    quick: RefCell<[Tableau<'a>; 2]>,
    refuted: RefCell<FxHashMap<(Id, bool), bool>>,
}

impl<'a> Attempt<'a> {
    pub fn new(space: &'a Workspace, rules: &'a Rules<'a>, budget: u64) -> Self {
        let quick = [Thoroughness::Quick, Thoroughness::QuickWithoutLeaving]
            .map(|search| Tableau::new(space, rules, search, 0));
        Self {
            space,
            arena: &space.arena,
            rules,
            many_rules: MANY_RULES,
            budget: budget.into(),
            quick: quick.into(),
            refuted: Default::default(),
        }
    }

    /// Takes `units` from the budget. A unit is about the work of making one clause.
    pub fn spend(&self, units: u64) -> Result<(), Stop> {
        self.rules.add_work(units.min(self.budget.get()).saturating_mul(STEPS_PER_UNIT));
        self.charge(units)
    }

    /// Like [`spend`](Self::spend), for work that a tableau has counted itself.
    fn charge(&self, units: u64) -> Result<(), Stop> {
        let before = self.budget.get();
        self.budget.set(before.saturating_sub(units));
        let after = self.budget.get();
        if after == 0 || before / 256 != after / 256 && must_stop(self.space, self.rules) {
            return Err(Stop::Spent);
        }
        Ok(())
    }

    /// Whether a quick search shows that no world of the theory satisfies all the `formulas`.
    pub fn refutes(&self, formulas: impl IntoIterator<Item = Id>) -> Result<bool, Stop> {
        self.quickly(self.arena.and(formulas), Thoroughness::Quick)
    }

    /// Like [`refutes`](Self::refutes), without the rules that are being replaced.
    pub fn rest_refutes(&self, formulas: impl IntoIterator<Item = Id>) -> Result<bool, Stop> {
        self.quickly(self.arena.and(formulas), Thoroughness::QuickWithoutLeaving)
    }

    fn quickly(&self, formula: Id, search: Thoroughness) -> Result<bool, Stop> {
        let key = (formula, search == Thoroughness::Quick);
        if let Some(&known) = self.refuted.borrow().get(&key) {
            return self.spend(1).map(|()| known);
        }
        let tableau = &mut self.quick.borrow_mut()[usize::from(search != Thoroughness::Quick)];
        tableau.steps = QUICK_STEPS;
        let refuted = matches!(tableau.clash(&[formula]), Ok(Some(_)));
        self.refuted.borrow_mut().insert(key, refuted);
        self.charge(1 + (QUICK_STEPS - tableau.steps) / STEPS_PER_UNIT).map(|()| refuted)
    }

    pub fn full_search(&self) -> Tableau<'a> {
        Tableau::new(self.space, self.rules, Thoroughness::Full, 0)
    }

    /// Has the `tableau` decide the `formulas`, within the budget.
    pub fn decide(&self, tableau: &mut Tableau, formulas: &[Id]) -> Result<Option<Ids>, Stop> {
        let allowed = self.budget.get().saturating_mul(STEPS_PER_UNIT);
        tableau.steps = allowed;
        let core = tableau.clash(formulas).map_err(|GaveUp| Stop::Spent)?;
        self.charge(1 + (allowed - tableau.steps) / STEPS_PER_UNIT).map(|()| core)
    }
}
