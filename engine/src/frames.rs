//! What each logic's frames are. The rest of the engine asks this table, never which logic it is in.

use uniterp_syntax::Logic;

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

impl Frames {
    pub const fn of(logic: Logic) -> Self {
        match logic {
            Logic::K => Self { ordered: false, transitive: false, loeb: false, layered: true },
            Logic::GL => Self { ordered: false, transitive: true, loeb: true, layered: false },
            Logic::IL => Self { ordered: true, transitive: true, loeb: false, layered: false },
            Logic::ISL => Self { ordered: true, transitive: true, loeb: true, layered: false },
            _ => panic!("each logic needs a row in the engine's table of frames"),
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
