//! The growing model from which the worlds to be tested are drawn.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Logic, Name};

use crate::draw::Draw;
use crate::frames::Frames;
use crate::{Edge, Model, World};

/// New worlds are not built on worlds with more than this many after them.
const MOST_DESCENDANTS: usize = 9;

pub struct Universe<'a> {
    pub model: Model,
    pub rng: Rng,
    frames: Frames,
    variables: &'a [Name],
    agents: &'a [Agent],
    known: FxHashMap<World, usize>,
    /// An upper bound on the number of worlds after each.
    descendants: Vec<usize>,
}

impl<'a> Universe<'a> {
    pub fn new(logic: Logic, variables: &'a [Name], agents: &'a [Agent], seed: u64) -> Self {
        let (known, descendants) = Default::default();
        Self {
            model: Model::empty(logic),
            rng: Rng::with_seed(seed),
            frames: Frames::of(logic),
            variables,
            agents,
            known,
            descendants,
        }
    }

    pub fn len(&self) -> usize {
        self.descendants.len()
    }

    pub fn descendants(&self, world: usize) -> usize {
        self.descendants[world]
    }

    fn add(&mut self, world: World) -> usize {
        if let Some(&index) = self.known.get(&world) {
            return index;
        }
        let index = if self.frames.have_cycles() {
            self.model.grow_with_cycles(world.clone(), self.agents)
        } else {
            self.model.grow(world.clone())
        };
        self.known.insert(world, index);
        self.count_descendants();
        index
    }

    /// Extends `descendants` to the worlds that have been added since the last call.
    fn count_descendants(&mut self) {
        let (start, worlds) = (self.len(), self.model.worlds());
        self.descendants.resize(worlds.len(), 0);
        for (index, world) in worlds.iter().enumerate().skip(start).rev() {
            self.descendants[index] = if self.frames.transitive || self.frames.clustered {
                world.later.len().max(world.successors.len())
            } else {
                world.targets().filter(|&to| to != index).fold(0, |sum: usize, to| {
                    sum.saturating_add(self.descendants[to]).saturating_add(1)
                })
            };
        }
    }

    /// Adds a countermodel, and returns the index of its root. Its edges must lead to higher
    /// indices, unless its frames have cycles.
    pub fn add_model(&mut self, model: &Model) -> usize {
        if self.frames.have_cycles() {
            let root = self.model.append(model.clone(), self.agents);
            self.count_descendants();
            return root;
        }
        let mut numbers = vec![0; model.worlds().len()];
        for (index, world) in model.worlds().iter().enumerate().rev() {
            let mut world = world.renumbered(|to| Some(numbers[to]));
            world.variables.retain(|name| self.variables.contains(name));
            numbers[index] = self.add(world);
        }
        numbers[0]
    }

    /// Adds the one-world models: all of them, or some if there are many variables.
    pub fn add_leaves(&mut self) {
        let exhaustive = self.variables.len() <= 5;
        for number in 0..1_usize << self.variables.len().min(5) {
            let mut world = World::default();
            for (position, name) in self.variables.iter().enumerate() {
                if if exhaustive {
                    number >> position & 1 == 1
                } else {
                    self.rng.below(31) < number
                } {
                    world.variables.insert(name.clone());
                }
            }
            self.add(world);
        }
    }

    /// Adds a world with edges to some of the `bases`, or a small change to one of the `models`.
    pub fn add_random(&mut self, bases: &[usize], models: &[usize]) {
        let mut world = World::default();
        let mut edges = [1, 1, 1, 2, 2, 3][self.rng.below(6)];
        let mut flips = self.rng.below(self.variables.len() + 1);
        if let Some(&original) = self.rng.one_of(models).filter(|_| self.rng.bool()) {
            world = self.model.worlds()[original].clone();
            (edges, flips) = (self.rng.below(2), self.rng.below(3));
        } else {
            world.variables.extend(self.variables.iter().cloned());
            flips += if self.frames.ordered { 0 } else { self.variables.len() };
        }
        for _ in 0..flips {
            if let Some(name) = self.rng.one_of(self.variables)
                && !world.variables.remove(name)
            {
                world.variables.insert(name.clone());
            }
        }
        for _ in 0..edges {
            let Some(&to) =
                self.rng.one_of(bases).filter(|&&to| self.descendants[to] <= MOST_DESCENDANTS)
            else {
                continue;
            };
            match self.rng.one_of(self.agents) {
                Some(agent) if !self.frames.ordered || self.rng.bool() => {
                    world.successors.insert(Edge { to, agent: agent.clone() })
                }
                _ => self.frames.ordered && world.later.insert(to),
            };
        }
        self.add(world);
    }
}
