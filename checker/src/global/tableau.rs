//! A tableau for K with axioms at every world. Its models may have cycles.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Logic};

use super::axioms::Axioms;
use super::branch::{Branch, Grounds, joined};
use super::propositional;
use crate::limits::{Limits, deeper};
use crate::terms::{Lit, Meaning};
use crate::{Edge, Error, Model, World};

/// The depths at which the search is cut off first. A proof seldom needs deep worlds, and a large
/// theory has many.
const SHALLOW: [usize; 3] = [1, 2, 4];
/// An estimate of the bytes that a line of a branch takes.
const LINE_BYTES: usize = 120;
const WORLD_BYTES: usize = 600;

/// The index of a world; or the positions of assumptions that contradict each other.
type Found = Result<usize, Grounds>;

pub struct Tableau<'a> {
    axioms: &'a Axioms,
    limits: &'a Limits,
    /// Variables that are true just at the worlds that an edge of some agent leads to. With these,
    /// the model stands for the tree that it unravels to.
    marks: &'a [(Lit, Agent)],
    /// Each world with its assumptions. Those that are still being built are empty.
    worlds: Vec<(Vec<Lit>, World)>,
    by_assumptions: FxHashMap<Vec<Lit>, usize>,
    /// For each world, whether a later one has an edge back to it.
    is_target: Vec<bool>,
    /// For a false box, the sets of true boxes beside which it has been found to have no witness.
    theorems: FxHashMap<Lit, Vec<Vec<Lit>>>,
    /// Worlds beyond this depth are taken to exist. A search that reaches it can show a
    /// contradiction, but gives no model.
    horizon: usize,
    bytes: usize,
}

impl<'a> Tableau<'a> {
    pub fn new(axioms: &'a Axioms, marks: &'a [(Lit, Agent)], limits: &'a Limits) -> Self {
        let (worlds, by_assumptions, is_target, theorems) = Default::default();
        let (horizon, bytes) = (usize::MAX, axioms.terms.bytes);
        Self { axioms, limits, marks, worlds, by_assumptions, is_target, theorems, horizon, bytes }
    }

    /// A model of the axioms whose first world satisfies `goal`. It has not been confirmed.
    pub fn model(&mut self, goal: Lit) -> Result<Option<Model>, Error> {
        Ok(self.world(vec![goal], 0)?.ok().map(|root| self.model_at(root)))
    }

