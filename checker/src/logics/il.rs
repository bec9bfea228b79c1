//! IL: an order along which what is true stays true.

use super::k;
use crate::frames::{Calculus, Frames};

pub const FRAMES: Frames = Frames {
    ordered: true,
    transitive: true,
    depths_apart: 1,
    calculus: Some(Calculus::G4ip),
    ..k::FRAMES
};
