//! Uniformity: proved where a bound meets the answer, and otherwise decided at chosen worlds.
//!
//! Everything here is said of ∃; for ∀ each implication is turned round. The formula is known to
//! imply the answer, so the answer is wrong exactly if it holds at some world where `∃p φ` does not.

mod describe;
mod instances;
mod universe;

use rustc_hash::FxHashSet;
use uniterp_syntax::{Agent, Formula, Kind, Logic, Name, Quantifier};

use crate::limits::Limits;
use crate::sat::Prover;
use crate::{Error, Evidence, Finding, Model};
use describe::Describer;
use universe::Universe;

/// How many times random worlds are drawn, and how many are drawn for each that may be tested.
const ROUNDS: usize = 6;
const DRAWN_PER_TEST: usize = 6;
/// How many proofs may be spent on shortening a separator.
const SHORTENING_PROOFS: usize = 400;

/// That `answer` is `formula` with all but the `kept` variables removed.
pub struct Claim<'a> {
    pub logic: Logic,
    pub quantifier: Quantifier,
    pub formula: &'a Formula,
    pub answer: &'a Formula,
    pub kept: Vec<Name>,
    pub limits: &'a Limits,
}

/// Ends the search early.
enum Stop {
    Proved,
    Separator(Formula),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Error(error)
    }
}

impl Claim<'_> {
    /// `stronger → weaker` for ∃, and the converse for ∀.
    pub fn oriented(&self, stronger: Formula, weaker: Formula) -> Formula {
        match self.quantifier {
            Quantifier::Exists => stronger.implies(weaker),
            Quantifier::Forall => weaker.implies(stronger),
        }
    }

    fn countermodel(&self, stronger: &Formula, weaker: &Formula) -> Result<Option<Model>, Error> {
        Prover::new(self.logic, self.limits)
            .countermodel(&self.oriented(stronger.clone(), weaker.clone()))
    }

    pub fn uniformity(&self, worlds: usize, seed: u64) -> Result<Finding, Error> {
        let mut agents: Vec<Agent> = Vec::new();
        self.formula.clone().and(self.answer.clone()).fold(|part, _| match part.kind() {
            Kind::Modal(_, agent, _) if !agents.contains(agent) => agents.push(agent.clone()),
            _ => {}
        });
        let (logic, variables, limits) = (self.logic, &self.kept[..], self.limits);
        let mut search = Search {
            claim: self,
            universe: Universe::new(logic, variables, &agents, seed),
            describer: Describer {
                logic,
                variables,
                agents: &agents,
                limits,
                known: Default::default(),
            },
            bounds: self.constant_instances(),
            tested: FxHashSet::default(),
            suspects: Vec::new(),
        };
        match search.run(worlds, logic.is_classical() && agents.is_empty()) {
            Ok(()) => Ok(Finding::Tested { worlds: search.tested.len() }),
            Err(Stop::Proved) => Ok(Finding::Proved),
            Err(Stop::Separator(long)) => {
                Ok(Finding::Wrong(Evidence::Separator { separator: self.shortened(long) }))
            }
            Err(Stop::Error(error)) => Err(error),
        }
    }

    /// Cuts `separator` down while it still follows from the formula and not from the answer.
    fn shortened(&self, mut separator: Formula) -> Formula {
        let separates = |candidate: &Formula| -> Result<bool, Error> {
            Ok(self.countermodel(self.formula, candidate)?.is_none()
                && self.countermodel(self.answer, candidate)?.is_some())
        };
        let mut proofs = 0..SHORTENING_PROOFS;
        let mut skip = 0;
        loop {
            let mut tries = separator.reductions().enumerate().skip(skip).zip(&mut proofs);
            match tries.find(|((_, candidate), _)| separates(candidate).unwrap_or(false)) {
                // Changes that failed before this place would mostly fail again, so go on from here.
                Some(((index, shorter), _)) => {
                    (separator, skip) = (shorter, index.saturating_sub(4))
                }
                None if skip > 0 && !proofs.is_empty() => skip = 0,
                None => return separator,
            }
        }
    }
}

struct Search<'a> {
    claim: &'a Claim<'a>,
    universe: Universe<'a>,
    describer: Describer<'a>,
    /// Formulas known to imply the true interpolant.
    bounds: Vec<Formula>,
    /// The descriptions of the worlds put to the prover.
    tested: FxHashSet<Formula>,
    /// The worlds that the prover came up with.
    suspects: Vec<usize>,
}

