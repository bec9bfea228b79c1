//! What a logic's frames can be like. The rest of the engine asks this, never which logic it is in.

#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Worlds are ordered, what is true stays true, and modal edges lie within the order.
    pub ordered: bool,
    /// The modal relation is transitive, so a box that holds at a world also holds at its
    /// successors.
    pub transitive: bool,
    /// Modal edges are transitive and all paths end, so a false box has a last witness: Löb's rule.
    pub loeb: bool,
    /// Worlds at different modal depths of a tree are different, so a variable's values at them are
    /// independent.
    pub layered: bool,
    /// Every step along the order is a modal edge.
    pub strict: bool,
    /// Every world has an edge for each agent.
    pub serial: bool,
    /// Every world has an edge to itself, for each agent.
    pub reflexive: bool,
    /// A successor sees just what its source does. So a model is a root and one cluster, and a box
    /// has one value at all its worlds.
    pub clustered: bool,
    /// A model is a single world, and there are no boxes.
    pub propositional: bool,
}

impl Frames {
    /// Whether finite models need cycles. Such a logic has no recursion, and is reduced to K.
    pub fn have_cycles(self) -> bool {
        self.serial || self.clustered
    }
}
