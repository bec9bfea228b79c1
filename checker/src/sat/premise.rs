//! The premise of a modal or implication rule: what a successor must satisfy, and what follows if
//! there can be none.

use rustc_hash::FxHashMap;
use uniterp_syntax::Agent;
use varisat::Lit;

use super::encoding::Encoding;
use crate::frames::Frames;
use crate::terms::Meaning;

pub struct Premise {
    /// The agent of the edge to the successor; `None` for a step along the intuitionistic order.
    pub edge: Option<Agent>,
    pub assumptions: Vec<Lit>,
    /// For each assumption of the successor, the literal of the present world that requires it, if
    /// one does.
    origins: FxHashMap<Lit, Lit>,
    /// If there is no such successor, one of these literals holds at the present world.
    alternatives: Vec<Lit>,
}

impl Premise {
    /// The premise of KR, GLR, →R or □R: a successor that refutes `target`, from a world with the
    /// `standing` facts.
    pub fn against(target: Lit, standing: &[Lit], encoding: &Encoding, frames: Frames) -> Self {
        let (edge, assumptions, alternatives) = match *encoding.meaning(target) {
            Meaning::Box(ref agent, body) if frames.loeb => {
                (Some(agent.clone()), vec![!body, target], vec![target])
            }
            Meaning::Box(ref agent, body) => (Some(agent.clone()), vec![!body], vec![target]),
            // Unless `a` holds here, such a world is strictly later, and so it is seen.
            Meaning::Arrow(a, b) if frames.strict => (Some(None), vec![a, !b], vec![a, target]),
            Meaning::Arrow(a, b) => (None, vec![a, !b], vec![target]),
            _ => unreachable!("only boxes and implications are refuted by a successor"),
        };
        Self { edge, assumptions, alternatives, origins: FxHashMap::default() }
            .after(standing, encoding, frames)
    }

    /// The premise for any world that `agent` sees, where seriality requires one.
    pub fn any(agent: Agent, standing: &[Lit], encoding: &Encoding, frames: Frames) -> Self {
        let (assumptions, origins, alternatives) = Default::default();
        Self { edge: Some(agent), assumptions, origins, alternatives }
            .after(standing, encoding, frames)
    }

    fn after(self, standing: &[Lit], encoding: &Encoding, frames: Frames) -> Self {
        let mut carried = Vec::new();
        for &lit in standing {
            let boxed = match encoding.meaning(lit) {
                Meaning::Box(agent, body) if self.edge.as_ref() == Some(agent) => Some(*body),
                _ => None,
            };
            let persists = frames.ordered || frames.transitive && boxed.is_some();
            carried.extend(boxed.into_iter().chain(persists.then_some(lit)).map(|it| (it, lit)));
        }
        self.carrying(carried)
    }

    /// Adds assumptions of the successor, each with the literal of the present world that requires
    /// it.
    pub fn carrying(mut self, carried: impl IntoIterator<Item = (Lit, Lit)>) -> Self {
        self.assumptions.sort_unstable();
        let is_new = |(lit, _): &(Lit, Lit)| self.assumptions.binary_search(lit).is_err();
        self.origins.extend(carried.into_iter().filter(is_new));
        self.assumptions.extend(self.origins.keys());
        self.assumptions.sort_unstable();
        self.assumptions.dedup();
        self
    }

    /// The clause that holds at every world, if this `core` of the successor's assumptions is
    /// contradictory.
    pub fn theorem(&self, core: &[Lit]) -> Vec<Lit> {
        let needed = core.iter().filter_map(|lit| self.origins.get(lit));
        needed.map(|&lit| !lit).chain(self.alternatives.iter().copied()).collect()
    }

    /// Whether this is the premise for [`any`](Self::any) successor, by seriality.
    pub fn is_serial(&self) -> bool {
        self.alternatives.is_empty()
    }

    pub fn bytes(&self) -> usize {
        12 * self.origins.capacity() + 4 * self.assumptions.capacity()
    }
}
