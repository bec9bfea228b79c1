//! GL: a transitive relation in which every path ends.

use super::k;
use crate::frames::{Calculus, Frames};

pub const FRAMES: Frames = Frames {
    transitive: true,
    loeb: true,
    depths_apart: 2,
    calculus: Some(Calculus::Gls),
    ..k::FRAMES
};
