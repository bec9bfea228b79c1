//! The premise of a modal or implication rule: what a successor must satisfy, and what follows if
//! there can be none.

use super::circuit::{Circuit, Gate};
use super::clauses::Lit;
use crate::arena::Agent;

/// An assumption of the successor, with the literal of the present world that requires it.
type Carried = (Lit, Option<Lit>);

pub struct Premise {
    pub agent: Option<Agent>,
    pub assumptions: Vec<Lit>,
    carried: Vec<Carried>,
    /// If there is no such successor, one of these literals holds at the present world.
    alternatives: [Option<Lit>; 2],
}

impl Premise {
    /// The premise for a successor that refutes `demand`, a box or an implication, from a world
    /// with these `facts`.
    pub fn against(demand: Lit, facts: &[Lit], circuit: &mut Circuit) -> Self {
        let mut carried = Vec::with_capacity(facts.len() + 2);
        let (agent, excuse) = match *circuit.gate(demand) {
            Gate::Implies(a, b) => {
                carried.extend([(a, None), (!b, None)]);
                // Unless `a` holds here, such a world is strictly later, and so it is seen.
                if circuit.frames.strict { (Some(Agent(0)), Some(a)) } else { (None, None) }
            }
            Gate::Box(agent, body) => {
                carried.push((!body, None));
                carried.extend(circuit.frames.loeb.then_some((demand, None)));
                (Some(agent), None)
            }
            _ => unreachable!("only boxes and implications are demands"),
        };
        Self { agent, assumptions: Vec::new(), carried, alternatives: [excuse, Some(demand)] }
            .after(facts, circuit)
    }

    /// The premise for any world that `agent` sees, where seriality requires one.
    pub fn any(agent: Agent, facts: &[Lit], circuit: &mut Circuit) -> Self {
        let (assumptions, carried, alternatives) = Default::default();
        Self { agent: Some(agent), assumptions, carried, alternatives }.after(facts, circuit)
    }

    fn after(mut self, facts: &[Lit], circuit: &mut Circuit) -> Self {
        for &fact in facts {
            let gate = circuit.gate(fact);
            if circuit.frames.ordered || circuit.frames.transitive && matches!(gate, Gate::Box(..))
            {
                self.carried.push((fact, Some(fact)));
            }
            if let Gate::Box(owner, body) = *gate
                && Some(owner) == self.agent
            {
                self.carried.push((body, Some(fact)));
            }
        }
        circuit.clauses.steps += 10 + 2 * facts.len() as u64;
        self.sharing(&[])
    }

    /// Adds literals that the successor has because the present world does.
    pub fn sharing(mut self, lits: &[Lit]) -> Self {
        self.carried.extend(lits.iter().map(|&lit| (lit, Some(lit))));
        self.carried.sort_unstable();
        self.carried.dedup_by_key(|(lit, _)| *lit);
        self.assumptions = self.carried.iter().map(|(lit, _)| *lit).collect();
        self
    }

    /// The clause that holds at every world, if this `core` of the successor's assumptions is
    /// contradictory.
    pub fn theorem(&self, core: &[Lit]) -> impl Iterator<Item = Lit> {
        let origin = |lit| self.carried[self.assumptions.binary_search(lit).ok()?].1;
        core.iter()
            .filter_map(origin)
            .map(|fact| !fact)
            .chain(self.alternatives.into_iter().flatten())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Carried>() * self.carried.capacity() + size_of::<Lit>() * self.assumptions.len()
    }
}
