//! Uniformity of a view in K, step by step.
//!
//! The view has every consequence in the kept names if each of its models is bisimilar, in those
//! names, to a model of the theory. That is examined for each step of the engine's trace in turn.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Agent, Change, Formula, Kind, Name, Theory};

use super::axioms::{Axioms, Values};
use super::counterpart::{Goals, description};
use super::hierarchy::Hierarchy;
use super::stage::Stage;
use super::tableau::Tableau;
use crate::limits::Limits;
use crate::terms::Lit;
use crate::{Error, Evidence, Finding, Model};

/// However many steps share the sample models, each step is tested on at least this many.
const LEAST_WORLDS: usize = 4;
/// A step's test ends early once the worlds of its models, times their variables, come to this
/// many.
const MOST_DESCRIBED: usize = 100_000;

pub struct Replay<'a> {
    limits: &'a Limits,
    stage: Stage,
    axioms: Axioms,
    plain: Values,
    gone: FxHashSet<Name>,
    random: fastrand::Rng,
    tested: usize,
}

impl<'a> Replay<'a> {
    pub fn new(theory: &Theory, seed: u64, limits: &'a Limits) -> Result<Self, Error> {
        let (stage, plain, gone) = Default::default();
        let (axioms, random) = (
            Axioms::new(Hierarchy::new(&theory.inclusions, limits)?),
            fastrand::Rng::with_seed(seed),
        );
        let mut replay = Self { limits, stage, axioms, plain, gone, random, tested: 0 };
        replay.apply(&Change { added: theory.axioms.clone(), ..Change::default() })?;
        Ok(replay)
    }

    /// Replays the `changes`, and then a last one that leads to the `view`. The steps that can only
    /// be tested share `worlds` sample models.
    pub fn run(
        mut self,
        changes: &[Change],
        view: &Theory,
        worlds: usize,
    ) -> Result<Finding, Error> {
        let is_tested =
            |change: &&Change| change.witness.is_none() && change.names().next().is_some();
        let each = (worlds / changes.iter().filter(is_tested).count().max(1)).max(LEAST_WORLDS);
        let mut is_proved = true;
        for change in changes {
            self.apply(change)?;
            if self.is_instance(change)? {
                continue;
            }
            is_proved = false;
            if let Some(model) = self.test(change, each)? {
                let names = change.names().cloned().collect();
                return Ok(Finding::Wrong(Evidence::Counterpart { names, model }));
            }
        }
        let last = self.stage.change_to(view);
        self.apply(&last)?;
        Ok(match self.first_lost(&last.removed, &mut Values::default())? {
            Some(axiom) => Finding::Wrong(Evidence::Lost { axiom }),
            None if is_proved => Finding::Proved,
            None => Finding::Tested { worlds: self.tested },
        })
    }

    fn read(&mut self, formula: &Formula) -> Result<Lit, Error> {
        self.axioms.read(formula, &mut self.plain, self.limits)
    }

    fn apply(&mut self, change: &Change) -> Result<(), Error> {
        let [removed, added] = self.stage.apply(change)?;
        for formula in removed {
            let lit = self.read(formula)?;
            self.axioms.remove(lit);
        }
        for formula in added {
            let lit = self.read(formula)?;
            self.axioms.add(lit);
        }
        self.gone.extend(change.agents.iter().cloned());
        Ok(())
    }

    /// The first of the `formulas` that does not follow from the axioms, under these `values`.
    fn first_lost(
        &mut self,
        formulas: &[Formula],
        values: &mut Values,
    ) -> Result<Option<Formula>, Error> {
        let read = |formula| self.axioms.read(formula, values, self.limits);
        let claims: Vec<Lit> = formulas.iter().map(read).collect::<Result<_, _>>()?;
        let mut tableau = Tableau::new(&self.axioms, &[], self.limits);
        for (formula, claim) in formulas.iter().zip(claims) {
            if tableau.countermodel(claim)?.is_some() {
                return Ok(Some(formula.clone()));
            }
        }
        Ok(None)
    }

