//! K: any relation for each agent.

use crate::frames::{Calculus, Frames};

pub const FRAMES: Frames = Frames {
    ordered: false,
    transitive: false,
    loeb: false,
    depths_apart: usize::MAX,
    calculus: Calculus::Ks,
};
