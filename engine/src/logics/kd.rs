//! KD: K with `◇⊤`. The interpolant is K's, as a variant of a serial model is serial.

use super::k;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { serial: true, ..k::FRAMES };