    /// A model of the axioms whose first world refutes `claim`, which is expected to follow.
    pub fn countermodel(&mut self, claim: Lit) -> Result<Option<Model>, Error> {
        'conjuncts: for &conjunct in self.axioms.terms.conjuncts(&claim) {
            if self.axioms.has(conjunct)
                || propositional::follows(self.axioms, conjunct, self.limits)?
            {
                continue;
            }
            for horizon in SHALLOW {
                let known = self.worlds.len();
                self.horizon = horizon;
                let found = self.world(vec![!conjunct], 0);
                self.horizon = usize::MAX;
                self.forget_worlds(known);
                if found?.is_err() {
                    continue 'conjuncts;
                }
            }
            if let Some(model) = self.model(!conjunct)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    fn forget_worlds(&mut self, kept: usize) {
        for (assumptions, _) in self.worlds.drain(kept..) {
            self.by_assumptions.remove(&assumptions);
        }
        self.is_target.truncate(kept);
    }

    fn world(&mut self, assumptions: Vec<Lit>, depth: usize) -> Result<Found, Error> {
        if let Some(&known) = self.by_assumptions.get(&assumptions) {
            self.is_target[known] = true;
            return Ok(Ok(known));
        }
        let index = self.worlds.len();
        self.by_assumptions.insert(assumptions.clone(), index);
        self.worlds.push((assumptions.clone(), World::default()));
        self.is_target.push(false);
        let mut branch = Branch::new(self.axioms, &assumptions);
        loop {
            self.limits.check(self.bytes + WORLD_BYTES * self.worlds.len())?;
            let contradiction =
                match branch.saturate().and_then(|()| self.apply_theorems(&mut branch)) {
                    Ok(true) => continue,
                    Ok(false) if branch.guess() => continue,
                    Ok(false) => match self.complete(&branch, depth)? {
                        Ok(world) => {
                            self.worlds[index].1 = world;
                            return Ok(Ok(index));
                        }
                        Err(grounds) => grounds,
                    },
                    Err(grounds) => grounds,
                };
            if !branch.withdraw(&contradiction) {
                // A world with an edge to this one was only provisional, as are those that lead to it.
                if self.is_target[index] {
                    self.forget_worlds(index);
                } else {
                    self.by_assumptions.remove(&assumptions);
                    self.worlds[index].0.clear();
                }
                return Ok(Err(contradiction));
            }
        }
    }

    /// Applies the learnt theorems to `branch`, and tells whether they exclude a box that was still
    /// open.
    fn apply_theorems(&self, branch: &mut Branch) -> Result<bool, Grounds> {
        let mut excluded = Vec::new();
        for diamond in branch.shown().filter(|lit| lit.is_negative() && !self.theorems.is_empty()) {
            for boxes in self.theorems.get(&diamond).into_iter().flatten() {
                let mut absent = boxes.iter().filter(|&&boxed| branch.grounds(boxed).is_none());
                if let (last, None) = (absent.next(), absent.next()) {
                    let grounds = joined(
                        boxes.iter().chain([&diamond]).filter_map(|&lit| branch.grounds(lit)),
                    );
                    excluded.push((*last.ok_or_else(|| grounds.clone())?, grounds));
                }
            }
        }
        Ok(excluded
            .into_iter()
            .fold(false, |any, (boxed, grounds)| branch.exclude(boxed, grounds) | any))
    }

    /// Finds the successors for a saturated `branch`, and gives its world; or else the assumptions
    /// and guesses that leave no successor.
    fn complete(&mut self, branch: &Branch, depth: usize) -> Result<Result<World, Grounds>, Error> {
        let Axioms { terms, hierarchy, .. } = self.axioms;
        let mut world = World::default();
        let (mut boxes, mut diamonds) = (Vec::new(), Vec::new());
        for lit in branch.shown() {
            match (terms.meaning(lit), lit.is_positive()) {
                (Meaning::Variable(name), true) => _ = world.variables.insert(name.clone()),
                (Meaning::Box(agent, body), true) => boxes.push((lit, agent, *body)),
                (Meaning::Box(agent, body), false) if depth < self.horizon => {
                    diamonds.push((lit, agent, !*body))
                }
                _ => {}
            }
        }
        for (diamond, agent, body) in diamonds {
            let binding = Vec::from_iter(
                boxes.iter().filter(|(_, owner, _)| hierarchy.includes(owner, agent)),
            );
            let marks =
                self.marks.iter().map(|(mark, owner)| *mark ^ !hierarchy.includes(owner, agent));
            let assumptions =
                BTreeSet::from_iter(binding.iter().map(|it| it.2).chain([body]).chain(marks));
            let assumptions = Vec::from_iter(assumptions);
            self.bytes += LINE_BYTES * (branch.len() + 20);
            let found = deeper(|| self.world(assumptions.clone(), depth + 1));
            self.bytes -= LINE_BYTES * (branch.len() + 20);
            match found? {
                Ok(to) => {
                    world.successors.extend(hierarchy.owners(agent).map(|agent| Edge { to, agent }))
                }
                Err(core) => {
                    let is_needed = |lit: Lit| {
                        lit != body && core.iter().any(|&position| assumptions[position] == lit)
                    };
                    let needed =
                        Vec::from_iter(binding.iter().filter(|it| is_needed(it.2)).map(|it| it.0));
                    let grounds = joined(
                        needed.iter().chain([&diamond]).filter_map(|&lit| branch.grounds(lit)),
                    );
                    self.bytes += 60 + 4 * needed.len();
                    self.theorems.entry(diamond).or_default().push(needed);
                    return Ok(Err(grounds));
                }
            }
        }
        Ok(Ok(world))
    }

    fn model_at(&self, root: usize) -> Model {
        let (mut order, mut numbers) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        let mut worlds = Vec::new();
        while let Some(world) = order.get(worlds.len()).map(|&index| &self.worlds[index].1) {
            for to in world.targets() {
                numbers.entry(to).or_insert_with(|| {
                    order.push(to);
                    order.len() - 1
                });
            }
            worlds.push(world.renumbered(|to| numbers.get(&to).copied()));
        }
        Model::new(Logic::K, worlds).expect("K admits every frame")
    }
}
