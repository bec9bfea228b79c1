//! KT: K with `□a → a`. The interpolant is K's once each `□a` is `a ∧ □a`, as the variant can then
//! be given its loops.

use super::kd;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { reflexive: true, ..kd::FRAMES };
