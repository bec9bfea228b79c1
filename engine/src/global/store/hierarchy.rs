//! Which roles include which. A role is an agent, under the name that ontologies give it.

use std::sync::Arc;

use crate::Error;
use crate::arena::Agent;
use crate::workspace::Workspace;

#[derive(Clone)]
pub struct RoleHierarchy {
    /// For each role, those that include it, itself among them.
    above: Arc<Vec<Vec<Agent>>>,
    below: Arc<Vec<Vec<Agent>>>,
    gone: Vec<bool>,
}

impl RoleHierarchy {
    /// The hierarchy of `count` roles with these `inclusions`. A long chain of them gives very many
    /// pairs, so this keeps to the limits of `space`.
    pub fn new(
        space: &Workspace,
        count: usize,
        inclusions: &[(Agent, Agent)],
    ) -> Result<Self, Error> {
        let mut direct = vec![Vec::new(); count];
        inclusions.iter().for_each(|&(sub, sup)| direct[sub.0 as usize].push(sup));
        let (mut above, mut below) = (Vec::new(), vec![Vec::new(); count]);
        for role in (0..count as u32).map(Agent) {
            let (mut reached, mut next) = (vec![role], 0);
            below[role.0 as usize].push(role);
            while let Some(&sup) = reached.get(next) {
                for &further in &direct[sup.0 as usize] {
                    // Roles are added to `below` in order, so the last one tells if it was met.
                    if below[further.0 as usize].last() != Some(&role) {
                        below[further.0 as usize].push(role);
                        reached.push(further);
                    }
                }
                next += 1;
            }
            space.limits.charge(3 * size_of_val(&reached[..]));
            space.check_limits()?;
            reached.sort_unstable();
            above.push(reached);
        }
        Ok(Self { above: above.into(), below: below.into(), gone: vec![false; count] })
    }

    pub fn includes(&self, sup: Agent, sub: Agent) -> bool {
        sup == sub || self.above[sub.0 as usize].binary_search(&sup).is_ok()
    }

    /// The roles that include `role`, itself among them.
    pub fn above(&self, role: Agent) -> impl Iterator<Item = Agent> {
        self.above[role.0 as usize].iter().copied().filter(|&role| !self.is_gone(role))
    }

    pub fn below(&self, role: Agent) -> impl Iterator<Item = Agent> {
        self.below[role.0 as usize].iter().copied().filter(|&role| !self.is_gone(role))
    }

    /// The least of the `roles`, which include no other of them, with one for each group of
    /// equivalent ones.
    pub fn least(&self, roles: impl Iterator<Item = Agent>) -> Vec<Agent> {
        extremes(roles.collect(), |a, b| self.includes(b, a))
    }

    pub fn greatest(&self, roles: impl Iterator<Item = Agent>) -> Vec<Agent> {
        extremes(roles.collect(), |a, b| self.includes(a, b))
    }

    pub fn is_gone(&self, role: Agent) -> bool {
        self.gone[role.0 as usize]
    }

    /// Removes `role`. Inclusions between the others stay, also those that went through it.
    pub fn remove(&mut self, role: Agent) {
        self.gone[role.0 as usize] = true;
    }
}

fn extremes(roles: Vec<Agent>, covers: impl Fn(Agent, Agent) -> bool) -> Vec<Agent> {
    let beats = |other, role| covers(other, role) && (other < role || !covers(role, other));
    roles.iter().copied().filter(|&role| !roles.iter().any(|&other| beats(other, role))).collect()
}
