//! Uniformity without a certificate: it is proved if the answer implies a disjunction of *bounds*,
//! formulas that are known to imply `∃p φ`, and otherwise decided at chosen worlds.
//!
//! Everything here is said of ∃; for ∀ each implication is turned round. The formula is known to
//! imply the answer, so the answer is wrong exactly if it holds at some world where `∃p φ` does
//! not.

mod describe;
mod instances;
mod separator;
mod universe;

use rustc_hash::FxHashSet;
use uniterp_syntax::{Agent, Formula, Kind, Logic, Name, Quantifier};

use crate::draw::Draw;
use crate::frames::Frames;
use crate::limits::Limits;
use crate::model::Wanted;
use crate::sat::{Attempt, Prover};
use crate::{Error, Evidence, Finding, Model};
use describe::Describer;
use universe::Universe;

/// In how many rounds random worlds are drawn.
const ROUNDS: usize = 6;
const DRAWN_PER_TEST: usize = 6;
/// How much work the solver may do on a proof from the bounds, or on the search for a world to
/// test.
const SEARCH_PATIENCE: usize = 400_000;
/// How much work the solver may do on one world. A world that needs more is not counted as tested.
const TEST_PATIENCE: usize = 4_000_000;
const REDUCTION_EFFORT: u64 = 40_000;
/// The description of a world is added to the bounds only if at most this many worlds come after
/// it.
const BOUND_DESCENDANTS: usize = 2;

/// The claim that `answer` is `formula` with all but the `kept` variables removed.
pub struct Claim<'a> {
    pub logic: Logic,
    pub quantifier: Quantifier,
    pub formula: &'a Formula,
    pub answer: &'a Formula,
    pub kept: Vec<Name>,
    pub limits: &'a Limits,
}

/// Why the test of uniformity ends early.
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

    /// The condition on a root at which the [`oriented`](Self::oriented) implication fails.
    fn between<'f>(&self, stronger: &'f Formula, weaker: &'f Formula) -> Wanted<'f> {
        match self.quantifier {
            Quantifier::Exists => {
                Wanted { holds: Some(stronger), fails: Some(weaker), theory: None }
            }
            Quantifier::Forall => {
                Wanted { holds: Some(weaker), fails: Some(stronger), theory: None }
            }
        }
    }

    /// The prover's verdict on the [`oriented`](Self::oriented) implication, if it reaches one
    /// within its `patience`.
    fn attempt(
        &self,
        stronger: &Formula,
        weaker: &Formula,
        patience: usize,
    ) -> Result<Attempt<Model>, Error> {
        Prover::new(self.logic, self.limits)
            .attempt(&self.oriented(stronger.clone(), weaker.clone()), patience)
    }

    /// Decides uniformity, given the true `interpolant`. If the answer does not imply that, the
    /// shortest part of the interpolant that fails in the countermodel is the evidence.
    pub fn compared_with(&self, interpolant: &Formula) -> Result<Finding, Error> {
        let uniform = self.oriented(self.answer.clone(), interpolant.clone());
        let Some(model) = Prover::new(self.logic, self.limits).countermodel(&uniform)? else {
            return Ok(Finding::Proved);
        };
        let mut separator = interpolant;
        let parts = match self.quantifier {
            Quantifier::Exists => interpolant.conjuncts(),
            Quantifier::Forall => interpolant.disjuncts(),
        };
        for part in &parts {
            if part.places() < separator.places() && self.confirm_separator(part, &model).is_ok() {
                separator = part;
            }
        }
        self.confirm_separator(separator, &model)?;
        let separator = self.shortened(separator.clone());
        Ok(Finding::Wrong(Evidence::Separator { separator, quantifier: self.quantifier }))
    }

    /// Where frames have cycles, a modal depth that the true interpolant need not exceed.
    fn deepest_interpolant(&self) -> usize {
        let depth = self.formula.fold(|part, below: &[usize]| {
            let own = usize::from(matches!(part.kind(), Kind::Modal(..)));
            own + below.iter().max().unwrap_or(&0)
        });
        if Frames::of(self.logic).clustered { depth.min(1) } else { depth }
    }

    pub fn uniformity(&self, worlds: usize, seed: u64) -> Result<Finding, Error> {
        let frames = Frames::of(self.logic);
        // In KM an interpolant can need a box although its formula has none.
        let mut agents: Vec<Agent> = Vec::from_iter(frames.strict.then_some(None));
        self.formula.clone().and(self.answer.clone()).fold(|part, _| match part.kind() {
            Kind::Modal(_, agent, _) if !agents.contains(agent) => agents.push(agent.clone()),
            _ => {}
        });
        let (logic, variables, limits) = (self.logic, &self.kept[..], self.limits);
        let mut search = WorldTester {
            claim: self,
            universe: Universe::new(logic, variables, &agents, seed),
            describer: Describer {
                frames,
                depth: frames.have_cycles().then(|| self.deepest_interpolant()),
                variables,
                agents: &agents,
                limits,
                known: Default::default(),
            },
            bounds: self.constant_instances(),
            tested: FxHashSet::default(),
            passed: 0,
            suspects: Vec::new(),
            propositional: !frames.ordered && agents.is_empty(),
        };
        match search.run(worlds) {
            Ok(()) if search.passed == 0 => {
                Ok(Finding::Unknown { reason: "no world could be decided".into() })
            }
            Ok(()) => Ok(Finding::Tested { worlds: search.passed }),
            Err(Stop::Proved) => Ok(Finding::Proved),
            Err(Stop::Separator(long)) => Ok(Finding::Wrong(Evidence::Separator {
                separator: self.shortened(long),
                quantifier: self.quantifier,
            })),
            Err(Stop::Error(error)) => Err(error),
        }
    }
}

