//! S5: K45 with `□a → a`. It is reduced as K45 is, and then as KT is.

use super::kd45;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { reflexive: true, ..kd45::FRAMES };
