//! What a logic's frames can be like. The rest of the engine asks this, never which logic it is in.

#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Worlds are ordered, what is true stays true, and modal edges lie within the order.
    pub ordered: bool,
    /// What a successor reaches is reached from here, so boxes hold on at successors.
    pub transitive: bool,
    /// Modal edges are transitive and all paths end, so a false box has a last witness: Löb's rule.
    pub loeb: bool,
    /// The recursion may take each modal depth to have worlds of its own.
    pub layered: bool,
    /// Every step along the order is a modal edge.
    pub strict: bool,
    /// Every world has an edge for each agent.
    pub serial: bool,
    /// One of those leads to the world itself.
    pub reflexive: bool,
    /// A successor sees just what its source does. So a model is a root and one cluster, and a box
    /// has one value at all its worlds.
    pub clustered: bool,
    /// There is nothing but one world.
    pub propositional: bool,
}

impl Frames {
    /// Whether finite models need cycles. Such a logic has no recursion, and is reduced to K.
    pub fn have_cycles(self) -> bool {
        self.serial || self.clustered
    }
}
