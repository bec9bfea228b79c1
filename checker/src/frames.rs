//! What each logic's frames are. The rest of the checker asks this table, never which logic it is in.

use uniterp_syntax::Logic;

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

impl Frames {
    pub const fn of(logic: Logic) -> Self {
        use Calculus::{G4ip, G4islt, Gls, Ks};
        match logic {
            Logic::K => Self {
                ordered: false,
                transitive: false,
                loeb: false,
                depths_apart: usize::MAX,
                calculus: Ks,
            },
            Logic::GL => Self {
                ordered: false,
                transitive: true,
                loeb: true,
                depths_apart: 2,
                calculus: Gls,
            },
            Logic::IL => Self {
                ordered: true,
                transitive: true,
                loeb: false,
                depths_apart: 1,
                calculus: G4ip,
            },
            Logic::ISL => Self {
                ordered: true,
                transitive: true,
                loeb: true,
                depths_apart: 1,
                calculus: G4islt,
            },
            _ => panic!("each logic needs a row in the checker's table of frames"),
        }
    }
}

// A match on another crate's growing enum must have a last arm. This makes it fail the build.
const _: () = {
    let mut index = 0;
    while index < Logic::ALL.len() {
        Frames::of(Logic::ALL[index]);
        index += 1;
    }
};