    /// Whether the step is a substitution: the removed axioms follow from the new ones, once
    /// formulas are put for the removed names.
    fn is_instance(&mut self, change: &Change) -> Result<bool, Error> {
        let mut values = Values::default();
        match (&change.variables[..], &change.agents[..], &change.witness) {
            ([], [], _) => {}
            ([variable], [], Some(witness)) => {
                let value = self.read(witness)?;
                values.variables = FxHashMap::from_iter([(variable.clone(), value)]);
            }
            ([], [agent], _) => {
                let within = self
                    .axioms
                    .hierarchy
                    .pairs()
                    .into_iter()
                    .filter(|(sub, sup)| *sup == agent && !self.gone.contains(*sub));
                values
                    .agents
                    .insert(agent.clone(), within.map(|(sub, _)| Some(sub.clone())).collect());
                return Ok(self.first_lost(&change.removed, &mut values)?.is_none());
            }
            _ => return Ok(change.removed.is_empty()),
        }
        match self.first_lost(&change.removed, &mut values)? {
            Some(lost) => Err(Error::Unconfirmed(format!("a step of the trace loses {lost}"))),
            None => Ok(true),
        }
    }

    /// A model of the new axioms that is bisimilar to no model of the removed ones, if one is among
    /// those tried.
    fn test(&mut self, change: &Change, worlds: usize) -> Result<Option<Model>, Error> {
        let (hierarchy, random) = (&self.axioms.hierarchy, &mut self.random);
        let mut goals = Goals { change, hierarchy, gone: &self.gone, random, steps: 0 };
        let mut seen = FxHashSet::default();
        let drawn = Vec::from_iter(
            (0..worlds).map(|_| goals.draw()).filter(|goal| seen.insert(goal.clone())),
        );
        let goals: Vec<Lit> = drawn.iter().map(|goal| self.read(goal)).collect::<Result<_, _>>()?;
        let mut tableau = Tableau::new(&self.axioms, &[], self.limits);
        let models: Vec<Option<Model>> =
            goals.into_iter().map(|goal| tableau.model(goal)).collect::<Result<_, _>>()?;
        let (variables, agents) = self.kept_names(change);
        let mut described_so_far = 0;
        for model in models.into_iter().flatten() {
            if described_so_far > MOST_DESCRIBED {
                break;
            }
            described_so_far += model.worlds().len() * variables.len();
            self.tested += 1;
            let is_taken = |name: &Name| {
                self.stage.mentions(name)
                    || variables.contains(name)
                    || change.variables.contains(name)
            };
            let (described, root) = description(&model, &variables, &agents, is_taken);
            if !self.has_model(change, &described, &root)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    /// The variables and agents that stay and that the removed axioms bear on.
    fn kept_names(&self, change: &Change) -> (BTreeSet<Name>, BTreeSet<Agent>) {
        let (mut variables, mut agents) = (BTreeSet::new(), BTreeSet::new());
        for part in change.removed.iter().flat_map(Formula::subformulas) {
            match part.kind() {
                Kind::Var(name) if !change.variables.contains(name) => {
                    variables.insert(name.clone());
                }
                Kind::Modal(_, agent, _) => agents.extend(self.axioms.hierarchy.owners(agent)),
                _ => {}
            }
        }
        let pairs = self.axioms.hierarchy.pairs().into_iter();
        let within =
            Vec::from_iter(pairs.filter(|(_, sup)| agents.contains(&Some((*sup).clone()))));
        agents.extend(within.into_iter().map(|(sub, _)| Some(sub.clone())));
        agents.retain(|agent| agent.as_ref().is_none_or(|name| !self.gone.contains(name)));
        (variables, agents)
    }

    /// Whether the removed axioms and the `described` ones have a model with `root` true somewhere.
    fn has_model(
        &mut self,
        change: &Change,
        described: &[Formula],
        root: &Formula,
    ) -> Result<bool, Error> {
        // The other axioms hold along the kept edges anyway. Only a removed agent leads elsewhere.
        let mut alone = change
            .agents
            .is_empty()
            .then(|| (Axioms::new(self.axioms.hierarchy.clone()), Values::default()));
        let (axioms, values) = match &mut alone {
            Some((axioms, values)) => (axioms, values),
            None => (&mut self.axioms, &mut self.plain),
        };
        let read = |formula| axioms.read(formula, values, self.limits);
        let mut lits: Vec<Lit> = change
            .removed
            .iter()
            .chain(described)
            .chain([root])
            .map(read)
            .collect::<Result<_, _>>()?;
        let root = lits.pop().expect("the root comes last");
        lits.iter().for_each(|&lit| axioms.add(lit));
        let found = Tableau::new(axioms, &[], self.limits).model(root)?;
        lits.iter().for_each(|&lit| axioms.remove(lit));
        Ok(found.is_some())
    }
}
