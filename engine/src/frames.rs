//! What a logic's frames can be like. The rest of the engine asks this, never which logic it is in.

#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Worlds are ordered, what is true stays true, and modal edges lie within the order.
    pub ordered: bool,
    /// What a successor reaches is reached from here, so boxes hold on at successors.
    pub transitive: bool,
    /// Modal edges are transitive and all paths end, so a false box has a last witness: Löb's rule.
    pub loeb: bool,
    /// A model can be unravelled so that each modal depth has worlds of its own.
    pub layered: bool,
}
