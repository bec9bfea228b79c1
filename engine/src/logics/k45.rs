//! K45: K with `□a → □□a` and `◇a → □◇a`. The interpolant is K's once the variable is under one
//! box at most, as the variant's children can then be made a cluster.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { clustered: true, ..k::FRAMES };
