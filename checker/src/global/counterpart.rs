//! Testing a step of forgetting on sample models: each model of its result must be bisimilar, in
//! the names that stay, to a model of the axioms that it replaced.
//!
//! A model is described by axioms with a variable for each of its worlds. Those have a model
//! together with the removed axioms just if there is such a bisimilar model.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use uniterp_syntax::{Agent, Change, Formula, Kind, Modality, Name};

use super::hierarchy::Hierarchy;
use crate::Model;
use crate::draw::Draw;
use crate::limits::deeper;

/// How many parts of the removed axioms one goal looks at.
const GOAL_STEPS: usize = 200;

/// Draws the formulas for which sample models are sought. They make the removed axioms matter,
/// since a world that nothing is asked of has nothing to lose.
pub struct Goals<'a> {
    pub change: &'a Change,
    pub hierarchy: &'a Hierarchy,
    /// The agents that have been removed so far, those of this step included.
    pub gone: &'a FxHashSet<Name>,
    pub random: &'a mut fastrand::Rng,
    pub steps: usize,
}

impl Goals<'_> {
    pub fn draw(&mut self) -> Formula {
        self.steps = GOAL_STEPS;
        let count = 1 + self.random.below(4);
        Formula::all(Vec::from_iter((0..count).map(|_| self.of_some_axiom())))
    }

    fn of_some_axiom(&mut self) -> Formula {
        let axiom = &self.change.removed[self.random.below(self.change.removed.len())];
        self.against(axiom, true)
    }

    fn is_free(&self, formula: &Formula) -> bool {
        !formula
            .names()
            .iter()
            .any(|name| self.change.variables.contains(name) || self.change.agents.contains(name))
    }

    /// A formula that tends to leave only the removed names as a way to give `formula` this
    /// `value`.
    fn against(&mut self, formula: &Formula, value: bool) -> Formula {
        let nothing = Formula::constant(true);
        let Some(steps) = self.steps.checked_sub(1) else { return nothing };
        self.steps = steps;
        if self.is_free(formula) {
            return match self.random.u8(..8) {
                0 => nothing,
                chance if (chance == 1) == value => formula.clone(),
                _ => !formula.clone(),
            };
        }
        deeper(|| match formula.kind() {
            Kind::Var(_) if self.random.u8(..3) == 0 => self.of_some_axiom(),
            Kind::Not(body) => self.against(body, !value),
            Kind::Binary(connective, a, b) => {
                let first = value != (*connective == uniterp_syntax::Connective::Implies);
                self.against(a, first).and(self.against(b, value))
            }
            Kind::Modal(modality, agent, body) => {
                let is_there =
                    |agent: &Agent| agent.as_ref().is_none_or(|name| !self.gone.contains(name));
                let agents = Vec::from_iter(self.hierarchy.owners(agent).filter(is_there));
                let Some(agent) = self.random.one_of(&agents).cloned() else { return nothing };
                let is_universal = (*modality == Modality::Box) == value;
                let is_opposed = self.random.u8(..4) > 0;
                let modality =
                    if is_universal == is_opposed { Modality::Diamond } else { Modality::Box };
                self.against(body, value).modal(modality, agent)
            }
            _ => nothing,
        })
    }
}

/// Axioms that describe `model` in these `variables` and `agents`, and the variable of its first world.
pub fn description(
    model: &Model,
    variables: &BTreeSet<Name>,
    agents: &BTreeSet<Agent>,
    is_taken: impl Fn(&Name) -> bool,
) -> (Vec<Formula>, Formula) {
    let names = (0..).filter_map(|number| Name::new(&format!("w{number}")).ok());
    let labels = Vec::from_iter(
        names.filter(|name| !is_taken(name)).take(model.worlds().len()).map(Formula::var),
    );
    let describe = |(world, label): (&crate::World, &Formula)| {
        let literal = |name: &Name| match world.variables.contains(name) {
            true => Formula::var(name.clone()),
            false => !Formula::var(name.clone()),
        };
        let mut parts = Vec::from_iter(variables.iter().map(literal));
        let mut targets = BTreeMap::from_iter(agents.iter().map(|agent| (agent, Vec::new())));
        for edge in &world.successors {
            targets.entry(&edge.agent).and_modify(|targets| targets.push(labels[edge.to].clone()));
        }
        for (agent, targets) in targets {
            parts.extend(
                targets.iter().map(|target| target.clone().modal(Modality::Diamond, agent.clone())),
            );
            parts.push(Formula::any(targets).modal(Modality::Box, agent.clone()));
        }
        label.clone().implies(Formula::all(parts))
    };
    (model.worlds().iter().zip(&labels).map(describe).collect(), labels[0].clone())
}
