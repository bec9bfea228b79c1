//! The plain evaluator: Kripke semantics, clause by clause, with nothing taken from the provers.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Connective, Formula, Kind, Modality, Name, Theory};

use super::{Edge, Model, World};
use crate::Error;
use crate::limits::Limits;

impl Model {
    /// Whether `formula` is true at the first world.
    pub fn satisfies(&self, formula: &Formula) -> Result<bool, Error> {
        self.logic.admits(formula)?;
        Ok(self.truth_set(formula, &Limits::none())?.contains(0))
    }

    /// Whether the axioms and inclusions of `theory` hold at every world.
    pub(super) fn is_model_of(&self, theory: &Theory, limits: &Limits) -> Result<bool, Error> {
        let respects = |world: &World, (sub, sup): &(Name, Name)| {
            let mut edges = world.successors.iter().filter(|edge| edge.agent.as_ref() == Some(sub));
            edges.all(|edge| {
                world.successors.contains(&Edge { to: edge.to, agent: Some(sup.clone()) })
            })
        };
        let all = Formula::all(theory.axioms.iter().cloned());
        Ok(self
            .worlds
            .iter()
            .all(|world| theory.inclusions.iter().all(|pair| respects(world, pair)))
            && self.truth_set(&all, limits)?.is_full())
    }

    /// The worlds at which `formula` is true.
    pub(crate) fn truth_set(
        &self,
        formula: &Formula,
        limits: &Limits,
    ) -> Result<FixedBitSet, Error> {
        let nowhere = FixedBitSet::with_capacity(self.worlds.len());
        let mut valuation: FxHashMap<&Name, FixedBitSet> = FxHashMap::default();
        for (index, world) in self.worlds.iter().enumerate() {
            for name in &world.variables {
                valuation.entry(name).or_insert_with(|| nowhere.clone()).insert(index);
            }
        }
        let mut work = 0;
        formula.try_fold(|part, sets: &[FixedBitSet]| {
            work += self.worlds.len();
            if work > 4096 {
                work = 0;
                limits.check(0)?;
            }
            Ok(match part.kind() {
                Kind::True => self.implication(&nowhere, &nowhere),
                Kind::False => nowhere.clone(),
                Kind::Var(name) => valuation.get(name).unwrap_or(&nowhere).clone(),
                Kind::Not(_) => self.implication(&sets[0], &nowhere),
                Kind::Binary(Connective::And, ..) => &sets[0] & &sets[1],
                Kind::Binary(Connective::Or, ..) => &sets[0] | &sets[1],
                Kind::Binary(Connective::Implies, ..) => self.implication(&sets[0], &sets[1]),
                Kind::Binary(Connective::Iff, ..) => {
                    &self.implication(&sets[0], &sets[1]) & &self.implication(&sets[1], &sets[0])
                }
                Kind::Modal(Modality::Box, agent, _) => self.necessity(agent, &sets[0]),
                Kind::Modal(Modality::Diamond, agent, _) => {
                    let impossible = self.necessity(agent, &self.implication(&sets[0], &nowhere));
                    self.implication(&impossible, &nowhere)
                }
                Kind::Quantified(..) => return Err(Error::Quantified),
            })
        })
    }

    fn worlds_where(&self, holds: impl Fn(usize, &World) -> bool) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.worlds.len());
        set.extend((0..self.worlds.len()).filter(|&index| holds(index, &self.worlds[index])));
        set
    }

    fn implication(&self, antecedent: &FixedBitSet, consequent: &FixedBitSet) -> FixedBitSet {
        let mut here = antecedent.clone();
        here.toggle_range(..);
        here.union_with(consequent);
        if !self.frames().ordered {
            return here;
        }
        self.worlds_where(|index, world| {
            here[index] && world.later.iter().all(|&later| here[later])
        })
    }

    fn necessity(&self, agent: &Agent, body: &FixedBitSet) -> FixedBitSet {
        // In serial frames, an agent that the model does not mention sees each world from itself.
        if self.frames().serial && !self.worlds[0].has_edge(agent) {
            return body.clone();
        }
        self.worlds_where(|_, world| {
            world.successors.iter().all(|edge| body[edge.to] || edge.agent != *agent)
        })
    }
}
