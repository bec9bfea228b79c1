//! K: any relation for each agent.

use crate::frames::{Calculus, Frames};

pub const FRAMES: Frames = Frames {
    ordered: false,
    transitive: false,
    loeb: false,
    strict: false,
    serial: false,
    reflexive: false,
    clustered: false,
    depths_apart: usize::MAX,
    neighbours: None,
    calculus: Some(Calculus::Ks),
};