impl Search<'_> {
    fn run(&mut self, worlds: usize, propositional: bool) -> Result<(), Stop> {
        self.close_gap()?;
        if propositional {
            // Each round adds an instance by constants, and these are finitely many and suffice.
            loop {
                self.close_gap()?;
            }
        }
        self.bounds.extend(self.claim.further_instances());
        for _ in 0..=worlds / 10 {
            self.close_gap()?;
        }
        self.test_neighbours(worlds / 3)?;
        self.test_random(worlds)
    }

    fn bound(&self) -> Formula {
        let bounds = self.bounds.iter().cloned();
        if self.claim.quantifier == Quantifier::Exists {
            Formula::any(bounds)
        } else {
            Formula::all(bounds)
        }
    }

    /// Tries to prove the answer from the bounds. Failing that, tests a world between the two, and
    /// widens the bounds to cover it.
    fn close_gap(&mut self) -> Result<(), Stop> {
        let model =
            self.claim.countermodel(self.claim.answer, &self.bound())?.ok_or(Stop::Proved)?;
        let world = self.universe.add_model(&model);
        self.suspects.push(world);
        if let Some((description, variant)) = self.test(world)? {
            let root = &variant.worlds()[0];
            let instance =
                self.claim.instance(|name| Formula::constant(root.variables.contains(name)));
            self.bounds.push(description);
            if !self.bounds.contains(&instance) {
                self.bounds.push(instance);
            }
        }
        Ok(())
    }

    /// Decides whether the true interpolant holds at `world`, where the answer does. If so, returns
    /// the world's description and a model like it in which the formula holds.
    fn test(&mut self, world: usize) -> Result<Option<(Formula, Model)>, Stop> {
        let Some(description) = self.describer.describe(&self.universe.model, world)? else {
            // The world copies a later one, so one of those stands for it.
            for later in self.universe.model.worlds()[world].later.clone() {
                if self.is_claimed(later)?
                    && let Some(found) = self.test(later)?
                {
                    return Ok(Some(found));
                }
            }
            return Ok(None);
        };
        let (inside, outside) = match self.claim.quantifier {
            Quantifier::Exists => (description.yes, description.no),
            Quantifier::Forall => (description.no, description.yes),
        };
        if !self.tested.insert(inside.clone()) {
            return Ok(None);
        }
        match self.claim.countermodel(self.claim.formula, &outside)? {
            Some(variant) => Ok(Some((inside, variant))),
            None => Err(Stop::Separator(outside)),
        }
    }

    /// Whether the answer says something at `world` that the implication does not already settle.
    fn is_claimed(&self, world: usize) -> Result<bool, Error> {
        let truths = self.universe.model.truth_set(self.claim.answer, self.claim.limits)?;
        Ok(truths[world] == (self.claim.quantifier == Quantifier::Exists))
    }

    /// Tests worlds that separate the answer from a stronger formula that differs in one place.
    fn test_neighbours(&mut self, count: usize) -> Result<(), Stop> {
        let answer = self.claim.answer;
        let mut changes: Vec<(u64, bool)> = Vec::new();
        if answer.places() <= count as u64 {
            changes.extend((0..answer.places()).flat_map(|place| [(place, true), (place, false)]));
        } else {
            let rng = &mut self.universe.rng;
            changes.extend((0..2 * count).map(|_| (rng.u64(..answer.places()), rng.bool())));
        }
        for (place, value) in changes {
            let neighbour = answer.changed_at(place, |_| Formula::constant(value));
            if let Some(model) = self.claim.countermodel(answer, &neighbour)? {
                let world = self.universe.add_model(&model);
                self.suspects.push(world);
                self.test(world)?;
            }
        }
        Ok(())
    }

    /// Tests tiny, random and slightly changed worlds, leaving out those that the bounds cover.
    fn test_random(&mut self, worlds: usize) -> Result<(), Stop> {
        let claim = self.claim;
        let exists = claim.quantifier == Quantifier::Exists;
        let bound = self.bound();
        self.universe.add_leaves();
        let mut open = Vec::new();
        let mut looked_at = 0;
        for round in 1..=ROUNDS {
            let answer = self.universe.model.truth_set(claim.answer, claim.limits)?;
            let covered = self.universe.model.truth_set(&bound, claim.limits)?;
            let fresh = looked_at..self.universe.len();
            looked_at = fresh.end;
            open.extend(fresh.filter(|&world| answer[world] == exists && covered[world] != exists));
            self.universe.rng.shuffle(&mut open);
            if round % 2 == 1 {
                open.sort_by_key(|&world| std::cmp::Reverse(self.universe.descendants(world)));
            }
            let quota =
                self.tested.len() + worlds.saturating_sub(self.tested.len()) / (ROUNDS + 1 - round);
            while self.tested.len() < quota
                && let Some(world) = open.pop()
            {
                self.test(world)?;
            }
            // In IL and iSL a wrong answer is wrong at a world after which it always holds.
            let bases: Vec<usize> = (0..looked_at)
                .filter(|&world| claim.logic.is_classical() || answer[world])
                .collect();
            for _ in 0..worlds * DRAWN_PER_TEST / ROUNDS * usize::from(round < ROUNDS) {
                self.universe.add_random(&bases, &self.suspects);
            }
        }
        Ok(())
    }
}
