//! Satisfiability where the rules hold at every world.
//!
//! A world that is still being built is taken to exist, which lets a model have cycles. If it turns
//! out not to, whatever was found meanwhile is withdrawn.

use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxHashMap, FxHashSet};

use super::world::{Facts, World};
use crate::arena::{Id, Ids};
use crate::global::store::rules::{Rules, modal};
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// How many edges away from the first world a quick search looks.
const QUICK_DEPTH: usize = 8;
/// The limits are checked after this many steps.
const CHECK_STEPS: u64 = 20_000;
/// An estimate of the bytes that a fact takes, or a world that is remembered.
const ENTRY_BYTES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Thoroughness {
    /// Finds a model if there is one.
    Full,
    /// Like `Full`, but it may also use the time that is kept for writing the result.
    Final,
    /// Looks for an easy contradiction: it makes no choices for the rules, and enters only the
    /// worlds that the question bears on.
    Quick,
    /// Like `Quick`, without the rules that are about to be replaced.
    QuickWithoutLeaving,
}

/// The search ran out of steps, or reached one of the job's limits.
pub struct GaveUp;

pub struct Tableau<'a> {
    space: &'a Workspace,
    rules: &'a Rules<'a>,
    search: Thoroughness,
    /// How many more steps the search may take.
    pub steps: u64,
    /// The sets of assumptions that have a world, or whose world is being built. `arrivals` lists
    /// them in order.
    met: FxHashSet<Ids>,
    arrivals: Vec<Ids>,
    /// The assumptions of the worlds that are being built, each with whether a cycle has been
    /// closed through that world.
    path: FxHashMap<Ids, bool>,
    /// For a diamond, the sets of boxes beside which it has been found to have no successor.
    lemmas: FxHashMap<Id, Vec<Ids>>,
    waiting_facts: usize,
    /// Formulas that no infinite path of the model may have at each of its worlds.
    finite: FxHashSet<Id>,
    /// Whether a world was refused only because it would close a cycle through the
    /// [`finite`](Self::finite) formulas.
    refused: bool,
}

impl<'a> Tableau<'a> {
    pub fn new(
        space: &'a Workspace,
        rules: &'a Rules<'a>,
        search: Thoroughness,
        steps: u64,
    ) -> Self {
        let (met, arrivals, path, lemmas, finite) = Default::default();
        let (waiting_facts, refused) = (0, false);
        Self {
            space,
            rules,
            search,
            steps,
            met,
            arrivals,
            path,
            lemmas,
            waiting_facts,
            finite,
            refused,
        }
    }

    pub fn has_rule(&self, formula: Id) -> bool {
        self.rules.contains(formula)
    }

    /// A subset of the `formulas` that no world satisfies, if the search finds that there is one.
    pub fn clash(&mut self, formulas: &[Id]) -> Result<Option<Ids>, GaveUp> {
        let (start, steps) = (self.arrivals.len(), self.steps);
        let found = self.examine(formulas).inspect_err(|GaveUp| self.withdraw(start));
        self.rules.add_work(steps - self.steps);
        found
    }

    /// Whether `formula` is true in a model in which no infinite path stays within the `finite`
    /// formulas.
    ///
    /// That is a least fixed point, and is found in rounds. A round refuses the worlds that would
    /// close a cycle through those formulas. What it learns from a refusal is forgotten for the
    /// next round, until a round finds no new world.
    pub fn satisfies_finitely(
        &mut self,
        formula: Id,
        finite: &FxHashSet<Id>,
    ) -> Result<bool, GaveUp> {
        self.finite = finite.clone();
        loop {
            let (lemmas, known) = (self.lemmas.clone(), self.arrivals.len());
            self.refused = false;
            let satisfiable = self.clash(&[formula])?.is_none();
            if self.refused {
                self.lemmas = lemmas;
            }
            if satisfiable || !self.refused || self.arrivals.len() == known {
                return Ok(satisfiable);
            }
        }
    }

    fn is_quick(&self) -> bool {
        matches!(self.search, Thoroughness::Quick | Thoroughness::QuickWithoutLeaving)
    }

    fn withdraw(&mut self, start: usize) {
        for assumptions in self.arrivals.drain(start..) {
            self.met.remove(&assumptions);
        }
    }

    fn spend(&mut self, world: &mut World) -> Result<(), GaveUp> {
        let before = self.steps;
        self.steps = before.saturating_sub(1 + std::mem::take(&mut world.steps));
        let entries = self.waiting_facts + 2 * self.arrivals.len() + self.lemmas.len();
        let over_limit = || {
            let _held = self.space.limits.hold(ENTRY_BYTES * entries);
            must_stop(self.space, self.rules)
                && (self.search != Thoroughness::Final || self.space.check_limits().is_err())
        };
        if self.steps == 0 || before / CHECK_STEPS != self.steps / CHECK_STEPS && over_limit() {
            return Err(GaveUp);
        }
        Ok(())
    }