struct WorldTester<'a> {
    claim: &'a Claim<'a>,
    universe: Universe<'a>,
    describer: Describer<'a>,
    /// Formulas known to imply the true interpolant.
    bounds: Vec<Formula>,
    /// The descriptions of the worlds put to the prover.
    tested: FxHashSet<Formula>,
    /// At how many worlds the prover has decided uniformity.
    passed: usize,
    /// Whether the logic is classical and there is no box, so that the bounds will meet the answer.
    propositional: bool,
    /// The worlds that the prover has given as countermodels, and that are worth testing.
    suspects: Vec<usize>,
}

impl WorldTester<'_> {
    fn run(&mut self, worlds: usize) -> Result<(), Stop> {
        // Without boxes each round adds an instance by constants; they are finitely many and suffice.
        while self.close_gap()? && self.propositional {}
        self.bounds.extend(self.claim.further_instances());
        for _ in 0..=worlds / 15 {
            if !self.close_gap()? {
                break;
            }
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
    /// widens the bounds to cover it. Tells whether they were widened.
    fn close_gap(&mut self) -> Result<bool, Stop> {
        let world = match self.suspect(&self.bound())? {
            Attempt::Valid => return Err(Stop::Proved),
            Attempt::GaveUp => return Ok(false),
            Attempt::Refuted(world) => world,
        };
        let Some((description, variant)) = self.test(world)? else { return Ok(false) };
        let root = &variant.worlds()[0];
        let instance = self.claim.instance(|name| Formula::constant(root.variables.contains(name)));
        let before = self.bounds.len();
        if !self.bounds.contains(&instance) {
            self.bounds.push(instance);
        }
        if self.universe.descendants(world) <= BOUND_DESCENDANTS {
            self.bounds.push(description);
        }
        Ok(self.bounds.len() > before)
    }

    /// Looks for a world at which the answer holds and `other` does not, and adds it to the worlds
    /// that can be tested.
    fn suspect(&mut self, other: &Formula) -> Result<Attempt<usize>, Error> {
        let claim = self.claim;
        let patience = if self.propositional { usize::MAX } else { SEARCH_PATIENCE };
        let model = match claim.attempt(claim.answer, other, patience)? {
            Attempt::Valid => return Ok(Attempt::Valid),
            Attempt::GaveUp => return Ok(Attempt::GaveUp),
            Attempt::Refuted(model) => model,
        };
        let wanted = claim.between(claim.answer, other);
        model.confirm(wanted, claim.limits)?;
        let world = self.universe.add_model(&model.reduced(wanted, REDUCTION_EFFORT, claim.limits));
        self.suspects.push(world);
        Ok(Attempt::Refuted(world))
    }

    /// Decides whether the true interpolant holds at `world`, where the answer does. If so, gives
    /// the world's description, and a bisimilar model in which the formula holds.
    fn test(&mut self, world: usize) -> Result<Option<(Formula, Model)>, Stop> {
        debug_assert!(self.is_claimed(world)?, "the answer claims nothing at a tested world");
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
        match self.claim.attempt(self.claim.formula, &outside, TEST_PATIENCE)? {
            Attempt::Valid => {
                self.claim.confirm_separator(&outside, &self.universe.model.seen_from(world))?;
                Err(Stop::Separator(outside))
            }
            Attempt::GaveUp => Ok(None),
            Attempt::Refuted(variant) => {
                self.passed += 1;
                Ok(Some((inside, variant)))
            }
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
            if let Attempt::Refuted(world) = self.suspect(&neighbour)? {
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
            self.universe.rng.mix(&mut open);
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
            // In IL, iSL and KM a wrong answer is wrong at a world after which it always holds.
            let bases: Vec<usize> = (0..looked_at)
                .filter(|&world| !Frames::of(claim.logic).ordered || answer[world])
                .collect();
            for _ in 0..worlds * DRAWN_PER_TEST / ROUNDS * usize::from(round < ROUNDS) {
                self.universe.add_random(&bases, &self.suspects);
            }
        }
        Ok(())
    }
}
