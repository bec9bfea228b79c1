//! Searches for a model of some axioms, with one strategy after another, until the evaluator
//! confirms one.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use uniterp_syntax::description::{Axiom, Concept, Role, Terms};

use super::evaluate::Evaluator;
use super::interpretation::{Element, Interpretation};
use super::tableau::{Found, LONGEST_PATH, Plan, search};
use super::triggers::{Triggers, individuals_in};
use crate::limits::Limits;
use crate::{Error, Model};

/// A brief search gets this many steps, and some more for each axiom.
const BASE_STEPS: u64 = 100_000;
const STEPS_PER_AXIOM: u64 = 50;
/// A long search gets this many times the steps of a brief one.
const LONGER: u64 = 30;

#[derive(Clone, Copy)]
pub enum Effort {
    Brief,
    Full,
}

pub enum Sought {
    /// A model was found. This is the part of it that the instance leads to.
    Model(Model),
    Impossible,
    /// The question is open. The last candidate for a model, if there was one, may break the axioms
    /// at these positions.
    Open(Vec<usize>),
}

pub struct Finder<'a> {
    axioms: Vec<&'a Axiom>,
    triggers: Triggers,
    limits: Limits,
    /// A model of the axioms alone, with their individuals, once it has been sought.
    background: OnceCell<Option<Interpretation>>,
}

impl<'a> Finder<'a> {
    pub fn new(terms: Terms, axioms: Vec<&'a Axiom>, limits: Limits) -> Result<Self, Error> {
        Ok(Self {
            triggers: Triggers::new(terms, &axioms, &limits)?,
            axioms,
            limits,
            background: OnceCell::new(),
        })
    }

    pub fn terms(&self) -> &Terms {
        &self.triggers.terms
    }

    /// The table of concepts, for making further goals.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.triggers.terms
    }

    /// Whether inclusions lead from `sub` to `sup`.
    pub fn is_within(&self, sub: Role, sup: Role) -> bool {
        let (mut seen, mut pending) = (FxHashSet::from_iter([sub]), vec![sub]);
        while let Some(role) = pending.pop() {
            pending.extend(
                self.triggers
                    .wider
                    .get(&role)
                    .into_iter()
                    .flatten()
                    .filter(|&&wider| seen.insert(wider)),
            );
        }
        seen.contains(&sup)
    }

    /// Whether one disjointness axiom lists both concepts.
    pub fn are_disjoint(&self, first: Concept, second: Concept) -> bool {
        let [own, others] =
            [first, second].map(|it| self.triggers.groups.get(&it).map_or(&[][..], |all| all));
        first != second && own.iter().any(|group| others.binary_search(group).is_ok())
    }

    /// Whether one disjointness axiom lists both roles.
    pub fn are_apart(&self, first: Role, second: Role) -> bool {
        let [own, others] =
            [first, second].map(|it| self.triggers.apart.get(&it).map_or(&[][..], |all| all));
        first != second
            && own
                .iter()
                .any(|(list, _)| others.iter().any(|(other, _)| std::rc::Rc::ptr_eq(list, other)))
    }

    /// Whether the first world of `model` is an instance of `goal` in a model of all the axioms, if
    /// need be with further objects for their individuals.
    pub fn accepts(&self, model: &Model, goal: Concept) -> Result<bool, Error> {
        let mut candidate = Interpretation::default();
        if !self.triggers.individuals.is_empty() {
            if self.background.get().is_none() {
                let found = self.searches(Concept::TOP, Effort::Brief, &mut Vec::new())?;
                _ = self.background.set(if let Found::Candidate(model, _) = found {
                    Some(model)
                } else {
                    None
                });
            }
            let Some(Some(background)) = self.background.get() else { return Ok(false) };
            candidate = background.clone();
        }
        let root = candidate.add_model(model, self.terms());
        individuals_in(self.terms(), vec![goal])
            .for_each(|it| _ = candidate.places.entry(it).or_insert(root));
        Ok(self.faults(&candidate, root, goal)?.is_none())
    }

    pub fn find(&self, goal: Concept, effort: Effort) -> Result<Sought, Error> {
        let mut broken = Vec::new();
        Ok(match self.searches(goal, effort, &mut broken)? {
            Found::Candidate(model, root) => Sought::Model(model.seen_from(root, self.terms())),
            Found::NoModel => Sought::Impossible,
            Found::Nothing | Found::Spent => Sought::Open(broken),
        })
    }

    /// Runs the searches for an instance of `goal`. A model that this gives has been confirmed.
    /// `broken` gets the axioms that a rejected candidate may break.
    fn searches(
        &self,
        goal: Concept,
        effort: Effort,
        broken: &mut Vec<usize>,
    ) -> Result<Found, Error> {
        let steps = BASE_STEPS + STEPS_PER_AXIOM * self.axioms.len() as u64;
        let mut plans = Vec::from_iter((0..=LONGEST_PATH).map(|shared_path| Plan {
            goal,
            shared_path,
            most_steps: steps,
        }));
        for index in 0.. {
            let Some(&plan) = plans.get(index) else { break };
            match search(&self.triggers, &self.axioms, plan, &self.limits)? {
                Found::Candidate(model, root) => match self.faults(&model, root, goal)? {
                    None => return Ok(Found::Candidate(model, root)),
                    Some(faults) => *broken = faults,
                },
                Found::NoModel => return Ok(Found::NoModel),
                Found::Spent if matches!(effort, Effort::Full) && plan.most_steps == steps => {
                    plans.push(Plan { most_steps: LONGER * steps, ..plan });
                }
                Found::Spent | Found::Nothing => {}
            }
        }
        Ok(Found::Nothing)
    }

    /// `None` if `model` meets all axioms and has `root` in `goal`. Otherwise the positions of the
    /// axioms that it may break.
    fn faults(
        &self,
        model: &Interpretation,
        root: u32,
        goal: Concept,
    ) -> Result<Option<Vec<usize>>, Error> {
        let (mut evaluator, mut broken) =
            (Evaluator::new(self.terms(), model, &self.limits), Vec::new());
        for (position, axiom) in self.axioms.iter().enumerate() {
            broken.extend((!evaluator.meets(axiom)?).then_some(position));
        }
        Ok((!broken.is_empty() || !evaluator.holds(goal, Element::Object(root))?).then_some(broken))
    }
}