    fn examine(&mut self, assumptions: &[Id]) -> Result<Option<Ids>, GaveUp> {
        let mut world = World::new(
            self.rules,
            self.search != Thoroughness::QuickWithoutLeaving,
            self.is_quick(),
        );
        let mut going = world.assume(assumptions).map(|()| true);
        loop {
            self.spend(&mut world)?;
            match going {
                Ok(false) => return Ok(None),
                Ok(true) => {}
                Err(clash) => {
                    if let Some(core) = world.retreat(clash) {
                        return Ok(Some(core));
                    }
                }
            }
            going = self.advance(&mut world);
            if going == Ok(false) {
                let waiting = world.facts.len() + 20;
                self.waiting_facts += waiting;
                let clash = with_stack(|| self.successors(&world));
                self.waiting_facts -= waiting;
                going = clash?.map_or(Ok(false), Err);
            }
        }
    }

    /// Propagates, and then applies a lemma or makes a choice. Tells whether it did either.
    fn advance(&self, world: &mut World) -> Result<bool, Facts> {
        world.propagate()?;
        let mut learnt = false;
        for position in (0..world.diamonds.len()).filter(|_| !self.lemmas.is_empty()) {
            let diamond = world.diamonds[position];
            let lemmas = self.lemmas.get(&world.facts[diamond as usize].formula);
            for boxes in lemmas.into_iter().flatten() {
                world.steps += 1;
                let mut missing = boxes.iter().filter(|&&boxed| world.needs(boxed).is_none());
                if let (last, None) = (missing.next(), missing.next()) {
                    let present = boxes.iter().filter_map(|&boxed| world.needs(boxed));
                    let because = present.chain([diamond]).collect();
                    let Some(&last) = last else { return Err(because) };
                    learnt |= world.deny(last, because)?;
                }
            }
        }
        Ok(learnt || world.choose(self.is_quick())?)
    }

    /// Finds a world for each diamond, or the facts that leave one of them none.
    fn successors(&mut self, world: &World) -> Result<Option<Facts>, GaveUp> {
        let arena = self.rules.arena;
        let fact = |index: u32| &world.facts[index as usize];
        let body = |index: u32| modal(arena, fact(index).formula).1;
        for &diamond in &world.diamonds {
            let role = modal(arena, fact(diamond).formula).0;
            let applies =
                |&boxed: &u32| self.rules.roles.includes(modal(arena, fact(boxed).formula).0, role);
            let mut boxes: Facts = world.boxes.iter().copied().filter(applies).collect();
            self.steps = self.steps.saturating_sub(world.boxes.len() as u64 / 4);
            let matters = fact(diamond).own || boxes.iter().any(|&boxed| !fact(boxed).is_rule());
            if self.is_quick() && (!matters || self.path.len() >= QUICK_DEPTH) {
                continue;
            }
            let mut assumptions: Ids = boxes.iter().chain([&diamond]).map(|&f| body(f)).collect();
            arena.sort(&mut assumptions);
            if let Some(core) = self.visit(assumptions)? {
                boxes.retain(|boxed| core.contains(&body(*boxed)) && body(*boxed) != body(diamond));
                let lemma = boxes.iter().map(|&boxed| fact(boxed).formula).collect();
                self.lemmas.entry(fact(diamond).formula).or_default().push(lemma);
                boxes.push(diamond);
                return Ok(Some(boxes));
            }
        }
        Ok(None)
    }

    fn visit(&mut self, assumptions: Ids) -> Result<Option<Ids>, GaveUp> {
        if let Some(has_served) = self.path.get_mut(&assumptions) {
            if assumptions.iter().any(|formula| self.finite.contains(formula)) {
                self.refused = true;
                return Ok(Some(assumptions));
            }
            *has_served = true;
            return Ok(None);
        }
        if self.met.contains(&assumptions) {
            return Ok(None);
        }
        let start = self.arrivals.len();
        self.path.insert(assumptions.clone(), false);
        let core = self.examine(&assumptions);
        let has_served = self.path.remove(&assumptions) == Some(true);
        match core {
            Ok(None) => {
                self.met.insert(assumptions.clone());
                self.arrivals.push(assumptions);
            }
            _ if has_served => self.withdraw(start),
            _ => {}
        }
        core
    }
}

/// Whether the work has been cancelled, a limit has been reached, or only the time for writing a result is left.
pub fn must_stop(space: &Workspace, rules: &Rules) -> bool {
    let _held = space.limits.hold(rules.bytes());
    rules.is_cancelled.load(Relaxed)
        || space.check_limits().is_err()
        || rules.must_be_written(&space.limits)
}
