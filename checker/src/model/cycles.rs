//! The frame conditions that need cycles: how they are checked, and how a model is made to meet them.

use std::collections::BTreeSet;

use uniterp_syntax::Agent;

use super::{Edge, Model, World};

impl Model {
    /// The agents that need an edge at every world. In serial frames they are those that have any
    /// edge, and the `others`; if there are none, the unnamed agent of `[]`.
    pub(super) fn serial_agents(&self, others: &[Agent]) -> Vec<Agent> {
        if !self.frames().serial {
            return Vec::new();
        }
        let edges = self.worlds.iter().flat_map(|world| &world.successors);
        let agents = BTreeSet::from_iter(edges.map(|edge| &edge.agent).chain(others));
        if agents.is_empty() { vec![None] } else { agents.into_iter().cloned().collect() }
    }

    /// The condition that the world at `index` breaks, if any.
    pub(super) fn fault_in_cycles(&self, index: usize, agents: &[Agent]) -> Option<&'static str> {
        let (frames, world) = (self.frames(), &self.worlds[index]);
        let has_loop =
            |agent: &Agent| world.successors.contains(&Edge { to: index, agent: agent.clone() });
        if frames.reflexive && !agents.iter().all(has_loop) {
            return Some("an agent does not see the world itself");
        }
        if !agents.iter().all(|agent| world.has_edge(agent)) {
            return Some("an agent sees no world");
        }
        // If each world agrees with the first that it sees, all that share a first one agree.
        let first = world.successors.first().filter(|_| frames.clustered)?;
        let shares_it = |edge: &Edge| self.worlds[edge.to].successors.first() == Some(first);
        let agree = self.worlds[first.to].successors == world.successors
            && world.successors.iter().all(shares_it);
        (!agree).then_some("a successor sees other worlds than its source")
    }

    /// The model with the cycles that its frames require, also for these `agents`. Where the frames
    /// have a cluster, that is made of what the root sees.
    pub(crate) fn with_cycles(mut self, agents: &[Agent]) -> Self {
        let agents = self.serial_agents(agents);
        if self.frames().clustered {
            self.add_loops(0, &agents);
            let cluster = self.worlds[0].successors.clone();
            self.worlds.iter_mut().for_each(|world| world.successors.clone_from(&cluster));
        } else {
            (0..self.worlds.len()).for_each(|index| self.add_loops(index, &agents));
        }
        self
    }

    fn add_loops(&mut self, index: usize, agents: &[Agent]) {
        let (reflexive, world) = (self.frames().reflexive, &mut self.worlds[index]);
        for agent in agents {
            if reflexive || !world.has_edge(agent) {
                world.successors.insert(Edge { to: index, agent: agent.clone() });
            }
        }
    }

    /// Like [`grow`](Self::grow), for frames with cycles. A cluster is made of copies of the worlds
    /// that the edges lead to.
    pub(crate) fn grow_with_cycles(&mut self, root: World, agents: &[Agent]) -> usize {
        if !self.frames().clustered {
            let (agents, index) = (Self::empty(self.logic).serial_agents(agents), self.grow(root));
            self.add_loops(index, &agents);
            return index;
        }
        let seen = Vec::from_iter(root.targets());
        let copy = |&to: &usize| self.worlds[to].renumbered(|_| None);
        let root = root.renumbered(|to| seen.binary_search(&to).ok().map(|position| position + 1));
        let worlds = [root].into_iter().chain(seen.iter().map(copy)).collect();
        self.append(Self { logic: self.logic, worlds }, agents)
    }

    /// Adds the worlds of `other`, with the cycles and edges of just these `agents`, and gives the
    /// index of its root.
    pub(crate) fn append(&mut self, mut other: Model, agents: &[Agent]) -> usize {
        for world in &mut other.worlds {
            world.successors.retain(|edge| agents.contains(&edge.agent));
        }
        let (start, other) = (self.worlds.len(), other.with_cycles(agents));
        self.worlds
            .extend(other.worlds.iter().map(|world| world.renumbered(|to| Some(start + to))));
        start
    }
}

impl World {
    pub(crate) fn has_edge(&self, agent: &Agent) -> bool {
        self.successors.iter().any(|edge| edge.agent == *agent)
    }
}
