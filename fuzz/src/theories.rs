//! Cases as theories: the conjuncts of a formula are axioms, and agents' names tell their inclusions.
//!
//! One agent lies within another if it has all the letters of that one's name: `ab` is within `a` and
//! within `b`, and the same as `ba`. So such a case shrinks, and is saved, like any other.

use fastrand::Rng;
use uniterp_syntax::description::Chain;
use uniterp_syntax::{Agent, Formula, Kind, Logic, Modality, Name, Quantifier, Theory};

use crate::Problem;

/// The sets of agents from which a case in K takes one.
const AGENTS: [&[&str]; 8] = [
    &[],
    &["a"],
    &["a", "b"],
    &["a", "b"],
    &["a", "ab"],
    &["a", "ab", "ac"],
    &["a", "ab", "abc"],
    &["a", "b", "ab", "ba"],
];

pub fn of_formula(formula: &Formula, agents: &[Name]) -> Theory {
    let mut theory = Theory::new(formula.conjuncts());
    for sub in agents {
        let includes =
            |sup: &&Name| *sup != sub && sup.as_str().chars().all(|c| sub.as_str().contains(c));
        theory
            .inclusions
            .extend(agents.iter().filter(includes).map(|sup| (sub.clone(), sup.clone())));
    }
    theory
}

pub fn agents(formulas: &[&Formula]) -> Vec<Name> {
    let parts = formulas.iter().flat_map(|formula| formula.subformulas());
    let mut agents = Vec::from_iter(parts.filter_map(|part| match part.kind() {
        Kind::Modal(_, agent, _) => agent.clone(),
        _ => None,
    }));
    agents.sort();
    agents.dedup();
    agents
}

/// `formula` with `agent` in each box and diamond that has none.
pub fn with_agent(formula: &Formula, agent: &Name) -> Formula {
    formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Modal(modality, None, _) => operands[0].clone().modal(*modality, Some(agent.clone())),
        _ => part.with_operands(operands),
    })
}

/// Draws axioms and descriptions as ontologies have them, over few names, so that cycles abound.
pub struct Draw {
    pub random: Rng,
    pub classes: Vec<Name>,
    pub agents: Vec<Agent>,
}

impl Draw {
    /// A theory of about `size` symbols and more, with up to `removed` of its `classes` to forget and
    /// at times an agent; and a variant of it.
    pub fn case(
        seed: u64,
        logic: Logic,
        classes: Vec<Name>,
        removed: usize,
        size: usize,
    ) -> (Problem, Formula) {
        let mut random = Rng::with_seed(seed);
        let names = AGENTS[random.usize(..AGENTS.len())].iter().map(|name| Name::new(name).ok());
        let mut agents = Vec::from_iter(names.filter(|agent| logic.admits_box(agent).is_ok()));
        if agents.is_empty() && logic.admits_box(&None).is_ok() {
            agents.push(None);
        }
        let mut variables = classes[..random.usize(1..=removed.min(classes.len()))].to_vec();
        if random.u8(..3) == 0 {
            let count = random.usize(1..=2);
            variables.extend(random.choose_multiple(agents.iter().flatten().cloned(), count));
        }
        let mut draw = Self { random, classes, agents };
        let count = draw.random.usize(2..=2 + size / 4);
        let mut axioms = Vec::from_iter((0..count).map(|_| draw.axiom()));
        let formula = Formula::all(axioms.clone());
        axioms[0] = if draw.random.bool() { draw.axiom() } else { Formula::constant(true) };
        (
            Problem { logic, quantifier: Quantifier::Exists, variables, formula },
            Formula::all(axioms),
        )
    }

    /// Up to two chains of the named agents. Most have their own agent at one end or at both.
    pub fn chains(&mut self) -> Vec<Chain> {
        let agents = Vec::from_iter(self.agents.iter().flatten().cloned());
        let count = self.random.usize(..3);
        let chain = |_| {
            let [whole, a, b] = [(); 3].map(|()| self.random.choice(&agents).cloned());
            let (whole, a, b) = (whole?, a?, b?);
            let links = match self.random.u8(..6) {
                0 | 1 => vec![whole.clone(); 2],
                2 => vec![whole.clone(), a],
                3 => vec![a, whole.clone()],
                4 => vec![a, b],
                _ => vec![a, b, whole.clone()],
            };
            Some(Chain { links, whole })
        };
        (0..count).filter_map(chain).collect()
    }

    /// An axiom that follows from `chain` alone.
    pub fn instance_of(&mut self, chain: &Chain) -> Formula {
        let some = |body: Formula, agent: &Name| body.modal(Modality::Diamond, Some(agent.clone()));
        let end = self.description(2);
        chain.links.iter().rev().fold(end.clone(), some).implies(some(end, &chain.whole))
    }

    fn class(&mut self) -> Formula {
        self.random.choice(&self.classes).cloned().map_or(Formula::constant(true), Formula::var)
    }

    pub fn description(&mut self, size: usize) -> Formula {
        let agent = self.random.choice(&self.agents).cloned();
        let left = self.random.usize(..=size / 2);
        match (self.random.u8(..12), agent) {
            (0 | 1, _) if size <= 1 => !self.class(),
            _ if size <= 1 => self.class(),
            (0..4, Some(agent)) => self.description(size - 1).modal(Modality::Diamond, agent),
            (4..7, Some(agent)) => self.description(size - 1).modal(Modality::Box, agent),
            (0..3, None) => self.description(left).implies(self.description(size - left - 1)),
            (..10, _) => self.description(left).and(self.description(size - left - 1)),
            _ => self.description(left).or(self.description(size - left - 1)),
        }
    }

    pub fn axiom(&mut self) -> Formula {
        let size = self.random.usize(1..=5);
        match self.random.u8(..12) {
            0..6 => self.class().implies(self.description(size)),
            6 | 7 => self.class().iff(self.description(size)),
            8 => self.description(size).implies(self.class()),
            9 => !self.class().and(self.class()),
            _ => self.description(3).implies(self.description(size)),
        }
    }
}
