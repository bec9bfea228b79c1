//! The *sample*: 64 small Kripke models on which formulas are compared. They are random at first,
//! and are gradually replaced by the prover's countermodels.

use rustc_hash::FxHashMap;
use uniterp_syntax::Logic;

use super::relations::{Relations, close};
use super::signature::{Relation, Signature};
use crate::arena::{Agent, Arena, Id, Kind, Var};
use crate::frames::Frames;
use crate::limits::with_stack;
use crate::prover::World;

/// How many of the 64 models may be replaced by countermodels.
const REPLACEABLE: u32 = 52;

pub struct Sample<'a, const N: usize> {
    /// Changes whenever a model is replaced, which outdates all truth values that were computed
    /// before.
    pub version: u32,
    /// How many signatures have been computed.
    pub evaluations: u64,
    pub order: Relation<N>,
    arena: &'a Arena,
    /// The logic of the boxes that have been met: the arena's, or K if their agents are plain.
    logic: Logic,
    modal: Vec<Relation<N>>,
    valuation: FxHashMap<Var, Signature<N>>,
    positions: FxHashMap<Id, u32>,
    signatures: Vec<Signature<N>>,
}

impl<'a, const N: usize> Sample<'a, N> {
    pub fn new(arena: &'a Arena) -> Self {
        let (modal, valuation) = Default::default();
        let positions = FxHashMap::with_capacity_and_hasher(28, Default::default());
        let signatures = Vec::with_capacity(20);
        let order = Relations::of(arena.logic).order.first();
        Self {
            version: 0,
            evaluations: 0,
            order,
            arena,
            logic: arena.logic,
            modal,
            valuation,
            positions,
            signatures,
        }
    }

    /// The accessibility relation of `agent`. Only the first few agents get one of their own.
    pub fn modal(&mut self, agent: Agent) -> &mut Relation<N> {
        let index = agent.own().0 as usize % 16;
        while self.modal.len() <= index {
            self.add_relation(agent);
        }
        &mut self.modal[index]
    }

    /// Makes the relation for `agent`. This is not inlined, as a relation would then take kilobytes
    /// of stack at each level of a formula.
    #[inline(never)]
    fn add_relation(&mut self, agent: Agent) {
        if agent.is_plain() {
            self.logic = Logic::K;
        }
        let frames = Frames::of(self.logic);
        let mut relation =
            Relations::of(self.logic).modal.first().rotated(5 * self.modal.len() as u32);
        if frames.strict {
            relation = self.order.clone();
        } else if frames.ordered {
            // A replaced model has another order; an empty relation suits any.
            (0..self.version.min(REPLACEABLE)).for_each(|m| relation.set_model(m, &[0; N]));
        } else if frames.serial {
            relation.make_serial();
        }
        self.modal.push(relation);
    }

    pub fn of(&mut self, formula: Id) -> Signature<N> {
        let position = self.position(formula.unsigned());
        let signature = self.signatures[position];
        if formula.is_negated() { !signature } else { signature }
    }

    fn position(&mut self, formula: Id) -> usize {
        if let Some(&position) = self.positions.get(&formula) {
            return position as usize;
        }
        let signature = with_stack(|| self.evaluate(formula));
        self.evaluations += 1;
        self.positions.insert(formula, self.signatures.len() as u32);
        self.signatures.push(signature);
        self.signatures.len() - 1
    }

    fn evaluate(&mut self, formula: Id) -> Signature<N> {
        match self.arena.kind(formula) {
            Kind::Var(var) => self.variable(*var),
            Kind::And(parts) => self.all(parts),
            Kind::Or(parts) => self.any(parts),
            Kind::Implies(a, b) => {
                let (a, b) = (self.of(*a), self.of(*b));
                self.implication(a, b)
            }
            Kind::Box(agent, body) => {
                let body = self.of(*body);
                self.modal(*agent).necessarily(&body)
            }
            _ => Signature::ALL,
        }
    }

    pub fn all(&mut self, parts: &[Id]) -> Signature<N> {
        parts.iter().fold(Signature::ALL, |all, &part| all & self.of(part))
    }

    pub fn any(&mut self, parts: &[Id]) -> Signature<N> {
        parts.iter().fold(Signature::NONE, |any, &part| any | self.of(part))
    }

    pub fn implication(&self, antecedent: Signature<N>, consequent: Signature<N>) -> Signature<N> {
        let here = !antecedent | consequent;
        if self.arena.is_classical() { here } else { here & self.order.necessarily(&here) }
    }

    fn variable(&mut self, var: Var) -> Signature<N> {
        *self.valuation.entry(var).or_insert_with(|| {
            let mut rng =
                fastrand::Rng::with_seed(u64::from(var.0).wrapping_mul(0x2545_f491_4f6c_dd1d));
            // In each model the variable is rare, even or common, so long conjunctions hold somewhere.
            let (common, rare) = (rng.u64(..) & rng.u64(..), rng.u64(..));
            let chosen = Signature(std::array::from_fn(|_| {
                let (a, b, c) = (rng.u64(..), rng.u64(..), rng.u64(..));
                if self.arena.is_classical() {
                    a & !(rare & c & !common) | b & c & common
                } else {
                    a & (b | common) & (c | !rare)
                }
            }));
            if self.arena.is_classical() { chosen } else { chosen | self.order.image(&chosen) }
        })
    }

    /// Replaces the oldest model by the countermodel at `root`, or by its first worlds if it is large.
    pub fn refine(&mut self, worlds: &[World], root: usize) {
        let mut chosen = vec![root];
        let mut next = 0;
        while let Some(&world) = chosen.get(next) {
            for &(_, successor) in &worlds[world].successors {
                if chosen.len() < N && !chosen.contains(&successor) {
                    chosen.push(successor);
                }
            }
            next += 1;
        }
        chosen.sort_unstable_by(|a, b| b.cmp(a));
        let mut order = [0; N];
        let mut modal = vec![[0; N]; self.modal.len().max(1)];
        let mut truths: FxHashMap<Var, u16> = FxHashMap::default();
        for (from, &world) in chosen.iter().enumerate() {
            for &(agent, successor) in &worlds[world].successors {
                let to = chosen.iter().position(|&w| w == successor).map_or(0, |to| 1 << to);
                order[from] |= to;
                if let Some(edges) = agent.and_then(|agent| modal.get_mut(agent.own().0 as usize)) {
                    edges[from] |= to;
                }
            }
            for &var in &worlds[world].true_vars {
                *truths.entry(var).or_default() |= 1 << from;
            }
        }
        modal.iter_mut().for_each(|modal| close(Frames::of(self.logic), &mut order, modal));
        let model = self.version % REPLACEABLE;
        self.order.set_model(model, &order);
        for (relation, edges) in self.modal.iter_mut().zip(&modal) {
            relation.set_model(model, edges);
        }
        for (var, signature) in &mut self.valuation {
            signature.set_model(model, truths.get(var).copied().unwrap_or(0));
        }
        self.version += 1;
        self.positions.clear();
        self.signatures.clear();
    }
}
