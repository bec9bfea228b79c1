//! KD45: K45 with `◇⊤`, which a variant keeps.

use super::k45;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { serial: true, ..k45::FRAMES };
