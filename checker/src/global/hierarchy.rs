//! The inclusions between agents, closed under transitivity.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Name};

use crate::Error;
use crate::limits::Limits;

/// The bytes that a pair of agents takes, in the few hierarchies and sets that a check holds at
/// once.
const PAIR_BYTES: usize = 100;

#[derive(Clone, Default)]
pub struct Hierarchy(FxHashMap<Name, BTreeSet<Name>>);

impl Hierarchy {
    pub fn new(inclusions: &[(Name, Name)], limits: &Limits) -> Result<Self, Error> {
        let mut direct: FxHashMap<&Name, Vec<&Name>> = FxHashMap::default();
        inclusions.iter().for_each(|(sub, sup)| direct.entry(sub).or_default().push(sup));
        let reached = |start: &Name| {
            let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
            while let Some(agent) = pending.pop() {
                let next = direct.get(agent).into_iter().flatten().copied();
                pending.extend(next.filter(|&sup| sup != start && reached.insert(sup.clone())));
            }
            reached
        };
        let (mut closure, mut pairs) = (FxHashMap::default(), 0);
        for &agent in direct.keys() {
            pairs += closure.entry(agent.clone()).or_insert(reached(agent)).len();
            limits.check(pairs * PAIR_BYTES)?;
        }
        Ok(Self(closure))
    }

    /// `agent`, and all agents that include it.
    pub fn owners(&self, agent: &Agent) -> impl Iterator<Item = Agent> {
        let others = agent.as_ref().and_then(|name| self.0.get(name)).into_iter().flatten();
        [agent.clone()].into_iter().chain(others.cloned().map(Some))
    }

    pub fn includes(&self, sup: &Agent, sub: &Agent) -> bool {
        sup == sub
            || sub
                .as_ref()
                .zip(sup.as_ref())
                .is_some_and(|(sub, sup)| self.0.get(sub).is_some_and(|all| all.contains(sup)))
    }

    pub fn has(&self, (sub, sup): &(Name, Name)) -> bool {
        self.includes(&Some(sup.clone()), &Some(sub.clone()))
    }

    /// Each agent with each other agent that includes it.
    pub fn pairs(&self) -> BTreeSet<(&Name, &Name)> {
        self.0.iter().flat_map(|(sub, all)| all.iter().map(move |sup| (sub, sup))).collect()
    }
}
