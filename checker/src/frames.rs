//! What a logic's frames can be like. The rest of the checker asks this, never which logic it is in.

#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Worlds are ordered, what is true stays true, and modal edges lie within the order.
    pub ordered: bool,
    /// What a successor reaches is reached from here, so boxes hold on at successors.
    pub transitive: bool,
    /// Modal edges are transitive and all paths end, so a false box has a last witness: Löb's rule.
    pub loeb: bool,
    /// Into how many classes modal depth sorts the worlds of a tree: the root, its children, and so on.
    pub depths_apart: usize,
    /// The paper's calculus for these frames.
    pub calculus: Calculus,
}

#[derive(Clone, Copy, Debug)]
pub enum Calculus {
    Ks,
    Gls,
    G4ip,
    G4islt,
}
