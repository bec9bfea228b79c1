//! K45, KD45 and S5: finding a root and the cluster that it sees. A box has the same value at all
//! these worlds, so the root decides every nested box, and the others need no successors of their
//! own.

use rustc_hash::FxHashSet;

use super::circuit::Gate;
use super::clauses::Lit;
use super::premise::Premise;
use super::{Failure, Prover};
use crate::limits::with_stack;

impl Prover<'_> {
    /// The boxes that stand inside a box of the `assumptions`, if these speak of a cluster.
    pub(super) fn nested_boxes(&mut self, assumptions: &[Lit]) -> Option<Vec<Lit>> {
        if !self.space.arena.frames.clustered {
            return None;
        }
        let mut pending = Vec::from_iter(assumptions.iter().map(|&lit| (lit, false)));
        let (mut seen, mut nested) = (FxHashSet::default(), Vec::new());
        while let Some((lit, is_inside)) = pending.pop() {
            match *self.circuit.gate(lit) {
                Gate::Box(agent, _) if agent.is_plain() => return None,
                Gate::And(ref inputs) if seen.insert((lit.var(), is_inside)) => {
                    pending.extend(inputs.iter().map(|&input| (input, is_inside)))
                }
                Gate::Box(_, body) if seen.insert((lit.var(), is_inside)) => {
                    nested.extend(is_inside.then_some(if lit.is_positive() { lit } else { !lit }));
                    pending.push((body, true));
                }
                _ => {}
            }
        }
        self.circuit.clauses.steps += 2 * seen.len() as u64;
        Some(nested)
    }

    /// A root with its cluster that satisfies the `assumptions`, whose `nested` boxes are given.
    /// Only false boxes among the gates below the `ceiling` are also examined without the cluster.
    pub(super) fn find_cluster(
        &mut self,
        assumptions: &[Lit],
        nested: &[Lit],
        ceiling: usize,
    ) -> Result<usize, Failure> {
        let (mut tries, mut next_relaxation) = (0, 2 * nested.len() + 8);
        'redo: loop {
            tries += 1;
            if !nested.is_empty() && tries >= next_relaxation {
                if self.learns_without_cluster(assumptions, ceiling)? {
                    continue;
                }
                next_relaxation = 8 * tries;
            }
            self.circuit.to_decide.extend_from_slice(nested);
            let support = self.find_support(assumptions);
            self.circuit.to_decide.clear();
            let support = support?;
            let value = |&lit: &Lit| if self.circuit.clauses.is_true(lit) { lit } else { !lit };
            let fixed = Vec::from_iter(nested.iter().map(value));
            let (mut successors, mut demands) = (Vec::new(), support.demands.iter());
            loop {
                let premise = if let Some(&demand) = demands.next() {
                    Premise::against(demand, &support.facts, &mut self.circuit)
                } else if let Some(agent) = self.agent_without_edge(&support, &successors) {
                    Premise::any(agent, &support.facts, &mut self.circuit)
                } else {
                    return Ok(self.add_world(&support, successors, Vec::new()));
                };
                let premise = premise.sharing(&fixed);
                match self.find_support(&premise.assumptions) {
                    Ok(own) => successors
                        .push((premise.agent, self.add_world(&own, Vec::new(), Vec::new()))),
                    Err(Failure::Contradiction(core)) => {
                        self.circuit.clauses.add(premise.theorem(&core));
                        continue 'redo;
                    }
                    Err(Failure::Stopped) => return Err(Failure::Stopped),
                }
            }
        }
    }

    /// Whether some false box has no witness, whatever the nested boxes are. That is learnt as one
    /// theorem, where there could be one for each way to decide those.
    fn learns_without_cluster(
        &mut self,
        assumptions: &[Lit],
        ceiling: usize,
    ) -> Result<bool, Failure> {
        let support = self.find_support(assumptions)?;
        let mut boxes = support.facts;
        boxes.retain(|&fact| matches!(self.circuit.gate(fact), Gate::Box(..)));
        for demand in support.demands.into_iter().filter(|demand| demand.var() < ceiling) {
            let premise = Premise::against(demand, &boxes, &mut self.circuit).sharing(&boxes);
            if self.satisfied.contains_key(&premise.assumptions) {
                continue;
            }
            let nested = self.nested_boxes(&premise.assumptions).unwrap_or_default();
            match with_stack(|| self.find_cluster(&premise.assumptions, &nested, demand.var())) {
                Ok(root) => _ = self.satisfied.insert(premise.assumptions, root),
                Err(Failure::Contradiction(core)) => {
                    self.circuit.clauses.add(premise.theorem(&core));
                    return Ok(true);
                }
                Err(Failure::Stopped) => return Err(Failure::Stopped),
            }
        }
        Ok(false)
    }
}
