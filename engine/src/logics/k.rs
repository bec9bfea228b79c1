//! K: any relation for each agent. Its recursion is in `fast/classical.rs`.

use crate::frames::Frames;

pub const FRAMES: Frames = Frames {
    ordered: false,
    transitive: false,
    loeb: false,
    layered: true,
    strict: false,
    serial: false,
    reflexive: false,
    clustered: false,
    propositional: false,
};
