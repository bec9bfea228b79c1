//! Finite Kripke models, and their frame conditions.

mod cycles;
mod evaluate;
mod picture;
mod reduce;
mod render;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use uniterp_syntax::{Agent, Formula, Logic, Name, Theory};

use crate::Error;
use crate::frames::Frames;
use crate::limits::Limits;

/// A finite Kripke model that meets the frame conditions of its logic. The first world is the root.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Model {
    logic: Logic,
    worlds: Vec<World>,
}

/// A deserialised model, before its frame has been checked.
#[derive(Deserialize)]
struct Unchecked {
    logic: Logic,
    worlds: Vec<World>,
}

impl TryFrom<Unchecked> for Model {
    type Error = FrameError;

    fn try_from(model: Unchecked) -> Result<Self, FrameError> {
        Self::new(model.logic, model.worlds)
    }
}

/// A world, with all its edges, also those that follow by transitivity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct World {
    /// The variables that are true here.
    pub variables: BTreeSet<Name>,
    /// In IL, iSL and KM, the worlds strictly after this one in the order.
    pub later: BTreeSet<usize>,
    /// The modal edges.
    pub successors: BTreeSet<Edge>,
}

/// A modal edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Edge {
    /// The index of the world it leads to.
    pub to: usize,
    /// Whose edge it is.
    pub agent: Agent,
}

/// What is asked of a model's root: that `holds` is true there and `fails` is not. In IL, iSL and
/// KM that is more than refuting `holds → fails`, for which any later world will do.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub holds: Option<&'a Formula>,
    pub fails: Option<&'a Formula>,
    /// Axioms that must hold at every world.
    pub theory: Option<&'a Theory>,
}

impl<'a> Wanted<'a> {
    pub fn refuting(formula: &'a Formula) -> Self {
        Self { holds: None, fails: Some(formula), theory: None }
    }
}

/// A world breaks a frame condition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at world {world}, {condition}")]
pub struct FrameError {
    world: usize,
    condition: &'static str,
}

impl Model {
    /// The model with these worlds, if they meet the frame conditions of `logic`.
    ///
    /// GL needs a transitive, irreflexive relation. IL needs such an order, along which variables
    /// stay true. In iSL modal edges also lie within the order, lead on to all that is later than
    /// their target, and are shared by every earlier world. In KM all of the order is modal.
    ///
    /// In KD every world has an edge for each agent that has any, and in KT a loop. Other agents are
    /// taken to have just loops. In K45 a successor sees what its source does; KD45 and S5 are that
    /// with the conditions of KD and KT.
    pub fn new(logic: Logic, worlds: Vec<World>) -> Result<Self, FrameError> {
        if worlds.is_empty() {
            return Err(FrameError { world: 0, condition: "a model needs a world" });
        }
        let model = Self { logic, worlds };
        let agents = model.serial_agents(&[]);
        (0..model.worlds.len()).try_for_each(|world| model.check_frame_at(world, &agents))?;
        Ok(model)
    }

    /// The worlds; edges refer to them by index.
    pub fn worlds(&self) -> &[World] {
        &self.worlds
    }

    fn frames(&self) -> Frames {
        Frames::of(self.logic)
    }

    /// Checks the frame conditions at the world `index`. The `agents` are those that must have an
    /// edge.
    fn check_frame_at(&self, index: usize, agents: &[Agent]) -> Result<(), FrameError> {
        let require = |holds: bool, condition| {
            if holds { Ok(()) } else { Err(FrameError { world: index, condition }) }
        };
        let world = &self.worlds[index];
        require(world.targets().all(|to| to < self.worlds.len()), "an edge leads to no world")?;
        let known = |edge: &Edge| self.logic.admits_box(&edge.agent).is_ok();
        require(world.successors.iter().all(known), "a modal edge is not one of this logic")?;
        require(world.later.is_empty() || self.frames().ordered, "this logic has no order")?;
        if let Some(condition) = self.fault_in_cycles(index, agents) {
            return require(false, condition);
        }
        let is_seen = |&to: &usize| world.successors.contains(&Edge { to, agent: None });
        require(
            !self.frames().strict || world.later.iter().all(is_seen),
            "a later world is not seen",
        )?;
        if !self.frames().transitive {
            return Ok(());
        }
        let sees_itself = self.frames().loeb && world.targets().any(|to| to == index);
        require(!sees_itself && !world.later.contains(&index), "an edge leads back to its source")?;
        for later in world.later.iter().map(|&to| &self.worlds[to]) {
            require(later.later.is_subset(&world.later), "the order is not transitive")?;
            require(world.variables.is_subset(&later.variables), "a variable does not stay true")?;
            require(
                later.successors.is_subset(&world.successors),
                "a later world's modal edge is missing",
            )?;
        }
        for edge in &world.successors {
            let target = &self.worlds[edge.to];
            require(
                target.successors.is_subset(&world.successors),
                "the modal relation is not transitive",
            )?;
            require(
                target.later.iter().all(is_seen),
                "the modal successors are not closed upwards",
            )?;
            require(
                !self.frames().ordered || world.later.contains(&edge.to),
                "a modal edge leaves the order",
            )?;
        }
        Ok(())
    }

