//! KD45: the frames of K45 whose cluster is not empty.

use super::k45;
use crate::frames::Frames;

pub const FRAMES: Frames = Frames { serial: true, ..k45::FRAMES };
