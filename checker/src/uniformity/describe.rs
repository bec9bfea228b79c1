//! The formulas that describe a world of a finite model up to bisimulation.

use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Formula, Modality, Name};

use crate::frames::Frames;
use crate::limits::{Limits, deeper};
use crate::{Error, Model, World};

/// The characteristic formulas of a world. `yes` implies exactly what is true at it, and `no`
/// follows from exactly what is false at it.
#[derive(Clone)]
pub struct Description {
    pub yes: Formula,
    pub no: Formula,
}

/// Describes the worlds of one growing model, over fixed variables and agents.
pub struct Describer<'a> {
    pub frames: Frames,
    pub variables: &'a [Name],
    pub agents: &'a [Agent],
    pub limits: &'a Limits,
    /// Where frames have cycles, the modal depth at which a description ends.
    pub depth: Option<usize>,
    pub known: FxHashMap<(usize, Option<usize>), Option<Description>>,
}

impl Describer<'_> {
    /// The description of a world; `None` in IL, iSL and KM if it only copies a later world.
    pub fn describe(&mut self, model: &Model, index: usize) -> Result<Option<Description>, Error> {
        if let Some(known) = self.known.get(&(index, self.depth)) {
            return Ok(known.clone());
        }
        self.limits.check(0)?;
        let world = &model.worlds()[index];
        let description = deeper(|| {
            if self.frames.ordered {
                self.intuitionistic(model, index)
            } else {
                self.classical(model, world).map(Some)
            }
        })?;
        self.known.insert((index, self.depth), description.clone());
        Ok(description)
    }

    fn each(
        &mut self,
        model: &Model,
        worlds: impl Iterator<Item = usize>,
    ) -> Result<Vec<Description>, Error> {
        let mut descriptions: Vec<Description> = Vec::new();
        for world in worlds {
            if let Some(description) = self.describe(model, world)?
                && descriptions.iter().all(|other| other.yes != description.yes)
            {
                descriptions.push(description);
            }
        }
        Ok(descriptions)
    }

    fn variables_that_are(&self, value: bool, world: &World) -> Vec<Formula> {
        let chosen = self.variables.iter().filter(|name| world.variables.contains(name) == value);
        chosen.cloned().map(Formula::var).collect()
    }

    fn classical(&mut self, model: &Model, world: &World) -> Result<Description, Error> {
        let mut conjuncts = self.variables_that_are(true, world);
        conjuncts
            .extend(self.variables_that_are(false, world).into_iter().map(|variable| !variable));
        let depth = self.depth;
        for agent in self.agents.iter().filter(|_| depth != Some(0)) {
            let edges = world.successors.iter().filter(|edge| edge.agent == *agent);
            self.depth = depth.map(|depth| depth - 1);
            let seen = self.each(model, edges.map(|edge| edge.to));
            self.depth = depth;
            let seen = seen?;
            conjuncts
                .extend(seen.iter().map(|v| v.yes.clone().modal(Modality::Diamond, agent.clone())));
            conjuncts.push(any_yes(&seen).modal(Modality::Box, agent.clone()));
        }
        let yes = Formula::all(conjuncts);
        Ok(Description { no: !yes.clone(), yes })
    }

    fn intuitionistic(
        &mut self,
        model: &Model,
        index: usize,
    ) -> Result<Option<Description>, Error> {
        let world = &model.worlds()[index];
        let later = self.each(model, world.later.iter().copied())?;
        let mut conjuncts = self.variables_that_are(true, world);
        // What is false here, and true only from a strictly later world on.
        let mut changes = self.variables_that_are(false, world);
        changes.extend(later.iter().map(|v| v.no.clone()));
        if !self.agents.is_empty() {
            let seen = self.each(model, world.successors.iter().map(|edge| edge.to))?;
            conjuncts.push(any_yes(&seen).boxed());
            changes.extend(seen.iter().map(|v| v.no.clone().boxed()));
        }
        let later = any_yes(&later);
        conjuncts.push(Formula::any(changes).implies(later.clone()));
        let yes = Formula::all(conjuncts);
        let cone: Vec<usize> = [index].into_iter().chain(world.later.iter().copied()).collect();
        let copies = model.restricted(&cone).truth_set(&later, self.limits)?.contains(0);
        Ok((!copies).then(|| Description { no: yes.clone().implies(later), yes }))
    }
}

fn any_yes(descriptions: &[Description]) -> Formula {
    Formula::any(descriptions.iter().map(|description| description.yes.clone()))
}