    /// These worlds as a model of `logic`, which they are yet to be [confirmed](Self::confirm) to
    /// be.
    pub(crate) fn into_logic(self, logic: Logic) -> Self {
        Self { logic, ..self }
    }

    /// A model without worlds, to be filled by [`grow`](Self::grow).
    pub(crate) fn empty(logic: Logic) -> Self {
        Self { logic, worlds: Vec::new() }
    }

    /// Adds a world whose edges lead to worlds already there, with the further edges that the frame
    /// conditions require. Variables that would not stay true are dropped.
    pub(crate) fn grow(&mut self, mut world: World) -> usize {
        if self.frames().strict {
            world.successors.extend(world.later.iter().map(|&to| Edge { to, agent: None }));
        }
        if self.frames().ordered {
            world.later.extend(world.successors.iter().map(|edge| edge.to));
        }
        if self.frames().transitive {
            let direct = world.clone();
            for edge in &direct.successors {
                let target = &self.worlds[edge.to];
                world.successors.extend(target.targets().map(|to| Edge { to, agent: None }));
            }
            for later in direct.later.iter().map(|&to| &self.worlds[to]) {
                world.later.extend(&later.later);
                world.successors.extend(later.successors.iter().cloned());
                world.variables.retain(|name| later.variables.contains(name));
            }
        }
        self.worlds.push(world);
        self.worlds.len() - 1
    }

    /// The submodel on the `kept` worlds, numbered in that order.
    pub(crate) fn restricted(&self, kept: &[usize]) -> Self {
        let mut numbers = vec![None; self.worlds.len()];
        kept.iter().enumerate().for_each(|(new, &old)| numbers[old] = Some(new));
        let worlds = kept.iter().map(|&old| self.worlds[old].renumbered(|to| numbers[to]));
        Self { logic: self.logic, worlds: worlds.collect() }
    }

    /// This model with `root` as its first world.
    pub(crate) fn seen_from(&self, root: usize) -> Self {
        let others = (0..self.worlds.len()).filter(|&world| world != root);
        self.restricted(&Vec::from_iter([root].into_iter().chain(others)))
    }

    /// Confirms the frame conditions, and that the root is as `wanted`.
    pub(crate) fn confirm(&self, wanted: Wanted, limits: &Limits) -> Result<(), Error> {
        let agents = self.serial_agents(&[]);
        for world in 0..self.worlds.len() {
            limits.check(0)?;
            self.check_frame_at(world, &agents)
                .map_err(|error| Error::Unconfirmed(error.to_string()))?;
        }
        let at_root = |formula| self.truth_set(formula, limits).map(|set| set.contains(0));
        if wanted.holds.map(at_root).transpose()? == Some(false) {
            return Err(Error::Unconfirmed("a model does not satisfy its formula".into()));
        }
        if wanted.fails.map(at_root).transpose()? == Some(true) {
            return Err(Error::Unconfirmed("a countermodel satisfies its formula".into()));
        }
        match wanted.theory {
            Some(theory) if !self.is_model_of(theory, limits)? => {
                Err(Error::Unconfirmed("a model breaks one of its axioms".into()))
            }
            _ => Ok(()),
        }
    }
}

impl World {
    /// Where the edges of both kinds lead, with repeats.
    pub(crate) fn targets(&self) -> impl Iterator<Item = usize> {
        self.later.iter().copied().chain(self.successors.iter().map(|edge| edge.to))
    }

    /// The world with its edges redirected; those that `number` maps to `None` are dropped.
    pub(crate) fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> World {
        let edge = |edge: &Edge| Some(Edge { to: number(edge.to)?, agent: edge.agent.clone() });
        World {
            variables: self.variables.clone(),
            later: self.later.iter().filter_map(|&to| number(to)).collect(),
            successors: self.successors.iter().filter_map(edge).collect(),
        }
    }
}
