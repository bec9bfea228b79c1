//! What a logic's frames can be like. The rest of the checker asks this, never which logic it is in.

use uniterp_syntax::Logic;

#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Worlds are ordered, what is true stays true, and modal edges lie within the order.
    pub ordered: bool,
    /// The modal relation is transitive, so a box that holds at a world also holds at its
    /// successors.
    pub transitive: bool,
    /// Modal edges are transitive and all paths end, so a false box has a last witness: Löb's rule.
    pub loeb: bool,
    /// Every step along the order is a modal edge.
    pub strict: bool,
    /// Every world has an edge for each agent.
    pub serial: bool,
    /// Every world has an edge to itself, for each agent.
    pub reflexive: bool,
    /// A successor sees just what its source does. So a model is a root and one cluster, and a box
    /// has one value at all its worlds.
    pub clustered: bool,
    /// How many modal depths are sure to have different worlds in a tree, so that a variable may
    /// get other values at each. In GL these are two: the root and the rest.
    pub depths_apart: usize,
    /// A weaker and a stronger logic, if it is worth asking them about a hard formula.
    pub neighbours: Option<[Logic; 2]>,
    /// The paper's calculus for these frames, if it has one.
    pub calculus: Option<Calculus>,
}

impl Frames {
    /// Whether finite models need cycles. Such a logic has no trees, so its certificates reduce to K.
    pub fn have_cycles(self) -> bool {
        self.serial || self.clustered
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Calculus {
    Ks,
    Gls,
    G4ip,
    G4islt,
}
